//! The pass that makes each step plainer: fewer bits set, shorter waits, usual timing.

use ks07xx_program::{Chips, Step, Timing, Wait};

use super::Shrinker;
use super::repeats::LONG_RUN;

impl Shrinker<'_> {
    pub(super) fn simplify_values(&mut self) {
        let mut at = 0;
        while at < self.steps().len() && !(self.out_of_time)() {
            // A long run of equal steps changes as one.
            let run = at..at
                + Some(self.run_length(at))
                    .filter(|&run| run >= LONG_RUN)
                    .unwrap_or(1);
            let mut proposals = self.plainer(at).into_iter();
            if !proposals.any(|step| self.attempt(|program| program.steps[run.clone()].fill(step)))
            {
                at = run.end;
            }
        }
    }

    /// What might replace a step, boldest first.
    fn plainer(&self, at: usize) -> Vec<Step> {
        let reset = |chips, after_ns, width_ns| Step::Reset {
            chips,
            after_ns,
            width_ns,
        };
        match self.steps()[at] {
            Step::Command(byte) => fewer_bits(byte).map(Step::Command).collect(),
            Step::Data(byte) => fewer_bits(byte).map(Step::Data).collect(),
            Step::Bits { count, .. } => {
                let (rs, value) = (false, 0);
                let zeros = |count| Step::Bits { rs, value, count };
                vec![zeros(1), zeros(count)]
            }
            Step::Reset {
                chips,
                after_ns,
                width_ns,
            } => vec![
                reset(chips, None, width_ns),
                reset(chips, after_ns, 0),
                reset(Chips::Both, after_ns, width_ns),
            ],
            Step::Timing(timing) => {
                let stalls = self.wires.timing_unit_ns.is_some();
                let shorter = shorter_slacks(timing).filter(|_| stalls);
                (usual_in_one_way(timing).chain(shorter).map(Step::Timing)).collect()
            }
            Step::Wait(wait) => self.shorter(wait, at).into_iter().map(Step::Wait).collect(),
            _ => Vec::new(),
        }
    }

    fn shorter(&self, wait: Wait, at: usize) -> Vec<Wait> {
        let setup = &self.best.program.setup;
        let line_ps = setup.line_ps(setup.chip.ticks_per_line(setup.duty).unwrap_or(15));
        let mut waits = Vec::new();
        if let Step::Wait(Wait::Nanos(ns)) = self.best.wait_like(at..at + 1) {
            let lines = (ns * 1000 / line_ps) as u32;
            waits.extend([lines, lines + 1].map(Wait::Lines));
        }
        let smaller = |count: u32| smaller(count.into()).map(|count| count as u32);
        match wait {
            Wait::Lines(count) => waits.extend(smaller(count).map(Wait::Lines)),
            Wait::Frames(count) => {
                waits.splice(..0, smaller(count).map(Wait::Frames));
                waits.push(Wait::Lines(count.saturating_mul(setup.duty.lines().into())));
            }
            Wait::Row(row) => waits.extend(smaller(row.into()).map(|row| Wait::Row(row as u8))),
            Wait::Nanos(ns) => {
                // A system clock is some 20 ns, so anything finer is not worth the runs.
                let worthwhile = self::smaller(ns).filter(|less| ns - less >= 20);
                waits.extend(worthwhile.map(Wait::Nanos));
            }
        }
        waits
    }
}

/// Half of `count`, three quarters, and so on up to one less.
fn smaller(count: u64) -> impl Iterator<Item = u64> {
    let cuts = (1..u64::BITS).map(move |halvings| count >> halvings);
    cuts.take_while(|&cut| cut > 0).map(move |cut| count - cut)
}

fn fewer_bits(byte: u8) -> impl Iterator<Item = u8> {
    let masks = [0x00, 0xf0, 0x0f].into_iter();
    let masks = masks.chain((0..8).map(|bit| !(1 << bit)));
    masks.map(move |mask| byte & mask)
}

fn usual_in_one_way(timing: Timing) -> impl Iterator<Item = Timing> {
    let edits: [fn(&mut Timing); 4] = [
        |timing| timing.noise = 0,
        |timing| timing.framing = Default::default(),
        |timing| timing.select_pin = Default::default(),
        |timing| timing.sclk_idle_high = false,
    ];
    let slacks = Timing::default().slacks().len();
    (0..edits.len() + slacks).map(move |at| {
        let mut timing = timing;
        match edits.get(at) {
            Some(edit) => edit(&mut timing),
            None => *timing.slacks()[at - edits.len()].1 = 0,
        }
        timing
    })
}

fn shorter_slacks(mut timing: Timing) -> impl Iterator<Item = Timing> {
    let slacks = timing.slacks().map(|(_, slack)| u64::from(*slack));
    slacks.into_iter().enumerate().flat_map(move |(at, slack)| {
        smaller(slack).map(move |less| {
            let mut timing = timing;
            *timing.slacks()[at].1 = less as u16;
            timing
        })
    })
}
