//! What every reader gives: a header with its channels, and a body that plays their levels.

use std::fmt;
use std::io::{Read, Seek};

use crate::channel::Channel;
use crate::error::Error;
use crate::sampler::{Probe, Sampler};
use crate::text::TextReader;
use crate::time::SampleRate;

/// A kind of capture file. It is told from the content, not from the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A value change dump.
    Vcd,
    /// A sigrok session (`.sr`).
    Sigrok,
    /// A table with a column for each channel.
    Csv,
    /// GTKWave's Fast Signal Trace.
    Fst,
    /// A DSView session (`.dsl`).
    DsView,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Vcd => "vcd",
            Self::Sigrok => "sr",
            Self::Csv => "csv",
            Self::Fst => "fst",
            Self::DsView => "dsl",
        })
    }
}

/// How exact a file's times are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    Rate(SampleRate),
    /// Sampled, at a rate that only the times themselves can tell.
    Unstated,
    /// A simulator's.
    Exact,
    /// Rounded to a time unit of this many picoseconds.
    Unit(u64),
}

/// What a file's times are made from, and so what may be wrong with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeBase {
    /// Sample numbers and a rate.
    Samples,
    /// A dump's ticks, each of this many femtoseconds.
    Ticks(u64),
    /// A table's time column.
    Column,
}

/// What a file says before its first sample.
pub struct Header {
    pub format: Format,
    pub channels: Vec<Channel>,
    pub sampling: Sampling,
    pub time_base: TimeBase,
    pub assumptions: Vec<String>,
    /// The names of channels that hold voltages, and so are not among `channels`.
    pub analog: Vec<String>,
}

impl Header {
    /// The header of a file that counts samples.
    pub(super) fn sampled(format: Format, channels: Vec<Channel>, rate: SampleRate) -> Self {
        Self {
            format,
            channels,
            sampling: Sampling::Rate(rate),
            time_base: TimeBase::Samples,
            assumptions: Vec::new(),
            analog: Vec::new(),
        }
    }
}

/// The samples of an opened file.
pub trait Body {
    fn play(&mut self, probes: &[Probe], sampler: &mut Sampler) -> Result<(), Error>;
}

pub type Opened<'a> = (Header, Box<dyn Body + 'a>);

/// Lets the readers be compiled once, whatever they read from.
pub trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

pub(super) type Text<'a> = TextReader<'a>;

pub(super) const SALEAE_EXPORT: &str = "in Logic 2 choose File > Export Raw Data, select the digital channels and CSV, \
    and check digital.csv";

/// The error of a capture that holds only `these`.
pub(super) fn too_few_channels(these: &str) -> Error {
    Error::Wiring(format!(
        "the capture has only {these}, and at least three are needed: RS (A0, D/C), the clock and the data of a serial bus; record and export them together, with CS1B if it moves"
    ))
}

/// Goes back to the start of `what`, a kind of file that cannot be read in one pass.
pub(super) fn rewind(input: &mut dyn Input, what: &str) -> Result<(), Error> {
    input.rewind().map_err(|_| {
        Error::Unsupported(format!(
            "{what} cannot be read from a pipe; save it to a file"
        ))
    })
}
