//! Turns what the host does into events on the agenda.
//!
//! *What* happens comes from the host's own pins, in true time. The samples decide only *when*: a
//! cause waits for the sample that shows its edge. If no sample does, it reaches the model all the
//! same, and an edge that the host never made never does. So a core that misses an edge, or acts on
//! a spike, disagrees with the model.

use ks07xx_model::{Bus, Role, Rule, SerialPort, Transaction};
use ks07xx_ports::bus::{SCAN_PINS, SCLK, is_active, is_reading, is_selected};
use ks07xx_ports::latency::{Latencies, OSCCK_HIGH, RESET_GRACE};
use ks07xx_ports::{Input, Inputs};
use ks07xx_program::{Setup, Side, Wires};

use super::agenda::{Agenda, Ended, event};
use super::filter::Filter;
use super::race::{ResetRace, Verdict};
use super::reads::ReadTimes;
use crate::coverage::Sampler;
use crate::mismatch::Mismatch;

/// What the host means by an edge. The model is told this, not what the RTL happened to sample, so
/// a core that misses a legal setup time fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// A parallel transfer ends.
    Transfer(Transaction),
    /// SCLK rises.
    Bit {
        /// The level of SID.
        sid: bool,
        /// The level of RS.
        rs: bool,
    },
}

/// Stands for "a parallel transfer is under way" among the bits of a sample.
const ACTIVE: u32 = 1 << 31;

#[derive(Clone, Copy)]
enum Cause {
    Meant(Intent),
    Deselect,
    /// An event, and its latency.
    Edge(u16, u64),
}

/// Something that the host has done and no sample has shown yet.
#[derive(Clone, Copy)]
struct Awaited {
    cause: Cause,
    /// The bit of a sample whose rise or fall shows it.
    bit: u32,
    rises: bool,
    time_ps: u64,
    step: usize,
    /// Whether it began a pulse so short that the core may rightly miss it.
    runt: bool,
}

impl Awaited {
    fn new(cause: Cause, bit: u32, rises: bool, time_ps: u64, step: usize) -> Self {
        Self {
            cause,
            bit,
            rises,
            time_ps,
            step,
            runt: false,
        }
    }
}

pub struct Causes {
    pub agenda: Agenda,
    pub reads: ReadTimes,
    /// The next clock whose sample matters.
    pub next_look: u64,
    bus: Bus,
    after: Latencies,
    period_ps: u64,
    /// The longest that a sample can take to show an edge.
    patience_ps: u64,
    /// A master makes a shorter pulse only when its reset cuts one off.
    runt_ps: u64,
    /// The pins whose edges act by themselves in this chip's role.
    heeded: u32,
    host: Inputs,
    cl_rose_ps: u64,
    awaited: Vec<Awaited>,
    race: ResetRace,
    filter: Option<Filter>,
    /// The latest sample, and the latest that has come through the filter.
    raw: Inputs,
    seen: Inputs,
    /// The first clock at which the bus is deaf, while RESETB is low.
    deaf_from: u64,
    /// The clock of the latest transfer's first sample.
    active_from: u64,
    /// The clock from which every sample has been a read.
    reading_from: u64,
    answering: Option<bool>,
    serial: SerialPort,
}

impl Causes {
    /// For a chip that has been in reset, with these pins, for long enough.
    pub fn new(setup: &Setup, wires: &Wires, side: Side, pins: Inputs, after: Latencies) -> Self {
        let period_ps = setup.clock_of(side).period_ps();
        let scan_pins = match setup.config(side).role {
            Role::Master => 0,
            Role::MasterExternalClock => Input::Cl.mask() | Input::Oscck.mask(),
            Role::Slave => SCAN_PINS,
        };
        Self {
            agenda: Agenda::new(after.longest()),
            reads: ReadTimes::new(setup.chip.ac_limits(setup.supply, setup.bus)),
            next_look: u64::MAX,
            bus: setup.bus,
            after,
            period_ps,
            patience_ps: wires.skew_ps() + wires.filter_clocks() * period_ps,
            runt_ps: u64::from(side == Side::Slave) * OSCCK_HIGH * setup.clock.period_ps(),
            heeded: scan_pins | Input::Resetb.mask(),
            host: pins,
            cl_rose_ps: u64::MAX,
            awaited: Vec::new(),
            race: ResetRace::new(period_ps, wires),
            filter: wires.filter.then(|| Filter::new(setup.bus, pins)),
            raw: pins,
            seen: pins,
            deaf_from: 0,
            active_from: 0,
            reading_from: 0,
            answering: None,
            serial: SerialPort::default(),
        }
    }

    pub fn is_selected(&self) -> bool {
        is_selected(self.seen)
    }

    /// Notes the host's pins from this instant on.
    #[inline]
    pub fn host(&mut self, time_ps: u64, pins: Inputs, intent: Option<Intent>, step: usize) {
        let before = std::mem::replace(&mut self.host, pins);
        if (pins.0 ^ before.0) & self.heeded != 0 {
            self.host_edges(time_ps, (pins.0 ^ before.0) & self.heeded);
        }
        let mut expect = |cause, bit, rises| {
            self.awaited
                .push(Awaited::new(cause, bit, rises, time_ps, step));
        };
        match intent {
            Some(bit @ Intent::Bit { .. }) => expect(Cause::Meant(bit), SCLK, true),
            Some(transfer) => expect(Cause::Meant(transfer), ACTIVE, false),
            None => {}
        }
        if self.bus == Bus::Serial {
            if is_selected(before) && !is_selected(pins) {
                expect(Cause::Deselect, 0, false);
            }
        } else if is_reading(self.bus, pins) != is_reading(self.bus, before) {
            let rs = is_reading(self.bus, pins).then_some(pins.is_high(Input::Rs));
            self.reads.host(time_ps, rs);
        }
    }

    fn host_edges(&mut self, time_ps: u64, moved: u32) {
        let after = self.after;
        for earlier in &mut self.awaited {
            let ends = moved & SCAN_PINS & earlier.bit != 0;
            earlier.runt |= ends && time_ps - earlier.time_ps < self.runt_ps;
        }
        for pin in [
            Input::Resetb,
            Input::Cl,
            Input::Oscck,
            Input::Disp,
            Input::M,
        ] {
            let rises = self.host.is_high(pin);
            let cause = match pin {
                _ if moved & pin.mask() == 0 => continue,
                Input::Resetb => {
                    self.race.set_resetb(time_ps, rises);
                    let event = if rises {
                        event::RESET_RISE
                    } else {
                        event::RESET_FALL
                    };
                    Cause::Edge(event, after.reset)
                }
                Input::Disp => Cause::Edge(event::DISP_EDGE, after.disp),
                Input::M => Cause::Edge(event::M_EDGE, after.m),
                _ if !rises => continue,
                Input::Cl => {
                    self.cl_rose_ps = time_ps;
                    Cause::Edge(event::CL_RISE, after.cl)
                }
                _ => {
                    let lag_ps = time_ps.checked_sub(self.cl_rose_ps);
                    match lag_ps.is_some_and(|lag_ps| lag_ps <= self.period_ps) {
                        true => Cause::Edge(event::FIRST_OSCCK, after.oscck),
                        false => Cause::Edge(event::OSCCK_RISE, after.oscck),
                    }
                }
            };
            self.awaited
                .push(Awaited::new(cause, pin.mask(), rises, time_ps, 0));
        }
    }

    /// Notes what the flip-flops sample from this clock on.
    #[inline]
    pub fn sample(&mut self, clock: u64, pins: Inputs) {
        (self.raw, self.next_look) = (pins, clock);
    }

    /// Reads the sample of this clock, whose edge is at `time_ps`.
    #[inline]
    pub fn look(
        &mut self,
        clock: u64,
        time_ps: u64,
        sampler: &mut Sampler,
    ) -> Result<(), Mismatch> {
        let pins = match &mut self.filter {
            Some(filter) => filter.step(self.raw),
            None => self.raw,
        };
        let before = std::mem::replace(&mut self.seen, pins);
        if pins.is_high(Input::Resetb) {
            self.deaf_from = u64::MAX;
        } else if before.is_high(Input::Resetb) {
            self.deaf_from = clock + RESET_GRACE;
        }
        let mut again = self.bus != Bus::Serial && self.look_for_read(clock, before);
        let mut verdict = Ok(());
        if !self.awaited.is_empty() {
            verdict = self.release(clock, time_ps, before, sampler);
            again |= !self.awaited.is_empty();
        }
        again |= self
            .filter
            .as_ref()
            .is_some_and(|filter| !filter.is_settled());
        self.next_look = if again { clock + 1 } else { u64::MAX };
        verdict
    }

    /// Returns whether a read has started that the chip does not answer yet.
    #[inline]
    fn look_for_read(&mut self, clock: u64, before: Inputs) -> bool {
        if !is_active(self.bus, before) {
            self.active_from = clock;
        }
        let reading = is_reading(self.bus, self.seen);
        if reading && !is_reading(self.bus, before) {
            self.reading_from = clock;
        }
        let start = if self.bus == Bus::M6800 {
            self.after.read_6800
        } else {
            self.after.read
        };
        let due = reading && self.reading_from + start <= clock + self.after.read;
        let answering = due.then_some(self.seen.is_high(Input::Rs));
        if std::mem::replace(&mut self.answering, answering) != answering {
            let event = match answering {
                Some(true) => event::READ_DATA,
                Some(false) => event::READ_STATUS,
                None => event::READ_END,
            };
            self.agenda.add(clock + self.after.read, event);
        }
        reading && !due
    }

    /// Puts on the agenda each cause that this sample shows, or that is overdue.
    fn release(
        &mut self,
        clock: u64,
        time_ps: u64,
        before: Inputs,
        sampler: &mut Sampler,
    ) -> Result<(), Mismatch> {
        let bits = |pins: Inputs| pins.0 | if is_active(self.bus, pins) { ACTIVE } else { 0 };
        let (now, mut moved) = (bits(self.seen), bits(self.seen) ^ bits(before));
        let (mut index, mut shifts) = (0, 0);
        while let Some(&awaited) = self.awaited.get(index) {
            let shown = moved & awaited.bit != 0 && (now & awaited.bit != 0) == awaited.rises;
            if !shown && time_ps < awaited.time_ps + self.patience_ps {
                index += 1;
                continue;
            }
            moved &= !awaited.bit;
            self.awaited.remove(index);
            if !shown && awaited.runt {
                // Its other edge is lost with it.
                self.awaited.retain(|other| other.bit != awaited.bit);
                continue;
            }
            match awaited.cause {
                Cause::Edge(event, latency) => self.agenda.add(clock + latency, event),
                Cause::Deselect => self.drop_bits(false, sampler),
                Cause::Meant(Intent::Transfer(transaction)) => {
                    sampler.transfer_ended(before, self.seen);
                    sampler.strobe_lasted(clock - self.active_from, transaction);
                    let counts = self.counts(clock, awaited.time_ps, sampler);
                    self.end(clock, transaction, counts, awaited.step);
                }
                Cause::Meant(Intent::Bit { sid, rs }) => {
                    shifts += 1;
                    if !self.counts(clock, awaited.time_ps, sampler) {
                        self.drop_bits(true, sampler);
                    } else if let Some(transaction) = self.serial.shift(sid, rs) {
                        self.end(clock, transaction, true, awaited.step);
                    }
                }
            }
            if let Cause::Edge(event::RESET_FALL, _) = awaited.cause {
                self.agenda.add(clock + RESET_GRACE, event::DEAF);
            }
        }
        match shifts {
            0 | 1 => Ok(()),
            _ => Err(Mismatch::new(
                Rule::Ac7,
                "SCLK rises in one system clock",
                1,
                shifts,
            )),
        }
    }

    /// The spec decides. Only where it allows either outcome does the core's manual.
    #[inline]
    fn counts(&self, clock: u64, end_ps: u64, sampler: &mut Sampler) -> bool {
        let verdict = self.race.verdict(end_ps);
        let counts = match verdict {
            Verdict::Either => clock < self.deaf_from,
            certain => certain == Verdict::Counts,
        };
        let just_before = self
            .race
            .lead_ps(end_ps)
            .is_some_and(|lead| lead < self.period_ps);
        if just_before || verdict == Verdict::Either {
            sampler.raced_reset(just_before, counts);
        }
        counts
    }

    #[inline]
    fn end(&mut self, clock: u64, transaction: Transaction, counts: bool, step: usize) {
        if matches!(transaction, Transaction::Read | Transaction::Status) {
            self.agenda.add(clock + self.after.read, event::READ_OVER);
        }
        let ended = Ended {
            transaction,
            counts,
            step,
        };
        self.agenda.add_transfer(clock + self.after.transfer, ended);
    }

    /// BUS-8.
    pub fn drop_bits(&mut self, by_reset: bool, sampler: &mut Sampler) {
        sampler.bits_discarded(self.serial.pending_bits(), by_reset);
        self.serial.discard();
    }
}
