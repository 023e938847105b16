//! Rebuilds the package when a file that it embeds changes.

fn main() {
    println!("cargo::rerun-if-changed=annotations");
}
