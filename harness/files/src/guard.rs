//! Decides which files a command may replace.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::kind::Kind;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Whether `--force` was given. It is unset in a program that only uses these crates.
static FORCE: OnceLock<bool> = OnceLock::new();

/// The files that this command reads or writes, each with what it is to the user.
static TAKEN: Mutex<Vec<(PathBuf, String)>> = Mutex::new(Vec::new());

/// Starts a command. From here on, short of `force`, [`replace`](crate::replace) spares every file
/// but an empty one, and one that ks07xx wrote and that is of the new file's kind.
pub fn guard(force: bool) {
    FORCE.get_or_init(|| force);
}

pub(crate) fn is_on() -> bool {
    FORCE.get().is_some()
}

/// Names a file that the command reads, such as "the capture". No flag may then write it, even with
/// `--force`: it may be the only record of a fault.
pub fn input(path: &Path, what: &str) {
    let mut taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
    taken.push((resolve(path), what.into()));
}

/// Gives a file to `--FLAG`, unless it is an input or another flag's.
pub(crate) fn claim(path: &Path, flag: &str) -> io::Result<()> {
    // Any number of flags may write to /dev/null.
    if !is_on() || fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Ok(());
    }
    let (path, what) = (resolve(path), format!("the file of --{flag}"));
    let mut taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
    let mut others = taken.iter().filter(|(_, owner)| *owner != what);
    if let Some((_, owner)) = others.find(|(other, _)| *other == path) {
        return Err(io::Error::other(format!(
            "this is {owner}, so --{flag} will not replace it; give --{flag} another file"
        )));
    }
    taken.push((path, what));
    Ok(())
}

/// Refuses to let `writer` put a file of this kind in the place of one that is the user's.
pub(crate) fn allow(path: &Path, kind: Option<Kind>, writer: &str) -> io::Result<()> {
    let holds_something = fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0);
    if FORCE.get() == Some(&true) || !holds_something {
        return Ok(());
    }
    let cause = match Kind::of_file(path)? {
        None => "ks07xx did not write this file, or it has been edited since",
        found if found == kind => return Ok(()),
        Some(_) => "this is another kind of output",
    };
    Err(io::Error::other(format!(
        "{cause}, so {writer} will not replace it; move it, write elsewhere, or add --force"
    )))
}

/// [`allow`], for a command's finished draft.
pub(crate) fn allow_draft(path: &Path, draft: &Path) -> io::Result<()> {
    if !is_on() {
        return Ok(());
    }
    let size = |path| fs::metadata(path).map(|found| found.len()).ok();
    let changes_nothing =
        || size(path) == size(draft) && fs::read(path).ok() == fs::read(draft).ok();
    match allow(path, Kind::of_file(draft)?, "the command") {
        Err(_) if changes_nothing() => Ok(()),
        verdict => verdict,
    }
}

/// One spelling for a file that may not exist yet, with links followed.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or(path.into());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    let through_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let whole = path.canonicalize().ok();
    whole.or_else(through_folder).unwrap_or(path)
}
