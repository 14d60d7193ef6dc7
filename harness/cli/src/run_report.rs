//! The result of one program, as text and as JSON.

use std::fmt;

use ks07xx_check::{Warning, diagnose_on};
use ks07xx_glass::Mount;
use ks07xx_judge::{ChipOutcome, Outcome};
use ks07xx_model::{Bus, Device, FinalState, Mux, Part};
use ks07xx_ports::Output;
use ks07xx_program::{ModelTest, Program, Side};
use ks07xx_regress::FailureReport;
use serde::Serialize;

/// One chip at the end, as its RTL or the model left it.
#[derive(Serialize)]
pub struct ChipReport {
    pub ddram: Vec<Vec<u8>>,
    pub panel: Vec<Vec<f64>>,
    pub bias: u32,
    pub v0: f64,
    pub state: FinalState,
}

/// What `run --json` prints.
#[derive(Serialize)]
pub struct RunReport {
    pub pass: bool,
    /// False if it ran on the model alone.
    pub rtl: bool,
    pub chip: Part,
    pub bus: Bus,
    pub duty: Mux,
    pub failure: Option<FailureReport>,
    pub reads: Vec<u8>,
    #[serde(flatten)]
    pub master: ChipReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slave: Option<ChipReport>,
    pub warnings: Vec<Warning>,
    pub transfers: u64,
    pub clocks: u64,
    /// Those of `clocks` that were not skipped as idle.
    pub clocks_evaluated: u64,
}

impl RunReport {
    /// Sums up an outcome whose glass was measured.
    #[cfg(feature = "rtl")]
    pub fn new(program: &Program, outcome: &Outcome) -> Self {
        let layout = program.setup.slave.map(|slave| slave.layout);
        Self::on_glass(program, outcome, &Mount::whole(program.setup.duty, layout))
    }

    /// The same, with diagnoses that go by how the glass is wired.
    pub fn on_glass(program: &Program, outcome: &Outcome, mount: &Mount) -> Self {
        let master = program.setup.config(Side::Master).into();
        Self::of(master, program, outcome, mount)
    }

    /// The same, for a run on the model alone.
    pub fn on_model(test: &ModelTest, outcome: &Outcome, mount: &Mount) -> Self {
        Self {
            rtl: false,
            ..Self::of(test.device, &test.program, outcome, mount)
        }
    }

    fn of(master: Device, program: &Program, outcome: &Outcome, mount: &Mount) -> Self {
        let (setup, part) = (&program.setup, master.part());
        let mut warnings = Vec::new();
        let mut report = |side: Side, chip: &ChipOutcome| {
            let device = master.with_role(setup.config(side).role);
            let (found, state) = diagnose_on(device, program, side, chip, &mount.wired(side));
            warnings.extend(found);
            let pin = |port| chip.outputs.get(port);
            ChipReport {
                ddram: chip.ddram.clone(),
                panel: chip
                    .glass
                    .as_ref()
                    .map(|glass| glass.picture())
                    .unwrap_or_default(),
                bias: pin(Output::Bias),
                v0: part.v0_set_point(pin(Output::Resistor) as u8, pin(Output::Volume) as u8),
                state,
            }
        };
        Self {
            pass: outcome.failure.is_none(),
            rtl: true,
            chip: part,
            bus: setup.bus,
            duty: master.mux(),
            failure: outcome.failure.as_ref().map(FailureReport::from),
            reads: outcome.reads.clone(),
            master: report(Side::Master, &outcome.chips[0]),
            slave: outcome.chips.get(1).map(|chip| report(Side::Slave, chip)),
            warnings,
            transfers: outcome.transactions(),
            clocks: outcome.clocks,
            clocks_evaluated: outcome.clocks,
        }
    }
}

impl fmt::Display for RunReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_READS_SHOWN: usize = 64;
        writeln!(f, "{}", self.master.state)?;
        if let Some(slave) = &self.slave {
            writeln!(f, "{}", slave.state)?;
        }
        if !self.reads.is_empty() {
            let shown: String = self
                .reads
                .iter()
                .take(MOST_READS_SHOWN)
                .map(|byte| format!(" {byte:02X}"))
                .collect();
            let more = if self.reads.len() > MOST_READS_SHOWN {
                " ... (--json has all)"
            } else {
                ""
            };
            writeln!(f, "read{shown}{more}")?;
        }
        for warning in &self.warnings {
            writeln!(f, "{warning}")?;
        }
        let (transfers, bus) = (self.transfers, self.bus);
        match &self.failure {
            Some(failure) => write!(f, "FAIL {failure}"),
            None if !self.pass => f.write_str("FAIL there are warnings"),
            None if !self.rtl => write!(f, "PASS {transfers} transfers on the {bus} bus"),
            None => write!(
                f,
                "PASS {transfers} transfers on the {bus} bus, {} clocks checked",
                self.clocks
            ),
        }?;
        if !self.rtl {
            write!(f, "; no RTL ran, only the model of the {}", self.chip)?;
        }
        Ok(())
    }
}
