//! What a regression runs on.

use std::path::Path;

use ks07xx_files::Error;
use ks07xx_judge::Outcome;
use ks07xx_program::{Case, Test};

use crate::report::{Origin, Report};

/// Runs cases on some target, such as the Verilated RTL or a board. It is called from as many
/// threads as the regression has jobs.
pub trait Runner: Sync {
    /// What the reports say that the cases ran on.
    fn origin(&self) -> Origin;

    /// Whether a directed vector can run here.
    fn accepts(&self, _test: &Test) -> bool {
        true
    }

    /// Gets ready for these cases, which may be endless, on as many threads. An error means that
    /// none runs, and leaves the last run's reports as they are.
    fn prepare(&self, _cases: &mut dyn Iterator<Item = Case>, _jobs: usize) -> Result<(), Error> {
        Ok(())
    }

    /// Runs one case, and may first fit its test to what the target can do. An error ends the
    /// whole run, with the finished cases reported.
    fn run(&self, case: Case, test: &mut Test) -> Result<Outcome, Error>;

    /// Like [`Runner::run`], and also gives the clocks that were not skipped as idle.
    fn run_counting(&self, case: Case, test: &mut Test) -> Result<(Outcome, u64), Error> {
        let outcome = self.run(case, test)?;
        let clocks = outcome.clocks;
        Ok((outcome, clocks))
    }

    /// How often a case has been started again so far, because the link to the target lost bytes.
    fn retries(&self) -> Option<u64> {
        None
    }

    /// The shell command that runs one case again.
    fn command(&self, case: Case) -> String;

    /// Whether its outcomes hold functional coverage.
    fn counts_coverage(&self) -> bool {
        false
    }

    /// Adds what it can to explain a report's failures, with any files under `folder`. The report
    /// has been saved by now, and its verdict must stay as it is.
    fn explain(&self, _report: &mut Report, _folder: &Path) {}
}
