//! Gathers a file's level changes into one [`Sample`] for each instant.

use crate::error::Error;
use crate::time::MAX_TIME_PS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Low,
    High,
    /// A simulator's x, or a gap in a capture.
    Unknown,
    /// A simulator's z.
    Floating,
}

impl From<bool> for Level {
    fn from(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

impl Level {
    /// One of Verilog's four levels or VHDL's nine.
    #[inline]
    pub(crate) fn of_digit(digit: u8) -> Option<Self> {
        match digit {
            b'0' | b'l' | b'L' => Some(Self::Low),
            b'1' | b'h' | b'H' => Some(Self::High),
            b'x' | b'X' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(Self::Unknown),
            b'z' | b'Z' => Some(Self::Floating),
            _ => None,
        }
    }

    /// Bit `bit` of a vector, whose leading zeros, x or z may be left out.
    #[inline]
    pub(crate) fn in_vector(digits: &[u8], bit: u32) -> Option<Self> {
        match digits.len().checked_sub(bit as usize + 1) {
            Some(index) => Self::of_digit(digits[index]),
            None => match Self::of_digit(*digits.first()?)? {
                Self::High => Some(Self::Low),
                leftmost => Some(leftmost),
            },
        }
    }
}

/// A wire of the file that is followed, and the bit of a [`Sample`] that shows it.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// Its channel's key.
    pub key: usize,
    /// Its place in a vector, from the right.
    pub bit: u32,
    /// For [`Sampler::numbered`], the wire's number from 1 instead.
    pub mask: u32,
    /// It is no pin, and is followed only to see whether it behaves like one.
    pub is_spare: bool,
}

/// The levels of all probes from one instant on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    pub time_ps: i64,
    /// The probes that are 1 or z.
    pub high: u32,
    /// The probes that are x or z.
    pub undefined: u32,
}

impl Sample {
    /// The probes whose levels are not the same in `other`.
    #[inline]
    pub fn differences(self, other: Self) -> u32 {
        self.high ^ other.high | self.undefined ^ other.undefined
    }
}

/// Takes each instant, whether or not a probe changed in it.
pub trait Sink {
    /// Returns the probes that it still needs.
    fn take(&mut self, sample: Sample) -> Result<u32, Box<Error>>;

    /// Takes a change of a numbered wire, before the instant in which it came. The flags are as
    /// in a [`Sample`].
    fn wire(&mut self, _number: u32, _is_high: bool, _is_undefined: bool) {}
}

/// Why a reader must stop.
pub(crate) enum Halt {
    BadTime(&'static str),
    Refused(Box<Error>),
}

impl Halt {
    /// The error, with `locate` saying where a bad time is.
    #[cold]
    pub(crate) fn error(self, locate: impl FnOnce(&'static str) -> Error) -> Error {
        match self {
            Self::BadTime(cause) => locate(cause),
            Self::Refused(error) => *error,
        }
    }
}

pub struct Sampler<'a> {
    sink: &'a mut dyn Sink,
    sample: Sample,
    has_time: bool,
    needed: u32,
    /// The level of each numbered wire; empty if the probes are bits.
    wires: Vec<Level>,
}

impl<'a> Sampler<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        Self {
            sink,
            sample: Sample {
                time_ps: 0,
                high: 0,
                undefined: u32::MAX,
            },
            has_time: false,
            needed: u32::MAX,
            wires: Vec::new(),
        }
    }

    /// For more wires than a sample holds. They go to [`Sink::wire`], and samples give only times.
    pub fn numbered(sink: &'a mut dyn Sink, count: usize) -> Self {
        Self {
            wires: vec![Level::Unknown; count + 1],
            ..Self::new(sink)
        }
    }

    /// Whether a probe of `mask` is still followed. A reader may skip the others.
    #[inline]
    pub(crate) fn needs(&self, mask: u32) -> bool {
        self.needed & mask != 0
    }

    /// Sets the probes of `mask` at the current time.
    #[inline]
    pub(crate) fn set(&mut self, mask: u32, level: Level) {
        let is_high = matches!(level, Level::High | Level::Floating);
        let is_undefined = matches!(level, Level::Unknown | Level::Floating);
        let sample = &mut self.sample;
        if let Some(known) = self.wires.get_mut(mask as usize) {
            if std::mem::replace(known, level) != level {
                sample.undefined = 0;
                self.sink.wire(mask, is_high, is_undefined);
            }
            return;
        }
        let put = |bits: u32, on: bool| if on { bits | mask } else { bits & !mask };
        sample.high = put(sample.high, is_high);
        sample.undefined = put(sample.undefined, is_undefined);
    }

    /// Moves on to a time, where `None` is one too large to hold.
    #[inline]
    pub(crate) fn advance(&mut self, time_ps: Option<i64>) -> Result<(), Halt> {
        let time_ps = time_ps
            .filter(|time| (-MAX_TIME_PS..=MAX_TIME_PS).contains(time))
            .ok_or(Halt::BadTime(
                "a time is past the limit of 50 days from zero; export times from the capture's start",
            ))?;
        if self.has_time && time_ps < self.sample.time_ps {
            return Err(Halt::BadTime(
                "time goes backwards; samples must be in order",
            ));
        }
        // A VCD may give its first levels before any time; they are those of time 0.
        if time_ps > self.sample.time_ps && (self.has_time || self.sample.undefined != u32::MAX) {
            self.needed = self.sink.take(self.sample).map_err(Halt::Refused)?;
        }
        self.has_time = true;
        self.sample.time_ps = time_ps;
        Ok(())
    }

    pub fn finish(self) -> Result<(), Error> {
        self.sink.take(self.sample).map_err(|error| *error)?;
        Ok(())
    }
}
