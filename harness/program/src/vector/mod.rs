//! Vector files: programs as text. docs/vectors.md describes the format.

mod expression;
mod header;
mod lexer;
mod literal;
mod print;
mod remarks;
mod steps;
mod table;
#[cfg(test)]
mod table_tests;
mod wires;
mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ks07xx_model::{Bus, Chip, Duty};

use crate::program::{Fill, Invalid, MAX_STEPS, Program, Test};
use lexer::{Statement, Words};
use remarks::Remarks;
use table::Table;

pub(crate) use header::Header;
pub use remarks::VectorWarning;
pub use words::Named;

/// The format version that this release writes; it reads this one and all before it.
pub const FORMAT: u32 = 1;

/// The largest vector file.
pub const MAX_BYTES: u64 = 16 << 20;

/// Settings that take the place of a file's header.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    /// The chip.
    pub chip: Option<Chip>,
    /// The bus.
    pub bus: Option<Bus>,
    /// The duty.
    pub duty: Option<Duty>,
    /// DDRAM at power-up.
    pub fill: Option<Fill>,
}

/// What is wrong with a vector file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct VectorError {
    /// The line at fault, counted from 1, if one is.
    pub line: Option<u32>,
    /// The cause.
    pub message: String,
}

impl VectorError {
    fn at(line: u32, message: String) -> Self {
        Self {
            line: Some(line),
            message,
        }
    }

    fn whole_file(message: impl ToString) -> Self {
        Self {
            line: None,
            message: message.to_string(),
        }
    }
}

/// Like [`read_test`], but gives the program alone, without the flaws of its wires.
pub fn read(path: &Path, overrides: Overrides) -> Result<Program, VectorError> {
    read_test(path, overrides).map(|test| test.program)
}

/// Like [`parse_test`], but gives the program alone, without the flaws of its wires.
pub fn parse(text: &str, overrides: Overrides) -> Result<Program, VectorError> {
    parse_test(text, overrides).map(|test| test.program)
}

/// Reads a vector file in any usual encoding.
pub fn read_test(path: &Path, overrides: Overrides) -> Result<Test, VectorError> {
    read_with_warnings(path, overrides).map(|(test, _)| test)
}

/// Like [`read_test`], and also says what may be misread in a pasted table.
pub fn read_with_warnings(
    path: &Path,
    overrides: Overrides,
) -> Result<(Test, Vec<VectorWarning>), VectorError> {
    parse_with_warnings(&read_text(path)?, overrides)
}

pub(crate) fn read_text(path: &Path) -> Result<String, VectorError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(VectorError::whole_file)?;
    if bytes.len() as u64 > MAX_BYTES {
        let message = format!(
            "larger than {} MiB, the limit for a vector file",
            MAX_BYTES >> 20
        );
        return Err(VectorError::whole_file(message));
    }
    ks07xx_capture::decode_text(&bytes).map_err(VectorError::whole_file)
}

pub(crate) fn decode(bytes: &[u8], overrides: Overrides) -> Result<Test, VectorError> {
    parse_test(
        &ks07xx_capture::decode_text(bytes).map_err(VectorError::whole_file)?,
        overrides,
    )
}

/// Parses a vector file's text into a test that is ready to run.
///
/// ```
/// use ks07xx_program::{Step, vector};
///
/// let test = vector::parse_test("CMD 0xAF, 0xB0\ndata FF*2", Default::default()).unwrap();
/// assert_eq!(test.program.steps[3], Step::Data(0xff));
/// let error = vector::parse_test("bus serial\nstatus 60", Default::default()).unwrap_err();
/// assert_eq!(error.line, Some(2));
/// ```
pub fn parse_test(text: &str, overrides: Overrides) -> Result<Test, VectorError> {
    parse_with_warnings(text, overrides).map(|(test, _)| test)
}

/// Like [`parse_test`], and also says what may be misread in a pasted table.
pub fn parse_with_warnings(
    text: &str,
    overrides: Overrides,
) -> Result<(Test, Vec<VectorWarning>), VectorError> {
    parse_under(&mut Header::default(), text, overrides)
}

/// Leaves the header lines in `header`.
pub(crate) fn parse_under(
    header: &mut Header,
    text: &str,
    overrides: Overrides,
) -> Result<(Test, Vec<VectorWarning>), VectorError> {
    let mut program = Program::default();
    let mut table: Option<Table> = None;
    let mut remarks = Remarks::default();
    for statement in lexer::statements(text) {
        let Statement {
            line,
            code,
            directive,
        } = statement?;
        let at_line = |message| VectorError::at(line, message);
        if let Some(directive) = directive {
            let message = || format!("{} is a comment here", lexer::quote(directive));
            remarks.directives.add(line, message);
        }
        let lower_case = code.to_ascii_lowercase();
        let mut words = Words::new(&lower_case);
        let Some(first) = words.peek() else { continue };
        if Header::knows(first) {
            if !program.steps.is_empty() {
                return Err(at_line(format!(
                    "`{first}` is a header line; put it before the first step"
                )));
            }
            header.parse(&mut words, line).map_err(at_line)?;
            words.end().map_err(at_line)?;
            continue;
        }
        let opened = Table::opened_by(&code, line);
        let has_keyword = opened.is_some() || steps::is_keyword(first);
        if let Some(ended) = table.take_if(|table| has_keyword || !table.goes_on_with(&code)) {
            ended.close(&mut remarks)?;
        }
        match (opened, &mut table) {
            (Some((new, rest)), _) => table.insert(new).extend(rest, line, &mut program.steps),
            (None, Some(table)) => table.extend(&code, line, &mut program.steps),
            (None, None) => steps::parse(&mut words, &mut program.steps).and_then(|()| words.end()),
        }
        .map_err(at_line)?;
        if program.steps.len() > MAX_STEPS {
            return Err(at_line(format!("more than {MAX_STEPS} steps")));
        }
        program.lines.resize(program.steps.len(), line);
    }
    table.map_or(Ok(()), |table| table.close(&mut remarks))?;
    program.setup = header.finish(overrides)?;
    let test = Test::new(program, header.wires);
    let program = &test.program;
    test.validate().map_err(|invalid| VectorError {
        line: match invalid {
            Invalid::Setup(keyword, _) => header.line_of(keyword),
            Invalid::Step(step, _) => program.line_of(step),
        },
        message: invalid.to_string(),
    })?;
    if program.steps.is_empty() {
        return Err(VectorError::whole_file(
            "there are no steps, so nothing would be checked",
        ));
    }
    Ok((test, remarks.warnings()))
}
