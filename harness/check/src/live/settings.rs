//! The part and the options that a display is made with, read the same way for every language.

use std::fmt::Display;
use std::str::FromStr;

use ks07xx_glass::{Mount, Mounting};
use ks07xx_model::{Bus, BusTiming, Device, Part, Registers};

use super::Refusal;
use crate::examiner::Examiner;

const OPTIONS: &str = "bus, supply, duty, size, first-seg, row-order and orientation";

#[derive(Clone)]
pub(super) struct Settings {
    pub(super) part: Part,
    pub(super) bus: Bus,
    pub(super) timing: BusTiming,
    pub(super) mount: Mount,
    device: Device,
    /// Whether the columns, and the rows, are mirrored. `None` goes by ADC and SHL.
    mirrors: Option<(bool, bool)>,
}

impl Settings {
    /// The options have the names and values of the flags of `check`.
    pub(super) fn parse(part: &str, options: &str) -> Result<Self, Refusal> {
        let part: Part = part.parse().map_err(refusal)?;
        let (mut bus, mut supply, mut duty) = Default::default();
        let (mut mounting, mut mirrors) = (Mounting::default(), Some((false, false)));
        let mut seen = Vec::new();
        for word in options.split_whitespace() {
            let (name, text) = word.split_once('=').ok_or_else(|| {
                Refusal(format!("{word:?} is not NAME=VALUE, such as bus=serial"))
            })?;
            let name = name.to_ascii_lowercase().replace('_', "-");
            match name.as_str() {
                _ if seen.contains(&name) => return Err(Refusal(format!("{name} is given twice"))),
                "bus" => bus = value(word, text)?,
                "supply" => supply = value(word, text)?,
                "duty" => duty = value(word, text)?,
                "size" => mounting.size = Some(value(word, text)?),
                "first-seg" => mounting.first_seg = Some(value(word, text)?),
                "row-order" => mounting.row_order = value(word, text)?,
                "orientation" => mirrors = orientation(text)?,
                _ => {
                    let message = format!("unknown option {name:?}; the options are {OPTIONS}");
                    return Err(Refusal(message));
                }
            }
            seen.push(name);
        }
        let device = Device::new(part, duty).map_err(refusal)?;
        let mount = Mount::of(duty, None, mounting)
            .map_err(|misfit| refusal(misfit.to_string().trim_start_matches('-')))?;
        Ok(Self {
            part,
            bus,
            timing: part.timing(supply, bus).map_err(refusal)?,
            mount,
            device,
            mirrors,
        })
    }

    pub(super) fn examiner(&self) -> Examiner {
        Examiner::new(self.device, &self.timing)
    }

    /// The glass as the viewer sees it.
    pub(super) fn mounted(&self, registers: &Registers) -> Mount {
        let (columns, rows) = self.mirrors.unwrap_or((registers.adc, registers.shl));
        self.mount.clone().mirrored(columns, rows)
    }
}

fn refusal(cause: impl Display) -> Refusal {
    Refusal(cause.to_string())
}

fn value<T: FromStr<Err: Display>>(word: &str, text: &str) -> Result<T, Refusal> {
    let explain = |cause| Refusal(format!("{}: {cause}", word.escape_debug()));
    text.parse().map_err(explain)
}

fn orientation(text: &str) -> Result<Option<(bool, bool)>, Refusal> {
    match text.to_ascii_lowercase().as_str() {
        "normal" => Ok(Some((false, false))),
        "mirror-x" => Ok(Some((true, false))),
        "mirror-y" => Ok(Some((false, true))),
        "rotate-180" => Ok(Some((true, true))),
        "auto" => Ok(None),
        _ => Err(Refusal(format!(
            "unknown orientation {text:?}; the choices are normal, mirror-x, mirror-y, rotate-180, auto"
        ))),
    }
}
