//! How a column of ILA's table writes a vector.

use crate::sampler::Level;

const NAMES: [(&str, u32); 5] = [
    ("binary", 2),
    ("octal", 8),
    ("unsigned", 10),
    ("signed", 10),
    ("hex", 16),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Radix {
    base: u32,
    bits: u32,
}

impl Radix {
    /// Reads a cell of the `Radix - UNSIGNED,HEX,...` row.
    pub(super) fn named(name: &str, bits: u32) -> Option<Self> {
        let found = NAMES
            .iter()
            .find(|(known, _)| name.eq_ignore_ascii_case(known));
        found.map(|&(_, base)| Self { base, bits })
    }

    /// For a table without that row. Vivado pads every radix but decimal to the vector's width, and
    /// its default is hex.
    pub(super) fn shown_by(cells: &[&[u8]], bits: u32) -> Self {
        let are_padded = |bits_a_digit: u32| {
            let is_digit = |&digit: &u8| char::from(digit).is_digit(1 << bits_a_digit);
            cells.iter().all(|cell| {
                cell.len() == bits.div_ceil(bits_a_digit) as usize && cell.iter().all(is_digit)
            })
        };
        let has_letter = cells.concat().iter().any(u8::is_ascii_alphabetic);
        let has_padding = cells.iter().any(|cell| matches!(cell, [b'0', _, ..]));
        let base = if are_padded(1) {
            2
        } else if has_letter || are_padded(4) {
            16
        } else if has_padding && are_padded(3) {
            8
        } else {
            10
        };
        Self { base, bits }
    }

    pub(super) fn name(self) -> &'static str {
        let found = NAMES.iter().find(|(_, base)| *base == self.base);
        found.map_or("", |(name, _)| name)
    }

    /// `None` if the cell is no number of this radix and width.
    pub(super) fn level(self, cell: &[u8], bit: u32) -> Option<Level> {
        let value = i128::from_str_radix(str::from_utf8(cell).ok()?, self.base).ok()?;
        let fits = matches!(value.checked_shr(self.bits), None | Some(0 | -1));
        fits.then_some(Level::from(value.checked_shr(bit)? & 1 != 0))
    }
}
