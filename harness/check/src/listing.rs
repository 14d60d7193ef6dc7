//! The transactions, streamed from the spool as JSON or in words.

use std::fmt::Write as _;
use std::io::{self, Write};

use ks07xx_capture::{Event, EventKind, Observation};
use ks07xx_model::{Decoded, Part, Transaction};
use serde::ser::{Error as _, SerializeSeq};
use serde::{Serialize, Serializer};

use crate::spool::Spool;
use crate::timing::Seconds;

const BYTES_SHOWN: usize = 8;

/// Every data and status byte read.
pub struct Reads<'a>(pub(crate) &'a Spool);

/// Every transfer.
pub struct Transactions<'a>(pub(crate) &'a Spool);

#[derive(Serialize)]
struct Entry {
    kind: &'static str,
    byte: u8,
    time: Seconds,
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    in_reset: bool,
}

/// Follows the instructions in the part's own terms, which an [`Observation`] has no room for.
struct Meanings {
    part: Part,
    previous: Option<Decoded>,
}

impl Meanings {
    fn new(spool: &Spool) -> Self {
        Self {
            part: spool.device.part(),
            previous: None,
        }
    }

    /// What an event means, if it is an instruction that the chip took.
    fn next(&mut self, event: Event, seen: Observation) -> Option<Decoded> {
        self.previous = match event.kind {
            EventKind::ResetStart => None,
            EventKind::Transfer(Transaction::Command(byte), _) if !seen.in_reset => {
                Some(self.part.decode(self.previous, byte))
            }
            _ => return None,
        };
        self.previous
    }
}

fn kind(transaction: Transaction) -> &'static str {
    match transaction {
        Transaction::Command(_) => "cmd",
        Transaction::Data(_) => "data",
        Transaction::Read => "read",
        Transaction::Status => "status",
    }
}

fn serialize_each<S: Serializer, T: Serialize>(
    spool: &Spool,
    serializer: S,
    mut item: impl FnMut(Event, Observation) -> Option<T>,
) -> Result<S::Ok, S::Error> {
    let mut sequence = serializer.serialize_seq(None)?;
    for entry in spool.play() {
        let (event, seen) = entry.map_err(S::Error::custom)?;
        if let Some(item) = item(event, seen) {
            sequence.serialize_element(&item)?;
        }
    }
    sequence.end()
}

impl Serialize for Reads<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_each(self.0, serializer, |event, _| match event.kind {
            EventKind::Transfer(Transaction::Read | Transaction::Status, byte) => Some(byte),
            _ => None,
        })
    }
}

impl Serialize for Transactions<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut meanings = Meanings::new(self.0);
        serialize_each(self.0, serializer, |event, seen| {
            match (meanings.next(event, seen), event.kind) {
                (meaning, EventKind::Transfer(transaction, byte)) => Some(Entry {
                    kind: kind(transaction),
                    byte,
                    time: Seconds(event.time_ps),
                    meaning: meaning.map(|meaning| meaning.to_string()),
                    in_reset: seen.in_reset,
                }),
                _ => None,
            }
        })
    }
}

impl Transactions<'_> {
    /// How many there are.
    pub fn count(&self) -> u64 {
        self.0.transfers
    }

    /// Writes a line for each event. With `most_lines`, it folds each run of data into one line
    /// and stops after that many.
    pub fn write(&self, out: &mut dyn Write, most_lines: Option<usize>) -> io::Result<()> {
        let mut entries = self.0.play().peekable();
        let (mut lines, mut listed, mut meanings) = (0, 0, Meanings::new(self.0));
        while let Some(entry) = entries.next() {
            if Some(lines) == most_lines {
                return writeln!(
                    out,
                    "... and {} more; --all lists them",
                    self.0.transfers - listed
                );
            }
            let (event, seen) = entry?;
            let mut words = describe(event, seen, meanings.next(event, seen));
            listed += u64::from(matches!(event.kind, EventKind::Transfer(..)));
            if let (Some(_), EventKind::Transfer(Transaction::Data(_), byte)) =
                (most_lines, event.kind)
            {
                let mut run = Run {
                    count: 1,
                    bytes: format!("{byte:02X}"),
                    first: seen,
                    last: seen,
                };
                while entries
                    .next_if(|next| {
                        next.as_ref()
                            .is_ok_and(|&(event, seen)| run.extend(event, seen))
                    })
                    .is_some()
                {}
                listed += run.count as u64 - 1;
                words = run.describe().unwrap_or(words);
            }
            writeln!(out, "{:>16}  {words}", Seconds(event.time_ps))?;
            lines += 1;
        }
        Ok(())
    }
}

/// Data writes in a row that all reach RAM, or all do not.
struct Run {
    count: usize,
    bytes: String,
    first: Observation,
    last: Observation,
}

impl Run {
    fn extend(&mut self, event: Event, seen: Observation) -> bool {
        let EventKind::Transfer(Transaction::Data(_), byte) = event.kind else {
            return false;
        };
        if seen.effect.write.is_some() != self.first.effect.write.is_some() {
            return false;
        }
        match self.count {
            ..BYTES_SHOWN => drop(write!(self.bytes, " {byte:02X}")),
            BYTES_SHOWN => self.bytes += " ...",
            _ => {}
        }
        self.count += 1;
        self.last = seen;
        true
    }

    /// `None` for a single byte.
    fn describe(&self) -> Option<String> {
        let place = match (self.first.effect.write, self.last.effect.write) {
            (Some(first), Some(last)) => format!(
                "to page {}, bytes {} to {}",
                first.page, first.index, last.index
            ),
            _ if self.first.in_reset => "ignored in reset".to_owned(),
            _ => "that reach no RAM".to_owned(),
        };
        (self.count > 1).then(|| format!("data {}: {} bytes {place}", self.bytes, self.count))
    }
}

fn describe(event: Event, seen: Observation, instruction: Option<Decoded>) -> String {
    let (transaction, byte) = match event.kind {
        EventKind::ResetStart => return "RESETB low".to_owned(),
        EventKind::ResetEnd => return "RESETB high".to_owned(),
        EventKind::Transfer(transaction, byte) => (transaction, byte),
    };
    let meaning = match (transaction, instruction, seen.effect.write, seen.expected) {
        (.., Some(expected)) if expected.admits(byte) => "as expected".to_owned(),
        (.., Some(expected)) => format!("WRONG, expected {:02X}", expected.byte),
        _ if seen.in_reset => "ignored in reset".to_owned(),
        (_, Some(instruction), ..) => instruction.to_string(),
        (_, _, Some(write), _) => format!("to page {}, byte {}", write.page, write.index),
        (Transaction::Data(_), ..) => "reaches no RAM".to_owned(),
        _ => "a dummy read, no answer, or RAM that the capture does not decide".to_owned(),
    };
    format!("{} {byte:02X}: {meaning}", kind(transaction))
}
