//! Why a capture holds no transfer: which pin never did what.

use ks07xx_model::Bus;

use crate::framing::Access;
use crate::pins::{Change, Pin, Pins};
use crate::wiring::Wiring;

/// What the pins have done so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Activity {
    seen_high: u16,
    seen_low: u16,
    clocked: bool,
    clocked_selected: bool,
    /// The rises of SCLK in the current selection, and in the longest.
    clocks: u32,
    most_clocks: u32,
    accessed: bool,
    clashed: bool,
}

impl Activity {
    pub(crate) fn observe(&mut self, bus: Bus, before: Pins, after: Change) {
        let pins = after.pins;
        self.seen_high |= pins.0 & !after.undefined;
        self.seen_low |= !pins.0 & !after.undefined;
        let rose = !before.0 & pins.0 & Pins::SCLK != 0;
        self.clocked |= rose;
        self.clocked_selected |= rose && pins.is_selected();
        let is_running = pins.is_selected() && pins.is_high(Pins::RESETB);
        self.clocks = if is_running {
            self.clocks + u32::from(rose)
        } else {
            0
        };
        self.most_clocks = self.most_clocks.max(self.clocks);
        let access = Access::Idle.next(bus, pins);
        self.accessed |= access.is_transfer();
        self.clashed |= access == Access::Clash;
    }

    /// The message for a capture that ends without a transfer.
    pub(crate) fn explain(&self, bus: Bus, wiring: &Wiring) -> String {
        format!(
            "there is no complete transfer: {}. The {bus} bus was read with {}; if that is wrong, give --map or --bus",
            self.cause(bus, wiring),
            wiring.as_map()
        )
    }

    /// Which pin never did what.
    pub(crate) fn cause(&self, bus: Bus, wiring: &Wiring) -> String {
        let tap = |pin| wiring.taps.iter().find(|tap| tap.pin == pin);
        let name = |pin| match tap(pin).filter(|tap| !tap.label.is_empty()) {
            Some(tap) => format!("{pin} ({})", tap.label),
            None => format!("{pin}"),
        };
        let never = |pin: Pin, high: bool| {
            let seen = |levels: u16| levels & pin.mask() != 0;
            let (wanted, level) = if high {
                (self.seen_high, "high")
            } else {
                (self.seen_low, "low")
            };
            match tap(pin) {
                Some(_) if !seen(self.seen_high | self.seen_low) => {
                    Some(format!("{} is x or z throughout", name(pin)))
                }
                Some(_) if !seen(wanted) => Some(format!("{} is never {level}", name(pin))),
                _ => None,
            }
        };
        let (clock, active, level) = match bus {
            Bus::Serial => (Pin::Sclk, true, "high"),
            Bus::M6800 => (Pin::ERd, true, "high"),
            Bus::I8080 => (Pin::RwWr, false, "low"),
        };
        let is_serial = bus == Bus::Serial;
        let never_rises = (is_serial && !self.clocked).then(|| {
            let level = if self.seen_high & Pins::SCLK == 0 {
                "low"
            } else {
                "high"
            };
            match (self.seen_high | self.seen_low) & Pins::SCLK {
                0 => format!("{} never rises: it is x or z throughout", name(clock)),
                _ if self.seen_high & self.seen_low & Pins::SCLK != 0 => {
                    format!("{} falls once, and never rises", name(clock))
                }
                _ => format!("{} never rises: it stays {level}", name(clock)),
            }
        });
        let dead: Vec<_> = [
            never_rises,
            never(clock, active).filter(|_| !is_serial),
            never(Pin::Cs1b, false),
            never(Pin::Cs2, true),
            never(Pin::Resetb, true).filter(|_| is_serial),
        ]
        .into_iter()
        .flatten()
        .collect();

        let selects = [(Pin::Cs1b, "low"), (Pin::Cs2, "high")].into_iter();
        let selects = selects.filter(|(pin, _)| tap(*pin).is_some());
        let selects: Vec<_> = selects
            .map(|(pin, level)| format!("{} is {level}", name(pin)))
            .collect();
        let (clock, selected) = (name(clock), selects.join(" and "));
        match self.most_clocks {
            _ if !dead.is_empty() => dead.join(", and "),
            _ if !is_serial && self.accessed => {
                format!("{clock} never ends the transfer that has begun")
            }
            _ if !is_serial && self.clashed => {
                format!("{clock} is never low while {} is high", name(Pin::ERd))
            }
            _ if !is_serial => format!("{clock} is never {level} while {selected}"),
            _ if !self.clocked_selected => format!("{clock} never rises while {selected}"),
            0 => format!(
                "{clock} never rises while the chip is selected and {} is high",
                name(Pin::Resetb)
            ),
            most => format!(
                "{clock} never rises for a whole byte of 8 bits while the chip is selected (the longest run is {most})"
            ),
        }
    }
}
