//! The registers, and what instructions and resets do to them.

use crate::decoded::Form;
use crate::gray::DEFAULT_PALETTE;
use crate::part::{Pair, Row};
use crate::{Decoded, GrayMode, Instruction, Operand, PAGES, Palette, SEGS};

/// Everything that the host can set, apart from RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The page address, 0 to 15.
    pub page: u8,
    /// The column address, in bytes: eight bits, or nine on a gray row.
    pub column: u16,
    /// Columns map to SEG pins in reverse (RAM-5).
    pub adc: bool,
    /// Rows map to COM pins in reverse (SCAN-3).
    pub shl: bool,
    /// Display on.
    pub don: bool,
    /// Entire display on.
    pub eon: bool,
    /// Reverse display.
    pub rev: bool,
    /// The BIAS bit; [`Device::bias`](crate::Device::bias) gives its meaning.
    pub bias: bool,
    /// The RAM line on row 0.
    pub start_line: u8,
    /// The electronic volume, 0 to 63.
    pub volume: u8,
    /// The regulator's resistor select, 0 to 7.
    pub resistor: u8,
    /// Converter, regulator and follower, in bits 2, 1 and 0.
    pub power: u8,
    /// The static indicator is on.
    pub indicator_on: bool,
    /// The static indicator's mode (IND-1).
    pub indicator: u8,
    /// In modify-read, the column to return to (RAM-6).
    pub modify_read: Option<u16>,
    /// The operand that the next instruction byte will be, if Samsung's chips have it too.
    pub pending: Option<Operand>,
    /// The opcode of any other instruction that waits for its operand.
    pub(crate) pending_pair: Option<u8>,
    /// The most that the converter is told to multiply by; `None` if not told since RESETB.
    pub boost: Option<u8>,
    /// Whether the column wraps, and whether the page then moves on (RAM-3).
    pub wraps: [bool; 2],
    /// The bus holder (BUS-11).
    pub holder: u8,
    /// The gray mode; unused on monochrome chips.
    pub gray_mode: GrayMode,
    /// The gray palette; unused on monochrome chips.
    pub palette: Palette,
}

impl Registers {
    /// The registers after RESETB (RST-1).
    pub(crate) const fn new(row: &Row) -> Self {
        Self {
            page: 0,
            column: 0,
            adc: false,
            shl: false,
            don: false,
            eon: false,
            rev: false,
            bias: row.bias_after_reset,
            start_line: 0,
            volume: 32,
            resistor: row.resistor_after_reset,
            power: 0,
            indicator_on: false,
            indicator: 0,
            modify_read: None,
            pending: None,
            pending_pair: None,
            boost: None,
            wraps: [false; 2],
            holder: 0,
            gray_mode: GrayMode::DEFAULT,
            palette: DEFAULT_PALETTE,
        }
    }

    #[inline]
    pub(crate) fn execute(&mut self, row: &Row, decoded: Decoded) {
        match decoded.0 {
            Form::Common(instruction) => self.execute_common(row, instruction),
            Form::Opcode(_, opcode) => self.pending_pair = Some(opcode),
            Form::Operand(.., operand) => {
                self.pending_pair = None;
                if let Some(pair) = decoded.pair() {
                    self.execute_pair(pair, operand);
                }
            }
        }
    }

    fn execute_pair(&mut self, pair: &Pair, operand: u8) {
        self.boost = pair.boost(operand).or(self.boost);
        if pair.wrap_bits != [0; 2] {
            self.wraps = pair.wrap_bits.map(|bit| operand & bit != 0);
        }
    }

    fn execute_common(&mut self, row: &Row, instruction: Instruction) {
        self.pending = instruction.operand();
        match instruction {
            Instruction::ColumnLow(bits) => self.edit_column(row, 0xF0, bits),
            Instruction::ColumnHigh(bits) => self.edit_column(row, 0x0F, bits << 4),
            Instruction::Resistor(select) => self.resistor = select,
            Instruction::Power(bits) => self.power = bits,
            Instruction::StartLine(line) => self.start_line = line,
            Instruction::Volume(volume) => self.volume = volume,
            Instruction::Adc(on) => self.adc = on,
            Instruction::Bias(bit) => self.bias = bit,
            Instruction::EntireOn(on) => self.eon = on,
            Instruction::Reverse(on) => self.rev = on,
            Instruction::IndicatorOff => self.indicator_on = false,
            Instruction::IndicatorOn => self.indicator_on = true,
            Instruction::IndicatorMode(mode) => self.indicator = mode,
            Instruction::DisplayOn(on) => self.don = on,
            Instruction::Page(page) => self.page = page,
            Instruction::Shl(on) => self.shl = on,
            Instruction::ModifyRead => self.modify_read = Some(self.column),
            Instruction::EndModifyRead => {
                self.column = self.modify_read.take().unwrap_or(self.column);
            }
            Instruction::Reset if row.e2_resets_all => *self = Self::new(row),
            Instruction::Reset => self.soft_reset(row),
            Instruction::GrayMode(mode) => self.gray_mode = mode,
            Instruction::Palette {
                level,
                frame,
                widths,
            } => {
                self.palette[usize::from(level)][frame.into()..][..2].copy_from_slice(&widths);
            }
            Instruction::VolumeFollows
            | Instruction::PaletteFollows { .. }
            | Instruction::Nop
            | Instruction::Test(_)
            | Instruction::Undefined(_) => {}
        }
    }

    /// RST-2, told by what it keeps.
    fn soft_reset(&mut self, row: &Row) {
        let Self {
            don,
            eon,
            rev,
            adc,
            bias,
            power,
            boost,
            holder,
            gray_mode,
            ..
        } = *self;
        *self = Self {
            don,
            eon,
            rev,
            adc,
            bias,
            power,
            boost,
            holder,
            gray_mode,
            ..Self::new(row)
        };
    }

    /// CMD-1 addresses pixel columns, so on a gray chip it lands on a pair's first byte (GRAY-1).
    fn edit_column(&mut self, row: &Row, keep: u16, bits: u8) {
        let shift = u16::from(row.is_gray());
        self.column = (self.column >> shift & keep | u16::from(bits)) << shift;
    }

    /// Moves on from a column that exists (RAM-2, RAM-3).
    #[inline]
    pub(crate) fn advance_column(&mut self, row: &Row) {
        self.column += 1;
        if !self.column_stopped(row) {
            return;
        }
        let [wraps_column, wraps_page] = self.wraps;
        if wraps_column && self.modify_read.is_none() {
            self.column = 0;
            if wraps_page && usize::from(self.page) < PAGES {
                self.page = (self.page + 1) % PAGES as u8;
            }
        } else if row.stays_on_last_column {
            self.column -= 1;
        }
    }

    /// Whether the column is past the last that exists (RAM-3).
    #[inline]
    pub(crate) fn column_stopped(&self, row: &Row) -> bool {
        usize::from(self.column) >= row.bytes_per_page()
    }

    /// The addressed byte as page and index in SEG order, if there is one (RAM-4, RAM-5).
    #[inline]
    pub(crate) fn address(&self, row: &Row) -> Option<(usize, usize)> {
        let (page, column) = (usize::from(self.page), usize::from(self.column));
        if page >= PAGES || self.column_stopped(row) {
            return None;
        }
        let index = match (self.adc, row.is_gray()) {
            (false, _) => column,
            (true, false) => SEGS - 1 - column,
            (true, true) => 2 * (SEGS - 1 - column / 2) + column % 2,
        };
        Some((page, index))
    }
}
