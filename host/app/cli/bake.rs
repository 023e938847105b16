//! `footlight bake`.

use std::path::{Path, PathBuf};

use footlight::tools::{project_around, write_all};
use footlight::{Diagnostic, Host, Project, Result};

use crate::project::Changes;
use crate::terminal::{Terminal, print};

#[derive(clap::Args)]
pub struct Arguments {
    /// A .material file, or a project path such as /builtins/materials/sprite.material
    material: PathBuf,
    /// Add a shader part to the material's own
    #[arg(long, value_name = "NAME")]
    part: Vec<String>,
    /// The folder to write the .material, .vp and .fp to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Replace files that are there already
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    changes: Changes,
}

pub fn run(arguments: &Arguments, terminal: &mut Terminal) -> Result<()> {
    let (root, material) = match project_around(&arguments.material).filter(|_| arguments.material.is_file()) {
        Some((root, path)) => (Some(root), path),
        None if arguments.material.is_file() => {
            return Err(Diagnostic::error(format!(
                "no folder above {} has a game.project",
                arguments.material.display()
            ))
            .into());
        }
        None => {
            (project_around(Path::new(".")).map(|(root, _)| root), arguments.material.to_string_lossy().into_owned())
        }
    };
    // None of the game starts, because it may name the very files that are about to be written.
    let project = arguments.changes.apply(root.map_or_else(Project::empty, Project::open));
    let project =
        project.config("bootstrap.main_collection", "").config("bootstrap.render", "/builtins/render/default.renderc");
    let mut host = Host::new(&project)?;
    // Outside any project, the files are for the root of one.
    let folder = project_around(&arguments.output).map(|(_, path)| path).unwrap_or_default();
    let baked = host.bake(&material, &arguments.part.iter().map(String::as_str).collect::<Vec<_>>(), &folder);
    terminal.show_warnings(&mut host);
    let files = baked?.map(|(name, text)| (arguments.output.join(name), text.into_bytes()));
    write_all(&files, arguments.force)?;
    for (path, _) in files.iter() {
        print(&format!("wrote {}", path.display()));
    }
    Ok(())
}
