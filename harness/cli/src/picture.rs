//! The flags that ask for pictures of the glass, and the printing of them.
//!
//! A command flattens [`Args`] into its own, calls [`Args::prepare`] before it runs anything, and
//! gives the resulting [`Painter`] what it measured.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::ValueEnum;
use ks07xx_glass::{Crystal, Image, Mount, Mounting, Power, RowOrder, Shares, Size};
use ks07xx_model::{FinalState, Mux};
use ks07xx_program::Layout;

use crate::error::Error;
use crate::{files, output, voltage_units};

/// The flags that ask for a picture and describe the glass.
#[derive(clap::Args)]
#[group(id = "picture")]
pub struct Args {
    /// Save what the glass shows as a PNG
    #[arg(long, value_name = "F", help_heading = "Picture")]
    pub png: Option<PathBuf>,
    /// Draw it in the terminal (on standard error with --json)
    #[arg(long, help_heading = "Picture")]
    show: bool,
    /// The glass's size, such as 128x64 [default: every SEG and scanned COM, with the icon line]
    #[arg(long, value_name = "WxH", help_heading = "Picture")]
    pub size: Option<Size>,
    /// The lowest SEG pin that the glass is wired to [default: 0]
    #[arg(long, value_name = "N", help_heading = "Picture")]
    pub first_seg: Option<usize>,
    /// How the glass is mounted [default: normal]
    ///
    /// The bus cannot tell how a glass is mounted, so set this if the picture comes out mirrored.
    #[arg(long, value_enum, ignore_case = true)]
    #[arg(value_name = "HOW", help_heading = "Picture")]
    pub orientation: Option<Orientation>,
    /// The rows' COM pins from the top: normal, swap-halves, interleaved, or such as 32-63,0-31
    #[arg(long, value_name = "ORDER", help_heading = "Picture")]
    row_order: Option<RowOrder>,
    /// Shade by RMS voltage, for a glass that is best at this V0
    ///
    /// Take it from the module's datasheet. If the firmware sets about 10% less, the picture is
    /// faint, and at 10% more it is dark all over.
    #[arg(long, value_name = "VOLTS", value_parser = glass_volts, help_heading = "Picture")]
    glass_v0: Option<f64>,
    /// The bias at which it is, as 1/N or N [default: the one in use]
    #[arg(long, value_name = "N", value_parser = glass_bias, requires = "glass_v0")]
    #[arg(help_heading = "Picture")]
    glass_bias: Option<u8>,
}

fn glass_volts(text: &str) -> Result<f64, &'static str> {
    let volts = Some(voltage_units::volts(text)?).filter(|volts| (1.0..=30.0).contains(volts));
    volts.ok_or("give 1 to 30 volts")
}

fn glass_bias(text: &str) -> Result<u8, &'static str> {
    let bias = Some(voltage_units::bias(text)?).filter(|n| (4..=16).contains(n));
    bias.ok_or("give a bias from 1/4 to 1/16")
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Orientation {
    /// SEG0 on the left, COM0 on top
    Normal,
    /// SEG0 on the right; firmware sets ADC=1
    MirrorX,
    /// COM0 at the bottom; firmware sets SHL=1
    MirrorY,
    /// Both
    #[value(name = "rotate-180")]
    Rotate180,
    /// As the firmware addresses it, going by ADC and SHL
    Auto,
}

impl Orientation {
    fn suiting(state: &FinalState) -> Self {
        [Self::Normal, Self::MirrorX, Self::MirrorY, Self::Rotate180]
            [usize::from(state.adc) + 2 * usize::from(state.shl)]
    }
}

impl Args {
    /// Whether the columns, and the rows, are mirrored. `auto` goes by `state`.
    pub fn mirrors(&self, state: Option<&FinalState>) -> (bool, bool) {
        use Orientation::*;
        let how = match self.orientation {
            Some(Auto) => state.map(Orientation::suiting),
            given => given,
        };
        (
            matches!(how, Some(MirrorX | Rotate180)),
            matches!(how, Some(MirrorY | Rotate180)),
        )
    }

    /// Checks that the glass fits the panel and that the PNG can be written. `layout` is that of a
    /// two-chip panel; `json` keeps standard output free.
    pub fn prepare(
        &self,
        duty: impl Into<Mux>,
        layout: Option<Layout>,
        json: bool,
    ) -> Result<Painter<'_>, Error> {
        let duty = duty.into();
        let mut mounting = Mounting::default();
        (mounting.size, mounting.first_seg) = (self.size, self.first_seg);
        mounting.row_order = self.row_order.clone().unwrap_or_default();
        let mount =
            Mount::of(duty, layout, mounting).map_err(|misfit| Error(misfit.to_string()))?;
        if let Some(path) = &self.png {
            files::probe(path, "png")?;
        }
        Ok(Painter {
            args: self,
            mount,
            crystal: self
                .glass_v0
                .map(|v0| Crystal::of(v0, self.glass_bias, duty)),
            json,
        })
    }
}

/// Whether a drawing on this stream may have colours.
pub fn colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Makes the pictures that were asked for.
pub struct Painter<'a> {
    args: &'a Args,
    pub mount: Mount,
    crystal: Option<Crystal>,
    json: bool,
}

impl Painter<'_> {
    /// The glass, given each chip's shares, master first. `auto` goes by `state`.
    pub fn image(&self, chips: &[&Shares], power: Power, state: Option<&FinalState>) -> Image {
        let (columns, rows) = self.args.mirrors(state);
        let mount = self.mount.clone().mirrored(columns, rows);
        match self.crystal {
            Some(crystal) => crystal.shade(mount.image(chips), power),
            None => mount.image(chips),
        }
    }

    /// Saves and draws the glass, given the master's state.
    pub fn paint(&self, chips: &[&Shares], state: &FinalState) -> Result<(), Error> {
        self.present(chips, state.into(), Some(state))
    }

    /// The same, where the state may not be known.
    pub fn present(
        &self,
        chips: &[&Shares],
        power: Power,
        state: Option<&FinalState>,
    ) -> Result<(), Error> {
        let Args { png, show, .. } = self.args;
        if png.is_none() && !show {
            return Ok(());
        }
        let image = self.image(chips, power, state);
        if let Some(path) = png {
            files::replace(path, |out| out.write_all(&image.png()?))?;
            output::note(format_args!("picture: {}", files::escaped(path.display())));
        }
        match (show, self.json) {
            (false, _) => {}
            (true, true) => output::drawing(&image.drawing(colour(&io::stderr())), true)?,
            (true, false) => output::drawing(&image.drawing(colour(&io::stdout())), false)?,
        }
        if let Some(crystal) = self.crystal {
            output::note(format_args!("glass: {}", crystal.compare(power)));
        }
        if let Some(state) = state.filter(|state| state.adc || state.shl)
            && self.args.orientation.is_none()
            && let Some(how) = Orientation::suiting(state).to_possible_value()
        {
            let (adc, shl, how) = (u8::from(state.adc), u8::from(state.shl), how.get_name());
            output::note(format_args!(
                "hint: with ADC={adc} and SHL={shl} the picture may be mirrored; try --orientation auto (here {how})"
            ));
        }
        Ok(())
    }
}
