//! The summary that explains a shifted, mirrored or faint picture.

use std::fmt;
use std::ops::RangeInclusive;

use super::ledger::Ledger;
use crate::instruction::on_off;
use crate::{Chip, Controller, Duty, Mux, PAGES, Part, Role, SEGS};

/// A set of small numbers as sorted runs. It prints as `0-3, 8`; in JSON it is `[[0,3],[8,8]]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Spans(Vec<(usize, usize)>);

impl Spans {
    /// The numbers below `end` that pass a test.
    pub(super) fn of(end: usize, mut member: impl FnMut(usize) -> bool) -> Self {
        let mut runs: Vec<(usize, usize)> = Vec::new();
        for number in (0..end).filter(|&number| member(number)) {
            match runs.last_mut() {
                Some((_, last)) if *last + 1 == number => *last = number,
                _ => runs.push((number, number)),
            }
        }
        Self(runs)
    }

    /// The runs, lowest first.
    pub fn runs(&self) -> impl Iterator<Item = RangeInclusive<usize>> {
        self.0.iter().map(|&(first, last)| first..=last)
    }

    /// Whether there are no numbers.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The numbers after a noun that agrees with them: `page 3`, `pages 0-7`.
    pub(super) fn named(&self, noun: &str) -> String {
        let one = matches!(self.0[..], [(first, last)] if first == last);
        format!("{noun}{} {self}", if one { "" } else { "s" })
    }
}

impl fmt::Display for Spans {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |&(first, last): &(usize, usize)| {
            if first == last {
                first.to_string()
            } else {
                format!("{first}-{last}")
            }
        };
        let runs: Vec<_> = self.0.iter().map(run).collect();
        f.pad(&if runs.is_empty() {
            "none".into()
        } else {
            runs.join(", ")
        })
    }
}

/// How a stream leaves the chip.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct FinalState {
    /// The chip; for a part that has no RTL, the nearest.
    #[serde(skip)]
    pub chip: Chip,
    /// The duty, or the nearest.
    #[serde(skip)]
    pub duty: Duty,
    /// The part.
    #[serde(rename = "chip")]
    pub part: Part,
    /// Its duty.
    #[serde(rename = "duty")]
    pub mux: Mux,
    /// Master or slave.
    pub role: Role,
    /// The stream began after the chip was set up, so what it did not set is a guess.
    pub assumed: bool,
    /// DON.
    pub display_on: bool,
    /// EON.
    pub entire_on: bool,
    /// REV.
    pub reverse: bool,
    /// The RAM line on the first row.
    pub start_line: u8,
    /// ADC: columns are mirrored.
    pub adc: bool,
    /// SHL: rows are mirrored.
    pub shl: bool,
    /// The pixel columns written, as the host addressed them.
    pub columns_written: Spans,
    /// The SEG pins that those writes reached.
    pub segs_written: Spans,
    /// The pages written.
    pub pages_written: Spans,
    /// Converter, regulator and follower, in bits 2, 1 and 0.
    pub power: u8,
    /// The most that the converter is told to multiply by, on a part that can be told.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boost: Option<u8>,
    /// n of the bias 1/n.
    pub bias: u8,
    /// The resistor select.
    pub resistor: u8,
    /// The volume.
    pub volume: u8,
    /// The regulator's set point in volts, with the internal resistors at 25 C.
    pub v0: f64,
    /// What is right on the usual glass, and would be wrong on another.
    pub notes: Vec<String>,
}

impl FinalState {
    pub(super) fn new(controller: &Controller, ledger: &Ledger, assumed: bool) -> Self {
        let (config, registers) = (controller.config(), controller.registers());
        let part = controller.device().part();
        Self {
            chip: config.chip,
            duty: config.duty,
            part,
            mux: controller.device().mux(),
            role: config.role,
            assumed,
            display_on: registers.don,
            entire_on: registers.eon,
            reverse: registers.rev,
            start_line: registers.start_line,
            adc: registers.adc,
            shl: registers.shl,
            columns_written: Spans::of(SEGS, |column| {
                (0..PAGES).any(|page| ledger.addressed(page, column))
            }),
            segs_written: Spans::of(SEGS, |seg| (0..PAGES).any(|page| ledger.reached(page, seg))),
            pages_written: Spans::of(PAGES, |page| (0..SEGS).any(|seg| ledger.reached(page, seg))),
            power: registers.power,
            boost: registers.boost,
            bias: controller.analog().bias,
            resistor: registers.resistor,
            volume: registers.volume,
            v0: part.v0_set_point(registers.resistor, registers.volume),
            notes: Vec::new(),
        }
    }

    fn supply(&self) -> String {
        match (self.role, self.power) {
            (Role::Slave, _) => "from the master".into(),
            (_, 0b111) => "all internal".into(),
            (_, 0b011) => "converter off; needs an external VOUT".into(),
            (_, 0b001) => "converter and regulator off; needs an external V0".into(),
            (_, 0b000) => "all off; needs external V0 to V4".into(),
            (_, bits) => crate::Instruction::Power(bits).to_string(),
        }
    }
}

impl fmt::Display for FinalState {
    /// A few labelled lines, with no newline after the last.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = |mirrored: bool| if mirrored { "mirrored" } else { "normal" };
        let display = match (self.display_on, self.entire_on, self.reverse) {
            (false, true, _) => "power save",
            (true, true, _) => "on, all pixels lit",
            (true, false, true) => "on, reversed",
            (on, ..) => on_off(on),
        };
        let Self {
            start_line,
            columns_written,
            segs_written,
            pages_written,
            ..
        } = self;
        let Self {
            bias,
            v0,
            resistor,
            volume,
            ..
        } = self;
        let (adc, shl) = (u8::from(self.adc), u8::from(self.shl));
        if self.part.rtl().is_none() {
            writeln!(f, "part        {}", self.part)?;
        }
        writeln!(f, "display     {display}")?;
        writeln!(f, "start line  {start_line}")?;
        writeln!(
            f,
            "mirroring   columns {} (ADC={adc}), rows {} (SHL={shl})",
            order(self.adc),
            order(self.shl)
        )?;
        if pages_written.is_empty() {
            writeln!(f, "written     nothing")?;
        } else {
            let (columns, pages) = (columns_written.named("column"), pages_written.named("page"));
            writeln!(f, "written     {columns} (SEG {segs_written}), {pages}")?;
        }
        writeln!(f, "power       {}", self.supply())?;
        if let Some(boost) = self.boost {
            writeln!(f, "booster     up to {boost} times")?;
        }
        writeln!(f, "bias        1/{bias} at duty 1/{}", self.mux)?;
        write!(
            f,
            "V0          set to {v0:.2} V (resistor ratio {resistor}, volume {volume})"
        )?;
        if self.assumed {
            write!(
                f,
                "\nassumed     reset values for whatever was set before the stream began"
            )?;
        }
        self.notes
            .iter()
            .try_for_each(|note| write!(f, "\nnote        {note}"))
    }
}
