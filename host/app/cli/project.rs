//! The arguments of every command that opens a project.

use std::path::PathBuf;

use clap::CommandFactory;
use clap::error::ErrorKind;
use footlight::{Device, Project};

#[derive(clap::Args)]
pub struct ProjectArguments {
    /// A folder with a game.project, or a lone .render_script, which gets a built-in scene
    #[arg(default_value = ".")]
    project: PathBuf,
    #[command(flatten)]
    changes: Changes,
}

#[derive(clap::Args)]
pub struct Changes {
    /// Override a setting of game.project
    #[arg(long, value_name = "SECTION.KEY=VALUE", value_parser = parse_setting)]
    config: Vec<(String, String)>,
    /// Add a library
    #[arg(long, value_name = "DIR_OR_ZIP")]
    lib: Vec<PathBuf>,
    /// Use this render script in place of the project's
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// The window's size [default: the project's display size]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Refuse what Defold refuses, where footlight would only warn
    #[arg(long)]
    strict: bool,
    /// Draw as on desktop, gles3, webgl2, gles2 or webgl1. `check` takes a list
    #[arg(long, value_name = "DEVICE", value_delimiter = ',')]
    device: Vec<Device>,
}

impl ProjectArguments {
    pub fn project(&self) -> Project {
        self.changes.apply(Project::open(&self.project))
    }

    /// Returns the project as each of the listed devices, or as it is where none is listed.
    pub fn on_each_device(&self) -> Vec<Project> {
        let project = self.changes.apply_to_any_device(Project::open(&self.project));
        if self.changes.device.is_empty() {
            return vec![project];
        }
        self.changes.device.iter().map(|&device| project.clone().device(device)).collect()
    }
}

impl Changes {
    pub fn apply(&self, project: Project) -> Project {
        if self.device.len() > 1 {
            crate::Command::command()
                .error(ErrorKind::TooManyValues, "only `check` and `test` take a list of devices")
                .exit();
        }
        self.device.iter().copied().fold(self.apply_to_any_device(project), Project::device)
    }

    fn apply_to_any_device(&self, mut project: Project) -> Project {
        project = project.on_runaway(crate::terminal::abandon);
        project = self.config.iter().fold(project, |project, (key, value)| project.config(key, value));
        if self.strict {
            project = project.strict();
        }
        project = self.lib.iter().fold(project, Project::library);
        project = self.script.iter().fold(project, Project::script);
        self.size.iter().fold(project, |project, &[width, height]| project.size(width, height))
    }
}

pub fn parse_setting(text: &str) -> Result<(String, String), &'static str> {
    let setting = text.split_once('=').filter(|(key, _)| key.contains('.'));
    setting
        .map(|(key, value)| (key.trim().into(), value.trim().into()))
        .ok_or("expected a setting like display.width=640")
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let length = |text: &str| text.parse().ok().filter(|&pixels| pixels > 0);
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some([length(width)?, length(height)?]));
    size.ok_or("expected a size like 1280x720")
}
