//! Asks `scripts/prove` what it makes of each mutant.

use std::collections::BTreeMap;

use super::Batch;
use crate::{Result, files};

/// Why the proofs fail, for each mutant on which they do.
pub type Objections = BTreeMap<u16, String>;

/// What to do with a mutant on which the induction fails.
#[derive(Clone, Copy, PartialEq)]
pub enum OnFailure {
    /// Object, as `scripts/prove` does to an edit of the RTL.
    Object,
    /// First try to prove that it is harmless, and only keeps its state in a new way.
    Persist,
}

impl Batch {
    /// An objection means something only if the unmutated model is proven, so that is checked too.
    pub fn objections(&self, mutants: &[u16], on_failure: OnFailure) -> Result<Objections> {
        let asked: Vec<u16> = [&[0], mutants].concat();
        let (build, model) = (self.variant.name(), format!("{}.il", self.name()));
        let numbers: Vec<String> = asked.iter().map(u16::to_string).collect();
        let mut arguments = vec!["--build", &build, "--mutants", &model];
        arguments.extend(numbers.iter().map(String::as_str));
        arguments.extend((on_failure == OnFailure::Persist).then_some("--persist"));
        let said = files::tool(&files::root("scripts/prove"), &arguments)?;
        parse(&said, &asked).map_err(|error| format!("{model}: {error}").into())
    }
}

fn parse(said: &str, asked: &[u16]) -> Result<Objections> {
    let (mut lines, mut objections) = (said.lines(), Objections::new());
    for &mutant in asked {
        let answer = lines.next().and_then(|line| line.split_once(' '));
        match answer.filter(|(number, _)| number.parse() == Ok(mutant)) {
            None => return Err(format!("scripts/prove says nothing of mutant {mutant}").into()),
            Some((_, "proven")) => {}
            Some((_, why)) if mutant == 0 => return Err(format!("unmutated, {why}").into()),
            Some((_, why)) => drop(objections.insert(mutant, why.into())),
        }
    }
    Ok(objections)
}

#[test]
fn silence_or_a_broken_control_is_no_verdict() {
    let objections = parse("0 proven\n3 proven\n7 it fails\n", &[0, 3, 7]).unwrap();
    assert_eq!(objections, Objections::from([(7, "it fails".into())]));
    assert!(parse("0 proven\n", &[0, 3]).is_err());
    assert!(parse("0 it fails\n3 it fails\n", &[0, 3]).is_err());
}
