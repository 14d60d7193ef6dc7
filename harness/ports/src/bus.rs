//! What the levels of the inputs mean on the host's bus.

use ks07xx_model::Bus;

use crate::{Input, Inputs};

/// CS1B and CS2.
pub const SELECTS: u32 = Input::Cs1b.mask() | Input::Cs2.mask();

/// The host's pins, but for RESETB.
pub const BUS_PINS: u32 =
    Input::Db.mask() | SELECTS | Input::Rs.mask() | Input::ERd.mask() | Input::RwWr.mask();

/// The pins between chips.
pub const SCAN_PINS: u32 =
    Input::Cl.mask() | Input::M.mask() | Input::Disp.mask() | Input::Oscck.mask();

/// The straps that a chip takes only in reset.
pub const STRAPS: u32 = Input::Ms.mask() | Input::Cls.mask() | Input::Duty.mask();

/// The serial bus's clock, which is DB6.
pub const SCLK: u32 = 1 << 6;

/// The serial bus's data, which is DB7.
pub const SID: u32 = 1 << 7;

/// BUS-1.
#[inline]
pub fn is_selected(pins: Inputs) -> bool {
    pins.0 & SELECTS == Input::Cs2.mask()
}

/// Whether the pins ask the chip to drive DB (BUS-4 to BUS-7).
#[inline]
pub fn is_reading(bus: Bus, pins: Inputs) -> bool {
    let strobe = match bus {
        Bus::I8080 => !pins.is_high(Input::ERd),
        Bus::M6800 => pins.is_high(Input::ERd),
        Bus::Serial => false,
    };
    strobe && pins.is_high(Input::RwWr) && is_selected(pins)
}

/// Whether a parallel transfer is under way (BUS-6).
#[inline]
pub fn is_active(bus: Bus, pins: Inputs) -> bool {
    let strobe = match bus {
        Bus::I8080 => pins.is_high(Input::ERd) != pins.is_high(Input::RwWr),
        Bus::M6800 => pins.is_high(Input::ERd),
        Bus::Serial => false,
    };
    strobe && is_selected(pins)
}
