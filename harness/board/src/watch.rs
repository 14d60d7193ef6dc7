//! A live picture, from the board's camera (`rtl/fpga/ks07xx_camera.sv`).

use std::fmt;

use ks07xx_glass::Power;
use ks07xx_model::{COMS, SEGS};
use ks07xx_ports::Output;

use crate::protocol::{Action, LONGEST_FRAME, Register, Report, fact, state};
use crate::snapshot::power;
use crate::{Board, Error, Traffic};

/// The camera needs 13 frames at most, and each wait is at least one.
const MOST_WAITS: usize = 16;

/// What the glass shows at one moment.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct View {
    /// Why the picture is blank, if it must be.
    pub screen: Screen,
    /// The share of its time that each dot is lit: COM0 to COM63 and then COMS, by SEG.
    pub panel: Vec<Vec<f64>>,
    /// What the host's traffic has shown of the straps, if the bitstream judges that.
    pub traffic: Option<Traffic>,
    /// What the power circuits were told.
    #[serde(skip)]
    pub power: Power,
}

/// Whether the core is showing anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Screen {
    /// It scans, with the display on.
    On,
    /// It scans, with the display off.
    Off,
    /// M runs, but no COM is selected.
    Standby,
    /// M stands still.
    Stopped,
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::On => "the display is on",
            Self::Off => "the display is off: the core has not been sent AF",
            Self::Standby => "no picture: the core is in standby, or a slave out of step",
            Self::Stopped => "no picture: the core is in reset, asleep, or waiting for CL",
        })
    }
}

impl Board<'_> {
    /// Takes a picture of the next whole frame, or on the KS0711 of the next whole gray cycles.
    /// It takes neither the bus nor the oscillator, so the MPU and the scan run on undisturbed.
    pub fn watch(&mut self) -> Result<View, Error> {
        if self.identity().protocol < 2 {
            return Err(Error::NoCamera);
        }
        let traffic = self.header()?.traffic;
        self.afresh(|board| board.view(traffic))
    }

    fn view(&mut self, traffic: Option<Traffic>) -> Result<View, Error> {
        const COUNTS: usize = COMS * (1 + SEGS);
        let scanning = self.expose()?;
        let counts = if scanning {
            self.act([Action::Count; COUNTS])?
        } else {
            vec![0; COUNTS]
        };
        let panel = counts.chunks(1 + SEGS).map(shares).collect::<Option<_>>();
        let pins = self.execute(&[(Action::Look, Report::Sample)])?[0].sample;
        let (panel, pins) = panel.zip(pins).ok_or(Error::Senseless)?;
        let screen = if !scanning {
            Screen::Stopped
        } else if counts.iter().all(|&count| count == 0) {
            Screen::Standby
        } else if pins.get(Output::DispOe) > pins.get(Output::Disp) {
            Screen::Off
        } else {
            Screen::On
        };
        let power = power(self.identity().chip, &pins);
        Ok(View {
            screen,
            panel,
            traffic,
            power,
        })
    }

    /// Starts the camera and waits for it. False if M stands still.
    fn expose(&mut self) -> Result<bool, Error> {
        self.act([Action::Set(Register::Expose, 0)])?;
        for _ in 0..MOST_WAITS {
            let moving = self.time_frame()? < LONGEST_FRAME;
            let done = self.act([Action::Get(fact::STATE)])?[0] & state::EXPOSED != 0;
            if done || !moving {
                return Ok(done);
            }
        }
        Err(Error::Senseless)
    }
}

/// A COM's counts: how often it was sampled, then how often each dot was lit.
fn shares(counts: &[u8]) -> Option<Vec<f64>> {
    let (&samples, lit) = counts.split_first()?;
    let share = |&lit| (lit <= samples).then(|| f64::from(lit) / f64::from(samples.max(1)));
    lit.iter().map(share).collect()
}
