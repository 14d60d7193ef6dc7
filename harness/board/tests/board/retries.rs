//! A link that loses bytes is tried again, a few times, and changes no verdict.

use std::cell::Cell;

use ks07xx_board::{Board, Error, Link, Selftest, SimulatedBoard};
use ks07xx_model::Chip;
use ks07xx_sim::LineFault;

use crate::tampered::{Way, forge, link};
use crate::{connect, program};

const CASE: &str =
    "fill random\ncmd AF B1\ndata 5A 7E\ncmd 00\nread xx 5A\nwait 3 lines\nstatus 40";

fn board(chip: Chip, faults: &[LineFault]) -> SimulatedBoard {
    let mut board = SimulatedBoard::new(chip, faults);
    board.timeout_clocks = 20_000;
    board
}

/// The kinds of harm take turns: a byte lost, a byte changed, a false flag, and the tail lost.
fn harm(wire: &mut Vec<u8>, turn: usize) {
    let at = turn * 7919 % wire.len();
    match turn % 4 {
        0 => drop(wire.remove(wire.len() / 2)),
        1 => wire[at] ^= 0x10,
        2 => wire.insert(wire.len() / 2, 0x7e),
        _ => wire.truncate(at),
    }
}

/// Harms the frames, counted both ways from 0, that `hit` chooses.
fn lossy(board: SimulatedBoard, hit: impl Fn(usize) -> bool + 'static) -> Link<'static> {
    let mut frames = 0..;
    link(board, move |_, wire| {
        let frame = frames.next().unwrap();
        if hit(frame) {
            harm(wire, frame / 2);
        }
    })
}

#[test]
fn harm_to_any_frame_of_a_case_changes_nothing_but_the_count() {
    let case = program(CASE);
    let clean = connect(Chip::Ks0713).run(&case, false).unwrap();
    assert_eq!(clean.failure, None);
    let mut harmed = 0;
    // The first two frames are the greeting, which is said again in any case.
    loop {
        let link = lossy(board(Chip::Ks0713, &[]), move |frame| frame == harmed + 2);
        let mut board = Board::connect(link).unwrap();
        let outcome = board.run(&case, false).unwrap();
        assert_eq!((outcome.failure, outcome.digest), (None, clean.digest));
        assert_eq!(outcome.chips[0].ddram, clean.chips[0].ddram);
        match board.retries() {
            0 => break,
            retries => assert_eq!(retries, 1),
        }
        harmed += 1;
    }
    assert!(harmed >= 20, "{harmed}");
}

#[test]
fn the_selftest_passes_on_a_lossy_link_and_says_how_lossy() {
    for chip in [Chip::Ks0713, Chip::Ks0711] {
        let mut board = board(chip, &[]);
        // A frame's time is the longest that the board is silent.
        board.timeout_clocks = 1_000_000;
        let link = lossy(board, |frame| {
            frame < 2000 && (frame == 41 || frame % 401 == 9)
        });
        let result = Selftest::run(link, None, true, &mut |_| {});
        assert!(result.pass, "{result:#?}");
        assert_eq!(result.steps.last().unwrap().step, "retries");
    }
}

#[test]
fn pictures_and_straps_are_asked_for_again() {
    for harmed in 6..20 {
        let mut board = board(Chip::Ks0713, &[]);
        board.timeout_clocks = 1_000_000;
        let mut board = Board::connect(lossy(board, move |frame| frame == harmed)).unwrap();
        board.straps().unwrap();
        board.release(None).unwrap();
        assert!(board.snapshot().unwrap().scanning);
        assert_eq!(board.retries(), 1);
    }
}

#[test]
fn a_link_that_always_loses_is_given_up_on() {
    let link = link(board(Chip::Ks0713, &[]), |way, wire| {
        if way == Way::Reply && wire.len() > 1000 {
            wire.remove(500);
        }
    });
    let mut board = Board::connect(link).unwrap();
    let error = board.run(&program(CASE), false).unwrap_err();
    assert!(matches!(error, Error::Dropped("from")), "{error}");
    assert_eq!(board.retries(), 5);
}

#[test]
fn a_lasting_fault_fails_as_it_does_on_a_good_link() {
    let failure = |harmed| {
        let board = board(Chip::Ks0713, &[LineFault::Stuck(6, false)]);
        let mut board = Board::connect(lossy(board, move |frame| frame == harmed)).unwrap();
        board.run(&program(CASE), false).unwrap().failure.unwrap()
    };
    let clean = failure(usize::MAX);
    assert!((6..30).step_by(3).all(|harmed| failure(harmed) == clean));
}

/// The board is wrong just once, with a good checksum: before the loss, or in the retry.
#[test]
fn a_retry_hides_no_wrong_answer() {
    let case = program("cmd AF\nwait 40 frames");
    for (wrong, lost) in [(1, None), (1, Some(2)), (3, Some(2))] {
        let mut long_replies = 0;
        let link = link(board(Chip::Ks0713, &[]), |way, wire| {
            if way == Way::Reply && wire.len() > 1000 {
                long_replies += 1;
                if long_replies == wrong {
                    forge(wire, |content| content[500] ^= 1);
                } else if Some(long_replies) == lost {
                    wire.remove(500);
                }
            }
        });
        match Board::connect(link).unwrap().run(&case, false) {
            Ok(outcome) => assert!(lost.is_none() && outcome.failure.is_some()),
            Err(error) => assert!(lost.is_some() && matches!(error, Error::Unsteady)),
        }
    }
}

#[test]
fn under_4_kib_is_ever_in_flight() {
    let longest = Cell::new(0);
    let link = link(SimulatedBoard::new(Chip::Ks0713, &[]), |_, wire| {
        longest.set(longest.get().max(wire.len()));
    });
    let mut board = Board::connect(link).unwrap();
    // Each of these bytes is escaped, and a read in modify-read gives it again and again.
    let reads = "read 7E\n".repeat(5000);
    let case = program(&format!("data 7E\ncmd 00 E0\nread xx\n{reads}"));
    assert_eq!(board.run(&case, true).unwrap().failure, None);
    board.release(None).unwrap();
    board.watch().unwrap();
    assert!((2000..4096).contains(&longest.get()), "{longest:?}");
}
