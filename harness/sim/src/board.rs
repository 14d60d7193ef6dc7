//! The Verilated bring-up board, at its pins.

use cxx::UniquePtr;

use crate::Build;
use crate::board_bridge::ffi;

/// What an MPU puts on the header. The default is nothing: every pin is pulled up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Header {
    pub resetb: bool,
    pub ps: bool,
    pub mi: bool,
    pub cs1b: bool,
    pub cs2: bool,
    pub rs: bool,
    pub e_rd: bool,
    pub rw_wr: bool,
    /// `None` leaves DB alone.
    pub db: Option<u8>,
}

impl Default for Header {
    fn default() -> Self {
        Self {
            resetb: true,
            ps: true,
            mi: true,
            cs1b: true,
            cs2: true,
            rs: true,
            e_rd: true,
            rw_wr: true,
            db: None,
        }
    }
}

/// A fault in the data lines at the core. Lines are 0 to 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineFault {
    /// This line is stuck at this level.
    Stuck(u8, bool),
    /// These two lines are crossed.
    Swapped(u8, u8),
}

/// The board's outputs after a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoardPins {
    /// The header's data pins.
    pub db: u8,
    /// The header's CL pin.
    pub cl: bool,
    /// The header's M pin.
    pub m: bool,
    /// The UART's line to the PC.
    pub uart_tx: bool,
    /// The heartbeat LED.
    pub heartbeat: bool,
    /// The pass LED.
    pub pass: bool,
    /// The fail LED.
    pub fail: bool,
}

/// A running copy of `ks07xx_sim_board`. Like [`Core`](crate::Core), it is not `Send`.
pub struct Board {
    model: UniquePtr<ffi::Board>,
    faults: u64,
    header: Header,
    listening: bool,
}

impl Board {
    /// Clocks in a UART bit; far fewer than on a real board, to save time.
    pub const BIT_CLOCKS: u32 = 2;

    /// A board that has just been configured, with these faults and nothing on its header.
    pub fn new(build: Build, faults: &[LineFault]) -> Self {
        let mut order: [u64; 8] = std::array::from_fn(|line| line as u64);
        let mut stuck = 0;
        for fault in faults {
            match *fault {
                LineFault::Stuck(line, high) => stuck |= 1 << (line % 8 + 8 * u8::from(high)),
                LineFault::Swapped(a, b) => order.swap(usize::from(a % 8), usize::from(b % 8)),
            }
        }
        let mut board = Self {
            model: crate::Design::current().board(build),
            faults: order.iter().rfold(stuck, |bits, line| bits << 3 | line),
            header: Header::default(),
            listening: false,
        };
        board.set_header(Header::default());
        board
    }

    /// Grounds LISTENB, or leaves it open.
    pub fn set_listening(&mut self, listening: bool) {
        self.listening = listening;
        self.set_header(self.header);
    }

    /// Changes the header's other pins.
    pub fn set_header(&mut self, header: Header) {
        self.header = header;
        let levels = [
            !self.listening,
            header.resetb,
            header.ps,
            header.mi,
            header.cs1b,
            header.cs2,
            header.rs,
            header.e_rd,
            header.rw_wr,
            header.db.is_some(),
        ];
        let control = levels
            .into_iter()
            .fold(0, |bits, high| bits << 1 | u32::from(high));
        let pins = control << 8 | u32::from(header.db.unwrap_or(0));
        self.model.pin_mut().wire(pins, self.faults);
    }

    /// Runs one clock with the UART's line from the PC at this level.
    #[inline]
    pub fn clock(&mut self, uart_rx: bool) -> BoardPins {
        let pins = self.model.pin_mut().clock(uart_rx);
        let high = |bit: u32| pins >> bit & 1 != 0;
        BoardPins {
            db: pins as u8,
            cl: high(8),
            m: high(9),
            uart_tx: high(12),
            heartbeat: high(13),
            pass: high(14),
            fail: high(15),
        }
    }
}
