//! One difference, with the few transfers that show it.

use ks07xx_model::{Controller, Ddram, Part, Rule, Transaction};
use ks07xx_program::{Chips, Expect, ModelTest, Program, Setup, Step, Wait};

use super::oracle::{Known, Oracle};
use super::script::{self, Move};
use crate::outcome::Logged;
use crate::target::Target;

/// Longer than a transfer takes on the RTL, and than RESETB takes to act.
const TRANSFER_NS: u32 = 1000;

/// One way in which a core differs from the specification.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// The datasheet leaves this open, so it does not fail the core.
    pub ruling: bool,
    /// What the datasheet says, or the ruling.
    pub says: &'static str,
    /// What the core did.
    pub did: String,
    /// The byte that the last transfer or look should have shown.
    pub expected: u8,
    /// The byte that it showed.
    pub actual: u8,
    pub(super) part: Part,
    pub(super) moves: Vec<Move>,
    pub(super) rest: u16,
}

impl Finding {
    /// Shows it on the target again, from power-up.
    pub fn replay<E>(&self, target: &mut dyn Target<Error = E>) -> Result<(), E> {
        script::play(target, self.part, &self.moves, self.rest).map(drop)
    }

    /// The moves in words, with a run of equal ones on one line.
    pub fn transfers(&self) -> Vec<String> {
        let mut model = Controller::of(self.part, Ddram::new(self.part.nearest()));
        let mut describe = |&next: &Move| match next {
            Move::Transfer(transaction) => {
                let decoded = match transaction {
                    Transaction::Command(byte) if !model.in_reset() => Some(model.decode(byte)),
                    _ => None,
                };
                let effect = model.apply(transaction);
                let logged = Logged::new(0, 0, Some(transaction), effect).decoded(decoded);
                match transaction {
                    Transaction::Read => "read".into(),
                    Transaction::Status => "status".into(),
                    _ => logged.to_string(),
                }
            }
            Move::Reset(low) => {
                model.set_reset(low);
                format!("reset {}", if low { "starts" } else { "ends" })
            }
            Move::Peek(page, index) => format!("peek at page {page} byte {index}"),
        };
        let mut lines: Vec<String> = self.moves.iter().map(&mut describe).collect();
        if let Some(last) = lines.last_mut() {
            *last += &format!(": expected {:02X}, got {:02X}", self.expected, self.actual);
        }
        let line = |run: &[String]| match run {
            [only] => vec![only.clone()],
            [one, two] => vec![one.clone(), two.clone()],
            _ => vec![format!("{} ({} times)", run[0], run.len())],
        };
        lines.chunk_by(|a, b| a == b).flat_map(line).collect()
    }

    /// Not so if what was expected allows for one of this core's habits.
    pub(super) fn holds_for_any_core(&self) -> bool {
        let pure = Known {
            part: self.part,
            ..Known::default()
        };
        let due = Oracle::new(&pure, None).make_all(&self.moves);
        due.is_some_and(|due| due.byte == self.expected)
    }

    /// The moves as a vector, which a right core passes.
    pub fn vector(&self) -> ModelTest {
        let literal = self.holds_for_any_core().then_some(self.expected);
        let mut steps = vec![Step::Rule(self.rule)];
        let mut held_ns = 0;
        for (at, &next) in self.moves.iter().enumerate() {
            let later = &self.moves[at + 1..];
            let literal = literal.filter(|_| later.is_empty());
            match next {
                Move::Transfer(Transaction::Read) => steps.push(Step::Read(literal)),
                Move::Transfer(Transaction::Status) => steps.push(Step::Status(literal)),
                Move::Transfer(transaction) => steps.push(transaction.into()),
                Move::Peek(page, index) => steps.extend(literal.map(|byte| {
                    let bytes = vec![byte];
                    Step::Expect(Box::new(Expect::Ram { page, index, bytes }))
                })),
                Move::Reset(true) => {
                    let inside = later.iter().take_while(|&&it| it != Move::Reset(false));
                    held_ns = match inside.count() as u32 {
                        0 => 0,
                        count => (count + 2) * TRANSFER_NS,
                    };
                    steps.push(Step::Reset {
                        chips: Chips::Both,
                        after_ns: (held_ns > 0).then_some(0),
                        width_ns: held_ns,
                    });
                    steps.extend(wait(held_ns.min(TRANSFER_NS)));
                }
                Move::Reset(false) => steps.extend(wait(std::mem::take(&mut held_ns))),
            }
        }
        ModelTest::new(Program::new(Setup::default(), steps), self.part)
    }
}

fn wait(ns: u32) -> Option<Step> {
    (ns > 0).then_some(Step::Wait(Wait::Nanos(ns.into())))
}
