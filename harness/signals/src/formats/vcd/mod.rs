//! Value change dumps, from analysers and simulators.
//!
//! The `vcd` crate refuses what real tools write: names with spaces and lines of analog readings
//! (sigrok), `logic` variables and `struct` scopes (SystemVerilog simulators), nine levels (VHDL)
//! and times with a fraction (Migen). `wellen` keeps a whole dump in memory. So it is read here.

mod header;
mod words;

use std::collections::HashMap;

use super::dump::Ticks;
use super::source::{Body, Format, Opened, Text};
use crate::error::{Error, excerpt};
use crate::sampler::{Level, Probe, Sampler};
use crate::time::{SampleRate, parse_scaled};
use header::Declarations;
use words::Words;

/// A time's fraction of a tick is kept to this many decimals.
const FRACTION_DIGITS: i32 = 6;

struct Dump<'a> {
    words: Words<'a>,
    /// Each code's channel key.
    keys: HashMap<Box<[u8]>, usize>,
    ticks: Ticks,
    is_sigroks: bool,
}

pub(super) fn open(text: Text<'_>, rate: Option<SampleRate>) -> Result<Opened<'_>, Error> {
    let mut words = Words::new(text);
    let Declarations { tree, keys } = Declarations::read(&mut words)?;
    let is_sigroks = tree.remarks.contains("sigrok");
    let (header, ticks) = tree.finish(Format::Vcd, rate, finest_step(words.ahead()?))?;
    let dump = Dump {
        words,
        keys,
        ticks,
        is_sigroks,
    };
    Ok((header, Box::new(dump)))
}

/// The shortest step between the times in `text`.
fn finest_step(text: &[u8]) -> Option<u64> {
    let times: Vec<_> = text
        .split(u8::is_ascii_whitespace)
        .filter_map(|word| whole_ticks(word.strip_prefix(b"#")?))
        .collect();
    let steps = times.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
    steps.filter(|&step| step > 0).min()
}

#[inline]
fn whole_ticks(digits: &[u8]) -> Option<u64> {
    let add = |ticks: u64, &digit: &u8| {
        let value = digit.is_ascii_digit().then(|| u64::from(digit - b'0'))?;
        ticks.checked_mul(10)?.checked_add(value)
    };
    digits.first().and_then(|_| digits.iter().try_fold(0, add))
}

/// A followed signal's code, and its wires.
type Signal = (Box<[u8]>, Vec<Probe>);

/// The followed signals, by a hash of their codes.
struct Followed(Vec<Vec<Signal>>);

impl Followed {
    /// Simulators count codes up in base 94, so those of one and two bytes all get a list each.
    const LISTS: usize = 1 << 14;

    #[inline]
    fn list(code: &[u8]) -> usize {
        let add = |hash: usize, &byte: &u8| (95 * hash + usize::from(byte)) % Self::LISTS;
        code.iter().fold(0, add)
    }

    fn new(keys: &HashMap<Box<[u8]>, usize>, probes: &[Probe]) -> Self {
        let mut by_key: HashMap<usize, Vec<Probe>> = HashMap::new();
        for &probe in probes {
            by_key.entry(probe.key).or_default().push(probe);
        }
        let mut lists = vec![Vec::new(); Self::LISTS];
        for (code, key) in keys {
            lists[Self::list(code)].extend(by_key.remove(key).map(|wires| (code.clone(), wires)));
        }
        Self(lists)
    }

    /// Gives the signal `code` a value, or returns `None` if either is malformed.
    #[inline]
    fn change(&self, code: &[u8], digits: &[u8], sampler: &mut Sampler) -> Option<()> {
        code.first()?;
        for (known, probes) in &self.0[Self::list(code)] {
            if known.iter().eq(code) {
                for probe in probes {
                    match Level::in_vector(digits, probe.bit) {
                        Some(level) => sampler.set(probe.mask, level),
                        None if probe.is_spare => sampler.set(probe.mask, Level::Unknown),
                        None => return None,
                    }
                }
            }
        }
        Some(())
    }
}

impl Body for Dump<'_> {
    fn play(&mut self, probes: &[Probe], sampler: &mut Sampler) -> Result<(), Error> {
        let followed = Followed::new(&self.keys, probes);
        let mut digits = Vec::new();
        while self.words.advance()? {
            let is_odd =
                |word: &[u8]| !matches!(word, [b'#' | b'0' | b'1', ..]) || word.ends_with(b":");
            if self.is_sigroks && is_odd(self.words.word()) && self.skip_reading()? {
                continue;
            }
            let word = self.words.word();
            let done = match word[0] {
                b'#' => {
                    let time = match whole_ticks(&word[1..]) {
                        Some(ticks) => self.ticks.picoseconds(ticks),
                        None => self.fractional_time(&word[1..])?,
                    };
                    sampler
                        .advance(time)
                        .map_err(|halt| halt.error(|cause| self.fault(cause)))?;
                    Some(())
                }
                digit if Level::of_digit(digit).is_some() => {
                    followed.change(&word[1..], &word[..1], sampler)
                }
                b'b' | b'B' => {
                    digits.clear();
                    digits.extend_from_slice(&word[1..]);
                    self.words.advance()?;
                    followed.change(self.words.word(), &digits, sampler)
                }
                // A real number or a string, and then its code.
                b'r' | b'R' | b's' | b'S' => self.words.advance()?.then_some(()),
                b'$' if word.starts_with(b"$dump") || word == b"$end" => Some(()),
                b'$' => self.skip_command()?,
                _ => None,
            };
            if done.is_none() {
                let word = excerpt(self.words.word());
                return Err(self.fault(&format!("not valid VCD: `{word}` is no value change")));
            }
        }
        Ok(())
    }
}

impl Dump<'_> {
    #[cold]
    fn fractional_time(&self, number: &[u8]) -> Result<Option<i64>, Error> {
        let whole = number.split(|&byte| byte == b'.').next().unwrap_or(&[]);
        let fraction = parse_scaled(&[b"0", &number[whole.len()..]].concat(), FRACTION_DIGITS);
        let (Some(ticks), Some(fraction @ 0..)) = (whole_ticks(whole), fraction) else {
            let number = excerpt(number);
            return Err(self.fault(&format!("not valid VCD: `#{number}` is no time")));
        };
        let part = self.ticks.picoseconds(fraction.unsigned_abs());
        let time = self.ticks.picoseconds(ticks).zip(part);
        Ok(
            time.and_then(|(time, part)| {
                time.checked_add(part / 10i64.pow(FRACTION_DIGITS as u32))
            }),
        )
    }

    fn skip_command(&mut self) -> Result<Option<()>, Error> {
        while self.words.advance()? {
            if self.words.word() == b"$end" {
                return Ok(Some(()));
            }
        }
        Ok(None)
    }

    /// Passes over a line such as `A0: -10.0 V DC`, which sigrok-cli prints among the changes.
    #[cold]
    fn skip_reading(&mut self) -> Result<bool, Error> {
        let ahead = self.words.ahead()?;
        let line = ahead.split(|&byte| byte == b'\n').next().unwrap_or(&[]);
        let value = line.splitn(2, |&byte| byte == b':').nth(1).unwrap_or(&[]);
        let number = value.split(|&byte| byte == b' ').nth(1).unwrap_or(&[]);
        // `1: 0.` sets two signals.
        let is_reading = number.len() > 2 && parse_scaled(number, 0).is_some();
        let length = line.len();
        if is_reading {
            self.words.skip(length);
        }
        Ok(is_reading)
    }

    fn fault(&self, cause: &str) -> Error {
        if self.words.is_cut() {
            Error::Damaged(format!("the last line is incomplete ({cause})"))
        } else {
            Error::at(self.words.line, cause)
        }
    }
}
