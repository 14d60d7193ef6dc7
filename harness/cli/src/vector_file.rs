//! The vector file that `run` and `board run` take.

use std::path::PathBuf;

use ks07xx_check::Warning;
use ks07xx_model::{Bus, Mux, Part};
use ks07xx_program::vector::{Overrides, VectorError};
use ks07xx_program::{AnyTest, Fill, Test};

use crate::choices;
use crate::error::Error;
use crate::output;

/// More than any set-up has.
const INSTRUCTIONS_SHOWN: usize = 64;

/// A vector file, and the flags that override its header.
#[derive(clap::Args)]
pub struct VectorFile {
    /// The vector file
    #[arg(value_name = "FILE.vec")]
    pub path: PathBuf,
    /// The controller [default: ks0713]
    #[arg(long, value_parser = choices::part())]
    chip: Option<Part>,
    /// The host interface [default: 8080]
    #[arg(long, value_parser = choices::bus())]
    bus: Option<Bus>,
    /// Lines in a frame [default: 65]
    #[arg(long, value_parser = choices::mux())]
    duty: Option<Mux>,
    /// DDRAM at power-up [default: zero]
    #[arg(long, value_parser = choices::fill())]
    fill: Option<Fill>,
}

impl VectorFile {
    /// The test for the RTL, and what may be misread in its text.
    pub fn read(&self) -> Result<(Test, Vec<Warning>), Error> {
        let (test, warnings) = self.read_any()?;
        Ok((test.for_rtl().map_err(|error| self.blame(error))?, warnings))
    }

    /// The same, for any part.
    pub fn read_any(&self) -> Result<(AnyTest, Vec<Warning>), Error> {
        crate::files::input(&self.path, "the vector file");
        let overrides = Overrides {
            bus: self.bus,
            fill: self.fill,
            ..Overrides::default()
        };
        let (test, warnings) = AnyTest::read(&self.path, overrides, self.chip, self.duty)
            .map_err(|error| self.blame(error))?;
        test.pasted_steps().inspect(|steps| show_reading(steps));
        Ok((test, warnings.into_iter().map(Warning::from).collect()))
    }

    pub fn blame(&self, error: VectorError) -> Error {
        Error::in_file(&self.path, error)
    }
}

/// So that code which is misread is never misread in silence.
fn show_reading(steps: &[ks07xx_program::Step]) {
    use ks07xx_program::Step::{Command, Data};
    let hex = |step: &_| match step {
        Command(byte) => Some(format!("{byte:02X}")),
        _ => None,
    };
    let mut bytes: Vec<String> = steps.iter().filter_map(hex).collect();
    let data = steps.iter().filter(|step| matches!(step, Data(_))).count();
    if bytes.len() > INSTRUCTIONS_SHOWN {
        let more = bytes.split_off(INSTRUCTIONS_SHOWN).len();
        bytes.push(format!("and {more} more"));
    }
    output::note(format_args!(
        "note: the pasted code is read as the instructions [{}] and {data} data bytes; compare \
         them with what the firmware sends",
        bytes.join(" ")
    ));
}
