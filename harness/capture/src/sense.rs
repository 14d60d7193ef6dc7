//! How much a stream of writes looks like a display driver's.
//!
//! Each instruction earns points: about the bits by which it is likelier from a driver than from
//! noise. A set-up or an address earns 2 to 5 a byte, and noise loses about as many.

use ks07xx_model::{Chip, Instruction, Operand};

/// A byte, and RS as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Write {
    pub is_data: bool,
    pub byte: u8,
}

/// What a byte costs that no driver sends.
const NONSENSE: i32 = -5;
/// What a byte costs that is valid, but that drivers hardly use.
const UNUSUAL: i32 = -3;
/// A byte counts this often for the stream, and twice as often against it, so that neither a
/// refresh loop nor a cleared screen drowns the rest.
const MOST_REPEATS: u8 = 4;

#[derive(Clone, Debug)]
pub struct Sense {
    chip: Chip,
    pending: Option<Operand>,
    /// The instruction just before, with no data since.
    previous: Option<Instruction>,
    page: Option<u8>,
    repeats: [[u8; 2]; 256],
    /// The settings made since the last data.
    in_run: [bool; 256],
    counted: i32,
    /// How many of those lost points.
    pub blemishes: i32,
    /// A bit for each kind of setting that was made as drivers make it.
    settings: u16,
    /// How often a page was set, and how often that one followed its neighbour.
    pages: u32,
    page_steps: u32,
    /// The page and both halves of the column, as a bit each, if they were set since the last data.
    address: u8,
    /// How often data followed all three.
    pub whole_addresses: i32,
    pub points: i32,
    pub nonsense: i32,
}

/// An instruction's points by itself, and its place among the settings if it is one.
fn worth(instruction: Instruction, byte: u8) -> (i32, Option<u8>) {
    use Instruction as I;
    match instruction {
        I::ColumnLow(0) | I::ColumnHigh(0) => (3, None),
        I::ColumnLow(1..=4) | I::ColumnHigh(1..=8) => (1, None),
        I::Page(0..=7) => (2, None),
        I::ModifyRead | I::EndModifyRead | I::IndicatorOff | I::IndicatorOn => (1, None),
        I::Resistor(_) => (2, Some(0)),
        I::Power(7) => (4, Some(1)),
        I::Power(0 | 3 | 4 | 6) => (2, None),
        I::StartLine(0) => (3, Some(2)),
        I::VolumeFollows => (3, None),
        I::Volume(_) if byte < 0x40 => (2, Some(3)),
        I::Adc(_) => (3, Some(4)),
        I::Bias(_) => (3, Some(5)),
        I::EntireOn(false) | I::Reverse(false) => (3, Some(6)),
        I::EntireOn(true) | I::Reverse(true) => (1, None),
        I::DisplayOn(on) => (3 + i32::from(on), on.then_some(7)),
        I::Shl(_) if byte & 7 == 0 => (3, Some(8)),
        I::Reset => (3, Some(9)),
        I::IndicatorMode(_) if byte > 3 => (UNUSUAL, None),
        I::ColumnHigh(_) | I::Page(9..) | I::StartLine(_) | I::Volume(_) | I::Shl(_) => {
            (UNUSUAL, None)
        }
        // An ST7565's booster setting and no-operation, and a UC1701's temperature setting.
        I::Test(0xF8 | 0xE3 | 0xFA) | I::Undefined(0xF8 | 0xE3 | 0xFA) => (0, None),
        I::Test(_) | I::Undefined(_) => (NONSENSE, None),
        _ => (0, None),
    }
}

/// A bit each for a page that exists, and for the two halves of a column that does.
fn address_part(instruction: Instruction) -> u8 {
    match instruction {
        Instruction::Page(0..=8) => 1,
        Instruction::ColumnHigh(0..=8) => 2,
        Instruction::ColumnLow(_) => 4,
        _ => 0,
    }
}

pub fn is_address(instruction: Instruction) -> bool {
    address_part(instruction) != 0
}

/// Whether `byte` is an operand that the chip's kin take after `previous`.
pub fn is_kins_operand(previous: Instruction, byte: u8) -> bool {
    match previous {
        Instruction::Test(0xF8) | Instruction::Undefined(0xF8) => byte <= 3,
        Instruction::Test(0xFA) | Instruction::Undefined(0xFA) => byte & 0x6C == 0,
        _ => false,
    }
}

impl Sense {
    pub fn new(chip: Chip) -> Self {
        Self {
            chip,
            pending: None,
            previous: None,
            page: None,
            repeats: [[0; 2]; 256],
            in_run: [false; 256],
            counted: 0,
            blemishes: 0,
            settings: 0,
            pages: 0,
            page_steps: 0,
            address: 0,
            whole_addresses: 0,
            points: 0,
            nonsense: 0,
        }
    }

    pub fn of(chip: Chip, writes: &[Write]) -> Self {
        let mut sense = Self::new(chip);
        writes.iter().for_each(|&write| sense.take(write));
        sense
    }

    /// What `byte` would mean with RS low, and its points there.
    pub fn appraise(&self, byte: u8) -> (Instruction, i32) {
        if self
            .previous
            .is_some_and(|before| is_kins_operand(before, byte))
        {
            return (Instruction::Nop, 2);
        }
        let instruction = Instruction::decode(self.chip, self.pending, byte);
        let mut points = worth(instruction, byte).0;
        match self.previous {
            // The power circuits are switched on one by one.
            Some(before @ Instruction::Power(_)) if before != instruction => {}
            Some(before) if before.kind() == instruction.kind() => points = points.min(UNUSUAL),
            _ if self.pending.is_none() && self.in_run[usize::from(byte)] => points = points.min(0),
            Some(before)
                if is_address(before) && address_part(instruction) & !self.address != 0 =>
            {
                points += 2
            }
            _ => {}
        }
        (
            instruction,
            points + 2 * i32::from(self.is_next_page(instruction)),
        )
    }

    fn is_next_page(&self, instruction: Instruction) -> bool {
        matches!(instruction, Instruction::Page(page @ 0..=7) if self.page.is_some_and(|last| last.abs_diff(page) == 1))
    }

    pub fn take(&mut self, Write { is_data, byte }: Write) {
        if is_data {
            if self.previous.take().is_some() {
                self.in_run.fill(false);
            }
            self.whole_addresses += i32::from(std::mem::take(&mut self.address) == 0b111);
            if self.pending.take().is_some() {
                self.count(0x81, NONSENSE);
            }
            return;
        }
        let (instruction, points) = self.appraise(byte);
        self.count(byte, points);
        if let (1.., Some(setting)) = (points, worth(instruction, byte).1) {
            self.settings |= 1 << setting;
        }
        self.page_steps += u32::from(points > 0 && self.is_next_page(instruction));
        if let Instruction::Page(page) = instruction {
            self.page = Some(page);
            self.pages += 1;
        }
        self.address |= address_part(instruction);
        self.in_run[usize::from(byte)] |= self.pending.is_none() && !is_address(instruction);
        self.pending = instruction.operand();
        self.previous = Some(instruction);
    }

    fn count(&mut self, byte: u8, points: i32) {
        let is_against = points < 0;
        let repeats = &mut self.repeats[usize::from(byte)][usize::from(is_against)];
        if *repeats < MOST_REPEATS << u8::from(is_against) {
            *repeats += 1;
            self.counted += 1;
            self.points += points;
            self.blemishes += i32::from(is_against);
            self.nonsense += i32::from(points == NONSENSE);
        }
    }

    /// Whether this is a tidy stream that mends something definite in `other`. Among dozens of
    /// ways to bend a stream of valid instructions, one is apt to gain points by chance.
    pub fn mends(&self, other: &Self) -> bool {
        let is_in_order = self.has_pages_in_order();
        let is_more_orderly = is_in_order && self.page_steps >= other.page_steps + 2
            || self.settings.count_ones() >= other.settings.count_ones() + 2
            || self.whole_addresses > 0 && other.whole_addresses == 0;
        let is_better = match self.nonsense + 2 <= other.nonsense {
            true => self.blemishes <= 1 + self.counted / 24,
            false => self.blemishes == 0 && (is_more_orderly || other.nonsense > 0),
        };
        let has_purpose = self.settings.count_ones() >= 5 || is_in_order && self.page_steps >= 3;
        let loses_none = self.settings.count_ones() >= other.settings.count_ones();
        is_better && has_purpose && loses_none && self.points >= 2 * self.counted
    }

    /// Whether a few bytes are more like instructions than like a picture.
    pub fn is_promising(&self) -> bool {
        self.points >= self.counted
    }

    pub fn has_pages_in_order(&self) -> bool {
        self.page_steps >= 2 && 2 * self.page_steps >= self.pages
    }

    pub fn has_set_up(&self) -> bool {
        self.settings.count_ones() >= 4
    }

    /// Whether the stream sets the chip up or draws page after page, and holds little else.
    pub fn is_sensible(&self) -> bool {
        let has_purpose = self.has_set_up() || self.page_steps >= 2 || self.whole_addresses >= 3;
        has_purpose && 2 * self.points >= 3 * self.counted && 8 * self.nonsense <= self.counted
    }
}
