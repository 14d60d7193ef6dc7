//! Random setups and pin timing, always within the AC table and often exactly at its limits.

use ks07xx_model::{Bus, Chip, Duty, Supply};
use rand::Rng;

use crate::program::{
    Clock, Fill, Framing, Layout, Oscillator, SelectPin, Setup, Slave, Timing, Wires,
};

/// DB must stay driven for 10 ns after a read (AC-6), and the core lets go after one clock.
pub const FASTEST_HZ: u32 = 100_000_000;

/// One of `choices`, each as likely as its weight.
pub fn weighted<T: Copy>(rng: &mut impl Rng, choices: &[(u32, T)]) -> T {
    let mut ticket = rng.random_range(0..choices.iter().map(|(weight, _)| weight).sum::<u32>());
    for &(weight, choice) in choices {
        match ticket.checked_sub(weight) {
            Some(rest) => ticket = rest,
            None => return choice,
        }
    }
    choices[0].1
}

/// One of `choices`, all alike.
pub fn any<T: Copy>(rng: &mut impl Rng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len() as u32) as usize]
}

/// A setup with its clocks yet to be chosen.
pub fn straps(rng: &mut impl Rng, chip: Chip) -> Setup {
    let duties: Vec<Duty> = Duty::ALL
        .into_iter()
        .filter(|&duty| chip.supports(duty))
        .collect();
    Setup {
        chip,
        bus: any(rng, &Bus::ALL),
        duty: any(rng, &duties),
        supply: any(rng, &Supply::ALL),
        fill: weighted(rng, &[(18, Fill::Random), (1, Fill::Zero), (1, Fill::Ones)]),
        seed: rng.random::<u32>().into(),
        ..Setup::default()
    }
}

/// Chooses clocks that keep up over these wires, often only just, and what follows from them.
pub fn add_clocks(rng: &mut impl Rng, setup: &mut Setup, wires: &Wires) {
    let chip = setup.chip;
    let slowest = wires.slowest_hz(chip, setup.supply, setup.bus);
    let some_hz = rng.random_range(slowest..=(2 * slowest).min(FASTEST_HZ));
    let usual_hz = Clock::for_supply(setup.supply).hz.max(slowest);
    let hz = weighted(
        rng,
        &[(10, some_hz), (5, slowest), (4, usual_hz), (1, FASTEST_HZ)],
    );
    setup.clock = clock(rng, hz);
    match rng.random_range(0..100u32) {
        0..15 => {
            // Only a gray chip counts the ticks of an outside line.
            let most = u32::from(chip.is_gray());
            setup.external_cl = Some(weighted(rng, &[(12, 0), (4, 1), (4, 7), (most, u8::MAX)]));
        }
        15..30 => {
            // OSCCK is high for three of the master's clocks, and a filter needs two samples of that.
            let lowest = if wires.filter { hz / 4 * 3 } else { hz / 3 * 2 };
            let slave_hz = rng.random_range(lowest.max(slowest)..=(hz * 3 / 2).min(FASTEST_HZ));
            let some_lag = rng.random_range(0..chip.max_m_lag_ns());
            let skewed = chip.is_gray() && rng.random();
            let room_ps = 999_999_999_999 / u64::from(slave_hz) - wires.skew_ps();
            let most_skew_ns = if skewed { room_ps as u32 / 1000 } else { 0 };
            setup.slave = Some(Slave {
                layout: any(rng, &[Layout::SideBySide, Layout::Stacked]),
                clock: clock(rng, slave_hz),
                m_lag_ns: any(rng, &[0, some_lag, chip.max_m_lag_ns()]),
                oscck_lag_ns: rng.random_range(0..=most_skew_ns),
            });
        }
        _ => {}
    }
    if rng.random_ratio(1, if setup.external_cl.is_some() { 2 } else { 8 }) {
        let fastest = (1_000_000_000_000 / setup.shortest_tick_ps()) as u32;
        setup.oscillator = Oscillator::Hz(rng.random_range(fastest / 2..fastest));
    }
}

fn clock(rng: &mut impl Rng, hz: u32) -> Clock {
    let period_ps = Clock { hz, phase_ps: 0 }.period_ps() as u32;
    Clock {
        hz,
        phase_ps: rng.random_range(0..period_ps),
    }
}

pub fn timing(rng: &mut impl Rng, setup: &Setup) -> Timing {
    let some_noise = rng.random();
    let mut timing = Timing {
        framing: weighted(
            rng,
            &[
                (3, Framing::Strobe),
                (2, Framing::Select),
                (3, Framing::Held),
            ],
        ),
        select_pin: weighted(
            rng,
            &[
                (2, SelectPin::Cs1b),
                (1, SelectPin::Cs2),
                (1, SelectPin::Both),
            ],
        ),
        sclk_idle_high: rng.random(),
        noise: weighted(rng, &[(6, some_noise), (2, 0xff), (1, 0)]),
        ..Timing::default()
    };
    for (_, slack) in timing.slacks() {
        *slack = match rng.random_range(0..16u32) {
            0..9 => 0,
            9..15 => rng.random_range(1..40),
            _ => rng.random_range(40..300),
        };
    }
    // Only a long strobe makes the pause after it the binding limit.
    if rng.random_ratio(1, 8) {
        let limits = setup.chip.ac_limits(setup.supply, setup.bus);
        let long = match setup.bus {
            Bus::Serial => limits.sclk_cycle - limits.sclk_low - limits.sclk_high,
            _ => limits.cycle,
        };
        timing = Timing {
            width: long as u16,
            cycle: 0,
            ..timing
        };
    }
    timing
}
