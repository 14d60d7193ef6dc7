//! Mistakes that show in a single transaction.

use super::warning::{Finding, Warning, WarningCode};
use crate::{Decoded, Instruction, Part};

/// Opcodes reported one by one; noise on the bus would otherwise give a warning for each of 100.
const NAMED_OPCODES: usize = 8;

/// A mistake. Its repeats fold into one warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// `None` stands for all opcodes beyond the first few.
    TestOpcode(Option<u8>),
    UndefinedOpcode(Option<u8>),
    /// After this opcode.
    Interrupted(u8),
    /// The opcode, and the operand as it came and as it was taken.
    OperandOutOfRange(u8, u8, Decoded),
    RanOffPage,
    ColumnOutOfRange,
    /// Out of range, with one half left from before.
    HalfColumn,
    PageOutOfRange,
    WakeWithoutA4,
}

impl Slip {
    fn repeats(self, earlier: Self) -> bool {
        match (self, earlier) {
            (Self::OperandOutOfRange(opcode, ..), Self::OperandOutOfRange(other, ..)) => {
                opcode == other
            }
            _ => self == earlier,
        }
    }
}

/// Whether a byte is one that its instruction takes. Any opcode is.
pub(super) fn is_in_range(decoded: Decoded, byte: u8) -> bool {
    match decoded.instruction() {
        Instruction::Volume(kept) | Instruction::IndicatorMode(kept) => kept == byte,
        _ => !decoded.is_operand() || decoded.pair().is_none_or(|pair| pair.allows(byte)),
    }
}

#[derive(Clone, Debug)]
pub(super) struct Slips<L> {
    part: Part,
    seen: Vec<(Slip, Warning<L>)>,
}

impl<L: Clone> Slips<L> {
    pub fn new(part: Part) -> Self {
        Self {
            part,
            seen: Vec::new(),
        }
    }

    /// Notes a slip made with this page and column addressed.
    pub fn note(&mut self, slip: Slip, (page, column): (u8, u16), at: &L) {
        let slip = self.unnamed_if_many(slip);
        match self.seen.iter_mut().find(|(seen, _)| slip.repeats(*seen)) {
            Some((_, warning)) => warning.count += 1,
            None => self
                .seen
                .push((slip, describe(slip, self.part, page, column).at(at))),
        }
    }

    fn unnamed_if_many(&self, slip: Slip) -> Slip {
        let unnamed = match slip {
            Slip::TestOpcode(_) => Slip::TestOpcode(None),
            Slip::UndefinedOpcode(_) => Slip::UndefinedOpcode(None),
            _ => return slip,
        };
        let same_kind = |seen: &Slip| std::mem::discriminant(seen) == std::mem::discriminant(&slip);
        let named = self.seen.iter().map(|(seen, _)| *seen).filter(same_kind);
        if named.clone().count() < NAMED_OPCODES || named.clone().any(|seen| seen == slip) {
            slip
        } else {
            unnamed
        }
    }

    /// The warnings, given the other parts on which every instruction makes sense.
    pub fn warnings(self, fitting: &[Part]) -> Vec<Warning<L>> {
        let is_foreign = |slip: Slip| match slip {
            Slip::OperandOutOfRange(opcode, ..) => self.part.row().pair(opcode).is_some(),
            _ => matches!(slip, Slip::TestOpcode(_) | Slip::UndefinedOpcode(_)),
        };
        let mut replacement = match fitting {
            [other] => self.other_part(*other),
            _ => None,
        };
        let replaced = replacement.is_some();
        let names: Vec<_> = fitting.iter().map(Part::to_string).collect();
        let mut warnings = Vec::new();
        for (slip, mut warning) in self.seen.iter().cloned() {
            if is_foreign(slip) && replaced {
                warnings.extend(replacement.take());
                continue;
            }
            if is_foreign(slip) && !fitting.is_empty() {
                warning.fix = format!(
                    "the bytes make sense with --chip {}, so give that if it is your part; if not, {}",
                    either(&names),
                    warning.fix
                );
            }
            warnings.push(warning);
        }
        warnings
    }

    /// One warning for all the opcodes that this part lacks, if there are any.
    fn other_part(&self, other: Part) -> Option<Warning<L>> {
        let lacked = self.seen.iter().filter_map(|(slip, warning)| match slip {
            Slip::TestOpcode(byte) | Slip::UndefinedOpcode(byte) => Some((*byte, warning)),
            _ => None,
        });
        let (_, first) = lacked.clone().next()?;
        let bytes: Vec<_> = lacked
            .filter_map(|(byte, _)| Some(format!("{:02X}", byte?)))
            .collect();
        let part = self.part;
        let finding = Finding {
            code: WarningCode::OtherPart,
            message: format!(
                "the bytes make sense only on the {other}; the {part} has no instruction {}",
                either(&bytes)
            ),
            symptom: "on this part those settings are not made, and their operands run as instructions",
            fix: format!(
                "give --chip {other}; if the module really has the {part}, use a driver for that"
            ),
        };
        Some(finding.at(&first.at))
    }
}

/// `a, b or c`.
fn either(words: &[String]) -> String {
    match words {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => words.concat(),
    }
}

fn wrong_operand(part: Part, opcode: u8, operand: Decoded, byte: u8) -> Finding {
    let (allowed, result) = match (operand.instruction(), operand.pair()) {
        (_, Some(pair)) => {
            let allowed: Vec<_> = pair
                .operands
                .iter()
                .map(|byte| format!("{byte:02X}"))
                .collect();
            (either(&allowed), String::new())
        }
        (Instruction::Volume(volume), _) => {
            ("00 to 3F".into(), format!("; that sets volume {volume}"))
        }
        _ => ("00 to 03".into(), String::new()),
    };
    let as_opcode = part.decode(None, byte);
    let (symptom, fix) = match as_opcode.instruction() {
        // No driver means a start line by a volume of 40 to 7F.
        Instruction::Undefined(_) | Instruction::Test(_) | Instruction::StartLine(_) => (
            "the setting is not the one meant; with a volume, the screen is too faint or too dark",
            format!("keep the operand to {allowed}"),
        ),
        _ => (
            "the setting is not the one meant, and if the byte is an instruction, that is lost",
            format!(
                "if {byte:02X} is meant as an instruction ({as_opcode}), give {opcode:02X} an operand \
                 ahead of it; the operand must be {allowed}"
            ),
        ),
    };
    Finding {
        code: WarningCode::OperandOutOfRange,
        message: format!(
            "{byte:02X} is taken as the operand of {opcode:02X}, which on the {part} takes {allowed}{result}"
        ),
        symptom,
        fix,
    }
}

fn describe(slip: Slip, part: Part, page: u8, column: u16) -> Finding {
    let name =
        |opcode: Option<u8>| opcode.map_or("yet another byte".into(), |byte| format!("{byte:02X}"));
    let row = part.row();
    let bytes = row.bytes_per_page();
    match slip {
        Slip::TestOpcode(Some(0xF8)) => Finding {
            code: WarningCode::TestOpcode,
            message: format!(
                "F8 is a test opcode on the {part}; ST7565 drivers send it to set the booster"
            ),
            symptom: "a real chip may enter a test mode, and the byte after F8 runs as an instruction",
            fix: "remove F8 and the byte after it; the board's wiring sets the boost".into(),
        },
        Slip::TestOpcode(Some(byte)) if row.pair(byte).is_some() => Finding {
            code: WarningCode::TestOpcode,
            message: format!("{byte:02X} is a test opcode on the {part}, and takes an operand"),
            symptom: "a real chip may enter a test mode, and the next instruction byte is swallowed",
            fix: "remove it and its operand; if it is display data, send it with RS high".into(),
        },
        Slip::TestOpcode(opcode) => Finding {
            code: WarningCode::TestOpcode,
            message: format!("{} is a test opcode on the {part}", name(opcode)),
            symptom: "a real chip may enter a test mode and misbehave until it is reset",
            fix: "remove it; if it is display data, send it with RS high".into(),
        },
        Slip::UndefinedOpcode(opcode) => Finding {
            code: WarningCode::UndefinedOpcode,
            message: format!("{} is not an instruction of the {part}", name(opcode)),
            symptom: "the setting is not made, and any operand runs as an instruction",
            fix: "check that the driver is for this chip, and that display data goes with RS high"
                .into(),
        },
        Slip::OperandOutOfRange(opcode, byte, operand) => wrong_operand(part, opcode, operand, byte),
        Slip::Interrupted(opcode) => Finding {
            code: WarningCode::OperandInterrupted,
            message: format!("display data came between {opcode:02X} and its operand"),
            symptom: "the next instruction is swallowed as the operand, so both settings are wrong",
            fix: format!("the operand must come right after {opcode:02X}, with RS low"),
        },
        Slip::RanOffPage => Finding {
            code: WarningCode::WriteLost,
            message: format!(
                "a write ran past the last column of page {page} and {}",
                if row.stays_on_last_column { "replaced that column" } else { "was lost" }
            ),
            symptom: "the picture is cut off on one side, or only its first eight lines appear",
            fix: format!(
                "send at most {bytes} bytes from column 0, then set the page and column again; {}",
                match row.wrap_bytes() {
                    Some([opcode, operand]) => format!("both wrap only while {opcode:02X} {operand:02X} is in force"),
                    None => "neither wraps".into(),
                }
            ),
        },
        Slip::ColumnOutOfRange | Slip::HalfColumn => Finding {
            code: WarningCode::WriteLost,
            message: format!(
                "a write to column {} was lost; the last is 131",
                usize::from(column) * crate::SEGS / bytes
            ),
            symptom: "part of the picture is missing",
            fix: if slip == Slip::HalfColumn {
                "set both halves of the column: 1x for the high four bits and 0x for the low"
            } else {
                "the drawing overruns the line; clip or shorten it, and allow for the driver's column offset"
            }
            .into(),
        },
        Slip::WakeWithoutA4 => Finding {
            code: WarningCode::WakeWithoutA4,
            message: "power save is ended by AF alone, with entire display on (A5) still set".into(),
            symptom: "a real chip may stay blank, since every datasheet asks for A4; here it wakes with every pixel lit",
            fix: "put A4 ahead of this AF; to light every pixel, A5 must come after AF".into(),
        },
        Slip::PageOutOfRange => Finding {
            code: WarningCode::WriteLost,
            message: format!("a write to page {page} was lost; the last is 8"),
            symptom: "part of the picture is missing",
            fix: "use B0 to B7, or B8 for icons; a page is eight lines".into(),
        },
    }
}
