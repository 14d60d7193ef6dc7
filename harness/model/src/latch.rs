//! The line latch: one line's pixels and the settings that shape them.

use crate::ddram::ICON_LINE;
use crate::{Mux, Pixels, Registers};

/// The RAM line that a row shows (SCAN-2).
#[inline]
pub(crate) const fn ram_line(duty: Mux, start_line: u8, row: u8) -> u8 {
    if row == duty.lines() - 1 {
        ICON_LINE
    } else {
        (start_line + row) % 64
    }
}

/// What is fixed as a line starts (SCAN-5).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Latch {
    /// The line as it stands in RAM: the high bit plane, then the low one.
    pub planes: [Pixels; 2],
    pub don: bool,
    pub eon: bool,
    pub rev: bool,
    pub shl: bool,
    /// Each gray level's lit steps; `None` on a monochrome chip.
    pub widths: Option<[u8; 4]>,
}

impl Latch {
    /// `gray_frame` is `None` on a monochrome chip. `disp` is low only on a blanked slave (MS-2).
    #[inline]
    pub fn new(
        planes: [Pixels; 2],
        registers: &Registers,
        disp: bool,
        gray_frame: Option<u8>,
    ) -> Self {
        let Registers {
            don,
            eon,
            rev,
            shl,
            gray_mode,
            palette,
            ..
        } = *registers;
        let widths =
            gray_frame.map(|frame| palette.map(|level| gray_mode.width(level[usize::from(frame)])));
        Self {
            planes,
            don: don && disp,
            eon,
            rev,
            shl,
            widths,
        }
    }

    /// The pixels lit during one step of the line (SCAN-6, GRAY-4, GRAY-6).
    #[inline]
    pub fn lit(&self, step: u8) -> Pixels {
        if !self.don {
            return Pixels::NONE;
        }
        if self.eon {
            return Pixels::ALL;
        }
        let [high, low] = self
            .planes
            .map(|plane| if self.rev { !plane } else { plane });
        let Some(widths) = self.widths else {
            return high;
        };
        let [white, light, dark, black] = widths.map(|width| {
            if step < width {
                Pixels::ALL
            } else {
                Pixels::NONE
            }
        });
        (!high & !low & white) | (!high & low & light) | (high & !low & dark) | (high & low & black)
    }
}
