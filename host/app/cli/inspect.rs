//! `footlight inspect`.

use std::path::PathBuf;

use footlight::tools::{inspect, write_all};
use footlight::{Host, Result};

use crate::project::ProjectArguments;
use crate::terminal::{Terminal, print};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html", default_value = "frame.html")]
    output: PathBuf,
    /// Draw frames 1 to N, and inspect the last
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    frame: u32,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let mut host = Host::new(&arguments.project.project())?;
    for _ in 1..arguments.frame {
        terminal.step(&mut host)?;
    }
    let (page, result) = inspect(&mut host);
    terminal.show_warnings(&mut host);
    terminal.check(result);
    write_all(&[(arguments.output.clone(), page.into_bytes())], true)?;
    print(&format!("wrote {}", arguments.output.display()));
    Ok(())
}
