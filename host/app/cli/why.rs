//! `footlight why`.

use std::path::PathBuf;

use footlight::{Host, Project, Result};

use crate::project::Changes;
use crate::terminal::{Terminal, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// The component, such as /hero#sprite. With --pixel, the project
    #[arg(required_unless_present = "pixel")]
    component: Option<String>,
    /// A folder with a game.project, or a lone .render_script [default: .]
    #[arg(conflicts_with = "pixel")]
    project: Option<PathBuf>,
    /// List what touched this pixel, counted from the top left
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: Option<(u32, u32)>,
    /// Draw frames 1 to N, and ask of the last
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    frame: u32,
    #[command(flatten)]
    changes: Changes,
}

fn parse_pixel(text: &str) -> Result<(u32, u32), &'static str> {
    text.split_once(',')
        .and_then(|(x, y)| Some((x.trim().parse().ok()?, y.trim().parse().ok()?)))
        .ok_or("expected a pixel like 120,80")
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let folder = if arguments.pixel.is_some() {
        arguments.component.as_ref().map(PathBuf::from)
    } else {
        arguments.project.clone()
    };
    let mut host = Host::new(&arguments.changes.apply(Project::open(folder.unwrap_or(".".into()))))?;
    for _ in 0..arguments.frame {
        terminal.step(&mut host)?;
    }
    if let Some((x, y)) = arguments.pixel {
        let history = host.pixel_history(x, y)?;
        if history.is_empty() {
            print("nothing touched that pixel");
        }
        for touch in history {
            print(&touch.to_string());
        }
    } else {
        let why = host.why(arguments.component.as_deref().unwrap_or_default())?;
        print(&format!("{}: {}", why.cause.name(), why.text));
    }
    Ok(())
}
