//! `ks07xx board`: the same checks, on an FPGA board.

mod port;
mod regress;
mod run;
mod selftest;
mod snapshot;
mod watch;

use std::fmt::Display;

use ks07xx_board::Identity;
use ks07xx_model::{Chip, Duty, Role};

use crate::choices;
use crate::error::{Error, Verdict};
use crate::output;
use port::Port;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  scripts/fpga icebreaker ks0713 --flash
  ks07xx board selftest
  ks07xx board selftest --port sim --plant db1=db2
  ks07xx board run init.vec --port /dev/ttyUSB1 --png screen.png
  ks07xx board watch --size 128x64 --orientation mirror-x
  ks07xx board snapshot --png screen.png

This has been tested on the simulated board only, not on hardware.")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    port: Port,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Check the link, reset, data lines, DDRAM, each bus, the scan and the frame rate
    Selftest(selftest::Args),
    /// Run one vector file on the board and the model
    Run(run::Args),
    /// Run the directed vectors and random cases on the board and the model
    Regress(regress::Args),
    /// Run one case of a board regression again
    Replay(run::ReplayArgs),
    /// Draw the screen in the terminal, live, while the microcontroller runs
    Watch(watch::Args),
    /// Save what the microcontroller on the header has drawn
    Snapshot(snapshot::Args),
    /// Say whether the microcontroller's traffic fits the straps; or set them, and reset the core
    Straps(StrapsArgs),
}

#[derive(clap::Args)]
struct StrapsArgs {
    /// Lines in a frame [default: as it is]
    #[arg(long, value_parser = choices::duty())]
    duty: Option<Duty>,
    /// Where the scan timing comes from [default: as it is]
    #[arg(long, value_parser = choices::role())]
    role: Option<Role>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(Args { command, port }: &Args) -> Verdict {
    match command {
        Command::Selftest(args) => selftest::main(args, port),
        Command::Run(args) => run::main(args, port),
        Command::Regress(args) => regress::main(args, port),
        Command::Replay(args) => run::replay(args, port),
        Command::Watch(args) => watch::main(args, port),
        Command::Snapshot(args) => snapshot::main(args, port),
        Command::Straps(args) => straps(args, port),
    }
}

fn straps(args: &StrapsArgs, port: &Port) -> Verdict {
    let mut connection = port.connect(Chip::default())?;
    let &Identity {
        chip, duty, role, ..
    } = connection.board.identity();
    if args.duty.is_some() || args.role.is_some() {
        let (duty, role) = (args.duty.unwrap_or(duty), args.role.unwrap_or(role));
        if !chip.supports(duty) {
            return Err(Error(format!("the board's {chip} has no 1/{duty} duty")));
        }
        connection.with(|board| board.set_straps(duty, role))?;
    }
    let straps = connection.with(|board| board.straps())?;
    print(&straps, args.json).map(|()| true)
}

fn print(report: &(impl Display + serde::Serialize), json: bool) -> Result<(), Error> {
    if json {
        output::json(report)
    } else {
        output::print(report)
    }
}
