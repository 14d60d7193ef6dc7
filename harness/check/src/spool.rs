//! A capture's events, kept until the end so that nothing is printed for a file that turns out to
//! be bad.

use std::io;
use std::ops::RangeInclusive;

use ks07xx_capture::{Event, EventKind, Observation, Observer};
use ks07xx_model::{Device, Transaction};

use crate::tape::{Record, Tape, TapeWriter};

/// The kind and the byte. The kind of a read that no chip answered is a capital.
fn encode(kind: EventKind) -> [u8; 2] {
    match kind {
        EventKind::Transfer(Transaction::Command(_), byte) => [b'c', byte],
        EventKind::Transfer(Transaction::Data(_), byte) => [b'd', byte],
        EventKind::Transfer(Transaction::Read, byte) => [b'r', byte],
        EventKind::Transfer(Transaction::Status, byte) => [b's', byte],
        EventKind::ResetStart => [b'(', 0],
        EventKind::ResetEnd => [b')', 0],
    }
}

fn decode((time_ps, [kind, byte]): Record) -> Event {
    let kind = match kind.to_ascii_lowercase() {
        b'c' => EventKind::Transfer(Transaction::Command(byte), byte),
        b'd' => EventKind::Transfer(Transaction::Data(byte), byte),
        b'r' => EventKind::Transfer(Transaction::Read, byte),
        b's' => EventKind::Transfer(Transaction::Status, byte),
        b'(' => EventKind::ResetStart,
        _ => EventKind::ResetEnd,
    };
    Event { time_ps, kind }
}

/// A [`Spool`] being written.
pub struct Recorder {
    tape: TapeWriter,
    transfers: u64,
    span: Option<(i64, i64)>,
    first_data_ps: Option<i64>,
}

impl Recorder {
    pub fn new() -> Self {
        Self {
            tape: TapeWriter::new(),
            transfers: 0,
            span: None,
            first_data_ps: None,
        }
    }

    pub fn record(&mut self, Event { time_ps, kind }: Event, is_unanswered: bool) {
        self.span.get_or_insert((time_ps, time_ps)).1 = time_ps;
        if matches!(kind, EventKind::Transfer(Transaction::Data(_), _)) {
            self.first_data_ps.get_or_insert(time_ps);
        }
        self.transfers += u64::from(matches!(kind, EventKind::Transfer(..)));
        let mut payload = encode(kind);
        if is_unanswered {
            payload[0].make_ascii_uppercase();
        }
        self.tape.push((time_ps, payload));
    }

    pub fn finish(self, device: Device) -> io::Result<Spool> {
        let (first, last) = self.span.unwrap_or_default();
        Ok(Spool {
            tape: self.tape.finish()?,
            transfers: self.transfers,
            span: first..=last,
            first_data_ps: self.first_data_ps,
            device,
        })
    }
}

pub struct Spool {
    tape: Tape,
    pub transfers: u64,
    /// The times of the first event and the last.
    pub span: RangeInclusive<i64>,
    pub first_data_ps: Option<i64>,
    pub device: Device,
}

impl Spool {
    /// Every event from the start, each with what the model makes of it.
    pub fn play(&self) -> impl Iterator<Item = io::Result<(Event, Observation)>> {
        let mut observer = Observer::of(self.device);
        self.tape.records().map(move |record| {
            let record = record?;
            let event = decode(record);
            let mut seen = observer.observe(event);
            seen.expected.take_if(|_| record.1[0].is_ascii_uppercase());
            Ok((event, seen))
        })
    }

    /// Every event from the start. Only one such iterator may live at a time.
    pub fn events(&self) -> impl Iterator<Item = io::Result<Event>> {
        self.tape.records().map(|record| record.map(decode))
    }
}
