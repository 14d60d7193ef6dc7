//! Cases that repeat one thing thousands of times, try every value, or do nothing for seconds.
//!
//! They are too dear to leave to chance, so a regression takes them from a table, in turn. Each
//! starts in a state in which every register reaches a pin, ends with a look at them all, and then
//! goes on as an ordinary case.

mod motifs;
mod pauses;
mod sweeps;

use ks07xx_model::{Bus, Chip, Duty};
use rand::Rng;

use super::script::{Scenario, Script};
use crate::program::{Fill, Oscillator, Setup, Step, Wait};

/// Enough events to wrap a counter of 8, 10 and 12 bits, and see what follows.
const PAST_8_BITS: u32 = 300;
const PAST_10_BITS: u32 = 1100;
const PAST_12_BITS: u32 = 4200;

/// Pauses in system clocks. At 36 MHz they last 2 ms, 33 ms, half a second and four seconds.
const PAST_16_BITS: u64 = 9 << 13;
const PAST_20_BITS: u64 = 9 << 17;
const PAST_24_BITS: u64 = 17 << 20;
const PAST_27_BITS: u64 = 129 << 20;

/// A pause lasts at least one tick of the oscillator for so many of its clocks: 2^16 in the longest.
const CLOCKS_A_TICK: u64 = 1 << 11;

/// Sixteen bits of this unit hold the longest pause at the slowest clock.
const STALL_UNIT_NS: u32 = 200_000;

/// In any state of its blink, the indicator changes within so many frames.
const BLINK_FRAMES: u32 = 45;

/// One kind of long case.
#[derive(Clone, Copy)]
pub struct Long {
    /// Whether a random setup will do.
    pub fits: fn(&Setup) -> bool,
    body: Body,
}

#[derive(Clone, Copy)]
enum Body {
    /// A motif, so many times.
    Repeat(u32, Scenario),
    /// So many frames, after some set-up, and with something to do in each.
    Frames(u32, Scenario, Scenario),
    /// A pause of so many clocks at the real oscillator rate, in some state.
    Pause(u64, fn(&mut Script, u64)),
    /// The same inside transfers, which takes a coarser unit of timing.
    Stall(u64, fn(&mut Script, u64)),
}

const fn long(fits: fn(&Setup) -> bool, body: Body) -> Long {
    Long { fits, body }
}

/// Roughly the cheapest first, so that a short run stays short.
pub const TABLE: &[Long] = {
    use Body::{Frames, Pause, Repeat, Stall};
    use Script as S;
    &[
        long(|it| it.bus == Bus::I8080, Repeat(1, S::every_opcode)),
        long(small, Frames(PAST_8_BITS, S::blink, nothing)),
        long(parallel, Pause(PAST_20_BITS, S::pause_deselected)),
        long(parallel, Repeat(4, S::redraw)),
        long(serial, Pause(PAST_20_BITS, S::pause_inside_a_byte)),
        long(|it| it.bus == Bus::M6800, Repeat(1, S::every_opcode)),
        long(parallel, Repeat(4, S::read_screen)),
        long(parallel, Pause(PAST_20_BITS, S::pause_asleep)),
        long(parallel, Repeat(PAST_12_BITS, S::settings)),
        long(serial, Repeat(1, S::every_opcode)),
        long(parallel, Repeat(PAST_12_BITS, S::poll)),
        long(parallel, Repeat(PAST_12_BITS, S::write)),
        long(parallel, Repeat(PAST_12_BITS, S::read_data)),
        long(parallel, Stall(PAST_20_BITS, S::pause_in_each_interval)),
        long(two_chips, Frames(PAST_8_BITS, S::blink, nothing)),
        long(parallel, Repeat(PAST_12_BITS, S::flip_the_picture)),
        long(parallel, Repeat(PAST_12_BITS, S::blank_and_nap)),
        long(parallel, Repeat(PAST_12_BITS, S::modify_a_byte)),
        long(parallel, Repeat(PAST_12_BITS, S::soft_reset)),
        long(parallel, Repeat(PAST_12_BITS, S::hard_reset)),
        long(parallel, Repeat(PAST_12_BITS, S::share_the_bus)),
        long(parallel, Repeat(PAST_12_BITS, S::shade)),
        long(serial, Repeat(4, S::redraw)),
        long(serial, Repeat(PAST_12_BITS, S::fade)),
        long(serial, Repeat(PAST_12_BITS, S::drop_some_bits)),
        long(external_cl, Frames(PAST_8_BITS, nothing, S::scroll)),
        long(small, Frames(PAST_8_BITS, S::standby, nothing)),
        long(small, Frames(PAST_8_BITS, S::any_modes, nothing)),
        long(tall, Frames(PAST_8_BITS, S::any_modes, S::write_in_ram)),
        long(parallel, Pause(PAST_24_BITS, S::pause_before_an_operand)),
        long(one_chip, Pause(PAST_24_BITS, S::pause_in_reset)),
        long(one_chip, Pause(PAST_24_BITS, S::pause_blanked)),
        long(two_chips, Pause(PAST_24_BITS, S::pause_deselected)),
        long(serial, Pause(PAST_24_BITS, S::pause_asleep)),
        long(serial, Stall(PAST_16_BITS, S::pause_in_each_interval)),
        long(parallel, Repeat(40_000, S::any_access)),
        long(parallel, Repeat(1, S::kind_triples)),
        long(parallel, Repeat(1000, S::any_scenario)),
        long(parallel, Repeat(58, S::redraw_monochrome_worth)),
        long(parallel, Repeat(1, S::data_pairs)),
        long(parallel, Repeat(1, S::bytes_at_each_index)),
        long(parallel, Repeat(1, S::switch_triples)),
        long(parallel, Repeat(1, S::opcode_pairs::<0>)),
        long(parallel, Repeat(1, S::opcode_pairs::<1>)),
        long(parallel, Repeat(1, S::opcode_pairs::<2>)),
        long(parallel, Repeat(1, S::opcode_pairs::<3>)),
        long(parallel, Repeat(1, S::data_after_opcodes::<0>)),
        long(parallel, Repeat(1, S::data_after_opcodes::<1>)),
        long(small, Frames(PAST_10_BITS, S::any_modes, S::scroll)),
        long(parallel, Pause(PAST_27_BITS, S::pause_deselected)),
        long(serial, Pause(PAST_27_BITS, S::pause_inside_a_byte)),
        long(parallel, Pause(PAST_27_BITS, S::pause_asleep)),
        long(one_chip, Pause(PAST_27_BITS, S::pause_in_standby)),
        long(parallel, Stall(PAST_27_BITS, S::pause_in_a_write)),
        long(parallel, Stall(PAST_27_BITS, S::pause_in_a_read)),
        long(serial, Stall(PAST_27_BITS, S::pause_in_a_write)),
        long(smallest, Frames(PAST_12_BITS, nothing, nothing)),
    ]
};

fn nothing(_: &mut Script) {}

fn one_chip(setup: &Setup) -> bool {
    let plain = setup.slave.is_none() && setup.external_cl.is_none();
    plain && setup.oscillator == Oscillator::Fast && setup.fill == Fill::Random
}

fn parallel(setup: &Setup) -> bool {
    one_chip(setup) && setup.bus != Bus::Serial
}

fn serial(setup: &Setup) -> bool {
    one_chip(setup) && setup.bus == Bus::Serial
}

fn small(setup: &Setup) -> bool {
    one_chip(setup) && setup.duty == Duty::D33
}

fn tall(setup: &Setup) -> bool {
    one_chip(setup) && setup.duty == Duty::D65
}

fn two_chips(setup: &Setup) -> bool {
    setup.slave.is_some() && setup.duty == Duty::D33
}

fn external_cl(setup: &Setup) -> bool {
    setup.external_cl == Some(0) && setup.duty == Duty::D33
}

/// The S6B1713 has the KS0713's logic, so its turn is better spent on a slave. The others need a
/// bus that can read the holder.
fn smallest(setup: &Setup) -> bool {
    match setup.chip {
        Chip::S6b1713 => two_chips(setup) && setup.oscillator == Oscillator::Fast,
        _ => small(setup) && parallel(setup),
    }
}

impl Long {
    /// Whether the case needs the real oscillator, between whose ticks the core rests.
    pub fn is_idle(&self) -> bool {
        matches!(self.body, Body::Pause(..) | Body::Stall(..))
    }

    pub fn timing_unit_ns(&self) -> Option<u32> {
        matches!(self.body, Body::Stall(..)).then_some(STALL_UNIT_NS)
    }

    pub fn write(&self, script: &mut Script) {
        script.expose();
        match self.body {
            Body::Repeat(times, motif) => script.repeat(times, motif),
            Body::Frames(count, before, each) => {
                if script.setup.chip.is_gray() {
                    // Nine steps make the shortest frames, three or four to a cycle.
                    script.opcode(0xf0, 5);
                }
                before(script);
                script.frames(count, each);
            }
            Body::Pause(clocks, around) | Body::Stall(clocks, around) => {
                let tick_clocks = script.setup.tick_ps() / script.setup.slowest_period_ps();
                around(script, clocks.max(clocks / CLOCKS_A_TICK * tick_clocks));
            }
        }
        script.inspect();
    }
}

impl Script {
    /// Puts the chip where a wrong bit in any register shows: RAM on the glass, the slow blink, and
    /// gray widths that fit every mode and differ from one frame to the next.
    fn expose(&mut self) {
        // An opening of random opcodes may have left an operand due, or the chip in any mode.
        self.commands(&[0xaf, 0xaf, 0xa4, 0xee, 0x2f, 0xad, 1]);
        if self.setup.chip.is_gray() {
            for opcode in 0xf8..=0xff {
                let (low, high) = (self.rng.random_range(1..5), self.rng.random_range(5..10));
                self.commands(&[opcode, high << 4 | low]);
            }
        }
    }

    /// Shows every register, and sets none before it has shown.
    fn inspect(&mut self) {
        self.look_at_the_address();
        self.commands(&[0xa4, 0xaf]);
        self.steps.push(Step::Wait(Wait::Frames(BLINK_FRAMES)));
    }

    /// Shows the holder, the status, the address, and whether modify-read is on and from where.
    fn look_at_the_address(&mut self) {
        self.read_data();
        self.poll();
        self.write();
        self.commands(&[0xee]);
        self.write();
    }
}
