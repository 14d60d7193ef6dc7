//! Takes the samples that a program's expectations need.

use ks07xx_glass::Glass;
use ks07xx_judge::{Meter, Mismatch, expect, waits};
use ks07xx_program::Expect;

use super::Session;
use super::lane::Lane;

impl Session<'_> {
    /// Lets the display reach its steady state, then watches each chip's pins for one whole drive
    /// cycle. The master's glass comes first.
    pub fn measure_glass(&mut self) -> Vec<Glass> {
        if let Some(glasses) = &self.glasses {
            return glasses.clone();
        }
        self.reach_steady_state();
        let frames = waits::drive_cycle(self.lanes.iter().map(|lane| &lane.scoreboard.model));
        let glasses: Vec<Glass> = self
            .record(frames, true)
            .into_iter()
            .filter_map(Meter::into_glass)
            .collect();
        self.glasses = Some(glasses.clone());
        glasses
    }

    fn reach_steady_state(&mut self) {
        self.finish_resets();
        for lines in waits::until_steady(&self.setup) {
            self.wait_lines(lines);
        }
    }

    fn record(&mut self, frames: u64, glass: bool) -> Vec<Meter> {
        for lane in &mut self.lanes {
            lane.meter = Some(Meter::new(lane.core.outputs(), glass));
        }
        let line_ticks = waits::line_ticks(&self.setup, self.master());
        self.run_for(waits::lines_in(&self.setup, frames) * line_ticks * self.setup.tick_ps());
        self.lanes
            .iter_mut()
            .filter_map(|lane| lane.meter.take())
            .collect()
    }

    pub(super) fn wait_for_row(&mut self, row: u8) {
        let longest_line = self.setup.line_ps(15);
        let deadline = self.now_ps + (u64::from(self.setup.duty.lines()) + 2) * longest_line;
        let period = self.lanes[0].period_ps;
        let position = |session: &Self| {
            let scoreboard = &session.lanes[0].scoreboard;
            (scoreboard.lines, scoreboard.model.scan().row())
        };
        let (lines_before, _) = position(self);
        // A line starts only just after a tick, so only there must the clocks go one by one.
        let lag_ps = (self.longest_latency() + 3) * period;
        let mut line_possible_until = self.now_ps + lag_ps;
        while self.now_ps < deadline && !self.is_over() {
            let tick_ps = match &self.source {
                Some(source) => source.next_ps,
                None => self.lanes[0].next_tick_ps(),
            };
            let free_clocks = tick_ps.min(deadline).saturating_sub(self.now_ps) / period;
            if free_clocks <= 1 {
                line_possible_until = self.now_ps + lag_ps;
            }
            let may_start = self.now_ps < line_possible_until;
            self.run_until(self.now_ps + period * if may_start { 1 } else { free_clocks - 1 });
            if matches!(position(self), (lines, Some(now)) if lines > lines_before && now == row) {
                return;
            }
        }
        if self.now_ps >= deadline {
            self.lanes[0].fail(Mismatch::stall(row));
        }
    }

    pub(super) fn expect(&mut self, expect: &Expect) {
        let rule = self.rule;
        match *expect {
            Expect::Ram {
                page,
                index,
                ref bytes,
            } => {
                self.settle_once();
                let (page, index) = (page.into(), index.into());
                self.judge(|lane| expect::ram(&lane.core.ddram(), rule, page, index, bytes));
            }
            Expect::Pin(pin, value) => {
                self.settle_once();
                self.judge(|lane| {
                    let usual = lane.scoreboard.rule_for(pin, value, lane.clock);
                    expect::pin(&lane.core.outputs(), rule.unwrap_or(usual), pin, value)
                });
            }
            Expect::Pixels {
                com,
                seg,
                ref shares,
            } => {
                let glasses = self.measure_glass();
                self.judge(|lane| {
                    expect::pixels(&glasses[lane.side as usize], rule, com, seg, shares)
                });
            }
            Expect::Glass => {
                let (glasses, duty) = (self.measure_glass(), self.setup.duty);
                self.judge(|lane| {
                    let scoreboard = &mut lane.scoreboard;
                    scoreboard.sampler.glass_checked(&scoreboard.model);
                    expect::drive(&glasses[lane.side as usize], duty)
                });
            }
            Expect::Frequency(port, hz) => {
                self.reach_steady_state();
                let meters = self.record(expect::frequency_frames(port), false);
                self.judge(|lane| {
                    expect::frequency(&meters[lane.side as usize], rule, port, hz, lane.period_ps)
                });
            }
            Expect::Indicator(frames) => {
                self.reach_steady_state();
                let meters = self.record(waits::BLINK_FRAMES, false);
                self.judge(|lane| expect::indicator(&meters[lane.side as usize], rule, frames));
            }
        }
    }

    /// A run of expectations all looks at one instant.
    fn settle_once(&mut self) {
        if self.settled_ps != self.now_ps {
            self.settle();
            self.settled_ps = self.now_ps;
        }
    }

    fn judge(&mut self, check: impl Fn(&mut Lane) -> Result<(), Mismatch>) {
        if self.is_over() {
            return;
        }
        for lane in self
            .lanes
            .iter_mut()
            .filter(|lane| self.addressed.contains(lane.side))
        {
            if let Err(mismatch) = check(lane) {
                lane.fail(mismatch);
            }
        }
    }
}
