//! `ks07xx check`: what the chip saw in a logic-analyser capture, and what is wrong with it.

mod animate;
#[cfg(feature = "rtl")]
mod rtl;
mod text;

use std::fs::File;
use std::path::PathBuf;

use ks07xx_capture::{Options, PinMap, SampleRate};
use ks07xx_check::{Recording, Report, Seconds};
use ks07xx_model::{Bus, Device, Mux, Part, Vdd};
use ks07xx_program::Side;

use crate::choices;
use crate::error::{Error, Verdict};
use crate::{files, output, picture};

/// How much of the transaction list is printed without `--all`.
const MOST_LINES: usize = 60;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ks07xx check boot.sr --png screen.png
  ks07xx check boot.sr --size 128x64 --orientation auto --animate boot.gif
  ks07xx check boot.sr --rtl --as-captured --clock 24MHz
  ks07xx check digital.csv --map cs1b=0,resetb=1,rs=2,sclk=3,sid=4 --chip ks0724
  ks07xx check boot.sr --chip st7567 --supply 2.8
  ks07xx check sim.vcd --map db=tb.lcd_data --vec boot.vec --rtl --json")]
#[command(mut_arg("show", |show| show
    .default_value("true")
    .default_value_if("json", "true", "false")
    .help("Draw it in the terminal even with --json, on standard error")))]
#[command(mut_arg("video", |video| video.requires("rtl").conflicts_with("at")))]
pub struct Args {
    /// A VCD or FST file, a sigrok (.sr) or DSView (.dsl) session, or an analyser's digital CSV export
    capture: PathBuf,
    /// The controller
    #[arg(long, default_value_t, value_parser = choices::part())]
    chip: Part,
    /// The host interface [default: told from the channels]
    #[arg(long, value_parser = choices::bus())]
    bus: Option<Bus>,
    /// Channels, by name or number, for the pins cs1b cs2 rs sclk sid e_rd rw_wr db0..db7 resetb
    ///
    /// Channels with the usual names, such as CS, A0, SCK or MOSI, need no map. A channel is a
    /// name, a bit such as port[3], a number, or none. db=NAME maps a whole vector.
    #[arg(long, value_name = "PIN=CHANNEL,...")]
    map: Vec<String>,
    /// The logic's volts, for the timing table
    #[arg(long, default_value_t, value_name = "VOLTS")]
    supply: Vdd,
    /// Lines in a frame
    #[arg(long, default_value_t, value_parser = choices::mux())]
    duty: Mux,
    /// The analyser's rate, such as 24MHz [default: from the file]
    ///
    /// An edge is known only to within one sample, so the rate decides which timing limits can be
    /// judged.
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<SampleRate>,
    /// List every transaction on a line of its own, and more of the violations
    #[arg(long)]
    all: bool,
    /// Write the transactions to this vector file
    ///
    /// The file has the transfers and resets without their timing, and `run` plays it.
    #[arg(long, value_name = "FILE")]
    vec: Option<PathBuf>,
    /// Also play the transactions on the RTL
    #[arg(long)]
    rtl: bool,
    /// With --rtl, drive the captured edges at their own times: will the core keep up?
    #[arg(long, requires = "rtl", conflicts_with = "video")]
    as_captured: bool,
    /// With --as-captured, the core's system clock
    #[arg(long, value_name = "RATE", value_parser = clock, requires = "as_captured", default_value = "36MHz")]
    clock: u32,
    /// Exit 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    picture: picture::Args,
    #[command(flatten)]
    video: crate::video::Args,
    /// Picture the screen at this time in the capture, such as 12.5ms [default: its end]
    #[arg(
        long,
        value_name = "TIME",
        allow_hyphen_values = true,
        help_heading = "Picture"
    )]
    at: Option<Seconds>,
    /// Save the screen over the whole capture, as an animated .png or a .gif
    #[arg(long, value_name = "F", help_heading = "Picture")]
    animate: Option<PathBuf>,
}

/// A bare number is taken as MHz if it could not be hertz.
fn clock(text: &str) -> Result<u32, &'static str> {
    let in_range = |text: &str| {
        let hz = text.parse::<SampleRate>().ok()?.hertz();
        (1_000_000..=200_000_000).contains(&hz).then_some(hz as u32)
    };
    let hz = in_range(text).or_else(|| in_range(&format!("{text}MHz")));
    hz.ok_or("give a clock from 1 to 200 MHz, such as 48MHz")
}

impl Args {
    fn options(&self) -> Result<Options, Error> {
        let map = self
            .map
            .join(",")
            .parse::<PinMap>()
            .map_err(|error| Error(format!("--map: {error}")))?;
        Ok(Options {
            chip: self.chip.nearest(),
            supply: self.supply.nearest(),
            bus: self.bus,
            map,
            sample_rate: self.sample_rate,
        })
    }

    /// The part with its duty, if it has that duty and takes this supply.
    fn device(&self) -> Result<Device, ks07xx_model::Unsupported> {
        self.chip.timing(self.supply, Bus::Serial)?;
        Device::new(self.chip, self.duty)
    }

    /// Finds out, before any work, whether each output can be written without loss.
    fn probe_outputs(&self) -> Result<(), Error> {
        files::input(&self.capture, "the capture");
        self.picture
            .png
            .iter()
            .try_for_each(|path| files::probe(path, "png"))?;
        self.video.prepare(&self.picture)?;
        self.vec
            .iter()
            .try_for_each(|path| files::probe(path, "vec"))?;
        self.animate
            .iter()
            .try_for_each(|path| animate::prepare(path).map(drop))
    }

    fn blame(&self, error: ks07xx_check::Error) -> Error {
        match error {
            ks07xx_check::Error::Capture(cause) => Error::in_file(&self.capture, cause),
            other => Error(other.to_string()),
        }
    }
}

/// What came of `--rtl`.
struct Replay {
    pass: bool,
    video_failed: bool,
    words: String,
    json: serde_json::Value,
}

/// What `--json` prints.
#[derive(serde::Serialize)]
struct Json<'a> {
    pass: bool,
    rtl: Option<serde_json::Value>,
    #[serde(flatten)]
    report: Report<'a>,
}

pub fn main(args: &Args) -> Verdict {
    let device = args.device().map_err(|error| Error(error.to_string()))?;
    if args.rtl {
        let refuse = |error| Error(format!("--rtl: {error}"));
        args.chip.require_rtl().map_err(refuse)?;
    }
    #[cfg(not(feature = "rtl"))]
    if args.rtl {
        return Err(crate::without_rtl::refuse("--rtl"));
    }
    let options = args.options()?;
    args.probe_outputs()?;
    let painter = args.picture.prepare(args.duty, None, args.json)?;
    let file = File::open(&args.capture).map_err(|error| Error::in_file(&args.capture, error))?;
    let blame = |error| args.blame(error);
    let recording = match args.as_captured {
        true => Recording::read_with_edges(file, &options, args.duty.nearest()),
        false => Recording::read_on(file, &options, device, args.supply),
    };
    let recording = recording.map_err(blame)?;
    let mut report = recording.report(&painter.mount.wired(Side::Master));
    let mut pictured = report.state.clone();
    if let Some(time) = args.at {
        let (screen, span) = (recording.screen_at(time).map_err(blame)?, recording.span());
        (report.panel, pictured) = (screen.panel, screen.state);
        if !span.contains(&time) {
            let (first, last) = span.into_inner();
            output::note(format_args!(
                "note: --at is {time}, and the bus is busy from {first} to {last}"
            ));
        }
    }
    if let Some(path) = &args.animate {
        animate::save(path, &recording, &painter, &report.state)?;
    }

    if let Some(path) = &args.vec {
        files::write(path, files::sealed(recording.test().map_err(blame)?))?;
    }
    #[cfg(feature = "rtl")]
    let rtl = args
        .rtl
        .then(|| rtl::play(args, &recording, &report))
        .transpose()?;
    #[cfg(not(feature = "rtl"))]
    let rtl: Option<Replay> = None;
    let rtl_failed = rtl.as_ref().is_some_and(|replay| !replay.pass);
    let video_failed = rtl.as_ref().is_some_and(|replay| replay.video_failed);
    let denied = if args.deny_warnings {
        report.warnings.len()
    } else {
        0
    };
    let mut faults = vec![
        (report.timing_violations, "timing violation"),
        (report.wrong_reads, "wrong read"),
        (rtl_failed.into(), "failure on the RTL"),
        (video_failed.into(), "video fault"),
        (denied as u64, "warning"),
    ];
    faults.retain(|(count, _)| *count > 0);
    let pass = faults.is_empty();

    if args.json {
        painter.paint(&[&report.panel], &pictured)?;
        let rtl = rtl.map(|replay| replay.json);
        return output::json(&Json { pass, rtl, report }).map(|()| pass);
    }
    let most_lines = (!args.all).then_some(MOST_LINES);
    output::stream(|out| report.transactions.write(out, most_lines))?;
    painter.paint(&[&report.panel], &pictured)?;
    output::stream(|out| text::findings(out, &report, args.all))?;
    if let Some(replay) = rtl {
        output::print(format_args!("on the RTL: {}", replay.words))?;
    }
    output::print(text::verdict(&report, &faults))?;
    Ok(pass)
}
