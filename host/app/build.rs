//! Rebuilds the package when a file that it embeds changes.

fn main() {
    for folder in ["materials", "render-scripts", "samples"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
