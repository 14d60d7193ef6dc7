//! The cases of the default regression, and what the first of them cost.

use std::sync::LazyLock;

use ks07xx_bench::{Options, Simulator};
use ks07xx_ports::Build;
use ks07xx_program::{Case, CaseId, DEFAULT_CASES, DEFAULT_SEED, Oscillator, Test};
use rustix::time::{ClockId, clock_gettime};

use crate::{Result, files};

/// The generated designs are far slower than the RTL, so most get no more random cases than these.
const TIMED_CASES: u64 = 600;

/// The rest of the default regression, for the few mutants that get so far. They count no clocks.
pub static UNTIMED: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |id: CaseId| Entry::new(Case::Random(id), id.test(), (0, false));
    (TIMED_CASES..DEFAULT_CASES).map(nth).map(entry).collect()
});

pub struct Entry {
    pub case: Case,
    pub test: Test,
    pub build: Build,
    /// Those that the simulator evaluates, which is what the case costs.
    pub clocks: u64,
    /// Whether one core has finished it a second into the regression.
    pub in_first_second: bool,
}

impl Entry {
    fn new(case: Case, test: Test, (clocks, in_first_second): (u64, bool)) -> Self {
        Self {
            case,
            build: Build::of(test.program.setup.chip),
            test,
            clocks,
            in_first_second,
        }
    }

    pub fn is_directed(&self) -> bool {
        matches!(self.case, Case::Directed(_))
    }

    pub fn is_long(&self) -> bool {
        matches!(self.case, Case::Random(id) if id.is_long())
    }

    /// Whether the case is mostly idle clocks, which are free only while the model rests in them.
    pub fn is_idle(&self) -> bool {
        self.test.program.setup.oscillator == Oscillator::Real
    }
}

fn nth(index: u64) -> CaseId {
    CaseId::nth(DEFAULT_SEED, index, None)
}

fn in_order() -> impl Iterator<Item = Result<(Case, Test)>> {
    let random = (0..TIMED_CASES).map(nth).map(Case::Random);
    Case::directed().chain(random).map(|case| {
        let test = case.test();
        Ok((case, test.map_err(|error| format!("{case}: {error}"))?))
    })
}

/// This thread's processor time, which the jobs beside it do not lengthen.
fn seconds() -> f64 {
    let now = clock_gettime(ClockId::ThreadCPUTime);
    now.tv_sec as f64 + now.tv_nsec as f64 / 1e9
}

/// Runs the cases on the RTL, to time them.
pub fn profile() -> Result<()> {
    let start = seconds();
    let mut costs = Vec::new();
    for next in in_order() {
        let (case, test) = next?;
        let run = Simulator::new().run_case(case, &test, Options::default());
        if let Some(failure) = run.outcome.failure {
            return Err(format!("the RTL itself fails {case}: {failure}").into());
        }
        costs.push((run.clocks_evaluated, seconds() - start <= 1.0));
    }
    files::write_json(&files::work("cases.json"), &costs)
}

/// The cases that [`profile`] timed, in the regression's order.
pub fn load() -> Result<Vec<Entry>> {
    let costs: Vec<(u64, bool)> = files::read_json(&files::work("cases.json"))?;
    let entry = |(next, cost): (Result<(Case, Test)>, _)| {
        next.map(|(case, test)| Entry::new(case, test, cost))
    };
    in_order().zip(costs).map(entry).collect()
}

/// Each of `entries` that still fits in `budget` clocks, and at least the first.
pub fn within<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    budget: u64,
) -> impl Iterator<Item = &'a Entry> {
    let mut spent = 0;
    entries.filter(move |entry| {
        let fits = spent == 0 || spent + entry.clocks <= budget;
        spent += if fits { entry.clocks } else { 0 };
        fits
    })
}
