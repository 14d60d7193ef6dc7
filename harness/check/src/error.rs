//! Why a capture cannot be checked.

use std::io;

use ks07xx_model::{Chip, Duty, Unsupported};
use ks07xx_program::{Invalid, MAX_STEPS};

/// Why a capture cannot be checked. It displays as a message for the user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be decoded.
    #[error(transparent)]
    Capture(#[from] ks07xx_capture::Error),
    /// No setting of the chip's straps gives this duty.
    #[error("the {0} has no 1/{1} duty")]
    NoSuchDuty(Chip, Duty),
    /// The temporary file failed.
    #[error(
        "cannot keep the transactions in a temporary file: {0}; set TMPDIR to a folder with room"
    )]
    Spool(#[from] io::Error),
    /// There are this many transfers, which is more than a program holds.
    #[error(
        "--vec and --rtl take at most {MAX_STEPS} transactions, and there are {0}; save a shorter range"
    )]
    TooLong(u64),
    /// The transfers are not a valid program.
    #[error("the capture makes no program: {0}")]
    NoProgram(#[from] Invalid),
    /// The part does not take this supply.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}
