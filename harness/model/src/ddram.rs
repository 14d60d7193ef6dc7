//! Display RAM.

use crate::{Chip, PAGES, Pixels, SEGS};

/// The page that holds the icon line.
pub(crate) const ICON_PAGE: usize = PAGES - 1;
/// The RAM line of the icons.
pub(crate) const ICON_LINE: u8 = 64;

/// Display RAM (RAM-1), indexed in SEG order.
///
/// ```
/// use ks07xx_model::{Chip, Ddram};
///
/// let ram = Ddram::from_fn(Chip::Ks0713, |_, _| 0xFF);
/// assert_eq!((ram.get(7, 131), ram.get(8, 131)), (0xFF, 0x01));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ddram {
    gray: bool,
    bytes: [[u8; 2 * SEGS]; PAGES],
    /// The same bits by line, as the scan reads them: the high plane, then the low one if gray.
    lines: [[Pixels; 2]; ICON_LINE as usize + 1],
}

impl Ddram {
    /// RAM full of zeros.
    pub fn new(chip: Chip) -> Self {
        Self {
            gray: chip.is_gray(),
            bytes: [[0; 2 * SEGS]; PAGES],
            lines: [[Pixels::NONE; 2]; ICON_LINE as usize + 1],
        }
    }

    /// RAM filled with `byte(page, index)`, page by page. The icon page keeps bit 0 only.
    pub fn from_fn(chip: Chip, mut byte: impl FnMut(usize, usize) -> u8) -> Self {
        let mut ram = Self::new(chip);
        for page in 0..PAGES {
            for index in 0..chip.bytes_per_page() {
                ram.set(page, index, byte(page, index));
            }
        }
        ram
    }

    /// One byte; 0 where there is no RAM.
    pub fn get(&self, page: usize, index: usize) -> u8 {
        self.page(page).get(index).copied().unwrap_or(0)
    }

    /// One page's bytes; none for pages 9 and up.
    pub fn page(&self, page: usize) -> &[u8] {
        let length = if self.gray { 2 * SEGS } else { SEGS };
        self.bytes.get(page).map_or(&[], |bytes| &bytes[..length])
    }

    /// This RAM, cut or padded with zeros if it was made for another kind of chip.
    pub(crate) fn fitted_to(self, chip: Chip) -> Self {
        if self.gray == chip.is_gray() {
            return self;
        }
        Self::from_fn(chip, |page, index| self.get(page, index))
    }

    /// Stores a byte at an address that exists, and returns what was kept of it.
    #[inline]
    pub(crate) fn set(&mut self, page: usize, index: usize, byte: u8) -> u8 {
        let byte = if page == ICON_PAGE { byte & 1 } else { byte };
        let mut changed = byte ^ std::mem::replace(&mut self.bytes[page][index], byte);
        let (seg, plane) = if self.gray {
            (index / 2, index % 2)
        } else {
            (index, 0)
        };
        while changed != 0 {
            self.lines[8 * page + changed.trailing_zeros() as usize][plane].flip(seg);
            changed &= changed - 1;
        }
        byte
    }

    /// The bit planes of a RAM line.
    #[inline]
    pub(crate) fn line(&self, line: u8) -> [Pixels; 2] {
        self.lines[usize::from(line)]
    }
}
