//! The directed cases, in an order in which each rests on as little as it can that is still untested.

use ks07xx_model::{Instruction, PAGES};
use ks07xx_ports::scatter;

use super::claim::{Claim, Field};
use super::habit::Habit;
use super::script::{Case, Kit, Script};

pub type Cases = fn(Kit) -> Vec<Case>;

pub struct Probe {
    pub cases: Cases,
    /// Tried in turn if a case fails.
    pub habits: &'static [Habit],
    /// If no habit fits, the blame is left to later probes.
    pub only_habits: bool,
    /// The probe is run only if these pass, which rules out the other suspects.
    pub given: Option<Cases>,
}

const fn plain(cases: Cases) -> Probe {
    with(cases, &[])
}

const fn with(cases: Cases, habits: &'static [Habit]) -> Probe {
    Probe {
        cases,
        habits,
        only_habits: false,
        given: None,
    }
}

const fn only(cases: Cases, habits: &'static [Habit]) -> Probe {
    Probe {
        only_habits: true,
        ..with(cases, habits)
    }
}

#[rustfmt::skip]
pub const LADDER: &[Probe] = {
    use Habit::*;
    &[
        only(not_busy, &[Busy(4), Busy(32), Busy(256), Busy(2048)]),
        plain(fixed_status_bits),
        only(|kit| [6, 5].into_iter().flat_map(|bit| status_bit(kit, bit)).collect(), &[Swapped]),
        only(|kit| status_bit(kit, 6), &[Inverted(6), Stuck(6, false), Stuck(6, true)]),
        only(|kit| status_bit(kit, 5), &[Inverted(5), Stuck(5, false), Stuck(5, true)]),
        plain(switches),
        Probe { given: Some(settings_undone), ..plain(settings_in_status) },
        only(dummy_at_both_ends, &[Dummies(0), Dummies(2)]),
        Probe { given: Some(stores_with_no_address), ..plain(returns_to_column_0) },
        plain(data_bits),
        with(dummy, &[Dummies(0), Ahead { write: true }, Ahead { write: false }, Dummies(2)]),
        plain(extent),
        plain(addresses),
        plain(counting),
        plain(halves),
        plain(quiet_status),
        plain(instructions),
        with(mirror, &[MirrorsTheScan]),
        plain(outside),
        plain(end_of_page),
        with(stop_point, &[StopsLater]),
        plain(modify_read),
        plain(resets),
        plain(in_reset),
        plain(every_cell),
        plain(rulings),
    ]
};

const A: u8 = 0x35;
const B: u8 = !A;
const C: u8 = 0x69;

/// One address that works if any does, and one that shows a register being cleared.
const SPOTS: [(u8, u8); 2] = [(0, 1), (5, 0x36)];

const LAST: u8 = 0x83;

fn not_busy(kit: Kit) -> Vec<Case> {
    let scripts = [kit.script().status(), kit.script().cmd(&[0xE2]).status()];
    let cases = |bit| scripts.clone().map(|it| it.about(Claim::StatusBit(bit)));
    [7, 4].into_iter().flat_map(cases).collect()
}

fn fixed_status_bits(kit: Kit) -> Vec<Case> {
    let settings = [0xA1, 0xA5, 0xA7, 0xA3, 0xC8, 0x2F, 0x27, 0x7F, 0xAF];
    let mut script = kit.script().status().put(7, 0x7F, 0xFF).status();
    script = script.reads(2).status();
    for byte in settings.into_iter().chain([0xE0, 0xEE, 0xE2]) {
        script = script.cmd(&[byte]).status();
    }
    let case = |bit| script.clone().about(Claim::StatusBit(bit));
    [7, 4, 3, 2, 1, 0].map(case).into()
}

fn status_bit(kit: Kit, bit: u8) -> Vec<Case> {
    let case = |bytes: &[u8]| {
        kit.script()
            .cmd(bytes)
            .status()
            .about(Claim::StatusBit(bit))
    };
    let off = if bit == 6 { 0xA0 } else { 0xAE };
    vec![case(&[]), case(&[off]), case(&[off + 1])]
}

fn switches(kit: Kit) -> Vec<Case> {
    let mut cases = Vec::new();
    for (field, off) in [(Field::Adc, 0xA0), (Field::Display, 0xAE)] {
        let on = off + 1;
        let after = |bytes: &[u8]| kit.script().cmd(bytes).status();
        cases.extend([
            after(&[]).about(Claim::Hard(field)),
            after(&[on]).about(Claim::Opcode(on)),
            after(&[on, on]).about(Claim::Opcode(on)),
            after(&[off]).about(Claim::Opcode(off)),
            after(&[on, off]).about(Claim::Opcode(off)),
        ]);
    }
    cases
}

/// Settings that the status does not have, each with the byte that undoes it.
const SETTINGS: [(u8, u8); 5] = [
    (0xA5, 0xA4),
    (0xA7, 0xA6),
    (0xC8, 0xC0),
    (0x2F, 0x28),
    (0xE0, 0xEE),
];

fn with_settings(kit: Kit, case: fn(Script, (u8, u8)) -> Case) -> Vec<Case> {
    let starts = [kit.script(), kit.script().cmd(&[0xA1, 0xAF])];
    let cases = |start: Script| SETTINGS.map(|setting| case(start.clone(), setting));
    starts.into_iter().flat_map(cases).collect()
}

/// If the status is right again afterwards, the instruction has not changed ADC or DON itself.
fn settings_undone(kit: Kit) -> Vec<Case> {
    with_settings(kit, |script, (on, off)| {
        script.cmd(&[on, off]).status().about(Claim::Opcode(on))
    })
}

fn settings_in_status(kit: Kit) -> Vec<Case> {
    with_settings(kit, |script, (on, _)| {
        script.cmd(&[on]).status().about(Claim::StatusAlone)
    })
}

fn three_columns(kit: Kit, [first, second, third]: [u8; 3]) -> Script {
    let script = kit.script().put(0, 0, first);
    script.put(0, 1, second).put(0, 2, third)
}

fn dummy(kit: Kit) -> Vec<Case> {
    let case = |bytes| three_columns(kit, bytes).look(0, 1).about(Claim::Dummy);
    [[A, B, C], [C, A, B]].map(case).into()
}

/// Only at the last column does a second dummy read differ from a write that lands too far on.
fn dummy_at_both_ends(kit: Kit) -> Vec<Case> {
    let last = kit.script().put(0, LAST, A).put(0, 0, B).look(0, LAST);
    let mut cases = dummy(kit);
    cases.push(last.about(Claim::Dummy));
    cases
}

fn stores_with_no_address(kit: Kit) -> Vec<Case> {
    let script = |byte| kit.script().data(&[byte, C]).reset().fetch(1);
    [A, B].map(|byte| script(byte).about(Claim::Dummy)).into()
}

fn returns_to_column_0(kit: Kit) -> Vec<Case> {
    let script = kit.script().data(&[A]).column(0).fetch(1);
    vec![script.about(Claim::Column(0))]
}

/// The columns on either side hold the same, so that a wrong address does not show here.
fn data_bits(kit: Kit) -> Vec<Case> {
    let claim = [Claim::DataBit, Claim::WindowBit][usize::from(kit.peeks)];
    let case = |bit, byte| three_columns(kit, [byte; 3]).look(0, 1).about(claim(bit));
    let both = |bit: u8| [case(bit, 1 << bit), case(bit, !(1 << bit))];
    (0..8).flat_map(both).collect()
}

/// A missing page or column, which unlike a wrong address loses the byte.
fn extent(kit: Kit) -> Vec<Case> {
    let pages = (0..PAGES as u8).map(|page| (page, 0, Claim::Cells(page)));
    let columns = (0x80..=LAST).map(|column| (0, column, Claim::Edge(column)));
    let cases = |(page, column, claim)| {
        let script = |byte| kit.script().put(page, column, byte).look(page, column);
        [A, B].map(|byte| script(byte).about(claim))
    };
    pages.chain(columns).flat_map(cases).collect()
}

/// Each value of a field against the lower ones, which have been tested by then.
fn addresses(kit: Kit) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut apart = |(page, column), (other_page, other), claim| {
        let script = kit.script().put(other_page, other, A).put(page, column, B);
        let script = script.look(other_page, other).look(page, column);
        cases.push(script.about(claim));
    };
    let pairs = |last: u8| (1..=last).flat_map(|high| (0..high).map(move |low| (high, low)));
    for (value, lower) in pairs(15) {
        apart((0, value), (0, lower), Claim::Column(value));
    }
    for (value, lower) in pairs(8) {
        apart(
            (0, value << 4),
            (0, lower << 4),
            Claim::Column(0x10 | value),
        );
        apart((value, 0), (lower, 0), Claim::Page(value));
    }
    cases
}

fn counting(kit: Kit) -> Vec<Case> {
    let bytes = kit.bytes();
    let written = |column| kit.script().at(0, column).fill(A, 1).data(&[B]);
    let write = |column: u8| written(column).look(0, column + 1);
    let read = |column: u8| {
        let script = kit.script().put(0, column, A).put(0, column + 1, B);
        script.at(0, column).fetch(bytes + 1)
    };
    let mut cases = Vec::new();
    if kit.part.is_gray() {
        let pair = kit.script().at(0, 0).data(&[A, B, C]).scan(0, 0, 2);
        cases.push(write(0).about(Claim::WriteMoves(0)));
        cases.push(pair.about(Claim::WriteMoves(0)));
        cases.push(read(0).about(Claim::ReadMoves(0)));
    }
    for ones in 0..7 {
        let (column, carry) = ((1 << ones) - 1, ones + bytes as u8 - 1);
        cases.push(write(column).about(Claim::WriteMoves(carry)));
        cases.push(read(column).about(Claim::ReadMoves(carry)));
    }
    for column in 0x7F..LAST {
        cases.extend([write(column), read(column)].map(|it| it.about(Claim::Reaches)));
    }
    let read_first = kit.script().at(0, 1).reads(bytes).data(&[B]).look(0, 2);
    let written_first = kit.script().put(0, 2, B).column(1).fill(A, 1).fetch(1);
    cases.extend(all_about(Claim::Mixed, [read_first, written_first]));
    cases
}

fn halves(kit: Kit) -> Vec<Case> {
    let mut cases = Vec::new();
    for (page, column) in SPOTS {
        let (high, low) = (0x10 | column >> 4, column & 0xF);
        let start = || kit.script().put(page, column, A);
        let lands = |script: Script| script.data(&[B]).look(page, column);
        cases.extend([
            lands(start().column(0x42).cmd(&[low, high])).about(Claim::Half),
            lands(start().column(0x20 | low).cmd(&[high])).about(Claim::Half),
            lands(start().cmd(&[low])).about(Claim::Half),
            lands(start().at(page ^ 1, column).page(page)).about(Claim::PageAlone),
        ]);
    }
    let carried = kit.script().at(0, 0x0F).fill(A, 1).cmd(&[0x02]).data(&[B]);
    let counted = kit.script().at(0, 0x02).fill(A, 1).cmd(&[0x11]).data(&[B]);
    cases.push(carried.look(0, 0x12).about(Claim::Half));
    cases.push(counted.look(0, 0x13).about(Claim::Half));
    cases
}

fn quiet_status(kit: Kit) -> Vec<Case> {
    let mut scripts = vec![kit.script().cmd(&[0xA1, 0xAF]).status().status()];
    for (page, column) in SPOTS {
        let start = || kit.script().put(page, column, A).column(column);
        scripts.push(start().status().data(&[B]).look(page, column));
        scripts.push(start().reads(kit.dummies).status().reads(1));
    }
    all_about(Claim::Quiet, scripts)
}

fn all_about(claim: Claim, scripts: impl IntoIterator<Item = Script>) -> Vec<Case> {
    scripts.into_iter().map(|it| it.about(claim)).collect()
}

/// Shows whether some bytes swallow the next instruction, or touch the address, RAM or status.
fn harmless(kit: Kit, bytes: &[u8]) -> [Script; 3] {
    let [first, second] = SPOTS.map(|(page, column)| {
        let script = kit.script().put(page, column + 4, C).page(page ^ 1);
        let script = script.cmd(bytes).put(page, column + 2, A);
        let script = script.column(column).cmd(bytes).data(&[B]);
        let columns = [column, column + 2, column + 4].into_iter();
        (columns.fold(script, |script, column| script.look(page, column))).status()
    });
    let switched_on = kit.script().cmd(&[0xA1, 0xAF]).cmd(bytes).status();
    [first, second, switched_on]
}

fn instructions(kit: Kit) -> Vec<Case> {
    let mut cases = all_about(Claim::Saving, harmless(kit, &[0xA5]));
    for byte in 0..=u8::MAX {
        let (decoded, claim) = (kit.part.decode(None, byte), Claim::Opcode(byte));
        match decoded.instruction() {
            _ if decoded.takes_operand() => {
                // Each would show if it were taken for an instruction.
                for operand in [0x00, 0x03, 0x12, 0xB2, 0xAF, 0xA0, 0xE2, byte] {
                    cases.extend(all_about(claim, harmless(kit, &[byte, operand])));
                }
            }
            Instruction::ColumnLow(_)
            | Instruction::ColumnHigh(_)
            | Instruction::Page(_)
            | Instruction::Adc(true)
            | Instruction::ModifyRead
            | Instruction::EndModifyRead
            | Instruction::Reset => {}
            _ => cases.extend(all_about(claim, harmless(kit, &[byte]))),
        }
    }
    cases.extend(all_about(Claim::Opcode(0xA1), harmless(kit, &[0xA1, 0xA0])));
    cases
}

fn mirror(kit: Kit) -> Vec<Case> {
    let mut scripts = Vec::new();
    for column in [0, 1, 0x36, 0x7F, LAST - 1] {
        let twin = LAST - column;
        let both = || kit.script().put(0, column, A).put(0, twin, C).cmd(&[0xA1]);
        let run = both().at(0, column).fill(B, 1).data(&[A]).cmd(&[0xA0]);
        scripts.extend([
            both().put(0, column, B).look(0, column),
            both().look(0, column),
            (run.look(0, column).look(0, column + 1))
                .scan(0, twin, kit.bytes())
                .look(0, twin - 1),
        ]);
    }
    all_about(Claim::Mirror, scripts)
}

fn outside(kit: Kit) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut lost = |(page, column), (other_page, other), claim| {
        let script = kit.script().put(other_page, other, A).put(page, column, B);
        cases.push(script.look(other_page, other).about(claim));
    };
    for column in [0x84, 0x85, 0x88, 0x90, 0xC0, 0xFF] {
        let over = column - 0x84;
        let places = [0, column & 0x7F, over, LAST, column & LAST].map(|other| (0, other));
        for place in places.into_iter().chain([(1, over)]) {
            lost((0, column), place, Claim::Beyond);
        }
    }
    for page in PAGES as u8..16 {
        for other in 0..PAGES as u8 {
            lost((page, 1), (other, 1), Claim::NoPage);
        }
    }
    cases
}

fn end_of_page(kit: Kit) -> Vec<Case> {
    let start = || kit.script().put(0, 0, A).put(1, 0, A);
    let starts = |script: Script| script.look(0, 0).look(1, 0);
    let mut scripts = Vec::new();
    // A counter that runs on comes back to column 0 after so many.
    let round = 0x100 - usize::from(LAST);
    for (from, more) in [(LAST, 1), (0x7F, 1), (LAST, round)] {
        let filled = start().at(0, from).fill(B, usize::from(LAST - from) + 1);
        scripts.push(starts(filled.fill(C, more)).look(0, LAST));
    }
    for columns in [1, round] {
        let read = start().put(0, LAST, B).column(LAST);
        scripts.push(starts(read.reads(columns * kit.bytes()).data(&[C])).look(0, LAST));
    }
    scripts.push(starts(start().at(0, 0xFF).fill(B, 2)));
    scripts.push(starts(start().at(0, LAST).fill(B, 2).column(0).data(&[C])));
    let mut cases = all_about(Claim::Stop, scripts);
    for (pages, claim) in [(false, Claim::Wrap), (true, Claim::WrapPage)] {
        if let Some(bytes) = kit.part.wrap_instruction(pages) {
            let script = start().cmd(&bytes).at(0, LAST).data(&[B, C]);
            cases.push(starts(script).about(claim));
        }
    }
    cases
}

/// Setting the high half alone shows the low half of a stopped column.
fn stop_point(kit: Kit) -> Vec<Case> {
    if kit.part.stays_on_last_column() || Claim::Stop.is_ruling(kit.part) {
        return Vec::new();
    }
    let script = |more: usize| {
        let script = kit.script().at(0, 4).fill(A, 2).at(0, LAST).fill(B, more);
        script.cmd(&[0x10]).data(&[C]).look(0, 4).look(0, 5)
    };
    all_about(Claim::StopPoint, [2, 3, 9].map(script))
}

fn modify_read(kit: Kit) -> Vec<Case> {
    let mut cases = Vec::new();
    for (page, column) in SPOTS.into_iter().chain([(0, 0x49), (0, 0x7F), (0, 0x82)]) {
        let next = column + 1;
        let entered = || {
            let script = kit.script().put(page, column, A).put(page, next, B);
            script.column(column).cmd(&[0xE0])
        };
        let left = || entered().fill(C, 1).data(&[A]).cmd(&[0xEE]);
        cases.extend([
            entered().fetch(1).about(Claim::Opcode(0xE0)),
            entered().fetch(kit.bytes() + 1).about(Claim::ReadStays),
            left().look(page, next).about(Claim::WriteInMode),
            left().data(&[B]).look(page, column).about(Claim::Returns),
            (left().column(column).fetch(kit.bytes() + 1)).about(Claim::Leaves),
        ]);
    }
    cases
}

fn resets(kit: Kit) -> Vec<Case> {
    let mut cases = either_reset(kit, Script::reset, Claim::Hard);
    cases.extend(either_reset(kit, |it| it.cmd(&[0xE2]), Claim::Soft));
    let has_operand = |&byte: &u8| kit.part.decode(None, byte).takes_operand();
    for byte in (0..=u8::MAX).filter(has_operand) {
        let script = kit.script().cmd(&[byte]).reset().put(1, 1, A).look(1, 1);
        let is_listed = kit.part.rtl().is_some() && [0x81, 0xAD].contains(&byte);
        let field = [Field::OtherOperand, Field::Operand][usize::from(is_listed)];
        cases.push(script.about(Claim::Hard(field)));
    }
    cases
}

fn either_reset(kit: Kit, reset: fn(Script) -> Script, claim: fn(Field) -> Claim) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |field, script: Script| cases.push(script.about(claim(field)));
    let after = |byte| reset(kit.script().cmd(&[byte]));
    add(Field::Adc, after(0xA1).status());
    add(Field::Adc, after(0xA1).put(0, 1, A).cmd(&[0xA0]).look(0, 1));
    let twin = after(0xA1).put(0, 1, A).cmd(&[0xA0]).look(0, LAST - 1);
    add(Field::Adc, twin);
    add(Field::Display, after(0xAF).status());
    for page in [1, 2, 4, 8] {
        let script = after(0xB0 | page).column(1).data(&[A]);
        add(Field::Page, script.look(0, 1));
    }
    for column in [0x01, 0x0E, 0x70, 0x80] {
        let moved = || reset(kit.script().column(column));
        add(Field::Column, moved().data(&[A]).look(0, 0));
        add(Field::Column, moved().page(0).data(&[A]).look(0, 0));
    }
    let written = after(0xE0).put(0, 0, A).put(0, 1, B);
    add(Field::Mode, written.column(0).fetch(kit.bytes() + 1));
    for (page, column) in SPOTS.into_iter().chain([(0, 0), (8, LAST)]) {
        let script = reset(kit.script().put(page, column, A));
        add(Field::Ram, script.look(page, column));
    }
    cases
}

fn in_reset(kit: Kit) -> Vec<Case> {
    let held = || kit.script().put(0, 0, A).resetb(true);
    let status = kit.script().resetb(true).status();
    let instructions = held().cmd(&[0xAF, 0xB1, 0x03]).resetb(false).status();
    vec![
        status.about(Claim::InReset),
        (held().data(&[B]).resetb(false).look(0, 0)).about(Claim::Deaf),
        instructions.data(&[B]).look(0, 0).about(Claim::Deaf),
    ]
}

/// In short runs, so that a failure shrinks to a few transfers.
fn every_cell(kit: Kit) -> Vec<Case> {
    const RUN: u8 = 6;
    let count = usize::from(RUN) * kit.bytes();
    let case = |page: u8, flip: u8| {
        let columns = || (0..LAST).step_by(RUN.into());
        let write = |script: Script, column: u8| {
            let byte = |nth| scatter(u64::from(column), nth as u64) as u8 ^ flip;
            let bytes: Vec<u8> = (0..count).map(byte).collect();
            script.at(page, column).data(&bytes)
        };
        let script = columns().fold(kit.script(), write);
        let script = columns().fold(script, |script, column| script.scan(page, column, count));
        script.about(Claim::Cells(page))
    };
    let both = |page| [case(page, 0), case(page, 0xFF)];
    (0..PAGES as u8).flat_map(both).collect()
}

fn rulings(kit: Kit) -> Vec<Case> {
    let new = || kit.script();
    let in_mode = || new().put(0, 1, A).column(1).cmd(&[0xE0]).fill(A, 2);
    let ends = |script: Script| script.cmd(&[0xEE]).data(&[B]);
    let off_page = new().at(9, 1).reads(kit.bytes()).page(0).data(&[B]);
    let written_off_page = new().at(9, 1).fill(A, 1).page(0).data(&[B]);
    let stray = ends(in_mode()).column(7);
    let due = || new().at(0, 1).cmd(&[0x81]);
    let mut cases = vec![
        new().data(&[A]).reads(1).about(Claim::Holder),
        new().cmd(&[0xA6]).reads(1).about(Claim::Holder),
        new().cmd(&[0x81, A]).reads(1).about(Claim::Holder),
        new().data(&[A]).reset().reads(1).about(Claim::Holder),
        (new().put(8, 1, 0xFF).column(1).fetch(1)).about(Claim::IconBits),
        (new().put(0, LAST, A).at(0, LAST + 1).fetch(1)).about(Claim::Outside),
        new().put(1, 0, A).at(9, 0).fetch(1).about(Claim::Outside),
        off_page.look(0, 2).about(Claim::CountsOffPage),
        written_off_page.look(0, 2).about(Claim::CountsOffPage),
        (ends(in_mode().at(1, 7).data(&[C])).look(1, 7).look(1, 1)).about(Claim::InMode),
        (ends(in_mode().cmd(&[0xE0]).data(&[C])).look(0, 3)).about(Claim::Again),
        ends(new().column(7)).look(0, 7).about(Claim::Stray),
        ends(stray).look(0, 7).about(Claim::Stray),
        (due().data(&[A]).cmd(&[0x07]).fill(B, 1).scan(0, 1, 2)).about(Claim::Between),
        (due().status().cmd(&[0x07]).data(&[B]).look(0, 1)).about(Claim::Between),
    ];
    if kit.part.stays_on_last_column() && !Claim::Stop.is_ruling(kit.part) {
        let script = new().at(0, LAST).data(&[A, B]).look(0, LAST);
        cases.push(script.about(Claim::Replaces));
    }
    cases
}
