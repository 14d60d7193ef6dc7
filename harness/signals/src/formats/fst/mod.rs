//! FST traces, through `fst-reader`. That is `wellen`'s own FST reader; used alone, it streams one
//! block at a time, where `wellen` loads whole signals.

mod guard;
mod survey;

use std::io::{BufReader, Cursor, Read};

use flate2::read::GzDecoder;
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError,
};

use super::dump::{Ticks, Tree};
use super::source::{Body, Format, Input, Opened, rewind};
use crate::error::Error;
use crate::sampler::{Level, Probe, Sampler};
use crate::time::SampleRate;
use guard::{damaged, guarded, unguarded};
use survey::{MAX_PART_BYTES, survey, too_large};

/// The kind of block that holds a whole trace in gzip's form, after two lengths.
const WRAPPER: u8 = 254;

struct Trace<'a> {
    reader: FstReader<BufReader<Box<dyn Input + 'a>>>,
    ticks: Ticks,
}

pub(super) fn open<'a>(
    input: &'a mut dyn Input,
    rate: Option<SampleRate>,
) -> Result<Opened<'a>, Error> {
    let mut input = BufReader::new(unwrapped(input)?);
    survey(&mut input)?;
    let mut reader = guarded(|| FstReader::open(input))?.map_err(damaged)?;

    let stated = reader.get_header();
    let power = u32::try_from(i32::from(stated.timescale_exponent) + 15).ok();
    let timescale_fs = power.and_then(|power| 10u64.checked_pow(power));
    let mut tree = Tree::default();
    tree.timescale_fs = Some(timescale_fs.ok_or_else(|| damaged("its time unit is out of range"))?);
    tree.remarks = stated.version.to_lowercase();
    let mut declared = Ok(());
    let take = |entry| {
        if declared.is_ok() {
            declared = unguarded(|| declare(&mut tree, entry));
        }
    };
    guarded(|| reader.read_hierarchy(take))?.map_err(damaged)?;
    declared?;
    let (header, ticks) = tree.finish(Format::Fst, rate, None)?;
    Ok((header, Box::new(Trace { reader, ticks })))
}

fn unwrapped<'a>(input: &'a mut dyn Input) -> Result<Box<dyn Input + 'a>, Error> {
    rewind(input, "an FST trace")?;
    let mut start = [0; 17];
    input.read_exact(&mut start).map_err(damaged)?;
    if start[0] != WRAPPER {
        return Ok(Box::new(input));
    }
    let mut bytes = Vec::new();
    let mut inflated = GzDecoder::new(input).take(MAX_PART_BYTES + 1);
    inflated.read_to_end(&mut bytes).map_err(damaged)?;
    if inflated.limit() == 0 {
        return Err(too_large());
    }
    Ok(Box::new(Cursor::new(bytes)))
}

fn declare(tree: &mut Tree, entry: FstHierarchyEntry) -> Result<(), Error> {
    use FstVarType::{Event, GenericString, Parameter, Real, RealParameter, RealTime, ShortReal};
    match entry {
        FstHierarchyEntry::Scope { name, .. } => {
            tree.spend(name.len() + 1)?;
            tree.enter(&name)?;
        }
        FstHierarchyEntry::UpScope => tree.leave(),
        FstHierarchyEntry::Var {
            tpe: Event | GenericString | Parameter | Real | RealParameter | RealTime | ShortReal,
            ..
        } => {}
        FstHierarchyEntry::Var {
            name,
            length,
            handle,
            ..
        } => {
            // As much as the same line of a VCD takes.
            tree.spend(name.len() + 20)?;
            if let Ok(width @ 1..) = i32::try_from(length) {
                tree.declare(&name, width, handle.get_index());
            }
        }
        _ => {}
    }
    Ok(())
}

impl Body for Trace<'_> {
    fn play(&mut self, probes: &[Probe], sampler: &mut Sampler) -> Result<(), Error> {
        let (ticks, end) = (self.ticks, self.reader.get_header().end_time);
        let advance = |sampler: &mut Sampler, time| {
            let advanced = sampler.advance(ticks.picoseconds(time));
            advanced.map_err(|halt| halt.error(damaged))
        };
        let mut by_key = probes.to_vec();
        by_key.sort_by_key(|probe| probe.key);
        let mut change = |time, signal: FstSignalHandle, digits: &[u8]| {
            advance(sampler, time)?;
            let key = signal.get_index();
            let from_first = &by_key[by_key.partition_point(|probe| probe.key < key)..];
            for probe in from_first.iter().take_while(|probe| probe.key == key) {
                let level = Level::in_vector(digits, probe.bit);
                sampler.set(probe.mask, level.unwrap_or(Level::Unknown));
            }
            Ok(())
        };
        let handle = |probe: &Probe| FstSignalHandle::from_index(probe.key);
        // The header's end time is not trusted to cover every change.
        let filter = FstFilter::new(0, u64::MAX, probes.iter().map(handle).collect());
        let played = guarded(|| {
            self.reader
                .read_signals(&filter, |time, signal, value| match value {
                    FstSignalValue::String(digits) => unguarded(|| change(time, signal, digits)),
                    FstSignalValue::Real(_) => Ok(()),
                })
        });
        match played? {
            Ok(()) => advance(sampler, end),
            Err(ReadSignalsError::ReadError(error)) => Err(damaged(error)),
            Err(ReadSignalsError::CallbackError(error)) => Err(error),
        }
    }
}
