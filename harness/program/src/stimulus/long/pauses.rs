//! Long pauses, each followed by a look at the state that had to outlast it.

use ks07xx_model::Bus;
use rand::Rng;

use crate::program::{Framing, Step, Timing, Wait};
use crate::stimulus::script::{Scenario, Script};

impl Script {
    pub(super) fn pause_deselected(&mut self, clocks: u64) {
        self.any_modes();
        self.with_operand(0x81, 0x3f);
        self.address_in_ram();
        self.read_data();
        self.steps.push(Step::Deselect);
        self.wait_clocks(clocks);
        self.look_at_the_address();
    }

    /// Leaves the chip selected and in modify-read, with an operand due, while `idle` happens.
    fn in_mid_sentence(&mut self, idle: impl FnOnce(&mut Self)) {
        self.steps.push(Step::Timing(Timing {
            framing: Framing::Held,
            sclk_idle_high: self.rng.random(),
            ..Timing::default()
        }));
        self.address_in_ram();
        self.commands(&[0xe0]);
        self.write();
        self.commands(&[0x81]);
        idle(self);
        self.read_data();
        // As an opcode, this would switch the display off or on.
        self.opcode(0xae, 1);
        self.look_at_the_address();
    }

    pub(super) fn pause_before_an_operand(&mut self, clocks: u64) {
        self.in_mid_sentence(|script| script.wait_clocks(clocks));
    }

    pub(super) fn pause_inside_a_byte(&mut self, clocks: u64) {
        self.in_mid_sentence(|script| {
            let (byte, rest) = (script.rng.random::<u8>(), script.rng.random_range(1..8));
            let bits = |value, count| Step::Bits {
                rs: true,
                value,
                count,
            };
            script.steps.push(bits(byte >> rest, 8 - rest));
            script.wait_clocks(clocks);
            script.steps.push(bits(byte & !(0xff << rest), rest));
        });
    }

    pub(super) fn pause_asleep(&mut self, clocks: u64) {
        self.any_modes();
        self.watch();
        self.commands(&[0xac, 0xae, 0xa5]);
        self.pause_before_an_operand(clocks);
        self.commands(&[0xa4, 0xaf]);
        self.steps.push(Step::Wait(Wait::Frames(1)));
    }

    pub(super) fn pause_in_standby(&mut self, clocks: u64) {
        self.standby();
        self.pause_deselected(clocks);
    }

    pub(super) fn pause_blanked(&mut self, clocks: u64) {
        self.commands(&[0xae]);
        self.pause_deselected(clocks);
    }

    pub(super) fn pause_in_reset(&mut self, clocks: u64) {
        let ns = clocks * self.setup.slowest_period_ps() / 1000;
        self.pulse_reset(u32::try_from(ns).unwrap_or(u32::MAX));
        self.write();
    }

    /// Stretches the strobe or SCLK, and each setup and hold in turn.
    pub(super) fn pause_in_each_interval(&mut self, clocks: u64) {
        for framing in [Framing::Strobe, Framing::Select, Framing::Held] {
            for interval in 0..Timing::default().slacks().len() {
                self.address_in_ram();
                let mut timing = Timing {
                    framing,
                    ..Timing::default()
                };
                *timing.slacks()[interval].1 = self.slack_for(clocks);
                self.steps.push(Step::Timing(timing));
                self.opcode(0x00, 15);
                self.write();
                self.read_data();
                self.poll();
                self.retime();
                self.look_at_the_address();
            }
        }
    }

    pub(super) fn pause_in_a_write(&mut self, clocks: u64) {
        self.address_in_ram();
        self.stall(clocks, |script| match script.setup.bus {
            Bus::Serial => script.bits(1),
            _ => script.write(),
        });
        if self.setup.bus == Bus::Serial {
            self.steps.push(Step::Bits {
                rs: true,
                value: self.last_data >> 1,
                count: 7,
            });
        }
        self.look_at_the_address();
    }

    pub(super) fn pause_in_a_read(&mut self, clocks: u64) {
        self.address_in_ram();
        self.read_data();
        self.stall(clocks, Self::read_data);
        self.look_at_the_address();
    }

    /// Holds the strobe or SCLK of one transfer for so long.
    fn stall(&mut self, clocks: u64, transfer: Scenario) {
        let timing = Timing {
            width: self.slack_for(clocks),
            ..Timing::default()
        };
        self.steps.push(Step::Timing(timing));
        transfer(self);
        self.retime();
    }
}
