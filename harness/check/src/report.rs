//! What `check` found, in the shape that `--json` prints.

use std::collections::BTreeMap;

use ks07xx_capture::Findings;
use ks07xx_model::{Bus, Chip, Duty, FinalState, PAGES, Supply, Wired};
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
    pub chip: Chip,
    /// The bus that was decoded.
    pub bus: Bus,
    /// The duty.
    pub duty: Duty,
    /// The supply whose timing table applied.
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
        supply: Supply,
        findings: Findings,
        examiner: &Examiner,
        spool: &'a Spool,
        glass: &Wired,
    ) -> Self {
        let (observer, wrong_reads) = (&examiner.observer, examiner.wrong_reads.clone());
        let timing = &findings.timing;
        let broken = timing
            .limits
            .iter()
            .flat_map(|limit| &limit.first_violations)
            .map(Violation::from);
        let mut violations: Vec<_> = broken.chain(wrong_reads.first).collect();
        violations.sort_by_key(|violation| violation.time);

        let diagnosis = observer.diagnosis_on(glass);
        let (warnings, held_back) = examiner.warnings(&findings, glass);
        let ddram = observer.controller().ddram();
        Self {
            chip: spool.config.chip,
            bus: findings.bus,
            duty: spool.config.duty,
            supply,
            format: findings.format.to_string(),
            sample_period: Seconds(timing.resolution_ps as i64),
            map: findings.wiring.into_iter().collect(),
            assumptions: [
                findings.assumptions,
                observer.assumptions(),
                Vec::from_iter(held_back),
            ]
            .concat(),
            violations,
            timing_violations: timing.violations(),
            wrong_reads: wrong_reads.count,
            warnings,
            timing: timing.limits.iter().map(TimingRow::from).collect(),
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
