//! Checks pin changes against the bus timing rules AC-1 to AC-11.

mod edge;
mod limit;
mod parallel;
mod report;
mod serial;

use ks07xx_model::{AcLimits, Bus, BusTiming};

pub use limit::Limit;
pub use report::{LimitReport, Measurement, TimingReport};

use crate::pins::Pins;
use edge::{NEVER, take};
use limit::Further;
use parallel::Parallel;
use report::Tally;
use serial::Serial;

/// Measures every interval that the timing table bounds. A passing change allocates nothing.
///
/// ```
/// use ks07xx_capture::{Pins, TimingChecker};
/// use ks07xx_model::{Bus, Chip, Supply};
///
/// let idle = Pins(Pins::CS2 | Pins::E_RD | Pins::RW_WR | Pins::RESETB);
/// let limits = Chip::Ks0713.ac_limits(Supply::V3, Bus::I8080);
/// let mut checker = TimingChecker::new(limits, Bus::I8080, 0, idle);
/// checker.change(100_000, idle.with(Pins::RW_WR, false));
/// checker.change(150_000, idle);
/// let violation = checker.finish().first_violation().unwrap();
/// assert_eq!(violation.to_string(), "write strobe width is 50 ns; the minimum is 55 ns");
/// ```
#[derive(Clone, Debug)]
pub struct TimingChecker {
    bus: Bus,
    pins: Pins,
    reset_fell: i64,
    /// When RESETB rose, until the first write after that.
    reset_rose: i64,
    parallel: Parallel,
    serial: Serial,
    tally: Tally,
}

impl TimingChecker {
    /// A checker for pins that have stood at `initial` for an unknown time.
    ///
    /// `resolution_ps` is the sample period, or 0 if times are exact. A measurement less than one
    /// period from its limit is unresolved: neither a pass nor a violation.
    pub fn new(limits: AcLimits, bus: Bus, resolution_ps: u64, initial: Pins) -> Self {
        Self {
            bus,
            pins: initial,
            reset_fell: NEVER,
            reset_rose: NEVER,
            parallel: Parallel::new(&limits, bus, initial),
            serial: Serial::new(),
            tally: Tally::new(&limits, resolution_ps),
        }
    }

    /// The same for any part, with the further limits that it has.
    pub(crate) fn of(timing: &BusTiming, bus: Bus, resolution_ps: u64, initial: Pins) -> Self {
        let mut checker = Self::new(timing.limits, bus, resolution_ps, initial);
        checker.tally.add_further(timing, bus);
        checker
    }

    /// Also measures AC-5 and AC-6, which needs DB to show what the chip drives during reads.
    #[must_use]
    pub fn with_chip_side(mut self) -> Self {
        self.parallel.chip_side = true;
        self
    }

    /// Starts inside a serial byte, of which `bits` have been clocked in.
    pub(crate) fn with_missed_bits(mut self, bits: u8) -> Self {
        self.serial.counter.bits = bits;
        self
    }

    /// Takes all the pins that change at one instant. Times must not decrease.
    #[inline]
    pub fn change(&mut self, time_ps: i64, pins: Pins) {
        let before = std::mem::replace(&mut self.pins, pins);
        if (before.0 ^ pins.0) & Pins::RESETB != 0 {
            if pins.is_high(Pins::RESETB) {
                self.tally
                    .measure(Limit::ResetLow, self.reset_fell, time_ps);
                self.reset_rose = time_ps;
            } else {
                (self.reset_fell, self.reset_rose) = (time_ps, NEVER);
            }
        }
        if self.bus == Bus::Serial {
            self.serial.change(&mut self.tally, time_ps, before, pins);
        } else {
            self.parallel.change(&mut self.tally, time_ps, before, pins);
        }
    }

    /// Takes the end of a write.
    #[inline]
    pub(crate) fn written(&mut self, time_ps: i64) {
        let rose = take(&mut self.reset_rose);
        self.tally
            .measure_further(Further::ResetWait, rose, time_ps);
    }

    /// The tally so far, in the order of [`Limit::ALL`].
    pub(crate) fn limits(&self) -> &[LimitReport] {
        self.tally.limits()
    }

    /// The same of the part's further limits, each with its name.
    pub(crate) fn further(&self) -> impl Iterator<Item = (&'static str, &LimitReport)> {
        self.tally.further()
    }

    /// Everything measured. An interval that is still open is not.
    pub fn finish(self) -> TimingReport {
        let chip_side = self.parallel.chip_side;
        self.tally.finish(|report| {
            let is_gap = matches!(report.limit, Limit::GapAfterWrite | Limit::GapAfterRead);
            report.limit.applies_to(self.bus)
                && (chip_side || !report.limit.is_chip_side())
                && !(is_gap && report.limit_ps == 0)
                && report.limit_ps != 1000 * i64::from(u32::MAX)
        })
    }
}
