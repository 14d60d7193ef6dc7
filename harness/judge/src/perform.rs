//! The one meaning of each step. A simulator's session and the stepped player differ only in how
//! they let time pass and take samples.

use ks07xx_glass::Glass;
use ks07xx_model::{Mux, Rule, Transaction};
use ks07xx_ports::Outputs;
use ks07xx_program::{Chips, Expect, Pin, Step, Timing, Wait};

use crate::meter::Meter;
use crate::mismatch::Mismatch;
use crate::{expect, waits};

type Done<P> = Result<(), <P as Performer>::Error>;

/// What a check makes of a sample.
pub type Checked = Result<(), Mismatch>;

/// What steps are made of. Each `judge_` method takes a sample of every addressed chip, gives it to
/// the check, and fails the step if that does.
pub trait Performer {
    /// Why it could not go on.
    type Error;

    /// The rule that the literal values test.
    fn rule(&mut self) -> &mut Option<Rule>;
    /// The glass that was last measured may have changed.
    fn forget_glass(&mut self);
    /// The master's duty.
    fn mux(&self) -> Mux;

    /// A whole transfer. A read must give `literal`, if there is one.
    fn transfer(&mut self, transaction: Transaction, literal: Option<u8>) -> Done<Self>;
    /// Part of a serial byte, right-aligned.
    fn shift(&mut self, rs: bool, value: u8, count: u8) -> Done<Self>;
    /// Both strobes at once.
    fn clash(&mut self) -> Done<Self>;
    /// Ends a selection that is being held.
    fn deselect(&mut self) -> Done<Self>;
    /// Sends the transfers to these chips.
    fn address(&mut self, chips: Chips) -> Done<Self>;
    /// Shapes the transfers.
    fn shape(&mut self, timing: Timing);
    /// Pulses RESETB.
    fn reset(&mut self, chips: Chips, after_ns: Option<u32>, width_ns: u32) -> Done<Self>;

    /// Lets time pass.
    fn wait_ps(&mut self, ps: u64) -> Done<Self>;
    /// Lets line periods pass.
    fn wait_lines(&mut self, count: u64) -> Done<Self>;
    /// Runs until the master starts this row, or fails with a stall.
    fn wait_for_row(&mut self, row: u8) -> Done<Self>;

    /// DDRAM as it stands now, for [`expect::ram`].
    fn judge_ram(&mut self, page: usize, index: usize, bytes: &[u8]) -> Done<Self>;
    /// The outputs, and the rule that decides whether `pin` has `value` just now.
    fn judge_pin(
        &mut self,
        pin: Pin,
        value: u32,
        check: impl Fn(&Outputs, Rule) -> Checked,
    ) -> Done<Self>;
    /// A steady drive cycle. `is_whole` if the check looks at every pixel.
    fn judge_glass(&mut self, is_whole: bool, check: impl Fn(&Glass) -> Checked) -> Done<Self>;
    /// Steady frames, clock by clock, and the clock's period in picoseconds.
    fn judge_clocks(&mut self, frames: u64, check: impl Fn(&Meter, u64) -> Checked) -> Done<Self>;
    /// Steady frames, of which one sample each is enough.
    fn judge_frames(&mut self, frames: u64, check: impl Fn(&Meter) -> Checked) -> Done<Self> {
        self.judge_clocks(frames, |meter, _| check(meter))
    }
}

/// Does one step.
#[inline]
pub fn perform<P: Performer>(on: &mut P, step: &Step) -> Done<P> {
    if !matches!(step, Step::Expect(_) | Step::Rule(_)) {
        on.forget_glass();
    }
    let (transaction, literal) = match *step {
        Step::Command(byte) => (Transaction::Command(byte), None),
        Step::Data(byte) => (Transaction::Data(byte), None),
        Step::Read(literal) => (Transaction::Read, literal),
        Step::Status(literal) => (Transaction::Status, literal),
        Step::Bits { rs, value, count } => return on.shift(rs, value, count),
        Step::Clash => return on.clash(),
        Step::Deselect => return on.deselect(),
        Step::Select(chips) => return on.deselect().and_then(|()| on.address(chips)),
        Step::Reset {
            chips,
            after_ns,
            width_ns,
        } => return on.reset(chips, after_ns, width_ns),
        Step::Wait(length) => return wait(on, length),
        Step::Expect(ref expected) => return check(on, expected),
        Step::Timing(timing) => {
            on.shape(timing);
            return Ok(());
        }
        Step::Rule(rule) => {
            *on.rule() = Some(rule);
            return Ok(());
        }
    };
    on.transfer(transaction, literal)
}

fn wait<P: Performer>(on: &mut P, length: Wait) -> Done<P> {
    match length {
        Wait::Nanos(ns) => on.wait_ps(ns * 1000),
        Wait::Lines(count) => on.wait_lines(count.into()),
        Wait::Frames(count) => on.wait_lines(u64::from(count) * u64::from(on.mux().lines())),
        Wait::Row(row) => on.wait_for_row(row),
    }
}

fn check<P: Performer>(on: &mut P, expected: &Expect) -> Done<P> {
    let (rule, mux) = (*on.rule(), on.mux());
    match *expected {
        Expect::Ram {
            page,
            index,
            ref bytes,
        } => on.judge_ram(page.into(), index.into(), bytes),
        Expect::Pin(pin, value) => on.judge_pin(pin, value, |outputs, usual| {
            expect::pin(outputs, rule.unwrap_or(usual), pin, value)
        }),
        Expect::Pixels {
            com,
            seg,
            ref shares,
        } => on.judge_glass(false, |glass| expect::pixels(glass, rule, com, seg, shares)),
        Expect::Glass => on.judge_glass(true, |glass| expect::drive_at(glass, mux)),
        Expect::Frequency(port, hz) => {
            let check = |meter: &Meter, ps| expect::frequency(meter, rule, port, hz, ps);
            on.judge_clocks(expect::frequency_frames(port), check)
        }
        Expect::Indicator(lit) => {
            let check = |meter: &Meter| expect::indicator(meter, rule, lit);
            on.judge_frames(waits::BLINK_FRAMES, check)
        }
    }
}
