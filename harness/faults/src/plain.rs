//! Faults that the pins show, whatever the bytes mean.

use std::collections::BTreeSet;

use ks07xx_capture::{Findings, Neighbour, Pins};
use ks07xx_model::AcLimits;

use crate::kind::{self, Kind};
use crate::phase::Phase;
use crate::reading::{Reading, View};
use crate::tally::Tally;
use crate::words;

/// Fewer bytes than this may be alike by chance.
const ENOUGH_BYTES: usize = 8;

pub(crate) fn fault(
    reading: &Reading,
    findings: &Findings,
    tally: &Tally,
    limits: &AcLimits,
) -> Option<(Kind, String)> {
    if findings.silence.is_some() {
        return unselected(reading).filter(|_| findings.warnings.is_empty());
    }
    if !reading.is_serial() {
        return None;
    }
    let instructions = reading.taken.iter().filter(|write| !write.is_data).count();
    if let (ENOUGH_BYTES.., [low @ 0, _] | [low, 0]) = (instructions, tally.lines_seen) {
        let (level, byte) = if low == 0 {
            ("high", "FF")
        } else {
            ("low", "00")
        };
        let message = format!("SID is {level} at every clock, so every byte is {byte}");
        return Some((kind::DATA_LINE, message));
    }
    let [setup_ps, hold_ps] = [limits.sid_setup, limits.sid_hold].map(|ns| 1000 * i64::from(ns));
    let evidence = Phase::of(reading, hold_ps).evidence(setup_ps, reading.start.resolution_ps)?;
    Some((kind::SPI_MODE, format!("{evidence}, as in SPI mode 1 or 2")))
}

/// Several data lines that never move. Too much is lost then to tell what was meant.
pub(crate) fn stuck_lines(
    reading: &Reading,
    tally: &Tally,
    is_garbled: bool,
) -> Option<(Kind, String)> {
    let [high, low] = tally.lines_seen.map(|seen| !seen);
    let values: BTreeSet<_> = reading.taken.iter().map(|write| write.byte).collect();
    // A blank picture leaves some lines low by itself.
    let is_plain = !reading.is_serial()
        && (high | low).count_ones() >= 2
        && (high != 0 || is_garbled)
        && tally.rs_seen == [true; 2]
        && reading.taken.len() >= 4 * ENOUGH_BYTES
        && values.len() >= ENOUGH_BYTES * 3 / 4;
    let list = |(lines, level): (u8, &str)| {
        let stuck = (0..8).filter(|line| lines >> line & 1 != 0);
        let names: Vec<_> = stuck.map(|line| format!("DB{line}")).collect();
        (lines != 0).then(|| format!("{} {level}", names.join(", ")))
    };
    let lists: Vec<_> = [(high, "high"), (low, "low")]
        .into_iter()
        .filter_map(list)
        .collect();
    let message = format!(
        "several data lines are the same in every write: {}",
        lists.join("; ")
    );
    is_plain.then_some((kind::DATA_LINE, message))
}

/// A CS1B that rests high, as it should, but whose pulses hold no transfer.
pub(crate) fn missing_select(reading: &Reading) -> Option<(Kind, String)> {
    let pulses = reading.pulses(Pins::CS1B);
    let is_high = |edge: usize| reading.edges[edge].pins.is_high(Pins::CS1B);
    let (longest, _) = pulses.iter().max_by_key(|(_, length_ps)| *length_ps)?;
    let rests_high = [0, longest.start, reading.edges.len() - 1].map(is_high) == [true; 3];
    let message = "CS1B rests high and pulses low, but each pulse misses the bytes on the bus";
    (rests_high && pulses.len() >= ENOUGH_BYTES && reading.taken.is_empty())
        .then(|| (kind::SELECT_MISSES, message.to_owned()))
}

/// How often a reset ends in the middle of a burst, which leaves the chip some bits over.
pub(crate) fn resets_in_bursts(reading: &Reading) -> u64 {
    let is_in_burst = |(span, _): &&(std::ops::Range<usize>, i64)| {
        let edges = &reading.edges[span.start..=span.end];
        !edges[0].pins.is_high(Pins::RESETB)
            && reading
                .times
                .first()
                .is_some_and(|&first| first < edges[0].time_ps)
            && edges[edges.len() - 1].pins.is_selected()
            && edges
                .windows(2)
                .any(|pair| (pair[0].pins.0 ^ pair[1].pins.0) & Pins::SCLK != 0)
    };
    reading
        .pulses(Pins::RESETB)
        .iter()
        .filter(is_in_burst)
        .count() as u64
}

/// The neighbouring channel that selects nearly every byte on the bus, if one does.
pub(crate) fn addressee<'a>(reading: &Reading<'a>) -> Option<&'a Neighbour> {
    let all = reading.writes(View::AlwaysSelected).len();
    let selects_them = |&(place, neighbour): &(usize, &Neighbour)| {
        let is_low = |edge: &crate::record::Edge| edge.neighbours_low >> place & 1 != 0;
        let falls = reading.edges.windows(2).skip(1);
        let falls = falls.filter(|pair| !is_low(&pair[0]) && is_low(&pair[1]));
        // A card gets ten bytes' worth of clocks before it is selected.
        (neighbour.is_select || falls.count() > 1)
            && 2 * reading.writes(View::Eavesdropping(1 << place)).len() > all
    };
    let found = reading.neighbours.iter().enumerate().find(selects_them);
    found.map(|(_, neighbour)| neighbour)
}

/// Why bytes go by while the chip is deselected. A select that never moves is not inverted.
fn unselected(reading: &Reading) -> Option<(Kind, String)> {
    let selects = [(Pins::CS1B, "CS1B is high"), (Pins::CS2, "CS2 is low")];
    selects.into_iter().find_map(|(select, claim)| {
        let writes = reading.writes(View::Inverted(select));
        if writes.is_empty() || !reading.has(select) {
            return None;
        }
        let moves = reading.is_ever(select, true) && reading.is_ever(select, false);
        let sign = match addressee(reading) {
            Some(other) => format!("they are sent while {} is low", other.label),
            None if !moves => "they do not look like a display driver's".to_owned(),
            None if missing_select(reading).is_some() => return missing_select(reading),
            None => {
                let count = writes.len();
                let message = format!(
                    "{claim} whenever a byte is sent. With it inverted, the chip would take {count} of them"
                );
                return Some((kind::CS_INVERTED, message));
            }
        };
        let message = format!(
            "the bytes on the bus are probably another device's: {claim} for all of them, and {sign}. The first are: {}",
            words::raw(&writes)
        );
        Some((kind::ONLY_OTHERS, message))
    })
}
