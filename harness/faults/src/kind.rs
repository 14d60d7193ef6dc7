//! The fixed words of each wiring warning.

use ks07xx_capture::Warning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind {
    code: &'static str,
    symptom: &'static str,
    fix: &'static str,
}

impl Kind {
    /// Whether it leaves bits over at a deselection, so that `partial-byte` would only mislead.
    pub(crate) fn explains_partial_bytes(self) -> bool {
        [FRAME_LENGTH, BIT_SLIP, MODE_SWITCH, GLITCH, BOTH_SELECTED].contains(&self)
    }

    pub(crate) fn warning(self, message: String, time_ps: i64) -> Warning {
        Warning {
            code: self.code,
            message,
            symptom: self.symptom,
            fix: self.fix,
            time_ps,
            count: 1,
        }
    }
}

const GARBLED: &str =
    "the chip takes other bytes than the firmware sends, so the screen is blank or garbled";

pub(crate) const LOW_BIT_FIRST: Kind = Kind {
    code: "bit-order",
    symptom: GARBLED,
    fix: "send the high bit first (BUS-7): MSBFIRST, or DORD = 0 on an AVR",
};

pub(crate) const DB_REVERSED: Kind = Kind {
    code: "bit-order",
    symptom: GARBLED,
    fix: "turn the data lines round, so that DB0 carries bit 0; if only the probes are reversed, correct --map",
};

pub(crate) const SPI_MODE: Kind = Kind {
    code: "spi-mode",
    symptom: "the chip samples SID as SCLK rises (BUS-7), just as it changes, so it may take each bit one clock late",
    fix: "use SPI mode 0 or 3, in which the data change as the clock falls",
};

pub(crate) const RS_STUCK: Kind = Kind {
    code: "rs-stuck",
    symptom: "instructions and display data are all taken for one kind (BUS-3), so no picture appears",
    fix: "check that the RS (A0, D/C) pin is an output and is wired through, and that the probe is on it",
};

pub(crate) const RS_INVERTED: Kind = Kind {
    code: "rs-inverted",
    symptom: "the set-up goes into RAM, and the picture runs as instructions",
    fix: "drive RS (A0, D/C) low for instructions and high for display data (BUS-3)",
};

pub(crate) const RS_MID_BYTE: Kind = Kind {
    code: "rs-mid-byte",
    symptom: "the chip samples RS at a byte's eighth clock (BUS-7), so the last instruction before data is drawn, or the last data byte runs as an instruction",
    fix: "wait until the SPI unit is idle, not only until its buffer is empty, before changing RS",
};

pub(crate) const CS_INVERTED: Kind = Kind {
    code: "cs-inverted",
    symptom: "the chip is not selected (BUS-1) and takes nothing, so the screen is blank",
    fix: "hold CS1B low and CS2 high while sending; if this channel is the other select, correct --map",
};

pub(crate) const HELD_IN_RESET: Kind = Kind {
    code: "held-in-reset",
    symptom: "in reset the chip ignores writes and loses its set-up (BUS-10), so the screen is blank",
    fix: "pulse RESETB low once before the set-up, and then keep it high; check that nothing else drives that pin",
};

pub(crate) const DATA_LINE: Kind = Kind {
    code: "data-line",
    symptom: GARBLED,
    fix: "check those wires and the port's set-up; if only the probes are wrong, correct --map",
};

pub(crate) const NO_ANSWER: Kind = Kind {
    code: "no-answer",
    symptom: "the firmware gets noise for the status and for RAM",
    fix: "check the chip's supply, PS, MI, both selects and the read strobe, and that the port is an input during reads",
};

pub(crate) const DATA_INVERTED: Kind = Kind {
    code: "data-line",
    symptom: GARBLED,
    fix: "look for an inverting buffer or level shifter, or an inverted output in the port's set-up",
};

pub(crate) const LATE_DATA: Kind = Kind {
    code: "spi-mode",
    symptom: GARBLED,
    fix: "set SID before SCLK rises (SPI mode 0 or 3); if the line is slow, lower the clock",
};

pub(crate) const MODE_SWITCH: Kind = Kind {
    code: "spi-mode",
    symptom: "the chip counts that rise as a bit (BUS-7), so every byte of the selection is shifted",
    fix: "set the SPI mode, and let SCLK take its idle level, before selecting the chip",
};

pub(crate) const RS_OUT_OF_STEP: Kind = Kind {
    code: "rs-out-of-step",
    symptom: "some instructions are drawn, or some data bytes run as instructions (BUS-3)",
    fix: "change RS only once the last byte is out, and before the next; pass RS through the same queue or registers as the data",
};

pub(crate) const CONTROL_LINE: Kind = Kind {
    code: "control-line",
    symptom: GARBLED,
    fix: "check those wires, any buffer in them, and the port's set-up; if only the probes are wrong, correct --map",
};

pub(crate) const SELECT_MISSES: Kind = Kind {
    code: "control-line",
    symptom: CS_INVERTED.symptom,
    fix: "keep CS1B low for the whole strobe or byte; check what times the select, such as an address decoder",
};

pub(crate) const RW_HIGH: Kind = Kind {
    code: "strobe-level",
    symptom: "the chip takes each pulse of E for a read, and drives DB against the host; the screen is blank",
    fix: "drive RW low for writes, or tie it low if the firmware never reads",
};

pub(crate) const RD_LOW: Kind = Kind {
    code: "strobe-level",
    symptom: "the chip takes no write (BUS-6), and may drive DB against the host; the screen is blank",
    fix: "drive /RD high for writes, or tie it high if the firmware never reads",
};

pub(crate) const PADDING: Kind = Kind {
    code: "padding",
    symptom: "the chip runs the padding too, and takes it for the operand of a two-byte instruction",
    fix: "send 8 bits at a time: set the SPI unit's frame or the DMA's width to 8 bits, and write to the data register or the bus through a byte pointer",
};

pub(crate) const REPEATED: Kind = Kind {
    code: "padding",
    symptom: "the chip takes every copy, so an opcode becomes its own operand and the picture is stretched",
    fix: "send each byte once: check the width of the bus access, and that the strobe pulses once for each",
};

pub(crate) const FRAME_LENGTH: Kind = Kind {
    code: "frame-length",
    symptom: GARBLED,
    fix: "the chip needs 8-bit frames, with RS (A0, D/C) on a wire of its own (BUS-7); it has no 9-bit or three-wire mode",
};

pub(crate) const BIT_SLIP: Kind = Kind {
    code: "bit-slip",
    symptom: "every later byte is shifted, until a deselection or a reset clears the chip's bit counter (BUS-8)",
    fix: "set the port and the SPI mode up before the reset or the selection, and look for noise on SCLK; raising CS1B between bursts lets the chip recover",
};

pub(crate) const GLITCH: Kind = Kind {
    code: "glitch",
    symptom: "the chip may act on each such pulse, and so take extra bits or bytes, or lose some",
    fix: "look at that line with an oscilloscope: shorten it, add a series resistor, and check the ground, the probe's too",
};

pub(crate) const BOTH_SELECTED: Kind = Kind {
    code: "other-device",
    symptom: "the chip runs or draws the other device's bytes as well as its own",
    fix: "release CS1B before selecting the other device",
};

pub(crate) const ONLY_OTHERS: Kind = Kind {
    code: "other-device",
    symptom: "the capture shows nothing of the display",
    fix: "capture while the firmware talks to the display, for example by triggering on CS1B; check that the probe is on the display's select",
};

pub(crate) const GARBLED_BUS: Kind = Kind {
    code: "garbled",
    symptom: "the screen is blank or garbled, and advice on the firmware would mislead",
    fix: "compare these bytes with the ones that the firmware sends. If they differ, check the probes and --map, RS, the select, the ground, the frame length and SPI mode, and other devices on the bus. If they agree, check that the driver is for this chip and sends display data with RS high",
};

pub(crate) const OTHER_CONTROLLER: Kind = Kind {
    code: "other-controller",
    symptom: "this chip would not be set up by it, so the screen and the settings shown here mean little",
    fix: "use a driver for the controller that the module really has",
};
