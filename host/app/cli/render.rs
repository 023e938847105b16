//! `footlight render`.

use std::path::PathBuf;

use footlight::{Host, Result};

use crate::project::ProjectArguments;
use crate::terminal::Terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    project: ProjectArguments,
    /// The PNG to write
    #[arg(short, long, value_name = "FILE", default_value = "frame.png")]
    output: PathBuf,
    /// Draw frames 1 to N, and save the last
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    frame: u32,
    /// Keep the alpha channel, which a window would ignore
    #[arg(long)]
    alpha: bool,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let mut host = Host::new(&arguments.project.project())?;
    (0..arguments.frame).for_each(|_| terminal.step(&mut host));
    host.frame()?.save(&arguments.output, arguments.alpha)
}
