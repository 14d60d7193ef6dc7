//! The model against literal values from the specification and the datasheets.

mod datasheets;
mod doctor;
mod drivers;
mod gray;
mod host;
mod parts;
mod properties;
mod scan;
mod support;
mod voltages;
mod words;
