//! `ks07xx replay`: one case of a regression again, with its waveform.

use std::path::{Path, PathBuf};
use std::time::Instant;

use ks07xx_bench::{Options, wave};
use ks07xx_debug::Inquiry;
use ks07xx_debug::evidence::{Reduced, SHRINK_TIME};
use ks07xx_program::{Case, Test};
use ks07xx_regress::report::{Cause, ShrunkCase};
use ks07xx_regress::{DEFAULT_FOLDER, test_of};

use crate::design::{self, Length};
use crate::error::{Error, Verdict};
use crate::run_report::RunReport;
use crate::{output, pace, waveform};

#[derive(clap::Args)]
#[command(
    after_help = "Without --from and --to, the waveform covers the time around the failure, \
or all of a case that passes.

Examples:
  ks07xx replay ks0724-3f9a2c71d0 --open
  ks07xx replay ks0724-3f9a2c71d0 --shrink --open
  ks07xx replay ks0724-3f9a2c71d0 --from 100us --to 250us --fst part.fst
  ks07xx replay ks0724-3f9a2c71d0 --print > case.vec"
)]
pub struct Args {
    /// A case id that `regress` printed, or the name of a directed vector
    case: Case,
    /// Shrink the case if it fails, save that as shrunk.vec, and replay it instead
    ///
    /// Shrinking removes and simplifies steps for as long as the case still fails in the same way.
    /// The result is diagnosed too: what goes wrong first, and the lines of RTL to look at.
    #[arg(long)]
    shrink: bool,
    /// Print the case as a vector file, and run nothing
    #[arg(long, conflicts_with_all = ["json", "shrink", "waveform"])]
    print: bool,
    /// The files go in DIR/replay/CASE
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    design: design::Args,
    #[command(flatten)]
    pace: pace::Args,
    #[command(flatten)]
    waveform: waveform::Args,
}

/// What `--json` prints.
#[derive(serde::Serialize)]
struct ReplayReport<'a> {
    case: String,
    waveform: String,
    shrunk: Option<ShrunkCase>,
    cause: Option<Cause>,
    #[serde(flatten)]
    run: &'a RunReport,
}

pub fn main(args: &Args) -> Verdict {
    let test = test_of(args.case)?;
    if args.print {
        return output::stream(|out| write!(out, "{test}")).map(|()| true);
    }
    args.waveform.prepare()?;
    args.design.choose(Length::Short)?;
    let case = args.case.to_string();
    let folder = args.out.join("replay").join(&case);
    let shrunk = args.shrink.then(|| shrink(&case, &test, &folder));
    let shrunk = shrunk.transpose()?.flatten();
    let diagnose = |shrunk: &Reduced| Inquiry::default().diagnose(&case, &test, &shrunk.test);
    let (cause, suspects) = shrunk.as_ref().and_then(diagnose).unzip();
    let (test, shrunk, name) = match shrunk {
        Some(Reduced { test, summary, .. }) => (test, Some(summary), "shrunk.vcd"),
        None => (test, None, "case.vcd"),
    };

    let options = Options {
        measure: true,
        ..Options::default()
    };
    let setup = &test.program.setup;
    let run = |options| (args.pace).simulate(setup, |rtl| rtl.run_case(args.case, &test, options));
    let measured = run(options);
    let mut outcome = measured.outcome;
    // Measuring the glass takes more frames, in which some other check may fail first.
    let in_regress = run(Options::default()).outcome.failure;
    outcome.failure = in_regress.or(outcome.failure);
    let mut report = RunReport::new(&test.program, &outcome);
    report.clocks_evaluated = measured.clocks_evaluated;
    // Test traffic is full of what would be mistakes in firmware.
    report.warnings.clear();

    let failure = outcome.failure.as_ref();
    let window = failure.map_or(waveform::WHOLE_RUN, |at| {
        wave::window_around(at, &test.program)
    });
    let saved = args.waveform.save(
        &test,
        failure,
        window,
        &folder.join(name),
        &suspects.unwrap_or_default(),
    )?;
    match &report.failure {
        _ if args.json => output::json(&ReplayReport {
            case,
            waveform: saved.to_string_lossy().into(),
            shrunk,
            cause,
            run: &report,
        })?,
        Some(failure) => output::stream(|out| {
            writeln!(out, "FAIL {case}: {failure}")?;
            cause.map_or(Ok(()), |cause| ks07xx_regress::write_diagnosis(out, &cause))
        })?,
        None => output::print(format_args!(
            "PASS {case}: {} transfers on the {} bus, {} clocks checked",
            report.transfers, report.bus, report.clocks
        ))?,
    }
    args.waveform.open(&saved)?;
    Ok(report.pass)
}

fn shrink(case: &str, test: &Test, folder: &Path) -> Result<Option<Reduced>, Error> {
    let Some(shrunk) = Reduced::new(case, test, Instant::now() + SHRINK_TIME)? else {
        output::note("No check of the RTL fails, so there is nothing to shrink.");
        return Ok(None);
    };
    let path = folder.join("shrunk.vec");
    shrunk.save(&path)?;
    output::note(format_args!("{}: {}", shrunk.summary, path.display()));
    Ok(Some(shrunk))
}
