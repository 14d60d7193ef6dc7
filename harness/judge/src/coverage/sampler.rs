//! Marks bins from what reaches the scoreboard. A case's marks count only if every check in it
//! passed, so the RTL's pins were right throughout; an effect's bin adds that they showed it.

use ks07xx_capture::TimingReport;
use ks07xx_model::{
    Bus, Controller, Drive, Effect, Instruction, Operand, Pixels, RamWrite, Role, Rule, RuleSet,
    Transaction,
};
use ks07xx_ports::bus::{SCAN_PINS, SELECTS, SID, STRAPS, is_selected};
use ks07xx_ports::{Input, Inputs};
use ks07xx_program::{Setup, Wires};

use super::Coverage;
use super::effects::Effects;
use super::history::History;
use super::plan::{self, Group};

/// How many pixels of a line to search for each gray level.
const GRAY_PIXELS: usize = 8;

pub struct Sampler {
    setup: Setup,
    /// Whether pins of the bus are a whole 3 ns apart.
    skewed: bool,
    filter: bool,
    hits: Coverage,
    rules: RuleSet,
    effects: Effects,
    history: History,
}

fn pending(model: &Controller) -> usize {
    match model.registers().pending {
        None => 0,
        Some(Operand::Volume) => 1,
        Some(Operand::Indicator) => 2,
        Some(Operand::Palette { .. }) => 3,
    }
}

impl Sampler {
    pub fn new(setup: &Setup, wires: &Wires) -> Self {
        let bus_delays = wires.delays_ps[..Input::Resetb.repr.into()].iter();
        let (least, most) = (bus_delays.clone().min(), bus_delays.max());
        Self {
            setup: *setup,
            skewed: most
                .zip(least)
                .is_some_and(|(most, least)| most - least >= 3000),
            filter: wires.filter,
            hits: Coverage::default(),
            rules: RuleSet::EMPTY,
            effects: Effects::new(setup.chip),
            history: History::new(setup),
        }
    }

    #[inline]
    fn mark<const N: usize>(&mut self, group: &Group, point: [usize; N]) {
        self.hits.mark(group.index(point));
    }

    /// A transfer for another device went by, if `complete`.
    #[inline]
    pub fn ignored(&mut self, complete: bool) {
        if complete {
            let Setup { chip, bus, .. } = self.setup;
            self.mark(&plan::UNHEARD, [chip as usize, bus as usize, 0]);
            self.rules.insert(Rule::Bus1);
        }
    }

    #[inline]
    pub fn transfer_ended(&mut self, before: Inputs, after: Inputs) {
        let strobes = if self.setup.bus == Bus::I8080 {
            Input::ERd.mask() | Input::RwWr.mask()
        } else {
            Input::ERd.mask()
        };
        let by_strobe = (before.0 ^ after.0) & strobes != 0;
        let by = if is_selected(after) {
            0
        } else {
            1 + usize::from(by_strobe)
        };
        self.mark(&plan::ENDING, [self.setup.bus as usize, by]);
        self.rules.insert_if(by > 0, Rule::Bus6);
    }

    /// The strobe of a parallel transfer has lasted so many clocks.
    #[inline]
    pub fn strobe_lasted(&mut self, clocks: u64, transaction: Transaction) {
        let read = matches!(transaction, Transaction::Read | Transaction::Status);
        for rung in plan::pause_rungs(clocks) {
            self.mark(&plan::STALL, [self.setup.chip as usize, read.into(), rung]);
        }
    }

    #[inline]
    pub fn bits_discarded(&mut self, bits: u8, by_reset: bool) {
        if bits > 0 {
            self.mark(&plan::PARTIAL, [by_reset.into(), bits.into()]);
            self.rules.insert(Rule::Bus8);
        }
    }

    /// A transfer or a serial bit ended less than a clock before RESETB fell, or in a window in
    /// which it may or may not count.
    pub fn raced_reset(&mut self, just_before: bool, counts: bool) {
        let outcome = if just_before {
            0
        } else {
            2 - usize::from(counts)
        };
        self.mark(&plan::RESET_RACE, [self.setup.bus as usize, outcome]);
    }

    /// A spike has spoiled a sample of the input with this bit.
    pub fn spiked(&mut self, bit: u32) {
        let kind = match 1 << bit {
            pin if pin == Input::Resetb.mask() => 2,
            pin if pin == Input::Cl.mask() => 3,
            pin if pin & SCAN_PINS != 0 => return,
            pin if pin & SELECTS != 0 => 1,
            pin if pin & STRAPS != 0 => 4,
            pin if pin & (SID | Input::Rs.mask()) != 0 => 5,
            _ => 0,
        };
        let heeded = kind != 3 || self.setup.external_cl.is_some();
        if self.filter && heeded {
            self.mark(&plan::SPIKE, [self.setup.bus as usize, kind]);
        }
    }

    pub fn hardware_reset(&mut self, model: &Controller) {
        self.mark(&plan::RESET, [0, pending(model)]);
        self.effects.forget();
        self.history.hardware_reset(&mut self.hits);
        self.rules.insert(Rule::Rst1);
        // The last check of a case compares all of RAM, which this reset must have left alone.
        self.rules.insert(Rule::Ram7);
    }

    #[inline]
    pub fn before_transfer(&mut self, model: &Controller, transaction: Transaction, clock: u64) {
        let (chip, bus) = (self.setup.chip as usize, self.setup.bus as usize);
        if model.in_reset() {
            return self.mark(&plan::UNHEARD, [chip, bus, 1]);
        }
        self.history.before_transfer(model, clock, &mut self.hits);
        let state = usize::from(model.power_save()) + usize::from(model.asleep());
        self.mark(&plan::POWER, [model.config().role as usize, state]);
        match transaction {
            Transaction::Command(byte) => {
                self.effects.before_instruction(model, byte);
                let switches = byte == 0xaf - u8::from(model.registers().don);
                if switches && pending(model) == 0 && model.config().role != Role::Slave {
                    self.mark(&plan::BUS_SEEN, [chip, bus, 0]);
                }
                match pending(model) {
                    0 => self.mark(&plan::OPCODE, [chip, bus, byte.into()]),
                    operand => self.mark(&plan::TRANSFER, [chip, bus, operand]),
                }
                if byte == 0xe2 {
                    self.mark(&plan::RESET, [1, pending(model)]);
                }
            }
            Transaction::Data(_) => self.access(model, false),
            Transaction::Read => self.access(model, true),
            Transaction::Status => self.mark(&plan::TRANSFER, [chip, bus, 5]),
        }
    }

    #[inline]
    fn access(&mut self, model: &Controller, read: bool) {
        let Setup { chip, bus, .. } = self.setup;
        let registers = model.registers();
        self.effects.before_access(model, !read, &mut self.hits);
        self.mark(
            &plan::TRANSFER,
            [chip as usize, bus as usize, if read { 4 } else { 0 }],
        );
        self.mark(&plan::PAGE, [registers.page.into(), read.into()]);
        let edge = match (usize::from(registers.column) + 1).checked_sub(chip.bytes_per_page()) {
            Some(past_last) => 1 + past_last.min(2),
            None if registers.column == 0 => 0,
            None => return,
        };
        let modify = registers.modify_read.is_some();
        self.mark(
            &plan::COLUMN,
            [
                chip.is_gray().into(),
                edge,
                registers.adc.into(),
                modify.into(),
                read.into(),
            ],
        );
    }

    #[inline]
    pub fn after_transfer(
        &mut self,
        model: &Controller,
        transaction: Transaction,
        effect: &Effect,
        line_just_started: bool,
    ) {
        self.rules |= effect.rules;
        if model.in_reset() {
            return;
        }
        self.history
            .after_transfer(model, transaction, effect, &mut self.hits);
        if line_just_started {
            self.race(model, effect.write, false);
        }
        let Setup { chip, bus, .. } = self.setup;
        if let Some(write) = effect.write {
            self.mark(&plan::BUS_SEEN, [chip as usize, bus as usize, 1]);
            let byte = if chip.is_gray() {
                1 + write.index % 2
            } else {
                0
            };
            self.mark(&plan::LANDING, [byte.into(), model.registers().adc.into()]);
        } else if effect.read.is_some() {
            self.mark(&plan::BUS_SEEN, [chip as usize, bus as usize, 2]);
        } else if let Some(instruction) = effect.instruction {
            self.effects
                .after_instruction(model, instruction, &mut self.hits);
            self.power_circuits(model, instruction);
        }
    }

    /// The core's part in these is its control outputs, compared on every clock.
    fn power_circuits(&mut self, model: &Controller, instruction: Instruction) {
        let in_slave = model.config().role == Role::Slave;
        let (what, rule) = match instruction {
            Instruction::Volume(_) if model.analog().regulator => (0, Rule::Pwr3),
            Instruction::Resistor(_) if model.analog().regulator => (1, Rule::Pwr3),
            Instruction::Power(1..) if in_slave && !model.power_save() => (2, Rule::Pwr5),
            _ => return,
        };
        self.mark(&plan::SUPPLY, [self.setup.chip as usize, what]);
        self.rules.insert(rule);
    }

    fn race(&mut self, model: &Controller, write: Option<RamWrite>, early: bool) {
        if write.is_some_and(|write| {
            model
                .scan()
                .ram_line()
                .is_some_and(|line| line / 8 == write.page)
        }) && shows_ram(model)
        {
            self.mark(&plan::RACE, [self.setup.chip as usize, early.into()]);
            self.rules.insert(Rule::Scan5);
        }
    }

    /// `just_written` is the write of the clock before, if there was one.
    #[inline]
    pub fn line_started(&mut self, model: &Controller, just_written: Option<RamWrite>) {
        let (scan, Setup { chip, duty, .. }) = (model.scan(), self.setup);
        self.effects.line_started(model, &mut self.hits);
        if scan.row() == Some(0) {
            self.history
                .frame_started(model, shows_ram(model), &mut self.hits);
        }
        let Some(row) = scan.row().filter(|_| !model.power_save()) else {
            return;
        };
        self.race(model, just_written, true);
        self.mark(&plan::ROW, [duty as usize, scan.shl().into(), row.into()]);
        let mode = [
            chip.is_gray(),
            scan.don(),
            scan.eon(),
            scan.rev(),
            row + 1 == duty.lines(),
        ];
        self.mark(&plan::MODE, mode.map(usize::from));
        if row == 0 {
            self.frame_started(model);
        }
        if chip.is_gray() && row % 8 == 0 && shows_ram(model) {
            self.gray_line(model);
        }
    }

    fn frame_started(&mut self, model: &Controller) {
        let (scan, registers, role) = (model.scan(), model.registers(), model.config().role);
        let Setup {
            chip, duty, slave, ..
        } = self.setup;
        self.mark(&plan::SCAN, [chip as usize, duty as usize, role as usize]);
        let drive = model.drive();
        if role != Role::Slave {
            self.mark(&plan::FRAME, [chip as usize, duty as usize, drive.m.into()]);
        }
        if drive.cl {
            self.mark(&plan::FRAME, [chip as usize, duty as usize, 2]);
        }
        for rule in [
            Rule::Scan1,
            Rule::Scan3,
            Rule::Scan4,
            Rule::Drv1,
            Rule::Drv2,
            Rule::Ms1,
        ] {
            self.rules.insert(rule);
        }
        self.rules
            .insert_if(!scan.don() || scan.eon() || scan.rev(), Rule::Scan6);
        self.rules
            .insert_if(chip.is_gray() && scan.don() && scan.rev(), Rule::Gray6);
        if shows_ram(model) {
            self.mark(&plan::START_LINE, [duty as usize, scan.start_line().into()]);
            self.rules.insert(Rule::Scan2);
        }
        if registers.indicator_on {
            self.mark(
                &plan::INDICATOR,
                [
                    registers.indicator.into(),
                    usize::from(scan.blink_count() / 22),
                ],
            );
            self.mark(
                &plan::FRS,
                [chip as usize, drive.fr.into(), drive.frs.into()],
            );
            self.rules.insert(Rule::Ind1);
            self.rules.insert(Rule::Ind2);
        }
        if let Some(slave) = slave.filter(|_| role == Role::Slave) {
            self.mark(&plan::PANEL, [slave.layout as usize, chip as usize]);
            if registers.don {
                self.mark(&plan::DISP, [chip as usize, scan.don().into()]);
            }
            self.rules.insert(Rule::Ms3);
            self.rules
                .insert_if(registers.don && !scan.don(), Rule::Ms2);
        }
    }

    fn gray_line(&mut self, model: &Controller) {
        let (scan, registers) = (model.scan(), model.registers());
        let Some(line) = scan.ram_line() else { return };
        let mode = registers.gray_mode;
        for pair in model
            .ddram()
            .page(usize::from(line / 8))
            .chunks(2)
            .take(GRAY_PIXELS)
        {
            let bit = |byte: u8| usize::from(byte >> (line % 8) & 1 != u8::from(scan.rev()));
            let level = 2 * bit(pair[0]) + bit(pair[1]);
            let width = registers.palette[level][usize::from(scan.gray_frame())];
            self.mark(
                &plan::GRAY,
                [
                    level,
                    width.into(),
                    usize::from(mode.steps / 3 - 3),
                    usize::from(mode.frames - 3),
                ],
            );
        }
        self.rules.insert(Rule::Gray4);
    }

    #[inline]
    pub fn levels_changed(&mut self, drive: &Drive) {
        let m = usize::from(drive.m);
        let ((lit, unlit), (selected, unselected)) = (drive.seg_levels(), drive.com_levels());
        self.mark(
            &plan::LEVEL,
            [
                0,
                m,
                if drive.lit == Pixels::NONE {
                    unlit
                } else {
                    lit
                } as usize,
            ],
        );
        let icon = drive.selected == Some(64);
        self.mark(
            &plan::LEVEL,
            [2, m, if icon { selected } else { unselected } as usize],
        );
        self.mark(
            &plan::LEVEL,
            [
                1,
                m,
                if icon || drive.selected.is_none() {
                    unselected
                } else {
                    selected
                } as usize,
            ],
        );
    }

    pub fn glass_checked(&mut self, model: &Controller) {
        if !model.power_save() {
            self.mark(
                &plan::GLASS,
                [
                    self.setup.chip as usize,
                    self.setup.duty as usize,
                    model.registers().bias.into(),
                ],
            );
            self.rules.insert(Rule::Pwr4);
        }
    }

    /// Adds what the timing checker measured on the pins.
    pub fn finish(mut self, timing: &TimingReport) -> Coverage {
        let Setup {
            chip, supply, bus, ..
        } = self.setup;
        for report in &timing.limits {
            if report.worst.is_some_and(|worst| worst.margin_ps() == 0) {
                let point = [
                    chip as usize,
                    supply as usize,
                    bus as usize,
                    report.limit as usize,
                ];
                if self.skewed {
                    self.mark(&plan::AC, point);
                }
                self.rules.insert(report.limit.rule());
            }
        }
        if self.rules.contains(Rule::Bus3) {
            self.rules.insert(Rule::Bus2);
            self.rules
                .insert([Rule::Bus4, Rule::Bus5, Rule::Bus7][bus as usize]);
        }
        let answered = self.rules.contains(Rule::Bus9) || self.rules.contains(Rule::Bus11);
        if answered {
            for (release, rule) in [Rule::Ac5, Rule::Ac6].into_iter().enumerate() {
                let point = [chip as usize, supply as usize, bus as usize, release];
                self.mark(&plan::READ_TIME, point);
                self.rules.insert(rule);
            }
        }
        for rule in self.rules.iter() {
            self.mark(&plan::RULE, [rule as usize]);
        }
        self.hits
    }
}

fn shows_ram(model: &Controller) -> bool {
    model.scan().don() && !model.scan().eon() && !model.power_save()
}
