//! A bad link is noticed, and one that stays bad gives a specific error.

use std::io::{self, ErrorKind, Read, Write};

use ks07xx_board::{Board, Error, Link, SimulatedBoard};
use ks07xx_model::Chip;

use crate::program;
use crate::tampered::{self, Way};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Harm {
    Flip(u8),
    Drop,
    Unplug,
    Restart,
}

/// A cable that harms one byte, counted from the first in its direction.
struct Cable {
    board: SimulatedBoard,
    to_board: bool,
    countdown: usize,
    harm: Harm,
}

fn fresh_board() -> SimulatedBoard {
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    board.timeout_clocks = 20_000;
    board
}

impl Cable {
    fn carry(&mut self, to_board: bool, bytes: &[u8]) -> io::Result<Vec<u8>> {
        let mut bytes = bytes.to_vec();
        if to_board == self.to_board {
            let at = self.countdown;
            self.countdown = at.wrapping_sub(bytes.len());
            match self.harm {
                _ if at >= bytes.len() => {}
                Harm::Flip(bits) => bytes[at] ^= bits,
                Harm::Drop => drop(bytes.remove(at)),
                Harm::Unplug => return Err(ErrorKind::BrokenPipe.into()),
                Harm::Restart => self.board = fresh_board(),
            }
        }
        Ok(bytes)
    }
}

impl Read for Cable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.board.read(buffer)?;
        self.carry(false, &buffer[..count])?.as_slice().read(buffer)
    }
}

impl Write for Cable {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let carried = self.carry(true, bytes)?;
        self.board.write_all(&carried).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn harmed(to_board: bool, countdown: usize, harm: Harm) -> Result<Board<'static>, Error> {
    Board::connect(Link::new(Cable {
        board: fresh_board(),
        to_board,
        countdown,
        harm,
    }))
}

#[test]
fn harm_to_any_byte_of_a_request_or_reply_is_noticed() {
    // The greeting is six bytes out and eight back; the request for the identity follows.
    for (to_board, bytes) in [(true, 6..33), (false, 8..27)] {
        for harm in (0..8).map(|bit| Harm::Flip(1 << bit)).chain([Harm::Drop]) {
            for at in bytes.clone() {
                let board = harmed(to_board, at, harm).unwrap();
                let found = (board.retries(), board.identity().clock_hz);
                assert_eq!(found, (1, 36_000_000), "{to_board} {at} {harm:?}");
            }
        }
    }
}

#[test]
fn harm_in_mid_run_is_named() {
    for (to_board, at, harm, words) in [
        (true, 1000, Harm::Unplug, "unplugged"),
        (false, 200, Harm::Unplug, "unplugged"),
        (true, 1000, Harm::Restart, "restarted"),
    ] {
        let mut board = harmed(to_board, at, harm).unwrap();
        let error = board.run(&program("wait 1 frames"), false).unwrap_err();
        assert!(error.to_string().contains(words), "{words}: {error}");
    }
}

#[test]
fn harm_that_comes_back_each_time_is_named() {
    for (harmed, flip, words) in [
        (Way::Request, true, "corrupted on the way to"),
        (Way::Request, false, "dropped on the way to"),
        (Way::Reply, true, "corrupted on the way from"),
        (Way::Reply, false, "dropped on the way from"),
    ] {
        let link = tampered::link(fresh_board(), |way, wire| match wire.len() {
            200.. if way == harmed && flip => wire[100] ^= 4,
            200.. if way == harmed => drop(wire.remove(100)),
            _ => {}
        });
        let mut board = Board::connect(link).unwrap();
        let error = board.run(&program("wait 1 frames"), false).unwrap_err();
        assert!(error.to_string().contains(words), "{words}: {error}");
    }
}

#[test]
fn harm_to_the_greeting_is_not_taken_for_silence() {
    for (to_board, bytes) in [(true, 0..6), (false, 0..8)] {
        for at in bytes {
            assert!(harmed(to_board, at, Harm::Drop).is_ok(), "{to_board} {at}");
        }
    }
}

#[test]
fn the_remains_of_a_killed_run_do_not_spoil_the_next() {
    let too_long = [0x20; 600];
    for remains in [
        &[0x18, 0xff, 0x7d][..],
        &[0x01, 0x02, 0x03, 0x7e],
        &too_long,
    ] {
        let mut board = fresh_board();
        board.write_all(remains).unwrap();
        assert!(Board::connect(Link::new(board)).is_ok());
    }
}

/// Some other design, which answers each write with a function of it.
struct Stranger(fn(&[u8]) -> Vec<u8>, std::collections::VecDeque<u8>);

impl Read for Stranger {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1.read(buffer)? {
            0 => Err(ErrorKind::TimedOut.into()),
            count => Ok(count),
        }
    }
}

impl Write for Stranger {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.extend(self.0(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn silence_and_other_bitstreams_are_told_apart() {
    let error = |answer| {
        let link = Link::new(Stranger(answer, Default::default()));
        Board::connect(link).err().unwrap().to_string()
    };
    assert!(error(|_| Vec::new()).contains("silent"));
    assert!(error(<[u8]>::to_vec).contains("echoes"));
    assert!(error(|_| b"Hello".repeat(100_000)).contains("not the bridge's"));
    let newer = |_: &[u8]| {
        let checksum = crc::Crc::<u16>::new(&crc::CRC_16_GENIBUS).checksum(&[0x4b, 9]);
        [&[0x4b, 9][..], &checksum.to_be_bytes(), &[0x7e]].concat()
    };
    assert!(error(newer).contains("speaks protocol 9"));
}
