//! The table of parts. Samsung's follow docs/spec.md, and the others docs/parts.md.

use std::ops::RangeInclusive;

use super::Part;
use super::row::{Caution, DutyRow, Meaning, Pair, PowerRow, Quantity, Row, TimingRow, Unclear};
use crate::{AcLimits, Chip, Instruction};

/// Samsung's come first, in the order of [`Chip`].
#[rustfmt::skip]
pub(super) const ROWS: &[Row] = &[
    KS0713, S6B1713, KS0724, KS0711,
    ST7565R, ST7565P, ST7567,
    UC1701,
];

impl Part {
    /// Sitronix's ST7565R.
    pub const ST7565R: Self = Self::of(&ST7565R);
    /// Sitronix's ST7565P.
    pub const ST7565P: Self = Self::of(&ST7565P);
    /// Sitronix's ST7567.
    pub const ST7567: Self = Self::of(&ST7567);
    /// UltraChip's UC1701.
    pub const UC1701: Self = Self::of(&UC1701);
}

type Opcode = (RangeInclusive<u8>, Meaning);

const INDICATOR_OFF: Opcode = (0xAC..=0xAC, Meaning::Is(Instruction::IndicatorOff));
const INDICATOR_ON: Opcode = (0xAD..=0xAD, Meaning::Is(Instruction::IndicatorOn));
const NOP: Opcode = (0xE3..=0xE3, Meaning::Is(Instruction::Nop));
const TESTS: Opcode = (0xF0..=0xFF, Meaning::Test);

const fn duty(lines: u8, ticks: u8, oscillator_hz: u32, bias: [u8; 2]) -> DutyRow {
    DutyRow {
        lines,
        ticks_per_line: Some(ticks),
        oscillator_hz,
        bias,
    }
}

const fn gray_duty(lines: u8, bias: [u8; 2]) -> DutyRow {
    DutyRow {
        lines,
        ticks_per_line: None,
        oscillator_hz: 82_500,
        bias,
    }
}

/// A table that is the same on every bus.
const fn table(name: &'static str, from_millivolts: u16, limits: AcLimits) -> TimingRow {
    TimingRow {
        name,
        from_millivolts,
        limits,
        limits_6800: limits,
        reset_wait: 0,
        select: [0, 0],
    }
}

const KS0713: Row = Row {
    name: "ks0713",
    aliases: &[],
    summary: "Monochrome",
    nearest: Chip::Ks0713,
    bits_per_pixel: 1,
    opcodes: &[INDICATOR_OFF, INDICATOR_ON, TESTS],
    duties: &[
        duty(33, 8, 22_000, [5, 6]),
        duty(49, 6, 25_000, [6, 8]),
        duty(65, 4, 22_000, [7, 9]),
        duty(65, 4, 22_000, [7, 9]),
    ],
    bias_after_reset: false,
    resistor_after_reset: 0,
    status_after_reset: 0x60,
    status_in_reset: 0xF0,
    stays_on_last_column: false,
    e2_resets_all: false,
    reset_stops_oscillator: false,
    off_grounds_pins: false,
    off_saves_power: false,
    unclear: &[Unclear::UndefinedOpcodes],
    max_m_lag_ns: 70,
    power: PowerRow {
        gains: [1.90, 2.19, 2.55, 3.02, 3.61, 4.35, 5.29, 6.48],
        vref: 2.0,
        volume_divisor: 300.0,
        vref_drift: &[-0.05, -0.2],
        v0_range: 4.0..=15.0,
        vdd_range: 2.4..=5.5,
        boosts: 2..=5,
        usual_boost: 5,
        vout_max: Some(15.0),
        has_vr: true,
        has_vext: false,
        has_bsts: true,
        v3_below_vdd: false,
        cautions: &[],
    },
    logic_millivolts: 2400..=5500,
    timing: &[table("3", 2400, KS0713_3V), table("5", 4500, KS0713_5V)],
};

const KS0713_3V: AcLimits = AcLimits {
    rs_setup: 13,
    rs_hold: 17,
    cycle: 400,
    write_width: 55,
    read_width: 125,
    data_setup: 35,
    data_hold: 13,
    access_max: 125,
    disable_min: 10,
    disable_max: 90,
    gap_after_write: 0,
    gap_after_read: 0,
    sclk_cycle: 450,
    sclk_high: 180,
    sclk_low: 135,
    serial_rs_setup: 90,
    serial_rs_hold: 360,
    sid_setup: 90,
    sid_hold: 90,
    cs_setup: 55,
    cs_hold: 180,
    reset_low: 900,
};

const KS0713_5V: AcLimits = AcLimits {
    rs_setup: 10,
    rs_hold: 10,
    cycle: 150,
    write_width: 25,
    read_width: 65,
    data_setup: 18,
    data_hold: 10,
    access_max: 65,
    disable_min: 10,
    disable_max: 45,
    gap_after_write: 0,
    gap_after_read: 0,
    sclk_cycle: 225,
    sclk_high: 90,
    sclk_low: 70,
    serial_rs_setup: 45,
    serial_rs_hold: 180,
    sid_setup: 45,
    sid_hold: 45,
    cs_setup: 25,
    cs_hold: 90,
    reset_low: 450,
};

const S6B1713: Row = Row {
    name: "s6b1713",
    summary: "The ks0713 renamed, with a fuller timing table",
    nearest: Chip::S6b1713,
    timing: &[table("3", 2400, S6B1713_3V), table("5", 4500, S6B1713_5V)],
    ..KS0713
};

const S6B1713_3V: AcLimits = AcLimits {
    gap_after_write: 315,
    gap_after_read: 245,
    ..KS0713_3V
};

const S6B1713_5V: AcLimits = AcLimits {
    cycle: 160,
    gap_after_write: 105,
    gap_after_read: 65,
    ..KS0713_5V
};

const KS0724: Row = Row {
    name: "ks0724",
    summary: "Monochrome, with a faster oscillator",
    nearest: Chip::Ks0724,
    opcodes: &[
        INDICATOR_OFF,
        INDICATOR_ON,
        NOP,
        (0x90..=0x9F, Meaning::Test),
        TESTS,
    ],
    duties: &[
        duty(33, 15, 43_600, [6, 5]),
        duty(49, 10, 43_600, [8, 6]),
        duty(55, 9, 43_600, [8, 6]),
        duty(65, 8, 43_600, [9, 7]),
    ],
    resistor_after_reset: 4,
    reset_stops_oscillator: true,
    max_m_lag_ns: 80,
    power: PowerRow {
        gains: [3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.4],
        vref: 2.1,
        volume_divisor: 162.0,
        vref_drift: &[-0.05],
        v0_range: 4.5..=15.0,
        vdd_range: 2.4..=3.6,
        vout_max: Some(16.0),
        has_vext: true,
        has_bsts: false,
        ..KS0713.power
    },
    timing: &[
        KS0724_TABLE,
        TimingRow {
            name: "5",
            from_millivolts: 4500,
            ..KS0724_TABLE
        },
    ],
    ..KS0713
};

const KS0724_TABLE: TimingRow = TimingRow {
    limits_6800: AcLimits {
        read_width: 120,
        ..KS0724_3V
    },
    ..table("3", 2400, KS0724_3V)
};

const KS0724_3V: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 0,
    cycle: 300,
    write_width: 60,
    read_width: 60,
    data_setup: 40,
    data_hold: 15,
    access_max: 140,
    disable_min: 10,
    disable_max: 100,
    gap_after_write: 0,
    gap_after_read: 0,
    sclk_cycle: 250,
    sclk_high: 100,
    sclk_low: 100,
    serial_rs_setup: 150,
    serial_rs_hold: 150,
    sid_setup: 100,
    sid_hold: 100,
    cs_setup: 150,
    cs_hold: 150,
    reset_low: 1000,
};

const KS0711: Row = Row {
    name: "ks0711",
    summary: "Four gray levels",
    nearest: Chip::Ks0711,
    bits_per_pixel: 2,
    opcodes: &[
        INDICATOR_OFF,
        INDICATOR_ON,
        (0xF0..=0xF7, Meaning::GrayMode),
        (0xF8..=0xFF, Meaning::Palette),
    ],
    duties: &[
        gray_duty(33, [5, 7]),
        gray_duty(49, [6, 8]),
        gray_duty(65, [7, 9]),
        gray_duty(65, [7, 9]),
    ],
    bias_after_reset: true,
    resistor_after_reset: 4,
    power: PowerRow {
        gains: KS0724.power.gains,
        vref: 2.1,
        volume_divisor: 162.0,
        vref_drift: &[],
        has_vext: true,
        has_bsts: false,
        ..KS0713.power
    },
    ..KS0713
};

const IDLE_AC: Opcode = (0xAC..=0xAC, Meaning::Is(Instruction::Nop));

/// An instruction whose operand changes nothing.
const fn pair(name: &'static str, operands: &'static [u8]) -> Pair {
    Pair {
        name,
        operands,
        boosts: &[],
        wrap_bits: [0, 0],
        reserved: false,
    }
}

const fn booster(operands: &'static [u8], boosts: &'static [u8]) -> Opcode {
    (
        0xF8..=0xF8,
        Meaning::Pair(Pair {
            boosts,
            ..pair("booster", operands)
        }),
    )
}

const ST7565R: Row = Row {
    name: "st7565r",
    aliases: &["st7565"],
    summary: "Sitronix; no RTL",
    // Drivers written for the indicator of earlier sheets put its mode in the operand.
    opcodes: &[
        (
            0xAC..=0xAC,
            Meaning::Pair(pair("sleep mode", &[0, 1, 2, 3])),
        ),
        (
            0xAD..=0xAD,
            Meaning::Pair(pair("normal mode", &[0, 1, 2, 3])),
        ),
        NOP,
        booster(&[0, 1, 3], &[4, 5, 6]),
        TESTS,
    ],
    duties: &[
        duty(33, 8, 20_000, [6, 5]),
        duty(49, 4, 30_000, [8, 6]),
        duty(53, 4, 30_000, [8, 6]),
        duty(55, 4, 30_000, [8, 6]),
        duty(65, 4, 20_000, [9, 7]),
    ],
    status_after_reset: 0x20,
    status_in_reset: 0xB0,
    stays_on_last_column: true,
    unclear: &[Unclear::UndefinedOpcodes, Unclear::ModifyReadAfterE2],
    power: PowerRow {
        gains: [3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5],
        v0_range: 4.0..=13.5,
        vdd_range: 2.4..=3.3,
        boosts: 2..=6,
        usual_boost: 4,
        vout_max: Some(13.5),
        has_vext: false,
        cautions: &[
            Caution(
                Quantity::RoomV0,
                0.0..=12.0,
                "the sheet advises a V0 of at most 12 V; 13.5 V is its absolute limit",
            ),
            Caution(
                Quantity::Vout,
                6.0..=f64::MAX,
                "the regulator needs a VOUT of at least 6 V",
            ),
        ],
        ..KS0724.power
    },
    logic_millivolts: 2400..=3300,
    timing: &[
        sitronix("2.7", 2700, ST7565_2V7),
        sitronix("3.3", 3300, ST7565_3V3),
    ],
    ..KS0724
};

/// Reset takes as long as its shortest pulse. Below 3.3 V, E's high and low times are those of
/// /WR the other way round.
const fn sitronix(name: &'static str, from_millivolts: u16, limits: AcLimits) -> TimingRow {
    let (high, low) = (limits.gap_after_write, limits.write_width);
    let turned = AcLimits {
        write_width: high,
        read_width: high,
        gap_after_write: low,
        gap_after_read: low,
        ..limits
    };
    TimingRow {
        limits_6800: if from_millivolts < 3300 {
            turned
        } else {
            limits
        },
        reset_wait: limits.reset_low,
        ..table(name, from_millivolts, limits)
    }
}

const ST7565_3V3: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 0,
    cycle: 240,
    write_width: 80,
    read_width: 140,
    data_setup: 40,
    data_hold: 0,
    access_max: 70,
    disable_min: 5,
    disable_max: 50,
    gap_after_write: 80,
    gap_after_read: 80,
    sclk_cycle: 50,
    sclk_high: 25,
    sclk_low: 25,
    serial_rs_setup: 20,
    serial_rs_hold: 10,
    sid_setup: 20,
    sid_hold: 10,
    cs_setup: 20,
    cs_hold: 40,
    reset_low: 1000,
};

const ST7565_2V7: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 0,
    cycle: 400,
    write_width: 220,
    read_width: 220,
    data_setup: 40,
    data_hold: 0,
    access_max: 140,
    disable_min: 10,
    disable_max: 100,
    gap_after_write: 180,
    gap_after_read: 180,
    sclk_cycle: 100,
    sclk_high: 50,
    sclk_low: 50,
    serial_rs_setup: 30,
    serial_rs_hold: 20,
    sid_setup: 30,
    sid_hold: 20,
    cs_setup: 30,
    cs_hold: 60,
    reset_low: 2000,
};

const ST7565_1V8: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 0,
    cycle: 640,
    write_width: 360,
    read_width: 360,
    data_setup: 80,
    data_hold: 0,
    access_max: 240,
    disable_min: 10,
    disable_max: 200,
    gap_after_write: 280,
    gap_after_read: 280,
    sclk_cycle: 200,
    sclk_high: 80,
    sclk_low: 80,
    serial_rs_setup: 60,
    serial_rs_hold: 30,
    sid_setup: 60,
    sid_hold: 30,
    cs_setup: 40,
    cs_hold: 100,
    reset_low: 3000,
};

const ST7565P: Row = Row {
    name: "st7565p",
    aliases: &[],
    opcodes: &[IDLE_AC, NOP, booster(&[0, 1, 3], &[4, 5, 6]), TESTS],
    duties: &[
        duty(33, 8, 20_000, [6, 5]),
        duty(49, 8, 30_000, [8, 6]),
        duty(53, 8, 30_000, [8, 6]),
        duty(55, 8, 30_000, [8, 6]),
        duty(65, 4, 20_000, [9, 7]),
    ],
    status_after_reset: 0x60,
    status_in_reset: 0xF0,
    off_grounds_pins: true,
    unclear: &[
        Unclear::UndefinedOpcodes,
        Unclear::OpcodeAc,
        Unclear::Wrapping,
    ],
    power: PowerRow {
        vout_max: Some(14.5),
        cautions: &[],
        ..ST7565R.power
    },
    logic_millivolts: 1800..=3300,
    timing: &[
        sitronix("1.8", 1800, ST7565_1V8),
        sitronix("2.7", 2700, ST7565_2V7),
        sitronix("3.3", 3300, ST7565_3V3),
    ],
    ..ST7565R
};

const ST7567: Row = Row {
    name: "st7567",
    aliases: &["st7567a"],
    opcodes: &[NOP, booster(&[0, 1], &[4, 5]), (0xFE..=0xFF, Meaning::Test)],
    duties: &[
        duty(33, 4, 4 * 33 * 75, [6, 5]),
        duty(49, 4, 4 * 49 * 75, [8, 6]),
        duty(55, 4, 4 * 55 * 75, [8, 6]),
        duty(65, 4, 4 * 65 * 75, [9, 7]),
    ],
    status_after_reset: 0x20,
    status_in_reset: 0x30,
    unclear: &[Unclear::UndefinedOpcodes, Unclear::Wrapping],
    off_grounds_pins: true,
    power: PowerRow {
        v0_range: 4.5..=13.65,
        vdd_range: 2.4..=3.465,
        boosts: 4..=5,
        usual_boost: 5,
        vout_max: None,
        has_vr: false,
        v3_below_vdd: true,
        cautions: &[Caution(
            Quantity::V4,
            0.8..=f64::MAX,
            "V3 (VG) should be at least 1.6 V; raise V0, or take the other bias",
        )],
        ..ST7565R.power
    },
    logic_millivolts: 1700..=3465,
    timing: &[
        sitronix(
            "1.8",
            1800,
            AcLimits {
                data_hold: 20,
                ..ST7565_1V8
            },
        ),
        sitronix(
            "2.8",
            2800,
            AcLimits {
                data_hold: 20,
                ..ST7565_2V7
            },
        ),
        TimingRow {
            limits_6800: AcLimits {
                data_hold: 10,
                ..ST7567_3V3
            },
            ..sitronix("3.3", 3300, ST7567_3V3)
        },
    ],
    ..ST7565R
};

const ST7567_3V3: AcLimits = AcLimits {
    rs_hold: 10,
    data_hold: 20,
    ..ST7565_3V3
};

const UC1701: Row = Row {
    name: "uc1701",
    aliases: &["uc1701x", "uc1701xgaa"],
    summary: "UltraChip; no RTL",
    opcodes: &[
        IDLE_AC,
        (
            0xAD..=0xAD,
            Meaning::Pair(pair("indicator (no effect)", &[])),
        ),
        NOP,
        (
            0xF8..=0xF8,
            Meaning::Pair(pair("booster (no effect)", &[0, 1, 2, 3])),
        ),
        (
            0xFA..=0xFA,
            Meaning::Pair(Pair {
                wrap_bits: [0x02, 0x01],
                ..pair(
                    "temperature and wrap-around",
                    &[0x90, 0x91, 0x92, 0x93, 0x10, 0x11, 0x12, 0x13],
                )
            }),
        ),
        (
            0xFB..=0xFF,
            Meaning::Pair(Pair {
                reserved: true,
                ..pair("test", &[])
            }),
        ),
    ],
    duties: &[
        duty(33, 8, 8 * 33 * 76, [6, 5]),
        duty(49, 4, 4 * 49 * 153, [8, 6]),
        duty(55, 4, 4 * 55 * 136, [8, 6]),
        duty(65, 4, 4 * 65 * 77, [9, 7]),
    ],
    status_after_reset: 0x00,
    status_in_reset: 0x90,
    e2_resets_all: true,
    unclear: &[
        Unclear::Wrapping,
        Unclear::SettingsAfterE2,
        Unclear::StatusInReset,
    ],
    off_grounds_pins: true,
    off_saves_power: true,
    power: PowerRow {
        gains: [3.769, 4.396, 5.020, 5.643, 6.266, 6.891, 7.517, 8.143],
        vref: 1.68,
        vref_drift: &[-0.11],
        v0_range: 3.9..=11.5,
        boosts: 7..=7,
        usual_boost: 7,
        vout_max: None,
        has_vr: false,
        has_vext: false,
        cautions: &[
            Caution(
                Quantity::RoomV0,
                0.0..=10.84,
                "V0 rises in the cold, and would pass the limit of 11.5 V above -30 C; keep it under 10.84 V at 25 C",
            ),
            Caution(
                Quantity::V4,
                0.8..=1.32,
                "V4 (VD) should be 0.80 to 1.32 V; change V0, or take the other bias",
            ),
        ],
        ..KS0724.power
    },
    logic_millivolts: 1650..=3600,
    timing: &[
        TimingRow {
            limits_6800: AcLimits {
                disable_min: 100,
                ..UC1701_1V65
            },
            reset_wait: 6_000_000,
            select: [5, 5],
            ..table("1.65", 1650, UC1701_1V65)
        },
        TimingRow {
            limits_6800: AcLimits {
                rs_hold: 0,
                disable_min: 50,
                ..UC1701_2V5
            },
            reset_wait: 6_000_000,
            select: [5, 5],
            ..table("2.5", 2500, UC1701_2V5)
        },
    ],
    ..KS0724
};

/// A read's longer cycle is its strobe and the idle time after it.
const UC1701_2V5: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 5,
    cycle: 80,
    write_width: 40,
    read_width: 60,
    data_setup: 30,
    data_hold: 0,
    access_max: 60,
    disable_min: 20,
    disable_max: u32::MAX,
    gap_after_write: 40,
    gap_after_read: 60,
    sclk_cycle: 30,
    sclk_high: 15,
    sclk_low: 15,
    serial_rs_setup: 0,
    serial_rs_hold: 0,
    sid_setup: 12,
    sid_hold: 0,
    cs_setup: 5,
    cs_hold: 5,
    reset_low: 3000,
};

const UC1701_1V65: AcLimits = AcLimits {
    rs_setup: 0,
    rs_hold: 0,
    cycle: 160,
    write_width: 80,
    read_width: 120,
    data_setup: 60,
    data_hold: 0,
    access_max: 100,
    disable_min: 50,
    disable_max: u32::MAX,
    gap_after_write: 80,
    gap_after_read: 120,
    sclk_cycle: 60,
    sclk_high: 30,
    sclk_low: 30,
    serial_rs_setup: 0,
    serial_rs_hold: 0,
    sid_setup: 24,
    sid_hold: 0,
    cs_setup: 10,
    cs_hold: 10,
    reset_low: 3000,
};
