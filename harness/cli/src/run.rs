//! `ks07xx run`: one vector file.

#[cfg(feature = "rtl")]
mod on_rtl;

use ks07xx_check::Warning;
use ks07xx_judge::Outcome;
use ks07xx_program::{Expect, ModelTest, Program, Step};

use crate::error::{Error, Verdict};
use crate::output;
use crate::picture::{self, Painter};
use crate::run_report::RunReport;
use crate::vector_file::VectorFile;

const EXAMPLES: &str = "Examples:
  ks07xx run init.vec --png screen.png
  ks07xx run init.vec --vcd init.vcd --analog com5,seg40 --open
  ks07xx run init.vec --chip ks0724 --bus serial --duty 55 --json
  ks07xx run init.vec --chip st7565r --show";

const A_VECTOR_FILE: &str = "A vector file:
  chip ks0724                      # the header is optional
  cmd  A2 26 81 17 2F AF           # instructions, in hex: bias, contrast, power, display on
  cmd  B3 10 05                    # page 3, column 5
  data 12 34 FF*4                  # a byte is 8 pixels of a column; *4 repeats it
  cmd  05
  read xx 12 34                    # the first read is a dummy
  expect pixels com25 seg5 1 0     # row 25, from column 5 on";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, after_long_help = format!("{A_VECTOR_FILE}\n\n{EXAMPLES}"))]
pub struct Args {
    #[command(flatten)]
    file: VectorFile,
    /// Run on the model alone, with no RTL; a part that has no RTL always does
    #[arg(long)]
    model: bool,
    /// Exit 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[cfg(feature = "rtl")]
    #[command(flatten)]
    design: crate::design::Args,
    #[cfg(feature = "rtl")]
    #[command(flatten)]
    pace: crate::pace::Args,
    #[command(flatten)]
    picture: picture::Args,
    #[command(flatten)]
    video: crate::video::Args,
    #[cfg(feature = "rtl")]
    #[command(flatten)]
    waveform: crate::waveform::Args,
}

pub fn main(args: &Args) -> Verdict {
    let (test, in_the_text) = args.file.read_any()?;
    let blame = |error| args.file.blame(error);
    if args.model || test.device().part().rtl().is_none() {
        return on_model(args, &test.for_model().map_err(blame)?, in_the_text);
    }
    #[cfg(feature = "rtl")]
    return on_rtl::main(args, &test.for_rtl().map_err(blame)?, in_the_text);
    #[cfg(not(feature = "rtl"))]
    Err(crate::without_rtl::refuse("`run` without --model"))
}

fn on_model(args: &Args, test: &ModelTest, in_the_text: Vec<Warning>) -> Verdict {
    let why = match args.model {
        true => "--model runs no RTL".into(),
        false => format!("the {} has no RTL", test.device.part()),
    };
    if let Some(flag) = args.flag_for_rtl() {
        return Err(Error(format!("{flag} needs the RTL, and {why}")));
    }
    let painter = args.picture.prepare(test.device.mux(), None, args.json)?;
    let outcome = ks07xx_judge::play_model(test);
    let mut report = RunReport::on_model(test, &outcome, &painter.mount);
    args.complete(&mut report, &test.program, &outcome, in_the_text, &painter)?;
    if args.json && !args.model {
        output::note(format_args!("note: {why}, so no RTL ran"));
    }
    args.print(&report)?;
    // A pin that holds on the RTL can fail here only because the scan is elsewhere.
    let failed = outcome.failure.and_then(|failure| failure.step);
    if let Some(Step::Expect(expect)) = failed.map(|step| &test.program.steps[step])
        && matches!(**expect, Expect::Pin(..))
    {
        output::note(
            "note: on the model the scan moves only in waits, by whole ticks of the real oscillator; \
             if the pin depends on the scan, put `wait row N` before it",
        );
    }
    Ok(report.pass)
}

impl Args {
    fn flag_for_rtl(&self) -> Option<&'static str> {
        #[cfg(feature = "rtl")]
        if self.waveform.any_given() {
            return Some("a waveform");
        } else if self.design.rtl_dir.is_some() {
            return Some("--rtl-dir");
        }
        self.video.video.as_ref().map(|_| "--video")
    }

    /// Adds the warnings that do not come from the bus, and makes the pictures.
    fn complete(
        &self,
        report: &mut RunReport,
        program: &Program,
        outcome: &Outcome,
        in_the_text: Vec<Warning>,
        painter: &Painter,
    ) -> Result<(), Error> {
        report.warnings.splice(..0, in_the_text);
        let dc = ks07xx_check::dc_warnings(program, outcome, &report.warnings);
        report.warnings.extend(dc);
        report.pass &= !self.deny_warnings || report.warnings.is_empty();
        let chips = [&report.master].into_iter().chain(&report.slave);
        let panels: Vec<_> = chips.map(|chip| &chip.panel[..]).collect();
        painter.paint(&panels, &report.master.state)
    }

    fn print(&self, report: &RunReport) -> Result<(), Error> {
        match self.json {
            true => output::json(report),
            false => output::print(report),
        }
    }
}
