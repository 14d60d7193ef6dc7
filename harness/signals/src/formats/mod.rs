//! The file formats. Each reader lists its channels, then plays their levels into a sampler.

mod archive;
mod csv;
mod dsview;
mod dump;
mod fst;
mod sigrok;
pub mod source;
mod vcd;

use std::io::{BufRead, Cursor, Read};

use crate::channel::Channel;
use crate::error::{Error, FORMATS};
use crate::time::SampleRate;
use source::{Input, Opened, SALEAE_EXPORT, Text, too_few_channels};

fn unsupported<T>(what: &str, advice: &str) -> Result<T, Error> {
    Err(Error::Unsupported(format!("{what}; {advice}")))
}

/// Reads a file's header. `rate` overrides the sample rate in it. Text is never sought in.
pub fn open<'a>(input: &'a mut dyn Input, rate: Option<SampleRate>) -> Result<Opened<'a>, Error> {
    let (header, body) = open_any(input, rate)?;
    let wires = header.channels.iter().flat_map(Channel::wires).take(3);
    // With analog channels, the better advice is that those cannot be used.
    let these = match (wires.count(), header.analog.len()) {
        (1, 0) => "one channel",
        (2, 0) => "two channels",
        _ => return Ok((header, body)),
    };
    let labels: Vec<_> = header.channels.iter().map(Channel::label).collect();
    Err(too_few_channels(&format!(
        "{these} ({})",
        labels.join(", ")
    )))
}

fn open_any<'a>(input: &'a mut dyn Input, rate: Option<SampleRate>) -> Result<Opened<'a>, Error> {
    let mut magic = Vec::new();
    input.take(8).read_to_end(&mut magic)?;
    match magic.as_slice() {
        [b'P', b'K', 3 | 5, ..] => return open_session(input, rate),
        [0, 0, 0, 0, 0, 0, 0, 1] | [0xFE, 0, 0, 0, ..] => return fst::open(input, rate),
        [0x1F, 0x8B, ..] => return unsupported("this is a gzip file", "unpack it first"),
        b"<SALEAE>" => return unsupported("this is a Saleae binary export", SALEAE_EXPORT),
        [b'G', b'H', b'D', b'L', b'w', ..] => {
            return unsupported("this is a GHW trace", "run GHDL with --fst or --vcd");
        }
        _ => {}
    }
    let mut text = Text::new(Cursor::new(magic).chain(input))?;
    let start = text.fill_buf()?;
    if start.trim_ascii().is_empty() {
        return unsupported("the file is empty", FORMATS);
    }
    // sigrok-cli may print a line of its own before the VCD.
    let mut lines = start
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty());
    if lines.by_ref().take(3).any(|line| line.starts_with(b"$")) {
        vcd::open(text, rate)
    } else {
        csv::open(text, rate)
    }
}

fn open_session<'a>(
    input: &'a mut dyn Input,
    rate: Option<SampleRate>,
) -> Result<Opened<'a>, Error> {
    let mut archive = archive::open(input)?;
    if let Some(settings) = archive::Settings::read(&mut archive, "metadata")? {
        sigrok::open(archive, &settings, rate)
    } else if let Some(settings) = archive::Settings::read(&mut archive, "header")? {
        dsview::open(archive, &settings, rate)
    } else if archive.index_for_name("meta.json").is_some() {
        unsupported(
            "this is a Saleae .sal session, whose format is private",
            SALEAE_EXPORT,
        )
    } else if archive.index_for_name("waveform.csv").is_some() {
        unsupported(
            "this is a Vivado .ila archive",
            "unzip it, and check its waveform.csv",
        )
    } else {
        unsupported(
            "this zip archive is not a sigrok session, nor one of DSView",
            FORMATS,
        )
    }
}
