//! Tests for any part, with or without RTL. A [`Test`] is always for a chip that the RTL can be, so
//! no other part's test runs on the RTL by mistake.

use std::path::Path;

use ks07xx_model::{Device, Mux, Part};

use super::{Expect, Invalid, Program, Step, Test, Timing, Wait, Wires};
use crate::vector::{self, Header, Overrides, VectorError, VectorWarning};

/// A program for the model alone. It displays as a vector file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModelTest {
    /// What the host does. Its setup has the nearest chip and duty.
    pub program: Program,
    /// The part and its duty.
    pub device: Device,
}

impl ModelTest {
    /// The program on this part, in place of its setup's chip and duty.
    pub fn new(mut program: Program, device: impl Into<Device>) -> Self {
        let device = device.into();
        let nearest = device.nearest();
        (program.setup.chip, program.setup.duty) = (nearest.chip, nearest.duty);
        Self { program, device }
    }

    /// Checks the program, and that nothing in it needs the RTL.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.program.validate()?;
        let setup = &self.program.setup;
        if setup.slave.is_some() {
            return Err(Invalid::Setup("panel", needs_rtl("a two-chip panel")));
        }
        if setup.external_cl.is_some() {
            return Err(Invalid::Setup("cl", needs_rtl("an external CL")));
        }
        let lines = self.device.mux().lines();
        for (index, step) in self.program.steps.iter().enumerate() {
            let message = match step {
                Step::Timing(timing) if *timing != Timing::default() => needs_rtl("`timing`"),
                Step::Reset {
                    after_ns: Some(_), ..
                } => needs_rtl("`reset after`"),
                Step::Expect(expect) if matches!(**expect, Expect::Frequency(..)) => {
                    needs_rtl("`expect frequency`")
                }
                Step::Wait(Wait::Row(row)) if *row >= lines => {
                    format!("at this duty the rows are 0 to {}", lines - 1)
                }
                _ => continue,
            };
            return Err(Invalid::Step(index, message));
        }
        Ok(())
    }
}

fn needs_rtl(what: &str) -> String {
    format!("{what} needs the RTL, and this runs on the model alone")
}

/// A vector file whose header may name any part.
///
/// ```
/// use ks07xx_program::AnyTest;
///
/// let (test, _) = AnyTest::parse("cmd AF\nreset after 1 us", Default::default(), None, None)?;
/// assert_eq!(test.for_model().unwrap_err().line, Some(2));
/// # Ok::<(), ks07xx_program::vector::VectorError>(())
/// ```
pub struct AnyTest {
    test: Test,
    header: Header,
}

type Read = Result<(AnyTest, Vec<VectorWarning>), VectorError>;

impl AnyTest {
    /// Reads a file, and says what may be misread in it. `part` and `mux` override all else.
    pub fn read(path: &Path, overrides: Overrides, part: Option<Part>, mux: Option<Mux>) -> Read {
        Self::parse(&vector::read_text(path)?, overrides, part, mux)
    }

    /// The same, from a file's text.
    pub fn parse(text: &str, overrides: Overrides, part: Option<Part>, mux: Option<Mux>) -> Read {
        let mut header = Header::for_any_part(part, mux);
        let (test, warnings) = vector::parse_under(&mut header, text, overrides)?;
        Ok((Self { test, header }, warnings))
    }

    /// The steps, if they came from pasted code. That is read by its looks and not run, so whoever
    /// pasted it should see them.
    pub fn pasted_steps(&self) -> Option<&[crate::Step]> {
        self.header.holds_code.then_some(&self.test.program.steps)
    }

    /// The part and its duty.
    pub fn device(&self) -> Device {
        self.header.device
    }

    /// The test for the RTL, if the part has any.
    pub fn for_rtl(self) -> Result<Test, VectorError> {
        self.header.require_rtl()?;
        Ok(self.test)
    }

    /// The test for the model alone, unless a line needs the RTL.
    pub fn for_model(self) -> Result<ModelTest, VectorError> {
        let Self { test, header } = self;
        if test.wires != Wires::default() {
            return Err(VectorError {
                line: header.first_line_of_wires(),
                message: needs_rtl("a setting of the wires"),
            });
        }
        let test = ModelTest::new(test.program, header.device);
        test.validate().map_err(|invalid| VectorError {
            line: match invalid {
                Invalid::Setup(keyword, _) => header.line_of(keyword),
                Invalid::Step(step, _) => test.program.line_of(step),
            },
            message: invalid.to_string(),
        })?;
        Ok(test)
    }
}
