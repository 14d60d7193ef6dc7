//! RS that is stuck, inverted, or out of step with the bytes.

use ks07xx_capture::sense::{Sense, Write, is_address};
use ks07xx_model::{Chip, Instruction};

use super::{CLEAR_GAIN, Evidence, Suspect, counted};
use crate::kind;
use crate::reading::{Reading, View};
use crate::tally::Tally;

/// A character is five columns wide.
const FEWEST_COLUMNS: usize = 5;
/// How many bytes an SPI unit may still hold when the firmware has handed over the last.
const DEEPEST_FIFO: isize = 17;

pub(super) fn all(reading: &Reading, evidence: &Evidence) -> Vec<Suspect> {
    let (chip, taken) = (reading.chip, &reading.taken[..]);
    let mut suspects = Vec::from_iter(stuck_rs(chip, taken, evidence.tally));
    if evidence.tally.rs_seen[0] {
        let flipped = taken.iter().map(|&write| Write {
            is_data: !write.is_data,
            ..write
        });
        let claim = "RS is high for instructions and low for data. With it inverted";
        suspects.push(Suspect::new(kind::RS_INVERTED, claim, flipped));
    }
    let early = reading.is_serial().then(|| reading.writes(View::EarlyRs));
    let early = early.filter(|early| early != taken);
    suspects.extend(early.as_ref().map(|early| early_rs(chip, taken, early)));
    let is_blemished = evidence.is_poor || reading.sense.blemishes >= 2;
    let shifts = (-2..=DEEPEST_FIFO).flat_map(|fall| (-2..=3).map(move |rise| [fall, rise]));
    let shifts = shifts.filter(|by| is_blemished || matches!(by, [1, 1] | [-1, -1]));
    suspects.extend(shifts.filter_map(|by| out_of_step(reading, by, early.is_some())));
    suspects
}

/// The writes with each fall of RS, and each rise, put off by so many bytes.
fn out_of_step(reading: &Reading, by: [isize; 2], is_mid_byte: bool) -> Option<Suspect> {
    let taken = &reading.taken;
    let mut meant = taken.clone();
    for (at, pair) in (1..).zip(taken.windows(2)) {
        let level = pair[1].is_data;
        if pair[0].is_data != level {
            let to = usize::saturating_add_signed(at, by[usize::from(level)]).min(taken.len());
            for write in &mut meant[at.min(to)..at.max(to)] {
                write.is_data = level == (to < at);
            }
        }
    }
    let pairs = taken.iter().zip(&meant);
    let mut moved: Vec<_> = pairs.filter(|(a, b)| a != b).map(|(a, _)| a.byte).collect();
    moved.sort_unstable();
    moved.dedup();
    // The same byte out of place on each page may as well be the driver's own mistake.
    let is_patterned = is_mid_byte || by[0] == by[1] || by[1] <= 0 && moved.len() >= 3;
    let sense = reading.sense_of(&meant);
    let mended = sense.whole_addresses - reading.sense.whole_addresses;
    let falls = taken
        .windows(2)
        .filter(|pair| pair[0].is_data && !pair[1].is_data);
    let is_drawing = sense.whole_addresses >= (falls.count() as i32 * 3 / 4).clamp(2, 8)
        && (is_mid_byte && by[0] <= 3 || sense.has_pages_in_order());
    let is_tidier = sense.blemishes + 2 <= reading.sense.blemishes && mended >= 0;
    // A last column of 00 passes for the next address's, so only the first address shows the fault.
    let opens_whole = |writes: &[Write]| {
        let first = writes.iter().position(|write| write.is_data);
        first.is_some_and(|at| {
            reading
                .sense_of(&writes[at.saturating_sub(3)..=at])
                .whole_addresses
                > 0
        })
    };
    let mends_first = by == [1, 1]
        && mended >= 0
        && sense.has_set_up()
        && sense.whole_addresses > 2
        && opens_whole(&meant)
        && !opens_whole(taken);
    if !is_patterned
        || !is_drawing
        || !(is_tidier || mended >= 2 || mends_first)
        || sense.blemishes > 2
    {
        return None;
    }
    let how = |(verb, by): (&str, isize)| {
        let when = if by > 0 { "early" } else { "late" };
        (by != 0).then(|| format!("{verb} {} {when}", counted(by.unsigned_abs(), "byte")))
    };
    let edges = ["falls", "rises"].into_iter().zip(by).filter_map(how);
    let edges = edges.collect::<Vec<_>>().join(" and ");
    let (kind, inside) = match is_mid_byte && by[0] >= 0 && by[1] >= 0 {
        true => (kind::RS_MID_BYTE, ", while bytes are still shifting"),
        false if by == [1, 1] => (kind::RS_OUT_OF_STEP, ", or the data come one transfer late"),
        false => (kind::RS_OUT_OF_STEP, ""),
    };
    let claim = format!("RS {edges}{inside}. With it in step");
    Some(Suspect {
        needed_gain: match (mends_first, is_mid_byte) {
            (true, _) => i32::MIN,
            (_, true) => CLEAR_GAIN / 2,
            _ => CLEAR_GAIN,
        },
        handicap: 1 - CLEAR_GAIN / 2 * if by[0] == by[1] { mended } else { 0 },
        ..Suspect::new(kind, claim, meant)
    })
}

/// RS may change inside a byte, so long as it is then right for that byte and not for the next.
fn early_rs(chip: Chip, taken: &[Write], meant: &[Write]) -> Suspect {
    let moves = taken
        .iter()
        .zip(meant)
        .filter(|(taken, meant)| taken != meant)
        .count();
    let claim = format!(
        "RS changes while a byte is still shifting, in {moves} of the first {} bytes. With RS as it stood at each byte's start",
        taken.len()
    );
    // Only a byte or two move, but the wrong reading breaks each address.
    let [broken, mended] = [taken, meant].map(|writes| Sense::of(chip, writes).whole_addresses);
    let bursts = meant
        .windows(2)
        .filter(|pair| !pair[0].is_data && pair[1].is_data);
    let is_drawing = mended > 0 && 4 * mended >= 3 * bursts.count() as i32;
    Suspect {
        handicap: (CLEAR_GAIN - 2) * (broken - mended),
        needed_gain: if is_drawing { CLEAR_GAIN } else { i32::MAX },
        ..Suspect::new(kind::RS_MID_BYTE, claim, meant.iter().copied())
    }
}

fn stuck_rs(chip: Chip, taken: &[Write], tally: &Tally) -> Option<Suspect> {
    let level = match tally.rs_seen {
        [true, false] => "low",
        [false, true] => "high",
        _ => return None,
    };
    let claim = format!("RS is {level} in every transfer. With data only after each address");
    let meant = with_likely_rs(chip, taken);
    // Firmware may well send only instructions, so there must be a sign of a picture.
    let sense = Sense::of(chip, &meant);
    let is_column = |write: &&Write| write.is_data && write.byte & 0xF0 != 0xA0;
    let shows_data = meant.iter().filter(is_column).count() >= FEWEST_COLUMNS
        && (sense.has_set_up() || sense.has_pages_in_order())
        && (sense.whole_addresses > 0 || Sense::of(chip, taken).nonsense >= 4);
    (tally.rs_seen[1] || shows_data).then(|| Suspect {
        is_fact: true,
        ..Suspect::new(kind::RS_STUCK, claim, meant)
    })
}

/// The writes with RS as a driver would have it: data follow an address, up to the next address.
fn with_likely_rs(chip: Chip, writes: &[Write]) -> Vec<Write> {
    let opcode = |write: &Write| Instruction::decode(chip, None, write.byte);
    let starts_address = |rest: &[Write]| {
        let Some([a, b, c]) = rest
            .first_chunk()
            .map(|three: &[Write; 3]| three.each_ref().map(opcode))
        else {
            return false;
        };
        let are_distinct = a.kind() != b.kind() && b.kind() != c.kind() && a.kind() != c.kind();
        are_distinct && [a, b, c].into_iter().all(is_address)
    };
    let mut sense = Sense::new(chip);
    // A capture may start among the data.
    let mut is_data =
        !Sense::of(chip, &as_instructions(&writes[..writes.len().min(6)])).is_promising();
    let (mut address_end, mut meant) = (None, Vec::new());
    for (index, write) in writes.iter().enumerate() {
        let is_in_address = address_end.is_some_and(|end| index < end);
        if !is_in_address && starts_address(&writes[index..]) {
            (is_data, address_end) = (false, Some(index + 3));
        } else if !is_in_address && !is_data {
            // The set-up may go on after an address, but not with another column.
            let (instruction, points) = sense.appraise(write.byte);
            let is_setting = points > 0 && !is_address(instruction);
            let rest = &writes[index..writes.len().min(index + 6)];
            is_data = match address_end {
                Some(_) => !is_setting,
                None => points < 0 && !Sense::of(chip, &as_instructions(rest)).is_promising(),
            };
        }
        meant.push(Write { is_data, ..*write });
        sense.take(meant[index]);
    }
    meant
}

fn as_instructions(writes: &[Write]) -> Vec<Write> {
    writes
        .iter()
        .map(|&write| Write {
            is_data: false,
            ..write
        })
        .collect()
}
