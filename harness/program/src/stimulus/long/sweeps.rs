//! Exhaustive runs, for a bug that waits for particular bytes.

use std::ops::RangeInclusive;

use ks07xx_model::{Instruction, PAGES, SEGS};
use rand::Rng;

use crate::program::Step;
use crate::stimulus::lifelike::SWITCHES;
use crate::stimulus::script::Script;
use crate::stimulus::wiring::any;

/// The address is set anew so often, since each turn moves the column on.
const TURNS_AN_ADDRESS: u8 = 16;

impl Script {
    /// Every opcode of this quarter, followed by every byte as an instruction.
    pub(super) fn opcode_pairs<const QUARTER: u8>(&mut self) {
        for first in 64 * QUARTER..=64 * QUARTER + 63 {
            // In rising order, the start line is left alone for long enough to show.
            for second in self.every_byte() {
                self.try_opcodes(&[first, second]);
            }
        }
    }

    pub(super) fn switch_triples(&mut self) {
        let mut switches = SWITCHES;
        self.shuffle(&mut switches);
        for first in switches {
            for second in switches {
                for third in switches {
                    self.try_opcodes(&[first, second, third]);
                }
            }
        }
    }

    /// Every three kinds of instruction in a row, with any values.
    pub(super) fn kind_triples(&mut self) {
        let decode = |opcode| Instruction::decode(self.setup.chip, None, opcode).kind();
        let mut opcodes: Vec<u8> = (0..=u8::MAX).collect();
        opcodes.sort_by_key(|&opcode| decode(opcode));
        let kinds: Vec<_> = opcodes.chunk_by(|&a, &b| decode(a) == decode(b)).collect();
        for first in &kinds {
            for second in &kinds {
                for third in &kinds {
                    let triple = [first, second, third].map(|kind| any(&mut self.rng, kind));
                    self.try_opcodes(&triple);
                }
            }
        }
    }

    /// Every opcode of this half, followed by every data byte.
    pub(super) fn data_after_opcodes<const HALF: u8>(&mut self) {
        for opcode in 128 * HALF..=128 * HALF + 127 {
            for byte in self.every_byte() {
                self.next_turn();
                self.steps.extend([Step::Command(opcode), Step::Data(byte)]);
                self.read_data();
                self.undo(&[opcode]);
            }
        }
    }

    /// Every byte at every index. Modify-read lets a read follow each write.
    pub(super) fn bytes_at_each_index(&mut self) {
        let width = self.setup.chip.bytes_per_page();
        let offsets: Vec<u8> = (0..width).map(|_| self.rng.random()).collect();
        for pass in 0..=u8::MAX {
            self.commands(&[0xb0 | (pass % PAGES as u8), 0x10, 0x00, 0xe0]);
            for offset in &offsets {
                self.steps.push(Step::Data(offset.wrapping_add(pass)));
                self.read_data();
            }
        }
    }

    /// Every data byte straight after every other.
    pub(super) fn data_pairs(&mut self) {
        let mask: u8 = self.rng.random();
        let bytes: Vec<u8> = every_pair().map(|byte| byte ^ mask).collect();
        // Each burst starts with the byte that ended the one before.
        for start in (0..bytes.len()).step_by(SEGS - 3) {
            self.opcode(0xb0, 7);
            self.commands(&[0x10, 0x00]);
            let burst = bytes[start..].iter().take(SEGS - 2);
            self.steps.extend(burst.copied().map(Step::Data));
            self.read_data();
            self.write();
        }
    }

    /// 0 to 255, from any one of them on.
    fn every_byte(&mut self) -> impl Iterator<Item = u8> + use<> {
        let start: u8 = self.rng.random();
        (0..=u8::MAX).map(move |byte| byte.wrapping_add(start))
    }

    fn next_turn(&mut self) {
        self.turn = self.turn.wrapping_add(1);
        if self.turn.is_multiple_of(TURNS_AN_ADDRESS) {
            self.commands(&[0xee]);
            self.address_in_ram();
        }
    }

    /// Sends the opcodes, and shows the holder and the address that they leave.
    fn try_opcodes(&mut self, opcodes: &[u8]) {
        self.next_turn();
        self.commands(opcodes);
        self.read_data();
        self.write();
        self.undo(opcodes);
    }

    /// Takes back whatever in these bytes would hide the next turn's effect.
    fn undo(&mut self, bytes: &[u8]) {
        const OUTSIDE_RAM: [RangeInclusive<u8>; 2] = [0x18..=0x1f, 0xb9..=0xbf];
        let chip = self.setup.chip;
        let due = |due, &byte| Instruction::decode(chip, due, byte).operand();
        if bytes.iter().fold(None, due).is_some() {
            self.commands(&[0x11]);
        }
        for byte in bytes {
            match byte {
                0xa5 => self.commands(&[0xa4]),
                0xae => self.commands(&[0xaf]),
                0xac | 0xad | 0xe2 => self.commands(&[0xad, 1]),
                _ if OUTSIDE_RAM.iter().any(|range| range.contains(byte)) => self.address_in_ram(),
                _ => {}
            }
        }
    }
}

/// A de Bruijn sequence: each pair of bytes occurs in it once.
fn every_pair() -> impl Iterator<Item = u8> {
    let from = |low: u8| {
        let higher = (low..=u8::MAX).skip(1);
        std::iter::once(low).chain(higher.flat_map(move |high| [low, high]))
    };
    (0..=u8::MAX).flat_map(from).chain([0])
}
