//! The regression on the synthesized iCE40 netlists.

use ks07xx_ports::Build;
use rayon::prelude::*;

use crate::Result;
use crate::cases::{self, Entry};
use crate::files;
use crate::section::Verdict;
use crate::subject::{self, Subject};
use crate::variant::Variant;

/// The clocks that each build spends on random cases.
const RANDOM_CLOCKS: u64 = 2_000_000;
/// In a quick run, the clocks that it spends on its shortest vectors, and again on random cases.
const QUICK_CLOCKS: u64 = 200_000;

/// The netlists that `scripts/synth` has written, with Yosys's own models of the cells.
fn netlists(quick: bool) -> Result<Vec<Subject>> {
    // `yosys-config` is in a separate package, so ask Yosys itself to copy the file out.
    files::yosys("cells", "write_file cells_sim.v +/ice40/cells_sim.v")?;
    let netlist = |build: Build| {
        let file = format!("../../synth/{}.v", build.name());
        let list = [
            "+define+NO_ICE40_DEFAULT_ASSIGNMENTS",
            "netlist.vlt",
            &file,
            "cells_sim.v",
        ];
        // In a quick run, optimising would cost more than it saves.
        let design = subject::of_files(list, if quick { '0' } else { '1' });
        Subject::new(design, &[Variant::plain(build)])
    };
    Build::ALL.into_par_iter().map(netlist).collect()
}

pub fn run(cases: &[Entry], quick: bool) -> Result<Verdict> {
    let netlists = netlists(quick)?;
    let chosen = Build::ALL.map(|build| choose(cases, build, quick));
    let fails = |entry: &&Entry| {
        let failure = netlists[entry.build as usize].failure(entry, 0)?;
        Some((entry.build, format!("{} fails: {failure}", entry.case)))
    };
    let all = chosen.concat();
    let failures: Vec<_> = all.par_iter().with_max_len(1).filter_map(fails).collect();

    let row = |(build, chosen): (Build, &Vec<&Entry>)| {
        let directed = chosen.iter().filter(|entry| entry.is_directed()).count();
        let clocks: u64 = chosen.iter().map(|entry| entry.clocks).sum();
        let failed = failures.iter().filter(|(of, _)| *of == build).count();
        vec![
            build.name().into(),
            directed.to_string(),
            (chosen.len() - directed).to_string(),
            clocks.to_string(),
            failed.to_string(),
        ]
    };
    let vectors = |entries: &mut dyn Iterator<Item = &Entry>| {
        entries.filter(|entry| entry.is_directed()).count()
    };
    let directed = vectors(&mut all.iter().copied());
    let summary = format!(
        "{} of {} cases pass on the three iCE40 netlists: {directed} of the {} vectors and {} \
         random cases, {} evaluated clocks in all.",
        all.len() - failures.len(),
        all.len(),
        vectors(&mut cases.iter()),
        all.len() - directed,
        all.iter().map(|entry| entry.clocks).sum::<u64>(),
    );
    Ok(Verdict::new(
        "Netlist",
        summary,
        &["build", "vectors", "random cases", "clocks", "failures"],
        Build::ALL.into_iter().zip(&chosen).map(row).collect(),
        failures.iter().map(|(_, text)| text.clone()).collect(),
    ))
}

fn choose(cases: &[Entry], build: Build, quick: bool) -> Vec<&Entry> {
    let ours = cases.iter().filter(|entry| entry.build == build);
    let (mut directed, random): (Vec<_>, Vec<_>) = ours.partition(|entry| entry.is_directed());
    directed.sort_by_key(|entry| entry.clocks);
    let (for_directed, for_random) = if quick {
        (QUICK_CLOCKS, QUICK_CLOCKS)
    } else {
        (u64::MAX, RANDOM_CLOCKS)
    };
    cases::within(directed.into_iter(), for_directed)
        .chain(cases::within(random.into_iter(), for_random))
        .collect()
}
