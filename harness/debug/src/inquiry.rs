//! Explains all the failures of a regression, within a time limit.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use ks07xx_files::Error;
use ks07xx_locate::Sources;
use ks07xx_model::Chip;
use ks07xx_program::{CaseId, Test};
use ks07xx_regress::report::{Cause, Evidence, RtlNotes};
use ks07xx_regress::{Report, stop, test_of};
use ks07xx_sim::{Design, guard};

use crate::cause::{
    Designs, Finding, Grouping, Sample, Setting, Witness, preprocessed, uncommitted,
};
use crate::evidence::{self, Reduced};

/// The cases looked at in each of the commonest signatures; the rest get one. A signature that two
/// bugs share shows both among them.
const SAMPLES: [usize; 8] = [6, 6, 4, 4, 2, 2, 2, 2];

/// Where there are few signatures they share this many, or a common bug could hide a rarer one.
const LEAST_SAMPLES: usize = 24;
const MOST_SIGNATURES_SAMPLED: usize = 64;

/// A case that fails after more clocks than this is looked at last.
const LONG_CASE: u64 = 200_000;

/// The shares of the time limit by which the causes must be found, and all shrinking done. The
/// rest is for the work under way, and for writing files.
const FOR_CAUSES: f64 = 0.65;
const FOR_SHRINKING: f64 = 0.8;

/// The share for shrinking one case.
const FOR_ONE_CASE: f64 = 0.35;

static SOURCES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| Design::current().sources());

/// How failures are explained.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Inquiry<'a> {
    /// The name and text of each file of the RTL that runs.
    pub sources: &'a [(&'a str, &'a str)],
    /// The time for all of a regression's failures.
    pub time_limit: Duration,
    /// So many of the commonest signatures get files of their own, as time allows.
    pub signatures_with_files: usize,
    /// Cases to shrink at once.
    pub jobs: usize,
    /// Tells the user what is under way.
    pub note: fn(&str),
}

impl Default for Inquiry<'_> {
    fn default() -> Self {
        Self {
            sources: &SOURCES,
            time_limit: Duration::from_secs(20),
            signatures_with_files: 12,
            jobs: 1,
            note: |_| {},
        }
    }
}

impl Inquiry<'_> {
    /// Adds the causes and the evidence to a report. A fault here never costs the report.
    pub fn explain(&self, report: &mut Report, out: &Path) {
        let start = Instant::now();
        let until = |share| start + self.time_limit.mul_f64(share);
        let mut reduced = HashMap::new();
        let found = self.contained("the diagnosis", || {
            Ok(self.find_causes(report, out, until(FOR_CAUSES), &mut reduced))
        });
        self.explain_signatures(
            report,
            out,
            until(FOR_SHRINKING),
            reduced,
            &found.unwrap_or_default(),
        );
    }

    /// The cause of one test's failure, with the paths of its suspects' signals. `None` if it passes.
    pub fn diagnose(
        &self,
        case: &str,
        original: &Test,
        shrunk: &Test,
    ) -> Option<(Cause, Vec<String>)> {
        let sources = Sources::parse(preprocessed(self.sources));
        let setting = Setting {
            designs: &Designs::new(&sources),
            chips: &Chip::ALL,
            time_to_simplify: self.time_limit / 10,
            out_of_time: &|| false,
        };
        let (original, shrunk) = (Witness::of(original.clone())?, Witness::of(shrunk.clone())?);
        let finding = Finding::new(case, &original, shrunk, &[], &setting);
        Some((
            Cause {
                cases: 1,
                ..finding.cause()
            },
            finding.signals(),
        ))
    }

    fn contained<T>(&self, what: &str, work: impl FnOnce() -> Result<T, Error>) -> Option<T> {
        let work = || guard::naming(what, work);
        let result = stop::contain_panic(work).unwrap_or_else(|panic| Err(Error(panic)));
        result
            .inspect_err(|error| (self.note)(&format!("warning: {what} failed: {error}")))
            .ok()
    }

    /// Returns the suspects' signals for each case that was looked at.
    fn find_causes(
        &self,
        report: &mut Report,
        out: &Path,
        deadline: Instant,
        reduced: &mut HashMap<String, Reduced>,
    ) -> HashMap<String, Vec<String>> {
        (self.note)("looking for the cause");
        let out_of_time = || Instant::now() >= deadline || stop::signalled();
        let samples = samples(report, Instant::now() + self.time_limit / 6);
        let sources = Sources::parse(preprocessed(self.sources));
        let chips = report
            .plan
            .chip
            .map_or(Chip::ALL.to_vec(), |chip| vec![chip]);
        let setting = Setting {
            designs: &Designs::new(&sources),
            chips: &chips,
            time_to_simplify: self.time_limit / 10,
            out_of_time: &out_of_time,
        };
        let mut shrink = |Sample { case, witness, .. }: &Sample| {
            let reduce = || Reduced::new(case, &witness.test, self.shrink_until(deadline));
            let shrunk = self.contained(&format!("shrinking {case}"), reduce)??;
            let witness = Witness::new(shrunk.test.clone(), shrunk.failure.clone());
            reduced.insert(case.clone(), shrunk);
            Some(witness)
        };
        let Grouping {
            findings, homes, ..
        } = Grouping::new(&samples, &mut shrink, &setting);

        let mut causes: Vec<_> = findings.iter().map(Finding::cause).collect();
        for (at, signature) in report.signatures.iter().enumerate() {
            let own = samples
                .iter()
                .zip(&homes)
                .filter(|(sample, _)| sample.signature == at);
            let homes: Vec<usize> = own.filter_map(|(_, home)| *home).collect();
            // Each sample stands for an equal share of its signature's cases.
            let up_to = |samples: usize| signature.count * samples as u64 / homes.len() as u64;
            for (sample, &home) in homes.iter().enumerate() {
                let Cause {
                    signatures, cases, ..
                } = &mut causes[home];
                *cases += up_to(sample + 1) - up_to(sample);
                signatures.extend(
                    (!signatures.contains(&signature.name)).then(|| signature.name.clone()),
                );
            }
        }
        for (cause, finding) in causes.iter_mut().zip(&findings) {
            let kept = report
                .failures
                .iter()
                .find(|kept| kept.case == finding.case);
            cause.command = kept.map_or(String::new(), |kept| kept.command.clone());
            let seconds = reduced
                .get(&finding.case)
                .map_or(0.0, |shrunk| shrunk.summary.seconds);
            let save = || evidence::save_cause(finding, cause, seconds, out);
            cause.evidence = self.contained(&format!("saving the files of {}", finding.case), save);
        }
        causes.sort_by_key(|cause| Reverse(cause.cases));
        report.causes = causes;
        let (design, folder) = (Design::current(), Design::current().folder());
        report.rtl = RtlNotes {
            folder: design.is_a_copy().then(|| folder.to_string_lossy().into()),
            uncommitted: uncommitted::lines(&folder, self.sources),
            unreadable: findings.iter().find_map(|finding| finding.obstacle.clone()),
        };
        let signals = |(sample, home): (&Sample, Option<usize>)| {
            Some((sample.case.clone(), findings[home?].signals()))
        };
        samples.iter().zip(homes).filter_map(signals).collect()
    }

    fn shrink_until(&self, deadline: Instant) -> Instant {
        deadline.min(Instant::now() + self.time_limit.mul_f64(FOR_ONE_CASE))
    }

    /// Leaves the files of each signature's first case.
    fn explain_signatures(
        &self,
        report: &mut Report,
        out: &Path,
        deadline: Instant,
        reduced: HashMap<String, Reduced>,
        suspects: &HashMap<String, Vec<String>>,
    ) {
        let Report {
            signatures,
            failures,
            ..
        } = report;
        let queue = Mutex::new(signatures.iter_mut().take(self.signatures_with_files));
        let explain = |case: &String| -> Result<Option<Evidence>, Error> {
            let test = test_of(case.parse().map_err(Error)?)?;
            let shrunk = match reduced.get(case) {
                None if Instant::now() < deadline => {
                    Reduced::new(case, &test, self.shrink_until(deadline))?
                }
                known => known.cloned(),
            };
            let suspects = suspects.get(case).map_or(&[][..], Vec::as_slice);
            shrunk
                .map(|shrunk| evidence::save_case(case, &test, &shrunk, suspects, out))
                .transpose()
        };
        let next = || queue.lock().ok()?.next().filter(|_| !stop::signalled());
        let work = || {
            while let Some(signature) = next() {
                let first = failures.iter().find(|kept| kept.index == signature.index);
                let explained = first.and_then(|first| {
                    self.contained(&format!("explaining {}", first.case), || {
                        explain(&first.case)
                    })
                });
                signature.evidence = explained.flatten();
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.jobs.min(self.signatures_with_files) {
                // With fewer threads it only takes longer.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
}

/// The cases to look at, each with its signature: the first of each, then a later one of each, and
/// so on. Where there are few signatures the directed vectors follow, since each aims at a rule of
/// its own, and may be the only one to show a bug that a commoner one hides.
fn picks(report: &Report) -> Vec<(usize, String)> {
    let signatures = report.signatures.iter().take(MOST_SIGNATURES_SAMPLED);
    let kept: Vec<Vec<_>> = signatures
        .map(|it| report.failures_of(it).collect())
        .collect();
    let share = LEAST_SAMPLES / report.signatures.len().max(1);
    let mut picks = Vec::new();
    for round in 0..SAMPLES[0].max(share) {
        for (signature, kept) in kept.iter().enumerate() {
            let most = SAMPLES.get(signature).map_or(1, |&own| own.max(share));
            let wanted = kept.len().min(most);
            if round < wanted {
                picks.push((signature, kept[round * kept.len() / wanted].case.clone()));
            }
        }
    }
    for (signature, kept) in kept.iter().enumerate().filter(|_| share > SAMPLES[0]) {
        let vectors = kept.iter().map(|kept| (signature, kept.case.clone()));
        let vectors =
            vectors.filter(|pick| pick.1.parse::<CaseId>().is_err() && !picks.contains(pick));
        picks.extend(vectors.take(share).collect::<Vec<_>>());
    }
    picks
}

fn samples(report: &Report, deadline: Instant) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (signature, case) in picks(report) {
        if (!samples.is_empty() && Instant::now() >= deadline) || stop::signalled() {
            break;
        }
        let witness = stop::contain_panic(|| Witness::of(test_of(case.parse().ok()?).ok()?));
        samples.extend(witness.ok().flatten().map(|witness| Sample {
            case,
            signature,
            witness,
        }));
    }
    // A long case is slow to shrink, and need not be once its cause is known.
    samples.sort_by_key(|Sample { witness, .. }| {
        witness.before(witness.failure.time_ps, LONG_CASE) > 0
    });
    samples
}
