//! The columns of the table of parts.

use std::ops::RangeInclusive;

use crate::{AcLimits, Bus, Chip, Instruction};

/// All that sets one part off from another.
pub(crate) struct Row {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub summary: &'static str,
    /// The chip itself, if its name is the row's.
    pub nearest: Chip,
    pub bits_per_pixel: usize,
    /// The opcodes that not every part shares. The first entry that holds a byte decides.
    pub opcodes: &'static [(RangeInclusive<u8>, Meaning)],
    /// On Samsung's chips, in the order of the DUTY1,0 straps.
    pub duties: &'static [DutyRow],
    pub bias_after_reset: bool,
    pub resistor_after_reset: u8,
    /// ADC and DON each flip their bit of this (BUS-9).
    pub status_after_reset: u8,
    pub status_in_reset: u8,
    /// The column stops on the last one, and not after it (RAM-3).
    pub stays_on_last_column: bool,
    /// `E2` does all that RESETB does to the registers (RST-2).
    pub e2_resets_all: bool,
    /// RESETB stops the oscillator (RST-1).
    pub reset_stops_oscillator: bool,
    /// Display off puts every COM and SEG at VSS (SCAN-6).
    pub off_grounds_pins: bool,
    /// Display off is power save (PWR-1).
    pub off_saves_power: bool,
    pub unclear: &'static [Unclear],
    pub max_m_lag_ns: u32,
    pub power: PowerRow,
    pub logic_millivolts: RangeInclusive<u16>,
    /// By rising supply. Samsung's chips have one for each [`Supply`](crate::Supply).
    pub timing: &'static [TimingRow],
}

/// Something that reads can show, which some parts' sheets state and others leave to a ruling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unclear {
    /// That they do nothing (CMD-16).
    UndefinedOpcodes,
    /// What `AC` does (CMD-10).
    OpcodeAc,
    /// That the column stops at the end of a page (RAM-3).
    Wrapping,
    /// That `E2` leaves modify-read (RST-2).
    ModifyReadAfterE2,
    /// What `E2` does to ADC and DON (RST-2).
    SettingsAfterE2,
    /// The status during RESETB (BUS-9).
    StatusInReset,
}

/// What an opcode means to one part.
pub(crate) enum Meaning {
    Is(Instruction),
    Test,
    GrayMode,
    Palette,
    Pair(Pair),
}

/// An instruction with an operand, which Samsung's chips lack.
pub(crate) struct Pair {
    pub name: &'static str,
    /// The operands that the sheet allows, its reset value first; empty if any will do.
    pub operands: &'static [u8],
    /// The most that the converter multiplies by, for each of `operands`; empty if it is not set.
    pub boosts: &'static [u8],
    /// The operand's bits that wrap the column, and the page.
    pub wrap_bits: [u8; 2],
    /// It is kept for the maker's tests.
    pub reserved: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DutyRow {
    pub lines: u8,
    /// `None` where the gray mode sets the line's length.
    pub ticks_per_line: Option<u8>,
    pub oscillator_hz: u32,
    /// n of 1/n, for BIAS = 0 and 1.
    pub bias: [u8; 2],
}

pub(crate) struct PowerRow {
    pub gains: [f64; 8],
    pub vref: f64,
    pub volume_divisor: f64,
    /// Percent per degree with TEMPS low and high; one entry without that pin, none if not given.
    pub vref_drift: &'static [f64],
    pub v0_range: RangeInclusive<f64>,
    pub vdd_range: RangeInclusive<f64>,
    pub boosts: RangeInclusive<u8>,
    /// The boost to reckon with if the board's is not known.
    pub usual_boost: u8,
    /// `None` where the converter's output has no pin.
    pub vout_max: Option<f64>,
    pub has_vr: bool,
    pub has_vext: bool,
    pub has_bsts: bool,
    /// The SEG drivers' supply, V3, is made from VDD.
    pub v3_below_vdd: bool,
    pub cautions: &'static [Caution],
}

/// A narrower range that the sheet asks for, and what to tell whoever leaves it.
pub(crate) struct Caution(pub Quantity, pub RangeInclusive<f64>, pub &'static str);

pub(crate) enum Quantity {
    Vout,
    /// V0, or what the settings would give at 25 C if that is more.
    RoomV0,
    V4,
}

pub(crate) struct TimingRow {
    /// The supply as the sheet heads the table.
    pub name: &'static str,
    pub from_millivolts: u16,
    /// For the 8080 and serial buses.
    pub limits: AcLimits,
    pub limits_6800: AcLimits,
    pub reset_wait: u32,
    /// Setup and hold of the select on the parallel buses.
    pub select: [u32; 2],
}

impl TimingRow {
    pub const fn limits_on(&self, bus: Bus) -> AcLimits {
        match bus {
            Bus::M6800 => self.limits_6800,
            Bus::I8080 | Bus::Serial => self.limits,
        }
    }
}

impl Row {
    #[inline]
    pub const fn is_gray(&self) -> bool {
        self.bits_per_pixel == 2
    }

    #[inline]
    pub const fn bytes_per_page(&self) -> usize {
        crate::SEGS * self.bits_per_pixel
    }

    /// What a byte means, if the part has it and not every part does.
    pub const fn meaning(&self, byte: u8) -> Option<&'static Meaning> {
        let mut rest = self.opcodes;
        while let [(bytes, meaning), later @ ..] = rest {
            if *bytes.start() <= byte && byte <= *bytes.end() {
                return Some(meaning);
            }
            rest = later;
        }
        None
    }

    pub fn pair(&self, opcode: u8) -> Option<&'static Pair> {
        match self.meaning(opcode)? {
            Meaning::Pair(pair) => Some(pair),
            _ => None,
        }
    }

    /// The instruction that makes the column and the page wrap, and leaves the rest as after reset.
    pub fn wrap_bytes(&self) -> Option<[u8; 2]> {
        self.wrapping(true)
    }

    pub fn wrapping(&self, pages_too: bool) -> Option<[u8; 2]> {
        let (opcode, pair) = self.find_pair(|pair| pair.wrap_bits != [0; 2])?;
        let [column, page] = pair.wrap_bits;
        let page = if pages_too { page } else { 0 };
        Some([opcode, pair.operands[0] | column | page])
    }

    /// The instruction that sets the boost, as opcode and description.
    pub fn booster(&self) -> Option<(u8, &'static Pair)> {
        self.find_pair(|pair| !pair.boosts.is_empty())
    }

    fn find_pair(&self, wanted: fn(&Pair) -> bool) -> Option<(u8, &'static Pair)> {
        self.opcodes
            .iter()
            .find_map(|(bytes, meaning)| match meaning {
                Meaning::Pair(pair) if wanted(pair) => Some((*bytes.start(), pair)),
                _ => None,
            })
    }
}

impl Pair {
    pub fn allows(&self, operand: u8) -> bool {
        self.operands.is_empty() || self.operands.contains(&operand)
    }

    /// The most that the converter multiplies by after this operand, if it says.
    pub fn boost(&self, operand: u8) -> Option<u8> {
        let nth = self.operands.iter().position(|&known| known == operand)?;
        self.boosts.get(nth).copied()
    }
}
