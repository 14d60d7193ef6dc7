//! The parts of `scripts/signoff` that need the bench. docs/verification.md gives the method.

mod cases;
mod coverage;
mod files;
mod mutation;
mod netlist;
mod section;
mod spec_model;
mod subject;
mod trace;
mod variant;

use std::error::Error;
use std::process::ExitCode;

use clap::{Args, Parser, ValueEnum};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// A helper of scripts/signoff, which is the command to use.
#[derive(Parser)]
enum Command {
    /// Copies the sources and times the cases, for the parts that follow
    Prepare,
    /// Generates a part's designs, and runs it on them
    Run(Job),
    /// Judges the counts that the board's tests have left
    JudgeBoards,
    /// Checks that every rule is tested and that docs/traceability.md is current
    Trace {
        /// Rewrite docs/traceability.md first
        #[arg(long)]
        write: bool,
    },
}

#[derive(Args)]
struct Job {
    part: Part,
    /// Take a sample
    #[arg(long)]
    quick: bool,
    /// Which mutants
    #[arg(long, default_value_t = mutation::SEED)]
    seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Coverage,
    Netlist,
    Model,
    Mutation,
    Triggered,
}

fn main() -> ExitCode {
    ks07xx_sim::guard::install();
    let verdict = match Command::parse() {
        Command::Prepare => prepare().map(|()| true),
        Command::Run(job) => run(&job),
        Command::JudgeBoards => coverage::judge_boards().and_then(|done| done.publish("boards")),
        Command::Trace { write } => {
            trace::check(write).and_then(|section| section.publish("trace"))
        }
    };
    match verdict {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("signoff: {error}");
            ExitCode::from(2)
        }
    }
}

fn prepare() -> Result<()> {
    files::empty_dir(&files::work(""))?;
    files::copy_sources()?;
    cases::profile()
}

fn run(&Job { part, quick, seed }: &Job) -> Result<bool> {
    let cases = cases::load()?;
    match part {
        Part::Coverage => coverage::run(&cases)?.publish("coverage"),
        Part::Netlist => netlist::run(&cases, quick)?.publish("netlist"),
        Part::Model => spec_model::run(&cases, quick)?.publish("model"),
        Part::Mutation => mutation::cells::run(&cases, seed, quick)?.publish("mutation"),
        Part::Triggered => mutation::triggered::run(&cases, seed, quick)?.publish("triggered"),
    }
}
