//! The moves of a case, a short way to write them, and their run on a target.

use ks07xx_model::{Ddram, Part, SEGS, Transaction};
use ks07xx_program::Setup;

use super::claim::Claim;
use crate::target::{Action, Detail, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Transfer(Transaction),
    /// Pulls RESETB low, or releases it.
    Reset(bool),
    /// Looks at a byte of RAM through the window, by page and index.
    Peek(u8, u16),
}

/// Moves from power-up, which test one claim.
pub struct Case {
    pub subject: Claim,
    pub moves: Vec<Move>,
}

/// What a script must know of the core.
#[derive(Clone, Copy)]
pub struct Kit {
    pub part: Part,
    pub dummies: usize,
    pub has_reads: bool,
    /// Whether to look at RAM through the window, and not by reads.
    pub peeks: bool,
}

impl Kit {
    pub fn script(self) -> Script {
        let moves = Vec::new();
        Script { kit: self, moves }
    }

    /// The bytes of a pixel column.
    pub fn bytes(self) -> usize {
        1 + usize::from(self.part.is_gray())
    }
}

/// Columns here are those that instructions set: on a gray part, pairs of bytes.
#[derive(Clone)]
pub struct Script {
    kit: Kit,
    pub moves: Vec<Move>,
}

impl Script {
    fn transfers(mut self, transactions: impl IntoIterator<Item = Transaction>) -> Self {
        (self.moves).extend(transactions.into_iter().map(Move::Transfer));
        self
    }

    pub fn cmd(self, bytes: &[u8]) -> Self {
        self.transfers(bytes.iter().copied().map(Transaction::Command))
    }

    pub fn data(self, bytes: &[u8]) -> Self {
        self.transfers(bytes.iter().copied().map(Transaction::Data))
    }

    /// Writes whole columns of one byte.
    pub fn fill(self, byte: u8, columns: usize) -> Self {
        let count = columns * self.kit.bytes();
        self.data(&vec![byte; count])
    }

    pub fn status(self) -> Self {
        let status = self.kit.has_reads.then_some(Transaction::Status);
        self.transfers(status)
    }

    pub fn reads(self, count: usize) -> Self {
        self.transfers(vec![Transaction::Read; count])
    }

    /// Reads so many bytes, after the dummy read.
    pub fn fetch(self, count: usize) -> Self {
        let dummies = self.kit.dummies;
        self.reads(dummies + count)
    }

    pub fn page(self, page: u8) -> Self {
        self.cmd(&[0xB0 | page])
    }

    pub fn column(self, column: u8) -> Self {
        self.cmd(&[0x10 | column >> 4, column & 0xF])
    }

    pub fn at(self, page: u8, column: u8) -> Self {
        self.page(page).column(column)
    }

    pub fn put(self, page: u8, column: u8, byte: u8) -> Self {
        self.at(page, column).data(&[byte])
    }

    /// Looks at a column's first byte.
    pub fn look(self, page: u8, column: u8) -> Self {
        self.scan(page, column, 1)
    }

    /// Looks at so many bytes from there on.
    pub fn scan(mut self, page: u8, column: u8, count: usize) -> Self {
        if !self.kit.peeks {
            return self.at(page, column).fetch(count);
        }
        let bytes = self.kit.bytes();
        let indices = (usize::from(column) * bytes..SEGS * bytes).take(count);
        (self.moves).extend(indices.map(|index| Move::Peek(page, index as u16)));
        self
    }

    pub fn resetb(mut self, low: bool) -> Self {
        self.moves.push(Move::Reset(low));
        self
    }

    pub fn reset(self) -> Self {
        self.resetb(true).resetb(false)
    }

    pub fn about(self, subject: Claim) -> Case {
        let moves = self.moves;
        Case { subject, moves }
    }
}

/// Powers the core up and makes the moves, with `rest` ticks after each reset. Returns the byte that
/// each showed, which is `None` if there was no sample or no window.
pub fn play<E>(
    target: &mut dyn Target<Error = E>,
    part: Part,
    moves: &[Move],
    rest: u16,
) -> Result<Vec<Option<u8>>, E> {
    let setup = Setup {
        chip: part.nearest(),
        ..Setup::default()
    };
    target.start(&setup, &Ddram::new(setup.chip))?;
    let rest = vec![(Action::Tick, Detail::Nothing); rest.into()];
    target.act(&rest)?;
    let show = |&next: &Move| {
        let action = match next {
            Move::Peek(page, index) => return target.peek(page, index),
            Move::Transfer(transaction) => transaction.into(),
            Move::Reset(in_reset) => Action::Control {
                in_reset,
                addressed: true,
            },
        };
        let sample = target.act(&[(action, Detail::Nothing)])?.pop();
        if let Move::Reset(false) | Move::Transfer(Transaction::Command(0xE2)) = next {
            target.act(&rest)?;
        }
        Ok(sample.map(|sample| sample.byte))
    };
    moves.iter().map(show).collect()
}
