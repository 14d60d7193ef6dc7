//! Runs the model, and says on which claims each bit that it expects rests.
//!
//! A bit is judged only if all of those stand. That one test steers around the differences found so
//! far, keeps rulings from failing a core, and leaves out RAM that was never written.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{BitOr, BitOrAssign};

use ks07xx_model::{Controller, Ddram, Instruction, PAGES, Part, Registers, SEGS, Transaction};

use super::claim::{Claim, Field};
use super::habit::Habit;
use super::script::Move;

/// What has been learnt of the core.
#[derive(Default)]
pub struct Known {
    pub part: Part,
    pub broken: BTreeSet<Claim>,
    pub habits: Vec<Habit>,
}

impl Known {
    fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub fn dummies(&self) -> usize {
        let mut counts = [0, 2].into_iter();
        (counts.find(|&count| self.has(Habit::Dummies(count)))).unwrap_or(1)
    }
}

/// The claims behind a value, boiled down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Basis {
    /// One of them is broken or a mere ruling, or the value is unknown.
    pub doubt: bool,
    /// One is the claim that the case is about.
    pub on_subject: bool,
    pub suspect: Option<Claim>,
}

const UNKNOWN: Basis = Basis {
    doubt: true,
    on_subject: false,
    suspect: None,
};

impl BitOr for Basis {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            doubt: self.doubt | other.doubt,
            on_subject: self.on_subject | other.on_subject,
            suspect: self.suspect.max(other.suspect),
        }
    }
}

impl BitOrAssign for Basis {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

pub struct Expected {
    pub byte: u8,
    pub bits: [Basis; 8],
}

#[derive(Clone, Copy, Default)]
struct Column {
    low: Basis,
    high: Basis,
    /// It would have left the last column, but this part stays there.
    stayed: bool,
    /// Whether the last access was a write; `None` if the column has been set since.
    last_wrote: Option<bool>,
}

impl BitOrAssign<Basis> for Column {
    fn bitor_assign(&mut self, basis: Basis) {
        self.low |= basis;
        self.high |= basis;
    }
}

#[derive(Clone, Copy, Default)]
struct Held {
    byte: u8,
    basis: Basis,
    is_icon: bool,
}

#[derive(Clone)]
pub struct Oracle<'a> {
    known: &'a Known,
    subject: Option<Claim>,
    model: Controller,
    /// What all later values rest on, since a fault in it could do anything.
    all: Basis,
    page: Basis,
    column: Column,
    remembered: Column,
    adc: Basis,
    display: Basis,
    /// That modify-read has ended.
    left_mode: Basis,
    cells: BTreeMap<(usize, usize), Basis>,
    /// The holder, and what it held before.
    held: [Held; 2],
    previous: Option<Move>,
}

impl<'a> Oracle<'a> {
    pub fn new(known: &'a Known, subject: Option<Claim>) -> Self {
        let mut oracle = Self {
            known,
            subject,
            model: Controller::of(known.part, Ddram::new(known.part.nearest())),
            all: Basis::default(),
            page: Basis::default(),
            column: Column::default(),
            remembered: Column::default(),
            adc: Basis::default(),
            display: Basis::default(),
            left_mode: Basis::default(),
            cells: BTreeMap::new(),
            held: Default::default(),
            previous: None,
        };
        oracle.clear_address(Claim::Hard);
        oracle.after_resetb();
        oracle
    }

    /// Whether nothing more can be judged.
    pub fn is_lost(&self) -> bool {
        self.all.doubt
    }

    fn on(&self, claim: Claim) -> Basis {
        let on_subject = self.subject == Some(claim);
        let is_open = !on_subject && claim.is_ruling(self.known.part);
        Basis {
            doubt: is_open || self.known.broken.contains(&claim),
            on_subject,
            suspect: Some(claim),
        }
    }

    fn rest_all_on(&mut self, claim: Claim) {
        self.all |= self.on(claim);
    }

    /// Makes a move, and says what it should show, if anything.
    pub fn make(&mut self, next: Move) -> Option<Expected> {
        let expected = match next {
            Move::Transfer(transaction) => self.transfer(transaction),
            Move::Peek(page, index) => Some(self.peek(page.into(), index.into())),
            Move::Reset(low) => {
                if low && !self.model.in_reset() {
                    self.resetb();
                }
                self.model.set_reset(low);
                None
            }
        };
        self.previous = Some(next);
        expected
    }

    /// Makes them all, and says what the last should show.
    pub fn make_all(&mut self, moves: &[Move]) -> Option<Expected> {
        moves.iter().fold(None, |_, &next| self.make(next))
    }

    fn transfer(&mut self, transaction: Transaction) -> Option<Expected> {
        if self.model.awaits_operand() && !matches!(transaction, Transaction::Command(_)) {
            self.rest_all_on(Claim::Between);
        }
        match transaction {
            Transaction::Status => return Some(self.status()),
            _ if self.model.in_reset() => self.rest_all_on(Claim::Deaf),
            Transaction::Read => return Some(self.read()),
            Transaction::Command(byte) => {
                self.command(byte);
                self.hold(byte);
            }
            Transaction::Data(byte) => {
                self.write(transaction);
                self.hold(byte);
            }
        }
        None
    }

    fn hold(&mut self, byte: u8) {
        let basis = match self.known.dummies() {
            1 => self.on(Claim::Holder),
            _ => UNKNOWN,
        };
        let is_icon = false;
        self.held = [Held {
            byte,
            basis,
            is_icon,
        }; 2];
    }

    fn status(&mut self) -> Expected {
        let adopt = |byte: u8, habit: &Habit| match *habit {
            Habit::Inverted(bit) => byte ^ 1 << bit,
            Habit::Stuck(bit, level) => byte & !(1 << bit) | u8::from(level) << bit,
            Habit::Swapped => byte & 0x9F | byte >> 1 & 0x20 | byte << 1 & 0x40,
            _ => byte,
        };
        let byte = self.known.habits.iter().fold(self.model.status(), adopt);
        let now = self.model.registers();
        let others = [now.eon, now.rev, now.shl, now.indicator_on, now.power != 0];
        let all = match others.contains(&true) || now.modify_read.is_some() {
            true => self.all | self.on(Claim::StatusAlone),
            false => self.all,
        };
        let bits = std::array::from_fn(|bit| {
            let mut basis = self.on(Claim::StatusBit(bit as u8));
            match bit {
                6 => basis |= all | self.adc,
                5 => basis |= all | self.display,
                // Whatever came before, a fixed bit that moves is the status's own fault.
                _ => basis.doubt |= self.all.doubt,
            }
            if self.model.in_reset() {
                basis |= self.on(Claim::InReset);
            }
            basis
        });
        self.rest_all_on(Claim::Quiet);
        Expected { byte, bits }
    }

    fn peek(&self, page: usize, index: usize) -> Expected {
        let cell = self.cells.get(&(page, index)).copied().unwrap_or(UNKNOWN);
        let bits = std::array::from_fn(|bit| match bit {
            1.. if page == PAGES - 1 => UNKNOWN,
            _ => self.all | cell | self.on(Claim::WindowBit(bit as u8)),
        });
        let byte = self.model.ddram().get(page, index);
        Expected { byte, bits }
    }

    fn read(&mut self) -> Expected {
        let last = self.on_last_column();
        let (address, basis) = self.access(Transaction::Read);
        let cell = address.map_or(self.on(Claim::Outside), |address| {
            last | self.cells.get(&address).copied().unwrap_or(UNKNOWN)
        });
        let fetched = Held {
            byte: self.model.registers().holder,
            basis: basis | cell,
            is_icon: address.is_some_and(|(page, _)| page == PAGES - 1),
        };
        let given = [fetched, self.held[0], self.held[1]][self.known.dummies()];
        self.held = [fetched, self.held[0]];
        let whole = self.all | given.basis | self.on(Claim::Dummy);
        let bits = std::array::from_fn(|bit| {
            let basis = whole | self.on(Claim::DataBit(bit as u8));
            match bit {
                1.. if given.is_icon => basis | self.on(Claim::IconBits),
                _ => basis,
            }
        });
        let byte = given.byte;
        Expected { byte, bits }
    }

    fn write(&mut self, transaction: Transaction) {
        let (last, page) = (self.on_last_column(), self.model.registers().page);
        let (address, basis) = self.access(transaction);
        self.all |= basis;
        match address {
            Some(address) => self.cells.extend([(address, last)]),
            None if usize::from(page) >= PAGES => self.rest_all_on(Claim::NoPage),
            None => self.rest_all_on(Claim::Beyond),
        }
    }

    /// What it rests on, that a column which has stayed on the last one still reaches it.
    fn on_last_column(&self) -> Basis {
        match self.column.stayed {
            true if Claim::Stop.is_ruling(self.known.part) => self.on(Claim::Stop),
            true => self.on(Claim::Replaces),
            false => Basis::default(),
        }
    }

    /// Does a data transfer. Returns the byte that it reached, and what that rests on.
    fn access(&mut self, transaction: Transaction) -> (Option<(usize, usize)>, Basis) {
        let (was, write) = (*self.model.registers(), transaction != Transaction::Read);
        let (width, pixel) = self.width_and_pixel(was.column);
        let ahead = u16::from(self.known.has(Habit::Ahead { write }) && was.column + 1 < width);
        let registers = self.model.registers_mut();
        registers.adc &= !self.known.has(Habit::MirrorsTheScan);
        registers.column += ahead;
        let address = self.model.address();
        self.model.apply(transaction);
        let moves = write || was.modify_read.is_none();
        let registers = self.model.registers_mut();
        registers.adc = was.adc;
        if ahead == 1 {
            registers.column = was.column + u16::from(moves);
        }
        if moves && was.column == width && self.known.has(Habit::StopsLater) {
            registers.column += 1;
        }

        if self.column.last_wrote.replace(write) == Some(!write) {
            self.column |= self.on(Claim::Mixed);
        }
        let mut basis = self.page | self.column.low | self.column.high | self.adc;
        if was.adc {
            basis |= self.on(Claim::Mirror);
        }
        if let Some((page, _)) = address {
            basis |= self.on(Claim::Cells(page as u8));
            if pixel >= 128 {
                basis |= self.on(Claim::Edge(pixel as u8));
            }
        }
        self.follow_column(&was, write);
        (address, basis)
    }

    /// The bytes in a page, and the pixel column of one.
    fn width_and_pixel(&self, column: u16) -> (u16, u16) {
        let shift = u16::from(self.known.part.is_gray());
        ((SEGS as u16) << shift, column >> shift)
    }

    fn follow_column(&mut self, was: &Registers, write: bool) {
        let (width, next_pixel) = self.width_and_pixel(was.column + 1);
        let now = self.model.registers().column;
        let moves = |carry: u32| match write {
            true => self.on(Claim::WriteMoves(carry as u8)),
            false => self.on(Claim::ReadMoves(carry as u8)) | self.left_mode,
        };
        let in_mode = was.modify_read.is_some();
        let mut basis = if in_mode && !write {
            self.on(Claim::ReadStays)
        } else if next_pixel < 128 {
            moves(was.column.trailing_ones())
        } else if was.column + 1 < width {
            moves(0) | self.on(Claim::Reaches)
        } else {
            let end = match (now, was.wraps) {
                (0, [_, true]) => self.on(Claim::Wrap) | self.on(Claim::WrapPage),
                (0, _) => self.on(Claim::Wrap),
                _ => self.on(Claim::Stop),
            };
            self.page |= end;
            self.column.stayed = now + 1 == width;
            end
        };
        if in_mode && write {
            basis |= self.on(Claim::WriteInMode);
        }
        if usize::from(was.page) >= PAGES {
            basis |= self.on(Claim::CountsOffPage);
        }
        self.column |= basis;
    }

    fn command(&mut self, byte: u8) {
        let (was, decoded) = (*self.model.registers(), self.model.decode(byte));
        self.model.apply(Transaction::Command(byte));
        if decoded.is_operand() {
            return;
        }
        let (instruction, in_mode) = (decoded.instruction(), was.modify_read.is_some());
        match instruction {
            Instruction::EndModifyRead if !in_mode => self.rest_all_on(Claim::Stray),
            Instruction::EndModifyRead | Instruction::Reset => {}
            Instruction::ModifyRead if in_mode => self.rest_all_on(Claim::Again),
            _ if in_mode => self.rest_all_on(Claim::InMode),
            _ => {}
        }
        match instruction {
            Instruction::ColumnLow(_) => return self.set_low(byte, was.column),
            Instruction::ColumnHigh(_) => return self.set_high(byte, was.column),
            Instruction::Page(page) => {
                // No case tells pages 9 to 15 apart, but they need the bit that page 8 does.
                self.page = self.on(Claim::Page(page)) | self.on(Claim::Page(page.min(8)));
                self.column |= self.on(Claim::PageAlone);
                return;
            }
            Instruction::Adc(_) => self.adc = Basis::default(),
            Instruction::DisplayOn(_) => self.display = Basis::default(),
            Instruction::ModifyRead => {
                if self.column.last_wrote == Some(false) {
                    self.column |= self.on(Claim::Mixed);
                }
                self.remembered = self.column;
            }
            Instruction::EndModifyRead if in_mode => {
                self.column = self.remembered;
                self.column |= self.on(Claim::Returns);
                self.left_mode = self.on(Claim::Leaves);
            }
            Instruction::Reset => self.e2(&was),
            _ => {}
        }
        self.rest_all_on(Claim::Opcode(byte));
        let now = self.model.registers();
        if now.eon && !now.don {
            self.rest_all_on(Claim::Saving);
        }
    }

    fn set_low(&mut self, byte: u8, column: u16) {
        // The high half and then the low one is how every case sets the column.
        let follows_high = matches!(
            self.previous,
            Some(Move::Transfer(Transaction::Command(0x10..=0x1F)))
        );
        if self.column.last_wrote == Some(false) && column & 0xF == 0 {
            self.column.high |= self.on(Claim::Mixed);
        }
        if !follows_high {
            self.column.high |= self.on(Claim::Half);
        }
        self.column.low = self.on(Claim::Column(byte));
        self.column.stayed = false;
        self.column.last_wrote = None;
    }

    fn set_high(&mut self, byte: u8, column: u16) {
        let mut low = self.column.low | self.on(Claim::Half) | self.on_last_column();
        if column >= self.width_and_pixel(column).0 {
            low |= self.on(Claim::StopPoint);
        }
        if self.column.last_wrote == Some(false) {
            low |= self.on(Claim::Mixed);
        }
        self.column = Column {
            low,
            high: self.on(Claim::Column(byte)) | self.on(Claim::Column(byte.min(0x18))),
            ..Column::default()
        };
    }

    fn e2(&mut self, was: &Registers) {
        self.either_reset(was, Claim::Soft);
        if was.adc {
            self.adc |= self.on(Claim::Soft(Field::Adc));
        }
        if was.don {
            self.display |= self.on(Claim::Soft(Field::Display));
        }
    }

    fn resetb(&mut self) {
        let was = *self.model.registers();
        if self.model.awaits_operand() {
            let is_listed = matches!(
                self.model.decode(0).instruction(),
                Instruction::Volume(_) | Instruction::IndicatorMode(_)
            );
            self.rest_all_on(Claim::Hard(match self.known.part.rtl() {
                Some(_) if is_listed => Field::Operand,
                _ => Field::OtherOperand,
            }));
        }
        self.rest_all_on(Claim::Pulse);
        self.either_reset(&was, Claim::Hard);
        self.after_resetb();
    }

    fn after_resetb(&mut self) {
        self.adc = self.on(Claim::Hard(Field::Adc));
        self.display = self.on(Claim::Hard(Field::Display));
        self.hold(0);
    }

    fn either_reset(&mut self, was: &Registers, claim: fn(Field) -> Claim) {
        self.clear_address(claim);
        if was.modify_read.is_some() {
            self.rest_all_on(claim(Field::Mode));
        }
        let survives = self.on(claim(Field::Ram));
        self.cells.values_mut().for_each(|cell| *cell |= survives);
    }

    fn clear_address(&mut self, claim: fn(Field) -> Claim) {
        let cleared = self.on(claim(Field::Column));
        self.page = self.on(claim(Field::Page));
        self.column = Column::default();
        self.column |= cleared;
    }
}
