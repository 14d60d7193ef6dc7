//! Follows many of a design's wires until they have shown which are the pins, and then those alone.

use std::rc::Rc;

use ks07xx_signals::Error;
use ks07xx_signals::sampler::{Sample, Sink};

use crate::analysis::{Analysis, Job};
use crate::findings::Findings;
use crate::pins::Pin;
use crate::wiring::Plan;
use crate::wiring::search::trace::{LOW, State, Trace, UNKNOWN};
use crate::wiring::search::{Answer, Question};

/// How many changes are kept, at 16 bytes each.
const MOST_CHANGES: usize = 400_000;

pub(crate) struct Survey<'a> {
    question: &'a Question<'a>,
    job: Option<Job<'a>>,
    traces: Vec<Trace>,
    /// The changes of the current instant, each with its trace.
    pending: Vec<(usize, State)>,
    kept: usize,
    times_full: u32,
    start_ps: Option<i64>,
    /// Once the pins are chosen: their decoding, each trace's probe, and the probes' levels.
    analysis: Option<Analysis<'a>>,
    masks: Vec<u32>,
    sample: Sample,
}

fn set(sample: &mut Sample, mask: u32, state: State) {
    let put = |bits: u32, is_on: bool| if is_on { bits | mask } else { bits & !mask };
    sample.high = put(sample.high, state & 1 != 0);
    sample.undefined = put(sample.undefined, state & UNKNOWN != 0);
}

impl Sink for Survey<'_> {
    #[inline]
    fn wire(&mut self, number: u32, is_high: bool, is_undefined: bool) {
        let state = State::from(is_high) | State::from(is_undefined) << 1;
        let trace = number as usize - 1;
        match self.masks.get(trace) {
            Some(&mask) => set(&mut self.sample, mask, state),
            None => {
                self.pending.push((trace, state));
                // A loop without delay may change wires without end in one instant.
                if self.pending.len() > MOST_CHANGES {
                    self.pending.reverse();
                    self.pending.sort_by_key(|&(trace, _)| trace);
                    self.pending.dedup_by_key(|&mut (trace, _)| trace);
                }
            }
        }
    }

    #[inline]
    fn take(&mut self, Sample { time_ps, .. }: Sample) -> Result<u32, Box<Error>> {
        self.sample.time_ps = time_ps;
        if let Some(analysis) = &mut self.analysis {
            analysis.take(self.sample)?;
            return Ok(u32::MAX);
        }
        self.start_ps.get_or_insert(time_ps);
        for (trace, state) in self.pending.drain(..) {
            let changes = &mut self.traces[trace].changes;
            self.kept -= usize::from(changes.pop_if(|last| last.0 == time_ps).is_some());
            if changes.last().map_or(UNKNOWN, |last| last.1) != state {
                changes.push((time_ps, state));
                self.kept += 1;
            }
        }
        if self.kept >= MOST_CHANGES {
            self.choose_or_make_room()?;
        }
        Ok(u32::MAX)
    }
}

impl<'a> Survey<'a> {
    pub(crate) fn new(question: &'a Question<'a>, job: Job<'a>) -> Self {
        Self {
            question,
            job: Some(job),
            traces: vec![Trace::default(); question.roster.probes.len()],
            pending: Vec::new(),
            kept: 0,
            times_full: 0,
            start_ps: None,
            analysis: None,
            masks: Vec::new(),
            sample: Sample {
                time_ps: 0,
                high: 0,
                undefined: u32::MAX,
            },
        }
    }

    /// Clocks and counters fill the room while a design waits, so their past is let go.
    #[cold]
    fn choose_or_make_room(&mut self) -> Result<(), Error> {
        self.times_full += 1;
        let answer = self
            .question
            .answer(&self.traces, self.times_full.is_power_of_two());
        let mut busiest: Vec<_> = (0..self.traces.len()).collect();
        busiest.sort_by_key(|&trace| std::cmp::Reverse(self.traces[trace].changes.len()));
        let mut counted = 0;
        busiest.retain(|&trace| {
            let is_needed = counted < self.kept * 3 / 4;
            counted += self.traces[trace].changes.len();
            is_needed
        });
        if answer.is_ripe || answer.traces.iter().any(|trace| busiest.contains(trace)) {
            return self.choose(answer);
        }
        for trace in busiest {
            let Trace {
                changes,
                lost_until,
            } = &mut self.traces[trace];
            let dropped = changes.len() * 7 / 8;
            *changes = changes.split_off(dropped);
            *lost_until = Some(changes[0].0);
            self.kept -= dropped;
        }
        Ok(())
    }

    /// Whether nothing was let go of the pins, or only while the chip had not been selected yet.
    fn is_whole(&self, plan: &Plan) -> bool {
        let trace = |mask: u32| {
            let probe = plan.probes.iter().find(|probe| probe.mask == mask)?;
            Some(&self.traces[self.question.roster.trace_of(probe.key, probe.bit)?])
        };
        let taps = &plan.wirings[0].taps;
        let lost = taps.iter().filter_map(|tap| trace(tap.probe)?.lost_until);
        let Some(lost_until) = lost.max() else {
            return true;
        };
        let select = taps.iter().find(|tap| tap.pin == Pin::Cs1b);
        select
            .and_then(|tap| trace(tap.probe))
            .is_some_and(|select| {
                let mut early = select
                    .changes
                    .iter()
                    .take_while(|(at, _)| *at <= lost_until);
                select.lost_until.is_none() && early.all(|&(_, state)| state != LOW)
            })
    }

    /// Starts the decoding, and plays it what the chosen wires have done.
    fn choose(&mut self, answer: Answer) -> Result<(), Error> {
        let mut plan = answer.plan.map_err(Error::Wiring)?;
        if !self.is_whole(&plan) {
            return Err(Error::Wiring(format!(
                "the pins stood out too late for their first changes to be kept; if these are the pins, check again with {}",
                plan.guess.unwrap_or_else(|| plan.wirings[0].as_map())
            )));
        }
        let traces = std::mem::take(&mut self.traces);
        let (pins, mut changes) = (plan.wirings[0].probes(), Vec::new());
        self.masks = vec![0; traces.len()];
        let mut followed = 0;
        for probe in &plan.probes {
            let trace = self.question.roster.trace_of(probe.key, probe.bit);
            let is_known =
                |&trace: &usize| traces[trace].lost_until.is_none() || probe.mask & pins != 0;
            if let Some(trace) = trace.filter(is_known) {
                self.masks[trace] |= probe.mask;
                followed |= probe.mask;
                let own = traces[trace].changes.iter();
                changes.extend(own.map(|&(at, state)| (at, probe.mask, state)));
            }
        }
        drop(traces);
        plan.spares.retain(|spare| spare.probe & followed != 0);
        plan.wirings
            .retain(|wiring| wiring.probes() & !followed == 0);
        changes.sort_by_key(|&(at, ..)| at);

        let job = self.job.take().expect("the pins are chosen once");
        let analysis = self.analysis.insert(Analysis::new(job, Rc::new(plan)));
        let now_ps = self.sample.time_ps;
        self.sample.time_ps = self.start_ps.unwrap_or(now_ps);
        for (at, mask, state) in changes.into_iter().chain([(now_ps, 0, LOW)]) {
            if at > self.sample.time_ps {
                analysis.take(self.sample).map_err(|error| *error)?;
                self.sample.time_ps = at;
            }
            set(&mut self.sample, mask, state);
        }
        analysis.take(self.sample).map_err(|error| *error)?;
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Findings, Error> {
        if self.analysis.is_none() {
            self.choose(self.question.answer(&self.traces, true))?;
        }
        self.analysis.expect("the pins are chosen").finish()
    }
}
