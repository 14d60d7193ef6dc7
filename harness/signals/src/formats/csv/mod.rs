//! Tables with a column for each channel, as logic analysers export them.

mod cells;
mod clock;
mod layout;
mod radix;

use std::io::BufRead;

use super::source::{Body, Format, Header, Opened, Sampling, Text, TimeBase};
use crate::error::{Error, FORMATS, excerpt};
use crate::sampler::{Level, Probe, Sampler};
use crate::time::SampleRate;
use clock::Clock;
use layout::Preamble;
use radix::Radix;

const MAX_LINE_BYTES: usize = 64 * 1024;
const MAX_PREAMBLE_LINES: u64 = 200;

struct Lines<'a> {
    text: Text<'a>,
    line: Vec<u8>,
    number: u64,
}

impl Lines<'_> {
    #[inline]
    fn advance(&mut self) -> Result<bool, Error> {
        let found = self.text.next_line(&mut self.line, MAX_LINE_BYTES)?;
        self.number += 1;
        if self.line.len() > MAX_LINE_BYTES {
            return Err(Error::at(
                self.number,
                format!("the line is past the limit of 64 KiB; {FORMATS}"),
            ));
        }
        Ok(found)
    }
}

struct Table<'a> {
    lines: Lines<'a>,
    separator: u8,
    clock: Clock,
    headings: Vec<String>,
    radices: Vec<Option<Radix>>,
}

pub(super) fn open(text: Text<'_>, rate: Option<SampleRate>) -> Result<Opened<'_>, Error> {
    let mut lines = Lines {
        text,
        line: Vec::new(),
        number: 0,
    };
    let mut preamble = Preamble::default();
    loop {
        if !lines.advance()? || lines.number > MAX_PREAMBLE_LINES {
            return Err(preamble.refusal());
        }
        if !preamble.take(&lines.line)? {
            break;
        }
    }
    let separator = cells::separator_of(&lines.line);
    let rate = rate.or(preamble.sigrok.rate);
    let mut assumptions = Vec::new();

    // The rows that are already in memory, but for the last, which may be cut.
    let later = lines
        .text
        .fill_buf()?
        .split_inclusive(|&byte| byte == b'\n');
    let later = later.filter_map(|row| row.strip_suffix(b"\n"));
    let rows: Vec<_> = [&lines.line[..]]
        .into_iter()
        .chain(later)
        .filter(|row| !cells::is_filler(row))
        .collect();
    let layout = preamble.layout(&rows, &mut assumptions)?;
    let time_cell = |row| cells::split(row, separator).nth(layout.time?.0);
    let early: Vec<_> = rows.into_iter().filter_map(time_cell).collect();
    let clock = Clock::new(layout.time, &early, preamble.sigrok, rate, &mut assumptions)?;
    let header = Header {
        format: Format::Csv,
        channels: layout.channels,
        sampling: rate.map_or(Sampling::Unstated, Sampling::Rate),
        time_base: match clock {
            Clock::Rows(_) | Clock::Samples { .. } => TimeBase::Samples,
            Clock::Times { .. } | Clock::Calendar { .. } => TimeBase::Column,
        },
        assumptions,
        analog: layout.analog,
    };
    Ok((
        header,
        Box::new(Table {
            lines,
            separator,
            clock,
            headings: layout.headings,
            radices: layout.radices,
        }),
    ))
}

impl Body for Table<'_> {
    fn play(&mut self, probes: &[Probe], sampler: &mut Sampler) -> Result<(), Error> {
        let mut masks = vec![0; self.headings.len()];
        for probe in probes {
            masks[probe.key] |= probe.mask;
        }
        let (mut sample, mut previous) = (0, Vec::new());
        loop {
            if !cells::is_filler(&self.lines.line) {
                // A row for each sample is mostly the row before it again.
                if self.lines.line != previous {
                    self.play_row(sample, &masks, probes, sampler)?;
                    std::mem::swap(&mut self.lines.line, &mut previous);
                }
                sample += 1;
            }
            if !self.lines.advance()? {
                return Ok(());
            }
        }
    }
}

impl Table<'_> {
    fn play_row(
        &self,
        sample: i64,
        masks: &[u32],
        probes: &[Probe],
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let cells = || cells::split(&self.lines.line, self.separator);
        let time = match self.clock {
            Clock::Rows(rate) => rate.time_of(sample),
            clock => {
                let cell = clock
                    .column()
                    .and_then(|column| cells().nth(column))
                    .unwrap_or_default();
                Some(
                    clock
                        .read(cell)
                        .ok_or_else(|| self.fault(&bad_time(cell)))?,
                )
            }
        };
        sampler
            .advance(time)
            .map_err(|halt| halt.error(|cause| self.fault(cause)))?;

        let mut count = 0;
        for cell in cells() {
            match masks.get(count) {
                Some(&mask) if !sampler.needs(mask) => {}
                Some(&mask) => match (self.radices[count], cells::level(cell)) {
                    (None, Some(level)) => sampler.set(mask, level),
                    _ => self.play_other_cell(count, cell, probes, sampler)?,
                },
                None if cell.is_empty() => continue,
                None => return Err(self.fault("")),
            }
            count += 1;
        }
        if count < masks.len() {
            return Err(self.fault(""));
        }
        Ok(())
    }

    /// A vector, or no level at all, which matters only in a column that is taken for a pin.
    fn play_other_cell(
        &self,
        column: usize,
        cell: &[u8],
        probes: &[Probe],
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        for probe in probes.iter().filter(|probe| probe.key == column) {
            let level = self.radices[column].and_then(|radix| radix.level(cell, probe.bit));
            if level.is_none() && !probe.is_spare {
                return Err(self.bad_level(column, cell));
            }
            sampler.set(probe.mask, level.unwrap_or(Level::Unknown));
        }
        Ok(())
    }

    /// The row's error: its number of cells if that is wrong, and else `cause`.
    #[cold]
    fn fault(&self, cause: &str) -> Error {
        Error::at(
            self.lines.number,
            self.misshapen().unwrap_or_else(|| cause.to_owned()),
        )
    }

    /// What is wrong with the row's number of cells, if anything.
    #[cold]
    fn misshapen(&self) -> Option<String> {
        let cells: Vec<_> = cells::split(&self.lines.line, self.separator).collect();
        let (found, wanted) = (cells.len(), self.headings.len());
        let advice = match cells.get(wanted..) {
            None => "if the file is truncated, delete this line or export again",
            Some(extra) if extra.iter().all(|cell| cell.is_empty()) => return None,
            Some(_) => "a decimal comma needs quotes or another separator",
        };
        Some(format!("expected {wanted} cells, found {found}; {advice}"))
    }

    #[cold]
    fn bad_level(&self, column: usize, cell: &[u8]) -> Error {
        let (heading, shown) = (excerpt(&self.headings[column]), excerpt(cell));
        if let Some(radix) = self.radices[column].filter(|_| !cell.is_empty()) {
            return self.fault(&format!(
                "{heading} is `{shown}`, which is no {} number of that width; give each column's radix under the headings, as in `Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX`",
                radix.name()
            ));
        }
        let advice = if cell.is_empty() {
            "if the file is truncated, delete this line or export again"
        } else {
            "export the digital channels, not analog ones or decoded bytes"
        };
        self.fault(&format!("{heading} is `{shown}`, not 0 or 1; {advice}"))
    }
}

#[cold]
fn bad_time(cell: &[u8]) -> String {
    format!(
        "`{}` is not a time; expected one in the first row's form, within 50 days of zero: a number, a number with its unit, or ISO 8601",
        excerpt(cell)
    )
}
