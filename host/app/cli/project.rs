//! The arguments of every command that opens a project.

use std::path::PathBuf;

use footlight::Project;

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
}

impl ProjectArguments {
    pub fn project(&self) -> Project {
        self.changes.apply(Project::open(&self.project))
    }
}

impl Changes {
    pub fn apply(&self, mut project: Project) -> Project {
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
