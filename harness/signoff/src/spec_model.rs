//! The specification model of the proofs, in the RTL's place. The Rust model then judges it on every
//! clock, so the two cannot drift apart. It also shows that the proofs' assumptions admit real use.

use rayon::prelude::*;

use crate::Result;
use crate::cases::{self, Entry};
use crate::files;
use crate::section::Verdict;
use crate::subject::{self, Subject};
use crate::variant::Variant;

/// The clocks that each variant spends on random cases.
const RANDOM_CLOCKS: u64 = 1_000_000;
/// In a quick run, the clocks that one variant spends on its shortest vectors.
const QUICK_CLOCKS: u64 = 200_000;

/// What each bit of `noted` in `tools/spec_as_core.sv` is about.
const ASSUMPTIONS: [&str; 6] = [
    "power-up",
    "reset and straps",
    "the spacing of transfers",
    "the spacing of ticks",
    "PS and MI",
    "the length of a line",
];

fn variants(quick: bool) -> impl Iterator<Item = Variant> {
    Variant::all().take(if quick { 1 } else { usize::MAX })
}

fn model(quick: bool) -> Result<Subject> {
    let mut list = vec!["+incdir+rtl".to_owned(), "mutants.vlt".into()];
    list.extend(files::spec_sources()?);
    list.push("spec_as_core.sv".into());
    let mut design = subject::of_files(list, if quick { '0' } else { '1' });
    design.has_parameters = true;
    Subject::new(design, &variants(quick).collect::<Vec<_>>())
}

pub fn run(cases: &[Entry], quick: bool) -> Result<Verdict> {
    let model = model(quick)?;
    let (mut rows, mut shortfalls) = (Vec::new(), Vec::new());
    let (mut vectors, mut all, mut passed, mut admitted) = (0, 0, 0, 0);
    for variant in variants(quick) {
        let chosen = choose(cases, variant, quick);
        let run = |entry: &&Entry| model.noted(entry);
        let results: Vec<_> = chosen.par_iter().with_max_len(1).map(run).collect();

        let mut outside = Vec::new();
        for (entry, (failure, noted)) in chosen.iter().zip(results) {
            passed += usize::from(failure.is_none());
            shortfalls.extend(failure.map(|failure| format!("{} fails: {failure}", entry.case)));
            if let Some(about) = ASSUMPTIONS.get(noted.trailing_zeros() as usize) {
                outside.push(entry.case.to_string());
                if !has_clash(entry) {
                    shortfalls.push(format!(
                        "{} breaks what the proofs assume of {about}",
                        entry.case
                    ));
                }
            }
        }
        let directed = chosen.iter().filter(|entry| entry.is_directed()).count();
        vectors += directed;
        all += chosen.len();
        admitted += chosen.len() - outside.len();
        rows.push(vec![
            variant.name(),
            directed.to_string(),
            (chosen.len() - directed).to_string(),
            outside.join(", "),
        ]);
    }
    let summary = format!(
        "The model of the proofs agrees with the Rust model in {passed} of {all} cases, {vectors} of \
         them vectors. {admitted} keep to the proofs' assumptions throughout."
    );
    let columns = &[
        "build",
        "vectors",
        "random cases",
        "outside the assumptions",
    ];
    Ok(Verdict::new(
        "Specification model",
        summary,
        columns,
        rows,
        shortfalls,
    ))
}

/// Under skew, /RD and /WR that move together make transfers of any length and spacing (BUS-6).
fn has_clash(entry: &Entry) -> bool {
    entry
        .test
        .program
        .steps
        .contains(&ks07xx_program::Step::Clash)
}

fn choose(cases: &[Entry], variant: Variant, quick: bool) -> Vec<&Entry> {
    let fits = |entry: &&Entry| {
        entry.build == variant.build && entry.test.wires.filter == variant.filtered
    };
    let ours = cases.iter().filter(fits);
    let (mut directed, random): (Vec<_>, Vec<_>) = ours.partition(|entry| entry.is_directed());
    if quick {
        directed.sort_by_key(|entry| entry.clocks);
        return cases::within(directed.into_iter(), QUICK_CLOCKS).collect();
    }
    directed.extend(cases::within(random.into_iter(), RANDOM_CLOCKS));
    directed
}
