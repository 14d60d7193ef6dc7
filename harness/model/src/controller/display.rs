//! The chip as the glass and a second chip see it: clocks in, levels out.

use super::Controller;
use crate::latch::{Latch, ram_line};
use crate::{COMS, Drive, Role, SEGS, ScanEvent};

impl Controller {
    /// One tick of the chip's own oscillator, which only [`Role::Master`] uses.
    #[inline]
    pub fn oscillator_tick(&mut self) -> ScanEvent {
        if self.config.role != Role::Master || !self.scanning() {
            ScanEvent::Ignored
        } else if self.scan.advance_step() {
            ScanEvent::Step
        } else {
            self.start_next_line()
        }
    }

    /// A rise of CL where it is an input (MS-1).
    #[inline]
    pub fn cl_rise(&mut self) -> ScanEvent {
        if self.config.role == Role::Master || !self.scanning() {
            return ScanEvent::Ignored;
        }
        self.start_next_line()
    }

    /// A rise of OSCCK on a gray chip that takes CL as an input (GRAY-4).
    ///
    /// If CL rises with it, call this first: the line must start at step 0.
    #[inline]
    pub fn oscck_rise(&mut self) -> ScanEvent {
        if self.config.role == Role::Master || !self.config.chip.is_gray() || !self.scanning() {
            return ScanEvent::Ignored;
        }
        self.scan.advance_step();
        ScanEvent::Step
    }

    /// Sets a slave's M input. A change outside reset is an edge (MS-3).
    #[inline]
    pub fn set_m(&mut self, level: bool) {
        if level != self.m_input && self.is_slave() && !self.in_reset {
            self.scan.m_edge();
        }
        self.m_input = level;
    }

    /// Sets a slave's DISP input (MS-2).
    #[inline]
    pub fn set_disp(&mut self, level: bool) {
        self.disp_input = level;
    }

    /// The display pins now.
    #[inline]
    pub fn drive(&self) -> Drive {
        let (selected, lit) = self.scan.output();
        let (m, disp) = if self.is_slave() {
            (self.m_input, self.disp_input)
        } else {
            (self.scan.m(), self.registers.don)
        };
        let indicator =
            self.registers.indicator_on && self.scan.indicator_lit(self.registers.indicator);
        let power_save = !self.registers.don && (self.registers.eon | self.off_grounds_pins);
        Drive {
            lit,
            selected,
            m,
            power_save,
            cl: self.scan.cl(),
            disp,
            fr: m,
            frs: m != indicator,
        }
    }

    /// What the glass settles to if nothing more is written: 65 COM pins by 132 SEG pins.
    ///
    /// Each value is the share of its selected time that the pixel is lit, over a whole gray
    /// cycle. Pins that are never selected give 0. A slave is taken to be in step, and is
    /// blank while its DISP input is low.
    pub fn picture(&self) -> Vec<Vec<f64>> {
        let (chip, duty) = (self.config.chip, self.device.mux());
        let registers = &self.registers;
        let (frames, steps) = if chip.is_gray() {
            (registers.gray_mode.frames, registers.gray_mode.steps)
        } else {
            (1, 1)
        };
        let mut picture = vec![vec![0.0; SEGS]; COMS];
        for row in 0..duty.lines() {
            let planes = self.ddram.line(ram_line(duty, registers.start_line, row));
            let mut lit_steps = [0u8; SEGS];
            for frame in 0..frames {
                let latch = Latch::new(
                    planes,
                    registers,
                    self.unblanked(),
                    chip.is_gray().then_some(frame),
                );
                for lit in (0..steps).map(|step| latch.lit(step)) {
                    for (seg, count) in lit_steps.iter_mut().enumerate() {
                        *count += u8::from(lit.get(seg));
                    }
                }
            }
            let shares = lit_steps.map(|count| f64::from(count) / f64::from(frames * steps));
            picture[usize::from(duty.com_pin(row, registers.shl))] = shares.to_vec();
        }
        picture
    }

    #[inline]
    fn is_slave(&self) -> bool {
        self.config.role == Role::Slave
    }

    /// Sleep stops a master's clocks; a slave has none to stop (PWR-2).
    #[inline]
    fn scanning(&self) -> bool {
        !self.in_reset && (self.is_slave() || !self.asleep())
    }

    fn unblanked(&self) -> bool {
        !self.is_slave() || self.disp_input
    }

    fn start_next_line(&mut self) -> ScanEvent {
        let unblanked = self.unblanked();
        self.scan
            .start_next_line(&self.registers, &self.ddram, unblanked)
    }
}
