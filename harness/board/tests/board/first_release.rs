//! A board that still holds the first release's bitstream.

use ks07xx_board::{Board, Error, Link, Selftest, SimulatedBoard};
use ks07xx_model::{Chip, Duty, Role};

use crate::program;
use crate::tampered::{self, Way, forge};

const RELEASED_HASH: u32 = 0xc1fe_960f;

/// Today's board, with its replies changed to say protocol 1 and this hash.
fn disguised(chip: Chip, hash: u32) -> Link<'static> {
    let today = u32::from_str_radix(&ks07xx_sim::Design::current().hash()[..8], 16).unwrap();
    tampered::link(SimulatedBoard::new(chip, &[]), move |way, wire| {
        if way == Way::Reply {
            forge(wire, |content| {
                content[1] = 1;
                if content.get(11..15) == Some(&today.to_le_bytes()) {
                    content[11..15].copy_from_slice(&hash.to_le_bytes());
                }
            });
        }
    })
}

#[test]
fn it_does_all_that_it_did_and_says_why_it_cannot_watch() {
    let link = || disguised(Chip::Ks0713, RELEASED_HASH);
    assert!(Selftest::run(link(), None, true, &mut |_| {}).pass);

    let mut board = Board::connect(link()).unwrap();
    board.set_straps(Duty::D33, Role::Master).unwrap();
    assert!(board.snapshot().unwrap().scanning);
    assert_eq!(board.identity().protocol, 1);
    assert!(board.identity().sources().starts_with("c1fe960f"));
    assert!(board.cautions()[0].contains("first release"));
    assert!(
        board
            .watch()
            .unwrap_err()
            .to_string()
            .contains("protocol 1")
    );
}

#[test]
fn other_sources_get_no_verdict() {
    let mut board = Board::connect(disguised(Chip::Ks0713, RELEASED_HASH ^ 1)).unwrap();
    let refused = board.run(&program("cmd AF"), false);
    assert!(matches!(refused, Err(Error::OtherSources(_))));
}

/// Today's KS0724 stops its oscillator in reset, so it must not pass for the one that did not.
#[test]
fn its_ks0724_is_held_to_its_own_oscillator_enable() {
    let mut board = Board::connect(disguised(Chip::Ks0724, RELEASED_HASH)).unwrap();
    let mut failure = |text| board.run(&program(text), false).unwrap().failure;
    assert_eq!(failure("chip ks0724\ncmd AF"), None);
    let failure = failure("chip ks0724\ncmd AF\nreset").unwrap().to_string();
    assert!(failure.contains("OSC_EN"), "{failure}");
}
