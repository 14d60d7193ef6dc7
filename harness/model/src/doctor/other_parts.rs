//! The other parts on which every instruction so far makes sense.

use super::slips::is_in_range;
use crate::{Decoded, Instruction, Part};

#[derive(Clone, Debug)]
pub(super) struct OtherParts(Vec<(Part, Option<Decoded>)>);

impl OtherParts {
    /// The KS0711 gives a meaning to any `Fx xx`, so its fit says nothing.
    pub fn than(part: Part) -> Self {
        let others = Part::ALL
            .iter()
            .filter(|&&other| other != part && !other.is_gray() && !part.is_gray());
        Self(others.map(|&other| (other, None)).collect())
    }

    pub fn command(&mut self, byte: u8) {
        self.0.retain_mut(|(part, previous)| {
            let decoded = *previous.insert(part.decode(*previous, byte));
            match decoded.instruction() {
                Instruction::Test(_) | Instruction::Undefined(_) => false,
                // A volume that is too high is as wrong on one part as on another.
                Instruction::Volume(_) => true,
                _ => is_in_range(decoded, byte),
            }
        });
    }

    pub fn reset(&mut self) {
        self.0.iter_mut().for_each(|(_, previous)| *previous = None);
    }

    pub fn fitting(&self) -> Vec<Part> {
        let whole = self
            .0
            .iter()
            .filter(|(_, last)| !last.is_some_and(Decoded::takes_operand));
        whole.map(|(part, _)| *part).collect()
    }
}
