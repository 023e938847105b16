//! `footlight new`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use footlight::Result;
use footlight::tools::{template, template_names, write_all};
use footlight_base::{Code, Diagnostic};

use crate::terminal::print;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to make the project in
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The sample to start from
    #[arg(long, value_name = "NAME", default_value = "basic", value_parser = PossibleValuesParser::new(template_names()))]
    template: String,
    /// Replace files that are there already
    #[arg(long)]
    force: bool,
}

pub fn run(Arguments { folder, template: name, force }: &Arguments) -> Result<()> {
    if !force && folder.join("game.project").exists() {
        let message = format!(
            "{} is there already; `footlight init {}` adds tests to that game",
            folder.join("game.project").display(),
            folder.display()
        );
        return Err(Diagnostic::new(Code::SystemError, message).into());
    }
    let files: Vec<_> = template(name).into_iter().map(|(path, contents)| (folder.join(path), contents)).collect();
    write_all(&files, *force)?;
    print(&format!("made a project. Next:\n  footlight run {0}\n  footlight test {0}", folder.display()));
    Ok(())
}
