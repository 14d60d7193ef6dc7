//! From failing tests to their causes. docs/debugging.md describes the method.

mod departure;
mod diagram;
mod finding;
mod grouping;
mod neighbours;
pub mod uncommitted;

pub use departure::{Witness, variant_of};
pub use finding::{Designs, Finding, Setting};
pub use grouping::{Grouping, Sample};
