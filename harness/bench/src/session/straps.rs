//! The levels on a chip's strap pins.

use ks07xx_model::{Bus, Role};
use ks07xx_ports::bus::STRAPS;
use ks07xx_program::{Setup, Wires};
use ks07xx_sim::{Input, Inputs};

/// Where two strappings mean the same, bits of `free_choice` pick one.
pub fn with_straps(pins: Inputs, setup: &Setup, role: Role, free_choice: u64) -> Inputs {
    let free = |bit: u32| free_choice >> bit & 1 != 0;
    let duty = setup.duty.pins();
    let alias = duty ^ u8::from(free(0));
    pins.with(Input::Ps, (setup.bus != Bus::Serial).into())
        .with(
            Input::Mi,
            (setup.bus == Bus::M6800 || setup.bus == Bus::Serial && free(1)).into(),
        )
        .with(Input::Ms, (role != Role::Slave).into())
        .with(
            Input::Cls,
            (role == Role::Master || role == Role::Slave && free(2)).into(),
        )
        .with(
            Input::Duty,
            if setup.chip.duty_for_pins(alias) == setup.duty {
                alias
            } else {
                duty
            }
            .into(),
        )
}

/// Those of the straps taken in reset that are wrong outside it: some on one chip in eight, and any
/// that is to have spikes, since those follow an edge.
pub fn stray_straps(wires: &Wires, free_choice: u64) -> u32 {
    let (pins, victims) = (wires.spikes).map_or((0, 0), |spikes| (spikes.pins, spikes.victims));
    // A spike just before RESETB falls starts the reset early, and the straps must be right by then.
    let on_time = (pins | victims) & Input::Resetb.mask() == 0;
    let some = match free_choice >> 4 & 7 {
        0 if on_time => (free_choice >> 32) as u32,
        _ => 0,
    };
    (some | pins) & STRAPS
}
