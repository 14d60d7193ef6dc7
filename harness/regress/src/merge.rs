//! The shards of a run, joined into the report that one run would have given.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use ks07xx_files::{self as files, Error};

use crate::folder::Folder;
use crate::plan::{Plan, Shard};
use crate::report::{Evidence, Report};

const MOST_MISSING_SHOWN: usize = 20;

/// Joins the folders of every shard, in any order, into the folder `out`.
pub fn merge(shards: &[PathBuf], out: &Path, require_coverage: bool) -> Result<Report, Error> {
    let first = shards.first().ok_or(Error("there are no shards".into()))?;
    let mut whole = Report::read(first)?;
    let mut folders = BTreeMap::new();
    let mut evidence_folders = BTreeMap::new();
    for path in shards {
        let shard = Report::read(path)?;
        let part = shard.plan.shard;
        if let Some(cause) = objection(&shard, &whole, first) {
            return Err(Error::in_file(path, cause));
        }
        if let Some(twin) = folders.insert(part.index, path) {
            let cause = format!("shard {part} is repeated; it is also in {}", twin.display());
            return Err(Error::in_file(path, cause));
        }
        if is_same_folder(path, out) {
            let cause = "the result would replace this shard; choose another --out";
            return Err(Error::in_file(path, cause));
        }
        evidence_folders.extend(shard.evidence().map(|found| (found.case.clone(), path)));
        if folders.len() > 1 {
            whole.absorb(shard);
        }
    }
    require_all(whole.plan.shard.count, |index| folders.contains_key(&index))?;
    whole.plan.shard = Shard::WHOLE;
    whole.sections.clear();
    whole.conclude(require_coverage);

    let mut folder = Folder::open(out)?;
    folder.save(&whole)?;
    for found in whole.evidence() {
        copy_evidence(found, evidence_folders[&found.case], out)?;
    }
    // The page holds the pictures that have just arrived.
    folder.save(&whole)?;
    Ok(whole)
}

/// Why `shard` cannot join the run whose first shard lies in `first`.
fn objection(shard: &Report, run: &Report, first: &Path) -> Option<String> {
    let mut plan: Plan = shard.plan.clone();
    plan.shard.index = run.plan.shard.index;
    let tools =
        |report: &Report| format!("{} with {}", report.tools.ks07xx, report.tools.verilator);
    let (what, ours, theirs) = if plan != run.plan {
        ("plan", shard.plan.to_string(), run.plan.to_string())
    } else if shard.rtl_hash != run.rtl_hash {
        ("RTL hash", shard.rtl_hash.clone(), run.rtl_hash.clone())
    } else if shard.tools != run.tools {
        ("version", tools(shard), tools(run))
    } else if shard.target != run.target {
        ("target", shard.target.clone(), run.target.clone())
    } else if !shard.complete {
        let part = shard.plan.shard;
        return Some(format!("shard {part} was interrupted; run it again"));
    } else if shard.coverage.iter().any(|hit| !hit.is_of_this_plan()) {
        return Some("its coverage plan differs; merge with the ks07xx that ran it".into());
    } else {
        return None;
    };
    let first = first.display();
    Some(format!(
        "mismatched shard: its {what} is \"{ours}\", but that of {first} is \"{theirs}\""
    ))
}

fn require_all(count: u32, is_present: impl Fn(u32) -> bool) -> Result<(), Error> {
    let missing = (1..=count).filter(|&index| !is_present(index));
    let mut names: Vec<_> = missing.map(|index| format!("{index}/{count}")).collect();
    if names.len() > MOST_MISSING_SHOWN {
        let more = names.split_off(MOST_MISSING_SHOWN).len();
        names.push(format!("and {more} more"));
    }
    match names.len() {
        0 => Ok(()),
        1 => Err(Error(format!("shard {} is missing", names[0]))),
        _ => Err(Error(format!("shards {} are missing", names.join(", ")))),
    }
}

fn is_same_folder(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// A farm may have brought back report.json alone, so a file that is not there is no fault.
fn copy_evidence(evidence: &Evidence, shard: &Path, out: &Path) -> Result<(), Error> {
    let (from, to) = (shard.join(&evidence.folder), out.join(&evidence.folder));
    for name in evidence
        .files
        .iter()
        .filter(|name| from.join(name).is_file())
    {
        files::make_folder(&to)?;
        files::replace(&to.join(name), |out| {
            io::copy(&mut File::open(from.join(name))?, out)
        })?;
    }
    Ok(())
}
