//! Marks the bins that depend on what came before: counts, pauses, and what a reset or a write
//! left behind.

use ks07xx_model::{Controller, Effect, Instruction, Transaction};
use ks07xx_program::Setup;

use super::Coverage;
use super::plan::{self, COUNT_BITS, Counted};

/// What last filled the bus holder (BUS-12), in the order of its bins.
#[derive(Clone, Copy)]
enum Holder {
    Reset,
    Opcode,
    Operand,
    Data,
    IconData,
    LostData,
}

pub struct History {
    chip: usize,
    gray: usize,
    /// Events since RESETB; its own pulses count from power-up.
    counts: [u32; Counted::NAMES.len()],
    last_transfer_clock: u64,
    /// The chip as the present transfer found it.
    had_operand_due: bool,
    was_saving: bool,
    /// `None` once a read has filled it.
    holder: Option<Holder>,
    /// Whether the latest transfer was a read, if it was a data access that moved the column.
    advanced_by_read: Option<bool>,
    /// Whether the latest reset was `E2`, until RAM is written or the palette is set.
    ram_since_reset: Option<bool>,
    palette_since_reset: Option<bool>,
}

impl History {
    pub fn new(setup: &Setup) -> Self {
        Self {
            chip: setup.chip as usize,
            gray: setup.chip.is_gray().into(),
            counts: Default::default(),
            last_transfer_clock: u64::MAX,
            had_operand_due: false,
            was_saving: false,
            holder: Some(Holder::Reset),
            advanced_by_read: None,
            ram_since_reset: None,
            palette_since_reset: Some(false),
        }
    }

    #[inline]
    fn count(&mut self, event: Counted, hits: &mut Coverage) {
        let count = &mut self.counts[event as usize];
        *count = count.saturating_add(1);
        if let Some(rung) = COUNT_BITS.iter().position(|bits| *count == (1 << bits) + 1) {
            hits.mark(plan::COUNT.index([self.chip, event as usize, rung]));
        }
    }

    pub fn hardware_reset(&mut self, hits: &mut Coverage) {
        let pulses = self.counts[Counted::HardReset as usize];
        self.counts = Default::default();
        self.counts[Counted::HardReset as usize] = pulses;
        self.count(Counted::HardReset, hits);
        self.last_transfer_clock = u64::MAX;
        self.holder = Some(Holder::Reset);
        self.advanced_by_read = None;
        (self.ram_since_reset, self.palette_since_reset) = (Some(false), Some(false));
    }

    #[inline]
    pub fn before_transfer(&mut self, model: &Controller, clock: u64, hits: &mut Coverage) {
        let registers = model.registers();
        self.had_operand_due = registers.pending.is_some();
        self.was_saving = model.power_save();
        let pause = clock.saturating_sub(std::mem::replace(&mut self.last_transfer_clock, clock));
        for rung in plan::pause_rungs(pause) {
            let states = [
                !model.power_save(),
                model.power_save() && !model.asleep(),
                model.asleep(),
                self.had_operand_due,
                registers.modify_read.is_some(),
            ];
            for state in (0..states.len()).filter(|&state| states[state]) {
                hits.mark(plan::PAUSE.index([self.chip, state, rung]));
            }
        }
    }

    #[inline]
    pub fn after_transfer(
        &mut self,
        model: &Controller,
        transaction: Transaction,
        effect: &Effect,
        hits: &mut Coverage,
    ) {
        match (transaction, effect.instruction) {
            (Transaction::Status, _) => self.count(Counted::Status, hits),
            (Transaction::Read, _) => {
                self.count(Counted::Read, hits);
                if let Some(holder) = self.holder.take() {
                    hits.mark(plan::HOLDER.index([self.gray, holder as usize]));
                }
                self.advanced_by_read = model.registers().modify_read.is_none().then_some(true);
            }
            (Transaction::Data(_), _) => self.write(effect, hits),
            (Transaction::Command(_), Some(instruction)) => self.obey(model, instruction, hits),
            (Transaction::Command(_), None) => {}
        }
    }

    #[inline]
    fn write(&mut self, effect: &Effect, hits: &mut Coverage) {
        let advanced_by_read = self.advanced_by_read.replace(false);
        let Some(write) = effect.write else {
            self.holder = Some(Holder::LostData);
            return;
        };
        self.count(Counted::Write, hits);
        self.holder = Some([Holder::Data, Holder::IconData][usize::from(write.page / 8)]);
        self.ram_since_reset = None;
        if let Some(by_read) = advanced_by_read {
            hits.mark(plan::ADVANCE.index([self.gray, by_read.into()]));
        }
    }

    fn obey(&mut self, model: &Controller, instruction: Instruction, hits: &mut Coverage) {
        self.count(Counted::Instruction, hits);
        self.holder = Some([Holder::Opcode, Holder::Operand][usize::from(self.had_operand_due)]);
        self.advanced_by_read = None;
        match instruction {
            Instruction::Reset => {
                self.count(Counted::SoftReset, hits);
                (self.ram_since_reset, self.palette_since_reset) = (Some(true), Some(true));
            }
            Instruction::Palette { .. } => self.palette_since_reset = None,
            _ => {}
        }
        if model.power_save() != self.was_saving {
            let by_display = matches!(instruction, Instruction::DisplayOn(_));
            let point = [self.chip, self.was_saving.into(), by_display.into()];
            hits.mark(plan::POWER_SAVE.index(point));
            if model.power_save() {
                self.count(Counted::PowerSave, hits);
            }
        }
    }

    /// Row 0 has started. `shows_ram` if the SEG pins depend on RAM.
    pub fn frame_started(&mut self, model: &Controller, shows_ram: bool, hits: &mut Coverage) {
        self.count(Counted::Frame, hits);
        // Neither a cleared RAM nor a cleared palette would light anything.
        let lit = || model.drive().lit != ks07xx_model::Pixels::NONE;
        if shows_ram && !model.scan().rev() && lit() {
            if let Some(soft) = self.ram_since_reset {
                hits.mark(plan::RAM_KEPT.index([self.chip, soft.into()]));
            }
            if let Some(soft) = self.palette_since_reset.filter(|_| self.gray == 1) {
                hits.mark(plan::DEFAULT_PALETTE.index([soft.into()]));
            }
        }
    }
}
