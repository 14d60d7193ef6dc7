//! The back door to DDRAM: the one place outside the RTL that knows how it is banked.

use std::borrow::Cow;

use crate::Core;

const PAGES: usize = 9;
const ICON_PAGE: usize = 8;
const ICON_BASE: usize = 448;
const GROUPS: usize = 33;

impl Core {
    /// Loads DDRAM with `byte(page, index)`, the index in SEG order. The icon page's unused bits keep
    /// their power-up values, which the core must hide (RAM-1).
    pub fn load_ddram(&mut self, byte: impl Fn(usize, usize) -> u8) {
        let banks = self.banks();
        for (bank, &signal) in banks.iter().enumerate() {
            let mut words = self.bank_words(signal).into_owned();
            for page in 0..PAGES {
                for group in 0..GROUPS {
                    let word = &mut words[address(page, group)];
                    *word ^= (*word ^ byte(page, group * banks.len() + bank)) & used_bits(page);
                }
            }
            if self.is_block_ram(signal) {
                words = swizzle(&words);
            }
            self.poke(signal, |offset, _| words[offset]);
        }
        self.model.pin_mut().powered_up();
    }

    /// DDRAM as nine pages, each in SEG order.
    pub fn ddram(&self) -> Vec<Vec<u8>> {
        let banks: Vec<Cow<[u8]>> = self
            .banks()
            .into_iter()
            .map(|bank| self.bank_words(bank))
            .collect();
        let page_bytes = |page| {
            let words = (0..GROUPS).map(|group| address(page, group));
            words
                .flat_map(|word| banks.iter().map(move |bank| bank[word] & used_bits(page)))
                .collect()
        };
        (0..PAGES).map(page_bytes).collect()
    }

    fn bank_words(&self, signal: usize) -> Cow<'_, [u8]> {
        if self.is_block_ram(signal) {
            swizzle(self.peek(signal)).into()
        } else {
            self.peek(signal).into()
        }
    }

    /// In a netlist, a bank is an iCE40 block RAM of 16-bit words.
    fn is_block_ram(&self, signal: usize) -> bool {
        self.signals()[signal].width == 16
    }

    fn banks(&self) -> Vec<usize> {
        let named = self.signals().iter().enumerate();
        let banks: Vec<usize> = named
            .filter(|(_, signal)| signal.depth > 1 && signal.name.contains(".u_bank"))
            .map(|(position, _)| position)
            .collect();
        let wanted = self.build.banks();
        let is_whole = |&bank: &usize| self.peek(bank).len() >= ICON_BASE + GROUPS;
        if banks.len() != wanted || !banks.iter().all(is_whole) {
            crate::guard::give_up(format_args!(
                "cannot load the DDRAM of the {} build: it must be {wanted} memories of 512 bytes, \
                 named g_bank[*].u_bank.mem_q",
                self.build.name()
            ));
        }
        banks
    }
}

fn address(page: usize, group: usize) -> usize {
    if page == ICON_PAGE {
        ICON_BASE + group
    } else {
        group * 8 + page
    }
}

/// Converts between a bank's bytes and a block RAM's, either way. Yosys puts two bytes in a word,
/// and numbers its 16 bits with the binary digits reversed.
fn swizzle(bytes: &[u8]) -> Vec<u8> {
    let word = |pair: &[u8]| {
        let word = u16::from_le_bytes([pair[0], pair[1]]);
        let moved = |bit: u8| (word >> bit & 1) << (bit.reverse_bits() >> 4);
        (0..16).map(moved).sum::<u16>().to_le_bytes()
    };
    bytes.chunks(2).flat_map(word).collect()
}

fn used_bits(page: usize) -> u8 {
    if page == ICON_PAGE { 0x01 } else { 0xff }
}
