//! What a live display has to say, in one shape for every language.

use std::fmt;

use crate::{Place, Seconds, Warning};

/// An error or a warning. It displays as `check` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether the chip cannot be relied on after it. A warning is legal, but probably not meant.
    pub is_error: bool,
    /// A rule such as `AC-3`, or a name such as `display-off`.
    pub code: String,
    /// When it happened; for a warning, when it first did.
    pub time_ps: u64,
    /// All of it in words, with a warning's symptom and fix.
    pub text: String,
}

impl Finding {
    pub(super) fn error(code: &str, time_ps: i64, message: impl fmt::Display) -> Self {
        Self {
            is_error: true,
            code: code.to_owned(),
            time_ps: time_ps.unsigned_abs(),
            text: format!("violation[{code}] at {}: {message}", Seconds(time_ps)),
        }
    }
}

impl From<Warning> for Finding {
    fn from(warning: Warning) -> Self {
        let seconds = match warning.place {
            Place::Time(seconds) => seconds,
            Place::Line(_) => 0.0,
        };
        Self {
            is_error: false,
            time_ps: (seconds * 1e12).round() as u64,
            text: warning.to_string(),
            code: warning.code,
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
