//! Notices a channel that is no pin, yet behaves like one that is taken as tied, or like
//! another device's select.

use ks07xx_model::Bus;
use ks07xx_signals::sampler::Sample;

use crate::decoder::Decoder;
use crate::findings::{Neighbour, Watcher};
use crate::levels::Levels;
use crate::pins::{Pin, Pins};
use crate::warning::{Occurrences, UNUSED_CHANNEL, Warning};
use crate::wiring::{self, Spare};

/// Firmware pulses RESETB once or twice, after a glitch as its port is set up.
const MOST_RESETS: u32 = 4;

/// What a channel does around the transfers.
#[derive(Clone, Copy, Default)]
struct Conduct {
    falls: Occurrences,
    rises: u32,
    rose_before_traffic: bool,
    fell_deselected: bool,
    moved_inside: bool,
    /// How many transfers it was low in, and high in.
    low_in: u32,
    high_in: u32,
    /// How many of its low periods held a transfer, and whether the current one has.
    frames: u32,
    is_framing: bool,
}

impl Conduct {
    /// In words, how it is like `pin`, if it is.
    fn likeness(&self, pin: Pin, bus: Bus, is_nameless: bool) -> Option<&'static str> {
        let falls = self.falls.count as u32;
        let is_high_throughout = self.low_in == 0 && self.high_in > 0;
        let (is_like, how) = match (pin, bus) {
            (Pin::Resetb, _) => (
                // A backlight also comes on before the first transfer, but is not pulsed.
                is_high_throughout
                    && self.rose_before_traffic
                    && self.rises <= MOST_RESETS
                    && (falls > 0 || is_nameless),
                "is low for a while before the first transfer, and high in all of them",
            ),
            (Pin::ERd, Bus::I8080) => (
                is_high_throughout && falls > 0 && self.rises >= falls && !self.fell_deselected,
                "pulses low between the writes, while the chip is selected",
            ),
            (Pin::RwWr, Bus::M6800) => (
                self.low_in > 0 && self.high_in > 0,
                "is high for some pulses of E and low for others",
            ),
            (Pin::Cs1b, _) => (
                falls > 0
                    && self.frames >= if self.high_in == 0 { 1 } else { 2 }
                    && 2 * self.frames >= falls,
                "goes low before transfers, and moves only between them",
            ),
            _ => (false, ""),
        };
        (is_like && !self.moved_inside).then_some(how)
    }
}

/// A warning for each pin of `tied` that one of `spares` behaves like.
pub(crate) fn warnings(
    bus: Bus,
    tied: &[Pin],
    spares: &[&Spare],
    mut levels: Levels,
    held: &[Sample],
) -> Vec<Warning> {
    let mut conducts = vec![Conduct::default(); spares.len()];
    let Some(first) = levels
        .next(held[0])
        .filter(|_| !tied.is_empty() && !spares.is_empty())
    else {
        return Vec::new();
    };
    let mut decoder = Decoder::starting(bus, first, 0);
    let is_high = |sample: &Sample, probe: u32| (sample.high | sample.undefined) & probe != 0;
    for pair in held.windows(2) {
        let was_inside = decoder.is_unfinished();
        let change = levels.next(pair[1]);
        let is_transfer = change.and_then(|change| decoder.change(change)).is_some();
        for (spare, conduct) in spares.iter().zip(&mut conducts) {
            let (before, after) = (
                is_high(&pair[0], spare.probe),
                is_high(&pair[1], spare.probe),
            );
            if is_transfer {
                conduct.high_in += u32::from(before);
                conduct.low_in += u32::from(!before);
                conduct.frames += u32::from(!before && !conduct.is_framing);
                conduct.is_framing = !before;
            }
            if before == after {
                continue;
            }
            conduct.is_framing = false;
            conduct.moved_inside |= was_inside && decoder.is_unfinished();
            if after {
                conduct.rises += 1;
                conduct.rose_before_traffic |= decoder.transfers == 0;
            } else {
                conduct.falls.add(pair[1].time_ps);
                conduct.fell_deselected |=
                    !levels.pins.is_selected() || !levels.pins.is_high(Pins::RESETB);
            }
        }
    }

    let mut free: Vec<_> = spares.iter().zip(conducts).collect();
    let warning = |&pin: &Pin| {
        let likeness =
            |(spare, conduct): &(&&Spare, Conduct)| conduct.likeness(pin, bus, spare.is_nameless);
        let alike: Vec<_> = free
            .extract_if(.., |candidate| likeness(candidate).is_some())
            .collect();
        let ((spare, conduct), how) = (alike.first()?, likeness(alike.first()?)?);
        let (label, map) = (&spare.label, wiring::argument([(pin, &*spare.spelling)]));
        let first_ps = match conduct.falls.count {
            0 => first.time_ps,
            _ => conduct.falls.first_ps,
        };
        let others: Vec<_> = alike[1..]
            .iter()
            .map(|(spare, _)| spare.label.as_str())
            .collect();
        let others = match others.is_empty() {
            true => String::new(),
            false => format!(" (likewise {})", others.join(", ")),
        };
        let mut warning = Occurrences { count: 1, first_ps }.warning(UNUSED_CHANNEL)?;
        warning.message = format!(
            "{pin} is taken as tied, but the unused channel {label} {how}{others}; if it is that pin, give {map}"
        );
        Some(warning)
    };
    tied.iter().filter_map(warning).collect()
}

/// Follows the spare channels that may select another device.
#[derive(Clone, Debug, Default)]
pub(crate) struct Neighbours {
    probes: Vec<u32>,
    /// All of those, and the ones that were last low.
    pub(crate) mask: u32,
    low: u32,
}

impl Neighbours {
    /// Takes those that move, but far less often than a clock, and tells `watcher` of them.
    pub(crate) fn among(spares: &[&Spare], held: &[Sample], watcher: &mut dyn Watcher) -> Self {
        let is_like_select = |spare: &&&Spare| {
            let moves = |pair: &&[Sample]| pair[0].differences(pair[1]) & spare.probe != 0;
            (2..=held.len() / 3).contains(&held.windows(2).filter(moves).count())
        };
        let mut chosen: Vec<_> = spares.iter().filter(is_like_select).collect();
        chosen.sort_by_key(|spare| !spare.is_others_select);
        chosen.truncate(u8::BITS as usize);
        let described = chosen.iter().map(|spare| Neighbour {
            label: spare.label.clone(),
            is_select: spare.is_others_select,
        });
        watcher.neighbours(&described.collect::<Vec<_>>());
        let probes: Vec<_> = chosen.iter().map(|spare| spare.probe).collect();
        Self {
            mask: probes.iter().sum(),
            probes,
            low: 0,
        }
    }

    #[inline]
    pub(crate) fn take(&mut self, sample: Sample, watcher: &mut dyn Watcher) {
        let low = !(sample.high | sample.undefined) & self.mask;
        if std::mem::replace(&mut self.low, low) != low {
            let add = |bits: u8, probe: &u32| bits << 1 | u8::from(low & probe != 0);
            watcher.neighbours_low(sample.time_ps, self.probes.iter().rfold(0, add));
        }
    }
}
