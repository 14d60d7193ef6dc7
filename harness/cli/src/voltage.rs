//! `ks07xx voltage`: the LCD voltages for some settings, or the settings for a voltage.

use ks07xx_check::voltage::Query;
use ks07xx_model::{Circuit, Device, Mux, Part, Resistors};

use crate::choices;
use crate::error::{Error, Verdict};
use crate::output;
use crate::voltage_units::{bias, ohms, register, volts};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ks07xx voltage --resistor 6 --volume 0x30 --bias 9      what these settings give
  ks07xx voltage --chip ks0724 --v0 9.5 --bias 1/9        the bytes that come nearest
  ks07xx voltage --v0 10 --vdd 3.3 --boost 4 --ra 1M --rb 4M7 --temperature -10")]
pub struct Args {
    /// The controller
    #[arg(long, default_value_t, value_parser = choices::part())]
    chip: Part,
    /// Lines in a frame
    #[arg(long, default_value_t, value_parser = choices::mux())]
    duty: Mux,
    /// The bias, as 1/N or N [default: as after reset]
    ///
    /// At bias 1/N, the steps from V0 to V1 and from V1 to V2 are each V0/N. A glass is made for
    /// one bias.
    #[arg(long, value_name = "N", value_parser = bias)]
    bias: Option<u8>,
    /// The resistor select, 0 to 7 [default: as after reset]
    ///
    /// The coarse setting of V0: the instructions 20 to 27.
    #[arg(long, value_name = "N", value_parser = register, conflicts_with = "ra")]
    resistor: Option<u8>,
    /// The electronic volume, 0 to 63 or 0x00 to 0x3F [default: 32]
    ///
    /// The fine setting of V0: the byte that follows the instruction 81.
    #[arg(long, value_name = "N", value_parser = register)]
    volume: Option<u8>,
    /// Find the settings that come nearest this V0
    #[arg(long, value_name = "VOLTS", value_parser = volts)]
    #[arg(conflicts_with_all = ["resistor", "volume", "external_v0"])]
    v0: Option<f64>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    board: Board,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Board")]
struct Board {
    /// The converter's input: VDD, or VCI on the ks0724
    #[arg(long, value_name = "VOLTS", value_parser = volts, default_value_t = 3.0)]
    vdd: f64,
    /// The converter's factor, 2 to 5 on Samsung's chips [default: 5 on those]
    ///
    /// On the other parts, the default is the lowest usual factor that reaches V0.
    #[arg(long, value_name = "N")]
    boost: Option<u8>,
    /// The BSTS pin; low limits the converter's input to 4 V (ks0713, s6b1713) [default: high]
    #[arg(long, value_name = "LEVEL", value_enum, ignore_case = true)]
    bsts: Option<Level>,
    /// With INTRS low, the resistor from VR to ground, such as 1M or 470k
    #[arg(long, value_name = "OHMS", value_parser = ohms, requires = "rb")]
    ra: Option<f64>,
    /// With INTRS low, the resistor from V0 to VR
    #[arg(long, value_name = "OHMS", value_parser = ohms, requires = "ra")]
    rb: Option<f64>,
    /// A reference on VEXT (ks0724, ks0711)
    #[arg(long, value_name = "VOLTS", value_parser = volts)]
    external_vref: Option<f64>,
    /// A supply on VOUT, with the converter off
    #[arg(long, value_name = "VOLTS", value_parser = volts, conflicts_with = "boost")]
    external_vout: Option<f64>,
    /// A supply on V0, with the converter and regulator off
    #[arg(long, value_name = "VOLTS", value_parser = volts, conflicts_with = "boost")]
    external_v0: Option<f64>,
    /// TEMPS is high: VREF drifts by -0.2 %/C, not -0.05 (ks0713, s6b1713)
    #[arg(long)]
    temps: bool,
    /// The chip's temperature
    #[arg(long, value_name = "CELSIUS", default_value_t = 25.0)]
    #[arg(allow_negative_numbers = true)]
    temperature: f64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Level {
    #[value(aliases = ["l", "0"])]
    Low,
    #[value(aliases = ["h", "1"])]
    High,
}

impl Board {
    fn circuit(&self) -> Circuit {
        let divider = self.ra.zip(self.rb);
        Circuit {
            vdd: self.vdd,
            boost: self.boost.unwrap_or(Circuit::default().boost),
            resistors: divider.map_or(Resistors::Internal, |(ra, rb)| Resistors::External {
                ra,
                rb,
            }),
            external_vref: self.external_vref,
            external_vout: self.external_vout,
            external_v0: self.external_v0,
            temps: self.temps,
            temperature: self.temperature,
        }
    }
}

pub fn main(args: &Args) -> Verdict {
    let mut query = Query::default();
    let device = Device::new(args.chip, args.duty).map_err(|error| Error(error.to_string()))?;
    (query.device, query.circuit) = (Some(device), args.board.circuit());
    query.any_boost = args.board.boost.is_none();
    (query.bias, query.resistor, query.volume) = (args.bias, args.resistor, args.volume);
    query.v0 = args.v0;
    query.bsts = args.board.bsts.map(|level| level == Level::High);
    let report = query.report().map_err(|error| Error(error.to_string()))?;
    if args.json {
        output::json(&report)?
    } else {
        output::print(&report)?
    }
    Ok(true)
}
