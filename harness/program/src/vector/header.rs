//! Parses the header lines of a vector file into a [`Setup`].

use ks07xx_model::{Device, Mux, Part, Unsupported, Vdd};

use super::lexer::{Parsed, Words};
use super::words::HERTZ;
use super::{FORMAT, Overrides, VectorError};
use crate::program::{Clock, Layout, Oscillator, Setup, Slave, Wires};

pub const KEYWORDS: [&str; 19] = [
    "format",
    "chip",
    "bus",
    "duty",
    "supply",
    "clock",
    "oscillator",
    "cl",
    "panel",
    "slave-clock",
    "m-lag",
    "oscck-lag",
    "fill",
    "seed",
    "skew",
    "aperture",
    "filter",
    "spikes",
    "timing-unit",
];

#[derive(Default)]
pub struct Header {
    /// Whether the file held calls or declarations, which are read by their looks.
    pub holds_code: bool,
    pub wires: Wires,
    /// Known once the header is finished. The setup then has the nearest chip and duty.
    pub device: Device,
    /// Whether a part that has no RTL will do.
    any_part: bool,
    /// What takes the place of the `chip` and `duty` lines, and of any other override.
    forced: (Option<Part>, Option<Mux>),
    part: Part,
    mux: Mux,
    vdd: Vdd,
    first_line_of_wires: Option<u32>,
    setup: Setup,
    clock: Option<Clock>,
    layout: Option<Layout>,
    slave_clock: Option<Clock>,
    m_lag_ns: u32,
    oscck_lag_ns: u32,
    lines: Vec<(String, u32)>,
}

impl Header {
    pub fn for_any_part(part: Option<Part>, mux: Option<Mux>) -> Self {
        Self {
            any_part: true,
            forced: (part, mux),
            ..Self::default()
        }
    }

    pub fn first_line_of_wires(&self) -> Option<u32> {
        self.first_line_of_wires
    }

    pub fn require_rtl(&self) -> Result<(), VectorError> {
        let chip = self.device.part().require_rtl();
        chip.map(drop).map_err(|error| self.blame("chip", &error))
    }

    fn blame(&self, keyword: &str, error: &Unsupported) -> VectorError {
        VectorError {
            line: self.line_of(keyword),
            message: error.to_string(),
        }
    }

    pub fn knows(keyword: &str) -> bool {
        KEYWORDS.contains(&keyword)
    }

    pub fn line_of(&self, keyword: &str) -> Option<u32> {
        self.lines
            .iter()
            .find(|(seen, _)| seen == keyword)
            .map(|(_, line)| *line)
    }

    pub fn parse(&mut self, words: &mut Words, line: u32) -> Parsed<()> {
        let keyword = words.next("a keyword")?;
        if let Some(first) = self.line_of(keyword) {
            return Err(format!("`{keyword}` was already given on line {first}"));
        }
        self.lines.push((keyword.to_owned(), line));
        let setup = &mut self.setup;
        match keyword {
            "format" => {
                let format: u32 = words.integer("a format version")?;
                if !(1..=FORMAT).contains(&format) {
                    return Err(format!("this release reads format {FORMAT}, not {format}"));
                }
            }
            "chip" => self.part = words.parse("the chip")?,
            "bus" => setup.bus = words.parse("the bus")?,
            "duty" => self.mux = words.parse("the duty")?,
            "supply" => {
                self.vdd = words.parse("the supply")?;
                words.take("v");
            }
            "clock" => self.clock = Some(clock(words)?),
            "oscillator" if words.take("fast") => setup.oscillator = Oscillator::Fast,
            "oscillator" if words.take("real") => setup.oscillator = Oscillator::Real,
            "oscillator" => setup.oscillator = Oscillator::Hz(words.scaled(&HERTZ)?),
            "cl" if words.take("internal") => setup.external_cl = None,
            "cl" if words.take("external") => {
                let excess = words.peek().map(|_| words.integer("a number of ticks"));
                setup.external_cl = Some(excess.transpose()?.unwrap_or(0));
            }
            "cl" => return Err("`cl` takes `internal` or `external`".into()),
            "panel" => self.layout = Some(words.named()?),
            "slave-clock" => self.slave_clock = Some(clock(words)?),
            "m-lag" => self.m_lag_ns = words.scaled(&[("ns", 1.0)])?,
            "oscck-lag" => self.oscck_lag_ns = words.scaled(&[("ns", 1.0)])?,
            "fill" => setup.fill = words.named()?,
            "seed" => setup.seed = words.integer("a seed")?,
            _ => {
                self.first_line_of_wires.get_or_insert(line);
                super::wires::parse(keyword, words, &mut self.wires)?;
            }
        }
        Ok(())
    }

    pub fn finish(&mut self, overrides: Overrides) -> Result<Setup, VectorError> {
        let slave_line = ["slave-clock", "m-lag", "oscck-lag"]
            .into_iter()
            .find_map(|keyword| self.line_of(keyword));
        if self.layout.is_none() && slave_line.is_some() {
            let message = "there is no slave without a `panel` line".into();
            return Err(VectorError {
                line: slave_line,
                message,
            });
        }
        let part = self.forced.0.or(overrides.chip.map(Part::from));
        let mux = self.forced.1.or(overrides.duty.map(Mux::from));
        self.lines.retain(|(keyword, _)| match keyword.as_str() {
            "chip" => part.is_none(),
            "duty" => mux.is_none(),
            _ => true,
        });
        let (part, mux) = (part.unwrap_or(self.part), mux.unwrap_or(self.mux));
        let (setup, supply) = (self.setup, self.vdd.nearest());
        let bus = overrides.bus.unwrap_or(setup.bus);
        self.device = Device::new(part, mux).map_err(|error| self.blame("duty", &error))?;
        part.timing(self.vdd, bus)
            .map_err(|error| self.blame("supply", &error))?;
        if !self.any_part {
            self.require_rtl()?;
        }
        let clock = self.clock.unwrap_or(Clock::for_supply(supply));
        Ok(Setup {
            chip: part.nearest(),
            bus,
            duty: mux.nearest(),
            supply,
            fill: overrides.fill.unwrap_or(setup.fill),
            clock,
            slave: self.layout.map(|layout| Slave {
                layout,
                clock: self.slave_clock.unwrap_or(clock),
                m_lag_ns: self.m_lag_ns,
                oscck_lag_ns: self.oscck_lag_ns,
            }),
            ..setup
        })
    }
}

fn clock(words: &mut Words) -> Parsed<Clock> {
    let hz = words.scaled(&HERTZ)?;
    let phase_ps = if words.take("phase") {
        words.scaled(&[("ps", 1.0), ("ns", 1e3)])?
    } else {
        0
    };
    Ok(Clock { hz, phase_ps })
}
