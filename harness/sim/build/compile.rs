//! Compiles C++, and only what changed.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::verilate::{Result, output_of, write};

/// Sources compiled as one file, since parsing Verilator's headers is most of the cost.
pub struct Unit {
    pub name: String,
    /// What follows `-O`.
    pub optimisation: char,
    pub text: String,
}

impl Unit {
    /// Joins the parts that have one name, and keeps their order.
    pub fn joined(parts: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut units: Vec<Self> = Vec::new();
        for part in parts {
            match units.iter_mut().find(|unit| unit.name == part.name) {
                Some(unit) => unit.text += &part.text,
                None => units.push(part),
            }
        }
        units
    }

    /// Returns the object file, reusing the last one if the preprocessor gives the same text.
    pub fn compile(&self, compiler: &cc::Build, out: &Path) -> Result<PathBuf> {
        let [source, object, stamp] =
            ["cpp", "o", "stamp"].map(|extension| format!("{}.{extension}", self.name));
        let level = self.optimisation.to_string();
        let tool = compiler.clone().opt_level_str(&level).try_get_compiler()?;
        let command = || {
            let mut command = tool.to_command();
            command.current_dir(out).arg(&source);
            command
        };
        write(&out.join(&source), &self.text)?;
        // Without the folder's own name, so that a copy of the target folder keeps its objects.
        let flags = format!("{:?}", command()).replace(&*out.to_string_lossy(), "");
        let text = output_of(command().args(["-E", "-P"]))?;
        let hash = Sha256::new_with_prefix(flags).chain_update(text).finalize();
        let (path, stamp) = (out.join(&object), out.join(stamp));
        if !(path.exists() && fs::read(&stamp).is_ok_and(|last| last == hash[..])) {
            write(&stamp, "")?;
            output_of(command().args(["-c", "-o", &object]))?;
            write(&stamp, hash)?;
        }
        Ok(path)
    }
}
