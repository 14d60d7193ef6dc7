//! A walk over an FST file's blocks. `fst-reader` allocates whatever a size field says, and a
//! failed allocation cannot be caught, so each such field is held to a limit first.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use flate2::read::ZlibDecoder;

use crate::error::Error;

/// The most that one part of a trace may take in memory.
pub(super) const MAX_PART_BYTES: u64 = 256 << 20;

/// No packing does better than zlib's 1032 to 1.
const BEST_PACKING: u64 = 1032;

/// The width of a string.
const ANY_WIDTH: u64 = u32::MAX as u64;

pub(super) fn too_large() -> Error {
    Error::TooLarge(
        "a part of the FST trace is past the limit of 256 MiB, or the file is damaged; convert it with fst2vcd"
            .into(),
    )
}

fn cut_short() -> Error {
    Error::Damaged("the FST trace lacks its end, as when a simulation is killed".into())
}

fn malformed() -> Error {
    Error::Damaged("the FST trace has a malformed block".into())
}

struct Fields<'a, R>(&'a mut R);

impl<R: Read + Seek> Fields<'_, R> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let mut bytes = [0; N];
        self.0
            .read_exact(&mut bytes)
            .map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => cut_short(),
                _ => error.into(),
            })?;
        Ok(bytes)
    }

    fn go(&mut self, offset: u64) -> Result<&mut Self, Error> {
        self.0.seek(SeekFrom::Start(offset))?;
        Ok(self)
    }

    fn fixed(&mut self) -> Result<u64, Error> {
        Ok(u64::from_be_bytes(self.bytes()?))
    }

    fn varying(&mut self) -> Result<u64, Error> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.bytes()?;
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                break;
            }
        }
        Ok(value)
    }

    /// A block of value changes, from its length field at `start` to `end`.
    fn changes(&mut self, start: u64, end: u64, has_plain_chain: bool) -> Result<(), Error> {
        within(self.go(start + 32)?.varying()?, 1)?;
        let frame = within(self.varying()?, 1)?;
        self.varying()?;
        self.0.seek(SeekFrom::Current(frame as i64))?;
        let signals = within(self.varying()?, 16)?;
        let values = self.0.stream_position()?;

        let before = |offset: u64, length: u64| offset.checked_sub(length).ok_or_else(cut_short);
        within(self.go(before(end, 24)?)?.fixed()?, 1)?;
        let times = within(self.fixed()?, 1)?;
        within(self.fixed()?, 8)?;

        let chain_end = before(end, 24 + times + 8)?;
        let chain = within(self.go(chain_end)?.fixed()?, 1)?;
        let chain_start = before(chain_end, chain)?;
        self.go(chain_start)?;
        let offsets =
            Fields(&mut Cursor::new(self.some(chain)?)).chain(has_plain_chain, signals)?;

        // Each signal's changes start with their length once unpacked, or 0 if they are not packed.
        let length = before(chain_start, values)?;
        self.go(values)?;
        let mut place = 0;
        for (index, &offset) in offsets.iter().enumerate() {
            let next = offsets.get(index + 1).copied().unwrap_or(length);
            let packed = within(next.checked_sub(offset).ok_or_else(malformed)?, 1)?;
            if next > length {
                return Err(malformed());
            }
            // A relative seek keeps the buffer, and a design may have a million signals.
            self.0.seek_relative(offset as i64 - place as i64)?;
            if within(self.varying()?, 1)? > packed * BEST_PACKING {
                return Err(malformed());
            }
            place = self.0.stream_position()? - values;
        }
        Ok(())
    }

    /// The block of the signals' widths, which take `packed` bytes of the file.
    fn widths(&mut self, packed: u64) -> Result<(), Error> {
        let length = within(self.fixed()?, 1)?;
        let signals = within(self.fixed()?, 16)?;
        let mut bytes = self.some(within(packed, 1)?)?;
        if length != packed {
            let mut inflated = Vec::new();
            let mut decoder = ZlibDecoder::new(&bytes[..]).take(length);
            decoder
                .read_to_end(&mut inflated)
                .map_err(|_| malformed())?;
            bytes = inflated;
        }
        let mut widths = Fields(&mut Cursor::new(bytes));
        (0..signals).try_for_each(|_| match widths.varying()? {
            ANY_WIDTH => Ok(()),
            width => within(width, 1).map(drop),
        })
    }

    fn some(&mut self, count: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.0.take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Fields<'_, Cursor<Vec<u8>>> {
    /// Where the changes of each signal that has its own start, from the start of all changes.
    fn chain(&mut self, is_plain: bool, signals: u64) -> Result<Vec<u64>, Error> {
        let (mut offsets, mut entries) = (Vec::new(), 0u64);
        while self.0.position() < self.0.get_ref().len() as u64 {
            let entry = self.varying()?;
            // In the newer chain an odd entry is signed, and names another signal unless positive.
            let last_byte = self.0.get_ref()[self.0.position() as usize - 1];
            let is_alias = !is_plain && (entry == 1 || last_byte & 0x40 != 0);
            entries = entries.saturating_add(if entry % 2 == 0 { entry / 2 } else { 1 });
            if entry == 0 && is_plain {
                self.varying()?;
                entries = entries.saturating_add(1);
            } else if entry % 2 == 1 && !is_alias {
                offsets.push((entry / 2).saturating_add(*offsets.last().unwrap_or(&0)));
            }
            if entries > signals {
                return Err(malformed());
            }
        }
        Ok(offsets)
    }
}

/// A count of items of `size` bytes each, if they fit.
fn within(count: u64, size: u64) -> Result<u64, Error> {
    if count > MAX_PART_BYTES / size {
        return Err(too_large());
    }
    Ok(count)
}

pub(super) fn survey(input: &mut (impl Read + Seek)) -> Result<(), Error> {
    let size = input.seek(SeekFrom::End(0))?;
    let mut fields = Fields(input);
    let (mut offset, mut has_tree) = (0, false);
    while offset < size {
        let [kind] = fields.go(offset)?.bytes()?;
        let (start, length) = (offset + 1, fields.fixed()?);
        if !(8..=size - start).contains(&length) {
            return Err(cut_short());
        }
        offset = start + length;
        match kind {
            0 | 255 => {}
            1 | 5 | 8 => fields.changes(start, offset, kind != 8)?,
            // Times when dumping was off.
            2 => drop(within(fields.varying()?, 16)?),
            3 if length >= 24 => fields.widths(length - 24)?,
            4 | 6 | 7 if length >= 16 => {
                within(fields.fixed()?, 1)?;
                if kind == 7 {
                    within(fields.varying()?, 1)?;
                }
                has_tree = true;
            }
            _ => return Err(malformed()),
        }
    }
    fields.go(0)?;
    if has_tree { Ok(()) } else { Err(cut_short()) }
}
