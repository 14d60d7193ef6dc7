//! One chip under test: its RTL, its clock and its scoreboard. This is the simulation loop.

use ks07xx_judge::{Failure, Intent, Meter, Mismatch, Scoreboard};
use ks07xx_model::{Role, Rule, Transaction};
use ks07xx_ports::bus::{BUS_PINS, SCAN_PINS};
use ks07xx_ports::latency::MIN_RESET;
use ks07xx_program::{Setup, Side, Wires};
use ks07xx_sim::{Core, Hold, Input, Inputs, Output, Outputs, scatter};

use super::host_watch::HostWatch;
use super::pads::{ClockEdge, Pads};
use super::straps::{stray_straps, with_straps};
use super::trace::{Snapshot, Tracer};
use super::wires::{Cable, WireEdge};

/// The shortest period of the ticks given to some chips that should ignore them. Beside a slow
/// oscillator they are slow too, or the core would never rest.
const STRAY_TICK_CLOCKS: u64 = 37;

pub type Watcher<'a, 'b> = Option<&'a mut &'b mut dyn Tracer>;

/// Why the pins are moving.
#[derive(Clone, Copy)]
pub struct Cause {
    /// The index of the step.
    pub step: usize,
    /// The value that the step expects to read.
    pub literal: Option<u8>,
    /// The rule that the vector says it is testing.
    pub rule: Option<Rule>,
}

impl Cause {
    /// Before the first step and after the last.
    pub const NONE: Self = Self {
        step: usize::MAX,
        literal: None,
        rule: None,
    };
}

/// A read that the host has ended, and the chip has yet to let go of.
struct EndedRead {
    rs: bool,
    cause: Cause,
    /// DB in the latest clock that answered it, if the chip drove it.
    byte: Option<u8>,
    refused: bool,
}

pub struct Lane {
    pub side: Side,
    pub core: Core,
    pub scoreboard: Scoreboard,
    pub watch: HostWatch,
    pub failure: Option<Failure>,
    /// The bytes read, each with its step.
    pub reads: Vec<(usize, u8)>,
    pub cause: Cause,
    pub meter: Option<Meter>,
    /// Every input so far, if a benchmark wants to play them again.
    pub tape: Option<Vec<Hold>>,
    /// On a master, the wires to its slave.
    pub cable: Option<Cable>,
    /// Whether to run on after a failure, unchecked.
    pub keep_going: bool,
    pub period_ps: u64,
    /// The number and the time of the next rising edge.
    pub clock: u64,
    edge_ps: u64,
    pads: Pads,
    /// The latest sample.
    inputs: Inputs,
    /// The inputs that follow the bus driver.
    driven: u32,
    /// The straps that are wrong outside reset, when the core must ignore them.
    stray_straps: u32,
    strapped: Inputs,
    tick_clocks: u64,
    next_tick: u64,
    read: Option<EndedRead>,
}

impl Lane {
    /// Powers a chip up, with RESETB low and the bus at `pins`.
    pub fn new(mut core: Core, setup: &Setup, wires: &Wires, side: Side, pins: Inputs) -> Self {
        let (seed, role) = (setup.seed_of(side), setup.config(side).role);
        let free_choice = scatter(seed, u64::MAX);
        let inputs = with_straps(pins, setup, role, free_choice);
        let scoreboard = Scoreboard::new(setup, wires, side, inputs);

        core.scramble(seed);
        core.clock_unchecked(inputs, (MIN_RESET + wires.filter_clocks()) as u32);
        core.load_ddram(|page, index| scoreboard.model.ddram().get(page, index));

        let clock = setup.clock_of(side);
        let period_ps = clock.period_ps();
        let tick_clocks = match role {
            Role::Master => setup.tick_ps() / period_ps,
            _ if free_choice & 8 != 0 => STRAY_TICK_CLOCKS.max(setup.tick_ps() / period_ps - 1),
            _ => u64::MAX / 2,
        };
        let ignored = match role {
            Role::Master => SCAN_PINS,
            Role::MasterExternalClock => Input::M.mask() | Input::Disp.mask(),
            Role::Slave => 0,
        };
        Self {
            side,
            core,
            scoreboard,
            watch: HostWatch::new(setup, inputs),
            failure: None,
            reads: Vec::new(),
            cause: Cause::NONE,
            meter: None,
            tape: None,
            cable: setup.slave.filter(|_| side == Side::Master).map(Cable::new),
            keep_going: false,
            period_ps,
            clock: MIN_RESET,
            edge_ps: u64::from(clock.phase_ps) + MIN_RESET * period_ps,
            pads: Pads::new(wires, period_ps, free_choice, inputs),
            inputs,
            driven: BUS_PINS | ignored,
            stray_straps: stray_straps(wires, free_choice),
            strapped: inputs,
            tick_clocks,
            next_tick: MIN_RESET + tick_clocks,
            read: None,
        }
    }

    /// The host moves the bus. Every earlier clock edge has been run.
    #[inline]
    pub fn set_bus(&mut self, time_ps: u64, pins: Inputs, intent: Option<Intent>, tracer: Watcher) {
        let (mask, levels) = (self.driven, pins);
        self.set_pins(
            WireEdge {
                time_ps,
                mask,
                levels,
            },
            intent,
            tracer,
        );
        self.watch.change(time_ps, self.pads.driven);
        if let Some(Intent::Transfer(read @ (Transaction::Read | Transaction::Status))) = intent {
            self.read = Some(EndedRead {
                rs: read == Transaction::Read,
                cause: self.cause,
                byte: None,
                refused: false,
            });
        }
    }

    /// The host moves RESETB. The straps are right while it is low.
    pub fn set_resetb(&mut self, time_ps: u64, high: bool, tracer: Watcher) {
        let mask = Input::Resetb.mask() | self.stray_straps;
        let levels = self.strapped.with(Input::Resetb, high.into());
        self.set_wires(
            WireEdge {
                time_ps,
                mask,
                levels,
            },
            tracer,
        );
        self.watch.change(time_ps, self.pads.driven);
    }

    /// Reset is over, and the core must ignore its straps from now on.
    pub fn spoil_straps(&mut self, time_ps: u64, tracer: Watcher) {
        let (mask, levels) = (self.stray_straps, Inputs(!self.strapped.0));
        self.set_wires(
            WireEdge {
                time_ps,
                mask,
                levels,
            },
            tracer,
        );
    }

    /// Anything moves inputs other than the bus.
    #[inline]
    pub fn set_wires(&mut self, edge: WireEdge, tracer: Watcher) {
        self.set_pins(edge, None, tracer);
    }

    #[inline]
    fn set_pins(&mut self, edge: WireEdge, intent: Option<Intent>, tracer: Watcher) {
        let pins = Inputs(self.pads.driven.0 & !edge.mask | edge.levels.0 & edge.mask);
        let coming = ClockEdge {
            clock: self.clock,
            time_ps: self.edge_ps,
        };
        self.pads.drive(edge.time_ps, pins, coming);
        self.scoreboard
            .host(edge.time_ps, pins, intent, self.cause.step);
        if let Some(tracer) = tracer {
            tracer.pins(self.side, edge.time_ps, pins);
        }
    }

    /// Runs and checks every clock edge before `time_ps`.
    #[inline]
    pub fn run_until(&mut self, time_ps: u64, mut tracer: Watcher) {
        if time_ps <= self.edge_ps {
            return;
        }
        let end = self.clock + (time_ps - self.edge_ps).div_ceil(self.period_ps);
        let watched =
            tracer.is_some() || self.meter.is_some() || self.cable.is_some() || self.tape.is_some();
        while self.clock < end {
            if self.failure.is_some() && !self.keep_going {
                return self.pass(end - self.clock);
            }
            let inputs = self.prepare();
            let quiet_until = self
                .scoreboard
                .next_change(self.clock + 1)
                .min(self.next_tick)
                .min(self.pads.next_change);
            let mut clocks = (end.min(quiet_until) - self.clock).min(u32::MAX.into());
            if let Some(tracer) = &tracer {
                let untraced = tracer.window().start.saturating_sub(self.edge_ps) / self.period_ps;
                clocks = clocks.min(untraced.max(1));
            }
            let clocks = self.check(inputs, clocks as u32);
            if watched {
                self.observe(inputs, clocks, tracer.as_deref_mut());
            }
            self.pass(clocks);
        }
    }

    /// Tells the scoreboard what the coming edge samples, and returns that.
    #[inline]
    fn prepare(&mut self) -> Inputs {
        if self.clock == self.pads.next_change {
            let (sample, spoiled) = self.pads.sample();
            self.inputs = sample;
            self.scoreboard.sample(self.clock, sample);
            if let Some(bit) = spoiled {
                self.scoreboard.sampler.spiked(bit);
            }
        }
        let mut inputs = self.inputs;
        if self.clock == self.next_tick {
            self.next_tick += self.tick_clocks;
            self.scoreboard.sample_tick(self.clock);
            inputs = inputs.with(Input::OscTick, 1);
        }
        let reads_over = self.scoreboard.reads_over;
        if self.read.is_some() {
            self.watch_read();
        }
        self.scoreboard
            .predict(self.clock, self.edge_ps, self.cause.step);
        if let Some(complaint) = self.scoreboard.complaint.take() {
            self.fail_at(self.edge_ps, self.cause.step, complaint);
        }
        if let Some(read) = self
            .read
            .take_if(|_| self.scoreboard.reads_over > reads_over)
        {
            self.take_read(read);
        }
        inputs
    }

    /// Runs up to `clocks` clocks over which the outputs hold still, and returns how many.
    #[inline]
    fn check(&mut self, inputs: Inputs, clocks: u32) -> u64 {
        if self.failure.is_some() {
            return self.core.coast(inputs, clocks).into();
        }
        let matched = self.core.advance(inputs, clocks, &self.scoreboard.expected);
        if matched < clocks {
            self.mismatch_after(matched.into());
            return u64::from(matched) + 1;
        }
        clocks.into()
    }

    /// The time of the edge that samples the chip's next tick.
    pub fn next_tick_ps(&self) -> u64 {
        let clocks = self.next_tick.saturating_sub(self.clock);
        (clocks.saturating_mul(self.period_ps)).saturating_add(self.edge_ps)
    }

    #[cold]
    fn mismatch_after(&mut self, matched: u64) {
        let mismatch = match self.core.stop_reason() {
            Some(reason) => Mismatch::new(
                Rule::Scan1,
                "the design",
                "to run on",
                format!("a stop: {reason}"),
            ),
            None => (self.scoreboard).blame(&self.core.outputs(), self.clock + matched),
        };
        self.fail_at(
            self.edge_ps + matched * self.period_ps,
            self.cause.step,
            mismatch,
        );
    }

    #[inline]
    fn pass(&mut self, clocks: u64) {
        self.clock += clocks;
        self.edge_ps += clocks * self.period_ps;
    }

    fn observe(&mut self, inputs: Inputs, clocks: u64, tracer: Watcher) {
        let outputs: Outputs = self.core.outputs();
        if let Some(cable) = &mut self.cable {
            cable.carry(self.edge_ps, &outputs);
        }
        if let Some(tape) = &mut self.tape {
            match tape.last_mut() {
                Some(last) if last.inputs & !Input::OscTick.mask() == inputs.0 => {
                    last.clocks += clocks as u32
                }
                _ => tape.push(Hold {
                    inputs: inputs.0,
                    clocks: clocks as u32,
                }),
            }
        }
        if let Some(meter) = &mut self.meter {
            meter.record(&outputs, clocks);
        }
        let time_ps = self.edge_ps + (clocks - 1) * self.period_ps;
        if let Some(tracer) = tracer.filter(|tracer| tracer.window().contains(&time_ps)) {
            let Scoreboard {
                expected,
                model,
                log,
                ..
            } = &self.scoreboard;
            let (side, period_ps, core) = (self.side, self.period_ps, &self.core);
            tracer.clock(&Snapshot {
                side,
                time_ps,
                period_ps,
                core,
                inputs,
                expected,
                model,
                latest: log.last(),
            });
        }
    }

    /// The host's byte is DB in the last clock that answers its read, with its RS.
    fn watch_read(&mut self) {
        let answering = self.scoreboard.answering;
        if let Some(read) = self.read.as_mut().filter(|read| answering == Some(read.rs)) {
            let outputs = self.core.outputs();
            read.byte = (outputs.get(Output::DbOe) != 0).then_some(outputs.get(Output::Db) as u8);
            read.refused = read.rs && self.scoreboard.model.in_reset();
        }
    }

    fn take_read(&mut self, read: EndedRead) {
        let EndedRead {
            rs,
            cause,
            byte,
            refused,
        } = read;
        self.reads.extend(byte.map(|byte| (cause.step, byte)));
        let rule = cause
            .rule
            .unwrap_or(if rs { Rule::Bus11 } else { Rule::Bus9 });
        let mismatch = match (cause.literal, byte) {
            (Some(literal), Some(byte)) if literal != byte => Mismatch::on_pin(
                rule,
                crate::Pin::Port(Output::Db),
                literal.into(),
                byte.into(),
            ),
            (Some(literal), None) => {
                Mismatch::new(rule, "DB", format!("{literal:02X}"), "no drive")
            }
            (None, None) if !refused => Mismatch::new(Rule::Ac3, "DB", "a byte", "no drive"),
            _ => return,
        };
        self.fail_at(self.edge_ps - self.period_ps, cause.step, mismatch);
    }

    /// Records a failure at the latest clock edge, unless there already is one.
    #[cold]
    pub fn fail(&mut self, mismatch: Mismatch) {
        self.fail_at(self.edge_ps - self.period_ps, self.cause.step, mismatch);
    }

    pub fn fail_at(&mut self, time_ps: u64, step: usize, mismatch: Mismatch) {
        let step = (step != Cause::NONE.step).then_some(step);
        let failure = mismatch.at(time_ps, step, self.side, &self.scoreboard.log);
        self.failure.get_or_insert(failure);
    }
}
