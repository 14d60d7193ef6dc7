//! The report on someone else's controller.

use std::io::{self, Write};

use ks07xx_judge::{Conformance, Finding};
use ks07xx_model::{Part, Rule};
use serde::Serialize;

use crate::words::{counted, verdict};

const FORMAT: u32 = 1;

/// What `ks07xx conform` found. docs/conform.md describes its JSON.
#[derive(Clone, Debug, Serialize)]
pub struct ConformanceReport {
    format: u32,
    pub(crate) tools: Tools,
    pub(crate) pass: bool,
    pub(crate) chip: Part,
    pub(crate) rtl_hash: String,
    seed: u64,
    reads: bool,
    window: bool,
    transfers: u64,
    pub(crate) differences: Vec<Difference>,
    pub(crate) passed: Vec<Rule>,
    pub(crate) unseen: Vec<Unseen>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Tools {
    pub ks07xx: &'static str,
    pub verilator: String,
}

/// A rule's findings that fail, or those that are only noted.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Difference {
    pub rule: Rule,
    pub ruling: bool,
    #[serde(flatten)]
    first: Example,
    also: Vec<Example>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Example {
    pub says: &'static str,
    pub did: String,
    pub transfers: Vec<String>,
    pub vector: String,
    pub waveform: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Unseen {
    pub rule: Rule,
    pub why: String,
}

impl Difference {
    pub fn examples(&self) -> impl Iterator<Item = &Example> {
        [&self.first].into_iter().chain(&self.also)
    }

    pub fn verdict(&self) -> &'static str {
        if self.ruling { "NOTE" } else { "FAIL" }
    }

    /// Who says what the core should do.
    pub fn source(&self) -> &'static str {
        if self.ruling { "Ruling" } else { "Datasheet" }
    }

    pub fn text(&self) -> String {
        let example = |example: &Example| {
            let source = format!("{}:", self.source());
            format!(
                "  {source:<10} {}\n  Core:      {}\n    {}\n  Files:     {}, {}\n",
                example.says,
                example.did,
                example.transfers.join("\n    "),
                example.vector,
                example.waveform,
            )
        };
        self.examples().map(example).collect::<Vec<_>>().join("\n")
    }
}

impl ConformanceReport {
    /// `save` is given each finding, with the names of its vector and its waveform.
    pub fn new<E>(
        found: &Conformance,
        rtl_hash: &str,
        verilator: &str,
        mut save: impl FnMut(&Finding, &str, &str) -> Result<(), E>,
    ) -> Result<Self, E> {
        let kind = |finding: &Finding| (finding.ruling, finding.rule);
        let mut findings: Vec<&Finding> = found.findings.iter().collect();
        findings.sort_by_key(|finding| kind(finding));
        let mut differences = Vec::new();
        for alike in findings.chunk_by(|a, b| kind(a) == kind(b)) {
            let (ruling, rule) = kind(alike[0]);
            let mut examples = Vec::new();
            for (number, finding) in (1..).zip(alike) {
                let stem = format!("{rule}-{}{number}", if ruling { "note" } else { "fail" });
                let (vector, waveform) = (format!("{stem}.vec"), format!("{stem}.vcd"));
                save(finding, &vector, &waveform)?;
                examples.push(Example {
                    says: finding.says,
                    did: finding.did.clone(),
                    transfers: finding.transfers(),
                    vector,
                    waveform,
                });
            }
            differences.push(Difference {
                rule,
                ruling,
                first: examples.remove(0),
                also: examples,
            });
        }
        let unseen = found.unseen.iter().cloned();
        Ok(Self {
            format: FORMAT,
            tools: Tools {
                ks07xx: env!("CARGO_PKG_VERSION"),
                verilator: verilator.into(),
            },
            pass: differences.iter().all(|difference| difference.ruling),
            chip: found.part,
            rtl_hash: rtl_hash.into(),
            seed: found.seed,
            reads: found.has_reads,
            window: found.has_window,
            transfers: found.transfers,
            differences,
            passed: found.passed.clone(),
            unseen: unseen.map(|(rule, why)| Unseen { rule, why }).collect(),
        })
    }

    /// Whether the core differs only in rulings, as far as it could be seen.
    pub fn passes(&self) -> bool {
        self.pass
    }

    pub(crate) fn headline(&self) -> String {
        let noted = self.differences.iter().filter(|it| it.ruling).count();
        let sight = match (self.reads, self.window) {
            (true, true) => "reads and the window",
            (true, false) => "reads alone",
            (false, _) => "the window alone, since data_out showed nothing",
        };
        format!(
            "{} broken, {noted} noted, {} passed, {} not seen whole; as a {}, in {} transfers, by {sight}",
            counted((self.differences.len() - noted) as u64, "rule"),
            self.passed.len(),
            self.unseen.len(),
            self.chip,
            self.transfers,
        )
    }

    /// The rules that were not seen, joined for each reason.
    pub(crate) fn unseen_by_reason(&self) -> Vec<(String, &str)> {
        let mut rows: Vec<(String, &str)> = Vec::new();
        for Unseen { rule, why } in &self.unseen {
            match rows.iter_mut().find(|row| row.1 == why) {
                Some(row) => row.0 += &format!(" {rule}"),
                None => rows.push((rule.to_string(), why)),
            }
        }
        rows
    }

    pub(crate) fn passed_words(&self) -> String {
        let ids: Vec<&str> = self.passed.iter().map(|rule| rule.id()).collect();
        if ids.is_empty() {
            "none".into()
        } else {
            ids.join(" ")
        }
    }

    /// Writes it for a terminal.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for difference in &self.differences {
            let (verdict, text) = (difference.verdict(), difference.text());
            writeln!(out, "{verdict} {}\n{text}", difference.rule)?;
        }
        writeln!(out, "Passed: {}\nNot seen whole:", self.passed_words())?;
        for (rules, why) in self.unseen_by_reason() {
            writeln!(out, "  {rules}: {why}")?;
        }
        writeln!(out, "\n{}: {}", verdict(self.pass), self.headline())
    }
}
