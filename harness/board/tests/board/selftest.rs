use ks07xx_board::{Link, Selftest, SimulatedBoard};
use ks07xx_model::Chip;
use ks07xx_sim::{Header, LineFault};

use crate::tampered::{self, Way, forge};

fn selftest(board: &mut SimulatedBoard, pins: bool) -> Selftest {
    Selftest::run(Link::new(board), None, pins, &mut |_| {})
}

fn detail<'a>(result: &'a Selftest, step: &str) -> (bool, &'a str) {
    let finding = result.steps.iter().find(|finding| finding.step == step);
    finding.map(|found| (found.pass, &*found.detail)).unwrap()
}

#[test]
fn every_chip_passes_and_lights_the_pass_led() {
    for chip in [Chip::Ks0713, Chip::Ks0724, Chip::Ks0711] {
        let mut board = SimulatedBoard::new(chip, &[]);
        let result = selftest(&mut board, true);
        assert!(result.pass, "{result:#?}");
        assert_eq!(result.steps.len(), 10);
        let identity = result.board.unwrap();
        assert_eq!((identity.chip, identity.clock_hz), (chip, 36_000_000));
        let mut stale = identity;
        stale.rtl_hash = "0badc0de".into();
        assert!(
            stale
                .require(chip)
                .unwrap_err()
                .to_string()
                .contains("other sources")
        );
        let pins = board.run(1);
        assert_eq!((pins.pass, pins.fail), (true, false));
    }
}

#[test]
fn planted_line_faults_are_named_and_light_the_fail_led() {
    use LineFault::{Stuck, Swapped};
    let cases: [(&[LineFault], &str); 4] = [
        (&[Stuck(0, false)], "DB0 is stuck low"),
        (&[Stuck(7, true)], "DB7 is stuck high"),
        (&[Swapped(1, 2)], "DB1 and DB2 are swapped"),
        (
            &[Swapped(0, 6), Stuck(3, true)],
            "DB0 and DB6 are swapped; DB3 is stuck high",
        ),
    ];
    for (faults, words) in cases {
        let mut board = SimulatedBoard::new(Chip::Ks0713, faults);
        let result = selftest(&mut board, false);
        assert!(!result.pass);
        assert_eq!(detail(&result, "walking ones"), (false, words));
        for step in ["8080 bus", "6800 bus"] {
            let finding = result.steps.iter().find(|finding| finding.step == step);
            assert_eq!(finding.unwrap().cause.as_deref(), Some(words));
        }
        let pins = board.run(1);
        assert_eq!((pins.pass, pins.fail), (false, true));
    }
}

/// Runs `selftest --pins`, which must fail that step alone, and gives the cause.
fn refusal(link: Link) -> String {
    let result = Selftest::run(link, None, true, &mut |_| {});
    let step = detail(&result, "header pins");
    assert_eq!(step, (false, "not tested, and DB was not driven"));
    let mut causes = result.steps.into_iter().filter_map(|step| step.cause);
    let cause = causes.next().unwrap();
    assert_eq!(causes.next(), None);
    cause
}

/// A board whose host has held a control pin low for a moment, and now looks like no host at all.
fn visited(visit: fn(&mut Header) -> &mut bool) -> SimulatedBoard {
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    let mut header = Header::default();
    *visit(&mut header) = false;
    for header in [header, Header::default()] {
        board.set_header(header);
        board.run(8);
    }
    board
}

/// Changes the reply that gives the board's state, its traffic and its DB pins.
fn with_facts(board: SimulatedBoard, change: fn(&mut [u8])) -> Link<'static> {
    let mut asked = false;
    tampered::link(board, move |way, wire| match way {
        Way::Request => asked = wire.windows(4).any(|bytes| bytes == [0x28, 18, 0x28, 19]),
        Way::Reply if asked => forge(wire, |content| change(&mut content[5..])),
        Way::Reply => {}
    })
}

#[test]
fn the_header_is_not_driven_if_a_host_may_be_on_it() {
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    board.set_header(Header {
        db: Some(0x5f),
        ..Header::default()
    });
    assert!(refusal(Link::new(board)).contains("holds DB5, DB7 low"));

    let board = visited(|header| &mut header.cs2);
    assert!(refusal(Link::new(board)).contains("a host is on the header"));

    let board = SimulatedBoard::new(Chip::Ks0713, &[]);
    assert!(refusal(with_facts(board, |facts| facts[0] |= 16)).contains("transceiver"));
}

/// As for a program of an earlier release, which does not ask.
#[test]
fn a_board_that_has_seen_a_host_will_not_drive_even_if_told_to() {
    let link = with_facts(visited(|header| &mut header.rs), |facts| facts[0] &= !8);
    let result = Selftest::run(link, None, true, &mut |_| {});
    let (pass, found) = detail(&result, "header pins");
    assert!(!pass && found.matches("stuck high").count() == 8, "{found}");
}

#[test]
fn a_header_pin_held_high_fails_only_the_header_step() {
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    // The simulated wires give a fight to the high side, so this is a short on DB5 alone, if the
    // low pins are kept from the PC.
    board.set_header(Header {
        db: Some(0x20),
        ..Header::default()
    });
    let link = with_facts(board, |facts| facts[2] = 0xff);
    let result = Selftest::run(link, None, true, &mut |_| {});
    assert_eq!(detail(&result, "header pins"), (false, "DB5 is stuck high"));
    assert_eq!(result.steps.iter().filter(|step| !step.pass).count(), 1);
}

#[test]
fn an_earlier_bitstream_of_protocol_2_passes_with_a_caution() {
    let board = SimulatedBoard::new(Chip::Ks0713, &[]);
    let link = with_facts(board, |facts| facts.fill(0));
    let result = Selftest::run(link, None, true, &mut |_| {});
    assert!(result.pass);
    assert!(detail(&result, "link").1.contains("flash again"));
}

#[test]
fn another_chips_bitstream_fails_the_link_step() {
    let link = Link::new(SimulatedBoard::new(Chip::Ks0724, &[]));
    let result = Selftest::run(link, Some(Chip::Ks0711), false, &mut |_| {});
    let [finding] = &result.steps[..] else {
        panic!("{result:#?}")
    };
    assert!(!result.pass && !finding.pass);
    assert!(finding.to_string().contains("is a ks0724, not a ks0711"));
}
