//! The choices that change how long a run takes, and never what comes of it.

use ks07xx_judge::{Outcome, fail_if_idle};
use ks07xx_program::{Case, Chips, Program, Test};

use super::progress::{Progress, Reporter};
use super::{Options, Session, run_on};

/// Runs a test on the RTL. It skips the clocks that change nothing, unless told not to.
///
/// ```
/// use ks07xx_bench::{Options, Simulator, Test, vector};
///
/// let text = "oscillator real\ncmd AF\nwait 10 ms";
/// let test = Test::from(vector::parse(text, Default::default()).unwrap());
/// let quick = Simulator::new().run(&test, Options::default());
/// let slow = Simulator::new().every_clock(true).run(&test, Options::default());
/// assert_eq!(quick.outcome.digest, slow.outcome.digest);
/// assert!(quick.clocks_evaluated < slow.clocks_evaluated / 30);
/// ```
#[derive(Default)]
#[must_use]
pub struct Simulator<'a> {
    every_clock: bool,
    progress: Option<&'a mut dyn FnMut(Progress)>,
}

/// An outcome, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulated {
    /// The same whether or not clocks were skipped.
    pub outcome: Outcome,
    /// Those of the outcome's clocks that were not skipped, over all chips.
    pub clocks_evaluated: u64,
}

impl<'a> Simulator<'a> {
    /// Skips idle clocks, and reports no progress.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to evaluate the idle clocks too.
    pub fn every_clock(mut self, every_clock: bool) -> Self {
        self.every_clock = every_clock;
        self
    }

    /// Calls `report` many times a second while the test runs.
    pub fn on_progress(mut self, report: &'a mut dyn FnMut(Progress)) -> Self {
        self.progress = Some(report);
        self
    }

    /// Runs a valid test on the RTL and the model.
    pub fn run(self, test: &Test, options: Options<'_>) -> Simulated {
        run_on(&test.program, test.wires, options, self)
    }

    /// Runs a case's test, and fails it also if it checked nothing.
    pub fn run_case(self, case: Case, test: &Test, options: Options<'_>) -> Simulated {
        let mut simulated = self.run(test, options);
        fail_if_idle(case, &mut simulated.outcome);
        simulated
    }

    /// Takes a session from power-up to the end of its program.
    pub(super) fn play<'s>(self, mut session: Session<'s>, program: &Program) -> Simulated
    where
        'a: 's,
    {
        for lane in &mut session.lanes {
            lane.core.set_every_clock(self.every_clock);
        }
        let test = || Test::new(program.clone(), session.wires);
        session.progress = self.progress.map(|report| Reporter::new(&test(), report));
        session.reset(Chips::Both, None, 0);
        for step in &program.steps {
            if session.is_over() {
                break;
            }
            session.step(step);
            session.report_progress();
        }
        let mut simulated = session.conclude();
        if let Some(failure) = &mut simulated.outcome.failure {
            failure.line = failure.step.and_then(|step| program.line_of(step));
        }
        simulated
    }
}
