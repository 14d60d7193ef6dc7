//! What the chip puts on its display pins.

use crate::{Level, Pixels};

/// The display pins at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Drive {
    /// The lit SEG pins. Power save overrides the levels and leaves this as latched.
    pub lit: Pixels,
    /// The selected COM pin; none before the first line, or on a slave that is out of step.
    pub selected: Option<u8>,
    /// The frame polarity, M: an input on a slave.
    pub m: bool,
    /// Whether every COM and SEG is at VSS: in power save (PWR-1), and on some parts with the
    /// display off.
    pub power_save: bool,
    /// The line clock of a master on its own oscillator; low where CL is an input.
    pub cl: bool,
    /// DISP: an input on a slave.
    pub disp: bool,
    /// FR, which follows M (IND-2).
    pub fr: bool,
    /// The static indicator's segment.
    pub frs: bool,
}

impl Drive {
    /// The levels of a lit and of an unlit SEG (DRV-1).
    #[inline]
    pub const fn seg_levels(&self) -> (Level, Level) {
        match (self.power_save, self.m) {
            (true, _) => (Level::Vss, Level::Vss),
            (false, true) => (Level::V0, Level::V2),
            (false, false) => (Level::Vss, Level::V3),
        }
    }

    /// The levels of the selected and of an unselected COM (DRV-2).
    #[inline]
    pub const fn com_levels(&self) -> (Level, Level) {
        match (self.power_save, self.m) {
            (true, _) => (Level::Vss, Level::Vss),
            (false, true) => (Level::Vss, Level::V1),
            (false, false) => (Level::V0, Level::V4),
        }
    }

    /// The level on one SEG pin.
    #[inline]
    pub const fn seg_level(&self, seg: usize) -> Level {
        let (lit, unlit) = self.seg_levels();
        if self.lit.get(seg) { lit } else { unlit }
    }

    /// The level on one COM pin; 64 is COMS.
    #[inline]
    pub fn com_level(&self, com: usize) -> Level {
        let (selected, unselected) = self.com_levels();
        if self.selected.map(usize::from) == Some(com) {
            selected
        } else {
            unselected
        }
    }
}
