//! What the diagnosis made of a run's failures. None of it bears on the verdict.

use std::cmp::Reverse;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::evidence::Evidence;

/// Two causes are one if the first suspect of each is among this many of the other's.
const CLOSE_SUSPECTS: usize = 3;

/// The failures that one fault explains.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cause {
    /// By name.
    pub signatures: Vec<String>,
    pub cases: u64,
    /// The text of the simplest test found that shows it.
    pub vector: String,
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
    /// How the vector fails, and on a second line the rule's sentence.
    pub message: String,
    pub departure: Option<Departure>,
    /// What tests that differ from the vector in one way do, in words.
    pub neighbours: Vec<String>,
    /// Runs again the case that the vector came from.
    pub command: String,
    pub evidence: Option<Evidence>,
    pub diagram: Option<Diagram>,
}

/// A line of RTL that may hold the fault.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suspect {
    pub file: String,
    pub line: u32,
    /// What the line drives.
    pub signal: String,
    pub reason: String,
}

/// The first value in the RTL that differs from the model's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Departure {
    /// Its path from the top of the core.
    pub signal: String,
    /// Seconds from power-up.
    pub time: f64,
    /// What the vector was doing, as in "at the second `cmd E0`".
    pub when: String,
    pub expected: String,
    pub actual: String,
}

/// Some signals around a departure. It has a column for each clock in which any of them changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    /// Each column's time in seconds.
    pub times: Vec<f64>,
    /// The columns of the departure and of the failed check.
    pub departure: Option<usize>,
    pub failure: Option<usize>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub role: Role,
    /// Whether it is one wire, with the values 0 and 1.
    pub wire: bool,
    /// For each column; empty where there is none.
    pub values: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Input,
    Expected,
    /// To be held against the row before it.
    Actual,
    Suspect,
}

/// Which RTL was diagnosed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RtlNotes {
    /// The folder that `rtl/` stands for, if it is not the checkout's own.
    pub folder: Option<String>,
    /// The lines that git says are uncommitted, as `FILE:LINE` or `FILE:FIRST-LAST`.
    pub uncommitted: Vec<String>,
    /// What the diagnosis could not read, with its file and line.
    pub unreadable: Option<String>,
}

impl Suspect {
    /// As `FILE:LINE`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }
}

impl fmt::Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            signal,
            when,
            expected,
            actual,
            ..
        } = self;
        write!(
            f,
            "`{signal}` is the first thing to go wrong, {when}: it is {actual}, and should be {expected}."
        )
    }
}

impl RtlNotes {
    /// Each note as a sentence.
    pub fn sentences(&self) -> Vec<String> {
        const MOST_SHOWN: usize = 8;
        let (shown, rest) = self
            .uncommitted
            .split_at(self.uncommitted.len().min(MOST_SHOWN));
        let more = if rest.is_empty() { "" } else { ", and more" };
        let edits = format!(
            "Uncommitted edits, which the diagnosis did not use: {}{more}.",
            shown.join(", ")
        );
        let sentences = [
            self.folder
                .as_ref()
                .map(|folder| format!("Here rtl/ stands for {folder}.")),
            self.unreadable.as_ref().map(|why| format!("{why}.")),
            (!shown.is_empty()).then_some(edits),
        ];
        sentences.into_iter().flatten().collect()
    }
}

impl Cause {
    /// Whether the two point at the same place.
    fn is_like(&self, other: &Self) -> bool {
        let backs = |one: &Self, another: &Self| {
            let first = one.suspects.first().map(Suspect::place);
            let mut close = another.suspects.iter().take(CLOSE_SUSPECTS);
            close.any(|suspect| Some(suspect.place()) == first)
        };
        let signal = |cause: &Self| cause.departure.as_ref().map(|found| found.signal.clone());
        match self.suspects.is_empty() || other.suspects.is_empty() {
            false => backs(self, other) && backs(other, self),
            true if signal(self).is_some() => signal(self) == signal(other),
            true => self
                .signatures
                .iter()
                .any(|name| other.signatures.contains(name)),
        }
    }

    /// The vector's lines, without its opening comment and its format.
    pub fn vector_lines(&self) -> Vec<&str> {
        let lines = self
            .vector
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines.filter(|line| !line.starts_with("format ")).collect()
    }

    fn transfers(&self) -> usize {
        let shrunk = self
            .evidence
            .as_ref()
            .and_then(|found| found.shrunk.as_ref());
        shrunk.map_or(usize::MAX, |shrunk| shrunk.transactions)
    }
}

/// Adds a cause from another shard. Of two that are alike, the one with the shorter vector speaks.
pub(super) fn join(causes: &mut Vec<Cause>, mut new: Cause) {
    let first = |cause: &Cause| cause.suspects.first().map(Suspect::place);
    let alike = (0..causes.len()).filter(|&at| causes[at].is_like(&new));
    if let Some(at) = alike.min_by_key(|&at| first(&causes[at]) != first(&new)) {
        let mut other = causes.remove(at);
        if (other.transfers(), &other.vector) < (new.transfers(), &new.vector) {
            std::mem::swap(&mut other, &mut new);
        }
        new.cases += other.cases;
        other
            .signatures
            .retain(|name| !new.signatures.contains(name));
        new.signatures.append(&mut other.signatures);
    }
    causes.push(new);
    causes.sort_by_cached_key(|cause| (Reverse(cause.cases), cause.vector.clone()));
}
