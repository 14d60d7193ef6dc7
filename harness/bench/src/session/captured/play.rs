//! Drives one core for each clock phase with the same host.

use ks07xx_judge::{Failure, expect};
use ks07xx_ports::Input;
use ks07xx_ports::bus::{BUS_PINS, is_reading};
use ks07xx_program::{Clock, Setup, Side, Wires};

use super::super::lane::Lane;
use super::CapturedError;
use super::host::{Motion, power_up_pins};

/// How many entries a lane's log may gather before it is emptied.
const MOST_LOGGED: usize = 1024;

/// The most ticks in a line, on any chip.
const LONGEST_LINE: u64 = 15;

/// Returns the clocks checked, and the first failure of any phase. Its step is a transfer's index.
pub fn play(
    setup: &Setup,
    phases_ps: &[u64],
    host: impl Iterator<Item = Result<Motion, CapturedError>>,
) -> Result<(u64, Option<Failure>), CapturedError> {
    let lane = |&phase_ps: &u64| {
        let clock = Clock {
            phase_ps: phase_ps as u32,
            ..setup.clock
        };
        let setup = Setup { clock, ..*setup };
        Lane::new(
            ks07xx_sim::Core::new(ks07xx_sim::Build::of(setup.chip)),
            &setup,
            &Wires::default(),
            Side::Master,
            power_up_pins(),
        )
    };
    let mut lanes: Vec<_> = phases_ps.iter().map(lane).collect();
    let has_failed = |lanes: &[Lane]| lanes.iter().any(|lane| lane.failure.is_some());
    let mut end_ps = 0;
    for motion in host {
        let motion = motion?;
        end_ps = motion.time_ps;
        lanes
            .iter_mut()
            .for_each(|lane| drive(lane, setup, &motion));
        if has_failed(&lanes) {
            break;
        }
    }
    if !has_failed(&lanes) {
        // Two frames bring the last instructions to the COM and SEG pins.
        end_ps += 2 * u64::from(setup.duty.lines()) * LONGEST_LINE * setup.tick_ps();
        for lane in &mut lanes {
            lane.run_until(end_ps, None);
            if let Err(mismatch) =
                expect::whole_ram(&lane.core.ddram(), lane.scoreboard.model.ddram())
            {
                lane.fail(mismatch);
            }
        }
    }
    let clocks = lanes.iter().map(|lane| lane.clock).sum();
    let failures = lanes.into_iter().filter_map(|lane| lane.failure);
    Ok((clocks, failures.min_by_key(|failure| failure.time_ps)))
}

fn drive(lane: &mut Lane, setup: &Setup, motion: &Motion) {
    let Motion {
        time_ps,
        before,
        pins,
        ..
    } = *motion;
    lane.run_until(time_ps, None);
    if motion.ends_transfer || is_reading(setup.bus, pins) {
        lane.cause.step = motion.earlier;
    }
    if (before.0 ^ pins.0) & BUS_PINS != 0 {
        lane.set_bus(time_ps, pins, motion.intent, None);
    }
    if (before.0 ^ pins.0) & Input::Resetb.mask() != 0 {
        lane.set_resetb(time_ps, pins.is_high(Input::Resetb), None);
    }
    if lane.scoreboard.log.len() >= MOST_LOGGED {
        lane.scoreboard.log.clear();
        lane.reads.clear();
    }
}
