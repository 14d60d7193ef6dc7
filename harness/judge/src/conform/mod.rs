//! Judges someone else's controller by what its reads, or a window on its RAM, can show.
//!
//! Each case is a few transfers from power-up, about one claim. A claim that fails is reported once,
//! and nothing that rests on it is judged again; the oracle keeps track. A departure that would hide
//! too much in that way is taken on as a habit.

mod claim;
mod finding;
mod habit;
mod inquiry;
mod oracle;
mod probes;
mod random;
mod script;
mod shrink;

use ks07xx_model::{Part, Rule};

use crate::target::Target;
pub use finding::Finding;
use inquiry::Inquiry;

/// The rules of which reads can show every part.
const WHOLLY_SHOWN: [Rule; 16] = {
    use Rule::*;
    [
        Bus9, Bus10, Bus11, Bus12, Ram1, Ram2, Ram3, Ram4, Ram5, Ram6, Ram7, Cmd1, Cmd12, Cmd15,
        Cmd16, Gray1,
    ]
};

/// What [`conform`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conformance {
    /// What the core was judged as.
    pub part: Part,
    /// That of the random cases.
    pub seed: u64,
    /// Whether reads showed anything.
    pub has_reads: bool,
    /// Whether the core has a window on its RAM.
    pub has_window: bool,
    /// In the order of finding.
    pub findings: Vec<Finding>,
    /// The rules that were seen whole, with no difference.
    pub passed: Vec<Rule>,
    /// The rules that were not seen whole, each with the reason.
    pub unseen: Vec<(Rule, String)>,
    /// The transfers of the cases, without those spent on shrinking.
    pub transfers: u64,
}

/// Judges a target as a part. It needs no outputs in its samples, and need not load DDRAM. `None`
/// if the core shows nothing.
///
/// Transfers are made during a reset if `has_resetb`, or if the status shows the reset. Otherwise it
/// is taken for the reset of a whole system, in which no host runs.
pub fn conform<E>(
    target: &mut dyn Target<Error = E>,
    part: Part,
    has_resetb: bool,
    seed: u64,
) -> Result<Option<Conformance>, E> {
    let Some(mut inquiry) = Inquiry::open(target, part, has_resetb)? else {
        return Ok(None);
    };
    for probe in probes::LADDER {
        inquiry.probe(probe)?;
    }
    inquiry.roam(seed)?;

    let (mut passed, mut unseen) = (Vec::new(), Vec::new());
    for rule in Rule::ALL.into_iter().filter(|&rule| applies(rule, part)) {
        let differs = inquiry.findings.iter().any(|found| found.rule == rule);
        match why_unseen(&inquiry, rule) {
            Some(why) => unseen.push((rule, why)),
            None if differs => {}
            None => passed.push(rule),
        }
    }
    Ok(Some(Conformance {
        part,
        seed,
        has_reads: inquiry.has_reads,
        has_window: inquiry.has_window,
        findings: inquiry.findings,
        passed,
        unseen,
        transfers: inquiry.transfers,
    }))
}

fn applies(rule: Rule, part: Part) -> bool {
    match rule.id().split('-').next() {
        Some("GRAY") => part.is_gray(),
        Some("IND") => part.rtl().is_some(),
        _ => true,
    }
}

fn why_unseen<E>(inquiry: &Inquiry<E>, rule: Rule) -> Option<String> {
    let own = || (inquiry.statements.iter()).filter(|((of, _), _)| *of == rule);
    if let Some(((_, says), Some(cause))) = own().find(|(_, cause)| cause.is_some()) {
        return Some(format!("{cause}, so this was not seen: {says}"));
    }
    let why = match rule {
        Rule::Ram5 if inquiry.may_not_mirror() => "reads cannot show whether it mirrors the scan",
        _ if own().next().is_some() && WHOLLY_SHOWN.contains(&rule) => return None,
        _ if own().next().is_some() => "only what reads can show of it was checked",
        Rule::Bus3 | Rule::Cmd14 => "only what reads can show of it was checked",
        _ if rule.id().starts_with("BUS") || rule.id().starts_with("AC") => {
            "it is about the chip's own bus pins"
        }
        _ => "it shows only on the glass or the analog pins",
    };
    Some(why.into())
}
