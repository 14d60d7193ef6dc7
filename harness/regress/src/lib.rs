//! A regression on any target: which cases it holds, the threads that run them, and its reports.
//!
//! A [`Regression`] gives each case of a [`Plan`] to a [`Runner`], folds the outcomes into a
//! [`Report`], and keeps that in a [`Folder`] as JSON, JUnit XML and a page. [`merge`] joins the
//! folders of a run's shards. Nothing here needs a simulator.

mod conformance;
mod failure;
mod folder;
mod json;
mod merge;
mod plan;
mod regression;
pub mod report;
mod runner;
mod section;
pub mod stop;
pub mod words;
mod workers;
mod writers;

pub use conformance::ConformanceReport;
pub use failure::FailureReport;
pub use folder::{DEFAULT_FOLDER, Folder};
pub use merge::merge;
pub use plan::{Plan, Shard, test_of};
pub use regression::{Finished, Regression};
pub use report::{Origin, Report};
pub use runner::Runner;
pub use section::Section;
pub use writers::text::{write as write_summary, write_diagnosis};
