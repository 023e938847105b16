//! `footlight inspect`.

use std::path::PathBuf;

use footlight::tools::{EarlierFrame, Inspection};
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
    /// The earlier frame to compare it with [default: the one before]
    #[arg(long, value_name = "N")]
    against: Option<u32>,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let mut host = Host::new(&arguments.project.project())?;
    let mut inspection = Inspection::default();
    for number in 1..arguments.frame {
        let is_compared = number == arguments.against.unwrap_or(arguments.frame - 1);
        host.set_tracing(is_compared);
        terminal.step(&mut host)?;
        if let Some(trace) = host.trace() {
            inspection.earlier = Some(EarlierFrame { number, picture: host.frame()?, trace });
        }
    }
    host.set_tracing(false);
    let result = host.step();
    inspection.error = result.as_ref().err().map(ToString::to_string);
    terminal.show_warnings(&mut host);
    terminal.check(result);
    let page = inspect(&mut host, &inspection)?;
    write_all(&[(arguments.output.clone(), page.into_bytes())], true)?;
    print(&format!("wrote {}", arguments.output.display()));
    Ok(())
}
