//! The picture that the core is showing, from its COM and SEG outputs alone.

use std::fmt;

use ks07xx_glass::{Glass, Power};
use ks07xx_model::Chip;
use ks07xx_ports::{Output, Outputs};

use crate::protocol::{Action, Report, control};
use crate::{Board, Error, Identity};

/// More ticks than any frame has.
const LONGEST_FRAME_TICKS: usize = 1024;
const TICKS_AT_ONCE: usize = 128;

/// What a board was showing.
pub struct Snapshot {
    /// What its pins did to the glass over a whole drive cycle.
    pub glass: Glass,
    /// Its outputs at the end.
    pub outputs: Outputs,
    /// False if M stood still: the core is in reset, asleep, or clocked from outside.
    pub scanning: bool,
}

/// A snapshot for printing. The keys that `run --json` also has mean the same.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Where it was taken.
    pub board: Identity,
    /// As in [`Snapshot`].
    pub scanning: bool,
    /// The DISP pin.
    pub display_on: bool,
    /// The share of its time that each dot is lit.
    pub panel: Vec<Vec<f64>>,
    /// The n of the bias 1/n.
    pub bias: u32,
    /// The regulator's set point.
    pub v0: f64,
    /// What the power circuits were told.
    #[serde(skip)]
    pub power: Power,
}

impl Snapshot {
    /// Sums it up, given the board that it is of.
    pub fn summary(&self, board: &Identity) -> Summary {
        Summary {
            board: board.clone(),
            scanning: self.scanning,
            display_on: self.outputs.get(Output::Disp) != 0,
            panel: self.glass.picture(),
            bias: self.outputs.get(Output::Bias),
            v0: v0(board.chip, &self.outputs),
            power: power(board.chip, &self.outputs),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = match (self.scanning, self.display_on) {
            (false, _) => {
                "no picture: the core is in reset, in power save, or clocked from outside"
            }
            (true, false) => "the display is off: the core has not been sent AF",
            (true, true) => "the display is on",
        };
        let Self {
            board, bias, v0, ..
        } = self;
        write!(f, "{board}\n{state}; bias 1/{bias}, V0 {v0:.2} V")
    }
}

fn v0(chip: Chip, pins: &Outputs) -> f64 {
    chip.v0_set_point(
        pins.get(Output::Resistor) as u8,
        pins.get(Output::Volume) as u8,
    )
}

pub(crate) fn power(chip: Chip, pins: &Outputs) -> Power {
    let circuits = [Output::ConverterEn, Output::RegulatorEn, Output::FollowerEn];
    let bits = circuits
        .iter()
        .fold(0, |bits, &on| bits << 1 | pins.get(on));
    Power::new(bits as u8, pins.get(Output::Bias) as u8, v0(chip, pins))
}

impl Board<'_> {
    /// Watches the outputs for a whole drive cycle. The header keeps the bus and nothing is reset;
    /// the scan is only slowed to the link's pace meanwhile.
    pub fn snapshot(&mut self) -> Result<Snapshot, Error> {
        self.afresh(Self::expose_glass)
    }

    fn expose_glass(&mut self) -> Result<Snapshot, Error> {
        // The gray mode cannot be read, and twelve frames are whole cycles of either length.
        let frames = if self.identity().chip.is_gray() {
            12
        } else {
            2
        };
        let first = self.execute(&[(Action::control(control::OWN_TICKS), Report::Sample)])?;
        let mut outputs = first[0].sample.ok_or(Error::Senseless)?;
        let mut glass = Glass::new(outputs.get(Output::Bias) as u8);
        let (mut edges, mut ticks_since_edge) = (0, 0);
        while edges <= frames && ticks_since_edge < LONGEST_FRAME_TICKS {
            for answer in self.execute(&[(Action::Tick, Report::OnChange); TICKS_AT_ONCE])? {
                let sample = answer.sample.ok_or(Error::Senseless)?;
                ticks_since_edge += 1;
                if sample.get(Output::Fr) != outputs.get(Output::Fr) {
                    (edges, ticks_since_edge) = (edges + 1, 0);
                }
                if (1..=frames).contains(&edges) {
                    glass.expose(&sample, 1);
                }
                outputs = sample;
            }
        }
        self.act([Action::control(0)])?;
        Ok(Snapshot {
            glass,
            outputs,
            scanning: edges > frames,
        })
    }
}
