//! One bit for each SEG pin.

use std::ops::{BitAnd, BitOr, Not};

use crate::SEGS;

/// A line of pixels: bit n % 64 of word n / 64 is SEG n. Bits 132 and up are clear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pixels(pub [u64; 3]);

impl Pixels {
    /// No pixel.
    pub const NONE: Self = Self([0; 3]);
    /// All 132 pixels.
    pub const ALL: Self = Self([u64::MAX, u64::MAX, (1 << (SEGS - 128)) - 1]);

    /// Whether the pixel on a SEG pin is set; false past the last pin.
    #[inline]
    pub const fn get(self, seg: usize) -> bool {
        seg < SEGS && self.0[seg / 64] >> (seg % 64) & 1 == 1
    }

    #[inline]
    pub(crate) const fn flip(&mut self, seg: usize) {
        self.0[seg / 64] ^= 1 << (seg % 64);
    }
}

impl BitAnd for Pixels {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Pixels {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for Pixels {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word)) & Self::ALL
    }
}
