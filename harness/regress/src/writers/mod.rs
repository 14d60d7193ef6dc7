//! A report for each kind of reader.

pub mod conformance;
pub mod html;
pub mod junit;
mod svg;
pub mod text;
