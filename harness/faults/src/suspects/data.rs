//! Data lines that are reversed, inverted, swapped, shifted, stuck or shorted.

use ks07xx_capture::sense::{Sense, Write};

use super::{CLEAR_GAIN, Evidence, Suspect};
use crate::kind;
use crate::reading::Reading;
use crate::tally::Tally;

/// What it costs to put a lost bit right in one byte, since that can flatter any stream.
const REPAIR_COST: i32 = 1;
/// A line that is the same in this many different bytes is not so by chance.
const MANY_VALUES: usize = 24;
/// About as many writes as a set-up has.
const OPENING: usize = 12;

fn bent(writes: &[Write], bend: impl Fn(u8) -> u8) -> Vec<Write> {
    let bend = |&write: &Write| Write {
        byte: bend(write.byte),
        ..write
    };
    writes.iter().map(bend).collect()
}

pub(super) fn all(reading: &Reading, evidence: &Evidence) -> Vec<Suspect> {
    let taken = &reading.taken[..];
    let (kind, reversed, inverted) = match reading.is_serial() {
        true => (
            kind::LOW_BIT_FIRST,
            "the bytes are sent low bit first. Read that way",
            "SID is inverted. With that undone",
        ),
        false => (
            kind::DB_REVERSED,
            "DB0 to DB7 are in reverse order. Turned round",
            "DB0 to DB7 are inverted. With that undone",
        ),
    };
    let mut suspects = vec![
        Suspect::new(kind, reversed, bent(taken, u8::reverse_bits)),
        Suspect::new(kind::DATA_INVERTED, inverted, bent(taken, |byte| !byte)),
    ];
    if reading.is_serial() {
        return suspects;
    }
    suspects.extend((0..8).filter_map(|line| stuck_line(reading, evidence.tally, line)));
    let opening = |writes: &[Write]| {
        reading
            .sense_of(&writes[..writes.len().min(OPENING)])
            .points
    };
    // Pages that count on past the last are the driver's doing, unless the set-up is bent too.
    let pages = taken
        .iter()
        .filter(|write| !write.is_data && write.byte >> 4 == 0xB);
    let pages: Vec<_> = pages.map(|write| write.byte).take(8).collect();
    let counts_pages = reading.sense.has_set_up()
        && pages.len() > 1
        && pages.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1);
    let guess = |claim: String, bend: &dyn Fn(u8) -> u8| {
        let meant = bent(taken, bend);
        let loss = opening(taken) - opening(&meant);
        Suspect {
            needed_gain: if counts_pages && loss >= 0 {
                i32::MAX
            } else {
                CLEAR_GAIN
            },
            is_one_of_many: true,
            // Mending one byte that each page repeats does not make up for spoiling the set-up.
            handicap: CLEAR_GAIN * loss.max(0),
            ..Suspect::new(kind::DATA_LINE, claim, meant)
        }
    };
    let swapped = |lines: &str| format!("{lines} are swapped. With them exchanged");
    for (low, high) in (0..8).flat_map(|high| (0..high).map(move |low| (low, high))) {
        let swap = |byte: u8| byte ^ (((byte >> low ^ byte >> high) & 1) * (1 << low | 1 << high));
        suspects.push(guess(swapped(&format!("DB{low} and DB{high}")), &swap));
        suspects.extend(shorted(reading, evidence.tally, low, high));
    }
    suspects.push(guess(swapped("DB0..DB3 and DB4..DB7"), &|byte| {
        byte.rotate_left(4)
    }));
    if !evidence.is_poor {
        return suspects;
    }
    for line in 0..8 {
        let claim = format!("DB{line} is inverted. With that undone");
        suspects.push(guess(claim, &|byte| byte ^ 1 << line));
    }
    // The line that falls off the end is lost, unless it comes round to the other.
    for (way, turn, lost) in [("high", 1, 0x80), ("low", 7, 0x01)] {
        let claim = format!("the data lines are each wired one pin too {way}. Moved back");
        let moved = bent(taken, |byte| byte.rotate_right(turn));
        suspects.push(repaired(reading, claim, &moved, &[lost]));
    }
    suspects
}

/// If DB`line` never changes, the writes with that bit of each instruction at its likelier level.
fn stuck_line(reading: &Reading, tally: &Tally, line: u8) -> Option<Suspect> {
    let level = match tally.lines_seen.map(|lines| lines >> line & 1 != 0) {
        [true, false] => "low",
        [false, true] => "high",
        _ => return None,
    };
    let claim = format!("DB{line} is {level} in every write. With that bit free");
    let mut values: Vec<_> = reading.taken.iter().map(|write| write.byte).collect();
    values.sort_unstable();
    values.dedup();
    Some(Suspect {
        needed_gain: match values.len() {
            MANY_VALUES.. => 0,
            _ => CLEAR_GAIN - 2,
        },
        ..repaired(reading, claim, &reading.taken, &[1 << line])
    })
}

/// The same for two lines that move, but never differ.
fn shorted(reading: &Reading, tally: &Tally, low: u8, high: u8) -> Option<Suspect> {
    let pair = 1 << low | 1 << high;
    let both_move = tally.lines_seen[0] & tally.lines_seen[1] & pair == pair;
    let mut writes = reading.taken.iter();
    let are_alike = writes.all(|write| [0, pair].contains(&(write.byte & pair)));
    let claim = format!("DB{low} and DB{high} are alike in every write, as if shorted. Set apart");
    (both_move && are_alike)
        .then(|| repaired(reading, claim, &reading.taken, &[1 << low, 1 << high]))
}

/// The writes with one of the bits `doubted` flipped in each instruction that is the likelier for it.
fn repaired(reading: &Reading, claim: String, writes: &[Write], doubted: &[u8]) -> Suspect {
    let (mut sense, mut meant, mut handicap) = (Sense::new(reading.chip), Vec::new(), 0);
    let options = |write: Write| {
        let flips = doubted.iter().filter(move |_| !write.is_data);
        let flipped = flips.map(move |bit| (write.byte ^ bit, REPAIR_COST));
        [(write.byte, 0)].into_iter().chain(flipped)
    };
    for (index, &write) in writes.iter().enumerate() {
        // A byte is judged with the one after it, which may be its operand or complete its address.
        let prospect = |byte: u8| {
            let next = writes.get(index + 1).filter(|next| !next.is_data);
            let best = next.filter(|_| !write.is_data).and_then(|&next| {
                let mut then = sense.clone();
                then.take(Write { byte, ..write });
                let worths = options(next).map(|(byte, cost)| then.appraise(byte).1 - cost);
                worths.max()
            });
            sense.appraise(byte).1 + best.unwrap_or(0)
        };
        let likeliest = options(write).min_by_key(|&(byte, cost)| cost - prospect(byte));
        let (byte, cost) = likeliest.expect("a byte may stay as it is");
        meant.push(Write { byte, ..write });
        let before = sense.points;
        sense.take(meant[index]);
        handicap += cost * i32::from(sense.points != before);
    }
    Suspect {
        handicap,
        ..Suspect::new(kind::DATA_LINE, claim, meant)
    }
}
