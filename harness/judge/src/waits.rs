//! How long to wait, in oscillator ticks, lines and frames. The models say; no target is asked.

use ks07xx_model::Controller;
use ks07xx_program::{Oscillator, Setup};

/// The static indicator's longest period (IND-1).
pub const BLINK_FRAMES: u64 = 88;

/// The lines in some frames.
pub fn lines_in(setup: &Setup, frames: u64) -> u64 {
    frames * u64::from(setup.duty.lines())
}

/// The ticks in each of the master's lines from the next one on.
pub fn line_ticks(setup: &Setup, master: &Controller) -> u64 {
    let steps = master.registers().gray_mode.steps;
    let ticks = master.device().ticks_per_line().unwrap_or(steps);
    with_excess(setup, ticks)
}

/// The ticks in which `lines` lines are sure to start. A KS0711's line under way may be longer
/// than those to come.
pub fn ticks_in(setup: &Setup, master: &Controller, lines: u64) -> u64 {
    let later = line_ticks(setup, master);
    let first = with_excess(setup, master.scan().ticks_per_line()).max(later);
    lines.checked_sub(1).map_or(0, |rest| first + rest * later)
}

fn with_excess(setup: &Setup, ticks: u8) -> u64 {
    u64::from(ticks) + u64::from(setup.external_cl.unwrap_or(0))
}

/// The waits, in lines, after which the picture is steady. A start line takes up to a frame and a
/// line to show, and a slave two frames to fall in step.
pub fn until_steady(setup: &Setup) -> [u64; 2] {
    [lines_in(setup, setup.sides().len() as u64), 3]
}

/// The frames after which every chip's drive repeats: M after two, a gray cycle after three or four.
pub fn drive_cycle<'a>(chips: impl IntoIterator<Item = &'a Controller>) -> u64 {
    let (mut twos, mut threes) = (2, 1);
    for chip in chips {
        match chip.registers().gray_mode.frames {
            _ if !chip.config().chip.is_gray() => {}
            3 => threes = 3,
            _ => twos = 4,
        }
    }
    twos * threes
}

/// The length of a tick on a target that is stepped. It has no clock that "fast" could refer to.
pub fn stepped_tick_ps(setup: &Setup) -> u64 {
    let oscillator = match setup.oscillator {
        Oscillator::Fast => Oscillator::Real,
        stated => stated,
    };
    Setup {
        oscillator,
        ..*setup
    }
    .tick_ps()
}
