//! Takes the samples that a program's expectations need.

use ks07xx_glass::Glass;
use ks07xx_judge::{Meter, Mismatch, waits};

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

    pub(super) fn reach_steady_state(&mut self) {
        self.finish_resets();
        for lines in waits::until_steady(&self.setup) {
            self.wait_lines(lines);
        }
    }

    pub(super) fn record(&mut self, frames: u64, glass: bool) -> Vec<Meter> {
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

    /// A run of expectations all looks at one instant.
    pub(super) fn settle_once(&mut self) {
        if self.settled_ps != self.now_ps {
            self.settle();
            self.settled_ps = self.now_ps;
        }
    }

    pub(super) fn judge(&mut self, check: impl Fn(&mut Lane) -> Result<(), Mismatch>) {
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
