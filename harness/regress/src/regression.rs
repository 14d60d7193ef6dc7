//! One run, from its plan to its saved reports.

use std::path::PathBuf;

use ks07xx_files::Error;
use ks07xx_program::Case;

use crate::folder::Folder;
use crate::plan::{Cases, Plan, test_of};
use crate::report::Report;
use crate::runner::Runner;
use crate::{stop, workers};

/// What to run, and where its reports go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Regression {
    /// The cases.
    pub plan: Plan,
    /// The output folder.
    pub folder: PathBuf,
    /// Cases to run at once.
    pub jobs: usize,
    /// Whether a coverage bin that was not hit fails the run.
    pub require_coverage: bool,
    /// Whether to start no case once one has failed.
    pub fail_fast: bool,
}

/// A run that began.
#[derive(Debug)]
#[non_exhaustive]
pub struct Finished {
    /// Every case that finished.
    pub report: Report,
    /// What cut the run short, or kept its reports from being saved.
    pub fault: Option<Error>,
}

impl Regression {
    /// A run of every case, one at a time.
    pub fn new(plan: Plan, folder: impl Into<PathBuf>) -> Self {
        Self {
            plan,
            folder: folder.into(),
            jobs: 1,
            require_coverage: false,
            fail_fast: false,
        }
    }

    /// Runs the cases and writes the reports. On a terminal it shows its progress, and the first
    /// failure at once. An error means that no case ran.
    pub fn run(&self, runner: &dyn Runner) -> Result<Finished, Error> {
        let cases = Cases {
            plan: &self.plan,
            named: self.named_cases(runner)?,
        };
        if cases.end() == Some(0) {
            return Err(Error("there are no cases to run".into()));
        }
        runner.prepare(&mut cases.iter().map(|(_, case)| case), self.jobs)?;
        let mut report = Report::new(runner.origin(), self.plan.clone());
        let mut folder = Folder::open(&self.folder)?;
        // From here on no file of an earlier run can be taken for this one's result.
        folder.save(&report)?;
        folder.reserve_space();
        let crew = workers::Crew {
            runner,
            jobs: self.jobs.max(1),
            fail_fast: self.fail_fast,
        };
        let ran = crew.run(&cases, &folder, &mut report);
        report.retries = runner.retries();
        report.conclude(self.require_coverage);
        let mut saved = folder.save(&report);
        if saved.is_ok() && report.failed > 0 && !stop::signalled() {
            folder.reserve_space();
            runner.explain(&mut report, &self.folder);
            saved = folder.save(&report);
        }
        let fault = ran.and(saved).err();
        Ok(Finished { report, fault })
    }

    fn named_cases(&self, runner: &dyn Runner) -> Result<Vec<Case>, Error> {
        let Plan { rerun, chip, .. } = &self.plan;
        if !rerun.is_empty() {
            return rerun.iter().map(|id| id.parse().map_err(Error)).collect();
        }
        let mut cases = Vec::new();
        for case in Case::directed() {
            let test = test_of(case)?;
            if chip.is_none_or(|chip| chip == test.program.setup.chip) && runner.accepts(&test) {
                cases.push(case);
            }
        }
        Ok(cases)
    }
}
