//! The bring-up checklist, as steps that each rest on those before.

mod lines;
mod march;
mod steps;

use std::fmt;

use ks07xx_model::{Bus, Chip};

use crate::{Board, Error, Identity, Link};

/// What one step found.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Finding {
    /// The step's name.
    pub step: String,
    /// Whether it passed.
    pub pass: bool,
    /// What was checked, or what was wrong.
    pub detail: String,
    /// The likely cause of a failure.
    pub cause: Option<String>,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.pass { "PASS" } else { "FAIL" };
        write!(f, "{verdict} {:<16} {}", self.step, self.detail)?;
        match &self.cause {
            Some(cause) => write!(f, "\n{:22}likely cause: {cause}", ""),
            None => Ok(()),
        }
    }
}

/// The result of a whole selftest.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Selftest {
    /// Whether every step ran and passed.
    pub pass: bool,
    /// The board, if it answered.
    pub board: Option<Identity>,
    /// The steps in order. A failure of the link is the last.
    pub steps: Vec<Finding>,
}

/// What a step checked, or what it found wrong.
type Checked = Result<Result<String, Fault>, Error>;

#[derive(Clone)]
struct Fault {
    detail: String,
    cause: String,
}

fn fault(detail: impl ToString, cause: impl ToString) -> Checked {
    let (detail, cause) = (detail.to_string(), cause.to_string());
    Ok(Err(Fault { detail, cause }))
}

impl Selftest {
    /// Tests a board, which must be `chip` if that is given, and shows the verdict on its LEDs.
    /// With `pins`, it also drives DB through the header pins, unless it finds an MPU there.
    /// `progress` sees each finding as it is made.
    pub fn run(
        link: Link,
        chip: Option<Chip>,
        pins: bool,
        progress: &mut dyn FnMut(&Finding),
    ) -> Self {
        let mut log = Log {
            result: Self::default(),
            progress,
        };
        if let Err(error) = log.test(link, chip, pins) {
            let detail = match (&error, log.result.steps.is_empty()) {
                (Error::WrongChip { .. } | Error::OtherSources(_) | Error::Version(_), _) => {
                    "not the bitstream wanted"
                }
                (Error::Unsteady, _) => "a retry got other answers, so the other steps did not run",
                (_, true) => "no good answer",
                (_, false) => "lost, so the other steps did not run",
            };
            log.push("link", false, detail.into(), Some(error.to_string()));
        }
        log.result
    }
}

struct Log<'a> {
    result: Selftest,
    progress: &'a mut dyn FnMut(&Finding),
}

impl Log<'_> {
    fn test(&mut self, link: Link, chip: Option<Chip>, pins: bool) -> Result<(), Error> {
        let board = &mut Board::connect(link)?;
        self.result.board = Some(board.identity().clone());
        let identity = board.identity();
        identity.require(chip.unwrap_or(identity.chip))?;
        board.release(None)?;
        self.record("link", steps::link(board)?, None);

        // A bad data line spoils most steps, so it is known before any is blamed on something else.
        let lines = lines::walk(board, false)?;
        let root = lines.as_ref().err().map(|fault| fault.detail.as_str());
        self.record("reset values", steps::reset_values(board)?, root);
        self.record("walking ones", lines.clone(), None);
        if pins {
            self.record("header pins", lines::walk(board, true)?, root);
        }
        self.record("DDRAM march", march::march(board)?, root);
        for bus in Bus::ALL {
            self.record(&format!("{bus} bus"), steps::bus(board, bus)?, root);
        }
        self.record("scan and levels", steps::scan(board)?, root);
        self.record("frame rate", steps::frame_rate(board)?, None);

        let pass = self.result.steps.iter().all(|finding| finding.pass);
        board.release(Some(pass))?;
        self.result.pass = pass;
        if let retries @ 1.. = board.retries() {
            let detail = format!("{retries}, each after the link lost bytes");
            self.push("retries", true, detail, None);
        }
        Ok(())
    }

    fn record(&mut self, step: &str, checked: Result<String, Fault>, root_cause: Option<&str>) {
        match checked {
            Ok(detail) => self.push(step, true, detail, None),
            Err(Fault { detail, cause }) => {
                let cause = root_cause.map_or(cause, String::from);
                self.push(step, false, detail, Some(cause));
            }
        }
    }

    fn push(&mut self, step: &str, pass: bool, detail: String, cause: Option<String>) {
        let finding = Finding {
            step: step.into(),
            pass,
            detail,
            cause,
        };
        (self.progress)(&finding);
        self.result.steps.push(finding);
    }
}
