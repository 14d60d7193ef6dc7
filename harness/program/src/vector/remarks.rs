//! What a vector file says that its writer may not have meant.

use std::collections::BTreeMap;

/// How many more lines a warning names after its first.
const LINES_NAMED: usize = 8;

/// Text that is valid, but that reads otherwise in the language it was probably pasted from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VectorWarning {
    /// `ambiguous-number`, `preprocessor-line`, `code-left-out` or `code-guessed`.
    pub code: &'static str,
    /// What was found, the first time.
    pub message: String,
    /// What comes of it.
    pub symptom: &'static str,
    /// What to change.
    pub fix: &'static str,
    /// The first line, counted from 1.
    pub line: u32,
    /// How often it was found.
    pub count: u64,
}

/// The occurrences of one kind of warning.
#[derive(Default)]
pub struct Tally {
    message: String,
    /// The first few, each once.
    lines: Vec<u32>,
    count: u64,
}

impl Tally {
    pub fn add(&mut self, line: u32, message: impl FnOnce() -> String) {
        if self.count == 0 {
            self.message = message();
        }
        self.count += 1;
        self.name(line);
    }

    fn name(&mut self, line: u32) {
        if self.lines.len() <= LINES_NAMED && !self.lines.contains(&line) {
            self.lines.push(line);
        }
    }

    /// Adds another's occurrences after these.
    fn absorb(&mut self, other: Self) {
        if self.count == 0 {
            self.message = other.message;
        }
        self.count += other.count;
        other.lines.into_iter().for_each(|line| self.name(line));
    }

    fn warning(self, remark: Remark) -> Option<VectorWarning> {
        let [code, symptom, fix] = remark.words();
        let (&line, others) = self.lines.split_first()?;
        let others: Vec<_> = others.iter().map(u32::to_string).collect();
        let message = match others.len() {
            0 => self.message,
            1 => format!("{}; see also line {}", self.message, others[0]),
            _ => format!("{}; see also lines {}", self.message, others.join(", ")),
        };
        Some(VectorWarning {
            code,
            message,
            symptom,
            fix,
            line,
            count: self.count,
        })
    }
}

/// A kind of warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    Number,
    Branch,
    UnpairedBranch,
    LeftOut,
    Level,
    Guess,
}

impl Remark {
    /// Its code, symptom and fix.
    const fn words(self) -> [&'static str; 3] {
        const OTHER_BYTES: &str = "the chip may get other bytes than the firmware sends";
        match self {
            Self::Number => [
                "ambiguous-number",
                "the chip may get another byte than the firmware sends",
                "write each byte in hex, with 0x",
            ],
            Self::Branch => [
                "preprocessor-line",
                "only this file's macros count, so the firmware may take another branch",
                "keep only the branch that the firmware takes, and delete these lines",
            ],
            Self::UnpairedBranch => [
                "preprocessor-line",
                "every branch is sent, the dead ones too",
                "keep only the bytes that the firmware sends, and delete these lines",
            ],
            Self::LeftOut => [
                "code-left-out",
                "if that code sends bytes or moves RS or RESETB, the run and its advice lack them",
                "write what it does as `cmd`, `data` or `reset` lines, or delete it",
            ],
            Self::Level => [
                "code-guessed",
                OTHER_BYTES,
                "put a line that says `cmd` or `data` above these calls",
            ],
            Self::Guess => [
                "code-guessed",
                OTHER_BYTES,
                "write the bytes that the firmware sends as `cmd` and `data` lines",
            ],
        }
    }
}

/// A whole file's.
#[derive(Default)]
pub struct Remarks(BTreeMap<(Remark, String), Tally>);

impl Remarks {
    pub fn add(&mut self, remark: Remark, line: u32, message: impl FnOnce() -> String) {
        if remark == Remark::Guess {
            // One guess says nothing of another, so each has its own warning.
            let message = message();
            let tally = self.0.entry((remark, message.clone())).or_default();
            return tally.add(line, || message);
        }
        self.tally(remark).add(line, message);
    }

    pub fn absorb(&mut self, remark: Remark, more: Tally) {
        self.tally(remark).absorb(more);
    }

    fn tally(&mut self, remark: Remark) -> &mut Tally {
        self.0.entry((remark, String::new())).or_default()
    }

    pub fn warnings(self) -> Vec<VectorWarning> {
        let all = self.0.into_iter();
        all.filter_map(|((remark, _), tally)| tally.warning(remark))
            .collect()
    }
}
