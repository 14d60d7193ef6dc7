//! Where the RTL first leaves the model, and the recordings around that.

use std::ops::{ControlFlow, Range};

use ks07xx_bench::{Failure, Options, run_test, shrink_test};
use ks07xx_locate::{Bits, Design, Recording};
use ks07xx_ports::{Build, Input};
use ks07xx_program::{Side, Step, Test};
use ks07xx_regress::report;

use crate::watch::{Moment, Point, STORED, TRANSFER, Watch};

/// A departure is looked for in so many clocks before the failure.
const LONGEST_SEARCH: u64 = 600_000;

/// A transfer takes effect within this many clocks of the end of its step.
const EFFECT_CLOCKS: u64 = 4;

/// The first flip-flop or pin that differs from the model.
#[derive(Clone, Debug)]
pub struct Departure {
    pub point: Point,
    pub time_ps: u64,
}

/// A test that fails.
#[derive(Clone, Debug)]
pub struct Witness {
    pub test: Test,
    pub failure: Failure,
    /// `None` if the RTL agrees with the model, as when a vector's own value is wrong.
    pub departure: Option<Departure>,
}

/// A build, and whether it has the spike filter.
pub type Variant = (Build, bool);

pub fn variant_of(test: &Test) -> Variant {
    (Build::of(test.program.setup.chip), test.wires.filter)
}

/// A run, for the interpreter.
pub struct Take {
    pub recording: Recording,
    /// The clock in which the Verilated RTL first went wrong in it.
    pub wrong_clock: Option<u64>,
}

/// What the interpreter needs of a run, beyond the pins and the flip-flops with the usual names.
#[derive(Default)]
pub struct Needs {
    /// The signals that it cannot work out, on every clock.
    observed: Vec<String>,
    /// Those, and the others whose first values count.
    extras: Vec<String>,
}

impl Needs {
    pub fn of(design: &Design) -> Self {
        let observed: Vec<String> = design
            .unread_signals()
            .into_iter()
            .map(Into::into)
            .collect();
        let stored = design.stored_signals().into_iter().map(String::from);
        let extras = stored.filter(|path| !path.ends_with(STORED) || observed.contains(path));
        let extras = extras.collect();
        Self { observed, extras }
    }
}

fn first_wrong(moment: &Moment) -> Option<&Point> {
    moment
        .points
        .iter()
        .find(|point| !point.expected.allows(point.actual))
}

impl Departure {
    /// The same for signals that one fault would upset by turns.
    pub fn family(&self) -> &str {
        let signal = self.point.signal.as_str();
        let mut kinds = ["seg_bit", "com_bit", "latch_q", "mem_q"].into_iter();
        match TRANSFER.contains(&signal) {
            true => "the transfer",
            false => kinds.find(|kind| signal.contains(kind)).unwrap_or(signal),
        }
    }
}

impl Witness {
    /// `None` if the test passes.
    pub fn of(test: Test) -> Option<Self> {
        let failure = run_test(&test, Options::default()).failure?;
        Some(Self::new(test, failure))
    }

    pub fn new(test: Test, failure: Failure) -> Self {
        let mut witness = Self {
            test,
            failure,
            departure: None,
        };
        let mut departure = None;
        let window = witness.before(witness.failure.time_ps, LONGEST_SEARCH)
            ..witness.after(witness.failure.time_ps, 2);
        witness.watch(window, &[]).run(&mut |moment| {
            let time_ps = moment.time_ps;
            departure = first_wrong(moment).map(|point| Departure {
                point: point.clone(),
                time_ps,
            });
            if departure.is_some() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        witness.departure = departure;
        witness
    }

    /// Shrinks on past the rule, while the same thing is the first to go wrong.
    pub fn simplest(&self, out_of_time: &dyn Fn() -> bool) -> Self {
        let same_bug = |test: &Test, failure: &Failure, original: &Failure| match self.family() {
            Some(family) => Self::new(test.clone(), failure.clone()).family() == Some(family),
            None => failure.rule == original.rule,
        };
        let simpler = shrink_test(&self.test, &same_bug, out_of_time);
        simpler.map_or_else(|| self.clone(), |(test, failure)| Self::new(test, failure))
    }

    pub fn family(&self) -> Option<&str> {
        self.departure.as_ref().map(Departure::family)
    }

    /// The time of the departure, or else of the failure.
    pub fn onset_ps(&self) -> u64 {
        self.departure
            .as_ref()
            .map_or(self.failure.time_ps, |found| found.time_ps)
    }

    pub fn period_ps(&self) -> u64 {
        self.test
            .program
            .setup
            .clock_of(self.failure.side)
            .period_ps()
    }

    pub fn before(&self, time_ps: u64, clocks: u64) -> u64 {
        time_ps.saturating_sub(clocks * self.period_ps())
    }

    pub fn after(&self, time_ps: u64, clocks: u64) -> u64 {
        time_ps + clocks * self.period_ps()
    }

    pub fn watch<'a>(&'a self, window: Range<u64>, extras: &'a [String]) -> Watch<'a> {
        let Failure {
            side, pin, time_ps, ..
        } = self.failure;
        Watch {
            test: &self.test,
            side,
            window,
            extras,
            ram_at_ps: pin.is_none().then_some(time_ps),
        }
    }

    /// From so many clocks before the onset to so many after the failure, or after the onset if the
    /// failure is as far off again.
    pub fn take(&self, before: u64, after: u64, needs: &Needs) -> Take {
        let end = self
            .failure
            .time_ps
            .min(self.after(self.onset_ps(), before));
        let window = self.before(self.onset_ps(), before)..self.after(end, after);
        Take::of(&self.watch(window, &needs.extras), needs)
    }

    pub fn reported_departure(&self) -> Option<report::Departure> {
        let Departure { point, time_ps } = self.departure.as_ref()?;
        let Point {
            signal,
            word,
            expected,
            actual,
        } = point;
        let expected = actual ^ (actual ^ expected.value) & expected.mask;
        let difference = expected ^ actual;
        // Of a whole line of pixels, the first wrong one says enough.
        let bit = ((expected | actual) > Bits::from(u64::MAX)
            || signal.contains("_bit")
            || signal.ends_with("latch_q"))
        .then(|| difference.trailing_zeros());
        let shown = |value: Bits| in_words(bit.map_or(value, |bit| value >> bit & 1));
        let index = bit
            .map(|bit| bit as usize)
            .or(signal.ends_with("mem_q").then_some(*word));
        Some(report::Departure {
            signal: index.map_or(signal.clone(), |index| format!("{signal}[{index}]")),
            time: *time_ps as f64 / 1e12,
            when: self.step_in_words(*time_ps),
            expected: shown(expected),
            actual: shown(*actual),
        })
    }

    /// As in "at the second `cmd E0`".
    fn step_in_words(&self, time_ps: u64) -> String {
        const ORDINALS: [&str; 5] = ["first", "second", "third", "fourth", "fifth"];
        let starts = run_test(&self.test, Options::default()).step_times_ps;
        let begun = |time_ps| {
            starts
                .partition_point(|&start| start <= time_ps)
                .checked_sub(1)
        };
        let Some(at) = begun(self.before(time_ps, EFFECT_CLOCKS)).or(begun(time_ps)) else {
            return "in the opening reset".into();
        };
        let steps = &self.test.program.steps;
        let step = &steps[at];
        let count = |steps: &[Step]| steps.iter().filter(|other| *other == step).count();
        let verb = if matches!(step, Step::Wait(_)) {
            "during"
        } else {
            "at"
        };
        match (count(steps), count(&steps[..at])) {
            (1, _) => format!("{verb} `{step}`"),
            (_, before) if before < ORDINALS.len() => {
                format!("{verb} the {} `{step}`", ORDINALS[before])
            }
            (_, before) => format!("{verb} `{step}` number {}", before + 1),
        }
    }
}

/// Hexadecimal, marked as such where that matters.
pub fn in_words(value: Bits) -> String {
    if value < 10 {
        value.to_string()
    } else {
        format!("0x{value:X}")
    }
}

impl Take {
    /// The first clocks of a test's master.
    pub fn start_of(test: &Test, clocks: u64, needs: &Needs) -> Self {
        let watch = Watch {
            test,
            side: Side::Master,
            window: 0..clocks * test.program.setup.clock.period_ps(),
            extras: &needs.extras,
            ram_at_ps: None,
        };
        Self::of(&watch, needs)
    }

    fn of(watch: &Watch, needs: &Needs) -> Self {
        let (mut recording, mut wrong_clock) = (Recording::default(), None);
        let inputs = Input::ALL.map(|(port, _)| (port, recording.input(port.port())));
        let (mut checks, mut last_inputs) = (Vec::new(), None);
        let mut observed = Vec::new();
        watch.run(&mut |moment| {
            if !moment.state.is_empty() {
                moment
                    .state
                    .iter()
                    .for_each(|(signal, words)| recording.start_with(signal, words.clone()));
                observed.extend(needs.observed.iter().filter_map(|path| {
                    let point = moment.points.iter().rposition(|it| it.signal == *path)?;
                    Some((recording.input(path), point))
                }));
                return ControlFlow::Continue(());
            }
            let first = checks.is_empty();
            let added = &moment.points[checks.len()..];
            checks.extend(
                added
                    .iter()
                    .map(|point| recording.check(&point.signal, point.word)),
            );
            if last_inputs.replace(moment.inputs) != Some(moment.inputs) {
                inputs.iter().for_each(|&(port, input)| {
                    recording.drive(input, moment.inputs.get(port).into())
                });
            }
            for &(input, point) in &observed {
                recording.observe(input, moment.points[point].actual);
            }
            if moment.news || first {
                checks
                    .iter()
                    .zip(&moment.points)
                    .for_each(|(&check, point)| recording.expect(check, point.expected));
            }
            wrong_clock = wrong_clock.or_else(|| first_wrong(moment).map(|_| recording.clocks()));
            recording.end_clock();
            ControlFlow::Continue(())
        });
        Self {
            recording,
            wrong_clock,
        }
    }
}
