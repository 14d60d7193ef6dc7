//! What the doctor reports.

use std::fmt;

use super::FinalState;
use crate::words::words;

/// The stable name of a kind of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WarningCode {
    /// An opcode kept for the maker's tests.
    TestOpcode,
    /// An opcode that the chip does not define.
    UndefinedOpcode,
    /// Display data between an instruction and its operand.
    OperandInterrupted,
    /// Display data written where there is no RAM.
    WriteLost,
    /// The picture holds bytes written under the other ADC setting.
    AdcChangedAfterWrite,
    /// The scan shows RAM that was never written.
    UnwrittenRamShown,
    /// The display ends up off.
    DisplayOff,
    /// The chip ends up in power save.
    PowerSave,
    /// Every pixel ends up forced on.
    EntireDisplayOn,
    /// The power circuits end up unable to drive the glass.
    PowerOff,
    /// The regulator ends up set outside the chip's range.
    V0OutOfRange,
    /// The gray palette leaves DC on the glass.
    GrayDc,
    /// A gray pulse is wider than the line, so it counts as 0.
    GrayWidthTooLarge,
    /// Power save is ended by `AF` alone, which no datasheet promises.
    WakeWithoutA4,
    /// An operand that its instruction does not take.
    OperandOutOfRange,
    /// Opcodes that this part lacks, in a stream that makes sense on one other part.
    OtherPart,
}

words!(WarningCode, "warning code", {
    TestOpcode => "test-opcode",
    UndefinedOpcode => "undefined-opcode",
    OperandInterrupted => "operand-interrupted",
    WriteLost => "write-lost",
    AdcChangedAfterWrite => "adc-changed-after-write",
    UnwrittenRamShown => "unwritten-ram-shown",
    DisplayOff => "display-off",
    PowerSave => "power-save",
    EntireDisplayOn => "entire-display-on",
    PowerOff => "power-off",
    V0OutOfRange => "v0-out-of-range",
    GrayDc => "gray-dc",
    GrayWidthTooLarge => "gray-width-too-large",
    WakeWithoutA4 => "wake-without-a4",
    OperandOutOfRange => "operand-out-of-range",
    OtherPart => "other-part",
});

/// One mistake, with its repeats folded in.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Warning<L> {
    /// The kind of mistake.
    pub code: WarningCode,
    /// What happened, the first time.
    pub message: String,
    /// What it does to the display.
    pub symptom: String,
    /// What to change.
    pub fix: String,
    /// Where it first happened. For something never sent, the end of the stream; for something
    /// that was sent and undone, what undid it.
    pub at: L,
    /// How often it happened.
    pub count: u64,
}

impl<L> fmt::Display for Warning<L> {
    /// Three lines, without the location, which only its owner knows how to print.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.code, self.message)?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        write!(f, "\n  symptom: {}\n  fix: {}", self.symptom, self.fix)
    }
}

/// The verdict on a whole stream.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Diagnosis<L> {
    /// Mistakes along the way, in order, and then those in the final state.
    pub warnings: Vec<Warning<L>>,
    /// How the stream leaves the chip.
    pub state: FinalState,
}

/// A warning's words, before it has a place.
pub(super) struct Finding {
    pub code: WarningCode,
    pub message: String,
    pub symptom: &'static str,
    pub fix: String,
}

impl Finding {
    pub fn at<L: Clone>(self, at: &L) -> Warning<L> {
        let Self {
            code,
            message,
            symptom,
            fix,
        } = self;
        Warning {
            code,
            message,
            symptom: symptom.into(),
            fix,
            at: at.clone(),
            count: 1,
        }
    }
}
