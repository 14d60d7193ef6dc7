//! The last stretch to a core's flip-flops: each pin's delay, metastability, and spikes.

use ks07xx_ports::{Inputs, scatter};
use ks07xx_program::Wires;

/// The filter needs two clean samples between any two that are spoiled.
const SPIKE_SPACING: u64 = 3;

/// A rising edge of the system clock.
#[derive(Clone, Copy)]
pub struct ClockEdge {
    pub clock: u64,
    pub time_ps: u64,
}

/// Every delay is shorter than a clock, so an edge shows in the coming sample or in the next.
pub struct Pads {
    /// The pins at the host's end.
    pub driven: Inputs,
    /// The next clock whose sample may differ from the one before.
    pub next_change: u64,
    wires: Wires,
    skew_ps: u64,
    period_ps: u64,
    seed: u64,
    /// The pins whose latest edge is too late for the coming sample.
    late: u32,
    /// The clock whose sample a spike will spoil, and the pin's bit.
    spike: Option<(u64, u32)>,
    earliest_spike: u64,
}

impl Pads {
    pub fn new(wires: &Wires, period_ps: u64, seed: u64, pins: Inputs) -> Self {
        Self {
            driven: pins,
            next_change: u64::MAX,
            wires: *wires,
            skew_ps: wires.skew_ps(),
            period_ps,
            seed,
            late: 0,
            spike: None,
            earliest_spike: 0,
        }
    }

    /// The pins move at `time_ps`, which is no later than the coming edge.
    #[inline]
    pub fn drive(&mut self, time_ps: u64, pins: Inputs, coming: ClockEdge) {
        let moved = std::mem::replace(&mut self.driven, pins).0 ^ pins.0;
        self.next_change = coming.clock;
        let mut too_late = 0;
        if time_ps + self.skew_ps > coming.time_ps {
            let misses = |&bit: &u32| self.misses(time_ps, bit, coming);
            too_late = bits(moved).filter(misses).map(|bit| 1 << bit).sum();
        }
        // A pin that was late and moves back before the sample is where it was.
        self.late = self.late & !moved | (self.late ^ moved) & too_late;
        if self.wires.spikes.is_some() {
            self.plan_spike(time_ps, moved, coming);
        }
    }

    fn misses(&self, time_ps: u64, bit: u32, coming: ClockEdge) -> bool {
        match coming.time_ps.checked_sub(self.arrival_ps(time_ps, bit)) {
            None => true,
            Some(setup_ps) if setup_ps < self.wires.aperture_ps.into() => {
                scatter(self.seed, coming.clock << 5 | u64::from(bit)) & 1 != 0
            }
            Some(_) => false,
        }
    }

    fn arrival_ps(&self, time_ps: u64, bit: u32) -> u64 {
        time_ps + u64::from(self.wires.delays_ps[bit as usize])
    }

    fn plan_spike(&mut self, time_ps: u64, moved: u32, coming: ClockEdge) {
        let Some(spikes) = self.wires.spikes.filter(|it| moved & it.pins != 0) else {
            return;
        };
        let any_of = |pins: u32| {
            let choice = scatter(self.seed, time_ps) % u64::from(pins.count_ones().max(1));
            bits(pins).nth(choice as usize)
        };
        let bit = any_of(moved & spikes.pins).unwrap_or_default();
        let victim = any_of(spikes.victims).unwrap_or(bit);
        let start_ps = self.arrival_ps(time_ps, bit) + u64::from(spikes.after_ps);
        let ahead = start_ps
            .saturating_sub(coming.time_ps)
            .div_ceil(self.period_ps);
        let sampled =
            coming.time_ps + ahead * self.period_ps < start_ps + u64::from(spikes.width_ps);
        let clock = coming.clock + ahead;
        self.spike = (sampled && clock >= self.earliest_spike).then_some((clock, victim));
    }

    /// What the flip-flops sample at the clock [`next_change`](Self::next_change), and the bit of
    /// a pin that a spike spoils in it.
    #[inline]
    pub fn sample(&mut self) -> (Inputs, Option<u32>) {
        let clock = self.next_change;
        let mut wrong = std::mem::take(&mut self.late);
        let spoiled = self
            .spike
            .take_if(|(due, _)| *due == clock)
            .map(|(_, bit)| bit);
        if let Some(bit) = spoiled {
            wrong |= 1 << bit;
            self.earliest_spike = clock + SPIKE_SPACING;
        }
        self.next_change = match self.spike {
            _ if wrong != 0 => clock + 1,
            Some((due, _)) => due,
            None => u64::MAX,
        };
        (Inputs(self.driven.0 ^ wrong), spoiled)
    }
}

fn bits(mut mask: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(bit)
    })
}

#[cfg(test)]
mod tests {
    use ks07xx_program::Spikes;

    use super::*;

    const COMING: ClockEdge = ClockEdge {
        clock: 7,
        time_ps: 70_000,
    };

    fn samples(wires: &Wires, seed: u64, time_ps: u64) -> Vec<(u64, u32)> {
        let mut pads = Pads::new(wires, 10_000, seed, Inputs(0));
        pads.drive(time_ps, Inputs(0xff), COMING);
        let next = || (pads.next_change != u64::MAX).then(|| (pads.next_change, pads.sample().0.0));
        std::iter::from_fn(next).collect()
    }

    #[test]
    fn a_delayed_pin_misses_a_sample_that_the_others_make() {
        let mut wires = Wires::default();
        wires.delays_ps[1] = 3000;
        assert_eq!(samples(&wires, 0, 67_000), [(7, 0xff)]);
        assert_eq!(samples(&wires, 0, 67_001), [(7, 0xfd), (8, 0xff)]);
    }

    #[test]
    fn inside_the_aperture_each_bit_goes_either_way() {
        let mut wires = Wires::default();
        wires.aperture_ps = 500;
        let bytes = (0..32).map(|seed| samples(&wires, seed, 69_600)[0].1);
        let bytes: std::collections::BTreeSet<u32> = bytes.collect();
        assert!(bytes.len() > 20, "{bytes:?}");
        assert_eq!(samples(&wires, 0, 69_500), [(7, 0xff)]);
    }

    #[test]
    fn a_spike_spoils_the_one_sample_inside_it() {
        let mut wires = Wires::default();
        wires.spikes = Some(Spikes::new(1, 20_000, 2000));
        assert_eq!(
            samples(&wires, 0, 69_000),
            [(7, 0xff), (9, 0xfe), (10, 0xff)]
        );
        assert_eq!(samples(&wires, 0, 65_000), [(7, 0xff)]);
        wires.spikes.as_mut().unwrap().victims = 0x100;
        assert_eq!(samples(&wires, 0, 69_000)[1], (9, 0x1ff));
    }
}
