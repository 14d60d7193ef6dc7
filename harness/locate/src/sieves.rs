//! The three sieves that edits go through, each dearer than the last.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use crate::cone::{Baseline, Cone, Excerpt};
use crate::design::ProcessId;
use crate::edits::{self, Edit, Reach, structure};
use crate::recording::Time;
use crate::simulation::{Circuit, Stimulus, Wrong};
use crate::syntax::Line;
use crate::syntax::tree::Span;

/// The evaluations that each part of the search may spend. Ten million take about half a second.
const FOR_FIXING: u64 = 25_000_000;
const FOR_FELLOWS: u64 = 8_000_000;
const FOR_HARM: u64 = 12_000_000;
const FOR_WHOLE: u64 = 15_000_000;

/// The first sieve replays as many of the last clocks as its budget allows.
const WINDOWS: [u64; 3] = [u64::MAX, 8192, 1024];
const SHORT_WINDOW: u64 = 160;

/// So many edits of one line are played in full.
const FINALISTS_A_LINE: usize = 4;

/// The doubt of an added statement: more than that of a condition, unless that is on mere wiring.
const FOR_ADDING: u8 = 2 * Reach::Condition as u8 + 1;

/// An edit that puts the wrong value right, and what else it does.
#[derive(Clone, Debug)]
pub struct Repair {
    /// The edit.
    pub edit: Edit,
    /// The recordings that were tried, the failing one among them.
    pub tried: usize,
    /// Those that pass with the edit.
    pub pass: usize,
    /// Those of them that fail without it.
    pub cured: usize,
    /// Those that go wrong sooner with it.
    pub worse: usize,
}

/// How the first sieve spends its budget.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// On every edit, over the last clocks.
    Recent,
    /// On many clocks, and only at the sites where holding one bit still is a fix.
    Far,
}

pub struct Candidate {
    pub line: Line,
    pub process: ProcessId,
    pub repair: Repair,
    /// Whether, like a true fix, it harms no run and helps most in which the same signal goes wrong.
    pub is_general: bool,
    /// How far-fetched it is, and its place in the cone.
    doubt: (u8, usize),
    /// The failing recordings whose first wrong value it puts right.
    fixes: usize,
    /// Its marks on the cone alone, if it does no harm there, and on the whole design.
    marks: Option<isize>,
    final_marks: Option<isize>,
}

impl Candidate {
    fn new(line: Line, process: ProcessId, edit: Edit, doubt: (u8, usize)) -> Self {
        let repair = Repair {
            edit,
            tried: 0,
            pass: 0,
            cured: 0,
            worse: 0,
        };
        Self {
            line,
            process,
            repair,
            is_general: false,
            doubt,
            fixes: 0,
            marks: None,
            final_marks: None,
        }
    }

    /// Whether every recording passes with it, and it is too plain for an added statement to beat.
    pub fn settles_it(&self) -> bool {
        self.repair.is_sound()
            && self.repair.pass == self.repair.tried
            && self.doubt.0 <= FOR_ADDING
    }
}

impl Repair {
    /// Whether it makes some recording pass, and none go wrong sooner.
    pub(crate) fn is_sound(&self) -> bool {
        self.cured > 0 && self.worse == 0
    }
}

pub fn rank(candidates: &mut [Candidate]) {
    candidates.sort_by_key(|it| (Reverse((it.final_marks, it.marks, it.fixes)), it.doubt));
}

/// For going wrong at `after`, where the unedited design did at `before`.
fn marks(before: Option<Wrong>, after: Option<Wrong>) -> isize {
    match (before, after) {
        (_, None) => 2,
        (Some(before), Some(after)) if after.time >= before.time => {
            (after.time > before.time).into()
        }
        _ => -2,
    }
}

/// The first sieve: the edits with which the cone gets the `wrong` value of `run` right.
pub fn fixing(cone: &Cone, run: &Baseline, wrong: Wrong, depth: Depth) -> Vec<Candidate> {
    let design = cone.design;
    let edits = cone
        .sites
        .iter()
        .map(|&(_, site)| edits::at(design, site, [wrong.expected, wrong.actual]));
    let edits: Vec<_> = edits.collect();
    let plain = edits
        .iter()
        .flatten()
        .filter(|edit| match depth {
            Depth::Recent => edit.needs.is_none(),
            Depth::Far => edit.forces.is_some(),
        })
        .count();
    let excerpt = affordable(cone, run, wrong, plain);
    let outcome = |edit: &Edit| {
        cone.patch(edit)
            .map(|patch| cone.first_wrong(&excerpt, &patch))
    };

    let mut candidates = Vec::new();
    for (place, (&(process, site), mut edits)) in cone.sites.iter().zip(edits).enumerate() {
        // A condition forces a value part of the time, which is of no use if all of the time is of none.
        let forced = [false, true].map(|level| {
            edits
                .iter()
                .find(|edit| edit.forces == Some(level))
                .and_then(outcome)
        });
        if depth == Depth::Far && !forced.contains(&Some(None)) {
            continue;
        }
        let matters =
            |level: bool| forced[usize::from(level)].is_some_and(|after| after != Some(wrong));
        edits.retain(|edit| edit.needs.is_none_or(matters));
        let (span, is_wiring) = (site.span(), design.processes[process].is_wiring());
        let [first_line, last_line] =
            [span.start, span.end].map(|start| design.sources.line(Span { start, ..span }));
        candidates.extend(edits.into_iter().map(|edit| {
            let for_wiring = if edit.reach > Reach::Swap { 3 } else { 1 };
            let doubt = (
                2 * edit.reach as u8 + if is_wiring { for_wiring } else { 0 },
                place,
            );
            let line = if edit.appends() {
                &last_line
            } else {
                &first_line
            };
            Candidate::new(line.clone(), process, edit, doubt)
        }));
    }
    for (place, (process, edit)) in structure::rearrangements(design, &cone.members)
        .into_iter()
        .enumerate()
    {
        let (line, doubt) = (design.sources.line(edit.span), 2 * edit.reach as u8);
        candidates.push(Candidate::new(line, process, edit, (doubt, place)));
    }
    those_that_fix(cone, &excerpt, candidates)
}

/// The first sieve again, for statements that may be missing.
pub fn adding(cone: &Cone, run: &Baseline, wrong: Wrong) -> Vec<Candidate> {
    let (design, mut candidates) = (cone.design, Vec::new());
    for (place, &process) in cone.members.iter().enumerate() {
        for edit in structure::additions(design, process, wrong.expected) {
            let doubt = FOR_ADDING + u8::from(edit.reach > Reach::Term);
            candidates.push(Candidate::new(
                design.sources.line(edit.span),
                process,
                edit,
                (doubt, place),
            ));
        }
    }
    let plain = candidates.iter().filter(|it| it.doubt.0 == FOR_ADDING);
    let excerpt = affordable(cone, run, wrong, plain.count());
    those_that_fix(cone, &excerpt, candidates)
}

/// As many of the last clocks as the budget allows for so many edits.
fn affordable<'r>(cone: &Cone, run: &'r Baseline, wrong: Wrong, edits: usize) -> Excerpt<'r> {
    let work = &cone.circuit.work;
    let excerpt = |clocks| cone.excerpt(run, wrong.time + 1, clocks);
    let found = WINDOWS.into_iter().map(excerpt).find(|excerpt| {
        work.set(0);
        cone.first_wrong(excerpt, &[]);
        work.take() * edits as u64 <= FOR_FIXING / 2
    });
    found.unwrap_or_else(|| excerpt(SHORT_WINDOW))
}

fn those_that_fix(
    cone: &Cone,
    excerpt: &Excerpt,
    mut candidates: Vec<Candidate>,
) -> Vec<Candidate> {
    let (work, run) = (&cone.circuit.work, excerpt.run);
    rank(&mut candidates);
    work.set(0);
    let mut tried = HashSet::new();
    candidates.retain(|Candidate { repair, line, .. }| {
        let patch = (work.get() < FOR_FIXING)
            .then(|| cone.patch(&repair.edit))
            .flatten();
        patch.is_some_and(|patch| {
            let code = || {
                patch
                    .iter()
                    .map(|(id, process)| (*id, process.code.clone()))
                    .collect::<Vec<_>>()
            };
            cone.can_play(run, &patch)
                && cone.first_wrong(excerpt, &patch).is_none()
                && tried.insert((line.number, code()))
        })
    });
    candidates
}

/// The second sieve: what each edit does to the cone in the other runs.
///
/// Most edits fix one value by breaking something else. Where one does, the last few clocks before
/// the harm become a trap, which catches its like at little cost.
pub fn harmless(cone: &Cone, runs: &[Baseline], candidates: &mut [Candidate]) {
    let work = &cone.circuit.work;
    let short = |run, time: Time| cone.excerpt(run, time + 1, SHORT_WINDOW);
    let fellows: Vec<_> = runs[1..]
        .iter()
        .filter_map(|run| Some(short(run, run.wrong?.time)))
        .collect();
    let mut wholes: Vec<_> = runs
        .iter()
        .map(|run| cone.excerpt(run, run.sound_until, u64::MAX))
        .collect();
    wholes.sort_by_key(|whole| whole.run.sound_until);
    work.set(0);
    for candidate in candidates.iter_mut() {
        // One that the budget does not reach gets the benefit of the doubt.
        candidate.fixes = fellows.len();
        if let Some(patch) = (work.get() < FOR_FELLOWS)
            .then(|| cone.patch(&candidate.repair.edit))
            .flatten()
        {
            candidate.fixes = fellows
                .iter()
                .filter(|fellow| cone.first_wrong(fellow, &patch).is_none())
                .count();
        }
    }
    rank(candidates);

    let (mut traps, mut turns) = (Vec::<Excerpt>::new(), HashMap::new());
    work.set(0);
    'next: for candidate in candidates.iter_mut().take_while(|_| work.get() < FOR_HARM) {
        let turn: &mut usize = turns.entry(candidate.line.clone()).or_default();
        let Some(patch) = (*turn < FINALISTS_A_LINE)
            .then(|| cone.patch(&candidate.repair.edit))
            .flatten()
        else {
            continue;
        };
        if traps
            .iter()
            .rev()
            .any(|trap| cone.first_wrong(trap, &patch).is_some())
        {
            continue;
        }
        let mut sum = 0;
        for whole in &wholes {
            let after = cone
                .can_play(whole.run, &patch)
                .then(|| cone.first_wrong(whole, &patch));
            match (
                after.map_or(0, |after| marks(whole.run.wrong, after)),
                after.flatten(),
            ) {
                (..0, Some(harm)) => {
                    traps.push(short(whole.run, harm.time));
                    continue 'next;
                }
                (marks, _) => sum += marks,
            }
        }
        candidate.marks = Some(sum);
        *turn += 1;
    }
    rank(candidates);
}

/// The last sieve: what the best edits do to the whole design, past the point at which each run
/// went wrong. It leaves the candidates in their final order.
pub fn curing(
    cone: &Cone,
    whole: &Circuit,
    runs: &[Baseline],
    candidates: &mut [Candidate],
    lines: usize,
) {
    let (mut turns, mut cleared) = (HashMap::new(), HashSet::new());
    whole.work.set(0);
    for candidate in candidates
        .iter_mut()
        .take_while(|_| whole.work.get() < FOR_WHOLE)
    {
        // The budget of the second sieve may have ended before it.
        let most = if candidate.marks.is_some() {
            FINALISTS_A_LINE
        } else {
            usize::from(turns.len() < lines)
        };
        if turns.get(&candidate.line).copied().unwrap_or(0) >= most
            || cleared.contains(&candidate.line)
        {
            continue;
        }
        *turns.entry(candidate.line.clone()).or_default() += 1;
        let (repair, edit) = (&candidate.repair, &candidate.repair.edit);
        let Some(patch) = cone.design.edited(&edit.change, |_| true) else {
            continue;
        };
        let (mut repair, mut sum) = (repair.clone(), 0);
        let mut votes = 0;
        for run in runs {
            let after = whole.first_wrong(
                &Stimulus::whole(cone.design, run.recording, &run.initial),
                &patch,
            );
            repair.tried += 1;
            repair.pass += usize::from(after.is_none());
            repair.cured += usize::from(after.is_none() && run.wrong.is_some());
            repair.worse += usize::from(marks(run.wrong, after) < 0);
            sum += marks(run.wrong, after);
            if run.wrong.map(|it| it.signal) == runs[0].wrong.map(|it| it.signal) {
                votes += if marks(run.wrong, after) > 0 { 1 } else { -1 };
            }
        }
        candidate.is_general = votes > 0 && repair.is_sound();
        cleared.extend((repair.pass == repair.tried).then(|| candidate.line.clone()));
        (candidate.repair, candidate.final_marks) = (repair, Some(sum));
    }
    rank(candidates);
}
