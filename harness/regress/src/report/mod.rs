//! The result of a regression. One value is report.json, the `--json` output, and the source of
//! the terminal summary, the JUnit file and the page. docs/regression.md describes its keys.

// docs/regression.md describes each key, under its field's name.
#![allow(missing_docs)]

mod cause;
mod coverage;
mod evidence;
mod fold;

use ks07xx_files::Error;
use ks07xx_model::{Bus, Chip};
use serde::{Deserialize, Serialize};

use crate::plan::{Plan, Shard};
use crate::section::Section;
use crate::words::counted;

pub use cause::{Cause, Departure, Diagram, Role, Row, RtlNotes, Suspect};
pub use coverage::{BinCount, BinGroup, CoverageReport};
pub use evidence::{Evidence, ShrunkCase};
pub(crate) use fold::CaseResult;
pub use fold::Digest;

/// The version of report.json that this release writes; it reads this one and all before it.
pub(crate) const FORMAT: u32 = 1;

/// Everything known about a run. Its size does not grow with the number of cases.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub format: u32,
    pub pass: bool,
    /// Whether every case of the plan ran.
    pub complete: bool,
    pub target: String,
    pub tools: Tools,
    pub rtl_hash: String,
    pub plan: Plan,
    pub cases: u64,
    pub failed: u64,
    pub clocks: u64,
    /// Those of `clocks` that were not skipped as idle. The first release did not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clocks_evaluated: Option<u64>,
    /// How often a board's link lost bytes and a case was started again. A simulation has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retries: Option<u64>,
    pub transactions: u64,
    pub seconds: f64,
    pub digest: Digest,
    pub groups: Vec<Group>,
    pub vectors: Vec<Vector>,
    /// The first few cases of each signature, in the plan's order.
    pub failures: Vec<FailedCase>,
    /// The commonest first.
    pub signatures: Vec<Signature>,
    /// The commonest first. Only a simulation has any.
    #[serde(default)]
    pub causes: Vec<Cause>,
    #[serde(default)]
    pub rtl: RtlNotes,
    pub coverage: Option<CoverageReport>,
    pub sections: Vec<Section>,
}

/// The versions of what made a report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tools {
    pub ks07xx: String,
    pub verilator: String,
}

/// The totals of one chip on one bus.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub chip: Chip,
    pub bus: Bus,
    pub cases: u64,
    pub failed: u64,
    pub transactions: u64,
    pub clocks: u64,
}

/// A directed vector that ran.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vector {
    pub name: String,
    pub pass: bool,
}

/// A case that failed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FailedCase {
    pub case: String,
    /// Its position in the whole run.
    pub index: u64,
    /// A rule's id, or `PANIC`.
    pub rule: String,
    pub message: String,
    pub signature: String,
    /// Runs it again.
    pub command: String,
}

/// The failures of one rule on one kind of pin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signature {
    pub name: String,
    pub count: u64,
    /// The position of the first case.
    pub index: u64,
    /// That case's message, its rule's sentence and its last transfers.
    pub detail: String,
    pub evidence: Option<Evidence>,
}

/// What a run's cases ran on.
#[derive(Clone, Debug)]
pub struct Origin {
    target: String,
    rtl_hash: String,
    verilator: String,
}

impl Origin {
    /// A word for the target, a hash of the core's sources, and Verilator's version if it has a part.
    pub fn new(target: &str, rtl_hash: &str, verilator: &str) -> Self {
        Self {
            target: target.into(),
            rtl_hash: rtl_hash.into(),
            verilator: verilator.into(),
        }
    }
}

impl Report {
    /// A run that has not begun.
    pub fn new(origin: Origin, plan: Plan) -> Self {
        Self {
            format: FORMAT,
            pass: false,
            complete: false,
            target: origin.target,
            tools: Tools {
                ks07xx: env!("CARGO_PKG_VERSION").into(),
                verilator: origin.verilator,
            },
            rtl_hash: origin.rtl_hash,
            plan,
            cases: 0,
            failed: 0,
            clocks: 0,
            clocks_evaluated: Some(0),
            retries: None,
            transactions: 0,
            seconds: 0.0,
            digest: Digest::default(),
            groups: Vec::new(),
            vectors: Vec::new(),
            failures: Vec::new(),
            signatures: Vec::new(),
            causes: Vec::new(),
            rtl: RtlNotes::default(),
            coverage: None,
            sections: Vec::new(),
        }
    }

    /// Decides `pass`.
    pub fn conclude(&mut self, require_coverage: bool) {
        let covered = !require_coverage || self.holes() == 0;
        self.pass = self.complete && self.failed == 0 && covered;
    }

    fn holes(&self) -> usize {
        self.coverage.as_ref().map_or(0, |found| found.holes.len())
    }

    /// Whether the regression and every added section pass.
    pub fn all_pass(&self) -> bool {
        self.pass && self.sections.iter().all(|section| section.pass)
    }

    /// The kept cases of a signature.
    pub fn failures_of(&self, signature: &Signature) -> impl Iterator<Item = &FailedCase> {
        let failures = self.failures.iter();
        failures.filter(move |failure| failure.signature == signature.name)
    }

    /// The signatures that no cause accounts for.
    pub fn unexplained(&self) -> impl Iterator<Item = &Signature> {
        let explained = |name| {
            self.causes
                .iter()
                .any(|cause| cause.signatures.contains(name))
        };
        self.signatures
            .iter()
            .filter(move |found| !explained(&found.name))
    }

    /// All that lies on disk beside the report.
    pub fn evidence(&self) -> impl Iterator<Item = &Evidence> {
        let of_causes = self.causes.iter().flat_map(|found| &found.evidence);
        of_causes.chain(self.signatures.iter().flat_map(|found| &found.evidence))
    }

    /// The plan that runs this report's failures again.
    pub fn rerun_plan(&self) -> Result<Plan, Error> {
        // A rerun that was cut short has not cleared the cases that it did not reach.
        let rerun: Vec<_> = if self.complete || self.plan.rerun.is_empty() {
            self.failures.iter().map(|kept| kept.case.clone()).collect()
        } else {
            self.plan.rerun.clone()
        };
        if rerun.is_empty() {
            return Err(Error("there are no cases to run".into()));
        }
        Ok(Plan {
            seeds: Some(0),
            soak_seconds: None,
            shard: Shard::WHOLE,
            rerun,
            ..self.plan
        })
    }

    /// Adds a section, in place of any with its title.
    pub fn add_section(&mut self, new: Section) {
        match self.sections.iter_mut().find(|old| old.title == new.title) {
            Some(old) => *old = new,
            None => self.sections.push(new),
        }
    }

    /// The regression's result in one line.
    pub(crate) fn headline(&self) -> String {
        let cases = counted(self.cases, "case");
        let result = match self.failed {
            0 => format!("{cases} passed"),
            failed => {
                let signatures = counted(self.signatures.len() as u64, "signature");
                let causes = counted(self.causes.len() as u64, "cause");
                match self.unexplained().count() {
                    _ if self.causes.is_empty() => {
                        format!("{failed} of {cases} failed, with {signatures}")
                    }
                    0 => format!("{failed} of {cases} failed, with {signatures} from {causes}"),
                    rest => format!(
                        "{failed} of {cases} failed, with {signatures}, all but {rest} from {causes}"
                    ),
                }
            }
        };
        let mut caveat = if !self.complete {
            "; the run did not finish".into()
        } else if self.fails_on_holes_alone() {
            format!("; {} not hit", counted(self.holes() as u64, "coverage bin"))
        } else {
            String::new()
        };
        if let Some(retries @ 1..) = self.retries {
            caveat += &format!("; retried {} after lost bytes", counted(retries, "time"));
        }
        let Self {
            transactions,
            clocks,
            seconds,
            ..
        } = self;
        format!("{result}{caveat} ({transactions} transactions, {clocks} clocks, {seconds:.1} s)")
    }

    pub(crate) fn fails_on_holes_alone(&self) -> bool {
        !self.pass && self.complete && self.failed == 0
    }
}
