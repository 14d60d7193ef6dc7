//! The checks at the end of a program, and its outcome.

use ks07xx_glass::Glass;
use ks07xx_judge::{ChipOutcome, Coverage, Digest, Failure, Outcome, expect};
use ks07xx_ports::latency::MIN_RESET;
use ks07xx_program::Side;
use ks07xx_sim::Core;

use super::lane::{Cause, Lane};
use super::{Session, Simulated};

impl Session<'_> {
    /// Lets the last step take effect, compares all of DDRAM, and sums up.
    pub fn finish(self) -> Outcome {
        self.conclude(None).outcome
    }

    pub(super) fn conclude(
        mut self,
        mut last_look: Option<&mut dyn FnMut(&mut Core)>,
    ) -> Simulated {
        if !self.is_over() {
            self.finish_resets();
            self.settle();
        }
        self.lanes
            .iter_mut()
            .for_each(|lane| lane.cause = Cause::NONE);
        let mut glasses = if self.measure {
            self.measure_glass()
        } else {
            Vec::new()
        }
        .into_iter();
        let complete = !self.is_over();

        let mut outcome = Outcome {
            step_times_ps: self.step_times_ps,
            ..Outcome::default()
        };
        let (mut digest, mut reads) = (Digest::default(), Vec::new());
        let (mut clocks_evaluated, power_up_clocks) = (0, MIN_RESET + self.wires.filter_clocks());
        for mut lane in self.lanes {
            clocks_evaluated += lane.core.clocks_evaluated().saturating_sub(power_up_clocks);
            if let Some(look) = &mut last_look {
                look(&mut lane.core);
            }
            let ddram = lane.core.ddram();
            let verdict = expect::whole_ram(&ddram, lane.scoreboard.model.ddram());
            if complete && let Err(mismatch) = verdict {
                lane.fail(mismatch);
            }
            outcome.clocks += lane.clock - MIN_RESET;
            digest.add(lane.scoreboard.digest.0);
            reads.append(&mut lane.reads);
            let (chip, failure, coverage) = close(lane, ddram, glasses.next());
            outcome.chips.push(chip);
            outcome.coverage.merge(&coverage);
            outcome.failure = outcome
                .failure
                .into_iter()
                .chain(failure)
                .min_by_key(|failure| failure.time_ps);
        }
        reads.sort_by_key(|(step, _)| *step);
        outcome.reads = reads.into_iter().map(|(_, byte)| byte).collect();
        if let Some(failure) = &outcome.failure {
            outcome.coverage = Coverage::default();
            digest.add(failure.time_ps);
        }
        outcome.digest = digest.0;
        Simulated {
            outcome,
            clocks_evaluated,
        }
    }
}

fn close(
    lane: Lane,
    ddram: Vec<Vec<u8>>,
    glass: Option<Glass>,
) -> (ChipOutcome, Option<Failure>, Coverage) {
    let Lane {
        side,
        core,
        scoreboard,
        watch,
        failure,
        ..
    } = lane;
    let timing = watch.finish();
    let illegal = timing
        .first_violation()
        .map(|violation| illegal_stimulus(side, &violation));
    let chip = ChipOutcome {
        ddram,
        outputs: core.outputs(),
        expected_picture: glass.as_ref().map(|_| scoreboard.model.picture()),
        glass,
        log: scoreboard.log,
        lines: scoreboard.lines,
    };
    (
        chip,
        failure.or(illegal),
        scoreboard.sampler.finish(&timing),
    )
}

/// The fault here is the bus driver's, not the RTL's.
fn illegal_stimulus(side: Side, violation: &ks07xx_capture::Measurement) -> Failure {
    let place = format!("the bench's own {}", violation.limit.name());
    let ns = |ps: i64| format!("{} ns", ps as f64 / 1e3);
    let least = format!("at least {}", ns(violation.limit_ps));
    Failure::plain(
        violation.limit.rule(),
        violation.time_ps as u64,
        side,
        place,
        least,
        ns(violation.measured_ps),
    )
}
