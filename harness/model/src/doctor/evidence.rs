//! What became of the instructions that advice would ask for, so that it never asks for one that
//! the stream holds.

use crate::{Instruction, Part};

/// A setting that a working display needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    DisplayOn,
    EntireOff,
    Power,
    Resistor,
    Volume,
    Palette,
}

const NEEDS: usize = Need::Palette as usize + 1;

impl Need {
    fn met_by(instruction: Instruction) -> Option<Self> {
        match instruction {
            Instruction::DisplayOn(true) => Some(Self::DisplayOn),
            Instruction::EntireOn(false) => Some(Self::EntireOff),
            Instruction::Power(0b111 | 0b011 | 0b001) => Some(Self::Power),
            Instruction::Resistor(_) => Some(Self::Resistor),
            Instruction::VolumeFollows => Some(Self::Volume),
            Instruction::PaletteFollows { .. } => Some(Self::Palette),
            _ => None,
        }
    }
}

/// Why an instruction that was sent is not in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Resetb,
    E2,
    UndoneBy(u8),
    OperandOf(u8),
    InReset,
    AsData,
}

#[derive(Clone, Debug)]
pub(super) struct Loss<L> {
    pub byte: u8,
    pub cause: Cause,
    /// The place of the cause.
    pub at: L,
}

impl<L> Loss<L> {
    /// What happened; `here` if the warning is placed at the cause.
    pub fn story(&self, here: bool) -> String {
        let (byte, here) = (self.byte, if here { " here" } else { "" });
        let undone = |by: &str| format!("{byte:02X} was sent, but {by} undid it{here}");
        match self.cause {
            Cause::Resetb => undone("a later RESETB"),
            Cause::E2 => undone("a later E2"),
            Cause::UndoneBy(other) => undone(&format!("{other:02X}")),
            Cause::OperandOf(opcode) => {
                format!("{byte:02X} was taken as the operand of {opcode:02X}{here}")
            }
            Cause::InReset => {
                format!("{byte:02X} came{here} while RESETB was low, and was ignored")
            }
            Cause::AsData => format!("{byte:02X} came{here} with RS high, as display data"),
        }
    }

    pub fn fix(&self) -> String {
        let byte = self.byte;
        match self.cause {
            Cause::Resetb => {
                "reset the chip before the set-up, or repeat the set-up after this reset; \
                 if the firmware does not reset here, look for a glitch or a floating RESETB pin"
                    .into()
            }
            Cause::E2 => format!("E2 resets this setting; move E2 ahead of {byte:02X}"),
            Cause::UndoneBy(other) => {
                format!("remove the {other:02X}, or repeat {byte:02X} after it")
            }
            Cause::OperandOf(opcode) => {
                format!("give {opcode:02X} an operand of its own, ahead of {byte:02X}")
            }
            Cause::InReset => {
                "release RESETB, and let the chip finish its reset, before the set-up".into()
            }
            Cause::AsData => {
                format!("if that {byte:02X} is meant as an instruction, set RS low for it")
            }
        }
    }
}

#[derive(Clone, Debug)]
enum Fate<L> {
    Unsent,
    InForce(u8),
    Lost(Loss<L>),
}

#[derive(Clone, Debug)]
pub(super) struct Evidence<L> {
    part: Part,
    fates: [Fate<L>; NEEDS],
    /// The latest write was an instruction that sets no address, so no drawing is to be expected.
    setting_up: bool,
    /// The latest write, if it was data that may be an instruction with the wrong RS.
    stray: Option<(Need, Loss<L>)>,
}

impl<L: Clone> Evidence<L> {
    pub fn new(part: Part) -> Self {
        Self {
            part,
            fates: std::array::from_fn(|_| Fate::Unsent),
            setting_up: true,
            stray: None,
        }
    }

    /// Why this need is not met, if the stream held an instruction for it.
    pub fn loss(&self, need: Need) -> Option<&Loss<L>> {
        match (&self.fates[need as usize], &self.stray) {
            (Fate::Lost(loss), _) => Some(loss),
            (Fate::Unsent, Some((stray, loss))) if *stray == need => Some(loss),
            _ => None,
        }
    }

    pub fn instruction(&mut self, byte: u8, instruction: Instruction, at: &L) {
        use Instruction::{ColumnHigh, ColumnLow, Page};
        self.end_data();
        self.setting_up = !matches!(instruction, Page(_) | ColumnHigh(_) | ColumnLow(_));
        if let Some(need) = Need::met_by(instruction) {
            self.fates[need as usize] = Fate::InForce(byte);
            return;
        }
        let undone = Cause::UndoneBy(byte);
        match instruction {
            Instruction::DisplayOn(false) => self.undo(&[Need::DisplayOn], undone, at),
            Instruction::EntireOn(true) => self.undo(&[Need::EntireOff], undone, at),
            Instruction::Power(_) => self.undo(&[Need::Power], undone, at),
            Instruction::Reset => self.reset(Cause::E2, at),
            _ => {}
        }
    }

    pub fn operand(&mut self, opcode: u8, byte: u8, in_range: bool, at: &L) {
        self.end_data();
        // A right operand that looks like an instruction says less than any earlier loss.
        self.miss(byte, Cause::OperandOf(opcode), !in_range, at);
    }

    pub fn refused(&mut self, byte: u8, at: &L) {
        self.miss(byte, Cause::InReset, true, at);
    }

    /// Only the last byte of a run can be a stray: a lone one in a set-up, or `AF` after a picture.
    pub fn data(&mut self, byte: u8, at: &L) {
        let lone = std::mem::replace(&mut self.setting_up, false);
        let need = (lone || byte == 0xAF).then(|| self.need_of(byte)).flatten();
        self.stray = need.map(|need| {
            (
                need,
                Loss {
                    byte,
                    cause: Cause::AsData,
                    at: at.clone(),
                },
            )
        });
    }

    pub fn reset(&mut self, cause: Cause, at: &L) {
        self.end_data();
        self.undo(&[Need::Resistor, Need::Volume, Need::Palette], cause, at);
        if cause == Cause::Resetb || self.part.row().e2_resets_all {
            self.undo(&[Need::DisplayOn, Need::Power], cause, at);
        }
    }

    fn end_data(&mut self) {
        if let Some((_, Loss { byte, cause, at })) = self.stray.take() {
            self.miss(byte, cause, false, &at);
        }
    }

    fn need_of(&self, byte: u8) -> Option<Need> {
        Need::met_by(self.part.decode(None, byte).instruction())
    }

    /// Notes a byte that the chip did not take as an instruction.
    fn miss(&mut self, byte: u8, cause: Cause, outranks_earlier: bool, at: &L) {
        let Some(need) = self.need_of(byte) else {
            return;
        };
        let fate = &mut self.fates[need as usize];
        if matches!(fate, Fate::Unsent) || outranks_earlier && matches!(fate, Fate::Lost(_)) {
            *fate = Fate::Lost(Loss {
                byte,
                cause,
                at: at.clone(),
            });
        }
    }

    fn undo(&mut self, needs: &[Need], cause: Cause, at: &L) {
        for &need in needs {
            let fate = &mut self.fates[need as usize];
            if let Fate::InForce(byte) = *fate {
                *fate = Fate::Lost(Loss {
                    byte,
                    cause,
                    at: at.clone(),
                });
            }
        }
    }
}
