//! `footlight.open`, and the methods of the host that it returns.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Severity, one_of};
use footlight_gpu::{Attachment, Gpu};
use footlight_lua::bind::{Arg, Call, Fields, List, Module, read};
use footlight_lua::values::{Out, from_lua};
use footlight_lua::{Failure, Outcome, args, load_chunk};
use footlight_scene::Value;
use mlua::{Function, LuaString, MultiValue, Table, Variadic};

use super::portable::Portable;
use super::{Session, capture_printing, commands, frame, play};
use crate::error::{Error, Problem};
use crate::host::exit_at_once;
use crate::host::{Host, Screen, Source};
use crate::project::Project;
use crate::testing::golden::Origin;

/// The global through which an inline script gets the functions that the test wrote for it.
const INLINE_FUNCTIONS: &str = "FOOTLIGHT_INLINE";

pub(super) type TestCall<'a> = Call<'a, Rc<Session>>;

pub struct Opened {
    pub host: Host,
    warnings: Vec<Problem>,
    /// With `keep_errors`, the errors of opening and of steps gather here and fail nothing.
    errors: Option<Vec<Problem>>,
}

/// Which of the session's hosts a method was called on.
#[derive(Clone, Copy)]
pub(super) struct This(usize);

struct BufferName(Attachment);

const BUFFERS: [(&str, Attachment); 7] = [
    ("color", Attachment::Color(0)),
    ("color0", Attachment::Color(0)),
    ("color1", Attachment::Color(1)),
    ("color2", Attachment::Color(2)),
    ("color3", Attachment::Color(3)),
    ("depth", Attachment::Depth),
    ("stencil", Attachment::Stencil),
];

args! {
    This, "a host (call its methods with a colon)", |value| value.as_table()?.raw_get("index").ok().map(Self);
    BufferName, one_of(BUFFERS.map(|(name, _)| format!("{name:?}"))), |value| {
        BUFFERS.into_iter().find(|(name, _)| value.as_string().is_some_and(|given| given == name)).map(|found| Self(found.1))
    };
}

/// A project's own file and line go into the message, so that the test's line gets the blame.
fn failure_of(error: Error) -> Failure {
    let Error::Project(problems) = &error else { return Failure::new(error.to_string()) };
    let errors = problems.iter().filter(|problem| problem.severity == Severity::Error);
    let message = errors.clone().map(Problem::to_string).collect::<Vec<_>>().join("\n");
    let excerpt = |problem: &Problem| problem.excerpt.as_ref().map(|line| format!("that line is: {}", line.trim()));
    let code = errors.clone().next().map_or(Code::TestFailure, |problem| problem.code);
    let notes = errors.flat_map(|problem| excerpt(problem).into_iter().chain(problem.notes.clone())).collect();
    Failure(Diagnostic { notes, ..Diagnostic::new(code, message) })
}

pub(super) fn with<T>(
    call: &TestCall,
    this: This,
    work: impl FnOnce(&mut Host) -> crate::error::Result<T>,
) -> Outcome<T> {
    let mut hosts = call.hosts.borrow_mut();
    let opened = hosts.get_mut(this.0).ok_or_else(|| Failure::new("that is not a host"))?;
    let result = work(&mut opened.host);
    for warning in opened.host.take_warnings() {
        call.print(&format!("warning: {warning}\n"));
        opened.warnings.push(warning);
    }
    result.map_err(failure_of)
}

/// Runs `work` as [`with`] does, but a host that keeps its errors takes those of the project.
fn keeping_errors(call: &TestCall, this: This, work: impl FnOnce(&mut Host) -> crate::error::Result<()>) -> Outcome {
    match (with(call, this, |host| Ok(work(host)))?, &mut call.hosts.borrow_mut()[this.0].errors) {
        (Err(Error::Project(problems)), Some(kept)) => kept.extend(problems),
        (result, _) => result.map_err(failure_of)?,
    }
    Ok(())
}

/// Returns the function that opens a project once `inline.lua` has turned what was given inline into files.
pub fn install(footlight: &Module<Rc<Session>>, frame_methods: Table) -> Outcome<Function> {
    let host = footlight.class("host")?;
    add_actions(&host)?;
    play::install(&host)?;
    super::inspect::install(&host)?;
    add_queries(&host, frame_methods)?;
    footlight.add("driver()", |call, ()| {
        let gpu = take_context(call)?;
        let driver = gpu.capabilities().clone();
        call.spare_contexts.borrow_mut().push(gpu);
        let has_compute = driver.max_work_groups.is_some();
        Ok(Out(Value::table([("renderer", driver.renderer.as_str().into()), ("compute", has_compute.into())])))
    })?;
    let methods = host.table.clone();
    footlight.function("open(options)", move |call, (options,): (Fields,)| {
        let project = describe_project(call, &options)?;
        let host = Host::open(&project, project.read()?, take_context(call)?, Screen::Headless).map_err(failure_of)?;
        let errors = options.get_or("keep_errors", false)?.then(Vec::new);
        let this = This(call.hosts.borrow().len());
        call.hosts.borrow_mut().push(Opened { host, warnings: Vec::new(), errors });
        keeping_errors(call, this, |host| host.with_logged_errors(Ok(())))?;
        let object = call.lua.create_table_from([("index", this.0)])?;
        object.set_metatable(Some(methods.clone()))?;
        Ok(object)
    })
}

fn take_context(call: &TestCall) -> Outcome<Gpu> {
    call.spare_contexts.borrow_mut().pop().map_or_else(Gpu::headless, Ok).map_err(|error| failure_of(error.into()))
}

fn describe_project(call: &TestCall, options: &Fields) -> Outcome<Project> {
    let path = |name| options.get::<Option<String>>(name).map(|path| path.map(|path| call.path(&path)));
    // A lone render script shares every file beside it, as a plain folder does.
    let lone = path("project")?.filter(|path| path.extension().is_some_and(|kind| kind == "render_script"));
    if lone.as_ref().is_some_and(|script| !script.parent().is_none_or(|folder| call.may_share(folder))) {
        return Err(Failure::new(
            "that render script has no game.project beside it, and lies outside the current folder",
        ));
    }
    let mut project = call.flags.apply(path("project")?.map_or_else(Project::empty, Project::open));
    if let Some(List(size)) = options.get::<Option<List<u32>>>("size")? {
        project.size = Some(size.try_into().map_err(|_| Failure::new("`size` must be { width, height }"))?);
    }
    for (key, value) in options.get::<Fields>("config")?.entries() {
        project = project.config(read::<String>("a key of config", &key)?, value.to_string()?);
    }
    for (path, contents) in options.get::<Fields>("files")?.entries() {
        let path: String = read("a key of files", &path)?;
        project = project.file(&path, read::<LuaString>(&path, &contents)?.as_bytes().to_vec());
    }
    for (name, path) in options.get::<Fields>("resources")?.entries() {
        project.resources.push((read("a key of resources", &name)?, read::<String>("a resource", &path)?));
    }
    project.resources.sort();
    for name in options.get_or("stand_ins", List::<String>(Vec::new()))?.0 {
        // A path that does not start at the project's root is a file beside the test.
        let path = if name.starts_with('/') {
            name.clone()
        } else {
            format!("/stand_ins/{}.lua", project.stand_ins.len() + 1)
        };
        if path != name {
            project = project.file(&path, call.read_file(&name)?);
        }
        project.stand_ins.push(path);
    }
    project.collection = options.get("collection")?;
    for name in options.get_or("libs", List::<String>(Vec::new()))?.0 {
        if !call.may_share(&call.path(&name)) {
            return Err(Failure::new(format!(
                "the library {name} has no game.project, and lies outside the current folder"
            )));
        }
        project = project.library(call.path(&name));
    }
    // Either may be a link, and an error shows a line of the file that it leads to.
    for (key, script) in [("project", lone), ("script", path("script")?)] {
        let Some(script) = script else { continue };
        let real = script.canonicalize().ok();
        if real.as_ref().unwrap_or(&script).extension().is_none_or(|kind| kind != "render_script") {
            return Err(Failure::new(format!("`{key}` must be a .render_script file")));
        }
        if real.is_some_and(|real| !call.is_near(&real)) {
            return Err(Failure::new(format!("`{key}` {}", super::TOO_FAR)));
        }
    }
    project = project.on_runaway(|problem| {
        eprintln!("{}", problem.render(false));
        exit_at_once()
    });
    let inline_script = options.get::<Option<String>>("inline_script")?.map(Into::into);
    project = inline_script.or(path("script")?).into_iter().fold(project, Project::script);

    let functions = Portable::pack(call.lua, [options.get("functions")?])?;
    let session = Rc::clone(call);
    Ok(project.extend_lua(move |lua| {
        capture_printing(lua, &session);
        lua.globals().set(INLINE_FUNCTIONS, functions.unpack(lua)?.pop_front())
    }))
}

fn add_actions(host: &Module<Rc<Session>>) -> Outcome {
    host.add("step(self, [frames])", |call, (this, frames): (This, Option<u32>)| {
        for frames_left in (0..frames.unwrap_or(1)).rev() {
            keeping_errors(call, this, |host| {
                host.set_tracing(frames_left == 0);
                host.step()
            })?;
        }
        Ok(())
    })?;
    host.add(
        "post(self, receiver, message_id, [message])",
        |call, (this, receiver, id, body): (_, String, String, _)| {
            let body = from_lua(&body)?;
            with(call, this, |host| host.post(&receiver, &id, body))
        },
    )?;
    host.add("save(self, path, contents)", |call, (this, path, contents): (_, String, LuaString)| {
        with(call, this, |host| host.replace_file(&path, contents.as_bytes().to_vec()))
    })?;
    host.add("resize(self, width, height)", |call, (this, width, height)| {
        with(call, this, |host| host.resize(width, height))
    })?;
    host.add("lose_context(self)", |call, (this,)| with(call, this, Host::lose_context))?;
    host.add("restore_context(self)", |call, (this,)| with(call, this, Host::restore_context))?;
    host.add("run(self, code, ...)", |call, mut values: MultiValue| {
        run(call, read("self", &values.pop_front().unwrap_or_default())?, None, values)
    })?;
    host.add("run_as(self, script_url, code, ...)", |call, mut values: MultiValue| {
        let mut next = || values.pop_front().unwrap_or_default();
        run(call, read("self", &next())?, Some(read("script_url", &next())?), values)
    })
}

/// `values` is the code, as a function or as text, and then its arguments.
fn run(call: &TestCall, this: This, url: Option<String>, mut values: MultiValue) -> Outcome<Variadic<Out>> {
    let code = values.pop_front().unwrap_or_default();
    let function = match code.as_string() {
        Some(text) => load_chunk(call.lua, "(run)", &[b"local self = ...; ", &*text.as_bytes()].concat())?,
        None => read("code", &code)?,
    };
    values.push_front(mlua::Value::Function(function));
    let packed = Portable::pack(call.lua, values)?;
    let results = with(call, this, |host| {
        let attempt = || -> Outcome<_> {
            let mut values = packed.unpack(host.runtime.lua())?;
            let function = read("code", &values.pop_front().unwrap_or_default())?;
            let url = url.map(|url| host.resolve(&url));
            Ok(host.runtime.run(&function, url.transpose()?, values)?)
        };
        let results = attempt().map_err(Diagnostic::from);
        host.with_logged_errors(results)
    });
    Ok(results?.into_iter().map(Out).collect())
}

fn add_queries(host: &Module<Rc<Session>>, frame_methods: Table) -> Outcome {
    host.add(
        "frame(self, [source], [buffer])",
        move |call, (this, source, buffer): (_, mlua::Value, Option<BufferName>)| {
            let name = source.as_string().map(LuaString::to_string_lossy);
            let source = match (name.as_deref(), f64::read(&source)) {
                (Some("screen"), _) => Source::Screen,
                (Some(name), _) => Source::Named(name),
                (None, Some(number)) => Source::Handle(number as u64),
                (None, None) if source.is_nil() => Source::Screen,
                (None, None) => return Err(Failure::new("`source` must be a name or a handle")),
            };
            let picture =
                with(call, this, |host| host.read(source, buffer.map_or(Attachment::Color(0), |buffer| buffer.0)))?;
            let origin = with(call, this, |host| {
                let assets = &host.runtime.world().scene.assets;
                Ok(Origin { device: assets.options.device, renderer: assets.capabilities.renderer.clone() })
            })?;
            frame::wrap(call.lua, picture, origin, &frame_methods)
        },
    )?;
    let command_methods = commands::methods(host)?;
    host.add("commands(self)", move |call, (this,)| {
        let trace = with(call, this, |host| Ok(host.trace()))?;
        commands::wrap(call.lua, &trace.ok_or_else(|| Failure::new("no frame has been stepped"))?, &command_methods)
    })?;

    let warnings = |call: &TestCall, this: This| -> Outcome<Vec<String>> {
        with(call, this, |_| Ok(()))?;
        Ok(call.hosts.borrow()[this.0].warnings.iter().map(Problem::to_string).collect())
    };
    host.add("errors(self)", |call, (this,): (This,)| {
        with(call, this, |_| Ok(()))?;
        Ok(call.hosts.borrow()[this.0].errors.iter().flatten().map(Problem::to_string).collect::<Vec<_>>())
    })?;
    host.add("warnings(self)", move |call, (this,)| warnings(call, this))?;
    host.add("assert_warning(self, text)", move |call, (this, text): (_, String)| {
        let warnings = warnings(call, this)?;
        let missing = || Failure::new(format!("no warning contains {text:?}; there were {}", warnings.len()));
        warnings.iter().any(|warning| warning.contains(&text)).then_some(()).ok_or_else(missing)
    })?;
    host.add("assert_no_warnings(self)", move |call, (this,)| match warnings(call, this)?.first() {
        Some(warning) => Err(Failure::new(format!("there was a warning: {warning}"))),
        None => Ok(()),
    })
}
