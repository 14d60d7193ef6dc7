//! What `check` found, in the shape that `--json` prints.

use std::collections::BTreeMap;

use ks07xx_capture::Findings;
use ks07xx_model::{Bus, Chip, Duty, FinalState, Mux, PAGES, Part, Supply, Vdd, Wired};
use serde::Serialize;

use crate::examiner::Examiner;
use crate::listing::{Reads, Transactions};
use crate::spool::Spool;
use crate::timing::{Seconds, TimingRow};
use crate::violation::Violation;
use crate::warning::Warning;

/// What a capture shows.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Report<'a> {
    /// The part.
    #[serde(rename = "chip")]
    pub part: Part,
    /// The chip that is nearest to it.
    #[serde(skip)]
    pub chip: Chip,
    /// The bus that was decoded.
    pub bus: Bus,
    /// The duty.
    #[serde(rename = "duty")]
    pub mux: Mux,
    /// The nearest that Samsung's chips have.
    #[serde(skip)]
    pub duty: Duty,
    /// The volts that head the timing table that applied.
    #[serde(rename = "supply")]
    pub table: &'static str,
    /// The nearest supply that Samsung's chips have a table for.
    #[serde(skip)]
    pub supply: Supply,
    /// The kind of file.
    pub format: String,
    /// 0 if times are exact.
    pub sample_period: Seconds,
    /// Each captured pin, and its channel.
    pub map: BTreeMap<String, String>,
    /// What the file did not say, and what was taken in its place.
    pub assumptions: Vec<String>,
    /// The first few of each kind, in order of time.
    pub violations: Vec<Violation>,
    /// How often a limit was broken.
    pub timing_violations: u64,
    /// How many reads differ from the model.
    pub wrong_reads: u64,
    /// What is suspect in the wiring, then on the bus, and then in the bytes.
    pub warnings: Vec<Warning>,
    /// Each limit of the AC table.
    pub timing: Vec<TimingRow>,
    /// n of the bias 1/n.
    pub bias: u8,
    /// The regulator's set point in volts.
    pub v0: f64,
    /// How the capture leaves the chip.
    pub state: FinalState,
    /// Nine pages, in SEG order.
    pub ddram: Vec<Vec<u8>>,
    /// The screen, by COM and then SEG pin.
    pub panel: Vec<Vec<f64>>,
    /// Every byte read.
    pub reads: Reads<'a>,
    /// Every transfer.
    pub transactions: Transactions<'a>,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        (vdd, table): (Vdd, &'static str),
        findings: Findings,
        examiner: &Examiner,
        spool: &'a Spool,
        glass: &Wired,
    ) -> Self {
        let (observer, wrong_reads) = (&examiner.observer, examiner.wrong_reads.clone());
        let broken = findings.limits().flat_map(|(name, limit)| {
            let first = limit.first_violations.iter();
            first.map(move |found| Violation::of(name, found))
        });
        let mut violations: Vec<_> = broken.chain(wrong_reads.first).collect();
        violations.sort_by_key(|violation| violation.time);

        let diagnosis = observer.diagnosis_on(glass);
        let (warnings, held_back) = examiner.warnings(&findings, glass);
        let ddram = observer.controller().ddram();
        let timing_violations = findings.limits().map(|(_, limit)| limit.violations).sum();
        let rows = findings
            .limits()
            .map(|(name, limit)| TimingRow::of(name, limit));
        let (timing, nearest) = (rows.collect(), spool.device.nearest());
        Self {
            part: spool.device.part(),
            chip: nearest.chip,
            bus: findings.bus,
            mux: spool.device.mux(),
            duty: nearest.duty,
            table,
            supply: vdd.nearest(),
            format: findings.format.to_string(),
            sample_period: Seconds(findings.timing.resolution_ps as i64),
            map: findings.wiring.into_iter().collect(),
            assumptions: [
                findings.assumptions,
                observer.assumptions(),
                Vec::from_iter(held_back),
            ]
            .concat(),
            violations,
            timing_violations,
            wrong_reads: wrong_reads.count,
            warnings,
            timing,
            bias: diagnosis.state.bias,
            v0: diagnosis.state.v0,
            state: diagnosis.state,
            ddram: (0..PAGES).map(|page| ddram.page(page).to_vec()).collect(),
            panel: observer.picture(),
            reads: Reads(spool),
            transactions: Transactions(spool),
        }
    }
}
