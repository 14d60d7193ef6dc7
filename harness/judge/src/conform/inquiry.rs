//! Runs cases, and decides which claim is to blame.

use std::collections::BTreeMap;

use ks07xx_model::{Part, Rule, Transaction};
use ks07xx_ports::scatter;

use super::claim::{Claim, Field};
use super::finding::Finding;
use super::habit::Habit;
use super::oracle::{Basis, Known, Oracle};
use super::probes::{Cases, Probe};
use super::random;
use super::script::{self, Case, Kit, Move};
use crate::target::Target;

const RANDOM_CASES: u64 = 100;

const NO_READS: &str = "the core cannot be read";
const NO_RESETB: &str = "the status does not show a reset, and --resetb was not given";
const HIDDEN: &str = "another difference is in the way";

/// A byte that differs in some of the bits that are judged.
#[derive(Clone, Copy)]
pub struct Wrong {
    /// The index of its move.
    pub at: usize,
    bits: u8,
    expected: u8,
    actual: u8,
    basis: Basis,
}

/// Says whether to judge a bit, given its move, its mask and its basis.
pub type Filter<'f> = &'f dyn Fn(Move, u8, Basis) -> bool;

const ON_SUBJECT: Filter = &|_, _, basis| basis.on_subject;

pub struct Inquiry<'a, E> {
    target: &'a mut dyn Target<Error = E>,
    known: Known,
    has_resetb: bool,
    pub has_reads: bool,
    pub has_window: bool,
    pub findings: Vec<Finding>,
    /// What the probes are about, each with the reason if it has not been seen.
    pub statements: BTreeMap<(Rule, &'static str), Option<&'static str>>,
    pub transfers: u64,
}

impl<'a, E> Inquiry<'a, E> {
    /// Finds out what the core can show. `None` if nothing.
    pub fn open(
        target: &'a mut dyn Target<Error = E>,
        part: Part,
        has_resetb: bool,
    ) -> Result<Option<Self>, E> {
        let known = Known {
            part,
            ..Known::default()
        };
        let mut inquiry = Self {
            target,
            known,
            has_resetb,
            has_reads: true,
            has_window: true,
            findings: Vec::new(),
            statements: BTreeMap::new(),
            transfers: 0,
        };
        let mut varies = [false; 2];
        // The second try is for a core that is deaf until its reset is over.
        for (peeks, rest) in [(false, 0), (true, 0), (false, 2048), (true, 2048)] {
            if varies[usize::from(peeks)] || peeks && !inquiry.has_window {
                continue;
            }
            let script = inquiry.kit(peeks).script().status().at(0, 0);
            let script = script.data(&[0x35, 0xCA, 0x69, 0x96]).scan(0, 0, 5);
            let moves = script.cmd(&[0xAF, 0xA1]).status().moves;
            let shown = script::play(inquiry.target, part, &moves, rest)?;
            let is_look = |next: &Move| match next {
                Move::Peek(..) => peeks,
                Move::Transfer(Transaction::Read | Transaction::Status) => !peeks,
                _ => false,
            };
            let looks = moves.iter().zip(shown).filter(|(next, _)| is_look(next));
            let bytes: Vec<Option<u8>> = looks.map(|(_, byte)| byte).collect();
            varies[usize::from(peeks)] |= bytes.windows(2).any(|two| two[0] != two[1]);
            inquiry.has_window &= !peeks || bytes.iter().all(Option::is_some);
        }
        let status = [Move::Reset(true), Move::Transfer(Transaction::Status)];
        if let [_, Some(byte)] = script::play(inquiry.target, part, &status, 0)?[..] {
            // All ones is a bus that nothing drives.
            inquiry.has_resetb |= varies[0] && byte & 0x90 != 0 && byte != 0xFF;
        }
        inquiry.has_reads = varies[0];
        Ok(varies.contains(&true).then_some(inquiry))
    }

    pub fn may_not_mirror(&self) -> bool {
        self.known.habits.contains(&Habit::MirrorsTheScan)
    }

    fn kit(&self, peeks: bool) -> Kit {
        Kit {
            part: self.known.part,
            dummies: self.known.dummies(),
            has_reads: self.has_reads,
            peeks,
        }
    }

    /// Each case by reads, and then through the window if it looks at RAM.
    fn cases(&self, cases: Cases) -> Vec<Case> {
        let mut all = cases(self.kit(false));
        if self.has_window {
            let peeks = |case: &Case| case.moves.iter().any(|it| matches!(it, Move::Peek(..)));
            all.extend(cases(self.kit(true)).into_iter().filter(peeks));
        }
        all
    }

    /// Why a case cannot be run on this core.
    fn obstacle(&self, case: &Case) -> Option<&'static str> {
        let reads = case.moves.contains(&Move::Transfer(Transaction::Read));
        let peeks = case.moves.iter().any(|it| matches!(it, Move::Peek(..)));
        match case.subject {
            _ if !self.has_reads && (reads || !peeks) => Some(NO_READS),
            Claim::InReset | Claim::Deaf if !self.has_resetb => Some(NO_RESETB),
            _ => None,
        }
    }

    /// Does by instruction, after each RESETB, what the core's own has failed to do.
    fn steered(&self, moves: &[Move]) -> Vec<Move> {
        let failed = |&(field, _): &(Field, u8)| self.known.broken.contains(&Claim::Hard(field));
        let repairs = [(Field::Adc, 0xA0), (Field::Display, 0xAE)].into_iter();
        let repairs = repairs.filter(failed).map(|(_, byte)| byte);
        let repairs: Vec<Move> = (repairs.map(Transaction::Command).map(Move::Transfer)).collect();
        let mut steered = repairs.clone();
        for &next in moves {
            steered.push(next);
            if next == Move::Reset(false) {
                steered.extend(&repairs);
            }
        }
        steered
    }

    fn rest(&self) -> u16 {
        let ticks = self.known.habits.iter().find_map(|habit| match habit {
            Habit::Busy(ticks) => Some(*ticks),
            _ => None,
        });
        ticks.unwrap_or(0)
    }

    /// Returns whether any bit was judged, and the first byte that was wrong.
    pub fn try_moves(
        &mut self,
        moves: &[Move],
        subject: Option<Claim>,
        filter: Filter,
    ) -> Result<(bool, Option<Wrong>), E> {
        let rest = self.rest();
        let shown = script::play(self.target, self.known.part, moves, rest)?;
        let (mut oracle, mut seen) = (Oracle::new(&self.known, subject), false);
        for (at, (&next, shown)) in moves.iter().zip(shown).enumerate() {
            let Some(due) = oracle.make(next) else {
                continue;
            };
            // A missing sample is wrong in every bit.
            let actual = shown.unwrap_or(!due.byte);
            let (mut bits, mut basis) = (0, Basis::default());
            for (bit, own) in due.bits.into_iter().enumerate() {
                let is_judged = !own.doubt && filter(next, 1 << bit, own);
                seen |= is_judged;
                if is_judged && (actual ^ due.byte) >> bit & 1 == 1 {
                    (bits, basis) = (bits | 1 << bit, basis | own);
                }
            }
            if bits != 0 {
                let expected = due.byte;
                let wrong = Wrong {
                    at,
                    bits,
                    expected,
                    actual,
                    basis,
                };
                return Ok((true, Some(wrong)));
            }
        }
        Ok((seen, None))
    }

    /// Whether the cases show something, and nothing wrong.
    fn passes(&mut self, cases: Cases) -> Result<bool, E> {
        let mut any_seen = false;
        for case in self.cases(cases) {
            if self.obstacle(&case).is_none() {
                let moves = self.steered(&case.moves);
                let (seen, None) = self.try_moves(&moves, Some(case.subject), ON_SUBJECT)? else {
                    return Ok(false);
                };
                any_seen |= seen;
            }
        }
        Ok(any_seen)
    }

    pub fn probe(&mut self, probe: &Probe) -> Result<(), E> {
        if let Some(given) = probe.given
            && !self.passes(given)?
        {
            return Ok(());
        }
        let mut habits = probe.habits;
        for case in self.cases(probe.cases) {
            while let Some((moves, wrong)) = self.fails(&case)? {
                let subject = Some(case.subject);
                if let Some(habit) = self.habit_behind(probe.cases, std::mem::take(&mut habits))? {
                    let (moves, wrong) = self.shrink(moves, wrong, subject, ON_SUBJECT)?;
                    self.report(case.subject, Some(habit), moves, wrong);
                    match habit {
                        // It says nothing more, and must not count as seeing its instructions.
                        Habit::Stuck(..) => self.known.broken.extend(subject),
                        _ => self.known.habits.push(habit),
                    }
                    return Ok(());
                } else if probe.only_habits {
                    return Ok(());
                } else if self.is_reported(case.subject) {
                    self.known.broken.extend(subject);
                } else {
                    self.blame(moves, wrong, subject)?;
                }
            }
        }
        Ok(())
    }

    fn fails(&mut self, case: &Case) -> Result<Option<(Vec<Move>, Wrong)>, E> {
        let statement = case.subject.statement(self.known.part);
        if let Some(obstacle) = self.obstacle(case) {
            self.statements.entry(statement).or_insert(Some(obstacle));
            return Ok(None);
        }
        let moves = self.steered(&case.moves);
        self.count(&moves);
        let (seen, wrong) = self.try_moves(&moves, Some(case.subject), ON_SUBJECT)?;
        let cause = self.statements.entry(statement).or_insert(Some(HIDDEN));
        if seen {
            *cause = None;
        }
        Ok(wrong.map(|wrong| (moves, wrong)))
    }

    fn count(&mut self, moves: &[Move]) {
        let transfers = moves.iter().filter(|it| matches!(it, Move::Transfer(_)));
        self.transfers += transfers.count() as u64;
    }

    /// The first habit with which all the cases pass.
    fn habit_behind(&mut self, cases: Cases, habits: &[Habit]) -> Result<Option<Habit>, E> {
        for &habit in habits {
            self.known.habits.push(habit);
            let fits = self.passes(cases);
            self.known.habits.pop();
            if fits? {
                return Ok(Some(habit));
            }
        }
        Ok(None)
    }

    /// Runs the random cases.
    pub fn roam(&mut self, seed: u64) -> Result<(), E> {
        for nth in 0..RANDOM_CASES {
            let kit = self.kit(self.has_window && (!self.has_reads || nth % 2 == 1));
            let moves = random::moves(&self.known, kit, scatter(seed, nth), self.steered(&[]));
            self.count(&moves);
            if let (_, Some(wrong)) = self.try_moves(&moves, None, &|_, _, _| true)? {
                // Probes try each instruction alone, so this fault needs several. It would come
                // back under another name unless all of them were left out.
                let needed = self.blame(moves, wrong, None)?.into_iter();
                self.known
                    .broken
                    .extend(needed.filter_map(|next| match next {
                        Move::Transfer(Transaction::Command(byte)) => Some(Claim::Opcode(byte)),
                        _ => None,
                    }));
            }
        }
        Ok(())
    }

    /// The subject is to blame only if the failure cannot do without it. Returns the shrunk moves.
    fn blame(
        &mut self,
        moves: Vec<Move>,
        wrong: Wrong,
        subject: Option<Claim>,
    ) -> Result<Vec<Move>, E> {
        let look = moves[wrong.at];
        let is_alike = |next: Move, bit: u8, _: Basis| match (next, look) {
            (Move::Peek(..), Move::Peek(..)) => bit & wrong.bits != 0,
            _ => next == look && bit & wrong.bits != 0,
        };
        let (moves, wrong) = self.shrink(moves, wrong, subject, &is_alike)?;
        let blamed = subject.filter(|_| wrong.basis.on_subject);
        let blamed = (blamed.or(wrong.basis.suspect)).expect("every bit rests on its own claim");
        if !self.is_reported(blamed) {
            self.report(blamed, None, moves.clone(), wrong);
        }
        self.known.broken.insert(blamed);
        Ok(moves)
    }

    fn is_reported(&self, claim: Claim) -> bool {
        let part = self.known.part;
        let ((rule, says), ruling) = (claim.statement(part), claim.is_ruling(part));
        let same = |found: &Finding| (found.rule, found.says, found.ruling) == (rule, says, ruling);
        self.findings.iter().any(same)
    }

    fn report(&mut self, claim: Claim, habit: Option<Habit>, moves: Vec<Move>, wrong: Wrong) {
        let part = self.known.part;
        let (rule, says) = claim.statement(part);
        let own = (rule, claim.is_ruling(part), says);
        let (rule, ruling, says) = habit.and_then(Habit::departure).unwrap_or(own);
        let (expected, actual) = (wrong.expected, wrong.actual);
        let what = match moves[wrong.at] {
            Move::Peek(..) => "The window showed",
            Move::Transfer(Transaction::Status) => "The status was",
            _ => "A read gave",
        };
        let mut did = format!("{what} {actual:02X} in place of {expected:02X}.");
        if let Some(habit) = habit {
            did = format!("{did} {}", habit.words());
        }
        let mut finding = Finding {
            rule,
            ruling,
            says,
            did,
            expected,
            actual,
            part,
            moves,
            rest: self.rest(),
        };
        if !finding.holds_for_any_core() {
            finding.did += " That allows for the core's other differences.";
        }
        self.findings.push(finding);
    }
}
