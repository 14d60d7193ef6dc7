//! Wiring faults come first, and in place of the advice that they would cause.

use ks07xx_capture::{Error, Findings};
use ks07xx_faults::Inspection;
use ks07xx_model::WarningCode;

use crate::warning::Warning;

/// The wiring faults, and then what else is suspect on the bus.
pub fn on_the_bus(findings: &Findings, inspection: &Inspection) -> Vec<Warning> {
    let is_explained = inspection.may_lack_clocks || inspection.explains_partial_bytes;
    let others = findings.warnings.iter();
    let others = others.filter(|warning| !(is_explained && warning.code == "partial-byte"));
    let faults = inspection.warnings.iter().chain(&inspection.unfamiliar);
    let all = faults.chain(others);
    all.cloned().map(Warning::from).collect()
}

/// The warnings about the bytes that can be trusted, and a sentence on the others if there are any.
pub fn advice(
    refused_writes: Option<ks07xx_capture::Warning>,
    diagnosed: Vec<ks07xx_model::Warning<i64>>,
    inspection: &Inspection,
) -> (Vec<Warning>, Option<String>) {
    use WarningCode::{OperandInterrupted, TestOpcode, UndefinedOpcode, WriteLost};
    let all = diagnosed.len() + usize::from(refused_writes.is_some());
    let is_trusted = |warning: &ks07xx_model::Warning<i64>| {
        let is_slip = matches!(
            warning.code,
            TestOpcode | UndefinedOpcode | OperandInterrupted | WriteLost
        );
        inspection.doubt.is_none() || is_slip && !inspection.doubts_bytes
    };
    let refused_writes = refused_writes
        .filter(|_| inspection.doubt.is_none())
        .map(Warning::from);
    let trusted: Vec<_> = refused_writes
        .into_iter()
        .chain(diagnosed.into_iter().filter(is_trusted).map(Warning::from))
        .collect();
    let doubt = inspection.doubt.filter(|_| trusted.len() < all);
    (
        trusted,
        doubt.map(|doubt| format!("advice on the firmware is held back, since {doubt}")),
    )
}

/// Why there is no verdict on channels that were only guessed.
pub fn only_a_guess(map: &str, transfers: u64) -> String {
    let plural = if transfers == 1 { "" } else { "s" };
    format!(
        "the channels are only a guess, and the {transfers} transfer{plural} on them cannot show that it is right. Name the display's pins with --map; if they are these, give {map}"
    )
}

/// The error for a capture that cannot be judged, with the warnings that may explain it.
pub fn refusal(cause: &str, findings: &Findings, inspection: &Inspection) -> Error {
    let warnings = on_the_bus(findings, inspection).into_iter();
    Error::Wiring(warnings.fold(cause.to_owned(), |text, warning| {
        format!("{text}\n{warning}")
    }))
}
