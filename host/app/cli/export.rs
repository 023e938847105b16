//! `footlight export`.

use std::path::PathBuf;

use footlight::Result;
use footlight::tools::{Export, Exported, Placement};

use crate::project::ProjectArguments;
use crate::terminal::{Terminal, print, say};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// The folder to write the Defold project to
    #[arg(short, long, value_name = "DIR", required_unless_present = "in_place")]
    output: Option<PathBuf>,
    /// Add the generated files to the project itself, and change none of its own
    #[arg(long, conflicts_with = "output")]
    in_place: bool,
    /// Write nothing, and fail if an export would change a file
    #[arg(long)]
    check: bool,
    /// How many frames to run, to see what is drawn
    #[arg(long, value_name = "N", default_value_t = 10)]
    frames: u32,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let export = Export {
        project: arguments.project.project(),
        placement: arguments.output.clone().map_or(Placement::InPlace, Placement::Folder),
        frames: arguments.frames,
        is_dry_run: arguments.check,
    };
    let Exported { changed, warnings } = export.run()?;
    for warning in warnings {
        terminal.show(warning);
    }
    if arguments.check && !changed.is_empty() {
        for path in &changed {
            say(&format!("error: {} is stale", path.display()));
        }
        terminal.fail();
    } else {
        print(&format!("{} file{} changed", changed.len(), if changed.len() == 1 { "" } else { "s" }));
    }
    Ok(())
}
