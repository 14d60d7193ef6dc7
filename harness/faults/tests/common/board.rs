//! The pins between firmware and chip, with a fault put in, saved as a VCD file.

use std::fmt::Write;

use fastrand::Rng;
use ks07xx_capture::Pins;
use ks07xx_model::Bus;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    None,
    LowBitFirst,
    DbReversed,
    SpiMode,
    RsStuckHigh,
    RsStuckLow,
    RsInverted,
    RsMidByte,
    CsInverted,
    ResetLow,
    ResetInverted,
    ResetAtEnd,
    LineStuck,
    LinesSwapped,
    SidStuck,
    ClockAndDataSwapped,
    SidInverted,
    DbInverted,
    LineInverted,
    LinesShorted,
    LinesShifted,
    RwHigh,
    RdLow,
    StrobesSwapped,
    RsAndCsSwapped,
    Padded,
    Doubled,
    NineBits,
    LongFrames,
    StrayClock,
    LostClock,
    ModeSwitch,
    Ringing,
    RsAheadOfFifo,
    DataOneLate,
    BothSelected,
    // No rule names the rest.
    ShortFrames,
    BitErrors,
    RsFloats,
    Nibbles,
    SlowSid,
    UnseenCard,
    ThreeLinesMixed,
}

impl Fault {
    /// Each fault, with the code that names it.
    pub const ALL: [(Self, &str); 35] = [
        (Self::LowBitFirst, "bit-order"),
        (Self::DbReversed, "bit-order"),
        (Self::SpiMode, "spi-mode"),
        (Self::RsStuckHigh, "rs-stuck"),
        (Self::RsStuckLow, "rs-stuck"),
        (Self::RsInverted, "rs-inverted"),
        (Self::RsMidByte, "rs-mid-byte"),
        (Self::CsInverted, "cs-inverted"),
        (Self::ResetLow, "held-in-reset"),
        (Self::ResetInverted, "held-in-reset"),
        (Self::ResetAtEnd, "held-in-reset"),
        (Self::LineStuck, "data-line"),
        (Self::LinesSwapped, "data-line"),
        (Self::SidStuck, "data-line"),
        (Self::ClockAndDataSwapped, "data-line"),
        (Self::SidInverted, "data-line"),
        (Self::DbInverted, "data-line"),
        (Self::LineInverted, "data-line"),
        (Self::LinesShorted, "data-line"),
        (Self::LinesShifted, "data-line"),
        (Self::RwHigh, "strobe-level"),
        (Self::RdLow, "strobe-level"),
        (Self::StrobesSwapped, "control-line"),
        (Self::RsAndCsSwapped, "control-line"),
        (Self::Padded, "padding"),
        (Self::Doubled, "padding"),
        (Self::NineBits, "frame-length"),
        (Self::LongFrames, "frame-length"),
        (Self::StrayClock, "bit-slip"),
        (Self::LostClock, "bit-slip"),
        (Self::ModeSwitch, "spi-mode"),
        (Self::Ringing, "glitch"),
        (Self::RsAheadOfFifo, "rs-mid-byte"),
        (Self::DataOneLate, "rs-out-of-step"),
        (Self::BothSelected, "other-device"),
    ];

    pub const UNNAMED: [Self; 7] = [
        Self::ShortFrames,
        Self::BitErrors,
        Self::RsFloats,
        Self::Nibbles,
        Self::SlowSid,
        Self::UnseenCard,
        Self::ThreeLinesMixed,
    ];
}

#[derive(Clone, Copy, Debug)]
pub struct Board {
    pub bus: Bus,
    pub fault: Fault,
    /// Two different data lines. The first is the one that is stuck, at `level`.
    pub lines: (u8, u8),
    pub level: bool,
    pub sclk_rests_high: bool,
    pub selects_each_byte: bool,
    /// RS takes its level only after a serial byte's first clocks, which is legal.
    pub rs_is_late: bool,
    /// Half a clock cycle, in ns.
    pub half: u64,
}

struct Recording {
    board: Board,
    time: u64,
    pins: Pins,
    saved: Option<Pins>,
    text: String,
    /// The next byte has a runt pulse after a clock or its strobe; or lacks its first clock.
    rings: bool,
    skips: bool,
}

impl Board {
    pub fn random(rng: &mut Rng, fault: Fault) -> Self {
        use Fault as F;
        let buses: &[Bus] = match fault {
            F::LowBitFirst | F::SpiMode | F::RsMidByte | F::SidStuck | F::ClockAndDataSwapped => {
                &[Bus::Serial]
            }
            F::SidInverted | F::NineBits | F::LongFrames | F::ShortFrames | F::SlowSid => {
                &[Bus::Serial]
            }
            F::StrayClock | F::LostClock | F::ModeSwitch | F::RsAheadOfFifo => &[Bus::Serial],
            F::BothSelected | F::UnseenCard => &[Bus::Serial],
            F::DbReversed | F::LineStuck | F::LinesSwapped | F::DbInverted | F::LineInverted => {
                &[Bus::I8080, Bus::M6800]
            }
            F::LinesShorted | F::LinesShifted | F::Nibbles | F::ThreeLinesMixed => {
                &[Bus::I8080, Bus::M6800]
            }
            F::RwHigh => &[Bus::M6800],
            F::RdLow | F::StrobesSwapped => &[Bus::I8080],
            _ => &Bus::ALL,
        };
        let needs_long_selections = matches!(fault, F::StrayClock | F::LostClock | F::ShortFrames);
        let line = rng.u8(..8);
        Self {
            bus: *rng.choice(buses).unwrap(),
            fault,
            lines: (line, (line + rng.u8(1..8)) % 8),
            level: rng.bool(),
            sclk_rests_high: rng.bool(),
            selects_each_byte: rng.bool() && !needs_long_selections,
            rs_is_late: fault == F::None && rng.u8(..4) == 0,
            half: rng.u64(400..2000),
        }
    }

    /// The levels at the chip, when the firmware drives `pins`.
    fn wired(self, pins: Pins) -> Pins {
        let swapped = |a: u16, b: u16| pins.with(a, pins.is_high(b)).with(b, pins.is_high(a));
        match self.fault {
            Fault::DbReversed => pins.with_db(pins.db().reverse_bits()),
            Fault::RsStuckHigh => pins.with(Pins::RS, true),
            Fault::RsStuckLow => pins.with(Pins::RS, false),
            Fault::RsInverted => Pins(pins.0 ^ Pins::RS),
            Fault::CsInverted => Pins(pins.0 ^ Pins::CS1B),
            Fault::ResetLow => pins.with(Pins::RESETB, false),
            Fault::ResetInverted => Pins(pins.0 ^ Pins::RESETB),
            Fault::LineStuck => pins.with(1 << self.lines.0, self.level),
            Fault::LinesSwapped => swapped(1 << self.lines.0, 1 << self.lines.1),
            Fault::SidStuck => pins.with(Pins::SID, self.level),
            Fault::ClockAndDataSwapped => swapped(Pins::SCLK, Pins::SID),
            Fault::SidInverted => Pins(pins.0 ^ Pins::SID),
            Fault::DbInverted => pins.with_db(!pins.db()),
            Fault::LineInverted => Pins(pins.0 ^ 1 << self.lines.0),
            Fault::LinesShorted => {
                let pair = 1 << self.lines.0 | 1 << self.lines.1;
                let is_high = pins.0 & pair == pair || self.level && pins.is_high(pair);
                pins.with(pair, is_high)
            }
            Fault::LinesShifted if self.level => pins.with_db(pins.db() << 1),
            Fault::LinesShifted => pins.with_db(pins.db() >> 1),
            Fault::ThreeLinesMixed => {
                let db = pins.db();
                pins.with_db(db & 0x1F | db >> 1 & 0x60 | db << 2 & 0x80)
            }
            Fault::RwHigh => pins.with(Pins::RW_WR, true),
            Fault::RdLow => pins.with(Pins::E_RD, false),
            Fault::StrobesSwapped => swapped(Pins::E_RD, Pins::RW_WR),
            Fault::RsAndCsSwapped => swapped(Pins::RS, Pins::CS1B),
            _ => pins,
        }
    }

    /// The words on the bus, when the firmware sends `writes`.
    fn sent(self, rng: &mut Rng, writes: &[(bool, u8)]) -> Vec<(bool, u8)> {
        let (size, filler) = (
            *rng.choice(&[2, 4]).unwrap(),
            rng.choice([0, 0, 0xFF]).unwrap(),
        );
        let (place, depth) = (if self.level { 0 } else { size - 1 }, rng.usize(2..5));
        let bent = |(index, &(rs, byte)): (usize, &(bool, u8))| match self.fault {
            Fault::Padded => {
                let mut word = vec![(rs, filler); size];
                word[place].1 = byte;
                word
            }
            Fault::Doubled => vec![(rs, byte); 2],
            Fault::Nibbles => vec![(rs, byte & 0xF0), (rs, byte << 4)],
            Fault::DataOneLate => vec![(rs, writes[index.saturating_sub(1)].1)],
            Fault::RsAheadOfFifo => {
                let mut queued = writes[index..].iter().take(depth);
                vec![(queued.all(|(rs, _)| *rs), byte)]
            }
            Fault::BitErrors => vec![(rs, byte ^ u8::from(rng.u8(..3) == 0) << rng.u8(..8))],
            Fault::RsFloats => vec![(rng.bool(), byte)],
            Fault::SlowSid => vec![(rs, byte & byte >> 1)],
            _ => vec![(rs, byte)],
        };
        writes.iter().enumerate().flat_map(bent).collect()
    }

    pub fn record(self, rng: &mut Rng, writes: &[(bool, u8)]) -> String {
        let writes = &self.sent(rng, writes)[..];
        let (names, idle) = match self.bus {
            Bus::Serial => (
                "1 k SCK $end $var wire 1 d MOSI",
                u16::from(self.sclk_rests_high) * Pins::SCLK,
            ),
            Bus::I8080 => (
                "8 b DB $end $var wire 1 e RD $end $var wire 1 w WR",
                Pins::RW_WR | Pins::E_RD,
            ),
            Bus::M6800 => ("8 b DB $end $var wire 1 w RW $end $var wire 1 e E", 0),
        };
        let mut recording = Recording {
            board: self,
            time: 0,
            saved: None,
            rings: false,
            skips: false,
            pins: Pins(Pins::CS1B | Pins::RESETB | idle),
            text: format!(
                "$timescale 1ns $end $var wire {names} $end $var wire 1 c CS $end $var wire 1 a A0 $end \
                 $var wire 1 r RES $end $var wire 1 s SD_CS $end $enddefinitions $end\n"
            ),
        };
        recording.set(0, Pins::RESETB, true);
        recording.text += "1s\n";
        recording.set(5000, Pins::RESETB, false);
        recording.set(5000, Pins::RESETB, true);
        let (early_at, lag) = (rng.u8(1..7), *rng.choice(&[0, 10, 30, 120]).unwrap());
        let moment = rng.usize(..=writes.len() / 2);
        for (index, &(rs, byte)) in writes.iter().enumerate() {
            let selects = recording.pins.is_high(Pins::CS1B);
            recording.set(self.half, Pins::CS1B, false);
            match self.fault {
                Fault::StrayClock if index == moment => recording.clock(rng.bool()),
                Fault::ModeSwitch if selects => {
                    recording.clock(false);
                    recording.time += 4 * self.half;
                }
                Fault::NineBits => recording.clock(rs),
                Fault::LongFrames => (0..=early_at % 5).for_each(|_| recording.clock(false)),
                Fault::BothSelected | Fault::UnseenCard if index == moment => recording.card(),
                _ => {}
            }
            recording.rings = self.fault == Fault::Ringing && index >= moment && index % 5 == 0;
            recording.skips = self.fault == Fault::ShortFrames
                || self.fault == Fault::LostClock && index == moment;
            if self.bus == Bus::Serial {
                let next_rs = writes.get(index + 1).map_or(rs, |next| next.0);
                let rs_later = if matches!(self.fault, Fault::RsMidByte | Fault::RsAheadOfFifo)
                    && (rs || self.fault == Fault::RsMidByte)
                {
                    next_rs
                } else {
                    rs
                };
                if !self.rs_is_late {
                    recording.set(self.half, Pins::RS, rs);
                }
                recording.shift(byte, lag, (early_at, rs_later));
            } else {
                recording.set(self.half, Pins::RS, rs);
                recording.strobe(byte);
            }
            if self.selects_each_byte || index + 1 == writes.len() {
                recording.set(self.half, Pins::CS1B, true);
            }
        }
        recording.set(5000, Pins::RESETB, self.fault != Fault::ResetAtEnd);
        recording.text
    }
}

impl Recording {
    fn set(&mut self, delay: u64, mask: u16, high: bool) {
        self.time += delay;
        self.pins = self.pins.with(mask, high);
        let pins = self.board.wired(self.pins);
        let moved = self
            .saved
            .replace(pins)
            .map_or(u16::MAX, |saved| saved.0 ^ pins.0);
        write!(self.text, "#{}", self.time).unwrap();
        if moved & Pins::DB != 0 && self.board.bus != Bus::Serial {
            write!(self.text, " b{:b} b", pins.db()).unwrap();
        }
        let wires = [
            Pins::SCLK,
            Pins::SID,
            Pins::RW_WR,
            Pins::E_RD,
            Pins::CS1B,
            Pins::RS,
            Pins::RESETB,
        ];
        for (mask, code) in wires.into_iter().zip("kdwecar".chars()) {
            if moved & mask != 0 {
                self.text
                    .extend([' ', if pins.is_high(mask) { '1' } else { '0' }, code]);
            }
        }
        self.text.push('\n');
    }

    fn strobe(&mut self, byte: u8) {
        let is_6800 = self.board.bus == Bus::M6800;
        let strobe = if is_6800 { Pins::E_RD } else { Pins::RW_WR };
        self.pins = self.pins.with_db(byte);
        self.set(self.board.half, strobe, is_6800);
        self.set(self.board.half, strobe, !is_6800);
        self.ring(strobe, !is_6800);
    }

    fn ring(&mut self, pin: u16, level: bool) {
        if std::mem::take(&mut self.rings) {
            self.set(20, pin, !level);
            self.set(10, pin, level);
        }
    }

    fn clock(&mut self, sid: bool) {
        self.set(self.board.half, Pins::SCLK, false);
        self.set(0, Pins::SID, sid);
        self.set(self.board.half, Pins::SCLK, true);
    }

    /// Wakes a memory card on the same wires.
    fn card(&mut self) {
        let [on, off] = match self.board.fault {
            Fault::BothSelected => ["0s\n", "1s\n"],
            _ => ["", ""],
        };
        self.set(self.board.half, Pins::RS, false);
        self.text += on;
        for byte in *b"\xFF\x40\0\0\0\0\x95\xFF\xFF\x48\0\0\x01\xAA\x87\xFF" {
            self.shift(byte, 0, (0, false));
        }
        self.set(self.board.half, Pins::RS, false);
        self.text += off;
    }

    /// The data lag behind their clock edge. After `rs.0` bits, RS takes the level `rs.1`.
    fn shift(&mut self, byte: u8, lag: u64, rs: (u8, bool)) {
        let Board {
            fault,
            half,
            sclk_rests_high,
            ..
        } = self.board;
        let byte = if fault == Fault::LowBitFirst {
            byte.reverse_bits()
        } else {
            byte
        };
        let launch = fault == Fault::SpiMode;
        for bit in u8::from(self.skips)..8 {
            self.set(half, Pins::SCLK, launch);
            self.set(lag, Pins::SID, byte << bit & 0x80 != 0);
            if bit == rs.0 {
                self.set(0, Pins::RS, rs.1);
            }
            self.set(half, Pins::SCLK, !launch);
            self.ring(Pins::SCLK, true);
        }
        self.set(half, Pins::SCLK, sclk_rests_high);
    }
}
