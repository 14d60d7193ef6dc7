//! The host's side of the bus: turns steps into timed pin changes. It never looks at the chip.

mod parallel;
mod serial;

use ks07xx_judge::Intent;
use ks07xx_model::{AcLimits, Bus, Chip, Transaction};
use ks07xx_ports::bus::{SCAN_PINS, SELECTS, is_selected};
use ks07xx_ports::latency::{MIN_CYCLE, MIN_GAP};
use ks07xx_ports::{Input, Inputs};
use ks07xx_program::{SelectPin, Setup, Timing, Wires};

/// The pins from one instant on.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub time_ps: u64,
    pub pins: Inputs,
    pub intent: Option<Intent>,
}

#[derive(Clone, Copy)]
struct Change {
    time_ps: u64,
    mask: u32,
    value: u32,
    intent: Option<Intent>,
}

pub struct Driver {
    pub timing: Timing,
    unit_ps: u64,
    bus: Bus,
    limits: AcLimits,
    pins: Inputs,
    /// The core's own minimum pause and cycle, where the table has none or a shorter one.
    min_gap_ps: u64,
    min_cycle_ps: u64,
    /// Keeps a select and a strobe that is not meant for it from overlapping under skew.
    guard_ps: u64,
    /// Whether the chip's sheet lets the 6800's RW move together with E.
    rw_is_free: bool,
    /// Whether a spike may make a strobe seem to start a clock early.
    spiked: bool,
    /// The earliest start of the next parallel transfer.
    next_start_ps: u64,
    shifter: serial::Shifter,
    plan: Vec<Change>,
}

const fn all_or_none(high: bool) -> u32 {
    if high { !0 } else { 0 }
}

impl Driver {
    pub fn new(setup: &Setup) -> Self {
        Self::wired(setup, &Wires::default())
    }

    pub fn wired(setup: &Setup, wires: &Wires) -> Self {
        let (period_ps, skew_ps) = (setup.slowest_period_ps(), wires.skew_ps());
        let least_ps = |clocks: u64| (clocks + wires.spike_clocks()) * period_ps + skew_ps;
        let idle =
            Inputs(SELECTS | Input::RwWr.mask()).with(Input::ERd, (setup.bus != Bus::M6800).into());
        Self {
            timing: Timing::default(),
            unit_ps: wires.timing_unit_ps(),
            bus: setup.bus,
            limits: setup.chip.ac_limits(setup.supply, setup.bus),
            pins: idle,
            min_gap_ps: least_ps(MIN_GAP),
            min_cycle_ps: least_ps(MIN_CYCLE + u64::from(wires.filter)),
            guard_ps: if skew_ps > 0 { skew_ps + 1 } else { 0 },
            rw_is_free: setup.chip != Chip::S6b1713,
            spiked: wires.spike_clocks() > 0,
            next_start_ps: 0,
            shifter: serial::Shifter::default(),
            plan: Vec::new(),
        }
    }

    /// The pins once every planned edge is taken.
    pub fn pins(&self) -> Inputs {
        self.pins
    }

    /// These pins as a chip sees them when they are meant for another: its other select is off.
    #[inline]
    pub fn unaddressed(&self, pins: Inputs) -> Inputs {
        match self.timing.select_pin {
            SelectPin::Cs2 => pins.with(Input::Cs1b, 1),
            SelectPin::Cs1b | SelectPin::Both => pins.with(Input::Cs2, 0),
        }
    }

    /// Plans a whole transfer from `now`, and returns when it is over.
    pub fn transfer(&mut self, now: u64, transaction: Transaction) -> u64 {
        match (self.bus, transaction) {
            (Bus::Serial, Transaction::Command(byte)) => self.shift(now, false, byte, 8),
            (Bus::Serial, Transaction::Data(byte)) => self.shift(now, true, byte, 8),
            _ => self.strobe(now, transaction),
        }
    }

    /// Plans the end of a held selection.
    pub fn deselect(&mut self, now: u64) -> u64 {
        if !is_selected(self.pins) {
            return now;
        }
        let at = now.max(self.shifter.earliest_deselect_ps);
        self.plan_deselect(at);
        self.let_sclk_go(at) + self.min_gap_ps
    }

    /// Moves the planned changes into `edges`, in time order and one edge an instant.
    pub fn take_edges(&mut self, edges: &mut Vec<Edge>) {
        for change in self.plan.drain(..) {
            let pins = Inputs(self.pins.0 & !change.mask | change.value & change.mask);
            match edges.last_mut() {
                Some(last) if last.time_ps == change.time_ps => {
                    last.pins = pins;
                    last.intent = last.intent.or(change.intent);
                }
                _ if pins == self.pins && change.intent.is_none() => {}
                _ => edges.push(Edge {
                    time_ps: change.time_ps,
                    pins,
                    intent: change.intent,
                }),
            }
            self.pins = pins;
        }
    }

    /// A limit of the AC table, and a slack of [`Timing`] beyond it.
    #[inline]
    fn ps(&self, limit_ns: u32, slack: u16) -> u64 {
        u64::from(limit_ns) * 1000 + u64::from(slack) * self.unit_ps
    }

    /// Of two changes at one instant, the one planned later wins.
    #[inline]
    fn plan_meaning(&mut self, time_ps: u64, mask: u32, value: u32, intent: Option<Intent>) {
        // Changes come nearly in order, so this beats sorting afterwards.
        let change = Change {
            time_ps,
            mask,
            value,
            intent,
        };
        let mut place = self.plan.len();
        self.plan.push(change);
        while place > 0 && self.plan[place - 1].time_ps > time_ps {
            self.plan[place] = self.plan[place - 1];
            place -= 1;
        }
        self.plan[place] = change;
    }

    #[inline]
    fn plan(&mut self, time_ps: u64, mask: u32, value: u32) {
        self.plan_meaning(time_ps, mask, value, None);
    }

    fn plan_select(&mut self, time_ps: u64) {
        self.plan(time_ps, SELECTS, Input::Cs2.mask());
    }

    fn plan_deselect(&mut self, time_ps: u64) {
        let levels = match self.timing.select_pin {
            SelectPin::Cs1b => SELECTS,
            SelectPin::Cs2 => 0,
            SelectPin::Both => Input::Cs1b.mask(),
        };
        self.plan(time_ps, SELECTS, levels);
        self.shifter.restart();
    }

    /// The levels of [`SCAN_PINS`] for the next transfer: the noise's high bits toggle them.
    fn stray_levels(&self) -> u32 {
        self.pins.0 ^ u32::from(self.timing.noise >> 4) << Input::Cl.repr
    }
}
