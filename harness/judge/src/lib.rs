//! Decides whether a KS07xx core did what the model says.
//!
//! A target only gives samples of the core's outputs; every expected value and every verdict comes
//! from here. Time passes in one of two ways:
//!
//! - A [`Target`] moves one transfer or one oscillator tick at a time, as a board does. [`play`]
//!   runs a program on it, and [`play_model`] on the model alone.
//! - A simulator moves clock by clock, and a [`Scoreboard`] predicts every output on each.
//!
//! Both give each step the same meaning, use the same expected outputs, [checks](expect) and
//! [`waits`], and end in an [`Outcome`].
//!
//! A target that has no pins to show, such as someone else's core, is judged by [`conform()`].

mod blame;
mod conform;
mod coverage;
pub mod expect;
mod expected;
mod idle;
mod meter;
mod mismatch;
mod outcome;
mod perform;
mod scoreboard;
mod stepped;
mod target;
pub mod waits;

pub use conform::{Conformance, Finding, conform};
pub use coverage::{Bin, BinKind, Coverage};
pub use expected::steady_outputs;
pub use idle::fail_if_idle;
pub use meter::Meter;
pub use mismatch::Mismatch;
#[doc(hidden)]
pub use outcome::Digest;
pub use outcome::{ChipOutcome, Failure, Logged, Outcome};
#[doc(hidden)]
pub use perform::{Checked, Performer, perform};
pub use scoreboard::{Intent, Scoreboard};
pub use stepped::{play, play_model, rehearse};
pub use target::{Action, Detail, Sample, Target};
