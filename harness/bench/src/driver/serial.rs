//! Bytes, and parts of bytes, on the serial bus.

use ks07xx_model::Bus;
use ks07xx_ports::bus::{SCLK, SID};
use ks07xx_program::Framing;
use ks07xx_sim::Input;

use super::{Driver, Intent, SCAN_PINS, all_or_none, is_selected};

const RS: u32 = Input::Rs.mask();
const UNUSED: u32 = 0x3f | Input::ERd.mask() | Input::RwWr.mask();

/// What the host remembers between bytes.
#[derive(Default)]
pub struct Shifter {
    /// Bits sent of the present byte.
    bits: u8,
    /// RESETB may cut in until then, and the host would not know which edge is the eighth.
    reset_until_ps: u64,
    lost_count: bool,
    earliest_rise_ps: u64,
    pub earliest_deselect_ps: u64,
}

impl Shifter {
    pub fn restart(&mut self) {
        self.bits = 0;
        self.lost_count = false;
    }
}

impl Driver {
    /// Notes a RESETB pulse that ends at `end_ps`, and whether transfers go on meanwhile.
    pub fn note_reset(&mut self, end_ps: u64, in_background: bool) {
        self.shifter.reset_until_ps = end_ps;
        self.shifter.lost_count |= in_background || self.shifter.bits != 0;
    }

    /// With noise on SCLK, raises it as soon after a deselection as is sure to come second. Returns
    /// when the pins last move.
    pub(super) fn let_sclk_go(&mut self, deselect_ps: u64) -> u64 {
        if self.bus != Bus::Serial || u32::from(self.timing.noise) & SCLK == 0 {
            return deselect_ps;
        }
        let wait_ps = if self.spiked {
            self.min_gap_ps
        } else {
            self.guard_ps.max(1000)
        };
        self.plan(deselect_ps + wait_ps, SCLK, !0);
        deselect_ps + wait_ps
    }

    /// Plans the low `count` bits of `value`, and returns when that is over.
    pub fn shift(&mut self, mut now: u64, rs: bool, value: u8, count: u8) -> u64 {
        let (timing, limits) = (self.timing, self.limits);
        let high = self.ps(limits.sclk_high, timing.width);
        let (sid_setup, sid_hold) = (
            self.ps(limits.sid_setup, timing.data_setup),
            self.ps(limits.sid_hold, timing.data_hold),
        );
        let rs_setup = self.ps(limits.serial_rs_setup, timing.rs_setup);
        let cs_setup = self.ps(limits.cs_setup, timing.cs_setup);
        let period = self
            .ps(limits.sclk_cycle, timing.cycle)
            .max(high + self.ps(limits.sclk_low, 0))
            .max(sid_setup + sid_hold);
        let low = period - high;

        let was_selected = is_selected(self.pins);
        let mut sclk_high = self.pins.0 & SCLK != 0;
        if !was_selected && sclk_high != timing.sclk_idle_high {
            sclk_high = timing.sclk_idle_high;
            self.plan(now, SCLK, all_or_none(sclk_high));
            now += self.min_gap_ps;
        }
        let lead = sid_setup
            .max(rs_setup)
            .max(if was_selected { 0 } else { cs_setup })
            .max(if sclk_high { low } else { 0 });
        let first = (now + lead).max(self.shifter.earliest_rise_ps);
        let last = first + u64::from(count - 1) * period;

        // RS counts only at the eighth edge, so it may be wrong before, if we know which that is.
        self.shifter.lost_count |= now < self.shifter.reset_until_ps;
        let aligned = count == 8 && self.shifter.bits == 0 && !self.shifter.lost_count;
        let wrong_rs = all_or_none(rs != (timing.noise & 1 != 0));
        let unused = self.pins.0 ^ (u32::from(timing.noise) * 0x101);
        self.plan(
            now,
            RS | UNUSED | SCAN_PINS,
            wrong_rs & RS | unused & UNUSED | self.stray_levels() & SCAN_PINS,
        );
        self.plan(
            if aligned { last } else { first } - rs_setup,
            RS,
            all_or_none(rs),
        );
        if !was_selected {
            self.plan_select(first - cs_setup);
        }
        if sclk_high {
            self.plan(first - low, SCLK, 0);
        }
        for bit in 0..count {
            let rise = first + u64::from(bit) * period;
            let sid = value >> (count - 1 - bit) & 1 != 0;
            self.plan(rise - sid_setup, SID, all_or_none(sid));
            self.plan_meaning(rise, SCLK, !0, Some(Intent::Bit { sid, rs }));
            if u32::from(timing.noise) & SID != 0 {
                self.plan(rise + sid_hold, SID, all_or_none(!sid));
            }
            if rise != last || !timing.sclk_idle_high {
                self.plan(rise + high, SCLK, 0);
            }
        }
        let rs_ends = last + self.ps(limits.serial_rs_hold, timing.rs_hold);
        self.plan(rs_ends, RS, wrong_rs);

        let deselect = last + self.ps(limits.cs_hold, timing.cs_hold);
        self.shifter.bits = (self.shifter.bits + count) % 8;
        self.shifter.earliest_rise_ps = last + period;
        self.shifter.earliest_deselect_ps = deselect;
        let done = rs_ends.max(last + high).max(last + sid_hold);
        if count < 8 || timing.framing == Framing::Held {
            return done;
        }
        self.plan_deselect(deselect);
        done.max(deselect + self.min_gap_ps)
    }
}
