//! Bad input or usage: anything that ends a command with exit code 2.

use std::fmt::Display;
use std::path::Path;

/// A message for the user that names the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub String);

impl Error {
    /// A fault in, or in reaching, a file.
    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", crate::escaped(path.display())))
    }
}
