//! `--allow` and `--deny`.

use footlight_base::{Level, Policy};

#[derive(clap::Args)]
pub struct Levels {
    /// Silence the warnings that have this code
    #[arg(long, value_name = "CODE", value_parser = |names: &str| parse(Level::Allow, names))]
    pub allow: Vec<String>,
    /// Fail on the warnings that have this code, or on all that are not allowed
    #[arg(long, value_name = "CODE|all", value_parser = |names: &str| parse(Level::Deny, names))]
    pub deny: Vec<String>,
}

fn parse(level: Level, names: &str) -> Result<String, String> {
    Policy::default().add(level, names)?;
    Ok(names.to_owned())
}
