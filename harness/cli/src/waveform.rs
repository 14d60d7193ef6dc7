//! The flags that ask for a waveform, and the files that they make.

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ks07xx_bench::wave::{self, Request, View};
use ks07xx_bench::{Failure, Pin, Test};
use ks07xx_debug::waveform::{Viewer, find_converter, save_fst, save_vcd};

use crate::error::Error;
use crate::{files, output};

/// From power-up to the end, in picoseconds.
pub const WHOLE_RUN: Range<u64> = 0..u64::MAX;

#[derive(clap::Args)]
#[group(id = "waveform")]
pub struct Args {
    /// Save the waveform as VCD, with GTKWave and Surfer sessions beside it
    #[arg(long, value_name = "F", help_heading = "Waveform")]
    vcd: Option<PathBuf>,
    /// The same as FST, which is far smaller; needs GTKWave's vcd2fst
    #[arg(long, value_name = "F", help_heading = "Waveform")]
    fst: Option<PathBuf>,
    /// Record from this time after power-up, as in 120us or 1.5ms
    #[arg(long, value_name = "TIME", value_parser = picoseconds, help_heading = "Waveform")]
    from: Option<u64>,
    /// Record up to this time
    #[arg(long, value_name = "TIME", value_parser = picoseconds, help_heading = "Waveform")]
    to: Option<u64>,
    /// COM and SEG pins to show in volts too, as in com5,seg40
    ///
    /// A COM pin drives a row of the glass, and a SEG pin a column.
    #[arg(long, value_name = "PINS", value_parser = level_pin, value_delimiter = ',')]
    #[arg(help_heading = "Waveform")]
    analog: Vec<Pin>,
    /// Open the waveform in this viewer, or in whichever is installed
    #[arg(
        long,
        value_name = "VIEWER",
        value_parser = viewer(),
        ignore_case = true,
        require_equals = true
    )]
    #[arg(help_heading = "Waveform")]
    open: Option<Option<Viewer>>,
}

fn picoseconds(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let number: Option<f64> = number.trim().parse().ok();
    let scale = match unit {
        "" if number == Some(0.0) => Some(1.0),
        _ => ks07xx_model::time_unit(unit).map(|power| 10f64.powi(power as i32)),
    };
    let time = number.zip(scale).map(|(number, scale)| number * scale);
    let time = time
        .filter(|time| *time >= 0.0)
        .map(|time| time.round() as u64);
    time.ok_or("give a time with its unit (ps, ns, us, ms or s), as in 120.5us")
}

fn viewer() -> impl TypedValueParser<Value = Viewer> {
    let names = PossibleValuesParser::new(Viewer::ALL.map(Viewer::program));
    names.try_map(|name| {
        let is_named = |viewer: &Viewer| viewer.program().eq_ignore_ascii_case(&name);
        Viewer::ALL
            .into_iter()
            .find(is_named)
            .ok_or("no such viewer")
    })
}

fn level_pin(text: &str) -> Result<Pin, &'static str> {
    match text.trim().parse() {
        Ok(pin @ (Pin::Com(_) | Pin::Seg(_))) => Ok(pin),
        _ => Err("the pins with a voltage are com0 to com63, coms, and seg0 to seg131"),
    }
}

impl Args {
    /// Whether any of these flags was given.
    pub fn any_given(&self) -> bool {
        let files = self.vcd.is_some() || self.fst.is_some();
        let window = self.from.is_some() || self.to.is_some();
        files || window || !self.analog.is_empty() || self.open.is_some()
    }

    /// Checks the flags, the files and the tools before anything runs.
    pub fn prepare(&self) -> Result<(), Error> {
        if self.to.is_some_and(|to| to <= self.from.unwrap_or(0)) {
            return Err(Error("--to must be later than --from".into()));
        }
        if let Some(path) = &self.vcd {
            files::probe(path, "vcd")?;
        }
        if let Some(path) = &self.fst {
            files::probe(path, "fst")?;
            find_converter()?;
        }
        self.open.map(Viewer::find).transpose().map(drop)
    }

    /// Saves what was asked for, and returns the file to open. `window` and `usual` are the times
    /// and the VCD file to use if the flags give none. The sessions show the `suspects` first.
    pub fn save(
        &self,
        test: &Test,
        failure: Option<&Failure>,
        window: Range<u64>,
        usual: &Path,
        suspects: &[String],
    ) -> Result<PathBuf, Error> {
        let request = Request {
            window: match (self.from, self.to) {
                (None, None) => window,
                (from, to) => from.unwrap_or(WHOLE_RUN.start)..to.unwrap_or(WHOLE_RUN.end),
            },
            failure,
            analog: &self.analog,
        };
        if let Some(fst) = &self.fst {
            announce(fst, &save_fst(fst, test, &request, suspects)?);
        }
        let vcd = match (&self.vcd, &self.fst) {
            (Some(vcd), _) => vcd,
            (None, Some(fst)) => return Ok(fst.clone()),
            (None, None) => {
                usual.parent().map_or(Ok(()), files::make_folder)?;
                usual
            }
        };
        announce(vcd, &save_vcd(vcd, test, &request, suspects)?);
        Ok(vcd.into())
    }

    /// Runs the viewer, if one was asked for, until the user closes it.
    pub fn open(&self, waveform: &Path) -> Result<(), Error> {
        self.open
            .map_or(Ok(()), |choice| Viewer::find(choice)?.show(waveform))
    }
}

fn announce(path: &Path, view: &View) {
    let [from, to] = [view.span.start, view.span.end].map(|time| time as f64 / 1e6);
    let path = files::escaped(path.display());
    output::note(format_args!("waveform: {path} ({from:.3} to {to:.3} us)"));
    if view.cut_short {
        let limit = wave::MAX_BYTES >> 20;
        output::note(format_args!(
            "It ends early, at the limit of {limit} MiB; choose a part with --from and --to."
        ));
    }
}
