//! Departures that touch nearly every read. To steer around one would hide all else, so once it is
//! reported the oracle takes it on.

use ks07xx_model::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// Either reset takes up to this many transfers' time.
    Busy(u16),
    /// Of the status, by bit.
    Inverted(u8),
    Stuck(u8, bool),
    Swapped,
    Dummies(usize),
    /// The column moves before the access.
    Ahead {
        write: bool,
    },
    MirrorsTheScan,
    StopsLater,
}

impl Habit {
    /// The rule that it departs from, if not its probe's, and whether only in a ruling.
    pub fn departure(self) -> Option<(Rule, bool, &'static str)> {
        let ruling = |rule, says| Some((rule, true, says));
        match self {
            Self::Busy(_) => ruling(Rule::Bus10, "Either reset is over by the next transfer."),
            Self::MirrorsTheScan => ruling(Rule::Ram5, Rule::Ram5.sentence()),
            Self::StopsLater => ruling(Rule::Ram3, "The column stops at 84 (hex), and not at 85."),
            Self::Ahead { .. } => {
                let says = "The column moves after an access, and not before it.";
                Some((Rule::Ram2, false, says))
            }
            _ => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Busy(_) => "It stays busy for a while after a reset.",
            Self::Inverted(_) => "The bit is inverted.",
            Self::Stuck(..) => {
                "The bit never moves: the status lacks it, or its instructions do nothing."
            }
            Self::Swapped => "Bits 6 and 5 have changed places.",
            Self::Dummies(0) => {
                "It has no dummy read. If data_out is valid only while `read` is high, give --read-clocks 0."
            }
            Self::Dummies(_) => "It needs two dummy reads.",
            Self::Ahead { write: true } => "A write lands one column further on.",
            Self::Ahead { write: false } => "A read fetches from one column further on.",
            Self::MirrorsTheScan => {
                "A1 does not change where bytes go. It may mirror the scan, or do nothing."
            }
            Self::StopsLater => "It stops at 85.",
        }
    }
}
