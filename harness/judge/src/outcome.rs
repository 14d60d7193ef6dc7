//! What came of running a program.

use std::fmt;

use ks07xx_glass::Glass;
use ks07xx_model::{Decoded, Effect, RamWrite, Rule, Transaction};
use ks07xx_ports::Outputs;
use ks07xx_program::{Pin, Side};

use crate::coverage::Coverage;

/// The result of one program on one target.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The first check that failed.
    pub failure: Option<Failure>,
    /// Every data and status byte that the target gave, in order.
    pub reads: Vec<u8>,
    /// Each chip at the end, master first.
    pub chips: Vec<ChipOutcome>,
    /// When each step that ran began.
    pub step_times_ps: Vec<u64>,
    /// System clocks checked, over all chips.
    pub clocks: u64,
    /// A hash of all stimulus and results.
    pub digest: u64,
    /// The bins hit; none if a check failed.
    pub coverage: Coverage,
}

impl Outcome {
    /// Transfers checked, over all chips.
    pub fn transactions(&self) -> u64 {
        let logs = self.chips.iter().flat_map(|chip| &chip.log);
        logs.filter(|logged| logged.transaction.is_some()).count() as u64
    }
}

/// One chip at the end of a program.
#[derive(Clone, Debug, Default)]
pub struct ChipOutcome {
    /// The target's DDRAM: nine pages, in SEG order.
    pub ddram: Vec<Vec<u8>>,
    /// The target's outputs.
    pub outputs: Outputs,
    /// What its pins did to the glass after the last step, if that was measured.
    pub glass: Option<Glass>,
    /// The model's steady picture, 65 x 132, if the glass was measured.
    pub expected_picture: Option<Vec<Vec<f64>>>,
    /// Everything that reached it over the bus.
    pub log: Vec<Logged>,
    /// Lines scanned.
    pub lines: u64,
}

/// A transfer or a RESETB pulse, as the model understood it. It displays in plain words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Logged {
    /// When it took effect.
    pub time_ps: u64,
    /// The step that made it.
    pub step: usize,
    /// The transfer; `None` for RESETB.
    pub transaction: Option<Transaction>,
    instruction: Option<Decoded>,
    write: Option<RamWrite>,
    read: Option<u8>,
    refused: bool,
}

impl Logged {
    /// Records what the model made of a transfer.
    #[inline]
    pub fn new(
        time_ps: u64,
        step: usize,
        transaction: Option<Transaction>,
        effect: Effect,
    ) -> Self {
        let Effect {
            instruction,
            write,
            read,
            ..
        } = effect;
        let refused = effect.rules.contains(Rule::Bus10) && read.is_none();
        Self {
            time_ps,
            step,
            transaction,
            instruction: instruction.map(Decoded::from),
            write,
            read,
            refused,
        }
    }

    /// The same, with the words of an instruction that only some parts have.
    pub(crate) fn decoded(self, instruction: Option<Decoded>) -> Self {
        Self {
            instruction,
            ..self
        }
    }

    /// Whether this is a transfer that the chip ignored, RESETB being low (BUS-10).
    pub fn was_refused(&self) -> bool {
        self.refused
    }

    /// What it does or gives, as in `set page 3`, `to page 3 byte 0` and `should give 5A`.
    pub fn meaning(&self) -> String {
        match (self.transaction, self.instruction, self.write, self.read) {
            (None, ..) => "resets the chip".into(),
            (Some(Transaction::Command(_)), Some(instruction), ..) => instruction.to_string(),
            (Some(Transaction::Data(_)), _, Some(RamWrite { page, index, .. }), _) => {
                format!("to page {page} byte {index}")
            }
            (Some(Transaction::Data(_)), ..) => "reaches no RAM".into(),
            (.., Some(byte)) => format!("should give {byte:02X}"),
            _ => "refused in reset".into(),
        }
    }
}

impl fmt::Display for Logged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(transaction) = self.transaction else {
            return f.write_str("RESETB low");
        };
        match (transaction, self.read) {
            (Transaction::Command(byte), _) => write!(f, "cmd {byte:02X}: {}", self.meaning()),
            (Transaction::Data(byte), _) => write!(f, "data {byte:02X}: {}", self.meaning()),
            (Transaction::Status, Some(byte)) => write!(f, "status {byte:02X}"),
            (_, Some(byte)) => write!(f, "read {byte:02X}"),
            (_, None) => write!(f, "read: {}", self.meaning()),
        }
    }
}

/// A check that failed.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// The rule of the spec that was broken.
    pub rule: Rule,
    /// When, from power-up.
    pub time_ps: u64,
    /// The index of the step under way; `None` in the opening reset and after the last step.
    pub step: Option<usize>,
    /// That step's line in its vector file.
    pub line: Option<u32>,
    /// Which chip.
    pub side: Side,
    /// The output that differed, if it was one.
    pub pin: Option<Pin>,
    /// The pin or address, in words.
    pub place: String,
    /// What it should have been.
    pub expected: String,
    /// What it was.
    pub actual: String,
    /// The last few things that reached this chip, oldest first.
    pub recent: Vec<Logged>,
}

impl Failure {
    /// A failure that belongs to no step or pin.
    pub fn plain(
        rule: Rule,
        time_ps: u64,
        side: Side,
        place: impl ToString,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Self {
        let (place, expected, actual) =
            (place.to_string(), expected.to_string(), actual.to_string());
        Self {
            rule,
            time_ps,
            step: None,
            line: None,
            side,
            pin: None,
            place,
            expected,
            actual,
            recent: Vec::new(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:.3} us", self.rule, self.time_ps as f64 / 1e6)?;
        match (self.step, self.line) {
            (Some(step), Some(line)) => write!(f, ", step {} (line {line})", step + 1)?,
            (Some(step), None) => write!(f, ", step {}", step + 1)?,
            (None, _) if self.recent.is_empty() => {}
            (None, _) => f.write_str(", after the last step")?,
        }
        let chip = if self.side == Side::Slave {
            "the slave's "
        } else {
            ""
        };
        write!(
            f,
            ": {chip}{} expected {}, got {}",
            self.place, self.expected, self.actual
        )
    }
}

/// A running hash, cheap enough to take in every pin change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Digest(pub u64);

impl Digest {
    /// Takes in one word.
    #[inline]
    pub fn add(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}
