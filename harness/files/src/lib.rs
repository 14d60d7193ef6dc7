//! Writing files without losing the user's, showing the user's text safely, and the error that
//! names a file and a cause.

mod error;
mod escape;
mod guard;
mod kind;

use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use kind::Kind;

pub use error::Error;
pub use escape::{Escaping, escaped};
pub use guard::{guard, input};
pub use kind::sealed;

/// Finds out whether the flag `--KIND` can save its file here, and changes nothing.
pub fn probe(path: &Path, kind: &str) -> Result<(), Error> {
    let check = || {
        guard::claim(path, kind)?;
        let Ok(existing) = fs::metadata(path) else {
            let target = guard::resolve(path);
            File::create_new(&target)?;
            return fs::remove_file(target);
        };
        // Outside a command the kind may be the caller's own, of which only the name can tell.
        let is_named = |name: &OsStr| name.eq_ignore_ascii_case(kind);
        if guard::is_on() || !path.extension().is_some_and(is_named) {
            guard::allow(path, Kind::of_flag(kind), &format!("--{kind}"))?;
        }
        // Opening and closing a pipe would end its reader's input.
        if existing.is_file() || existing.is_dir() {
            OpenOptions::new().append(true).open(path)?;
        }
        Ok(())
    };
    check().map_err(|cause| Error::in_file(path, cause))
}

/// Finds out whether a regression may save the report of this name.
pub fn probe_report(path: &Path) -> Result<(), Error> {
    guard::allow(path, Kind::of_report(path), "a report")
        .map_err(|cause| Error::in_file(path, cause))
}

/// Writes a file whole or not at all: if `write` fails or the disk is full, the old one stands.
///
/// After [`guard`], it refuses to replace a file of the user's.
pub fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> Result<T, Error> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        let result = write(&mut out)?;
        out.flush().map(|()| result)
    };
    let replace = || {
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            // A pipe or a device is written to, not replaced.
            return fill(&File::create(path)?);
        }
        let target = guard::resolve(path);
        let draft = draft_beside(&target)?;
        let result = fill(draft.as_file())?;
        guard::allow_draft(&target, draft.path())?;
        draft.persist(&target)?;
        Ok(result)
    };
    replace().map_err(|cause| Error::in_file(path, cause))
}

/// [`replace`] with bytes that are ready.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    replace(path, |out| out.write_all(bytes.as_ref()))
}

/// Makes a folder and its parents.
pub fn make_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|cause| Error::in_file(path, cause))
}

/// A new file with the usual permissions, which goes away unless it is persisted.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft))
}
