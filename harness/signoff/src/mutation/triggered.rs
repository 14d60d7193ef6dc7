//! Triggered bugs: each is armed by a counter, a timeout, a data value or a sequence.
//!
//! One run of the regression, with no bug selected, notes which triggers each case meets. A bug
//! changes nothing in the other cases, so it runs only in those.

use ks07xx_ports::Build;
use rayon::prelude::*;

use super::Batch;
use super::design::Design;
use super::proofs::OnFailure;
use super::triggers::{KINDS, effect, trigger};
use crate::Result;
use crate::cases::{self, Entry, UNTIMED};
use crate::files;
use crate::section::{Verdict, share};
use crate::subject::Subject;
use crate::variant::Variant;

/// At most 63, the bits of `noted`.
const BUGS_A_BUILD: u16 = 40;

/// A quick run has one build with this many, and spends this many clocks on the regression.
const QUICK_BUGS: u16 = 8;
const QUICK_CLOCKS: u64 = 500_000;

const KIND: &str = "triggered";

/// What the copy of the core gains: a port, and before its end the triggers.
const PORT: &str = "input wire [15:0] mutant,\n";
const TRIGGERS: &str = "(* keep *) wire [15:0] fired;
(* keep *) wire [63:0] noted;
triggers u_triggers (.*);
";

/// What the regression makes of a bug.
enum Fate {
    Killed(String),
    /// The number of cases that meet its trigger, and pass.
    Missed(usize),
}

fn builds(quick: bool) -> (&'static [Build], u16) {
    match quick {
        true => (&Build::ALL[..1], QUICK_BUGS),
        false => (&Build::ALL, BUGS_A_BUILD),
    }
}

fn design_name(build: Build) -> String {
    format!("{}_with_triggers", build.name())
}

fn batch(build: Build, bugs: u16, seed: u64) -> Result<Batch> {
    let design = Design::read(&design_name(build))?;
    let effects = (1..=bugs).map(|number| effect(&design, seed, build, number));
    Ok(Batch {
        variant: Variant::plain(build),
        kind: KIND.into(),
        mutants: effects.collect::<Result<_>>()?,
    })
}

fn models(seed: u64, quick: bool) -> Result<Vec<Subject>> {
    let core = files::read(&files::rtl("ks07xx_core.sv"))?;
    let template = files::read(&files::work("triggers.sv"))?;
    let (head, rest) = (core.split_once("\n) (\n")).ok_or("ks07xx_core.sv has no line `) (`")?;
    let body = rest.replace("endmodule", &format!("{TRIGGERS}endmodule"));

    let (builds, bugs) = builds(quick);
    let generate = |&build: &Build| {
        let line = |n| format!("fires[{n}] = {};\n", trigger(seed, build, n).condition);
        let triggers = template.replace("// BUGS", &(1..=bugs).map(line).collect::<String>());
        let (name, text) = (
            design_name(build),
            format!("{triggers}{head}\n) (\n{PORT}{body}"),
        );
        let top = format!("rtl/{name}.sv");
        files::write(&files::work(&top), &text)?;
        Design::elaborate(&name, Variant::plain(build), &top)?;
        batch(build, bugs, seed)?.generate(&name, "fired", if quick { '0' } else { '1' })
    };
    builds.par_iter().map(generate).collect()
}

pub fn run(timed: &[Entry], seed: u64, quick: bool) -> Result<Verdict> {
    let (builds, bugs) = builds(quick);
    let (mut rows, mut shortfalls) = (Vec::new(), Vec::new());
    // For each bug: its kind, and whether the regression and the proofs catch it.
    let mut caught = Vec::new();
    for (&build, model) in builds.iter().zip(models(seed, quick)?) {
        let batch = batch(build, bugs, seed)?;
        let numbers: Vec<u16> = batch.numbers().collect();
        let (fates, objections) = rayon::join(
            || fates(&batch, &model, timed, quick),
            || batch.objections(&numbers, OnFailure::Object),
        );
        let objections = objections?;
        for ((number, mutant), fate) in batch.numbers().zip(&batch.mutants).zip(fates?) {
            let (trigger, objection) = (trigger(seed, build, number), objections.get(&number));
            let change = format!("{} in {}", mutant.change, mutant.file);
            if objection.is_none() {
                let (build, words) = (build.name(), &trigger.words);
                shortfalls.push(format!("the proofs pass {build} where {words} {change}"));
            }
            caught.push((
                trigger.kind,
                matches!(fate, Fate::Killed(_)),
                objection.is_some(),
            ));
            rows.push(vec![
                format!("{} {number}", build.name()),
                trigger.kind.into(),
                trigger.words,
                change,
                match fate {
                    Fate::Killed(case) => format!("killed by {case}"),
                    Fate::Missed(0) => "missed: no case meets the trigger".into(),
                    Fate::Missed(met) => format!("missed: {met} cases meet the trigger and pass"),
                },
                objection.map_or("PASS", String::as_str).into(),
            ]);
        }
        eprintln!("triggered: {} is done", build.name());
    }

    let of_kind = |kind| {
        let ours = caught.iter().filter(|bug| bug.0 == kind);
        format!(
            "{kind} {} of {}",
            ours.clone().filter(|bug| bug.1).count(),
            ours.count()
        )
    };
    let summary = format!(
        "Of the triggered bugs of seed {seed}, {} kills {}: {}. The proofs fail on {}.",
        if quick {
            "a sample of the regression"
        } else {
            "the regression"
        },
        share(caught.iter().filter(|bug| bug.1).count(), caught.len()),
        KINDS.map(of_kind).join(", "),
        share(caught.iter().filter(|bug| bug.2).count(), caught.len()),
    );
    let columns = &["bug", "kind", "trigger", "effect", "regression", "proofs"];
    Ok(Verdict::new(
        "Triggered bugs",
        summary,
        columns,
        rows,
        shortfalls,
    ))
}

fn fates(batch: &Batch, model: &Subject, timed: &[Entry], quick: bool) -> Result<Vec<Fate>> {
    let ours = |entry: &&Entry| batch.takes(entry);
    let cases: Vec<&Entry> = match quick {
        true => cases::within(timed.iter().filter(ours), QUICK_CLOCKS).collect(),
        false => timed.iter().chain(&*UNTIMED).filter(ours).collect(),
    };
    let survey = |&entry: &&Entry| match model.noted(entry) {
        (None, noted) => Ok(noted),
        (Some(failure), _) => Err(format!("{} fails with no bug: {failure}", entry.case).into()),
    };
    let met: Vec<u64> = cases.par_iter().map(survey).collect::<Result<_>>()?;

    let fate = |number: u16| {
        let meets = cases
            .iter()
            .zip(&met)
            .filter(|(_, met)| *met >> number & 1 != 0);
        match meets
            .clone()
            .find(|(entry, _)| model.failure(entry, number).is_some())
        {
            Some((entry, _)) => Fate::Killed(entry.case.to_string()),
            None => Fate::Missed(meets.count()),
        }
    };
    let numbers: Vec<u16> = batch.numbers().collect();
    Ok(numbers.into_par_iter().map(fate).collect())
}
