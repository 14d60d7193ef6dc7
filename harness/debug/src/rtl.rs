//! The Verilated RTL as what a regression runs on.

use std::path::Path;

use ks07xx_bench::{Options, Outcome, Simulator};
use ks07xx_files::Error;
use ks07xx_program::{Case, Test};
use ks07xx_regress::{Origin, Report, Runner, test_of};
use ks07xx_sim::{Build, Design};

use crate::cause::variant_of;
use crate::inquiry::Inquiry;

/// The models that so many cases need are built side by side, before the first. Any other is built
/// when its case comes.
const LOOK_AHEAD: usize = 200;

/// The [current design](Design::current) under Verilator.
pub struct Rtl<'a> {
    /// Gives the shell command that runs a case again.
    pub command: fn(Case) -> String,
    /// Whether to evaluate idle clocks too.
    pub every_clock: bool,
    /// Explains the failures.
    pub inquiry: Inquiry<'a>,
}

impl Runner for Rtl<'_> {
    fn origin(&self) -> Origin {
        let design = Design::current();
        Origin::new("rtl", design.hash(), design.verilator_version())
    }

    fn prepare(&self, cases: &mut dyn Iterator<Item = Case>, jobs: usize) -> Result<(), Error> {
        let (design, mut cores) = (Design::current(), Vec::new());
        for case in cases.take(if design.is_loaded() { LOOK_AHEAD } else { 0 }) {
            let core = variant_of(&test_of(case)?);
            cores.extend(Some(core).filter(|core| !cores.contains(core)));
            if cores.len() == 2 * Build::ALL.len() {
                break;
            }
        }
        let built = design.prepare(&cores, jobs);
        built.map_err(|error| Error(error.to_string()))
    }

    fn run(&self, case: Case, test: &mut Test) -> Result<Outcome, Error> {
        self.run_counting(case, test).map(|(outcome, _)| outcome)
    }

    fn run_counting(&self, case: Case, test: &mut Test) -> Result<(Outcome, u64), Error> {
        let simulator = Simulator::new().every_clock(self.every_clock);
        let simulated = simulator.run_case(case, test, Options::default());
        Ok((simulated.outcome, simulated.clocks_evaluated))
    }

    fn command(&self, case: Case) -> String {
        (self.command)(case)
    }

    fn counts_coverage(&self) -> bool {
        true
    }

    fn explain(&self, report: &mut Report, folder: &Path) {
        self.inquiry.explain(report, folder);
    }
}
