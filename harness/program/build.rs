//! Builds the files of `vectors/` into the library, but for those of parts that have no RTL.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?)
        .join("../../vectors")
        .canonicalize()?;
    println!("cargo::rerun-if-changed={}", root.display());
    let mut files = Vec::new();
    collect(&root, &mut files)?;
    files.retain(|file| !file.starts_with(root.join("parts")));
    files.sort();

    let mut table = String::new();
    for file in files {
        let name = file
            .strip_prefix(&root)?
            .with_extension("")
            .to_string_lossy()
            .into_owned();
        table += &format!("({name:?}, include_bytes!({file:?})),\n");
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("vectors.rs"), format!("&[\n{table}]"))?;
    Ok(())
}

fn collect(dir: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(dir)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("vec"))
        {
            files.push(path);
        }
    }
    Ok(())
}
