//! Ranks the lines behind a wrong value by the good that an edit to each can do.
//!
//! Every checked flip-flop was right until the first check failed, so the fault lies in the logic
//! between those and the wrong value: its cone. Each edit to the cone goes through three sieves,
//! each dearer than the last.
//!
//! 1. The cone alone, fed with the values of the failing run, must now get the value right.
//! 2. In the cone alone, it must do no harm to the other recordings, and should put theirs right.
//! 3. The whole design is scored on all of them, past the point at which they went wrong.
//!
//! An edit that mends nothing makes no suspect. If none mends the fault, the lines that drive the
//! wrong value stand in.

use std::collections::HashSet;

use crate::cone::Cone;
use crate::design::names::SignalId;
use crate::design::{Design, Loose};
use crate::edits::Edit;
use crate::recording::{Expected, Recording, Time};
use crate::sieves::{self, Candidate, Depth, Repair};
use crate::simulation::{Circuit, Stimulus, Wrong, initial_values};
use crate::syntax::Line;

/// The length of the list of suspects.
const MOST_SUSPECTS: usize = 5;

/// A line that may hold the fault.
#[derive(Clone, Debug)]
pub struct Suspect {
    /// Where it is.
    pub line: Line,
    /// What it drives, by its path.
    pub signal: String,
    /// Its best edit. `None` if the line is named only for what it drives, or fails to drive.
    pub repair: Option<Repair>,
}

impl Suspect {
    /// Whether its edit makes some recording pass, and none go wrong sooner.
    pub fn has_sound_repair(&self) -> bool {
        self.repair.as_ref().is_some_and(Repair::is_sound)
    }
}

/// The first clock of a recording in which a check fails, with an edit or without.
pub fn first_wrong_clock(
    design: &Design,
    recording: &Recording,
    edit: Option<&Edit>,
) -> Option<u64> {
    let patch = edit.and_then(|edit| design.edited(&edit.change, |_| true));
    let initial = initial_values(design, recording);
    let stimulus = Stimulus::whole(design, recording, &initial);
    let wrong = Circuit::whole(design).first_wrong(&stimulus, &patch.unwrap_or_default());
    wrong.map(|wrong| wrong.time / 2)
}

/// Up to five suspects for the first wrong value of `failing`, the likeliest first; `None` if it has none.
/// The `others` are further runs of the same design, which may pass or fail.
pub fn locate(design: &Design, failing: &Recording, others: &[&Recording]) -> Option<Vec<Suspect>> {
    let initial = initial_values(design, failing);
    let stimulus = Stimulus::whole(design, failing, &initial);
    let wrong = Circuit::whole(design).first_wrong(&stimulus, &[])?;
    let is_flip_flop = |signal: SignalId| {
        design.names.signals[signal].words.is_none() && design.is_register(signal)
    };
    let checks = || stimulus.checks.iter().filter(|check| is_flip_flop(check.0));
    let recordings = [&[failing], others].concat();
    let is_ever_checked =
        |changes: &[(Time, Expected)]| changes.iter().any(|(_, expected)| expected.mask != 0);
    let known: Vec<_> = checks()
        .filter(|check| is_ever_checked(check.2))
        .map(|check| check.0)
        .collect();
    let narrow = Cone::new(design, wrong.signal, &known);
    let mut mends = mends_in(&narrow, wrong, &recordings, Depth::Recent);
    if is_mended(&mends) {
        return Some(suspects(&narrow, mends));
    }
    // A flip-flop that was not being checked just then may have been wrong unseen, and for long.
    let was_checked = |changes: &[(Time, Expected)]| {
        let last = changes.iter().rfind(|(time, _)| *time < wrong.time);
        last.is_none_or(|(_, expected)| expected.mask != 0)
    };
    let known: Vec<_> = checks()
        .filter(|check| was_checked(check.2))
        .map(|check| check.0)
        .collect();
    let wide = Cone::new(design, wrong.signal, &known);
    let more = mends_in(&wide, wrong, &recordings, Depth::Far);
    let merit = |mends: &[Candidate]| mends.first().map(|best| best.repair.is_sound());
    if is_mended(&more) || merit(&more) > merit(&mends) {
        mends = more;
    }
    Some(suspects(&narrow, mends))
}

/// The lines that drive a signal, for when its wrong value cannot be played again.
pub fn drivers(design: &Design, signal: &str) -> Vec<Suspect> {
    let cone = design.signal(signal).map(|signal| {
        let registers = (0..design.loose.len()).filter(|&other| design.is_register(other));
        let known: Vec<_> = registers.filter(|_| design.is_register(signal)).collect();
        Cone::new(design, signal, &known)
    });
    cone.map_or(Vec::new(), |cone| suspects(&cone, Vec::new()))
}

/// The edits that cure more recordings than they harm, the best first. `wrong` is how the first
/// recording fails.
fn mends_in(cone: &Cone, wrong: Wrong, recordings: &[&Recording], depth: Depth) -> Vec<Candidate> {
    let whole = Circuit::whole(cone.design);
    let runs: Vec<_> = recordings
        .iter()
        .map(|recording| cone.baseline(&whole, recording))
        .collect();
    let sift = |mut candidates: Vec<Candidate>| {
        sieves::harmless(cone, &runs, &mut candidates);
        sieves::curing(cone, &whole, &runs, &mut candidates, MOST_SUSPECTS);
        candidates.retain(|it| it.repair.cured > it.repair.worse);
        candidates.sort_by_key(|it| !it.repair.is_sound());
        candidates
    };
    let mut mends = sift(sieves::fixing(cone, &runs[0], wrong, depth));
    if depth == Depth::Recent && !mends.first().is_some_and(Candidate::settles_it) {
        mends.extend(sift(sieves::adding(cone, &runs[0], wrong)));
        sieves::rank(&mut mends);
        mends.sort_by_key(|it| !it.repair.is_sound());
    }
    mends
}

fn is_mended(mends: &[Candidate]) -> bool {
    mends.first().is_some_and(|best| best.is_general)
}

fn suspects(cone: &Cone, mut mends: Vec<Candidate>) -> Vec<Suspect> {
    let design = cone.design;
    let suspect = |line, signal: SignalId, repair| {
        let signal = design.names.signals[signal].path.clone();
        Suspect {
            line,
            signal,
            repair,
        }
    };
    let at = |span, signal| suspect(design.sources.line(span), signal, None);
    let (mut undriven, mut unread) = (Vec::new(), Vec::new());
    for signal in cone.signals() {
        match design.loose[signal] {
            Some(Loose::Undriven(span)) => undriven.push(at(span, signal)),
            Some(Loose::Unread(span)) => unread.push(at(span, signal)),
            _ => {}
        }
    }
    let is_mended = is_mended(&mends);
    mends.retain(|it| it.is_general || !is_mended);
    let mends = mends.into_iter().map(|it| {
        suspect(
            it.line,
            design.processes[it.process].target,
            Some(it.repair),
        )
    });
    let mut all = undriven;
    if is_mended {
        all.extend(mends);
    } else {
        // An edit that cures only a few failures may do so by chance, and then more often far away.
        let members = cone.members.iter().map(|&id| &design.processes[id]);
        let logic = members.filter(|process| !process.is_wiring());
        let lines = logic.flat_map(|it| it.statements.iter().map(|&span| at(span, it.target)));
        let mut drivers: Vec<_> = lines.collect();
        let home = drivers.first().map(|first| first.line.file.clone());
        let is_home = |suspect: &Suspect| Some(&suspect.line.file) == home.as_ref();
        let (near, far): (Vec<_>, Vec<_>) = mends.partition(is_home);
        let (unread_near, unread_far) = unread
            .into_iter()
            .partition(|it| home.is_none() || is_home(it));
        drivers.retain(is_home);
        drivers.dedup_by_key(|it| it.line.number);
        drivers
            .truncate(MOST_SUSPECTS - usize::from(!far.is_empty() || !Vec::is_empty(&unread_far)));
        all.extend(
            [unread_near, near, drivers, unread_far, far]
                .into_iter()
                .flatten(),
        );
    }
    let mut seen = HashSet::new();
    all.retain(|suspect| seen.insert(suspect.line.clone()));
    all.truncate(MOST_SUSPECTS);
    all
}
