//! What makes a capture fail.

use ks07xx_capture::{Event, EventKind, Measurement, Observation};
use ks07xx_model::{Rule, Transaction};
use serde::Serialize;

use crate::timing::Seconds;

const WRONG_READS_LISTED: usize = 16;

/// A timing limit that was broken, or a read that differs from the model.
#[derive(Clone, Serialize)]
pub struct Violation {
    /// The rule of the spec that was broken.
    pub rule: Rule,
    /// What happened.
    pub message: String,
    /// When.
    pub time: Seconds,
    #[serde(skip_serializing_if = "Option::is_none")]
    measured: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<Seconds>,
}

impl From<&Measurement> for Violation {
    fn from(found: &Measurement) -> Self {
        Self::of(found.limit.name(), found)
    }
}

impl Violation {
    pub(crate) fn of(name: &str, found: &Measurement) -> Self {
        Self {
            rule: found.limit.rule(),
            message: found.described_as(name),
            time: Seconds(found.time_ps),
            measured: Some(Seconds(found.measured_ps)),
            limit: Some(Seconds(found.limit_ps)),
        }
    }
}

#[derive(Clone, Default)]
pub struct WrongReads {
    pub count: u64,
    pub first: Vec<Violation>,
}

impl WrongReads {
    pub fn judge(&mut self, event: Event, seen: Observation) {
        let (EventKind::Transfer(transaction, byte), Some(expected)) = (event.kind, seen.expected)
        else {
            return;
        };
        if expected.admits(byte) {
            return;
        }
        self.count += 1;
        if self.first.len() < WRONG_READS_LISTED {
            let what = if transaction == Transaction::Status {
                "status"
            } else {
                "data"
            };
            let mut message = format!("{what} read expected {:02X}, got {byte:02X}", expected.byte);
            if expected.known_bits != 0xFF {
                message += &format!(" (comparing the bits of {:02X})", expected.known_bits);
            }
            let time = Seconds(event.time_ps);
            self.first.push(Violation {
                rule: expected.rule,
                message,
                time,
                measured: None,
                limit: None,
            });
        }
    }
}
