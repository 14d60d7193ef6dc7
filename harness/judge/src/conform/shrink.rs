//! Makes a failing case short. The oracle rejects any try that would prove nothing.

use ks07xx_model::Transaction;

use super::claim::Claim;
use super::inquiry::{Filter, Inquiry, Wrong};
use super::script::Move;

/// A walk of hundreds of columns cannot be made shorter, and is slow to try.
const MOST_SHRINKING_TRANSFERS: usize = 40_000;

impl<E> Inquiry<'_, E> {
    pub(super) fn shrink(
        &mut self,
        moves: Vec<Move>,
        wrong: Wrong,
        subject: Option<Claim>,
        filter: Filter,
    ) -> Result<(Vec<Move>, Wrong), E> {
        let (moves, wrong) = self.delete_runs(moves, wrong, subject, filter)?;
        // A reset that only clears the address or ends modify-read must not get the blame.
        for bytes in [&[0xB0, 0x10, 0x00][..], &[0xEE, 0xB0, 0x10, 0x00]] {
            let plain = resets_as(&moves, bytes);
            if plain != moves
                && let (_, Some(still)) = self.try_moves(&plain, subject, filter)?
            {
                return self.delete_runs(plain, still, subject, filter);
            }
        }
        Ok((moves, wrong))
    }

    /// Deletes ever shorter runs of moves.
    fn delete_runs(
        &mut self,
        mut moves: Vec<Move>,
        mut wrong: Wrong,
        subject: Option<Claim>,
        filter: Filter,
    ) -> Result<(Vec<Move>, Wrong), E> {
        moves.truncate(wrong.at + 1);
        let (mut size, mut spent, mut has_shrunk) = (moves.len() / 2, 0, false);
        while size > 0 && spent < MOST_SHRINKING_TRANSFERS {
            let mut start = 0;
            while start + size < moves.len() && spent < MOST_SHRINKING_TRANSFERS {
                let mut shorter = moves.clone();
                let gone: Vec<Move> = shorter.drain(start..start + size).collect();
                let edges = |low| gone.iter().filter(|&&it| it == Move::Reset(low)).count();
                // Among equal moves, one deletion is as good as the one before.
                let is_new = start == 0 || moves[start - 1] != moves[start + size - 1];
                // Half a pulse would put other transfers into the reset.
                let is_new = is_new && edges(true) == edges(false);
                spent += if is_new { shorter.len() } else { 0 };
                if is_new && let (_, Some(still)) = self.try_moves(&shorter, subject, filter)? {
                    shorter.truncate(still.at + 1);
                    (moves, wrong, has_shrunk) = (shorter, still, true);
                } else {
                    start += if size <= 4 { 1 } else { size };
                }
            }
            size = match size {
                1 if std::mem::take(&mut has_shrunk) => 4,
                ..=4 => size - 1,
                _ => size.div_ceil(2),
            };
        }
        Ok((moves, wrong))
    }
}

/// With these instructions in place of each `E2` and each bare pulse of RESETB.
fn resets_as(mut moves: &[Move], bytes: &[u8]) -> Vec<Move> {
    let instructions = bytes
        .iter()
        .map(|&byte| Move::Transfer(Transaction::Command(byte)));
    let mut plain = Vec::new();
    loop {
        moves = match moves {
            [Move::Reset(true), Move::Reset(false), rest @ ..]
            | [Move::Transfer(Transaction::Command(0xE2)), rest @ ..] => {
                plain.extend(instructions.clone());
                rest
            }
            [other, rest @ ..] => {
                plain.push(*other);
                rest
            }
            [] => return plain,
        };
    }
}
