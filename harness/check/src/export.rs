//! A capture as a program, for a vector file or the RTL.

use ks07xx_capture::EventKind;
use ks07xx_model::{Bus, Config, Supply, Transaction};
use ks07xx_program::{Chips, Clock, MAX_STEPS, Program, Setup, Step};

use crate::Error;
use crate::spool::Spool;

pub fn program(spool: &Spool, bus: Bus, supply: Supply) -> Result<Program, Error> {
    let mut steps = Vec::new();
    for entry in spool.play() {
        let (event, seen) = entry?;
        let is_decided = seen
            .expected
            .is_some_and(|expected| expected.known_bits == 0xFF);
        steps.push(match event.kind {
            EventKind::Transfer(..) if seen.in_reset => continue,
            EventKind::Transfer(Transaction::Read, byte) => Step::Read(is_decided.then_some(byte)),
            EventKind::Transfer(Transaction::Status, byte) => {
                Step::Status(is_decided.then_some(byte))
            }
            EventKind::Transfer(write, _) => write.into(),
            EventKind::ResetStart => Step::Reset {
                chips: Chips::Both,
                after_ns: None,
                width_ns: 0,
            },
            EventKind::ResetEnd => continue,
        });
        if steps.len() > MAX_STEPS {
            return Err(Error::TooLong(spool.transfers));
        }
    }
    let Config { chip, duty, .. } = spool.device.nearest();
    let clock = Clock::for_supply(supply);
    let program = Program::new(
        Setup {
            chip,
            bus,
            duty,
            supply,
            clock,
            ..Setup::default()
        },
        steps,
    );
    program.validate()?;
    Ok(program)
}
