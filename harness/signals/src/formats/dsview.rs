//! DSView sessions: a zip archive with a `header`, and each channel's samples as bits in the blocks
//! `L-CHANNEL/0`, `L-CHANNEL/1` and so on, the earliest in a byte's lowest bit.

use super::archive::{self, Archive, Settings};
use super::source::{Body, Format, Header, Opened};
use crate::channel::Channel;
use crate::error::Error;
use crate::sampler::{Level, Probe, Sampler};
use crate::time::SampleRate;

/// DSView writes 2 MiB. One block of each followed channel is in memory.
const MAX_BLOCK_BYTES: u64 = 4 << 20;
const WORD_SAMPLES: u64 = 64;

struct Session<'a> {
    archive: Archive<'a>,
    blocks: u64,
    samples: u64,
    rate: SampleRate,
}

pub(super) fn open<'a>(
    mut archive: Archive<'a>,
    settings: &Settings,
    rate: Option<SampleRate>,
) -> Result<Opened<'a>, Error> {
    if settings
        .value("device mode")
        .is_some_and(|mode| mode != "0")
    {
        return Err(Error::Unsupported(
            "this DSView session is analog, from the oscilloscope or the data logger; capture the bus in the logic analyser's mode".into(),
        ));
    }
    if archive.index_for_name("data").is_some() {
        return Err(Error::Unsupported(
            "this session has DSView's first layout; open it in DSView and export it as VCD".into(),
        ));
    }
    let count = |key: &str| {
        let count = settings.value(key).and_then(|text| text.parse().ok());
        count.ok_or_else(|| Error::Damaged(format!("the session's header gives no `{key}`")))
    };
    let (blocks, stated): (u64, u64) = (count("total blocks")?, count("total samples")?);
    let rate = settings.rate(rate)?;
    let channels: Vec<_> = settings
        .numbered("probe")
        .map(|(number, name)| Channel::wire(name, number))
        .collect();
    // A range that was saved between cursors has the count of the whole capture.
    let held = samples_held(&mut archive, channels.first(), blocks)?;
    let samples = stated.min(held);
    archive::check_size((samples / 8).saturating_mul(channels.len() as u64))?;
    let session = Session {
        archive,
        blocks,
        samples,
        rate,
    };
    let mut header = Header::sampled(Format::DsView, channels, rate);
    // DSView saves whole words only.
    if stated - samples >= WORD_SAMPLES {
        header.assumptions.push(format!(
            "the session holds {samples} of the capture's {stated} samples, so it is taken as a range saved between cursors; times count from its start"
        ));
    }
    Ok((header, Box::new(session)))
}

fn block_index(archive: &Archive, key: usize, block: u64) -> Result<usize, Error> {
    let name = format!("L-{key}/{block}");
    let index = archive.index_for_name(&name);
    index.ok_or_else(|| Error::Damaged(format!("the session lacks {name}")))
}

/// By the archive's directory, with nothing inflated.
fn samples_held(
    archive: &mut Archive,
    channel: Option<&Channel>,
    blocks: u64,
) -> Result<u64, Error> {
    let Some(channel) = channel else { return Ok(0) };
    (0..blocks).try_fold(0u64, |sum, block| {
        let index = block_index(archive, channel.key, block)?;
        let bytes = archive
            .by_index_raw(index)
            .map_err(archive::damaged)?
            .size();
        Ok(sum.saturating_add(bytes.saturating_mul(8)))
    })
}

/// One channel's place in the current block.
struct Lane {
    probe: Probe,
    bytes: Vec<u8>,
    word: u64,
}

impl Lane {
    /// Moves to the word at `offset`, and returns the samples of it that differ from the one before.
    #[inline]
    fn load(&mut self, offset: usize, carried: u64) -> u64 {
        let rest = &self.bytes[offset..];
        let bytes = rest
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)));
        let before = self.word >> (carried - 1) & 1;
        self.word = u64::from_le_bytes(bytes);
        self.word ^ (self.word << 1 | before)
    }
}

impl Session<'_> {
    /// Returns the length that all the blocks have.
    fn read_block(&mut self, block: u64, lanes: &mut [Lane]) -> Result<usize, Error> {
        for lane in lanes.iter_mut() {
            let key = lane.probe.key;
            let index = block_index(&self.archive, key, block)?;
            if !archive::read_within(&mut self.archive, index, MAX_BLOCK_BYTES, &mut lane.bytes)? {
                return Err(Error::TooLarge(format!(
                    "the session's L-{key}/{block} inflates past the limit of 4 MiB; export it as VCD"
                )));
            }
        }
        let length = lanes.first().map_or(0, |lane| lane.bytes.len());
        if lanes.iter().any(|lane| lane.bytes.len() != length) {
            return Err(Error::Damaged(format!(
                "the channels of block {block} differ in length"
            )));
        }
        Ok(length)
    }
}

impl Body for Session<'_> {
    fn play(&mut self, probes: &[Probe], sampler: &mut Sampler) -> Result<(), Error> {
        let lane = |&probe| Lane {
            probe,
            bytes: Vec::new(),
            word: 0,
        };
        let mut lanes: Vec<_> = probes.iter().map(lane).collect();
        let (mut start, mut width) = (0, WORD_SAMPLES);
        for block in 0..self.blocks {
            lanes.retain(|lane| sampler.needs(lane.probe.mask));
            let length = self.read_block(block, &mut lanes)?;
            for offset in (0..length).step_by(8) {
                if start == self.samples {
                    return Ok(());
                }
                let mut changes = u64::from(start == 0);
                for lane in &mut lanes {
                    changes |= lane.load(offset, width);
                }
                width = (8 * (length - offset) as u64)
                    .min(WORD_SAMPLES)
                    .min(self.samples - start);
                changes &= u64::MAX >> (WORD_SAMPLES - width);
                while changes != 0 {
                    let place = u64::from(changes.trailing_zeros());
                    changes &= changes - 1;
                    sampler
                        .advance(self.rate.time_of((start + place) as i64))
                        .map_err(|halt| halt.error(|cause| Error::TooLarge(cause.into())))?;
                    for lane in &lanes {
                        sampler.set(lane.probe.mask, Level::from(lane.word >> place & 1 != 0));
                    }
                }
                start += width;
            }
        }
        if start < self.samples {
            return Err(Error::Damaged(format!(
                "the session holds {start} of its {} samples",
                self.samples
            )));
        }
        Ok(())
    }
}
