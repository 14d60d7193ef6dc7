//! Checks of a target's samples against literal values and against physics.
//!
//! `stated` is the rule that the vector says it is testing, which a failure then cites.

use ks07xx_glass::Glass;
use ks07xx_model::{COMS, Ddram, Duty, Mux, PAGES, Rule, SEGS};
use ks07xx_ports::{Output, Outputs};
use ks07xx_program::Pin;

use crate::meter::Meter;
use crate::mismatch::Mismatch;
use crate::waits::BLINK_FRAMES;

/// Enough for two rises of M, the slowest scan signal.
const FREQUENCY_FRAMES: u64 = 5;
const FREQUENCY_TOLERANCE: f64 = 0.001;

/// What rounding alone can do to a share or a voltage.
const ROUNDING: f64 = 1e-9;

/// A page holds these bytes from `first` on.
pub fn ram(
    ddram: &[Vec<u8>],
    stated: Option<Rule>,
    page: usize,
    first: usize,
    bytes: &[u8],
) -> Result<(), Mismatch> {
    for (index, expected) in (first..).zip(bytes) {
        let actual = ddram.get(page).and_then(|page| page.get(index));
        if actual != Some(expected) {
            return Err(Mismatch::new(
                stated.unwrap_or(Rule::Ram1),
                format!("DDRAM page {page} byte {index}"),
                format!("{expected:02X}"),
                actual.map_or("nothing".into(), |byte| format!("{byte:02X}")),
            ));
        }
    }
    Ok(())
}

/// All of DDRAM is as the model has it.
pub fn whole_ram(ddram: &[Vec<u8>], model: &Ddram) -> Result<(), Mismatch> {
    (0..PAGES).try_for_each(|page| ram(ddram, None, page, 0, model.page(page)))
}

/// A pin has this value.
pub fn pin(outputs: &Outputs, rule: Rule, pin: Pin, value: u32) -> Result<(), Mismatch> {
    match pin.value(outputs) {
        actual if actual == value => Ok(()),
        actual => Err(Mismatch::on_pin(rule, pin, value, actual)),
    }
}

/// Pixels on one COM, from SEG `first` on, are lit for these shares of their selected time.
pub fn pixels(
    glass: &Glass,
    stated: Option<Rule>,
    com: u8,
    first: u8,
    shares: &[(u8, u8)],
) -> Result<(), Mismatch> {
    for (seg, &(part, whole)) in (first..).zip(shares) {
        let expected = f64::from(part) / f64::from(whole);
        let actual = glass.share(com.into(), seg.into());
        if (expected - actual).abs() > ROUNDING {
            let mismatch = Mismatch::new(
                stated.unwrap_or(Rule::Scan2),
                format!("the lit share of {}", pixel(com.into(), seg.into())),
                format!("{expected:.4}"),
                format!("{actual:.4}"),
            );
            return Err(mismatch.near(Pin::Seg(seg)));
        }
    }
    Ok(())
}

/// A whole drive cycle agrees with multiplexing theory: no DC, the duty's number of COMs scanned,
/// and on each pixel the RMS voltage that goes with its lit share.
pub fn drive(glass: &Glass, duty: Duty) -> Result<(), Mismatch> {
    drive_at(glass, duty.into())
}

pub(crate) fn drive_at(glass: &Glass, duty: Mux) -> Result<(), Mismatch> {
    let volts = |fraction: f64| format!("{fraction:.6} V0");
    if let Some((com, seg, dc)) = glass.worst_dc() {
        let place = format!("DC on {}", pixel(com, seg));
        return Err(Mismatch::new(Rule::Scan4, place, 0, volts(dc)));
    }
    let all = || (0..COMS).flat_map(|com| (0..SEGS).map(move |seg| (com, seg)));
    let scanned = (0..COMS).filter(|&com| glass.is_scanned(com)).count();
    let resting = scanned == 0 && all().all(|(com, seg)| glass.rms(com, seg) == 0.0);
    if scanned != usize::from(duty.lines()) && !resting {
        let place = "the number of COM pins scanned";
        return Err(Mismatch::new(Rule::Scan1, place, duty.lines(), scanned));
    }
    for (com, seg) in all().filter(|(com, _)| glass.is_scanned(*com)) {
        let (share, rms) = (glass.share(com, seg), glass.rms(com, seg));
        let theory = ks07xx_glass::rms_at(glass.bias(), duty, share);
        if (rms - theory).abs() > ROUNDING {
            let place = format!("RMS on {}", pixel(com, seg));
            return Err(Mismatch::new(Rule::Pwr4, place, volts(theory), volts(rms)));
        }
    }
    Ok(())
}

fn pixel(com: usize, seg: usize) -> String {
    format!("{} x {}", Pin::Com(com as u8), Pin::Seg(seg as u8))
}

/// How many frames to record for [`frequency`].
pub fn frequency_frames(port: Output) -> u64 {
    match port {
        Output::Frs => BLINK_FRAMES,
        _ => FREQUENCY_FRAMES,
    }
}

/// A one-bit output toggles at `hz`, in a recording whose unit is `clock_ps`.
pub fn frequency(
    meter: &Meter,
    stated: Option<Rule>,
    port: Output,
    hz: f64,
    clock_ps: u64,
) -> Result<(), Mismatch> {
    let period = meter.period(port);
    let actual = period.map_or(0.0, |clocks| 1e12 / (clocks * clock_ps as f64));
    if (actual - hz).abs() <= hz * FREQUENCY_TOLERANCE {
        return Ok(());
    }
    Err(Mismatch::new(
        stated.unwrap_or(Rule::Scan1),
        format!("the frequency of {}", Pin::Port(port)),
        format!("{hz} Hz"),
        format!("{actual:.3} Hz"),
    ))
}

/// Over a recording of [`BLINK_FRAMES`], the static indicator has no DC and is lit for so many.
pub fn indicator(meter: &Meter, stated: Option<Rule>, lit_frames: u8) -> Result<(), Mismatch> {
    let total = meter.clocks();
    let up = meter.clocks_above(Output::Frs, Output::Fr);
    let down = meter.clocks_above(Output::Fr, Output::Frs);
    if up != down {
        let dc = (up as f64 - down as f64) / total as f64;
        let place = "DC on the static indicator";
        return Err(Mismatch::new(Rule::Ind2, place, 0, format!("{dc:.6} VDD")));
    }
    if (up + down) * BLINK_FRAMES != total * u64::from(lit_frames) {
        let actual = ((up + down) * BLINK_FRAMES) as f64 / total as f64;
        let (rule, place) = (
            stated.unwrap_or(Rule::Ind1),
            "the indicator's lit frames in 88",
        );
        return Err(Mismatch::new(rule, place, lit_frames, actual));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One frame at 1/33 with every pixel unlit: level codes for selected, unselected and SEG.
    fn frame(glass: &mut Glass, [selected, unselected, seg]: [u32; 3]) {
        for row in 0..33 {
            let mut pins = Outputs::default();
            for plane in 0..3 {
                let fill = |code: u32| if code >> plane & 1 == 1 { !0 } else { 0 };
                pins.seg[plane] = [fill(seg); 5];
                pins.com[plane] = [fill(unselected); 3];
                pins.com[plane][row / 32] ^= (fill(selected) ^ fill(unselected)) & 1 << (row % 32);
            }
            glass.expose(&pins, 10);
        }
    }

    fn verdict(frames: &[[u32; 3]], duty: Duty) -> Result<(), Rule> {
        let mut glass = Glass::new(6);
        frames.iter().for_each(|levels| frame(&mut glass, *levels));
        drive(&glass, duty).map_err(|mismatch| mismatch.0.rule)
    }

    #[test]
    fn a_right_drive_passes_and_each_kind_of_wrong_one_fails() {
        assert_eq!(verdict(&[[5, 1, 2], [0, 4, 3]], Duty::D33), Ok(()));
        assert_eq!(
            verdict(&[[5, 1, 2], [5, 1, 2]], Duty::D33),
            Err(Rule::Scan4)
        );
        assert_eq!(
            verdict(&[[5, 1, 2], [0, 4, 3]], Duty::D49),
            Err(Rule::Scan1)
        );
        assert_eq!(verdict(&[[5, 1, 3], [0, 4, 2]], Duty::D33), Err(Rule::Pwr4));
    }
}
