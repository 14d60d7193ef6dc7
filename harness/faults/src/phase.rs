//! Which edge of SCLK the serial data change with. In SPI modes 1 and 2 it is the rising one.

use ks07xx_capture::{Decoder, Pins};
use ks07xx_model::Bus;

use crate::reading::Reading;

/// Fewer changes of SID than this say nothing.
const ENOUGH_CHANGES: i64 = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Phase {
    rose_ps: i64,
    /// How long after that rise SID changed, if it has.
    lag_ps: Option<i64>,
    changes: i64,
    with_rise: i64,
}

impl Phase {
    /// `hold_ps` is SID's hold time.
    pub(crate) fn of(reading: &Reading, hold_ps: i64) -> Self {
        let mut decoder = Decoder::new(Bus::Serial, reading.edges[0].pins, reading.missed_bits);
        let mut phase = Self::default();
        for edge in reading.edges {
            let is_inside = decoder.bits() > 0;
            phase.take(edge.time_ps, decoder.pins(), edge.pins, is_inside, hold_ps);
            decoder.step(edge.pins);
        }
        phase
    }

    /// Takes a change inside a byte, or its first clock.
    fn take(&mut self, time_ps: i64, before: Pins, after: Pins, is_inside: bool, hold_ps: i64) {
        let moved = before.0 ^ after.0;
        let is_high = after.is_high(Pins::SCLK);
        if moved & Pins::SCLK != 0 {
            // Data that change late in the high phase belong to the fall.
            let is_prompt = |lag: i64| lag < hold_ps && 2 * lag < time_ps - self.rose_ps;
            self.with_rise += i64::from(self.lag_ps.take().is_some_and(is_prompt));
            self.rose_ps = time_ps;
        }
        if moved & Pins::SID != 0 && is_inside {
            self.changes += 1;
            self.lag_ps = is_high.then_some(time_ps - self.rose_ps);
        }
    }

    /// In words, the sign that SID changes with the rise, if there is one. A legal set-up time
    /// that is shorter than a sample looks the same, but not many times in a row.
    pub(crate) fn evidence(&self, setup_ps: i64, resolution_ps: u64) -> Option<String> {
        let Self {
            changes, with_rise, ..
        } = *self;
        // The capture may end before the last change's clock falls.
        let others = changes - with_rise - i64::from(self.lag_ps.is_some());
        let is_resolved = with_rise * setup_ps / (8 * (others + 1)) >= resolution_ps as i64;
        (with_rise >= ENOUGH_CHANGES && 20 * others <= changes && is_resolved).then(|| {
            format!("{with_rise} of {changes} changes of SID inside a byte come as SCLK rises")
        })
    }
}
