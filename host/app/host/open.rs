//! From a [`Project`] to its first frame.

use std::ffi::{CStr, c_void};
use std::rc::Rc;
use std::sync::Arc;

use footlight_assets::Assets;
use footlight_base::{Diagnostic, FileRef, Location, Settings};
use footlight_formats::Files;
use footlight_formats::render::RenderDesc;
use footlight_gpu::{DepthStencil, Format, Gpu, Target, Texture, TextureDesc};
use footlight_lua::{Failure, Runtime, Timebase, Watch};
use footlight_pipeline::{Pipeline, RenderResources};
use footlight_scene::Scene;
use footlight_stage::Display;

use super::programs::ProgramList;
use super::{Host, watchdog};
use crate::error::{Error, Problem, Result};
use crate::project::{Project, ProjectContents};

/// Where a host's frames go.
#[derive(Clone, Copy)]
pub(crate) enum Screen {
    /// A target of its own.
    Headless,
    /// The caller's framebuffer, by its GL name.
    External(u32),
}

impl Host {
    /// Opens a project in an OpenGL context of its own, with no display, and runs every script's `init`.
    pub fn new(project: &Project) -> Result<Self> {
        let contents = project.read()?;
        Self::open(project, contents, Gpu::headless()?, Screen::Headless).map(Self::with_program_list)
    }

    /// Opens a project that draws into the caller's context. `framebuffer` is a GL name, or 0 for the window, and
    /// needs depth and stencil buffers if the render script uses them. Its size is that of [`Project::size`].
    ///
    /// Every call puts the GL state back as it found it.
    ///
    /// # Safety
    /// `proc_address` must give the functions of an OpenGL 3.3 or later context. That context must be current on
    /// this thread now, during every call on the host, and when the host drops.
    pub unsafe fn in_current_context(
        project: &Project,
        framebuffer: u32,
        proc_address: impl FnMut(&CStr) -> *const c_void,
    ) -> Result<Self> {
        let contents = project.read()?;
        // SAFETY: the caller promises the same.
        let gpu = unsafe { Gpu::in_current_context(proc_address)? };
        Self::open(project, contents, gpu, Screen::External(framebuffer)).map(Self::with_program_list)
    }

    pub(crate) fn with_program_list(mut self) -> Self {
        let is_wanted = self.runtime.world().scene.assets.options.remember_shaders;
        let list = self.files.root().filter(|_| is_wanted).and_then(ProgramList::of_project);
        if let Some(list) = list {
            self.warm_programs(list);
        }
        self
    }

    pub(crate) fn open(project: &Project, contents: ProjectContents, mut gpu: Gpu, screen: Screen) -> Result<Self> {
        gpu.cache_state(contents.options.cache_state);
        gpu.keep_binaries(contents.options.remember_shaders);
        let (files, runtime, collections) = launch(project, contents, &gpu, screen)?;
        Ok(Self {
            runtime,
            gpu,
            log: files.log.clone(),
            files,
            project: project.clone(),
            screen,
            collections,
            unloaded_changes: Vec::new(),
            warnings: Vec::new(),
            is_context_lost: false,
            program_list: None,
        })
    }

    /// Opens the project again from its files, at the size that it has now. After an error the host is as it was.
    pub fn reopen(&mut self) -> Result<()> {
        let project = self.project.clone().size(self.size()[0], self.size()[1]);
        (self.files, self.runtime, self.collections) = launch(&project, project.read()?, &self.gpu, self.screen)?;
        self.log = self.files.log.clone();
        self.unloaded_changes = Vec::new();
        self.with_logged_errors(Ok(()))
    }
}

fn launch(
    project: &Project,
    contents: ProjectContents,
    gpu: &Gpu,
    screen: Screen,
) -> Result<(Rc<Files>, Runtime, Vec<FileRef>)> {
    let files = Rc::new(contents.files);
    let assets = Assets::new(files.clone(), contents.settings, contents.options, gpu.capabilities().clone());
    let watch = Watch::new(files.limits);
    if let Some(on_runaway) = project.on_runaway {
        watchdog::start(&watch, files.root(), on_runaway);
    }
    match watch
        .step(Location::new(Settings::PATH, 0), || start(project, assets, contents.script, screen, watch.clone()))
    {
        Ok((runtime, collections)) => Ok((files, runtime, collections)),
        Err(error) => {
            let diagnostics = files.log.take().into_iter().chain([error]);
            Err(Error::Project(diagnostics.map(|diagnostic| Problem::new(diagnostic, Some(&files))).collect()))
        }
    }
}

fn start(
    project: &Project,
    mut assets: Assets,
    script: Option<FileRef>,
    screen: Screen,
    watch: Arc<Watch>,
) -> Result<(Runtime, Vec<FileRef>), Diagnostic> {
    let display = display_of(&assets.settings, project.size)?;
    let screen = match screen {
        Screen::External(framebuffer) => Target::external(framebuffer, display.window),
        Screen::Headless => {
            let [width, height] = display.window;
            let color = Texture::new(TextureDesc::flat(Format::Rgba, width, height));
            let samples = assets.settings.number("display.samples", 1)?;
            Target::new(vec![color], Some(DepthStencil::new(width, height)), samples.max(1))
        }
    };

    let fits = assets.check_target(&screen, None);
    fits.map_err(|error| error.with_note("that is for the window").or_at(Some(Location::new(Settings::PATH, 0))))?;
    let start_file = |key| assets.settings.file(key).map(|file| assets.files.source_of(file));
    let render = start_file("bootstrap.render");
    let collection = start_file("bootstrap.main_collection");
    let render = render.ok_or_else(|| assets.settings.invalid("bootstrap.render", "the path of a .render file"))?;
    let mut render = RenderDesc::read(&assets.files.message(render)?)?;
    render
        .resources
        .splice(..0, project.resources.iter().map(|(name, path)| (name.as_str().into(), path.as_str().into())));
    let collections: Vec<_> = collection.into_iter().chain(project.collection.as_deref().map(FileRef::from)).collect();
    let pipeline = Pipeline::new(screen, RenderResources::load(&mut assets, &render.resources)?, &assets);
    let mut runtime = Runtime::new(Scene::new(assets, display), pipeline, Timebase::REPEATABLE, watch)?;
    for extend in &project.extensions {
        extend(runtime.lua()).map_err(Failure::from)?;
    }
    runtime.start(script.unwrap_or(render.script), &collections)?;
    Ok((runtime, collections))
}

pub(crate) fn display_of(settings: &Settings, window: Option<[u32; 2]>) -> Result<Display, Diagnostic> {
    let length = |key| match settings.number(key, 0)? {
        0 => Err(settings.invalid(key, "1 or more")),
        pixels => Ok(pixels),
    };
    let project = [length("display.width")?, length("display.height")?];
    Ok(Display { project, window: window.unwrap_or(project), scale: 1.0 })
}
