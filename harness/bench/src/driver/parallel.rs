//! Transfers on the 8080 and 6800 buses.

use ks07xx_model::{Bus, Transaction};
use ks07xx_program::Framing;
use ks07xx_sim::Input;

use super::{Driver, Intent, SCAN_PINS, all_or_none, is_selected};

const DB: u32 = Input::Db.mask();
const RS: u32 = Input::Rs.mask();
const E_RD: u32 = Input::ERd.mask();
const RW_WR: u32 = Input::RwWr.mask();

impl Driver {
    pub(super) fn strobe(&mut self, now: u64, transaction: Transaction) -> u64 {
        let (timing, limits) = (self.timing, self.limits);
        let (rs, written) = match transaction {
            Transaction::Command(byte) => (false, Some(byte)),
            Transaction::Data(byte) => (true, Some(byte)),
            Transaction::Read => (true, None),
            Transaction::Status => (false, None),
        };
        let reading = written.is_none();
        let (width, gap) = if reading {
            (limits.read_width, limits.gap_after_read)
        } else {
            (limits.write_width, limits.gap_after_write)
        };
        let width = self.ps(width, timing.width);
        let rs_setup = self.ps(limits.rs_setup, timing.rs_setup);
        let data_setup = self.ps(limits.data_setup, timing.data_setup);
        let lead = rs_setup
            .max(data_setup.saturating_sub(width))
            .max(self.ps(0, timing.cs_setup) + self.guard_ps);
        let start = (now + lead).max(self.next_start_ps);
        let end = start + width;

        // On the 6800 bus RW is timed like RS, or moves together with E.
        let address_pins = if self.bus == Bus::M6800 {
            RS | RW_WR
        } else {
            RS
        };
        let address = all_or_none(rs) & RS | all_or_none(reading) & RW_WR;
        let flipped =
            all_or_none(timing.noise & 1 != 0) & RS | all_or_none(timing.noise & 2 != 0) & RW_WR;
        let data = written.map_or(self.pins.0 & DB, u32::from);
        let garbage = address ^ flipped | data ^ u32::from(timing.noise);
        let address_ends = end + self.ps(limits.rs_hold, timing.rs_hold);
        let data_ends = end + self.ps(limits.data_hold, timing.data_hold);

        self.plan(
            now,
            address_pins | DB | SCAN_PINS,
            garbage | self.stray_levels() & SCAN_PINS,
        );
        let with_e = address_pins & RW_WR & all_or_none(self.rw_is_free && timing.noise & 4 != 0);
        self.plan(start - rs_setup, address_pins & !with_e, address);
        if with_e != 0 {
            self.plan(start, with_e, address);
            self.plan(end, with_e, garbage);
        }
        if self.spiked {
            self.plan(start - self.guard_ps, address_pins & RW_WR, address);
        }
        self.plan(end - data_setup, DB, data);
        let (strobe, active) = match self.bus {
            Bus::M6800 => (E_RD, !0),
            _ if reading => (E_RD, 0),
            _ => (RW_WR, 0),
        };
        let framed = self.frame(now, start..end, strobe, active);
        self.plan_meaning(end, 0, 0, Some(Intent::Transfer(transaction)));
        self.plan(data_ends, DB, garbage);
        self.plan(address_ends, address_pins, garbage);

        let cycle = self.ps(limits.cycle, timing.cycle).max(self.min_cycle_ps);
        self.next_start_ps = (start + cycle).max(end + self.ps(gap, 0).max(self.min_gap_ps));
        framed.max(address_ends).max(data_ends)
    }

    /// Plans /RD and /WR low together.
    pub fn clash(&mut self, now: u64) -> u64 {
        let timing = self.timing;
        if self.guard_ps > 0 {
            // Skew would part the two strobes into a stray transfer, so they move while deselected.
            let guard = self.guard_ps.div_ceil(self.unit_ps) as u16;
            self.timing.framing = Framing::Select;
            self.timing.cs_setup = timing.cs_setup.max(guard);
            self.timing.cs_hold = timing.cs_hold.max(guard);
        }
        let start =
            (now + self.ps(0, self.timing.cs_setup) + self.guard_ps).max(self.next_start_ps);
        let end = start + self.ps(self.limits.read_width, timing.width);
        self.next_start_ps = end + self.ps(self.limits.cycle, 0).max(self.min_cycle_ps);
        let done = self.frame(now, start..end, E_RD | RW_WR, 0);
        self.timing = timing;
        done
    }

    /// Plans the strobe and the chip select so that both are active for just `transfer`.
    fn frame(&mut self, now: u64, transfer: std::ops::Range<u64>, strobe: u32, active: u32) -> u64 {
        let timing = self.timing;
        let outer =
            transfer.start - self.ps(0, timing.cs_setup)..transfer.end + self.ps(0, timing.cs_hold);
        let done = outer.end + self.guard_ps;
        let (selected, strobed) = match timing.framing {
            Framing::Strobe | Framing::Held => (outer, transfer),
            Framing::Select => (transfer, outer),
        };
        if timing.framing == Framing::Select && is_selected(self.pins) {
            self.plan_deselect(now);
        }
        self.plan_select(selected.start);
        self.plan(strobed.start, strobe, active);
        self.plan(strobed.end, strobe, !active);
        if timing.framing != Framing::Held {
            self.plan_deselect(selected.end);
        }
        done
    }
}
