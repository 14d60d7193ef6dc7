//! Writes a program as a vector file that parses back to the same program.

use std::fmt::{self, Display, Formatter};

use ks07xx_model::{Level, Mux, Part};

use super::{FORMAT, Named};
use crate::program::{
    Chips, Clock, Expect, ModelTest, Oscillator, Pin, Program, Setup, Step, Test, Timing, Wait,
};

const BYTES_A_LINE: usize = 16;

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}{}", self.program.setup, self.wires)?;
        self.program.write_steps(f)
    }
}

impl Display for ModelTest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (part, mux) = (self.device.part(), self.device.mux());
        self.program.setup.write_header(f, part, mux)?;
        writeln!(f)?;
        self.program.write_steps(f)
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.setup)?;
        self.write_steps(f)
    }
}

impl Program {
    fn write_steps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let same_list = |a: &Step, b: &Step| {
            a.transaction().is_some() && std::mem::discriminant(a) == std::mem::discriminant(b)
        };
        for list in self.steps.chunk_by(same_list) {
            for line in list.chunks(BYTES_A_LINE) {
                write!(f, "{}", line[0])?;
                for value in line[1..].iter().filter_map(listed_value) {
                    write!(f, " {}", Value(value))?;
                }
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

/// The header: chip, bus and duty, and whatever else differs from the default.
impl Display for Setup {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_header(f, self.chip.into(), self.duty.into())
    }
}

impl Setup {
    fn write_header(&self, f: &mut Formatter<'_>, part: Part, mux: Mux) -> fmt::Result {
        let usual = Self::default();
        writeln!(
            f,
            "format {FORMAT}\nchip {part}\nbus {}\nduty {mux}",
            self.bus
        )?;
        if self.supply != usual.supply {
            writeln!(f, "supply {}", self.supply)?;
        }
        if self.clock != Clock::for_supply(self.supply) {
            writeln!(f, "clock {}", self.clock)?;
        }
        match self.oscillator {
            Oscillator::Fast => {}
            Oscillator::Real => writeln!(f, "oscillator real")?,
            Oscillator::Hz(hz) => writeln!(f, "oscillator {hz} Hz")?,
        }
        match self.external_cl {
            None => {}
            Some(0) => writeln!(f, "cl external")?,
            Some(excess) => writeln!(f, "cl external +{excess}")?,
        }
        if let Some(slave) = self.slave {
            writeln!(f, "panel {}", slave.layout.name())?;
            if slave.clock != self.clock {
                writeln!(f, "slave-clock {}", slave.clock)?;
            }
            for (keyword, ns) in [("m-lag", slave.m_lag_ns), ("oscck-lag", slave.oscck_lag_ns)] {
                if ns > 0 {
                    writeln!(f, "{keyword} {ns} ns")?;
                }
            }
        }
        if self.fill != usual.fill {
            writeln!(f, "fill {}", self.fill.name())?;
        }
        if self.seed != usual.seed {
            writeln!(f, "seed {}", self.seed)?;
        }
        Ok(())
    }
}

impl Display for Clock {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} MHz", f64::from(self.hz) / 1e6)?;
        match self.phase_ps {
            0 => Ok(()),
            phase => write!(f, " phase {phase} ps"),
        }
    }
}

/// The byte of a step that can share a line with others of its kind; `Some(None)` is `xx`.
fn listed_value(step: &Step) -> Option<Option<u8>> {
    match *step {
        Step::Command(byte) | Step::Data(byte) => Some(Some(byte)),
        Step::Read(value) | Step::Status(value) => Some(value),
        _ => None,
    }
}

struct Value(Option<u8>);

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(byte) => write!(f, "{byte:02X}"),
            None => f.write_str("xx"),
        }
    }
}

/// One line of a vector file, without its line end.
impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Command(byte) => write!(f, "cmd {byte:02X}"),
            Self::Data(byte) => write!(f, "data {byte:02X}"),
            Self::Read(value) => write!(f, "read {}", Value(*value)),
            Self::Status(value) => write!(f, "status {}", Value(*value)),
            Self::Bits { rs, value, count } => {
                let kind = if *rs { "data" } else { "cmd" };
                write!(
                    f,
                    "bits {kind} {value:0width$b}",
                    width = usize::from(*count)
                )
            }
            Self::Clash => f.write_str("clash"),
            Self::Deselect => f.write_str("deselect"),
            Self::Select(chips) => write!(f, "select {}", chips.name()),
            Self::Reset {
                chips,
                after_ns,
                width_ns,
            } => {
                f.write_str("reset")?;
                if *chips != Chips::Both {
                    write!(f, " {}", chips.name())?;
                }
                if let Some(after) = after_ns {
                    write!(f, " after {after} ns")?;
                }
                if *width_ns > 0 {
                    write!(f, " for {width_ns} ns")?;
                }
                Ok(())
            }
            Self::Wait(Wait::Nanos(count)) => write!(f, "wait {count} ns"),
            Self::Wait(Wait::Lines(count)) => write!(f, "wait {count} lines"),
            Self::Wait(Wait::Frames(count)) => write!(f, "wait {count} frames"),
            Self::Wait(Wait::Row(row)) => write!(f, "wait row {row}"),
            Self::Timing(timing) => write_timing(f, *timing),
            Self::Rule(rule) => write!(f, "rule {rule}"),
            Self::Expect(expect) => write!(f, "expect {expect}"),
        }
    }
}

fn write_timing(f: &mut Formatter<'_>, mut timing: Timing) -> fmt::Result {
    let usual = Timing::default();
    f.write_str("timing")?;
    for (name, slack) in timing.slacks().into_iter().filter(|(_, slack)| **slack > 0) {
        write!(f, " {name}=+{slack}")?;
    }
    if timing.framing != usual.framing {
        write!(f, " framing={}", timing.framing.name())?;
    }
    if timing.select_pin != usual.select_pin {
        write!(f, " cs={}", timing.select_pin.name())?;
    }
    if timing.sclk_idle_high {
        f.write_str(" sclk=high")?;
    }
    if timing.noise != 0 {
        write!(f, " noise={:02X}", timing.noise)?;
    }
    Ok(())
}

impl Display for Expect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ram { page, index, bytes } => {
                write!(f, "ram {page} {index}")?;
                bytes.iter().try_for_each(|byte| write!(f, " {byte:02X}"))
            }
            Self::Pin(pin @ Pin::Port(_), value) => write!(f, "{pin} {value}"),
            Self::Pin(pin, code) => match Level::from_code(*code as u8) {
                Some(level) => write!(f, "{pin} {level}"),
                None => write!(f, "{pin} {code}"),
            },
            Self::Pixels { com, seg, shares } => {
                write!(f, "pixels {} {}", Pin::Com(*com), Pin::Seg(*seg))?;
                shares.iter().try_for_each(|(part, whole)| match whole {
                    1 => write!(f, " {part}"),
                    _ => write!(f, " {part}/{whole}"),
                })
            }
            Self::Frequency(port, hz) => write!(f, "frequency {} {hz} Hz", Pin::Port(*port)),
            Self::Glass => f.write_str("glass"),
            Self::Indicator(frames) => write!(f, "indicator {frames}"),
        }
    }
}
