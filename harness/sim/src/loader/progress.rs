//! Tells the user which models are being built.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock, PoisonError};

static SHOW: OnceLock<fn(&[String])> = OnceLock::new();
static UNDER_WAY: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Has `show` called with the names of the models that are being built, whenever they change.
pub fn show_builds(show: fn(&[String])) {
    let _ = SHOW.set(show);
}

/// A build, until it is dropped.
pub struct Shown<'a>(&'a str);

pub fn begin(name: &str) -> Shown<'_> {
    change(|names| names.push(name.into()));
    Shown(name)
}

impl Drop for Shown<'_> {
    fn drop(&mut self) {
        change(|names| names.retain(|name| name != self.0));
    }
}

fn change(edit: impl FnOnce(&mut Vec<String>)) {
    let mut names = UNDER_WAY.lock().unwrap_or_else(PoisonError::into_inner);
    edit(&mut names);
    SHOW.get().inspect(|show| show(&names));
}

/// If this cannot be printed there is nowhere to say so.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "note: {text}");
}
