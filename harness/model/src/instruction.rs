//! The instruction set.

use std::fmt;

use crate::{Chip, GrayMode, Rule};

/// The second byte that a two-byte instruction waits for (CMD-15).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// After `81`.
    Volume,
    /// After `AD`.
    Indicator,
    /// After `F8` to `FF` on a gray chip.
    Palette {
        /// The gray level, 0 white to 3 black.
        level: u8,
        /// The first of the two frames, counting from 0: 0 or 2.
        frame: u8,
    },
}

/// A decoded instruction byte or operand.
///
/// ```
/// use ks07xx_model::{Chip, Instruction, Operand};
///
/// assert_eq!(Instruction::decode(Chip::Ks0713, None, 0xB3).to_string(), "set page 3");
/// let operand = Instruction::decode(Chip::Ks0713, Some(Operand::Volume), 0xA0);
/// assert_eq!(operand.to_string(), "volume 32");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// `00` to `0F`: the column's low four bits.
    ColumnLow(u8),
    /// `10` to `1F`: the column's high four bits.
    ColumnHigh(u8),
    /// `20` to `27`: the regulator's resistor select.
    Resistor(u8),
    /// `28` to `2F`: converter, regulator and follower, in bits 2, 1 and 0.
    Power(u8),
    /// `40` to `7F`.
    StartLine(u8),
    /// `81`: the volume follows.
    VolumeFollows,
    /// The operand of `81`.
    Volume(u8),
    /// `A0`, `A1`.
    Adc(bool),
    /// `A2`, `A3`.
    Bias(bool),
    /// `A4`, `A5`.
    EntireOn(bool),
    /// `A6`, `A7`.
    Reverse(bool),
    /// `AC`.
    IndicatorOff,
    /// `AD`: the indicator's mode follows.
    IndicatorOn,
    /// The operand of `AD`.
    IndicatorMode(u8),
    /// `AE`, `AF`.
    DisplayOn(bool),
    /// `B0` to `BF`.
    Page(u8),
    /// `C0` to `CF`.
    Shl(bool),
    /// `E0`.
    ModifyRead,
    /// `EE`.
    EndModifyRead,
    /// `E2`.
    Reset,
    /// `E3` on the KS0724.
    Nop,
    /// `F0` to `F7` on a gray chip.
    GrayMode(GrayMode),
    /// `F8` to `FF` on a gray chip: two pulse widths follow.
    PaletteFollows {
        /// The gray level, 0 white to 3 black.
        level: u8,
        /// The first of the two frames, counting from 0: 0 or 2.
        frame: u8,
    },
    /// The operand of `F8` to `FF`.
    Palette {
        /// The gray level, 0 white to 3 black.
        level: u8,
        /// The first of the two frames, counting from 0: 0 or 2.
        frame: u8,
        /// The pulse widths in that frame and the next.
        widths: [u8; 2],
    },
    /// An opcode kept for the maker's tests.
    Test(u8),
    /// An opcode that the chip does not define.
    Undefined(u8),
}

impl Instruction {
    /// What a byte written with RS low means to a chip that may be waiting for an operand.
    #[inline]
    pub fn decode(chip: Chip, pending: Option<Operand>, byte: u8) -> Self {
        chip.part().decode_common(pending, byte).instruction()
    }

    #[inline]
    pub(crate) const fn as_operand(operand: Operand, byte: u8) -> Self {
        match operand {
            Operand::Volume => Self::Volume(byte & 0x3F),
            Operand::Indicator => Self::IndicatorMode(byte & 3),
            Operand::Palette { level, frame } => Self::Palette {
                level,
                frame,
                widths: [byte & 0x0F, byte >> 4],
            },
        }
    }

    /// The opcodes that all parts share. A part's row has the rest.
    pub(crate) const fn on_every_part(byte: u8) -> Option<Self> {
        let odd = byte & 1 == 1;
        Some(match byte {
            0x00..=0x0F => Self::ColumnLow(byte & 0x0F),
            0x10..=0x1F => Self::ColumnHigh(byte & 0x0F),
            0x20..=0x27 => Self::Resistor(byte & 7),
            0x28..=0x2F => Self::Power(byte & 7),
            0x40..=0x7F => Self::StartLine(byte & 0x3F),
            0x81 => Self::VolumeFollows,
            0xA0 | 0xA1 => Self::Adc(odd),
            0xA2 | 0xA3 => Self::Bias(odd),
            0xA4 | 0xA5 => Self::EntireOn(odd),
            0xA6 | 0xA7 => Self::Reverse(odd),
            0xAE | 0xAF => Self::DisplayOn(odd),
            0xB0..=0xBF => Self::Page(byte & 0x0F),
            0xC0..=0xCF => Self::Shl(byte & 8 != 0),
            0xE0 => Self::ModifyRead,
            0xE2 => Self::Reset,
            0xEE => Self::EndModifyRead,
            _ => return None,
        })
    }

    /// The operand that must follow, if any.
    pub const fn operand(self) -> Option<Operand> {
        match self {
            Self::VolumeFollows => Some(Operand::Volume),
            Self::IndicatorOn => Some(Operand::Indicator),
            Self::PaletteFollows { level, frame } => Some(Operand::Palette { level, frame }),
            _ => None,
        }
    }

    /// The rule that defines the instruction.
    #[inline]
    pub const fn rule(self) -> Rule {
        self.class().1
    }

    /// The instruction's name without its value: one of [`Instruction::kinds`].
    #[inline]
    pub const fn kind(self) -> &'static str {
        self.class().0
    }

    /// Every kind that a chip can decode, in opcode order.
    pub fn kinds(chip: Chip) -> Vec<&'static str> {
        let mut kinds = Vec::new();
        for byte in 0..=u8::MAX {
            let first = Self::decode(chip, None, byte);
            let second = first
                .operand()
                .map(|operand| Self::decode(chip, Some(operand), 0));
            for kind in [Some(first), second].into_iter().flatten().map(Self::kind) {
                if !kinds.contains(&kind) {
                    kinds.push(kind);
                }
            }
        }
        kinds
    }

    #[inline]
    const fn class(self) -> (&'static str, Rule) {
        match self {
            Self::ColumnLow(_) => ("column-low", Rule::Cmd1),
            Self::ColumnHigh(_) => ("column-high", Rule::Cmd1),
            Self::Resistor(_) => ("resistor", Rule::Cmd2),
            Self::Power(_) => ("power", Rule::Cmd3),
            Self::StartLine(_) => ("start-line", Rule::Cmd4),
            Self::VolumeFollows => ("volume", Rule::Cmd5),
            Self::Volume(_) => ("volume-operand", Rule::Cmd5),
            Self::Adc(_) => ("adc", Rule::Cmd6),
            Self::Bias(_) => ("bias", Rule::Cmd7),
            Self::EntireOn(_) => ("entire-on", Rule::Cmd8),
            Self::Reverse(_) => ("reverse", Rule::Cmd9),
            Self::IndicatorOff => ("indicator-off", Rule::Cmd10),
            Self::IndicatorOn => ("indicator-on", Rule::Cmd10),
            Self::IndicatorMode(_) => ("indicator-operand", Rule::Cmd10),
            Self::DisplayOn(_) => ("display", Rule::Cmd11),
            Self::Page(_) => ("page", Rule::Cmd12),
            Self::Shl(_) => ("shl", Rule::Cmd13),
            Self::ModifyRead => ("modify-read", Rule::Cmd14),
            Self::EndModifyRead => ("end-modify-read", Rule::Cmd14),
            Self::Reset => ("reset", Rule::Cmd14),
            Self::Nop => ("nop", Rule::Cmd16),
            Self::GrayMode(_) => ("gray-mode", Rule::Gray3),
            Self::PaletteFollows { .. } => ("palette", Rule::Gray2),
            Self::Palette { .. } => ("palette-operand", Rule::Gray2),
            Self::Test(_) => ("test", Rule::Cmd16),
            Self::Undefined(_) => ("undefined", Rule::Cmd16),
        }
    }
}

/// The gray levels' names, by code.
pub(crate) fn gray_name(level: u8) -> &'static str {
    ["white", "light gray", "dark gray", "black"][usize::from(level & 3)]
}

pub(crate) const fn on_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let frames = |frame: u8| {
            if frame == 0 {
                "frames 1 and 2"
            } else {
                "frames 3 and 4"
            }
        };
        let words = match *self {
            Self::ColumnLow(bits) => format!("set column low bits {bits:X}"),
            Self::ColumnHigh(bits) => format!("set column high bits {bits:X}"),
            Self::Resistor(select) => format!("resistor ratio {select}"),
            Self::Power(bits) => {
                let [converter, regulator, follower] = [4, 2, 1].map(|bit| on_off(bits & bit != 0));
                format!("converter {converter}, regulator {regulator}, follower {follower}")
            }
            Self::StartLine(line) => format!("set start line {line}"),
            Self::VolumeFollows => "volume follows".into(),
            Self::Volume(volume) => format!("volume {volume}"),
            Self::Adc(false) => "SEG order normal (ADC=0)".into(),
            Self::Adc(true) => "SEG order mirrored (ADC=1)".into(),
            Self::Bias(bit) => format!("bias select {}", u8::from(bit)),
            Self::EntireOn(on) => format!("all pixels lit {}", on_off(on)),
            Self::Reverse(on) => format!("reverse {}", on_off(on)),
            Self::IndicatorOff => "indicator off".into(),
            Self::IndicatorOn => "indicator on, mode follows".into(),
            Self::IndicatorMode(mode) => {
                let modes = ["dark", "blinks slowly", "blinks fast", "lit"];
                format!("indicator {}", modes[usize::from(mode & 3)])
            }
            Self::DisplayOn(on) => format!("display {}", on_off(on)),
            Self::Page(page) => format!("set page {page}"),
            Self::Shl(false) => "COM order normal (SHL=0)".into(),
            Self::Shl(true) => "COM order mirrored (SHL=1)".into(),
            Self::ModifyRead => "start modify-read".into(),
            Self::EndModifyRead => "end modify-read".into(),
            Self::Reset => "reset".into(),
            Self::Nop => "no operation".into(),
            Self::GrayMode(GrayMode { frames, steps }) => {
                format!("gray mode: {frames} frames, {steps} steps")
            }
            Self::PaletteFollows { level, frame } => {
                format!("{} widths for {} follow", gray_name(level), frames(frame))
            }
            Self::Palette {
                level,
                frame,
                widths: [first, second],
            } => {
                format!(
                    "{} widths {first} and {second} in {}",
                    gray_name(level),
                    frames(frame)
                )
            }
            Self::Test(byte) => format!("test opcode {byte:02X}"),
            Self::Undefined(byte) => format!("undefined opcode {byte:02X}"),
        };
        f.pad(&words)
    }
}
