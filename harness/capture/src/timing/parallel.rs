//! The intervals of the 8080 and 6800 buses.

use ks07xx_model::{AcLimits, Bus};

use super::edge::{NEVER, take};
use super::limit::{Further, Limit};
use super::report::Tally;
use crate::framing::Access;
use crate::pins::Pins;

const DATA: u16 = Pins::DB | Pins::DATA_FLOATING | Pins::DATA_UNDEFINED;

/// The times of the edges that intervals still count from.
#[derive(Clone, Debug)]
pub(super) struct Parallel {
    pub(super) chip_side: bool,
    bus: Bus,
    limits_gaps: bool,
    strobes: u16,
    /// RS, and RW where it is not a strobe.
    address: u16,
    /// RW, if it may move at any time outside a transfer.
    untimed: u16,
    access: Access,
    started: i64,
    selected: i64,
    select_held_from: i64,
    address_changed: i64,
    data_changed: i64,
    write_ended: i64,
    read_ended: i64,
    address_held_from: i64,
    data_held_from: i64,
    output_held_from: i64,
}

impl Parallel {
    pub(super) fn new(limits: &AcLimits, bus: Bus, initial: Pins) -> Self {
        Self {
            chip_side: false,
            bus,
            limits_gaps: limits.gap_after_write != 0 || limits.gap_after_read != 0,
            strobes: Pins::E_RD | if bus == Bus::I8080 { Pins::RW_WR } else { 0 },
            address: if bus == Bus::M6800 {
                Pins::RS | Pins::RW_WR
            } else {
                Pins::RS
            },
            // The tables with gaps are the ones that apply AC-1 to RW.
            untimed: if limits.gap_after_write == 0 {
                Pins::RW_WR
            } else {
                0
            },
            access: Access::Idle.next(bus, initial),
            started: NEVER,
            selected: NEVER,
            select_held_from: NEVER,
            address_changed: NEVER,
            data_changed: NEVER,
            write_ended: NEVER,
            read_ended: NEVER,
            address_held_from: NEVER,
            data_held_from: NEVER,
            output_held_from: NEVER,
        }
    }

    /// A pin that changes with a transfer's end has a hold of 0, and with its start a setup of 0.
    #[inline]
    pub(super) fn change(&mut self, tally: &mut Tally, now: i64, before: Pins, after: Pins) {
        let changed = before.0 ^ after.0;
        let next = self.access.next(self.bus, after);
        let (ends, starts) = self.access.boundary(self.bus, next);
        if ends {
            self.end(tally, now);
        }
        self.access = next;
        // A select that itself starts or ends a transfer is a strobe, and is timed as one.
        let strobe_moved = changed & self.strobes != 0;
        if ends && strobe_moved {
            self.select_held_from = now;
        }
        match (before.is_selected(), after.is_selected()) {
            (false, true) => self.selected = now,
            (true, false) => {
                tally.measure_further(Further::SelectHold, take(&mut self.select_held_from), now);
            }
            _ => {}
        }
        if starts && strobe_moved {
            tally.measure_further(Further::SelectSetup, take(&mut self.selected), now);
        }
        let within = next != Access::Idle && !starts;
        if changed & self.address & if within { !0 } else { !self.untimed } != 0 {
            tally.measure(Limit::RsHold, take(&mut self.address_held_from), now);
            self.address_changed = now;
        }
        if changed & DATA != 0 {
            tally.measure(Limit::DataHold, take(&mut self.data_held_from), now);
            self.data_changed = now;
            if self.output_held_from != NEVER {
                self.release_output(tally, now, after);
            }
        }
        if starts {
            self.start(tally, now);
        }
    }

    #[inline]
    fn start(&mut self, tally: &mut Tally, now: i64) {
        tally.measure(Limit::RsSetup, self.address_changed, now);
        tally.measure(Limit::Cycle, self.started, now);
        if self.limits_gaps {
            tally.measure(Limit::GapAfterWrite, take(&mut self.write_ended), now);
            tally.measure(Limit::GapAfterRead, take(&mut self.read_ended), now);
        }
        self.started = now;
        self.output_held_from = NEVER;
    }

    #[inline]
    fn end(&mut self, tally: &mut Tally, now: i64) {
        if self.address_changed > self.started {
            self.address_moved_within(tally, now);
        }
        self.address_held_from = now;
        if self.access == Access::Write {
            tally.measure(Limit::WriteWidth, self.started, now);
            tally.measure(Limit::DataSetup, self.data_changed, now);
            self.write_ended = now;
            self.data_held_from = now;
            return;
        }
        tally.measure(Limit::ReadWidth, self.started, now);
        self.read_ended = now;
        if self.chip_side {
            // A read of the byte that DB already held shows no access time.
            if self.data_changed >= self.started {
                tally.measure(Limit::ReadAccess, self.started, self.data_changed);
            }
            self.output_held_from = now;
        }
    }

    /// Counts a change during a transfer as a negative setup or hold, whichever edge is nearer.
    #[cold]
    fn address_moved_within(&self, tally: &mut Tally, end: i64) {
        let moved = self.address_changed;
        if moved.abs_diff(self.started) < end.abs_diff(moved) {
            tally.measure(Limit::RsSetup, moved, self.started);
        } else {
            tally.measure(Limit::RsHold, end, moved);
        }
    }

    fn release_output(&mut self, tally: &mut Tally, now: i64, pins: Pins) {
        let read_ended = take(&mut self.output_held_from);
        // A simulation without delays says nothing about the pads.
        if now == read_ended && tally.resolution_ps == 0 {
            return;
        }
        tally.measure(Limit::OutputHold, read_ended, now);
        if pins.is_high(Pins::DATA_FLOATING) {
            tally.measure(Limit::OutputDisable, read_ended, now);
        }
    }
}
