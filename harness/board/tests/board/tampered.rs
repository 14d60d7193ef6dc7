//! The simulated board behind a cable that changes whole requests and replies.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use ks07xx_board::{Link, SimulatedBoard};

const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Request,
    Reply,
}

struct Tampered<F> {
    board: SimulatedBoard,
    change: F,
    reply: VecDeque<u8>,
}

/// `change` gets the bytes on the wire.
pub fn link<'a>(board: SimulatedBoard, change: impl FnMut(Way, &mut Vec<u8>) + 'a) -> Link<'a> {
    let reply = VecDeque::new();
    Link::new(Tampered {
        board,
        change,
        reply,
    })
}

/// Changes a frame's content, and gives it the right checksum again.
pub fn forge(wire: &mut Vec<u8>, change: impl FnOnce(&mut [u8])) {
    let (mut content, mut flip) = (Vec::new(), 0);
    for byte in wire.drain(..) {
        content.extend((byte != ESCAPE).then_some(byte ^ flip));
        flip = if byte == ESCAPE { 0x20 } else { 0 };
    }
    content.truncate(content.len() - 3);
    change(&mut content);
    let checksum = crc::Crc::<u16>::new(&crc::CRC_16_GENIBUS).checksum(&content);
    for byte in content.into_iter().chain(checksum.to_be_bytes()) {
        match byte {
            FLAG | ESCAPE => wire.extend([ESCAPE, byte ^ 0x20]),
            _ => wire.push(byte),
        }
    }
    wire.push(FLAG);
}

impl<F: FnMut(Way, &mut Vec<u8>)> Read for Tampered<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.reply.is_empty() {
            let mut wire = vec![0; 1 << 16];
            let count = self.board.read(&mut wire)?;
            wire.truncate(count);
            (self.change)(Way::Reply, &mut wire);
            self.reply = wire.into();
        }
        match self.reply.read(buffer)? {
            0 => Err(ErrorKind::TimedOut.into()),
            count => Ok(count),
        }
    }
}

impl<F: FnMut(Way, &mut Vec<u8>)> Write for Tampered<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut wire = bytes.to_vec();
        (self.change)(Way::Request, &mut wire);
        self.board.write_all(&wire).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
