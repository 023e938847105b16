//! A test file's own Lua state. Each project that it opens has another.

mod commands;
mod frame;
mod host;
mod inspect;
mod play;
mod portable;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use footlight_base::{Code, Diagnostic, Result};
use footlight_formats::decode_text;
use footlight_gpu::Gpu;
use footlight_lua::bind::Module;
use footlight_lua::values::Printer;
use footlight_lua::{Failure, Guard, load_chunk, new_state, run_prelude};
use mlua::{Function, Lua, Table};

use super::golden::Goldens;
use super::{Outcome, ProjectFlags, Verdict, golden};
use crate::error::Problem;
use crate::host::Host;
use crate::inspect::Inspection;

/// The most of a test's printing that is kept.
const MAX_OUTPUT_LENGTH: usize = 1 << 16;

/// This is said of a file that is not [`Session::is_near`].
const TOO_FAR: &str = "is in no project, and lies outside the current folder, the test's and its repository";

pub type SpareContexts = Rc<RefCell<Vec<Gpu>>>;

/// What the functions that a test calls share.
pub struct Session {
    file: PathBuf,
    goldens: Goldens,
    flags: ProjectFlags,
    outcome: RefCell<Outcome>,
    hosts: RefCell<Vec<host::Opened>>,
    /// The test has loaded these Lua files, by their real paths.
    modules: RefCell<Vec<PathBuf>>,
    spare_contexts: SpareContexts,
}

pub struct TestFile(Rc<Session>);

impl TestFile {
    pub fn new(file: &Path, bless: bool, flags: ProjectFlags, spare_contexts: &SpareContexts) -> Self {
        let goldens = Goldens { folder: golden::folder_of(file), bless };
        let outcome = RefCell::default();
        let hosts = RefCell::default();
        let spare_contexts = spare_contexts.clone();
        Self(Rc::new(Session {
            file: file.to_owned(),
            goldens,
            flags,
            outcome,
            hosts,
            modules: RefCell::default(),
            spare_contexts,
        }))
    }

    pub fn list(self) -> Outcome {
        let listed = self.load().and_then(|(_lua, _, suite)| Ok(suite.get("names").map_err(Failure::from)?));
        let result = listed.map(|names| self.0.outcome.borrow_mut().names = names);
        self.finish(result)
    }

    /// Runs the `before` hooks, the test, and every `after` hook whatever happened. The first error counts.
    pub fn run(self, name: &str) -> Outcome {
        let result = self.load().and_then(|(_lua, guard, suite)| {
            let plan = suite.get::<Function>("plan").and_then(|plan| plan.call(name));
            let (steps, after): (Vec<Function>, Vec<Function>) = plan.map_err(Failure::from)?;
            let result = steps.iter().try_for_each(|step| guard.call(step, ()).map(drop));
            after.iter().map(|hook| guard.call(hook, ()).map(drop)).fold(result, Result::and)
        });
        self.finish(result)
    }

    /// Runs the file's top level, and returns what `suite.lua` has gathered.
    fn load(&self) -> Result<(Lua, Guard, Table)> {
        let session = self.0.clone();
        if session.file.canonicalize().is_ok_and(|real| !session.is_near(&real)) {
            let problem = format!("{} is a link to a file that {TOO_FAR}", session.file.display());
            return Err(Diagnostic::new(Code::SystemError, problem));
        }
        let (lua, guard) = new_state(Default::default(), move |lua, name| load_file(lua, &session.find_module(name)?))?;
        let suite = install(&lua, &self.0)?;
        guard.call(&load_file(&lua, &self.0.file)?, ())?;
        Ok((lua, guard, suite))
    }

    fn finish(self, result: Result<()>) -> Outcome {
        if result.is_err() && self.0.flags.keeps_evidence {
            self.0.keep_evidence();
        }
        let mut gl_error = None;
        for Host { mut gpu, runtime, .. } in self.0.hosts.take().into_iter().map(|opened| opened.host) {
            drop(runtime);
            gpu.forget_waiting();
            gl_error = gl_error.or(gpu.take_first_error());
            self.0.spare_contexts.borrow_mut().push(gpu);
        }
        let mut outcome = self.0.outcome.take();
        // A skip is raised as an error, to end the test.
        let result = if outcome.verdict == Verdict::Passed { result } else { Ok(()) };
        match result.and(gl_error.map_or(Ok(()), |error| Err(Diagnostic::new(Code::DriverError, error.to_string())))) {
            Ok(()) => outcome.mismatches.clear(),
            Err(error) => outcome.verdict = verdict_of(error, &self.0),
        }
        outcome
    }
}

fn verdict_of(error: Diagnostic, session: &Session) -> Verdict {
    let mut problem = Problem::new(error, None);
    // A chunk can take any file's name, so a line is shown only from what the test could have opened.
    let is_open = |file: &PathBuf| {
        let is_loaded =
            session.modules.borrow().contains(file) || session.file.canonicalize().is_ok_and(|own| own == *file);
        is_loaded || session.may_read(file) || is_in_a_project(file)
    };
    let file = problem.file.as_ref().and_then(|file| Path::new(file).canonicalize().ok()).filter(is_open);
    let text = file.and_then(|file| std::fs::read(file).ok()).map(|bytes| decode_text(&bytes));
    problem.excerpt =
        text.zip(problem.line).and_then(|(text, line)| Some(text.lines().nth(line as usize - 1)?.to_owned()));
    Verdict::Failed {
        summary: problem.to_string().lines().next().unwrap_or_default().to_owned(),
        details: problem.render(false),
    }
}

fn is_in_a_project(file: &Path) -> bool {
    file.ancestors().any(|folder| folder.join("game.project").is_file())
}

fn load_file(lua: &Lua, path: &Path) -> Result<Function> {
    let name = path.to_string_lossy();
    // An error shows a line of the file, so a link must not lead to a secret.
    if path.is_symlink() && !path.canonicalize().is_ok_and(|real| real.extension().is_some_and(|kind| kind == "lua")) {
        return Err(Diagnostic::new(Code::SystemError, format!("{name} is a link to something that is not Lua")));
    }
    let bytes = std::fs::read(path)
        .map_err(|error| Diagnostic::new(Code::SystemError, format!("cannot read {name}: {error}")))?;
    load_chunk(lua, &name, decode_text(&bytes).as_bytes())
}

fn install(lua: &Lua, session: &Rc<Session>) -> footlight_lua::Outcome<Table> {
    capture_printing(lua, session);
    Module::globals(lua, session.clone()).add("skip(reason)", |session, (reason,): (String,)| {
        session.outcome.borrow_mut().verdict = Verdict::Skipped(reason);
        Err::<(), _>(Failure::new("the test is skipped"))
    })?;
    let footlight = Module::new(lua, "footlight", session.clone())?;
    footlight
        .add("read(path)", |session, (name,): (String,)| Ok(session.lua.create_string(session.read_file(&name)?)?))?;
    let frame_methods = frame::install(&footlight)?;
    let open = host::install(&footlight, frame_methods)?;
    run_prelude::<()>(lua, include_str!("../lua/assertions.lua"), ())?;
    run_prelude::<()>(lua, include_str!("../lua/inline.lua"), open)?;
    run_prelude(lua, include_str!("../lua/suite.lua"), ())
}

/// Sends what is printed to the test's outcome, which shows it if the test fails.
fn capture_printing(lua: &Lua, session: &Rc<Session>) {
    // A project's state lives in the session, and must not keep that alive.
    let session = Rc::downgrade(session);
    lua.set_app_data(Printer(Rc::new(move |bytes| {
        if let Some(session) = session.upgrade() {
            session.print(&String::from_utf8_lossy(bytes));
        }
    })));
}

impl Session {
    /// A path that the test gave, which starts in its file's folder.
    fn path(&self, relative: &str) -> PathBuf {
        let path = self.file.parent().unwrap_or(Path::new("")).join(relative);
        if path.as_os_str().is_empty() { ".".into() } else { path }
    }

    fn read_file(&self, name: &str) -> footlight_lua::Outcome<Vec<u8>> {
        let path = self.path(name).canonicalize().ok().filter(|path| self.may_read(path));
        let bytes = path.and_then(|path| std::fs::read(path).ok());
        bytes.ok_or_else(|| Failure::new(format!("{name} is not a file in the test's folder")))
    }

    /// Returns where a file of this name goes, which is within the test's folder whatever links lie there.
    fn output_path(&self, name: &str, ending: &str) -> footlight_lua::Outcome<PathBuf> {
        let path = self.path(name);
        let is_plain = Path::new(name).components().all(|part| matches!(part, std::path::Component::Normal(_)));
        let existing = path
            .ancestors()
            .find_map(|folder| folder.canonicalize().ok())
            .or_else(|| Path::new(".").canonicalize().ok());
        if is_plain && name.ends_with(ending) && !path.is_symlink() && existing.is_some_and(|real| self.may_read(&real))
        {
            return Ok(path);
        }
        Err(Failure::new(format!("{name} must be the path of a {ending} within the test's folder")))
    }

    /// Looks beside the test file, and then in the folders above it. A missing module is reported beside it.
    fn find_module(&self, name: &str) -> Result<PathBuf> {
        let module = name.replace('.', "/").trim_start_matches(['/', '\\']).to_owned() + ".lua";
        let absolute = std::path::absolute(&self.file).unwrap_or_default();
        let folders = self.file.ancestors().skip(1).chain(absolute.ancestors().skip(1));
        let found = folders.map(|folder| folder.join(&module)).find(|path| path.is_file());
        let path = found.unwrap_or_else(|| self.file.with_file_name(&module));
        if path.ancestors().skip(1).take(module.matches('/').count()).any(Path::is_symlink) {
            return Err(Diagnostic::new(Code::SystemError, format!("the module {name} is behind a link to a folder")));
        }
        let Ok(real) = path.canonicalize() else { return Ok(path) };
        // The folders above a test end at the disk's root, from which a name with dots could reach any file.
        let own_folder = self.path("").canonicalize().unwrap_or_default();
        if !real.parent().is_some_and(|folder| own_folder.starts_with(folder)) && !self.is_near(&real) {
            return Err(Diagnostic::new(Code::SystemError, format!("the module {name} {TOO_FAR}")));
        }
        self.modules.borrow_mut().push(real);
        Ok(path)
    }

    /// Whether a file, by its real path, lies in a project or under one of the folders that the test belongs to.
    fn is_near(&self, file: &Path) -> bool {
        let own_folder = self.path("").canonicalize().unwrap_or_default();
        let repository = own_folder.ancestors().find(|folder| folder.join(".git").exists());
        self.may_read(file)
            || is_in_a_project(file)
            || repository.is_some_and(|root| file.starts_with(root))
            || Path::new(".").canonicalize().is_ok_and(|current| file.starts_with(current))
    }

    fn may_read(&self, file: &Path) -> bool {
        self.path("").canonicalize().is_ok_and(|folder| file.starts_with(folder))
    }

    /// A plain folder shares every file in it, so it has to lie where the tests are run or beside the test.
    fn may_share(&self, library: &Path) -> bool {
        let Ok(library) = library.canonicalize() else { return true };
        let is_within = |folder: &Path| folder.canonicalize().is_ok_and(|folder| library.starts_with(folder));
        library.is_file()
            || library.join("game.project").is_file()
            || is_within(".".as_ref())
            || self.may_read(&library)
    }

    /// Adds the last frame of the host that was opened last, and its inspector page, to the outcome.
    fn keep_evidence(&self) {
        let (mut hosts, mut outcome) = (self.hosts.borrow_mut(), self.outcome.borrow_mut());
        let Some(host) = hosts.last_mut().map(|opened| &mut opened.host).filter(|_| outcome.verdict == Verdict::Passed)
        else {
            return;
        };
        if let Some(frame) = host.frame().ok().and_then(|frame| image::load_from_memory(&frame.to_png(false)).ok())
            && outcome.mismatches.is_empty()
        {
            outcome.mismatches.push(golden::mismatch("the last frame", None, &frame.into_rgba8(), None));
        }
        outcome.page =
            crate::inspect::inspect(host, &Inspection { patience: Duration::from_secs(1), ..Inspection::default() })
                .ok();
    }

    fn print(&self, text: &str) {
        let output = &mut self.outcome.borrow_mut().output;
        if output.len() < MAX_OUTPUT_LENGTH {
            output.extend(text.chars().take(MAX_OUTPUT_LENGTH));
        }
    }
}

#[cfg(test)]
mod tests {
    use footlight_gpu::{Command, CommandList, Format, Sampler, Texture, TextureDesc, TextureKind};

    use super::*;

    /// No script is known to cause a GL error, so this test makes one in the context that the next test will get.
    #[test]
    fn a_gl_error_fails_a_test_that_otherwise_passes() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a_test.lua");
        std::fs::write(&file, "test('t', function() footlight.open({}):step() end)").unwrap();
        let mut gpu = Gpu::headless().unwrap();
        let mut commands = CommandList::default();
        let too_wide = Texture::new(TextureDesc::flat(Format::Rgba, gpu.capabilities().max_texture_size + 1, 1));
        commands.push(Command::BindTexture {
            unit: 0,
            kind: TextureKind::Flat,
            texture: Some(too_wide),
            sampler: Sampler::default(),
        });
        assert!(gpu.submit(&commands).is_err());

        let spare = Rc::new(RefCell::new(vec![gpu]));
        let verdicts = [(); 2].map(|()| TestFile::new(&file, false, ProjectFlags::default(), &spare).run("t").verdict);
        assert!(matches!(&verdicts[0], Verdict::Failed { summary, .. } if summary.contains("GL_INVALID_VALUE")));
        assert_eq!(verdicts[1], Verdict::Passed);
    }
}
