//! Weighted scenarios that steer random traffic into the corners of the spec.

use ks07xx_model::Bus;
use ks07xx_ports::bus::STRAPS;
use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::long::Long;
use super::script::{Scenario, Script};
use super::wiring::{any, weighted};
use crate::program::{Chips, Expect, Layout, Setup, Step, Timing, Wait, Wires};

pub fn steps(rng: Pcg64Mcg, setup: &Setup, wires: &Wires, long: Option<&Long>) -> Vec<Step> {
    let mut script = Script::new(rng, setup, wires);
    script.open();
    if let Some(long) = long {
        script.unbroken = true;
        long.write(&mut script);
    }
    for _ in 0..script.rng.random_range(10..50u32) {
        script.any_scenario();
    }
    if long.is_some() {
        script.break_off();
    }
    script.close();
    let most_interrupts = if script.has_time() { 12 } else { 2 };
    for _ in 0..script.rng.random_range(0..=most_interrupts) {
        script.interrupt();
    }
    script.steps
}

impl Script {
    pub fn any_scenario(&mut self) {
        let setup = &self.setup;
        let when = |possible: bool, weight: u32| if possible { weight } else { 0 };
        let scenarios: [(u32, Scenario); 22] = [
            (14, Self::write_burst),
            (when(setup.bus != Bus::Serial, 12), Self::read_back),
            (6, Self::modify_read),
            (3, Self::race_the_scan),
            (12, Self::display_mode),
            (8, Self::any_opcodes),
            (4, Self::neighbours),
            (4, Self::switches),
            (1, Self::driver_setup),
            (6, Self::operand),
            (3, Self::power_save),
            (3, Self::indicator),
            (when(!self.unbroken, 4), Self::reset),
            (
                when(!self.unbroken && !self.can_stall(), 2),
                Self::race_a_reset,
            ),
            (4, Self::other_device),
            (12, Self::watch),
            (when(setup.bus == Bus::Serial, 8), Self::partial_byte),
            (
                when(setup.bus == Bus::I8080 && !self.unbroken, 1),
                Self::clash,
            ),
            (when(setup.chip.is_gray(), 14), Self::palette),
            (when(setup.slave.is_some(), 10), Self::address_a_chip),
            (when(setup.slave.is_some(), 4), Self::flicker),
            (
                when(setup.slave.is_some() && !self.unbroken, 4),
                Self::resets_in_turn,
            ),
        ];
        self.maybe(2, Self::retime);
        self.maybe(2, Self::new_pattern);
        weighted(&mut self.rng, &scenarios)(self);
    }

    fn open(&mut self) {
        self.retime();
        // The straps matter only in reset, and so do spikes on them.
        if self
            .wires
            .spikes
            .is_some_and(|spikes| spikes.pins & STRAPS != 0)
        {
            (0..8).for_each(|_| self.pulse_reset(0));
        }
        // The slave leaves reset at another time than its master.
        if let Some(slave) = self.setup.slave {
            self.watch();
            self.reset_chips(Chips::Slave, 0);
            self.select(Chips::Slave);
            if slave.layout == Layout::Stacked {
                self.commands(&[0xa1, 0xc8]);
            }
            self.select(Chips::Both);
        }
        // Now and then, look at the reset state before anything overwrites it.
        self.maybe(4, Self::some_traffic);
        self.maybe(6, Self::driver_setup);
        self.display_on();
        self.maybe(if self.has_time() { 4 } else { 100 }, Self::redraw);
    }

    /// Brings a long run to an end by a reset, in which what it has built up must not survive. On
    /// two chips that is the master's alone, which also puts the slave out of step.
    fn break_off(&mut self) {
        self.unbroken = false;
        self.select(Chips::Both);
        self.commands(&[0xaf, 0xaf, 0xa4]);
        self.watch();
        self.reset_chips(Chips::Master, 0);
        self.display_on();
        (0..8).for_each(|_| self.any_scenario());
    }

    /// Ends on whole frames of RAM, so that every case checks the scan.
    fn close(&mut self) {
        self.steps.push(Step::Deselect);
        self.select(Chips::Both);
        self.commands(&[0xaf, 0xaf, 0xa4]);
        let frames = if self.setup.slave.is_some() { 3 } else { 1 };
        self.steps.push(Step::Wait(Wait::Frames(frames)));
        if self.rng.random_ratio(1, 128) && !self.has_time() {
            let mode = self.rng.random();
            self.commands(&[0xad, mode]);
            self.steps.push(Step::Wait(Wait::Frames(90)));
        }
        let exact = self
            .setup
            .tick_ps()
            .is_multiple_of(self.setup.clock.period_ps());
        if exact && self.rng.random_ratio(1, 12) {
            self.check_glass();
        }
    }

    fn check_glass(&mut self) {
        self.select(Chips::Master);
        self.opcode(0xa2, 1);
        if self.setup.chip.is_gray() {
            // Only a palette that treats both polarities alike is free of DC.
            for opcode in 0xf8..=0xff {
                let width = self.rng.random_range(0..16u8);
                self.commands(&[opcode, width * 0x11]);
            }
        }
        self.steps.push(Step::Expect(Box::new(Expect::Glass)));
    }

    fn write_burst(&mut self) {
        self.set_address();
        for _ in 0..self.burst_length() {
            self.maybe(16, Self::retime);
            self.write();
        }
    }

    fn read_back(&mut self) {
        self.set_address();
        for _ in 0..1 + self.burst_length() {
            self.maybe(16, Self::retime);
            self.maybe(12, Self::some_transfer);
            self.read(Step::Read(None));
        }
    }

    fn modify_read(&mut self) {
        self.set_address();
        self.commands(&[0xe0]);
        for _ in 0..self.rng.random_range(0..12u32) {
            let action: [(u32, Scenario); 5] = [
                (8, |script| script.read(Step::Read(None))),
                (8, Self::write),
                (1, Self::set_address),
                (1, |script| script.commands(&[0xe0])),
                (1, Self::loud_opcode),
            ];
            weighted(&mut self.rng, &action)(self);
        }
        for _ in 0..weighted(&mut self.rng, &[(1, 0), (6, 1), (1, 2)]) {
            self.commands(&[0xee]);
            self.write();
        }
    }

    /// Writes one page for long enough that the scan runs into the writes.
    fn race_the_scan(&mut self) {
        let page = self.rng.random_range(0..=8);
        self.commands(&[0xb0 | page]);
        for _ in 0..self.rng.random_range(1..6u32) {
            let column = self.rng.random_range(0..110);
            self.set_column(column);
            self.maybe(2, Self::retime);
            for _ in 0..24 {
                self.write();
                self.maybe(8, |script| script.read(Step::Read(None)));
            }
        }
    }

    fn display_mode(&mut self) {
        let modes = [
            (4, (0x40, 0x3f)),
            (3, (0xa0, 1)),
            (3, (0xa6, 1)),
            (3, (0xc0, 0xf)),
            (1, (0xa2, 1)),
            (1, (0x20, 0xf)),
        ];
        match self.rng.random_range(0..8u32) {
            0 => self.for_a_while(0xae, 0xaf),
            1 => self.for_a_while(0xa5, 0xa4),
            _ => {
                let (base, bits) = weighted(&mut self.rng, &modes);
                self.opcode(base, bits);
            }
        }
        self.maybe(3, |script| script.read(Step::Status(None)));
    }

    fn any_opcodes(&mut self) {
        for _ in 0..self.rng.random_range(1..12u32) {
            self.opcode(0, 0xff);
            // A write shows what the opcode did to the address and to a pending operand.
            self.maybe(3, Self::some_transfer);
        }
        self.recover();
    }

    fn operand(&mut self) {
        self.start_operand();
        self.maybe(3, Self::some_access);
        self.maybe(6, Self::some_access);
        if self.rng.random() {
            self.loud_opcode()
        } else {
            self.opcode(0, 0xff)
        }
    }

    fn power_save(&mut self) {
        self.maybe(2, Self::indicator);
        let enter = any(&mut self.rng, &[[0xae, 0xa5], [0xa5, 0xae]]);
        self.commands(&enter);
        for _ in 0..self.rng.random_range(0..4u32) {
            let action: [Scenario; 5] = [
                Self::watch,
                Self::some_traffic,
                Self::indicator,
                Self::write_burst,
                |script| script.commands(&[0xe2]),
            ];
            any(&mut self.rng, &action)(self);
        }
        self.recover();
    }

    fn indicator(&mut self) {
        if self.rng.random_ratio(1, 4) {
            return self.commands(&[0xac]);
        }
        self.commands(&[0xad]);
        self.maybe(4, Self::watch);
        self.opcode(0, 0xff);
    }

    fn reset(&mut self) {
        self.maybe(2, Self::start_operand);
        let chips = if self.setup.slave.is_some() {
            any(&mut self.rng, &[Chips::Master, Chips::Slave, Chips::Both])
        } else {
            Chips::Both
        };
        let width_ns = if self.rng.random() {
            0
        } else {
            self.rng.random_range(0..3000)
        };
        match self.rng.random_range(0..3u32) {
            0 => self.commands(&[0xe2]),
            1 => self.reset_chips(chips, width_ns),
            _ => {
                let after_ns = self.rng.random_range(0..3000);
                self.steps.push(Step::Reset {
                    chips,
                    after_ns: Some(after_ns),
                    width_ns,
                });
                for _ in 0..self.rng.random_range(1..16u32) {
                    self.some_transfer();
                }
                self.steps.push(Step::Wait(Wait::Nanos(
                    u64::from(after_ns + width_ns) + 1000,
                )));
            }
        }
        // Each of these shows some register's reset value.
        self.maybe(2, Self::some_traffic);
        self.maybe(4, |script| script.commands(&[0xee]));
        self.maybe(4, Self::indicator);
        self.maybe(3, Self::watch);
        self.recover();
    }

    /// Pulls RESETB low within a few clocks of the end of a transfer (BUS-8, BUS-10).
    fn race_a_reset(&mut self) {
        // With so long a setup, that alone decides when the strobe or SCLK starts.
        const LEAD_NS: u16 = 500;
        let limits = (self.setup.chip).ac_limits(self.setup.supply, self.setup.bus);
        let transfer_ns = match self.setup.bus {
            Bus::Serial => limits.serial_rs_setup + 7 * limits.sclk_cycle,
            _ => limits.rs_setup + limits.write_width,
        };
        let clock_ns = (self.setup.slowest_period_ps() / 1000) as u32;
        let end_ns = u32::from(LEAD_NS) + transfer_ns;
        let after_ns =
            (self.rng).random_range(end_ns.saturating_sub(4 * clock_ns)..=end_ns + clock_ns);
        self.steps.push(Step::Timing(Timing {
            rs_setup: LEAD_NS,
            ..Timing::default()
        }));
        self.set_address();
        self.write();
        self.steps.push(Step::Reset {
            chips: Chips::Both,
            after_ns: Some(after_ns),
            width_ns: 0,
        });
        self.some_transfer();
        self.steps.push(Step::Wait(Wait::Nanos(2000)));
        self.retime();
        self.some_traffic();
        self.recover();
    }

    fn other_device(&mut self) {
        let addressed = self.addressed;
        self.select(Chips::None);
        self.some_traffic();
        self.select(addressed);
    }

    pub fn watch(&mut self) {
        let wait = match self.rng.random_range(0..8u32) {
            0..3 => Wait::Nanos(self.rng.random_range(1..3000)),
            3..6 => Wait::Lines(self.rng.random_range(1..20)),
            6 => Wait::Frames(1),
            _ => Wait::Frames(self.rng.random_range(1..=4)),
        };
        self.steps.push(Step::Wait(wait));
    }

    fn partial_byte(&mut self) {
        let count = self.rng.random_range(1..8);
        self.bits(count);
        match self.rng.random_range(0..5u32) {
            0 | 1 => self.steps.push(Step::Deselect),
            2 => self.bits(8 - count),
            3 if !self.unbroken => {
                self.pulse_reset(0);
                self.recover();
            }
            _ => {
                self.some_traffic();
                self.steps.push(Step::Deselect);
            }
        }
    }

    fn clash(&mut self) {
        self.steps.push(Step::Clash);
        self.pulse_reset(0);
        self.recover();
    }

    fn palette(&mut self) {
        self.maybe(2, |script| script.opcode(0xf0, 7));
        for _ in 0..self.rng.random_range(0..6u32) {
            self.opcode(0xf8, 7);
            self.opcode(0, 0xff);
        }
    }

    /// Switches the master's display often enough that DISP moves just as a line starts.
    fn flicker(&mut self) {
        let addressed = self.addressed;
        self.select(Chips::Master);
        for _ in 0..12 {
            self.commands(&[0xae]);
            let pause = Wait::Nanos(self.rng.random_range(1..500));
            self.steps.push(Step::Wait(pause));
            self.commands(&[0xaf]);
        }
        self.select(addressed);
    }

    /// Gives the slave edges of M with no line start, since a master's reset lowers M (MS-3).
    fn resets_in_turn(&mut self) {
        for _ in 0..self.rng.random_range(2..6u32) {
            let chips = any(&mut self.rng, &[Chips::Master, Chips::Master, Chips::Slave]);
            self.reset_chips(chips, 0);
            self.maybe(2, Self::next_line);
        }
        let addressed = self.addressed;
        self.select(Chips::Both);
        self.recover();
        self.select(addressed);
    }

    fn address_a_chip(&mut self) {
        let chips = any(&mut self.rng, &[Chips::Master, Chips::Slave, Chips::Both]);
        self.select(chips);
    }
}
