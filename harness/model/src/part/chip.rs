//! Samsung's rows, by their straps.

use std::ops::RangeInclusive;

use super::Part;
use super::row::{DutyRow, Row};
use crate::{AcLimits, Bus, Chip, Duty, Supply};

/// A duty that a chip lacks gives the figures of the duty that the same straps select.
impl Chip {
    #[inline]
    pub(crate) const fn part(self) -> Part {
        Part(self as u8)
    }

    #[inline]
    const fn row(self) -> &'static Row {
        self.part().row()
    }

    #[inline]
    const fn strapped(self, pins: u8) -> &'static DutyRow {
        &self.row().duties[(pins & 3) as usize]
    }

    /// Whether a pixel has two bits.
    #[inline]
    pub const fn is_gray(self) -> bool {
        self.row().is_gray()
    }

    /// The bytes in a page of display RAM: 132, or 264 with gray scale.
    pub const fn bytes_per_page(self) -> usize {
        self.row().bytes_per_page()
    }

    /// The duty selected by DUTY1 and DUTY0, given as bits 1 and 0.
    pub const fn duty_for_pins(self, pins: u8) -> Duty {
        self.strapped(pins).mux().nearest()
    }

    /// Whether any setting of the straps gives this duty.
    pub fn supports(self, duty: Duty) -> bool {
        self.duty_for_pins(duty.pins()) == duty
    }

    /// Oscillator ticks in a line; `None` with gray scale, where the mode decides (GRAY-4).
    pub fn ticks_per_line(self, duty: Duty) -> Option<u8> {
        self.strapped(duty.pins()).ticks_per_line
    }

    /// The oscillator's typical frequency.
    pub const fn oscillator_hz(self, duty: Duty) -> u32 {
        self.strapped(duty.pins()).oscillator_hz
    }

    /// n of the bias 1/n that the BIAS bit selects.
    pub const fn bias(self, duty: Duty, bias_bit: bool) -> u8 {
        self.strapped(duty.pins()).bias[bias_bit as usize]
    }

    /// The V0 that the chip is specified for, in volts.
    pub fn v0_range(self) -> RangeInclusive<f64> {
        self.part().v0_range()
    }

    /// How long M may follow CL (MS-3).
    pub const fn max_m_lag_ns(self) -> u32 {
        self.row().max_m_lag_ns
    }

    /// The bus timing limits (AC-1 to AC-11).
    pub const fn ac_limits(self, supply: Supply, bus: Bus) -> AcLimits {
        self.row().timing[supply as usize].limits_on(bus)
    }
}
