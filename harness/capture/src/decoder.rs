//! Pin changes to transfers, on all three buses.

use ks07xx_model::{Bus, Transaction};

use crate::framing::{Access, BitCounter, SerialEvent};
use crate::pins::{Change, Pins};
use crate::warning::{
    NO_ANSWER, Occurrences, PARTIAL_BYTE, STROBE_CLASH, UNDEFINED_LEVEL, Warning,
};

/// A chip select that is x leaves it open whether there is a transfer at all.
const ADDRESS: u16 = Pins::RS | Pins::CS1B | Pins::CS2;

/// How a capture is decoded, as its first edges have shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// The bus.
    pub bus: Bus,
    /// The first instant.
    pub time_ps: i64,
    /// The levels then.
    pub pins: Pins,
    /// The mask of the pins that have a channel. The others are tied.
    pub captured: u16,
    /// The sample period; 0 if times are exact.
    pub resolution_ps: u64,
    /// How many bits of the first serial byte came before the capture.
    pub missed_bits: u8,
}

/// Something that the chip acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// When it took effect: a transfer's end, a serial byte's eighth clock, or RESETB's edge.
    pub time_ps: i64,
    /// What it was.
    pub kind: EventKind,
}

/// What an [`Event`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A transfer, and the byte that was written or read. The chip ignores a write during reset.
    Transfer(Transaction, u8),
    /// RESETB fell, or was low at the start.
    ResetStart,
    /// RESETB rose.
    ResetEnd,
}

/// Turns pin levels into transfers. It is public so that other wirings of a capture can be tried.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Decoder {
    bus: Bus,
    last: Change,
    pub(crate) access: Access,
    counter: BitCounter,
    shifted: u8,
    shifted_undefined: bool,
    /// The byte being shifted began before the capture did.
    headless: bool,
    pub(crate) transfers: u64,
    /// The last transfer was a read in which DB floated.
    pub(crate) was_unanswered: bool,
    unanswered: Occurrences,
    partial_bytes: Occurrences,
    clashes: Occurrences,
    pub(crate) undefined: Occurrences,
}

impl Decoder {
    /// A decoder for pins that stand at `pins`, with `missed_bits` of a serial byte gone by.
    pub fn new(bus: Bus, pins: Pins, missed_bits: u8) -> Self {
        let first = Change {
            time_ps: 0,
            pins,
            undefined: 0,
        };
        Self::starting(bus, first, missed_bits)
    }

    /// Takes the next levels, and returns the transfer that they complete.
    pub fn step(&mut self, pins: Pins) -> Option<Transaction> {
        match self.change(Change {
            time_ps: 0,
            pins,
            undefined: 0,
        })? {
            EventKind::Transfer(transaction, _) => Some(transaction),
            _ => None,
        }
    }

    /// How many bits of the current serial byte are in.
    pub fn bits(&self) -> u8 {
        self.counter.bits
    }

    /// The levels that it last took.
    pub fn pins(&self) -> Pins {
        self.last.pins
    }

    /// The transfers in `changes`, each with the change that completes it.
    pub(crate) fn transfers(
        bus: Bus,
        changes: impl Iterator<Item = Change>,
    ) -> impl Iterator<Item = (Change, EventKind)> {
        let mut decoder = None;
        changes.filter_map(move |change| {
            let decoder = decoder.get_or_insert_with(|| Self::starting(bus, change, 0));
            Some((change, decoder.change(change)?))
        })
    }

    /// `missed_bits` of the first serial byte came before `first`.
    pub(crate) fn starting(bus: Bus, first: Change, missed_bits: u8) -> Self {
        Self {
            bus,
            last: first,
            access: Access::Idle.next(bus, first.pins),
            counter: BitCounter { bits: missed_bits },
            shifted: 0,
            shifted_undefined: false,
            headless: missed_bits > 0,
            transfers: 0,
            was_unanswered: false,
            unanswered: Occurrences::default(),
            partial_bytes: Occurrences::default(),
            clashes: Occurrences::default(),
            undefined: Occurrences::default(),
        }
    }

    #[inline]
    pub(crate) fn change(&mut self, change: Change) -> Option<EventKind> {
        let before = std::mem::replace(&mut self.last, change);
        let transfer = match self.bus {
            Bus::Serial => self.serial(before, change),
            _ => self.parallel(before, change),
        };
        self.transfers += u64::from(transfer.is_some());
        transfer
    }

    /// A transfer takes RS and DB as they stood just before its end (BUS-6).
    fn parallel(&mut self, before: Change, after: Change) -> Option<EventKind> {
        let access = self.access;
        self.access = access.next(self.bus, after.pins);
        if self.access == Access::Clash
            && access != Access::Clash
            && after.pins.is_high(Pins::RESETB)
        {
            self.clashes.add(after.time_ps);
        }
        if !access.boundary(self.bus, self.access).0 {
            return None;
        }
        let (rs, byte) = (before.pins.is_high(Pins::RS), before.pins.db());
        self.was_unanswered = access == Access::Read && before.pins.is_high(Pins::DATA_FLOATING);
        let direction = if self.bus == Bus::M6800 {
            Pins::RW_WR
        } else {
            0
        };
        let data = if self.was_unanswered { 0 } else { Pins::DB };
        if before.undefined & (ADDRESS | direction | data) != 0 {
            self.undefined.add(after.time_ps);
        }
        // In reset a chip leaves a data read unanswered (BUS-10).
        if self.was_unanswered && (!rs || before.pins.is_high(Pins::RESETB)) {
            self.unanswered.add(after.time_ps);
        }
        let transaction = match (access, rs) {
            (Access::Write, _) => Transaction::write(rs, byte),
            (_, true) => Transaction::Read,
            (_, false) => Transaction::Status,
        };
        Some(EventKind::Transfer(transaction, byte))
    }

    /// Within one sample, firmware sets SID before the clock and moves RS after it.
    fn serial(&mut self, before: Change, after: Change) -> Option<EventKind> {
        let event = self.counter.step(before.pins, after.pins);
        if matches!(event, SerialEvent::Bit | SerialEvent::LastBit) {
            self.shifted = self.shifted << 1 | u8::from(after.pins.is_high(Pins::SID));
            self.shifted_undefined |= after.undefined & Pins::SID != 0;
        }
        if matches!(event, SerialEvent::None | SerialEvent::Bit) {
            return None;
        }
        let undefined =
            std::mem::take(&mut self.shifted_undefined) || before.undefined & ADDRESS != 0;
        if std::mem::take(&mut self.headless) {
            return None;
        }
        if event == SerialEvent::Discarded {
            if after.pins.is_high(Pins::RESETB) {
                self.partial_bytes.add(after.time_ps);
            }
            return None;
        }
        if undefined {
            self.undefined.add(after.time_ps);
        }
        Some(EventKind::Transfer(
            Transaction::write(before.pins.is_high(Pins::RS), self.shifted),
            self.shifted,
        ))
    }

    /// Whether the capture stops in the middle of a transfer.
    pub(crate) fn is_unfinished(&self) -> bool {
        if self.bus == Bus::Serial {
            self.counter.bits > 0
        } else {
            self.access.is_transfer()
        }
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Warning> {
        [
            self.partial_bytes.warning(PARTIAL_BYTE),
            self.unanswered.warning(NO_ANSWER),
            self.clashes.warning(STROBE_CLASH),
            self.undefined.warning(UNDEFINED_LEVEL),
        ]
        .into_iter()
        .flatten()
    }
}
