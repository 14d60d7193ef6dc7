//! The logic behind one signal, run by itself on the values that the rest of the design gave it.

use std::collections::HashSet;
use std::ops::Range;

use crate::bits::Bits;
use crate::design::names::SignalId;
use crate::design::process::Process;
use crate::design::values::Site;
use crate::design::{Design, ProcessId};
use crate::edits::Edit;
use crate::recording::{Changes, Recording, Time};
use crate::simulation::{Circuit, Patch, Stimulus, Wrong, initial_values};

/// A signal outside the cone that changes more often is not offered to edits, to save memory.
const MOST_CHANGES: usize = 20_000;

/// Lowering a site takes about as long as this many evaluations.
const WORK_A_SITE: u64 = 8;

pub struct Cone<'d> {
    pub design: &'d Design<'d>,
    pub circuit: Circuit<'d>,
    /// Each once, the nearest first.
    pub sites: Vec<(ProcessId, Site<'d>)>,
    /// The nearest first.
    pub members: Vec<ProcessId>,
    target: SignalId,
    /// By signal: whether the cone drives it.
    inside: Vec<bool>,
    /// What it reads and does not drive.
    boundary: Vec<SignalId>,
}

/// A recording as the unedited design plays it.
pub struct Baseline<'r> {
    pub recording: &'r Recording,
    pub initial: Vec<Bits>,
    pub wrong: Option<Wrong>,
    /// Up to here, all that the cone reads is right, whatever has gone wrong elsewhere.
    pub sound_until: Time,
    /// By signal.
    traces: Vec<Changes<Bits>>,
}

/// A stretch of a baseline, with the cone's values at its start.
pub struct Excerpt<'r> {
    pub run: &'r Baseline<'r>,
    span: Range<Time>,
    initial: Vec<Bits>,
}

impl<'d> Cone<'d> {
    /// It reaches back from `target` to the inputs and the `known` signals.
    pub fn new(design: &'d Design<'d>, target: SignalId, known: &[SignalId]) -> Self {
        let members = design.cone(target, known);
        let processes = || members.iter().map(|&id| (id, &design.processes[id]));
        let mut inside = vec![false; design.names.signals.len()];
        processes().for_each(|(_, process)| inside[process.target] = true);
        let reads = processes().flat_map(|(_, process)| &process.reads).copied();
        let mut boundary: Vec<_> = reads.filter(|&read| !inside[read]).collect();
        boundary.sort_unstable();
        boundary.dedup();
        let mut seen = HashSet::new();
        let sites =
            processes().flat_map(|(id, process)| process.sites.iter().map(move |&site| (id, site)));
        let sites = sites.filter(|(_, site)| seen.insert(site.span())).collect();
        let circuit = Circuit::new(design, members.iter().copied());
        Self {
            design,
            circuit,
            sites,
            members,
            target,
            inside,
            boundary,
        }
    }

    /// Its signal, and all that it reads, the nearest first.
    pub fn signals(&self) -> impl Iterator<Item = SignalId> {
        let reads = self
            .members
            .iter()
            .flat_map(|&id| &self.design.processes[id].reads);
        [self.target].into_iter().chain(reads.copied())
    }

    pub fn baseline<'r>(&self, whole: &Circuit, recording: &'r Recording) -> Baseline<'r> {
        let initial = initial_values(self.design, recording);
        let mut stimulus = Stimulus::whole(self.design, recording, &initial);
        let wrong = whole.first_wrong(&stimulus, &[]);
        stimulus
            .checks
            .retain(|check| self.boundary.contains(&check.0));
        let mut limits: Vec<_> = self
            .inside
            .iter()
            .map(|&inside| if inside { 0 } else { MOST_CHANGES })
            .collect();
        self.boundary
            .iter()
            .for_each(|&signal| limits[signal] = usize::MAX);
        let (unsound, traces) = whole.trace(&stimulus, limits);
        let sound_until = unsound.map_or(stimulus.span.end, |wrong| wrong.time + 1);
        Baseline {
            recording,
            initial,
            wrong,
            sound_until,
            traces,
        }
    }

    /// The last `clocks` clocks of a run before the even time `end`.
    pub fn excerpt<'r>(&self, run: &'r Baseline, end: Time, clocks: u64) -> Excerpt<'r> {
        let start = end.saturating_sub(clocks.saturating_mul(2));
        let before = Excerpt {
            run,
            span: 0..start,
            initial: run.initial.clone(),
        };
        let initial = self.circuit.values_after(&self.stimulus(&before));
        Excerpt {
            run,
            span: start..end,
            initial,
        }
    }

    fn stimulus<'s>(&self, excerpt: &'s Excerpt) -> Stimulus<'s> {
        let Excerpt { run, span, initial } = excerpt;
        let drives = self
            .boundary
            .iter()
            .map(|&signal| (signal, &run.traces[signal][..]));
        let path = &self.design.names.signals[self.target].path;
        let first = self.design.names.signals[self.target].slot;
        let checks = run
            .recording
            .checks
            .iter()
            .filter(|check| check.signal == *path);
        let checks = checks.map(|check| (self.target, first + check.word, &check.changes[..]));
        Stimulus {
            span: span.clone(),
            initial,
            drives: drives.collect(),
            checks: checks.collect(),
        }
    }

    /// `None` if the edit makes no sense, or changes nothing here.
    pub fn patch<'e>(&self, edit: &'e Edit) -> Option<Vec<(ProcessId, Process<'e>)>>
    where
        'd: 'e,
    {
        let patch = self
            .design
            .edited(&edit.change, |id| self.circuit.has(id))?;
        let sites: usize = patch.iter().map(|(_, process)| process.sites.len()).sum();
        self.circuit
            .work
            .set(self.circuit.work.get() + WORK_A_SITE * sites as u64);
        (!patch.is_empty()).then_some(patch)
    }

    /// Whether the run kept the values of all that a patch reads.
    pub fn can_play(&self, run: &Baseline, patch: &Patch) -> bool {
        let mut reads = patch.iter().flat_map(|(_, process)| &process.reads);
        reads.all(|&read| self.inside[read] || !run.traces[read].is_empty())
    }

    /// How the patched cone first gets its signal wrong.
    pub fn first_wrong(&self, excerpt: &Excerpt, patch: &Patch) -> Option<Wrong> {
        let mut stimulus = self.stimulus(excerpt);
        let reads = patch.iter().flat_map(|(_, process)| &process.reads);
        let new = reads.filter(|&&read| !self.inside[read] && !self.boundary.contains(&read));
        stimulus
            .drives
            .extend(new.map(|&read| (read, &excerpt.run.traces[read][..])));
        self.circuit.first_wrong(&stimulus, patch)
    }
}
