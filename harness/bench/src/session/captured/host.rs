//! Turns a capture's edges into what a host does to a core that has just powered up.

use std::io;

use ks07xx_judge::Intent;
use ks07xx_model::{Bus, Transaction};
use ks07xx_ports::bus::{BUS_PINS, SCLK, SID, is_active, is_reading, is_selected};
use ks07xx_ports::{Input, Inputs};

use super::{CapturedEdge, CapturedError, LONGEST_PS};

/// From power-up to the end of reset, from then to the capture's first levels, and from then to
/// its first instant. At the slowest clock each is longer than any interval has to be.
const LEAD_PS: u64 = 20_000_000;

/// One change of the pins, in time from power-up.
#[derive(Clone, Copy, Default)]
pub struct Motion {
    pub time_ps: u64,
    pub before: Inputs,
    pub pins: Inputs,
    pub intent: Option<Intent>,
    /// How many transfers the decoder saw before this instant.
    pub earlier: usize,
    /// It saw one end at this instant.
    pub ends_transfer: bool,
    /// A serial byte was partly shifted before this instant.
    pub mid_byte: bool,
}

pub struct Host<I> {
    bus: Bus,
    edges: I,
    /// The capture's first instant.
    origin_ps: Option<i64>,
    /// The lead-in, last first.
    lead_in: Vec<(u64, Inputs)>,
    /// Rises of SCLK that belong to a byte from before the capture, which the core must not see.
    headless: u8,
    bits: u8,
    pins: Inputs,
    transfers: usize,
}

fn deselected(pins: Inputs) -> Inputs {
    pins.with(Input::Cs1b, 1)
}

impl<I> Host<I> {
    pub fn new(bus: Bus, missed_bits: u8, edges: I) -> Self {
        Self {
            bus,
            edges,
            origin_ps: None,
            lead_in: Vec::new(),
            headless: (8 - missed_bits % 8) % 8,
            bits: 0,
            pins: power_up_pins(),
            transfers: 0,
        }
    }

    /// `None` if the pins do not make the transfer that was `decoded`.
    fn go(
        &mut self,
        time_ps: u64,
        mut pins: Inputs,
        decoded: Option<Transaction>,
    ) -> Option<Motion> {
        let (before, mid_byte) = (self.pins, self.bits > 0);
        let intent = if self.bus == Bus::Serial {
            if self.headless > 0 && time_ps > LEAD_PS {
                let is_over = !is_selected(pins) || !pins.is_high(Input::Resetb);
                let rose = pins.0 & !before.0 & SCLK != 0;
                self.headless = if is_over {
                    0
                } else {
                    self.headless - u8::from(rose)
                };
                pins = deselected(pins);
            }
            self.bit(pins, decoded)?
        } else {
            self.strobe(pins, decoded)?
        };
        let earlier = self.transfers;
        self.transfers += usize::from(decoded.is_some());
        self.pins = pins;
        Some(Motion {
            time_ps,
            before,
            pins,
            intent,
            earlier,
            ends_transfer: decoded.is_some(),
            mid_byte,
        })
    }

    fn bit(&mut self, pins: Inputs, decoded: Option<Transaction>) -> Option<Option<Intent>> {
        let rose = pins.0 & !self.pins.0 & SCLK != 0;
        let running = pins.is_high(Input::Resetb);
        let is_last = rose && running && self.bits == 7;
        if is_last != decoded.is_some() {
            return None;
        }
        let goes_on = running && is_selected(pins) && !is_last;
        self.bits = if goes_on {
            self.bits + u8::from(rose)
        } else {
            0
        };
        let bit = Intent::Bit {
            sid: pins.0 & SID != 0,
            rs: decoded.map_or(pins.is_high(Input::Rs), |byte| {
                matches!(byte, Transaction::Data(_))
            }),
        };
        Some((is_last || rose && is_selected(pins)).then_some(bit))
    }

    fn strobe(&self, pins: Inputs, decoded: Option<Transaction>) -> Option<Option<Intent>> {
        let before = self.pins;
        if !is_active(self.bus, before) {
            return decoded.is_none().then_some(None);
        }
        if is_active(self.bus, pins) {
            return Some(decoded.map(Intent::Transfer));
        }
        // Where /RD and /WR clash, the decoder sees no transfer and the spec allows a stray one.
        let stray = match (is_reading(self.bus, before), before.is_high(Input::Rs)) {
            (true, true) => Transaction::Read,
            (true, false) => Transaction::Status,
            (false, rs) => Transaction::write(rs, before.get(Input::Db) as u8),
        };
        Some(Some(Intent::Transfer(decoded.unwrap_or(stray))))
    }
}

/// Deselected, and in reset.
pub fn power_up_pins() -> Inputs {
    deselected(Inputs::default())
}

impl<I: Iterator<Item = io::Result<CapturedEdge>>> Iterator for Host<I> {
    type Item = Result<Motion, CapturedError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((time_ps, pins)) = self.lead_in.pop() {
            return self.go(time_ps, pins, None).map(Ok);
        }
        let (time_ps, pins, decoded) = match self.edges.next()? {
            Ok(edge) => edge,
            Err(error) => return Some(Err(error.into())),
        };
        let pins = Inputs(u32::from(pins.0) & (BUS_PINS | Input::Resetb.mask()));
        let Some(origin_ps) = self.origin_ps else {
            self.origin_ps = Some(time_ps);
            self.lead_in = vec![(2 * LEAD_PS, pins), (LEAD_PS, deselected(pins))];
            return self.next();
        };
        Some(match time_ps.abs_diff(origin_ps) {
            elapsed @ ..=LONGEST_PS => {
                let motion = self.go(3 * LEAD_PS + elapsed, pins, decoded);
                motion.ok_or(CapturedError::Inconsistent(time_ps))
            }
            _ => Err(CapturedError::TooLong),
        })
    }
}
