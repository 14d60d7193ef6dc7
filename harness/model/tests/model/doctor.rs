//! Each diagnosis, and the healthy sequences that look like it.

use std::ops::Range;

use ks07xx_model::{Chip, Chip::*, Config, Diagnosis, Doctor, Duty, Role, Transaction, Wired};

const INIT: [u8; 9] = [0xA3, 0xA0, 0xC8, 0x2C, 0x2E, 0x2F, 0x26, 0x81, 0x20];

/// A script whose steps are numbered from 1, like the lines of a file.
#[derive(Clone)]
struct Script(Doctor<usize>, usize);

fn script(config: impl Into<Config>) -> Script {
    Script(Doctor::new(config.into()), 0)
}

/// Three steps: set up, clear, switch on.
fn healthy(chip: Chip) -> Script {
    script(chip)
        .cmd(&INIT)
        .fill(0..8, 0..132, |_| 0)
        .cmd(&[0xAF])
}

fn ramp(column: u8) -> u8 {
    column + 1
}

impl Script {
    fn step(mut self, transactions: impl IntoIterator<Item = Transaction>) -> Self {
        self.1 += 1;
        for transaction in transactions {
            self.0.transaction(transaction, self.1);
        }
        self
    }

    fn cmd(self, bytes: &[u8]) -> Self {
        self.step(bytes.iter().copied().map(Transaction::Command))
    }

    fn data(self, count: usize) -> Self {
        self.step(vec![Transaction::Data(0x55); count])
    }

    fn fill(self, pages: Range<u8>, columns: Range<u8>, byte: fn(u8) -> u8) -> Self {
        let planes = self.0.controller().config().chip.bytes_per_page() / 132;
        self.step(pages.flat_map(|page| {
            let address = [0xB0 + page, 0x10 + columns.start / 16, columns.start % 16]
                .map(Transaction::Command);
            let data = columns
                .clone()
                .flat_map(move |column| vec![Transaction::Data(byte(column)); planes]);
            address.into_iter().chain(data)
        }))
    }

    fn reset(mut self) -> Self {
        self.1 += 1;
        self.0.reset(self.1);
        self
    }

    /// Checks the code, step and count of every warning.
    #[track_caller]
    fn gives(self, expected: &[(&str, usize, u64)]) -> Diagnosis<usize> {
        self.gives_on(Wired::default(), expected)
    }

    #[track_caller]
    fn gives_on(&self, glass: Wired, expected: &[(&str, usize, u64)]) -> Diagnosis<usize> {
        let diagnosis = self.0.finish_on(&glass);
        let found: Vec<_> = diagnosis
            .warnings
            .iter()
            .map(|w| (w.code.word(), w.at, w.count))
            .collect();
        assert_eq!(found, expected);
        diagnosis
    }
}

#[test]
fn healthy_sequences_get_nothing() {
    script(Ks0713).gives(&[]);
    for chip in Chip::ALL {
        healthy(chip).gives(&[]);
        healthy(chip)
            .cmd(&[0xAE, 0xA5, 0xA4, 0xAF, 0xAD, 0x01, 0xAC, 0x81, 0x38])
            .gives(&[]);
        script(chip)
            .cmd(&INIT)
            .cmd(&[0xAF])
            .fill(0..9, 0..132, ramp)
            .step([Transaction::Read; 3])
            .gives(&[]);
        healthy(chip).reset().cmd(&INIT).cmd(&[0xAF]).gives(&[]);
    }
    healthy(Ks0724).cmd(&[0xE3]).gives(&[]);
}

#[test]
fn opcodes_fold_and_stay_few() {
    healthy(Ks0713)
        .cmd(&[0xF8, 0x00])
        .cmd(&[0xE3])
        .cmd(&[0xF8, 0x00])
        .gives(&[("test-opcode", 4, 2), ("undefined-opcode", 5, 1)]);
    healthy(Ks0724).cmd(&[0x90]).gives(&[("test-opcode", 4, 1)]);
    healthy(Ks0711).cmd(&[0xF8, 0x00]).gives(&[]);
    let noise: Vec<u8> = (0x30..0x40).chain(0x30..0x40).collect();
    let expected = [
        vec![("undefined-opcode", 4, 2); 8],
        vec![("undefined-opcode", 4, 16)],
    ]
    .concat();
    healthy(Ks0713).cmd(&noise).gives(&expected);
}

#[test]
fn data_interrupts_an_operand_but_polling_does_not() {
    let waiting = healthy(Ks0713).cmd(&[0xB0, 0x10, 0x81]);
    waiting
        .clone()
        .step([Transaction::Status])
        .cmd(&[0x20])
        .gives(&[]);
    waiting
        .data(5)
        .cmd(&[0x20, 0x81])
        .step([Transaction::Read])
        .cmd(&[0x20])
        .gives(&[("operand-interrupted", 5, 2)]);
}

#[test]
fn lost_writes_name_their_cause() {
    for (address, count, lost, words) in [
        (
            [0xB0, 0x10, 0x00],
            1024,
            892,
            "past the last column of page 0",
        ),
        ([0xB0, 0x18, 0x03], 2, 1, "past the last column"),
        ([0xB0, 0x18, 0x04], 2, 2, "column 132"),
        ([0xB9, 0x10, 0x00], 3, 3, "page 9"),
    ] {
        let found = healthy(Ks0713)
            .cmd(&address)
            .data(count)
            .gives(&[("write-lost", 5, lost)]);
        assert!(found.warnings[0].message.contains(words), "{words}");
    }
}

#[test]
fn adc_matters_only_while_the_old_picture_shows() {
    for chip in [Ks0713, Ks0711] {
        let stale = [("adc-changed-after-write", 5, 1)];
        let drawn = healthy(chip).fill(0..8, 0..132, ramp);
        drawn.clone().cmd(&[0xA1]).gives(&stale);
        drawn
            .clone()
            .cmd(&[0xA1])
            .cmd(&[0xA1])
            .fill(0..7, 0..132, ramp)
            .gives(&stale);
        drawn
            .clone()
            .cmd(&[0xA1])
            .fill(0..8, 0..132, ramp)
            .gives(&[]);
        drawn.clone().cmd(&[0xA0]).gives(&[]);
        drawn.cmd(&[0xA1, 0xA0]).gives(&[]);

        // A cleared background has no direction; a logo drawn twice leaves a ghost.
        healthy(chip)
            .cmd(&[0xA1])
            .fill(2..3, 10..30, ramp)
            .gives(&[]);
        healthy(chip)
            .fill(2..3, 10..30, ramp)
            .cmd(&[0xA1])
            .fill(2..3, 10..30, ramp)
            .gives(&stale);
        healthy(chip)
            .fill(0..8, 0..132, |_| 0x55)
            .cmd(&[0xA1])
            .gives(&stale);

        let narrow = script(chip).cmd(&INIT).fill(0..8, 0..128, ramp);
        narrow
            .cmd(&[0xA1])
            .fill(0..8, 0..128, ramp)
            .cmd(&[0xAF])
            .gives(&[]);
        let mirrored = script(chip)
            .cmd(&INIT)
            .cmd(&[0xA1])
            .fill(0..8, 0..132, ramp)
            .cmd(&[0xAF])
            .reset();
        mirrored.clone().cmd(&INIT).cmd(&[0xAF]).gives(&stale);
        mirrored.cmd(&INIT).cmd(&[0xA1, 0xAF]).gives(&[]);
    }
}

#[test]
fn unwritten_ram_names_its_columns() {
    for (chip, adc, columns, words) in [
        (
            Ks0713,
            0xA0,
            0..128,
            "columns 128-131 (SEG 128-131) of pages 0-7",
        ),
        (
            Ks0713,
            0xA1,
            0..128,
            "columns 128-131 (SEG 0-3) of pages 0-7",
        ),
        (
            Ks0711,
            0xA0,
            2..130,
            "columns 0-1, 130-131 (SEG 0-1, 130-131) of pages 0-7",
        ),
    ] {
        let narrow = script(chip)
            .cmd(&INIT)
            .cmd(&[adc])
            .fill(0..8, columns, ramp)
            .cmd(&[0xAF]);
        let whole = Wired::default().segs(0..132);
        let off = [("unwritten-ram-shown", 5, 1), ("display-off", 5, 1)];
        narrow.clone().cmd(&[0xAE]).gives_on(whole, &off);
        let found = narrow.gives_on(whole, &[("unwritten-ram-shown", 4, 1)]);
        assert!(
            found.warnings[0].message.ends_with(words),
            "{}",
            found.warnings[0]
        );
        assert_eq!(narrow.gives(&[]).state.notes.len(), 1);
    }
}

#[test]
fn only_wired_pins_count() {
    let drawn = |pages, columns| {
        script(Ks0713)
            .cmd(&INIT)
            .fill(pages, columns, ramp)
            .cmd(&[0xAF])
    };
    let (unknown, warned) = (Wired::default(), [("unwritten-ram-shown", 3, 1)]);
    let offset = drawn(0..8, 1..129);
    assert!(
        offset
            .gives_on(unknown.segs(1..129), &[])
            .state
            .notes
            .is_empty()
    );
    assert!(offset.gives_on(unknown.first_seg(1), &[]).state.notes[0].contains("SEG 129-131"));
    for wrong in [unknown.segs(0..128), unknown.first_seg(4)] {
        let found = offset.gives_on(wrong, &warned);
        assert!(found.warnings[0].fix.contains("--first-seg 1"));
    }
    drawn(0..8, 0..127).gives(&warned);
    drawn(0..8, 0..102).gives_on(unknown.segs(0..102), &[]);
    // No one place for the glass suits both halves.
    let staggered = drawn(0..4, 0..128).fill(4..8, 4..132, ramp);
    staggered.gives(&warned);

    // INIT sets SHL, so the first lines go to the last pins.
    let upper = drawn(0..4, 0..132);
    upper.gives_on(unknown.coms(32..64), &[]);
    upper.gives_on(unknown.coms(0..32), &warned);
}

#[test]
fn only_a_half_set_column_is_told_to_set_both() {
    for (address, fix) in [(&[0x18, 0x09][..], "overruns"), (&[0x19], "both halves")] {
        let lost = healthy(Ks0713).cmd(address).data(2);
        let found = lost.gives(&[("write-lost", 5, 2)]);
        assert!(found.warnings[0].fix.contains(fix), "{fix}");
    }
}

#[test]
fn waking_needs_a4() {
    let asleep = healthy(Ks0713).cmd(&[0xB0, 0x10, 0x00, 0xAE, 0xA5]);
    asleep.clone().cmd(&[0xAF, 0x2F, 0xA4]).gives(&[]);
    asleep.clone().cmd(&[0xA4, 0xAF, 0xA5, 0xA4]).gives(&[]);
    let (woken, relied) = (asleep.cmd(&[0xAF]), ("wake-without-a4", 5, 1));
    woken.clone().data(1).cmd(&[0xA4]).gives(&[relied]);
    woken.clone().cmd(&[0xAE, 0xA4, 0xAF]).gives(&[relied]);
    woken.gives(&[relied, ("entire-display-on", 4, 1)]);

    let late = Script(Doctor::mid_stream(Ks0713.into()), 0);
    late.cmd(&[0xA5, 0xAF]).data(1).cmd(&[0xA4]).gives(&[]);
}

#[test]
fn only_lines_on_show_count() {
    let short = script(Config {
        duty: Duty::D33,
        ..Ks0713.into()
    })
    .cmd(&INIT)
    .fill(0..4, 0..132, ramp);
    short.clone().cmd(&[0xAF]).gives(&[]);
    short.clone().cmd(&[0x41]).gives(&[("display-off", 3, 1)]);
    let found = short
        .cmd(&[0xAF, 0x41])
        .gives(&[("unwritten-ram-shown", 3, 1)]);
    assert!(
        found.warnings[0]
            .message
            .ends_with("columns 0-131 (SEG 0-131) of page 4")
    );
}

#[test]
fn how_the_display_is_left() {
    healthy(Ks0713)
        .cmd(&[0xAE])
        .cmd(&[0xB0])
        .gives(&[("display-off", 4, 1)]);
    healthy(Ks0713)
        .cmd(&[0xAE])
        .cmd(&[0xA5])
        .gives(&[("power-save", 5, 1)]);
    healthy(Ks0713)
        .cmd(&[0xA5])
        .gives(&[("entire-display-on", 4, 1)]);
    healthy(Ks0713)
        .reset()
        .gives(&[("display-off", 4, 1), ("power-off", 4, 1)]);
}

#[test]
fn external_supplies_are_not_a_fault() {
    let lit = |role| {
        script(Config {
            role,
            ..Ks0713.into()
        })
        .fill(0..8, 0..132, ramp)
        .cmd(&[0xAF])
    };
    lit(Role::Master).gives(&[("power-off", 2, 1)]);
    for usual in [&[0x26, 0x2B][..], &[0x29], &[0x28]] {
        lit(Role::Master).cmd(usual).gives(&[]);
    }
    for unusual in [&[0x2C][..], &[0x2E], &[0x2A], &[0x2D], &[0x2F, 0x28]] {
        lit(Role::Master)
            .cmd(&[0x26])
            .cmd(unusual)
            .gives(&[("power-off", 4, 1)]);
    }
    lit(Role::Slave).gives(&[]);
    lit(Role::Slave).cmd(&[0x2F]).gives(&[]);
}

#[test]
fn a_low_v0_is_traced_to_its_cause() {
    for (bytes, fix) in [
        (&[0x16][..], "make it 26"),
        (&[0x26, 0xE2], "E2 resets"),
        (&[0x20], "raise"),
        (&[0x81, 0x20], "INTRS"),
    ] {
        let lit = script(Ks0713)
            .cmd(&[0x2F])
            .cmd(bytes)
            .fill(0..8, 0..132, ramp)
            .cmd(&[0xAF]);
        let found = lit.gives(&[("v0-out-of-range", 2, 1)]);
        assert!(
            found.warnings[0].message.contains("3.41 V") && found.warnings[0].fix.contains(fix),
            "{fix}"
        );
    }
    healthy(Ks0724)
        .cmd(&[0x20, 0x81, 0x00])
        .gives(&[("v0-out-of-range", 4, 1)]);
}

#[test]
fn gray_palettes() {
    healthy(Ks0711)
        .cmd(&[0xFA, 0x56, 0xFB, 0x56])
        .gives(&[("gray-dc", 4, 1)]);
    healthy(Ks0711).cmd(&[0xFA, 0x56, 0xFB, 0x65]).gives(&[]);
    healthy(Ks0711).cmd(&[0xFA, 0x56, 0xF7]).gives(&[]);
    healthy(Ks0711).cmd(&[0xFA, 0x56, 0xE2]).gives(&[]);
    healthy(Ks0711)
        .cmd(&[0xF2])
        .gives(&[("gray-width-too-large", 4, 1)]);
    healthy(Ks0711)
        .cmd(&[0xF6, 0xFE, 0xCC, 0xFF, 0xFC])
        .gives(&[]);
}

#[test]
fn a_late_start_is_not_blamed_for_what_it_missed() {
    let late = Script(Doctor::mid_stream(Ks0713.into()), 0).fill(2..4, 0..40, ramp);
    assert!(late.clone().gives(&[]).state.assumed);
    late.clone().cmd(&[0x2F, 0xAF]).gives(&[]);
    let mirrored = late.clone().cmd(&[0xA1]);
    assert_eq!(
        mirrored.clone().gives(&[]).state.segs_written.to_string(),
        "92-131"
    );
    mirrored
        .cmd(&[0xA0])
        .gives(&[("adc-changed-after-write", 3, 1)]);
    late.clone().cmd(&[0xAE]).gives(&[("display-off", 2, 1)]);
    late.cmd(&[0x2F, 0x16, 0x81, 0x20])
        .gives(&[("display-off", 2, 1), ("v0-out-of-range", 2, 1)]);
}

#[test]
fn the_final_state() {
    let lit = script(Ks0713)
        .cmd(&INIT)
        .cmd(&[0xA1, 0x60])
        .fill(0..8, 0..128, ramp)
        .cmd(&[0xAF]);
    let state = lit.0.finish().state;
    let lines = [
        "display     on",
        "start line  32",
        "mirroring   columns mirrored (ADC=1), rows mirrored (SHL=1)",
        "written     columns 0-127 (SEG 4-131), pages 0-7",
        "power       all internal",
        "bias        1/9 at duty 1/65",
        "V0          set to 9.49 V (resistor ratio 6, volume 32)",
        "note        SEG 0-3 left unwritten, which suits a 128-column glass from SEG 4",
    ];
    assert_eq!(state.to_string(), lines.join("\n"));
    assert_eq!(
        serde_json::to_value(state).unwrap()["segs_written"],
        serde_json::json!([[4, 131]])
    );
}
