//! The bridge's protocol; `rtl/fpga` is its other half.
//!
//! The UART is 8N1. The PC sends a request and waits for the reply. Each is a frame: its bytes,
//! their CRC-16/GENIBUS with the high byte first, and `7E`. Within a frame, `7E` and `7D` are sent
//! as `7D` and the byte XOR `20`.
//!
//! A request is up to 255 operations of two bytes: a [`Report`] in bits 7..6, the kind of
//! [`Action`] in bits 5..3 and its detail in bits 2..0; then an argument. The board does none of
//! them unless the checksum is right.
//!
//! A reply is `4B`, the version, a status byte, and the low byte of the request's length as
//! received; then each operation's result byte, if it has one, and its report.
//!
//! Version 2 adds the camera and the listen strap: [`Register::Expose`], [`Action::Count`] and
//! [`fact::STATE`]. All else is as in version 1. A fact that a board lacks is 0, so later bitstreams
//! of version 2 add facts, and say so with [`state::GUARDED`].

use std::ops::RangeInclusive;

use crc::{CRC_16_GENIBUS, Crc};
use ks07xx_model::{Bus, Duty, Role};

pub const BAUD: u32 = 1_000_000;
pub const MAGIC: u8 = 0x4b;
pub const VERSIONS: RangeInclusive<u8> = 1..=2;
pub const MOST_OPERATIONS: usize = 255;
pub const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;
const FLIP: u8 = 0x20;

/// The status bit that says the request's checksum was right.
pub const INTACT: u8 = 0x80;

/// Bits of [`Register::Control`]. A reply's status has the first two, as the request found them.
pub mod control {
    pub const OWN_BUS: u8 = 1;
    pub const OWN_TICKS: u8 = 2;
    pub const THROUGH_PINS: u8 = 4;
    pub const RESETB: u8 = 8;
    pub const CS2: u8 = 16;
    pub const OWN: u8 = OWN_BUS | OWN_TICKS;
    pub const IN_RESET: u8 = OWN | CS2;
    pub const RUNNING: u8 = IN_RESET | RESETB;
}

/// The numbers that [`Action::Get`] takes; longer values come low byte first.
pub mod fact {
    use std::ops::Range;

    /// Chip, board, clock (4), RTL hash (4), header straps.
    pub const IDENTITY: Range<u8> = 4..15;
    pub const FRAME_CLOCKS: Range<u8> = 15..18;
    pub const STATE: u8 = 18;
    /// What the host's traffic has shown of the straps.
    pub const TRAFFIC: u8 = 19;
    /// The levels on the header's DB pins.
    pub const HEADER_DB: u8 = 20;
}

/// Bits of [`fact::STATE`].
pub mod state {
    /// The camera has its picture.
    pub const EXPOSED: u8 = 1;
    /// The board is strapped to listen only.
    pub const LISTENING: u8 = 2;
    /// It judges its straps by the traffic, and has the bits below and the facts after this one.
    pub const GUARDED: u8 = 4;
    /// A control pin of the header has been low since power-up.
    pub const HOST_SEEN: u8 = 8;
    /// It was built to steer a transceiver.
    pub const TRANSCEIVER: u8 = 16;
}

/// [`Action::TimeFrame`] gives up at this count.
pub const LONGEST_FRAME: u32 = 1 << 21;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    Control,
    /// The straps while the bridge has the bus.
    Straps,
    /// MS, CLS and DUTY while the header has it.
    HeaderStraps,
    /// The pass LED in bit 0, the fail LED in bit 1.
    Verdict,
    /// Any write ends a selection that a partial serial byte left.
    Deselect,
    /// Any write starts the camera.
    Expose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Writes a byte, or on the serial bus its first `bits`.
    Write {
        rs: bool,
        byte: u8,
        bits: u8,
    },
    /// Gives the byte read; `FF` if nothing drives DB.
    Read {
        rs: bool,
    },
    /// /RD and /WR low together. It gives a byte too.
    Clash,
    /// Gives the next count of the camera's picture.
    Count,
    Tick,
    Set(Register, u8),
    /// Nothing; it is there for its report.
    Look,
    /// Gives a byte of [`fact`].
    Get(u8),
    /// Gives this byte back.
    Echo(u8),
    /// Counts the clocks of one frame, for [`fact::FRAME_CLOCKS`].
    TimeFrame,
}

/// What the board says of the core's outputs after an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Nothing,
    /// The checksum of a sample.
    Signature,
    /// That, and the sample if its signature differs from the one before.
    OnChange,
    /// Both.
    Sample,
}

pub type Operation = (Action, Report);

impl Action {
    pub const fn command(byte: u8) -> Self {
        Self::write(false, byte)
    }

    pub const fn data(byte: u8) -> Self {
        Self::write(true, byte)
    }

    pub const fn write(rs: bool, byte: u8) -> Self {
        Self::Write { rs, byte, bits: 8 }
    }

    pub const fn control(bits: u8) -> Self {
        Self::Set(Register::Control, bits)
    }

    /// Whether the argument is a count of repeats, up to 255.
    pub const fn repeats(self) -> bool {
        matches!(self, Self::Read { .. } | Self::Count | Self::Tick)
    }

    pub const fn gives_byte(self) -> bool {
        matches!(
            self,
            Self::Read { .. } | Self::Clash | Self::Count | Self::Get(_) | Self::Echo(_)
        )
    }

    pub fn encode(self, report: Report) -> [u8; 2] {
        let (kind, detail, argument) = match self {
            Self::Write { rs, byte, bits } => (u8::from(rs), bits % 8, byte),
            Self::Read { rs } => (2, u8::from(rs), 0),
            Self::Clash => (2, 2, 0),
            Self::Count => (2, 4, 0),
            Self::Tick => (3, 0, 0),
            Self::Set(register, value) => (4, register as u8, value),
            Self::Look => (4, 7, 0),
            Self::Get(fact) => (5, 0, fact),
            Self::Echo(byte) => (6, 0, byte),
            Self::TimeFrame => (7, 0, 0),
        };
        [(report as u8) << 6 | kind << 3 | detail, argument]
    }
}

/// PS, MI, MS, CLS, DUTY1 and DUTY0, from bit 5 down.
pub fn straps(bus: Bus, role: Role, duty: Duty) -> u8 {
    let bus = match bus {
        Bus::I8080 => 0b10,
        Bus::M6800 => 0b11,
        Bus::Serial => 0b00,
    };
    let role = match role {
        Role::Master => 0b11,
        Role::MasterExternalClock => 0b10,
        Role::Slave => 0b00,
    };
    bus << 4 | role << 2 | duty.pins()
}

pub fn checksum(bytes: &[u8]) -> u16 {
    const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_GENIBUS);
    CRC.checksum(bytes)
}

/// The bytes on the wire for a frame with this content.
pub fn frame(content: &[u8]) -> Vec<u8> {
    let mut wire = Vec::with_capacity(content.len() + 16);
    for &byte in content.iter().chain(&checksum(content).to_be_bytes()) {
        match byte {
            FLAG | ESCAPE => wire.extend([ESCAPE, byte ^ FLIP]),
            _ => wire.push(byte),
        }
    }
    wire.push(FLAG);
    wire
}

/// The content of the bytes before a flag; as an error, if its checksum is wrong.
pub fn unframe(wire: &[u8]) -> Result<Vec<u8>, Vec<u8>> {
    let mut content = Vec::with_capacity(wire.len());
    let mut flip = 0;
    for &byte in wire {
        if byte != ESCAPE {
            content.push(byte ^ flip);
        }
        flip = if byte == ESCAPE { FLIP } else { 0 };
    }
    let sent = content.split_off(content.len().saturating_sub(2));
    if sent == checksum(&content).to_be_bytes() {
        Ok(content)
    } else {
        Err(content)
    }
}
