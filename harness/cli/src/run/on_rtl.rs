//! `ks07xx run` on the simulated core.

use std::path::Path;

use ks07xx_bench::Options;
use ks07xx_check::Warning;
use ks07xx_program::Test;
use ks07xx_regress::DEFAULT_FOLDER;

use super::Args;
use crate::design::Length;
use crate::error::Verdict;
use crate::run_report::RunReport;
use crate::{output, waveform};

pub fn main(args: &Args, test: &Test, in_the_text: Vec<Warning>) -> Verdict {
    let program = &test.program;
    let layout = program.setup.slave.map(|slave| slave.layout);
    let painter = args
        .picture
        .prepare(program.setup.duty, layout, args.json)?;
    args.waveform.prepare()?;
    args.video.prepare(&args.picture)?;
    let options = Options {
        measure: true,
        ..Options::default()
    };
    args.design.choose(Length::Long)?;
    let simulate = || (args.pace).simulate(&program.setup, |rtl| rtl.run(test, options));
    let simulated = ks07xx_sim::guard::naming(&args.file.path.to_string_lossy(), simulate);
    let outcome = simulated.outcome;
    let mut report = RunReport::on_glass(program, &outcome, &painter.mount);
    report.clocks_evaluated = simulated.clocks_evaluated;
    args.complete(&mut report, program, &outcome, in_the_text, &painter)?;
    report.pass &= args.video.save(test, &args.picture, &report.master.state)?;
    let usual = Path::new(DEFAULT_FOLDER).join("run.vcd");
    let (failure, waves) = (outcome.failure.as_ref(), &args.waveform);
    let save = || waves.save(test, failure, waveform::WHOLE_RUN, &usual, &[]);
    let saved = waves.any_given().then(save).transpose()?;
    args.print(&report)?;
    if failure.is_some() {
        note_slow_clock(test);
    }
    saved.map_or(Ok(()), |path| waves.open(&path))?;
    Ok(report.pass)
}

/// A transfer that the clock misses looks just like a bug in the RTL.
fn note_slow_clock(test: &Test) {
    let setup = &test.program.setup;
    let least = test.wires.slowest_hz(setup.chip, setup.supply, setup.bus);
    if !test.keeps_up() {
        output::note(format_args!(
            "note: a clock under {:.1} MHz misses transfers at this bus's limits; if that is the \
             cause, raise `clock` or slow them with `timing`",
            (f64::from(least) / 1e5).ceil() / 10.0
        ));
    }
}
