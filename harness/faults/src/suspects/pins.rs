//! A control line that is inverted, swapped, left at the wrong level, noisy or shared.

use ks07xx_capture::{Limit, Picoseconds, Pins};
use ks07xx_model::Bus;

use super::{CLEAR_GAIN, Evidence, Suspect, counted};
use crate::kind;
use crate::reading::{Reading, View};

pub(super) fn all(reading: &Reading, evidence: &Evidence) -> Vec<Suspect> {
    let viewed = |kind, claim: &str, view| Suspect::new(kind, claim, reading.writes(view));
    let (taken, mut suspects) = (&reading.taken, Vec::new());
    if !reading.sense.has_set_up() && reading.has(Pins::RESETB) {
        let claim = "RESETB is low while the set-up is sent. With it high";
        let released = View::Tied(Pins::RESETB, true);
        suspects.push(viewed(kind::HELD_IN_RESET, claim, released));
    }
    // A chip that gets instructions of its own is right to ignore those of a second one.
    let opening = reading.sense_of(&taken[..taken.len().min(2)]);
    if reading.sense.points <= 0 && opening.points <= 0 {
        for (select, claim) in [(Pins::CS1B, "CS1B is high"), (Pins::CS2, "CS2 is low")] {
            let claim = format!("{claim} while the bytes are sent. With it inverted");
            let inverted = || viewed(kind::CS_INVERTED, &claim, View::Inverted(select));
            suspects.extend(reading.has(select).then(inverted));
        }
    }
    if reading.is_serial() {
        let claim = "the data are valid as SCLK falls, as in SPI mode 1 or 2. Read on that edge";
        suspects.push(viewed(kind::SPI_MODE, claim, View::Inverted(Pins::SCLK)));
        let claim = "SCLK and SID are swapped. With them exchanged";
        let swapped = View::Swapped(Pins::SCLK, Pins::SID);
        suspects.push(viewed(kind::DATA_LINE, claim, swapped));
    }
    suspects.extend(shared(reading));
    suspects.extend(glitches(reading, evidence));
    if evidence.is_poor && !reading.sense.has_set_up() {
        suspects.extend(strobes(reading));
    }
    if evidence.is_poor || !evidence.tally.rs_seen[1] {
        suspects.extend(crossed(reading));
    }
    suspects
}

/// The pin that must rest while the other strobes, and the two that may be inverted.
fn strobes(reading: &Reading) -> Vec<Suspect> {
    let (idle, level, kind) = match reading.start.bus {
        Bus::Serial => return Vec::new(),
        Bus::M6800 => (Pins::RW_WR, false, kind::RW_HIGH),
        Bus::I8080 => (Pins::E_RD, true, kind::RD_LOW),
    };
    let (wrong, right) = if level {
        ("low", "high")
    } else {
        ("high", "low")
    };
    let claim = format!(
        "{} is {wrong} while the firmware writes, so the chip takes no write. With it {right}",
        reading.name(idle)
    );
    let tied = Suspect::new(kind, claim, reading.writes(View::Tied(idle, level)));
    let inverted = |pin| {
        let claim = format!("{} is inverted. With that undone", reading.name(pin));
        let meant = reading.writes(View::Inverted(pin));
        // An inverted select also gets writes through this way, and is the likelier.
        Suspect {
            handicap: CLEAR_GAIN / 2,
            is_one_of_many: true,
            ..Suspect::new(kind::CONTROL_LINE, claim, meant)
        }
    };
    let strobe = (Pins::E_RD | Pins::RW_WR) & !idle;
    let moves = reading.is_ever(idle, true) && reading.is_ever(idle, false);
    let idle_inverted = moves.then(|| inverted(idle));
    [Some(tied), Some(inverted(strobe)), idle_inverted]
        .into_iter()
        .flatten()
        .collect()
}

/// Any two control lines swapped, or every line inverted, as by one buffer.
fn crossed(reading: &Reading) -> Vec<Suspect> {
    let own = match reading.is_serial() {
        true => [Pins::SCLK, Pins::SID],
        false => [Pins::E_RD, Pins::RW_WR],
    };
    let mut lines = [&own[..], &[Pins::RS, Pins::CS1B, Pins::RESETB]].concat();
    lines.retain(|&pin| reading.has(pin));
    let mut suspects = Vec::new();
    for (place, &second) in lines.iter().enumerate() {
        for &first in &lines[..place] {
            let names = [first, second].map(|pin| reading.name(pin)).join(" and ");
            let claim = format!("{names} are swapped. With them exchanged");
            let meant = reading.writes(View::Swapped(first, second));
            // With RS for its select, the chip takes every instruction and no data.
            let drawn = reading.sense_of(&meant).whole_addresses;
            let drawn = drawn.min(2) * i32::from(reading.sense.whole_addresses == 0);
            let is_rs_and_select = first | second == Pins::RS | Pins::CS1B;
            suspects.push(Suspect {
                handicap: -CLEAR_GAIN * drawn * i32::from(is_rs_and_select),
                ..Suspect::new(kind::CONTROL_LINE, claim, meant)
            });
        }
    }
    let all = reading.start.captured;
    for (mask, which) in [
        (all, "every line is"),
        (all & !Pins::RESETB, "all lines but RESETB are"),
    ] {
        let claim = format!("{which} inverted. With that undone");
        let meant = reading.writes(View::Inverted(mask));
        suspects.push(Suspect::new(kind::CONTROL_LINE, claim, meant));
    }
    suspects
}

/// The chip stays selected while a neighbouring channel selects another device.
fn shared(reading: &Reading) -> Vec<Suspect> {
    let suspect = |(place, neighbour): (usize, &ks07xx_capture::Neighbour)| {
        let view = View::Yielding(1 << place);
        let (times, meant): (Vec<_>, Vec<_>) = reading.timed(reading.edges, view).unzip();
        let foreign = reading.taken.len().checked_sub(meant.len())?;
        let mut all_times = reading.times.iter();
        let first = all_times.find(|time| times.binary_search(time).is_err())?;
        let claim = format!(
            "the chip takes {} while {} is low too, as if meant for another device. Without them",
            counted(foreign, "byte"),
            neighbour.label
        );
        Some(Suspect {
            time_ps: Some(*first),
            // With RS high, another device's bytes only spoil the picture.
            needed_gain: if neighbour.is_select { 0 } else { CLEAR_GAIN },
            handicap: -1,
            ..Suspect::new(kind::BOTH_SELECTED, claim, meant)
        })
    };
    let neighbours = reading.neighbours.iter().enumerate();
    neighbours.filter_map(suspect).collect()
}

/// Pulses on the clock, strobe or select that are far shorter than the clock's own.
fn glitches(reading: &Reading, evidence: &Evidence) -> Vec<Suspect> {
    let (clock, limits): (_, &[Limit]) = match reading.start.bus {
        Bus::Serial => (Pins::SCLK, &[Limit::SclkHigh, Limit::SclkLow]),
        Bus::M6800 => (Pins::E_RD, &[Limit::WriteWidth, Limit::Cycle]),
        Bus::I8080 => (Pins::RW_WR, &[Limit::WriteWidth, Limit::Cycle]),
    };
    let mut lengths: Vec<_> = reading.pulses(clock).iter().map(|p| p.1).collect();
    lengths.sort_unstable();
    // Ringing on every edge makes two of each three pulses short.
    let usual = lengths.get(lengths.len() * 3 / 4).copied().unwrap_or(0);
    let shorter_phase = lengths.get(lengths.len() / 4).copied();
    let is_too_short = |&limit: &Limit| {
        let report = evidence.timing.limit(limit);
        report.is_some_and(|report| report.violations > 0)
    };
    let breaks_limit = limits.iter().any(is_too_short);

    let suspect = |(pin, bound_ps): (u16, i64)| {
        let mut runts = reading.pulses(pin);
        runts.retain(|(_, length_ps)| *length_ps < bound_ps);
        let mut edges = runts.first().map(|_| reading.edges.to_vec())?;
        for (span, _) in &runts {
            let level = edges[span.start - 1].pins.is_high(pin);
            for edge in &mut edges[span.clone()] {
                edge.pins = edge.pins.with(pin, level);
            }
        }
        let timed = reading.timed(&edges, View::AsIs);
        let meant: Vec<_> = timed.map(|(_, write)| write).collect();
        let longest = runts.iter().map(|(_, length_ps)| *length_ps).max()?;
        let claim = format!(
            "{} has {} of at most {}, far shorter than the bus's own. Without those",
            reading.name(pin),
            counted(runts.len(), "pulse"),
            Picoseconds(longest)
        );
        // A port may twitch as it is set up, before the first byte that matters.
        let is_idle = reading.taken.ends_with(&meant);
        (!is_idle).then(|| Suspect {
            time_ps: Some(edges[runts[0].0.start].time_ps),
            needed_gain: match breaks_limit && pin == clock {
                true => 0,
                false => CLEAR_GAIN,
            },
            handicap: -1,
            ..Suspect::new(kind::GLITCH, claim, meant)
        })
    };
    let bound = shorter_phase.unwrap_or(0) / 4;
    let trials = [(clock, bound), (Pins::CS1B, bound), (clock, usual / 8)];
    trials.into_iter().filter_map(suspect).collect()
}
