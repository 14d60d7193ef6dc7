//! What a capture does not state, worked out from its first edges.

use ks07xx_model::Bus;
use ks07xx_signals::sampler::Sample;

use crate::decoder::Decoder;
use crate::levels::Levels;
use crate::pins::{Change, Pins};
use crate::wiring::Wiring;

/// The bus, and levels under which a pin that starts as x loses no transfer.
pub(crate) fn levels(wiring: &Wiring, held: &[Sample]) -> (Bus, Levels) {
    let bus = wiring.bus.unwrap_or_else(|| {
        let mut levels = Levels::new(wiring, None);
        levels.pins = selected(levels.pins);
        bus(&levels, held)
    });
    let mut levels = Levels::new(wiring, Some(bus));
    let Some(first) = levels.over(held).next() else {
        return (bus, levels);
    };
    let selects = first.undefined & (Pins::CS1B | Pins::CS2);
    if selects != 0 {
        let mut trial = levels.clone();
        trial.pins = Pins(levels.pins.0 & !selects | selected(levels.pins).0 & selects);
        let unborn = trial
            .over(held)
            .take_while(|change| change.undefined & selects != 0);
        // A strobe may twitch as the port is set up, before there is a byte to send.
        let is_meant =
            |at: Change| at.undefined & Pins::RS == 0 && !at.pins.is_high(Pins::DATA_UNDEFINED);
        if Decoder::transfers(bus, unborn).any(|(at, _)| is_meant(at)) {
            levels = trial;
        }
    }
    if bus == Bus::Serial && first.undefined & Pins::SCLK != 0 {
        let starts_high = starts_high(&levels, held);
        levels.pins = levels.pins.with(Pins::SCLK, starts_high);
    }
    (bus, levels)
}

fn selected(pins: Pins) -> Pins {
    pins.with(Pins::CS1B, false).with(Pins::CS2, true)
}

fn is_running(change: &Change) -> bool {
    change.pins.is_selected() && change.pins.is_high(Pins::RESETB)
}

fn is_clock((before, after): &(Change, Change)) -> bool {
    !before.pins.is_high(Pins::SCLK) && after.pins.is_high(Pins::SCLK)
}

/// Whether SCLK counts as high while it is x. Its first high level is a clock if the bytes need one.
fn starts_high(levels: &Levels, held: &[Sample]) -> bool {
    let mut steps = levels
        .steps(held)
        .skip_while(|(_, after)| after.undefined & Pins::SCLK != 0);
    let Some((before, born)) = steps.next() else {
        return true;
    };
    let is_high = born.pins.is_high(Pins::SCLK);
    if !is_high || !is_running(&before) || born.undefined & Pins::SID != 0 {
        return is_high;
    }
    let (mut edges, mut clocks) = (vec![born.time_ps], 1);
    for step @ (before, after) in steps {
        if !is_running(&after) {
            return clocks % 8 != 0;
        }
        clocks += usize::from(is_clock(&step));
        if before.moves_to(after) & Pins::SCLK != 0 && edges.len() < 4 {
            edges.push(after.time_ps);
        }
    }
    // With no deselection to count up to, a clock is about as long as the next one.
    !matches!(edges[..], [rose, fell, next_rose, next_fell] if (fell - rose) / 2 <= next_fell - next_rose)
}

/// The bus of a capture that has all of DB and both strobes.
fn bus(levels: &Levels, held: &[Sample]) -> Bus {
    let (mut by_e, mut by_wr, mut writes, mut clocks) = (0, 0, 0, 0);
    let (mut e_moves, mut wr_moves) = (0, 0);
    for step @ (before, after) in levels.steps(held) {
        let moved = before.moves_to(after);
        e_moves += usize::from(moved & Pins::E_RD != 0);
        wr_moves += usize::from(moved & Pins::RW_WR != 0);
        if !before.pins.is_selected() {
            continue;
        }
        clocks += usize::from(is_clock(&step));
        // A write looks the same on both parallel buses until it ends.
        if before.pins.is_high(Pins::E_RD) && !before.pins.is_high(Pins::RW_WR) {
            // With no hold time, a 6800's RW may rise in the sample in which its write ends.
            let e_fell = moved & Pins::E_RD != 0;
            let wr_rose = moved & Pins::RW_WR != 0;
            by_e += usize::from(e_fell);
            by_wr += usize::from(wr_rose && after.pins.is_selected() && !e_fell);
            writes += usize::from(wr_rose || before.undefined & Pins::E_RD == 0);
        }
    }
    let first_e = levels
        .over(held)
        .find(|change| change.undefined & Pins::E_RD == 0);
    let e_rests_low = first_e.is_some_and(|change| !change.pins.is_high(Pins::E_RD));
    // A 6800's RW does not pulse by itself, but /WR does while /RD is left low.
    let e_is_stuck = e_moves == 0 && wr_moves >= 4;
    if clocks >= 8 && writes == 0 && e_moves + wr_moves == 0 {
        Bus::Serial
    } else if by_e > by_wr || writes == 0 && e_rests_low && !e_is_stuck {
        Bus::M6800
    } else {
        Bus::I8080
    }
}

/// What told where the bytes start in a serial capture that begins while the chip is selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clue {
    Deselection,
    Pauses,
    Nothing,
}

/// How many clocks at the start belong to a byte whose first bits were missed. `None` if the
/// capture itself shows where the first byte starts.
pub(crate) fn leading_bits(levels: &Levels, held: &[Sample]) -> Option<(u8, Clue)> {
    // Each clock, with RS as it stood then.
    let clocks: Vec<(i64, bool)> = levels
        .steps(held)
        .take_while(|(before, after)| is_running(before) && is_running(after))
        .filter(is_clock)
        .map(|(before, after)| (after.time_ps, before.pins.is_high(Pins::RS)))
        .collect();
    if clocks.is_empty() {
        return None;
    }
    let end = levels.steps(held).find(|(_, after)| !is_running(after));
    if let Some(end) = end.filter(|(_, after)| after.pins.is_high(Pins::RESETB)) {
        let clocks_at_end = is_clock(&end);
        let leading = clocks.len() % 8;
        return Some((
            if leading == 7 && clocks_at_end {
                0
            } else {
                leading as u8
            },
            Clue::Deselection,
        ));
    }

    // Firmware pauses, and moves RS, between bytes.
    let mut periods: Vec<i64> = clocks
        .windows(2)
        .map(|pair| pair[1].0 - pair[0].0)
        .collect();
    periods.sort_unstable();
    let usual = periods.get(periods.len() / 2).copied().unwrap_or(0);
    let mut votes = [0usize; 8];
    for (index, pair) in clocks.windows(2).enumerate() {
        let paused = pair[1].0 - pair[0].0 - usual > usual / 4;
        votes[(index + 1) % 8] += usize::from(paused) + usize::from(pair[0].1 != pair[1].1);
    }
    let total: usize = votes.iter().sum();
    let winner = (0..8)
        .zip(votes)
        .find(|&(_, count)| count >= 2 && 2 * count > total);
    Some(winner.map_or((0, Clue::Nothing), |(leading, _)| (leading, Clue::Pauses)))
}
