//! Reads a list of RTL files, and hashes them. The board's build script uses this too.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use super::Result;

/// The file that lists the core's sources, in compile order.
pub const CORE_LIST: &str = "ks07xx.f";

/// A netlist of the core is under a megabyte.
const MOST_BYTES: u64 = 64 << 20;

/// The options that a list may hold.
const OPTIONS: [&str; 4] = ["+incdir+", "+define+", "-I", "-D"];

/// A file of RTL, by its path from the design's folder.
#[derive(Clone, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    pub fn read(dir: &Path, name: &str) -> Result<Self> {
        let path = dir.join(name);
        let read = || -> Result<Vec<u8>> {
            match fs::metadata(&path)? {
                file if !file.is_file() => Err("this is not a file".into()),
                file if file.len() > MOST_BYTES => Err("a source may have at most 64 MiB".into()),
                _ => Ok(fs::read(&path)?),
            }
        };
        let bytes = read().map_err(|error| format!("{}: {error}", path.display()))?;
        let name = name.to_owned();
        Ok(Self { name, bytes })
    }

    /// Those that a list names.
    pub fn listed(dir: &Path, list: &[String]) -> Result<Vec<Self>> {
        let names = list.iter().filter(|entry| !is_option(entry));
        names.map(|name| Self::read(dir, name)).collect()
    }

    /// Identifies a design in reports and bitstreams, wherever it lies.
    pub fn hash(sources: &[Self], list: &[String]) -> String {
        let mut hash = Sha256::new();
        sources.iter().for_each(|file| hash.update(&file.bytes));
        (list.iter().filter(|entry| is_option(entry))).for_each(|option| hash.update(option));
        format!("{:x}", hash.finalize())[..16].to_owned()
    }
}

fn is_option(entry: &str) -> bool {
    OPTIONS.iter().any(|start| entry.starts_with(start))
}

/// The files and options in a list, one a line, without its comments.
pub fn read_list(dir: &Path, name: &str) -> Result<Vec<String>> {
    let text = decoded(&Source::read(dir, name)?.bytes);
    let mut entries = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let entry = line.split("//").next().unwrap_or_default().trim();
        let cause = match entry {
            _ if entry.is_empty() || entry.starts_with('#') => continue,
            _ if is_option(entry) => None,
            _ if entry.starts_with(['-', '+']) => {
                Some("the only options are +incdir+ and +define+")
            }
            _ => (!dir.join(entry).exists()).then_some("there is no such file"),
        };
        if let Some(cause) = cause {
            let list = dir.join(name);
            return Err(format!("{}:{number}: {entry}: {cause}", list.display()).into());
        }
        entries.push(entry.to_owned());
    }
    if entries.iter().all(|entry| is_option(entry)) {
        return Err(format!("{} lists no file", dir.join(name).display()).into());
    }
    Ok(entries)
}

fn decoded(bytes: &[u8]) -> String {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into(),
    }
}
