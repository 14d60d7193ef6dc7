//! A simulator's pin changes, gathered into instants for the decoder and the timing checker of
//! `check`, and the errors that they find.

use ks07xx_capture::{Event, EventKind, Feed, Findings, Instant, Observer, Picoseconds, Pins};
use ks07xx_model::{Bus, BusTiming, Rule, Transaction};

use super::answer::{self, Drive, Read};
use super::listener::{Listener, Nobody};
use super::{Finding, Refusal};

const EVERY_PIN: u32 = 2 * Pins::RESETB as u32 - 1;
const SELECTS: u16 = Pins::CS1B | Pins::CS2;
const UNDEFINED: &str = "undefined-level";
/// As many as the timing checker keeps of each limit.
const MOST_LISTED: usize = 16;

/// The level of every pin, as three masks of [`Pins`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    /// The pins that are 1.
    pub high: u32,
    /// The pins that are x.
    pub x: u32,
    /// The pins that are z.
    pub z: u32,
}

impl Levels {
    pub(super) fn at(self, time_ps: i64) -> Result<Instant, Refusal> {
        let Self { high, x, z } = self;
        match (high | x | z) & !EVERY_PIN {
            0 => Ok(Instant {
                time_ps,
                high: ((high | z) & !x) as u16,
                undefined: (x | z) as u16,
            }),
            stray => Err(Refusal(format!("the bits {stray:#x} are not pins"))),
        }
    }
}

#[derive(Clone)]
pub(super) struct PinBus {
    bus: Bus,
    timing: BusTiming,
    /// From the first settled instant on.
    feed: Option<Feed>,
    /// A simulator moves pins one by one, so the newest levels wait until time moves on.
    pending: Option<Instant>,
    settled: Option<Instant>,
    time_has_moved: bool,
    in_reset: bool,
    read: Option<Read>,
    /// The control pins whose x or z has been reported, and goes on.
    lost: u16,
    violations: Vec<Finding>,
    /// For each limit, how many of its violations are in that list.
    listed: Vec<usize>,
    untimed_errors: u64,
}

impl PinBus {
    pub(super) fn new(bus: Bus, timing: BusTiming) -> Self {
        Self {
            bus,
            timing,
            feed: None,
            pending: None,
            settled: None,
            time_has_moved: false,
            in_reset: false,
            read: None,
            lost: 0,
            violations: Vec::new(),
            listed: Vec::new(),
            untimed_errors: 0,
        }
    }

    /// When the pins were last set.
    pub(super) fn time_ps(&self) -> Option<i64> {
        Some(self.pending.or(self.settled)?.time_ps)
    }

    pub(super) fn is_settled(&self) -> bool {
        self.pending.is_none()
    }

    pub(super) fn is_in_reset(&self) -> bool {
        self.in_reset
    }

    pub(super) fn set(&mut self, instant: Instant, chip: &mut impl Listener) {
        self.advance(instant.time_ps, chip);
        self.pending = Some(instant);
    }

    fn advance(&mut self, time_ps: i64, chip: &mut impl Listener) {
        if self.time_ps().is_some_and(|last_ps| last_ps < time_ps) {
            self.time_has_moved = true;
            self.settle(chip);
        }
    }

    pub(super) fn db(&mut self, time_ps: i64, chip: &mut impl Listener) -> (Drive, Option<i64>) {
        self.advance(time_ps, chip);
        let read = match self.pending {
            Some(pending) => self.preview(pending, chip.observer()).1,
            None => self.read,
        };
        read.map_or((Drive::Released, None), |read| {
            read.drive(&self.timing.limits, time_ps)
        })
    }

    /// The levels and the latest read as they will be after `instant`.
    fn preview(&self, instant: Instant, chip: &Observer) -> (Pins, Option<Read>) {
        let (pins, is_read) = match &self.feed {
            Some(feed) => feed.preview(instant),
            None => self.unwatched(instant).preview(instant),
        };
        let open = self.read.filter(|read| read.end_ps.is_none());
        let read = if is_read {
            let (rs, in_reset) = (pins.is_high(Pins::RS), !pins.is_high(Pins::RESETB));
            Some(Read {
                start_ps: open.map_or(instant.time_ps, |read| read.start_ps),
                end_ps: None,
                byte: answer::value(chip, rs, in_reset),
            })
        } else {
            let end_ps = Some(instant.time_ps);
            open.map(|read| Read { end_ps, ..read }).or(self.read)
        };
        (pins, read)
    }

    fn unwatched(&self, first: Instant) -> Feed {
        Feed::new(self.bus, &self.timing, first, &mut Nobody)
    }

    /// Makes the pending levels count.
    pub(super) fn settle(&mut self, chip: &mut impl Listener) {
        let Some(instant) = self.pending.take() else {
            return;
        };
        let (pins, read) = self.preview(instant, chip.observer());
        let before = self.settled.replace(instant).unwrap_or(instant);
        let was_reading = self.read.is_some_and(|read| read.end_ps.is_none());
        if let Some(read) = read.filter(|read| was_reading && read.end_ps.is_some()) {
            self.judge_read(read, before, instant.time_ps, chip.observer());
        }
        self.in_reset = !pins.is_high(Pins::RESETB);
        let seen = with_answer(instant, read);
        let Some(feed) = &mut self.feed else {
            self.feed = Some(Feed::new(self.bus, &self.timing, seen, chip));
            self.read = read;
            return;
        };
        let undefined_so_far = feed.undefined_transfers();
        feed.take(seen, chip);
        let took_undefined = feed.undefined_transfers() > undefined_so_far;
        // The write that ends as a read starts changes that read's byte.
        self.read = self.preview(instant, chip.observer()).1;
        self.list_timing();
        if took_undefined && !self.in_reset {
            self.name_sampled(before, was_reading, instant.time_ps);
        }
        self.watch_controls(instant, pins);
    }

    fn list_timing(&mut self) {
        let limits = || self.feed.iter().flat_map(Feed::limits);
        self.listed.resize(limits().count(), 0);
        for ((name, limit), listed) in limits().zip(&mut self.listed) {
            let all = &limit.first_violations;
            for found in &all[std::mem::replace(listed, all.len())..] {
                let message = found.described_as(name);
                let error = Finding::error(found.limit.rule().id(), found.time_ps, message);
                self.violations.push(error);
            }
        }
    }

    /// A read that ends here gave the host no byte if it was too short, or if the host drove DB.
    fn judge_read(&mut self, read: Read, before: Instant, end_ps: i64, chip: &Observer) {
        let Some(byte) = read.byte else { return };
        let valid_ps = read.valid_ps(&self.timing.limits);
        if end_ps > valid_ps && is_x(before) & Pins::DB != 0 {
            let message = "something else drives DB during a read";
            self.add("bus-contention", end_ps, message);
        }
        if end_ps >= valid_ps {
            return;
        }
        // A dummy read may be as short as AC-3 allows, since its byte is not used.
        let kind = match before.high & Pins::RS {
            0 => EventKind::Transfer(Transaction::Status, byte),
            _ => EventKind::Transfer(Transaction::Read, byte),
        };
        let time_ps = end_ps;
        let seen = chip.clone().observe(Event { time_ps, kind });
        if seen.expected.is_some() {
            let [length, access] = [end_ps, valid_ps].map(|ps| Picoseconds(ps - read.start_ps));
            let message = format!("a read ends after {length}; DB is valid only after {access}");
            self.add(Rule::Ac5.id(), end_ps, &message);
        }
    }

    /// Names the pins behind a transfer that the decoder found to have taken an x or a z.
    fn name_sampled(&mut self, before: Instant, was_reading: bool, time_ps: i64) {
        let sampled = match self.bus {
            Bus::Serial => 0,
            Bus::I8080 if was_reading => 0,
            Bus::I8080 => Pins::DB,
            Bus::M6800 if was_reading => Pins::RW_WR,
            Bus::M6800 => Pins::RW_WR | Pins::DB,
        };
        let mask = match before.undefined & (SELECTS | Pins::RS | sampled) {
            // That leaves one of a serial byte's bits.
            0 => Pins::SID,
            mask => mask,
        };
        let message = format!("a transfer took x or z on {}", self.names(mask));
        self.add(UNDEFINED, time_ps, &message);
    }

    /// An x on a strobe or a select may be a transfer that the decoder cannot see. Every design
    /// starts with some, so they count only after its first transfer.
    fn watch_controls(&mut self, instant: Instant, pins: Pins) {
        let strobes = match self.bus {
            _ if !pins.is_selected() => 0,
            Bus::Serial => Pins::SCLK,
            Bus::I8080 => Pins::E_RD | Pins::RW_WR,
            Bus::M6800 => Pins::E_RD,
        };
        let lost = match self.transfers() == 0 || self.in_reset {
            true => 0,
            false => is_x(instant) & (SELECTS | Pins::RESETB) | instant.undefined & strobes,
        };
        let new = lost & !std::mem::replace(&mut self.lost, lost);
        if new != 0 {
            let message = format!("x or z on {} while the chip is listening", self.names(new));
            self.add(UNDEFINED, instant.time_ps, &message);
        }
    }

    fn names(&self, mask: u16) -> String {
        let names = self.feed.iter().flat_map(|feed| feed.names(mask));
        names.collect::<Vec<_>>().join(", ")
    }

    fn add(&mut self, code: &str, time_ps: i64, message: &str) {
        self.untimed_errors += 1;
        let alike = self.violations.iter().filter(|error| error.code == code);
        if alike.count() < MOST_LISTED {
            self.violations.push(Finding::error(code, time_ps, message));
        }
    }

    /// The first few errors of each kind, as they were found.
    pub(super) fn violations(&self) -> &[Finding] {
        &self.violations
    }

    pub(super) fn errors(&self) -> u64 {
        let limits = self.feed.iter().flat_map(Feed::limits);
        self.untimed_errors + limits.map(|(_, limit)| limit.violations).sum::<u64>()
    }

    pub(super) fn transfers(&self) -> u64 {
        self.feed.as_ref().map_or(0, Feed::transfers)
    }

    /// What the bus shows besides its errors.
    pub(super) fn findings(&self) -> Findings {
        let mut findings = match &self.feed {
            Some(feed) => feed.findings(),
            None => {
                let (time_ps, high, undefined) = (0, 0, !0);
                let unset = Instant {
                    time_ps,
                    high,
                    undefined,
                };
                self.unwatched(unset).findings()
            }
        };
        findings.warnings.retain(|found| found.code != UNDEFINED);
        findings
    }

    /// Pins that never made a transfer are an error, or a miswired bench would pass.
    pub(super) fn silence(&self) -> Option<Finding> {
        let cause = self.feed.as_ref()?.findings().silence?;
        let message = match self.time_has_moved {
            true => format!("the {} bus made no transfer: {cause}", self.bus),
            false => "the pins made no transfer: they were set at one time only".to_owned(),
        };
        Some(Finding::error("no-transfer", self.time_ps()?, message))
    }
}

fn is_x(instant: Instant) -> u16 {
    instant.undefined & !instant.high
}

/// During a read DB is the chip's, whether or not the caller's levels show that.
fn with_answer(instant: Instant, read: Option<Read>) -> Instant {
    let (high, undefined) = match read.filter(|read| read.end_ps.is_none()) {
        Some(read) => read
            .byte
            .map_or((Pins::DB, Pins::DB), |byte| (byte.into(), 0)),
        None => return instant,
    };
    Instant {
        high: instant.high & !Pins::DB | high,
        undefined: instant.undefined & !Pins::DB | undefined,
        ..instant
    }
}
