use std::path::{Path, PathBuf};
use std::rc::Rc;

use footlight_base::Device;
use footlight_base::{Code, Diagnostic, FileRef, Level, Limits, Options, Result, Settings};
use footlight_formats::Files;
use footlight_lua::values::Printer;
use mlua::Lua;

use crate::builtins;
use crate::error::Problem;

type Extension = Rc<dyn Fn(&Lua) -> mlua::Result<()>>;

/// What to open, and what to change about it. No file is read until a [`Host`](crate::Host) opens it.
///
/// ```no_run
/// let project = footlight::Project::open("my_game").config("display.samples", "4").library("libs/camera.zip");
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Project {
    pub(crate) folder: Option<PathBuf>,
    pub(crate) libraries: Vec<PathBuf>,
    pub(crate) config: Vec<(String, String)>,
    files: Vec<(String, Vec<u8>)>,
    pub(crate) script: Option<PathBuf>,
    /// These rules come after those of the settings.
    rules: Vec<(Level, String)>,
    pub(crate) size: Option<[u32; 2]>,
    /// Render resources beside those of the `.render` file, each a name and a project path.
    pub(crate) resources: Vec<(String, String)>,
    /// A collection whose objects join those of the main one.
    pub(crate) collection: Option<String>,
    /// These project paths come after those of `footlight.stand_ins`.
    pub(crate) stand_ins: Vec<String>,
    pub(crate) extensions: Vec<Extension>,
    pub(crate) on_runaway: Option<fn(Problem)>,
}

/// A project's files, and where it starts.
pub(crate) struct ProjectContents {
    pub files: Files,
    pub settings: Settings,
    pub options: Options,
    /// Takes the place of the `.render` file's.
    pub script: Option<FileRef>,
}

impl Project {
    /// The project in a folder that has a `game.project`.
    ///
    /// The path of a `.render_script` gives a built-in scene with objects under the usual tags, for that script to
    /// draw. It can `require` the files beside it, and has the resources of a `.render` file of its own name.
    pub fn open(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..Self::default() }
    }

    /// A project with no folder. It has the default render script, and the files that [`Self::file`] gives it.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Overrides a setting of `game.project`, such as `display.width`.
    pub fn config(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.config.push((key.into(), value.into()));
        self
    }

    /// Silences a warning by its [`Code`]'s name, beside those that `footlight.allow` lists.
    pub fn allow(mut self, code: impl Into<String>) -> Self {
        self.rules.push((Level::Allow, code.into()));
        self
    }

    /// Makes an error of a warning, by its [`Code`]'s name or as `all`, beside those that `footlight.deny` lists.
    pub fn deny(mut self, code: impl Into<String>) -> Self {
        self.rules.push((Level::Deny, code.into()));
        self
    }

    /// Refuses what Defold refuses, as the setting `footlight.strict` does.
    pub fn strict(self) -> Self {
        self.config("footlight.strict", "1")
    }

    /// Draws and checks the project as on this device, as the setting `footlight.device` does.
    pub fn device(self, device: Device) -> Self {
        self.config("footlight.device", device.name())
    }

    /// Adds a library: a folder or a zip.
    pub fn library(mut self, path: impl Into<PathBuf>) -> Self {
        self.libraries.push(path.into());
        self
    }

    /// Adds a file, or hides the one at that project path.
    pub fn file(mut self, path: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        let path = path.into();
        self.files.retain(|(known, _)| *known != path);
        self.files.push((path, contents.into()));
        self
    }

    /// Puts another render script in place of the project's. It is a file on disk, or else a project path.
    pub fn script(mut self, path: impl Into<PathBuf>) -> Self {
        self.script = Some(path.into());
        self
    }

    /// The window's size in pixels, in place of the project's display size.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = Some([width, height]);
        self
    }

    /// Runs `extend` on the Lua state before any script runs, so that it can add functions.
    ///
    /// ```
    /// use footlight::{Host, Project, Value};
    ///
    /// let project = Project::empty().extend_lua(|lua| {
    ///     lua.globals().set("twice", lua.create_function(|_, n: f64| Ok(2.0 * n))?)
    /// });
    /// assert_eq!(Host::new(&project)?.run_lua("return twice(21)")?, [Value::Number(42.0)]);
    /// # Ok::<(), footlight::Error>(())
    /// ```
    pub fn extend_lua(mut self, extend: impl Fn(&Lua) -> mlua::Result<()> + 'static) -> Self {
        self.extensions.push(Rc::new(extend));
        self
    }

    /// Hands what scripts print to `receive`, in place of the standard streams.
    pub fn on_print(self, receive: impl Fn(&[u8]) + 'static) -> Self {
        let printer = Printer(Rc::new(receive));
        self.extend_lua(move |lua| {
            lua.set_app_data(printer.clone());
            Ok(())
        })
    }

    /// Makes a thread call `on_runaway` if the project goes over a limit of time, or the process over its limit of
    /// memory. The host's own thread is stuck then, so the callback can only report it and end the process.
    ///
    /// With the setting `footlight.jit = 0`, a script that runs too long gets an ordinary error instead.
    pub fn on_runaway(mut self, on_runaway: fn(Problem)) -> Self {
        self.on_runaway = Some(on_runaway);
        self
    }

    pub(crate) fn read(&self) -> Result<ProjectContents> {
        let mut files = Files::new(builtins::BUILTINS);
        let lone_script =
            self.folder.as_deref().filter(|path| path.extension().is_some_and(|found| found == "render_script"));
        match (lone_script, &self.folder) {
            (Some(script), _) => files.set_root(folder_of(script))?,
            (None, Some(folder)) => files.set_root(project_folder(folder)?)?,
            (None, None) => {}
        }
        for library in &self.libraries {
            files.add_library(library)?;
        }
        for (path, contents) in &self.files {
            files.insert(path, contents.clone());
        }
        let path = if lone_script.is_some() { "/footlight/demo/game.project" } else { Settings::PATH };
        let mut settings = Settings::parse(&if files.exists(path) { files.text(path.into())? } else { String::new() });
        // Defold's templates share the state, so a project with no settings of its own does too.
        if path != Settings::PATH || !files.exists(path) {
            settings.set("script.shared_state", "1");
        }
        if let Some(render) = lone_script.and_then(|script| files.project_path(&script.with_extension("render"))) {
            settings.set("bootstrap.render", &render);
        }
        for (key, value) in &self.config {
            settings.set(key, value);
        }
        files.expect_libraries(settings.list("project.dependencies"));
        files.limits = Limits::read(&settings)?;
        let mut options = Options::read(&settings)?;
        for (level, names) in &self.rules {
            options.policy.add(*level, names).map_err(|why| Diagnostic::new(Code::InvalidSetting, why))?;
        }
        options.stand_ins.extend(self.stand_ins.iter().map(|path| FileRef::from(path.as_str())));
        files.log.configure(&options);
        let script = self.script.as_deref().or(lone_script).map(|script| adopt(&mut files, script)).transpose()?;
        Ok(ProjectContents { files, settings, options, script })
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path of `game.project` itself stands for its folder.
fn project_folder(path: &Path) -> Result<&Path> {
    let folder = if path.ends_with("game.project") { folder_of(path) } else { path };
    if folder.join("game.project").is_file() {
        return Ok(folder);
    }
    Err(Diagnostic::new(Code::MissingFile, format!("{} is not a folder with a game.project in it", path.display())))
}

/// The project path of a file that the user named.
fn adopt(files: &mut Files, file: &Path) -> Result<FileRef> {
    let name = file.to_string_lossy();
    if let Some(path) = files.project_path(file).or((!file.is_file() && files.exists(&name)).then(|| name.to_string()))
    {
        return Ok(path.as_str().into());
    }
    files.adopt(file)
}
