//! The scan: steps within a line, lines within a frame, and frames.

use crate::latch::{Latch, ram_line};
use crate::{Ddram, Device, GrayMode, Mux, Pixels, Registers, Role};

/// Frames in the static indicator's slow blink (IND-1).
const BLINK_FRAMES: u8 = 88;

/// What a clock edge did to the scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScanEvent {
    /// Nothing: the chip is in reset, is asleep, or does not use that clock.
    Ignored,
    /// Time passed within the line.
    Step,
    /// A line other than row 0 started.
    Line,
    /// Row 0 started.
    Frame,
}

/// How far a slave has got in finding the frame start (MS-3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Lock {
    seen_edge: bool,
    edge_due: bool,
    in_step: bool,
}

/// Where the scan stands, and the line it shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scan {
    duty: Mux,
    role: Role,
    gray: bool,
    /// No line has started since RESETB.
    waiting: bool,
    row: u8,
    step: u8,
    steps: u8,
    start_line: u8,
    gray_frame: u8,
    blink_count: u8,
    m: bool,
    lock: Lock,
    latch: Latch,
}

impl Scan {
    /// Parked at the start of an icon line, so that the next line begins frame 0 (RST-1).
    pub(crate) fn new(device: Device) -> Self {
        let duty = device.mux();
        Self {
            duty,
            role: device.role(),
            gray: device.part().is_gray(),
            waiting: true,
            row: duty.lines() - 1,
            step: 0,
            steps: device.ticks_per_line().unwrap_or(GrayMode::DEFAULT.steps),
            start_line: 0,
            gray_frame: GrayMode::DEFAULT.frames - 1,
            blink_count: BLINK_FRAMES - 1,
            m: false,
            lock: Lock::default(),
            latch: Latch::default(),
        }
    }

    /// Moves on one step; at the line's last step, stays there and returns false.
    #[inline]
    pub(crate) fn advance_step(&mut self) -> bool {
        let more = self.step + 1 < self.steps;
        self.step += u8::from(more);
        more
    }

    pub(crate) fn start_next_line(
        &mut self,
        registers: &Registers,
        ddram: &Ddram,
        disp: bool,
    ) -> ScanEvent {
        let duty = self.duty;
        let icon_row = duty.lines() - 1;
        let wraps = self.row == icon_row;
        if wraps {
            self.start_frame(registers.gray_mode);
        } else {
            self.row += 1;
        }
        if self.row == icon_row {
            self.start_line = registers.start_line;
        }
        if self.gray {
            self.steps = registers.gray_mode.steps;
        }
        self.waiting = false;
        self.step = 0;
        self.lock.edge_due = self.lock.seen_edge && wraps;
        let planes = ddram.line(ram_line(duty, self.start_line, self.row));
        self.latch = Latch::new(
            planes,
            registers,
            disp,
            self.gray.then_some(self.gray_frame),
        );
        if wraps {
            ScanEvent::Frame
        } else {
            ScanEvent::Line
        }
    }

    fn start_frame(&mut self, mode: GrayMode) {
        self.row = 0;
        self.m = !self.m;
        self.blink_count = (self.blink_count + 1) % BLINK_FRAMES;
        let next = self.gray_frame + 1;
        self.gray_frame = if next < mode.frames { next } else { 0 };
    }

    /// A slave is in step when M changes just where its own count says a frame began (MS-3).
    pub(crate) fn m_edge(&mut self) {
        self.lock = Lock {
            seen_edge: true,
            edge_due: false,
            in_step: self.lock.edge_due,
        };
        self.row = 0;
    }

    /// The M that a master drives (SCAN-4).
    #[inline]
    pub(crate) const fn m(&self) -> bool {
        self.m
    }

    /// The CL that a master on its own oscillator drives (SCAN-1).
    #[inline]
    pub(crate) fn cl(&self) -> bool {
        self.role == Role::Master && !self.waiting && self.step < self.steps / 2
    }

    /// Whether an indicator in this mode is lit in the present frame (IND-1).
    #[inline]
    pub(crate) const fn indicator_lit(&self, mode: u8) -> bool {
        match mode {
            0 => false,
            1 => self.blink_count < BLINK_FRAMES / 2,
            2 => self.blink_count % (BLINK_FRAMES / 2) < BLINK_FRAMES / 4,
            _ => true,
        }
    }

    /// The selected COM pin and the lit SEG pins.
    #[inline]
    pub(crate) fn output(&self) -> (Option<u8>, Pixels) {
        match self.row() {
            Some(row) => (
                Some(self.duty.com_pin(row, self.latch.shl)),
                self.latch.lit(self.step),
            ),
            None => (None, Pixels::NONE),
        }
    }

    /// The row on show, where N-1 is the icon line; none while waiting or out of step.
    #[inline]
    pub fn row(&self) -> Option<u8> {
        (!self.waiting && self.in_step()).then_some(self.row)
    }

    /// The RAM line on show, where 64 is the icon line.
    pub fn ram_line(&self) -> Option<u8> {
        self.row()
            .map(|row| ram_line(self.duty, self.start_line, row))
    }

    /// The RAM line that the next line start will latch, where 64 is the icon line.
    pub fn next_ram_line(&self) -> u8 {
        let duty = self.duty;
        ram_line(duty, self.start_line, (self.row + 1) % duty.lines())
    }

    /// False on a slave that has not found the frame start (MS-3).
    #[inline]
    pub fn in_step(&self) -> bool {
        self.role != Role::Slave || self.lock.in_step
    }

    /// The present line's length in oscillator ticks, which on a gray chip is its step count.
    #[inline]
    pub const fn ticks_per_line(&self) -> u8 {
        self.steps
    }

    /// Ticks since the line started.
    #[inline]
    pub const fn step(&self) -> u8 {
        self.step
    }

    /// The frame's place in the gray cycle, from 0.
    pub const fn gray_frame(&self) -> u8 {
        self.gray_frame
    }

    /// The frame's place in the indicator's blink, 0 to 87.
    pub const fn blink_count(&self) -> u8 {
        self.blink_count
    }

    /// Each gray level's lit steps in this line; zeros on a monochrome chip and while waiting.
    pub fn widths(&self) -> [u8; 4] {
        self.latch.widths.unwrap_or_default()
    }

    /// The line on show as it stood in RAM: the high bit plane, then the low one.
    pub const fn latched(&self) -> [Pixels; 2] {
        self.latch.planes
    }

    /// DON as this line started; on a slave, also needs DISP to have been high.
    pub const fn don(&self) -> bool {
        self.latch.don
    }

    /// EON as this line started.
    pub const fn eon(&self) -> bool {
        self.latch.eon
    }

    /// REV as this line started.
    pub const fn rev(&self) -> bool {
        self.latch.rev
    }

    /// SHL as this line started.
    pub const fn shl(&self) -> bool {
        self.latch.shl
    }

    /// The start line as the latest icon line started (SCAN-2).
    pub const fn start_line(&self) -> u8 {
        self.start_line
    }
}
