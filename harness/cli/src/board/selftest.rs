//! `ks07xx board selftest`.

use ks07xx_board::Selftest;
use ks07xx_model::Chip;

use super::Port;
use crate::choices;
use crate::error::Verdict;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// The chip that the board should be [default: whichever it is; ks0713 on --port sim]
    #[arg(long, value_parser = choices::chip())]
    chip: Option<Chip>,
    /// Also drive DB out through the header pins, to find shorts; unplug any MPU first. It
    /// refuses if it has seen one since power-up
    #[arg(long)]
    pins: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(args: &Args, port: &Port) -> Verdict {
    let (link, name) = port.open(args.chip.unwrap_or_default())?;
    let mut printed = Ok(());
    let result = Selftest::run(link, args.chip, args.pins, &mut |finding| {
        if args.json {
            output::note(finding);
        } else if printed.is_ok() {
            printed = output::print(finding);
        }
    });
    printed?;
    let failed = result.steps.iter().filter(|step| !step.pass).count();
    match (args.json, result.pass) {
        (true, _) => output::json(&result),
        (false, true) => output::print(format_args!("PASS {name} agrees with the model")),
        (false, false) => output::print(format_args!(
            "FAIL {failed} of {} steps on {name}",
            result.steps.len()
        )),
    }?;
    Ok(result.pass)
}
