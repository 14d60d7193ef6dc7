//! What an instruction byte means to any part.

use std::fmt;

use crate::part::{Meaning, Pair};
use crate::{GrayMode, Instruction, Operand, Part};

/// An instruction byte or operand as one part takes it. It displays in plain words.
///
/// ```
/// use ks07xx_model::Part;
///
/// let first = Part::default().decode(None, 0x81);
/// assert_eq!(Part::default().decode(Some(first), 0x20).to_string(), "volume 32");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decoded(pub(crate) Form);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Common(Instruction),
    /// The first byte of a [`Pair`].
    Opcode(Part, u8),
    /// Its second byte, after the first.
    Operand(Part, u8, u8),
}

/// What each byte means to each part when no operand is due. Every simulated instruction asks.
static OPCODES: [[Form; 256]; Part::ALL.len()] = {
    let mut table = [[Form::Common(Instruction::Nop); 256]; Part::ALL.len()];
    let mut nth = 0;
    while nth < 256 * Part::ALL.len() {
        table[nth / 256][nth % 256] = opcode(Part::ALL[nth / 256], nth as u8);
        nth += 1;
    }
    table
};

const fn opcode(part: Part, byte: u8) -> Form {
    if let Some(shared) = Instruction::on_every_part(byte) {
        return Form::Common(shared);
    }
    Form::Common(match part.row().meaning(byte) {
        None => Instruction::Undefined(byte),
        Some(Meaning::Is(instruction)) => *instruction,
        Some(Meaning::Test) => Instruction::Test(byte),
        Some(Meaning::GrayMode) => Instruction::GrayMode(GrayMode::from_bits(byte)),
        Some(Meaning::Palette) => Instruction::PaletteFollows {
            level: byte >> 1 & 3,
            frame: 2 * (byte & 1),
        },
        Some(Meaning::Pair(_)) => return Form::Opcode(part, byte),
    })
}

impl Part {
    /// What a byte written with RS low means, after the one before it if there is one.
    pub fn decode(self, previous: Option<Decoded>, byte: u8) -> Decoded {
        match previous.map(|previous| previous.0) {
            Some(Form::Opcode(_, opcode)) => Decoded(Form::Operand(self, opcode, byte)),
            Some(Form::Common(instruction)) => self.decode_common(instruction.operand(), byte),
            Some(Form::Operand(..)) | None => self.decode_common(None, byte),
        }
    }

    /// The same, where no operand of the part's own instructions is due.
    #[inline]
    pub(crate) fn decode_common(self, pending: Option<Operand>, byte: u8) -> Decoded {
        match pending {
            Some(operand) => Instruction::as_operand(operand, byte).into(),
            None => Decoded(OPCODES[self.index()][usize::from(byte)]),
        }
    }
}

impl Decoded {
    /// The instruction. One that Samsung's chips lack is a `Nop` here, and so is its operand; if it
    /// is kept for the maker's tests, its opcode is a `Test`.
    #[inline]
    pub fn instruction(self) -> Instruction {
        match self.0 {
            Form::Common(instruction) => instruction,
            Form::Opcode(_, opcode) if self.pair().is_some_and(|pair| pair.reserved) => {
                Instruction::Test(opcode)
            }
            Form::Opcode(..) | Form::Operand(..) => Instruction::Nop,
        }
    }

    /// Whether the next byte with RS low belongs to this one.
    pub fn takes_operand(self) -> bool {
        matches!(self.0, Form::Opcode(..)) || self.instruction().operand().is_some()
    }

    /// Whether this byte belongs to the one before.
    pub fn is_operand(self) -> bool {
        use Instruction::{IndicatorMode, Palette, Volume};
        matches!(
            self.0,
            Form::Operand(..) | Form::Common(Volume(_) | IndicatorMode(_) | Palette { .. })
        )
    }

    pub(crate) fn pair(self) -> Option<&'static Pair> {
        match self.0 {
            Form::Common(_) => None,
            Form::Opcode(part, opcode) | Form::Operand(part, opcode, _) => part.row().pair(opcode),
        }
    }
}

impl From<Instruction> for Decoded {
    #[inline]
    fn from(instruction: Instruction) -> Self {
        Self(Form::Common(instruction))
    }
}

impl fmt::Display for Decoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, self.pair()) {
            (Form::Opcode(..), Some(pair)) => f.pad(&format!("{}: its operand follows", pair.name)),
            (Form::Operand(.., operand), Some(pair)) => f.pad(&match pair.boost(operand) {
                Some(boost) => format!("{}: up to {boost} times", pair.name),
                None => format!("{}: {operand:02X}", pair.name),
            }),
            _ => self.instruction().fmt(f),
        }
    }
}
