//! The LCD voltages for some settings, or the settings for a voltage, with advice.

use std::fmt;

use ks07xx_model::{
    Analog, Chip, Circuit, Controller, Ddram, Device, Duty, Mux, Part, Resistors, VoltageError,
    Voltages,
};

/// A miss of the wanted V0 by more than this share is past the volume's resolution.
const NEAR_ENOUGH: f64 = 0.01;

/// What is asked. A setting that is not given is as after reset.
///
/// ```
/// let mut query = ks07xx_check::voltage::Query::default();
/// (query.v0, query.bias) = (Some(10.58), Some(9));
/// assert_eq!(query.report()?.bytes, [0xA3, 0x26, 0x81, 0x3F, 0x2F]);
/// # Ok::<(), ks07xx_check::voltage::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Query {
    /// The part.
    pub chip: Chip,
    /// The duty.
    pub duty: Duty,
    /// Any part and its duty, in place of those two.
    pub device: Option<Device>,
    /// The board's boost is not known: take the first usual one that reaches V0, not the circuit's.
    pub any_boost: bool,
    /// The board.
    pub circuit: Circuit,
    /// Whether the BSTS pin is high, if the board says.
    pub bsts: Option<bool>,
    /// n of the bias 1/n.
    pub bias: Option<u8>,
    /// The resistor select.
    pub resistor: Option<u8>,
    /// The electronic volume.
    pub volume: Option<u8>,
    /// A wanted V0 in volts, in place of the resistor select and volume.
    pub v0: Option<f64>,
}

/// Why a [`Query`] has no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that the chip does not take.
    #[error(transparent)]
    Voltage(#[from] VoltageError),
    /// A bias that the duty does not offer, in words.
    #[error("{0}")]
    NoSuchBias(String),
}

/// Settings, and what they give. It displays as a few lines, with no newline after the last.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Report {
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
    /// The converter's factor.
    pub boost: u8,
    /// The instructions that make these settings.
    pub bytes: Vec<u8>,
    /// n of the bias 1/n.
    pub bias: u8,
    /// The resistor select; `None` with external resistors.
    pub resistor: Option<u8>,
    /// The electronic volume.
    pub volume: u8,
    /// The supplies.
    #[serde(flatten)]
    pub voltages: Voltages,
    /// A lit pixel's RMS voltage.
    pub rms_on: f64,
    /// An unlit pixel's.
    pub rms_off: f64,
    /// What is poor about the result.
    pub notes: Vec<String>,
}

impl Query {
    fn settings(&self, device: Device, circuit: &Circuit) -> Result<Analog, VoltageError> {
        if let Some(v0) = self.v0 {
            let best = circuit.tune_on(device, v0, self.bias)?;
            return Ok(Analog::running(best.bias, best.resistor, best.volume));
        }
        let reset = Controller::of(device, Ddram::new(device.part().nearest())).analog();
        let offered = |n: &u8| [false, true].map(|bit| device.bias(bit)).contains(n);
        Ok(Analog::running(
            self.bias.filter(offered).unwrap_or(reset.bias),
            self.resistor.unwrap_or(reset.resistor),
            self.volume.unwrap_or(reset.volume),
        ))
    }

    /// Works it out.
    pub fn report(&self) -> Result<Report, Error> {
        let Self { chip, duty, .. } = *self;
        let own = || {
            Device::new(chip.into(), duty.into())
                .map_err(|_| VoltageError::NoSuchDuty { chip, duty })
        };
        let device = self.device.map_or_else(own, Ok)?;
        if !self.any_boost {
            return self.report_on(device, self.circuit);
        }
        let boosted = |boost| {
            self.report_on(
                device,
                Circuit {
                    boost,
                    ..self.circuit
                },
            )
        };
        // A boost that takes VOUT past its limit can destroy the chip, so it is never chosen.
        let usual = device.part().usual_boosts();
        let is_safe = |boost: &u8| boosted(*boost).is_ok_and(|it| !it.voltages.vout_too_high);
        let highest = usual.clone().rfind(is_safe).unwrap_or(*usual.start());
        let (mut boosts, most) = (*usual.start()..=highest, boosted(highest)?);
        let reaches = |boost: &u8| self.circuit.vdd * f64::from(*boost) >= most.voltages.set_point;
        boosts.find(reaches).map_or(Ok(most), boosted)
    }

    fn report_on(&self, device: Device, circuit: Circuit) -> Result<Report, Error> {
        let (part, mux, nearest) = (device.part(), device.mux(), device.nearest());
        let tied = self.bsts.map(|high| circuit.with_bsts_on(part, high));
        let circuit = tied.unwrap_or(Ok(circuit))?;
        let regulator = circuit.external_v0.is_none();
        let converter = regulator && circuit.external_vout.is_none();
        let analog = Analog {
            converter,
            regulator,
            ..self.settings(device, &circuit)?
        };
        let voltages = circuit.voltages_on(part, analog)?;
        if let Some(wanted) = self.bias.filter(|n| self.v0.is_none() && *n != analog.bias) {
            return Err(Error::NoSuchBias(no_such_bias(device, wanted)));
        }

        let resistor = (circuit.resistors == Resistors::Internal).then_some(analog.resistor);
        let mut bytes = vec![0xa2 | u8::from(analog.bias == device.bias(true))];
        bytes.extend(
            part.booster_bytes(circuit.boost)
                .filter(|_| converter)
                .into_iter()
                .flatten(),
        );
        bytes.extend(resistor.map(|select| 0x20 | select));
        let power = 0x29 | u8::from(converter) << 2 | u8::from(regulator) << 1;
        bytes.extend([0x81, analog.volume, power]);

        let rms = |share| voltages.v0 * ks07xx_glass::rms_at(analog.bias, mux, share);
        Ok(Report {
            chip: nearest.chip,
            duty: nearest.duty,
            part,
            mux,
            boost: circuit.boost,
            bytes,
            bias: analog.bias,
            resistor,
            volume: analog.volume,
            voltages,
            rms_on: rms(1.0),
            rms_off: rms(0.0),
            notes: self.notes(device, analog, &voltages),
        })
    }

    fn notes(&self, device: Device, analog: Analog, volts: &Voltages) -> Vec<String> {
        let Voltages { vout, v0, .. } = *volts;
        let mut notes = Vec::new();
        if let Some(wanted) = self.bias.filter(|wanted| *wanted != analog.bias) {
            notes.push(no_such_bias(device, wanted));
        }
        if let Some(wanted) = self
            .v0
            .filter(|wanted| (v0 / wanted - 1.0).abs() > NEAR_ENOUGH)
        {
            notes.push(format!("no setting gives {wanted:.2} V in this circuit"));
        }
        if volts.clamped {
            let aim = volts.set_point;
            notes.push(format!(
                "the regulator is set to {aim:.2} V, but V0 cannot pass VOUT, {vout:.2} V"
            ));
        }
        if !volts.v0_in_range {
            let (least, most) = device.part().v0_range().into_inner();
            notes.push(format!(
                "V0 is outside the chip's {least:.1} to {most:.1} V"
            ));
        }
        if volts.vout_too_high {
            notes.push(format!(
                "a VOUT of {vout:.2} V is above the chip's limit; lower --boost"
            ));
        }
        if volts.v3_too_high {
            notes.push(format!(
                "this part makes V3 from VDD, and {:.2} V is not below that; lower V0",
                volts.v3
            ));
        }
        if self.bsts == Some(false) && self.circuit.vdd <= 4.0 {
            notes.push(
                "BSTS low is for a VDD above 4 V; the later datasheets say to tie it high".into(),
            );
        }
        notes.extend(
            device
                .part()
                .cautions(analog, volts)
                .into_iter()
                .map(String::from),
        );
        notes
    }
}

fn no_such_bias(device: Device, wanted: u8) -> String {
    let (part, duty) = (device.part(), device.mux());
    let [clear, set] = [false, true].map(|bit| device.bias(bit));
    format!("at duty 1/{duty} the {part} has bias 1/{clear} and 1/{set}, not 1/{wanted}")
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let volts = &self.voltages;
        write!(f, "{} at duty 1/{}: ", self.part, self.mux)?;
        write!(f, "bias 1/{}, ", self.bias)?;
        match self.resistor {
            Some(select) => write!(f, "resistor select {select}, ")?,
            None => f.write_str("external resistors, ")?,
        }
        write!(f, "volume {}\ncmd", self.volume)?;
        for byte in &self.bytes {
            write!(f, " {byte:02X}")?;
        }
        write!(f, "\nVOUT  {:5.2} V", volts.vout)?;
        if self.part.rtl().is_none() && self.bytes.last() == Some(&0x2F) {
            write!(f, ", with a boost of {}", self.boost)?;
        }
        let levels = [volts.v0, volts.v1, volts.v2, volts.v3, volts.v4];
        for (level, volts) in levels.iter().enumerate() {
            write!(f, "\nV{level}    {volts:5.2} V")?;
        }
        let (on, off) = (self.rms_on, self.rms_off);
        write!(f, "\npixel {on:5.2} V RMS lit, {off:.2} V unlit")?;
        self.notes
            .iter()
            .try_for_each(|note| write!(f, "\nnote: {note}"))
    }
}
