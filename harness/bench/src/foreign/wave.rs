//! A waveform of a foreign core's ports, and of whatever signals its build kept.

use std::io::{self, Write};

use ks07xx_sim::{ForeignCore, ForeignInputs};
use vcd::{IdCode, TimescaleUnit, Value, Writer};

/// The contract has no clock rate, so this is only for the eye.
const HALF_PERIOD_NS: u64 = 5;

const PORTS: [(&str, u32); 10] = [
    ("clk", 1),
    ("reset", 1),
    ("write", 1),
    ("read", 1),
    ("rs", 1),
    ("data_in", 8),
    ("data_out", 8),
    ("peek_page", 4),
    ("peek_column", 9),
    ("peek_data", 8),
];

struct Track {
    path: String,
    width: u32,
    /// Its number in the core, if it is no port.
    signal: Option<usize>,
    value: Option<u64>,
}

pub struct Recording {
    tracks: Vec<Track>,
    /// Time, track and value.
    changes: Vec<(u64, usize, u64)>,
    now_ns: u64,
    sampled_ns: u64,
}

impl Recording {
    pub fn new(core: &ForeignCore) -> Self {
        let track = |path, width, signal| Track {
            path,
            width,
            signal,
            value: None,
        };
        let ports = PORTS.map(|(name, width)| track(format!("ports.{name}"), width, None));
        let signals = core.signals().into_iter().enumerate();
        let mut inside: Vec<Track> = signals
            .filter(|(_, it)| it.depth == 1 && it.width <= 64 && it.name.contains('.'))
            .map(|(number, it)| track(it.name, it.width, Some(number)))
            .collect();
        inside.sort_by(|a, b| a.path.cmp(&b.path));
        Self {
            tracks: ports.into_iter().chain(inside).collect(),
            changes: Vec::new(),
            now_ns: 0,
            sampled_ns: 0,
        }
    }

    /// As [`ForeignCore::hold`], half a clock at a time.
    pub fn hold(
        &mut self,
        core: &mut ForeignCore,
        pins: ForeignInputs,
        clocks: u32,
    ) -> Result<(u8, Option<u8>), String> {
        let mut shown = self.half(core, pins, false)?;
        for nth in 0..clocks {
            if nth > 0 {
                self.half(core, pins, false)?;
            }
            shown = self.half(core, pins, true)?;
        }
        Ok(shown)
    }

    fn half(
        &mut self,
        core: &mut ForeignCore,
        pins: ForeignInputs,
        high: bool,
    ) -> Result<(u8, Option<u8>), String> {
        let (data_out, peek_data) = core.hold(pins, high.into())?;
        let ports: [u64; PORTS.len()] = [
            high.into(),
            pins.reset.into(),
            pins.write.into(),
            pins.read.into(),
            pins.rs.into(),
            pins.data_in.into(),
            data_out.into(),
            pins.peek_page.into(),
            pins.peek_column.into(),
            peek_data.unwrap_or(0).into(),
        ];
        let number = |bytes: &[u8]| (bytes.iter().rev()).fold(0, |sum, &it| sum << 8 | it as u64);
        for (nth, track) in self.tracks.iter_mut().enumerate() {
            let value = (track.signal).map_or_else(|| ports[nth], |it| number(core.value(it)));
            if track.value.replace(value) != Some(value) {
                self.changes.push((self.now_ns, nth, value));
            }
        }
        self.now_ns += HALF_PERIOD_NS;
        Ok((data_out, peek_data))
    }

    pub fn note_sample(&mut self) {
        self.sampled_ns = self.now_ns - HALF_PERIOD_NS;
    }

    /// `judge.expected` gets its value at the last sample, which is the wrong one.
    pub fn write(mut self, expected: u8, out: &mut dyn Write) -> io::Result<()> {
        let at = self.changes.partition_point(|it| it.0 <= self.sampled_ns);
        let change = (self.sampled_ns, self.tracks.len(), expected.into());
        self.changes.insert(at, change);
        self.tracks.push(Track {
            path: "judge.expected".into(),
            width: 8,
            signal: None,
            value: None,
        });

        let mut vcd = Writer::new(out);
        vcd.version(concat!("ks07xx ", env!("CARGO_PKG_VERSION")))?;
        vcd.timescale(1, TimescaleUnit::NS)?;
        let codes = self.declare(&mut vcd)?;
        let mut written_ns = None;
        for &(time_ns, nth, value) in &self.changes {
            if written_ns.replace(time_ns) != Some(time_ns) {
                vcd.timestamp(time_ns)?;
            }
            let bit = |bit: u32| Value::from(value >> bit & 1 == 1);
            match self.tracks[nth].width {
                1 => vcd.change_scalar(codes[nth], bit(0))?,
                width => vcd.change_vector(codes[nth], (0..width).rev().map(bit))?,
            }
        }
        vcd.timestamp(self.now_ns)
    }

    fn declare(&self, vcd: &mut Writer<&mut dyn Write>) -> io::Result<Vec<IdCode>> {
        let (mut open, mut codes) = (Vec::<&str>::new(), Vec::new());
        for track in &self.tracks {
            let mut scopes: Vec<&str> = track.path.split('.').collect();
            let name = scopes.pop().unwrap_or_default();
            let shared = open.iter().zip(&scopes).take_while(|(a, b)| a == b).count();
            (shared..open.len()).try_for_each(|_| vcd.upscope())?;
            (scopes[shared..].iter()).try_for_each(|scope| vcd.add_module(scope))?;
            codes.push(vcd.add_wire(track.width, name)?);
            open = scopes;
        }
        open.iter().try_for_each(|_| vcd.upscope())?;
        vcd.enddefinitions()?;
        Ok(codes)
    }
}
