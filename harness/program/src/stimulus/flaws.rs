//! Random wires: skew in every case, and in some the spike filter, with or without spikes.

use ks07xx_model::Bus;
use ks07xx_ports::Input;
use ks07xx_ports::bus::{BUS_PINS, SID, STRAPS};
use rand::Rng;

use super::wiring::{FASTEST_HZ, any, weighted};
use crate::program::{Setup, Spikes, Test, Wires};

/// What docs/spec.md allows between any two pins.
const MOST_DELAY_PS: u16 = 3000;
const MOST_APERTURE_PS: u16 = 500;

const SERIAL_DATA: u32 = SID | Input::Rs.mask();

/// Wires that some clock can serve. [`time_spikes`] completes them once that is chosen.
pub fn wires(rng: &mut impl Rng, setup: &Setup) -> Wires {
    let mut wires = Wires {
        aperture_ps: rng.random_range(1..=MOST_APERTURE_PS),
        ..Wires::default()
    };
    // Races are closest between two pins at opposite ends of the range.
    for (bit, _) in Wires::names() {
        let between = rng.random_range(0..=MOST_DELAY_PS);
        wires.delays_ps[bit] = any(rng, &[0, between, MOST_DELAY_PS]);
    }
    let spikes = match rng.random_ratio(1, 3) {
        true => crosstalk(rng, setup),
        false => ringing(rng, setup),
    };
    let choices = [
        (13, (false, None)),
        (1, (true, None)),
        (2, (true, Some(spikes))),
    ];
    (wires.filter, wires.spikes) = weighted(rng, &choices);
    if wires.slowest_hz(setup.chip, setup.supply, setup.bus) > FASTEST_HZ {
        return wires.unfiltered();
    }
    wires
}

fn ringing(rng: &mut impl Rng, setup: &Setup) -> Spikes {
    let usual = Spikes::usual_pins(setup.bus);
    let some = Some(usual & rng.random::<u32>() & rng.random::<u32>()).filter(|&pins| pins != 0);
    let data = match setup.bus {
        Bus::Serial => SERIAL_DATA,
        _ => usual,
    };
    let pins = [
        usual,
        some.unwrap_or(usual),
        data,
        Input::Resetb.mask(),
        STRAPS,
    ];
    Spikes::new(any(rng, &pins), 0, 0)
}

fn crosstalk(rng: &mut impl Rng, setup: &Setup) -> Spikes {
    // A spike beside an edge moves it, and a gray chip's CL has to stay with its OSCCK.
    let cl = Input::Cl.mask() * u32::from(!setup.chip.is_gray());
    let victims = [
        (2, Input::Resetb.mask()),
        (1, cl | Input::M.mask() | Input::Disp.mask()),
        (3 * u32::from(setup.bus == Bus::Serial), SERIAL_DATA),
    ];
    let mut spikes = Spikes::new(Spikes::usual_pins(setup.bus) & BUS_PINS, 0, 0);
    spikes.victims = weighted(rng, &victims);
    spikes
}

/// Ringing, crosstalk or a later spike, as wide as the filter can take. Ringing within a clock would
/// look like a later edge, which needs longer hold times than the table's.
pub fn time_spikes(rng: &mut impl Rng, setup: &Setup, wires: &mut Wires) {
    let clock_ps = setup.slowest_period_ps() as u32;
    let soonest_ps = match wires.spikes {
        Some(spikes) if spikes.victims != 0 => 0,
        Some(spikes) if spikes.pins & STRAPS != 0 => wires.soonest_strap_spike_ps(setup) as u32,
        _ => clock_ps + u32::from(wires.aperture_ps),
    };
    if let Some(spikes) = &mut wires.spikes {
        let most_clocks = any(rng, &[1, 3, 12]);
        spikes.after_ps = soonest_ps + rng.random_range(0..most_clocks * clock_ps);
        spikes.width_ps = rng.random_range(2000..setup.fastest_period_ps() as u32);
    }
}

/// Takes from the wires what would blur the test's measurement of the glass.
pub fn spare_the_glass(test: &mut Test) {
    if test.first_blurred_measurement().is_some() {
        let wires = &mut test.wires;
        let [cl, oscck] = [Input::Cl, Input::Oscck].map(|port| usize::from(port.repr));
        (wires.aperture_ps, wires.spikes) = (0, None);
        wires.delays_ps[oscck] = wires.delays_ps[cl];
    }
}
