//! What the long cases repeat. Each turn changes something that a pin shows.

use ks07xx_model::{Instruction, SEGS};
use rand::Rng;

use crate::program::{Chips, Step, Wait};
use crate::stimulus::script::{Scenario, Script};
use crate::stimulus::wiring::weighted;

impl Script {
    pub(super) fn repeat(&mut self, times: u32, motif: Scenario) {
        self.address_in_ram();
        for turn in 0..times {
            self.turn = turn as u8;
            if turn % 512 == 511 {
                self.retime();
            }
            motif(self);
        }
    }

    pub(super) fn frames(&mut self, count: u32, each: Scenario) {
        self.address_in_ram();
        for turn in 0..count {
            self.turn = turn as u8;
            each(self);
            if turn % 100 == 99 {
                self.look_at_the_address();
                self.address_in_ram();
            }
            match self.steps.last_mut() {
                Some(Step::Wait(Wait::Frames(so_far))) => *so_far += 1,
                _ => self.steps.push(Step::Wait(Wait::Frames(1))),
            }
        }
    }

    /// `base`, with the turn's bits under `mask`.
    fn in_turn(&mut self, base: u8, mask: u8) {
        self.commands(&[base | self.turn & mask]);
    }

    pub(super) fn address_in_ram(&mut self) {
        self.opcode(0xb0, 7);
        self.opcode(0x10, 3);
        self.opcode(0x00, 15);
    }

    pub(super) fn write_in_ram(&mut self) {
        if self.turn.is_multiple_of(16) {
            self.address_in_ram();
        }
        self.write();
    }

    pub(super) fn every_opcode(&mut self) {
        let mut opcodes: [u8; 256] = std::array::from_fn(|opcode| opcode as u8);
        self.shuffle(&mut opcodes);
        for opcode in opcodes {
            self.address_in_ram();
            match Instruction::decode(self.setup.chip, None, opcode).operand() {
                Some(_) => self.with_operand(opcode, 0xff),
                None => self.commands(&[opcode]),
            }
            self.write();
        }
    }

    /// As many bytes as a monochrome screen has; a gray one takes every other turn.
    pub(super) fn redraw_monochrome_worth(&mut self) {
        if !self.setup.chip.is_gray() || self.turn.is_multiple_of(2) {
            self.redraw();
        }
    }

    pub(super) fn read_data(&mut self) {
        self.read(Step::Read(None));
    }

    pub(super) fn read_screen(&mut self) {
        self.sweep_pages(SEGS, Self::read_data);
    }

    pub(super) fn poll(&mut self) {
        self.read(Step::Status(None));
    }

    pub(super) fn fade(&mut self) {
        self.commands(&[0x81, self.turn]);
    }

    pub(super) fn settings(&mut self) {
        for (base, mask) in [
            (0x20, 7),
            (0x28, 7),
            (0xa2, 1),
            (0xb0, 7),
            (0x10, 7),
            (0, 15),
        ] {
            self.in_turn(base, mask);
        }
        self.in_turn(0xa0, 1);
        self.write();
        self.fade();
        self.commands(&[0xad, 0, 0xad, 3, 0xac, 0xad, 1]);
    }

    pub(super) fn flip_the_picture(&mut self) {
        self.in_turn(0xa6, 1);
        self.commands(&[0xc0 | self.turn << 3 & 8]);
        self.in_turn(0x40, 0x3f);
        self.next_line();
    }

    pub(super) fn blank_and_nap(&mut self) {
        for opcode in [0xae, 0xa5, 0xaf, 0xa4] {
            self.commands(&[opcode]);
        }
        self.maybe(4, Self::next_line);
    }

    pub(super) fn modify_a_byte(&mut self) {
        self.commands(&[0xe0]);
        self.read_data();
        self.read_data();
        self.write();
        self.commands(&[0xee]);
        self.write_in_ram();
    }

    /// Any one thing that the address counters see, so that every short run of them occurs.
    pub(super) fn any_access(&mut self) {
        let accesses: [(u32, Scenario); 9] = [
            (6, Self::write),
            (6, Self::read_data),
            (1, Self::poll),
            (3, |script| script.opcode(0xb0, 7)),
            (1, |script| script.opcode(0x10, 7)),
            (1, |script| script.opcode(0x00, 15)),
            (1, |script| script.opcode(0xa0, 1)),
            (3, |script| script.commands(&[0xe0])),
            (2, |script| script.commands(&[0xee])),
        ];
        weighted(&mut self.rng, &accesses)(self);
    }

    pub(super) fn soft_reset(&mut self) {
        self.commands(&[0x81, self.turn | 1, 0xe2]);
        self.write();
    }

    pub(super) fn hard_reset(&mut self) {
        self.commands(&[0xaf]);
        self.pulse_reset(0);
    }

    pub(super) fn share_the_bus(&mut self) {
        self.select(Chips::None);
        self.some_transfer();
        self.select(Chips::Master);
        self.write_in_ram();
    }

    /// Sets widths of the gray palette. To the other chips these are opcodes to be ignored.
    pub(super) fn shade(&mut self) {
        self.in_turn(0xf8, 7);
        if self.setup.chip.is_gray() {
            self.opcode(0, 0xff);
            self.next_line();
        } else {
            self.opcode(0x30, 15);
            self.write_in_ram();
        }
    }

    pub(super) fn drop_some_bits(&mut self) {
        self.bits(1 + self.turn % 7);
        self.steps.push(Step::Deselect);
        self.write_in_ram();
    }

    pub(super) fn scroll(&mut self) {
        self.in_turn(0x40, 0x3f);
    }

    pub(super) fn blink(&mut self) {
        let mode = self.rng.random_range(1..=2);
        self.commands(&[0xad, mode]);
    }

    pub(super) fn standby(&mut self) {
        self.blink();
        self.commands(&[0xae, 0xa5]);
    }

    pub(super) fn any_modes(&mut self) {
        for (base, mask) in [(0xa0, 1), (0xa6, 1), (0xc0, 8), (0x40, 0x3f)] {
            self.opcode(base, mask);
        }
    }
}
