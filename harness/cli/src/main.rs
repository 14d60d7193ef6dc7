//! The `ks07xx` command: arguments, printing and reports.

mod board;
#[cfg(feature = "rtl")]
mod build;
mod campaign;
mod check;
mod choices;
mod completions;
#[cfg(feature = "rtl")]
mod conform;
#[cfg(feature = "rtl")]
mod design;
mod error;
mod manual;
mod merge;
mod output;
#[cfg(feature = "rtl")]
mod pace;
mod picture;
#[cfg(feature = "rtl")]
mod regress;
#[cfg(feature = "rtl")]
mod replay;
mod report;
mod run;
mod run_report;
mod vector_file;
mod video;
mod voltage;
mod voltage_units;
#[cfg(feature = "rtl")]
mod watch;
#[cfg(feature = "rtl")]
mod waveform;
#[cfg(not(feature = "rtl"))]
mod without_rtl;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use ks07xx_files as files;
#[cfg(not(feature = "rtl"))]
use {without_rtl as build, without_rtl as conform, without_rtl as regress, without_rtl as replay};

/// Verify the KS07xx LCD controller core, and bring such displays up.
///
/// Exit code 0 means pass, 1 that a check failed, 2 bad input or usage.
#[derive(Parser)]
#[command(
    name = "ks07xx",
    version,
    max_term_width = 100,
    after_help = "Examples:
  ks07xx regress                     check the RTL against the model
  ks07xx replay ks0724-3f9a2c71d0    one case again, with waveforms
  ks07xx run init.vec --show         what an init table puts on the glass
  ks07xx check capture.sr            what a real bus did, and what is wrong with it
  ks07xx board selftest --port sim   the bring-up checks, on the simulated board"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Let outputs replace files that ks07xx did not write
    #[arg(long, global = true, display_order = 900)]
    force: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run the directed vectors and random cases on the RTL and the model
    ///
    /// Each case drives the Verilated core and a reference model with the same bus traffic, and
    /// compares every output on every clock. Failures are grouped by rule. One of each group is
    /// shrunk to a few transfers, and saved with its waveform.
    ///
    /// The results go to report.html, report.json and junit.xml in the output folder. They depend
    /// on the seed, and not on the number of cores or shards.
    Regress(regress::Args),
    /// Run one vector file on the RTL and the model
    ///
    /// A vector file is a test as text: the bytes to send, waits, and what you expect to read or
    /// see. An init table pasted from C or Python will do. Every output of the core is also
    /// compared with the model on every clock, and likely mistakes, such as a display left off, get
    /// a warning. With --model, or for a part that has no RTL, it runs on the model alone.
    Run(run::Args),
    /// Run one case of a regression again, with waveforms
    ///
    /// A random case is made again from its id alone, so no file from the regression is needed. The
    /// waveform shows the pins of the core beside the values that the model expected.
    Replay(replay::Args),
    /// Build the models of a folder of RTL, and run nothing
    ///
    /// The other commands build what they need by themselves. This fills the cache beforehand, so
    /// that the shards of a regression do not each compile the same models.
    Build(build::Args),
    /// Work out V0 to V4 from settings, or the settings for a wanted V0
    ///
    /// V0 is the highest of the voltages that drive the glass, and sets its contrast. V1 to V4 are
    /// fractions of it, chosen by the bias. The result includes the instruction bytes for these
    /// settings. All parts are taken as ideal.
    Voltage(voltage::Args),
    /// Run the same checks on an FPGA board
    ///
    /// The board runs a bitstream from scripts/fpga and talks over USB. With --port sim a simulated
    /// board takes its place.
    Board(board::Args),
    /// Join the shards of a regression into one report
    ///
    /// The result is the report that a single run would have given. A shard that is missing,
    /// repeated, interrupted or from another run is refused.
    Merge(merge::Args),
    /// Write a regression's page again, with the results of other checks
    ///
    /// Each added file is a JSON object with the keys title, pass, summary, columns and rows, and
    /// becomes one section. The exit code is 1 if the regression or any section failed.
    Report(report::Args),
    /// Decode a logic-analyser capture, check its timing and say what is wrong
    ///
    /// This lists the transfers that the chip saw, draws the screen, measures the bus against the
    /// datasheet's timing table, and warns of likely mistakes. The file's format is told from its
    /// content.
    ///
    /// The exit code is 1 for a timing violation or a wrong read. Warnings change it only with
    /// --deny-warnings.
    Check(check::Args),
    /// Judge someone else's controller against the datasheet
    ///
    /// The core, in Verilog, needs only a clock, a reset and a byte-wide bus; --template prints an
    /// adapter. One run finds all the differences that reads can show, and gives each its rule, a
    /// few transfers that show it, and a waveform. It needs Verilator and a C++ compiler.
    ///
    /// Where the datasheet is silent, a difference is noted and does not change the exit code. Rules
    /// that could not be seen are listed, and never count as passed.
    Conform(conform::Args),
    /// Print a shell's tab completion script
    Completions(completions::Args),
    /// Write the man pages
    Manual(manual::Args),
}

fn main() -> ExitCode {
    let cli: Cli = output::arguments();
    files::guard(cli.force);
    #[cfg(feature = "rtl")]
    design::prepare_process();
    let passed = match cli.command {
        Command::Regress(args) => regress::main(&args),
        Command::Run(args) => run::main(&args),
        Command::Replay(args) => replay::main(&args),
        Command::Build(args) => build::main(&args),
        Command::Voltage(args) => voltage::main(&args),
        Command::Board(args) => board::main(&args),
        Command::Merge(args) => merge::main(&args),
        Command::Report(args) => report::main(&args),
        Command::Check(args) => check::main(&args),
        Command::Conform(args) => conform::main(&args),
        Command::Completions(args) => completions::main(&args, Cli::command()),
        Command::Manual(args) => manual::main(&args, Cli::command()),
    };
    match passed {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            output::note(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}
