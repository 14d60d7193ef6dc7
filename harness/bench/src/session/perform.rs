//! What the judge's steps are made of, on pins and clocks.

use std::convert::Infallible;

use ks07xx_glass::Glass;
use ks07xx_judge::{Checked, Meter, Performer, expect};
use ks07xx_model::{Mux, Rule, Transaction};
use ks07xx_ports::Outputs;
use ks07xx_program::{Chips, Pin, Timing};

use super::Session;

type Done = Result<(), Infallible>;

impl Performer for Session<'_> {
    type Error = Infallible;

    fn rule(&mut self) -> &mut Option<Rule> {
        &mut self.rule
    }

    fn forget_glass(&mut self) {
        self.glasses = None;
    }

    fn mux(&self) -> Mux {
        self.setup.duty.into()
    }

    #[inline]
    fn transfer(&mut self, transaction: Transaction, literal: Option<u8>) -> Done {
        if literal.is_some() {
            (self.lanes.iter_mut()).for_each(|lane| lane.cause.literal = literal);
        }
        let done = self.driver.transfer(self.now_ps, transaction);
        self.drive(done);
        Ok(())
    }

    fn shift(&mut self, rs: bool, value: u8, count: u8) -> Done {
        let done = self.driver.shift(self.now_ps, rs, value, count);
        self.drive(done);
        Ok(())
    }

    fn clash(&mut self) -> Done {
        let done = self.driver.clash(self.now_ps);
        self.drive(done);
        Ok(())
    }

    fn deselect(&mut self) -> Done {
        Session::deselect(self);
        Ok(())
    }

    fn address(&mut self, chips: Chips) -> Done {
        self.addressed = chips;
        self.steer_selects();
        Ok(())
    }

    fn shape(&mut self, timing: Timing) {
        self.driver.timing = timing;
        self.steer_selects();
    }

    fn reset(&mut self, chips: Chips, after_ns: Option<u32>, width_ns: u32) -> Done {
        Session::reset(self, chips, after_ns, width_ns);
        Ok(())
    }

    fn wait_ps(&mut self, ps: u64) -> Done {
        self.run_for(ps);
        Ok(())
    }

    fn wait_lines(&mut self, count: u64) -> Done {
        Session::wait_lines(self, count);
        Ok(())
    }

    fn wait_for_row(&mut self, row: u8) -> Done {
        Session::wait_for_row(self, row);
        Ok(())
    }

    fn judge_ram(&mut self, page: usize, index: usize, bytes: &[u8]) -> Done {
        let rule = self.rule;
        self.settle_once();
        self.judge(|lane| expect::ram(&lane.core.ddram(), rule, page, index, bytes));
        Ok(())
    }

    fn judge_pin(
        &mut self,
        pin: Pin,
        value: u32,
        check: impl Fn(&Outputs, Rule) -> Checked,
    ) -> Done {
        self.settle_once();
        self.judge(|lane| {
            let usual = lane.scoreboard.rule_for(pin, value, lane.clock);
            check(&lane.core.outputs(), usual)
        });
        Ok(())
    }

    fn judge_glass(&mut self, is_whole: bool, check: impl Fn(&Glass) -> Checked) -> Done {
        let glasses = self.measure_glass();
        self.judge(|lane| {
            if is_whole {
                let scoreboard = &mut lane.scoreboard;
                scoreboard.sampler.glass_checked(&scoreboard.model);
            }
            check(&glasses[lane.side as usize])
        });
        Ok(())
    }

    fn judge_clocks(&mut self, frames: u64, check: impl Fn(&Meter, u64) -> Checked) -> Done {
        self.reach_steady_state();
        let meters = self.record(frames, false);
        self.judge(|lane| check(&meters[lane.side as usize], lane.period_ps));
        Ok(())
    }
}
