//! Names the wiring mistake behind a capture whose bytes make little sense.
//!
//! An [`Inspector`] watches a capture, reads its first bytes again as each usual mistake would have
//! bent them, and reports the mistake under which they are a sensible set-up. If none fits, and the
//! bytes are still no driver's, it says so.
//!
//! ```no_run
//! use ks07xx_capture::{Options, watch};
//! use ks07xx_faults::Inspector;
//!
//! let options = Options::default();
//! let mut inspector = Inspector::new(&options);
//! let findings = watch(std::fs::File::open("boot.sr")?, &options, &mut inspector)?;
//! for warning in inspector.finish(&findings, 0).warnings {
//!     println!("[{}] {}", warning.code, warning.message);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod inspector;
mod kind;
mod oddness;
mod phase;
mod plain;
mod reading;
mod record;
mod suspects;
mod tally;
mod words;

pub use inspector::{Inspection, Inspector};
