//! From failing tests to their causes. docs/debugging.md describes the method.

mod departure;
mod diagram;
mod finding;
mod grouping;
mod neighbours;
mod reasons;
pub mod uncommitted;

pub use departure::{Witness, variant_of};
pub use finding::{Designs, Finding, Setting, preprocessed};
pub use grouping::{Grouping, Sample};
