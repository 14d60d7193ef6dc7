//! What the chip puts on DB around a read, as slowly as its datasheet allows (AC-5 and AC-6).

use ks07xx_capture::Observer;
use ks07xx_model::AcLimits;

/// What the chip does to DB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    /// It leaves DB alone.
    Released,
    /// It may drive anything. This is the inverse of the right byte, for a simulator with no x.
    Unknown(u8),
    /// It drives this byte.
    Byte(u8),
}

/// The byte that a read would get now; none for data in reset (BUS-10).
pub(super) fn value(observer: &Observer, rs: bool, in_reset: bool) -> Option<u8> {
    let chip = observer.controller();
    if !in_reset {
        return chip.read_value(rs);
    }
    // The observer takes a reset as a pulse, and never holds its chip there.
    let mut held = chip.clone();
    held.set_reset(true);
    held.read_value(rs)
}

/// The latest read.
#[derive(Clone, Copy)]
pub(super) struct Read {
    pub(super) start_ps: i64,
    pub(super) end_ps: Option<i64>,
    pub(super) byte: Option<u8>,
}

impl Read {
    pub(super) fn valid_ps(self, limits: &AcLimits) -> i64 {
        after(self.start_ps, limits.access_max)
    }

    /// The drive at a time since the read's start, and when it ends.
    pub(super) fn drive(self, limits: &AcLimits, time_ps: i64) -> (Drive, Option<i64>) {
        let Some(byte) = self.byte else {
            return (Drive::Released, None);
        };
        let valid_ps = self.valid_ps(limits);
        let Some(end_ps) = self.end_ps else {
            return match time_ps < valid_ps {
                true => (Drive::Unknown(!byte), Some(valid_ps)),
                false => (Drive::Byte(byte), None),
            };
        };
        // A sheet that gives no latest release is taken at its earliest.
        let latest = Some(limits.disable_max).filter(|&ns| ns != u32::MAX);
        let held_ps = after(end_ps, limits.disable_min);
        let released_ps = after(end_ps, latest.unwrap_or(limits.disable_min));
        if time_ps < held_ps && valid_ps <= end_ps {
            (Drive::Byte(byte), Some(held_ps))
        } else if time_ps < released_ps {
            (Drive::Unknown(!byte), Some(released_ps))
        } else {
            (Drive::Released, None)
        }
    }
}

fn after(time_ps: i64, ns: u32) -> i64 {
    time_ps + 1000 * i64::from(ns)
}
