//! Runs a program on a [`Target`], one transfer or tick at a time.

mod ledger;
mod player;

use std::convert::Infallible;

use ks07xx_model::{Ddram, PAGES};
use ks07xx_program::{ModelTest, Program, Side};

use crate::expect;
use crate::outcome::{ChipOutcome, Failure, Outcome};
use crate::target::{Detail, Target};
use player::{Played, Player};

type AnyTarget<'a, E> = &'a mut dyn Target<Error = E>;

/// Runs a valid program for one chip on a target and the model. With `measure`, it runs every step
/// even after a failure, and then measures the glass.
///
/// Transfers take no time: the scan moves only in waits, and a wait in units of time counts ticks
/// of the chip's real oscillator unless the setup states another. Pin timing has no meaning here,
/// and `expect frequency` fails. The outcome's clocks are the samples checked, and it has no
/// coverage.
pub fn play<E>(target: AnyTarget<E>, program: &Program, measure: bool) -> Result<Outcome, E> {
    let played = Player::new(Some(target), program, None)?.play(measure)?;
    let ddram = target.ddram()?;
    let failure = first_failure(target, program, &played, &ddram)?;
    Ok(outcome(program, played, ddram, failure))
}

/// Runs a valid test on the model alone, as [`play`] does with `measure`. Only the test's literal
/// values can fail it, and the outcome has no clocks.
pub fn play_model(test: &ModelTest) -> Outcome {
    let Ok(mut played) = Player::alone(test).play(true);
    let ddram = pages(played.model.ddram());
    let failure = played.ledger.failure.take();
    Outcome {
        clocks: 0,
        ..outcome(&test.program, played, ddram, failure)
    }
}

fn pages(ddram: &Ddram) -> Vec<Vec<u8>> {
    (0..PAGES).map(|page| ddram.page(page).to_vec()).collect()
}

fn outcome(
    program: &Program,
    played: Played,
    ddram: Vec<Vec<u8>>,
    mut failure: Option<Failure>,
) -> Outcome {
    if let Some(failure) = &mut failure {
        failure.line = failure.step.and_then(|step| program.line_of(step));
    }
    let chip = ChipOutcome {
        ddram,
        outputs: played.outputs,
        expected_picture: played.glass.as_ref().map(|_| played.model.picture()),
        glass: played.glass,
        log: played.ledger.log,
        lines: played.lines,
    };
    Outcome {
        failure,
        reads: played.ledger.reads,
        chips: vec![chip],
        step_times_ps: played.step_times_ps,
        digest: played.ledger.digest,
        clocks: played.ledger.judged,
        ..Outcome::default()
    }
}

/// The first literal that even a perfect [`Target`] would fail, `expect ram` aside.
pub fn rehearse(program: &Program) -> Option<Failure> {
    let player = Player::<Infallible>::new(None, program, None);
    let Ok(played) = player.and_then(|player| player.play(false));
    played.ledger.failure
}

fn first_failure<E>(
    target: AnyTarget<E>,
    program: &Program,
    played: &Played,
    ddram: &[Vec<u8>],
) -> Result<Option<Failure>, E> {
    if let Some(failure) = wrong_ram_claim(target, program, played, ddram)? {
        return Ok(Some(failure));
    }
    let failure = played.ledger.failure.clone();
    if let Some((number, first)) = played.ledger.unnamed.zip(failure.as_ref()) {
        // The scan is stepped, so a second run passes through the same states.
        let again = Player::new(Some(target), program, Some(number))?;
        if let Some(mismatch) = again.play(played.glass.is_some())?.explained {
            return Ok(Some(played.ledger.place(
                mismatch,
                first.time_ps,
                first.step,
            )));
        }
    }
    let wrong = expect::whole_ram(ddram, played.model.ddram()).err();
    Ok(failure.or(wrong.map(|mismatch| played.ledger.place(mismatch, played.time_ps, None))))
}

/// Reading DDRAM may reset the core, so each `expect ram` is judged afterwards, by replaying the
/// transfers up to it.
fn wrong_ram_claim<E>(
    target: AnyTarget<E>,
    program: &Program,
    played: &Played,
    final_ddram: &[Vec<u8>],
) -> Result<Option<Failure>, E> {
    let ledger = &played.ledger;
    let failed_step = ledger.failure.as_ref().and_then(|failure| failure.step);
    let mut known = (played.writes_end, final_ddram.to_vec());
    for claim in &played.ram_claims {
        if failed_step.is_some_and(|step| claim.step > step) {
            break;
        }
        if claim.writes_end != known.0 {
            let history = played.history[..claim.writes_end].iter();
            let actions: Vec<_> = history.map(|&action| (action, Detail::Nothing)).collect();
            target.start(&program.setup, &program.setup.initial_ddram(Side::Master))?;
            target.act(&actions)?;
            known = (claim.writes_end, target.ddram()?);
        }
        let verdict = expect::ram(&known.1, claim.rule, claim.page, claim.index, &claim.bytes);
        if let Err(mismatch) = verdict {
            return Ok(Some(ledger.place(
                mismatch,
                claim.time_ps,
                Some(claim.step),
            )));
        }
    }
    Ok(None)
}
