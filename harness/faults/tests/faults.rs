//! Each wiring fault is named, and sound wiring is never blamed.

mod common;

use common::{Board, Fault, Style, codes, inspect, inspect_file};
use fastrand::Rng;
use ks07xx_capture::Warning;
use ks07xx_faults::Inspection;
use ks07xx_model::{Bus, Chip};

const SET_UP: [u8; 13] = [
    0xE2, 0xA3, 0xA1, 0xC8, 0x2F, 0x26, 0x81, 0x1C, 0x40, 0xAF, 0xB0, 0x10, 0x00,
];

fn boot() -> Vec<(bool, u8)> {
    let picture = [0x7E, 0x11, 0x11, 0x7E, 0x00, 0xFF, 0x99, 0xFF].map(|byte| (true, byte));
    SET_UP
        .map(|byte| (false, byte))
        .into_iter()
        .chain(picture)
        .collect()
}

fn record(
    bus: Bus,
    fault: Fault,
    writes: &[(bool, u8)],
    adjust: impl FnOnce(&mut Board),
) -> String {
    let mut rng = Rng::with_seed(1);
    let mut board = Board {
        bus,
        ..Board::random(&mut rng, fault)
    };
    adjust(&mut board);
    board.record(&mut rng, writes)
}

fn inspect_on(
    bus: Bus,
    fault: Fault,
    writes: &[(bool, u8)],
    adjust: impl FnOnce(&mut Board),
) -> Inspection {
    inspect_file(&record(bus, fault, writes, adjust), Chip::Ks0713)
}

#[test]
fn each_fault_is_named_and_displaces_the_firmware_advice() {
    for (fault, code) in Fault::ALL {
        let inspections: Vec<_> = (0..8)
            .map(|seed| inspect(Style::Boot, fault, seed))
            .collect();
        let named = inspections
            .iter()
            .filter(|found| !found.warnings.is_empty());
        let rightly = named.clone().filter(|found| codes(found) == [code]).count();
        assert!(rightly >= 5, "{fault:?} is named {rightly} times in 8");
        for found in named {
            // One clock too many in each selection is a long frame as much as a slip.
            let is_framing = |code| ["frame-length", "bit-slip", "spi-mode"].contains(&code);
            let is_alike = is_framing(code) && is_framing(codes(found)[0]);
            assert!(codes(found) == [code] || is_alike, "{fault:?}: {found:?}");
            // With its data on the clock's very edge, a bus in the wrong mode may still be read rightly.
            assert!(found.doubt.is_some() || fault == Fault::SpiMode);
        }
    }
}

#[test]
fn a_fault_without_a_rule_still_casts_doubt() {
    for fault in Fault::UNNAMED {
        let inspections = (0..8).map(|seed| inspect(Style::Boot, fault, seed));
        let doubted = inspections.filter(|found| found.doubts_bytes).count();
        // A few flipped bits can leave bytes that a driver might have sent.
        let least = if fault == Fault::BitErrors { 3 } else { 7 };
        assert!(
            doubted >= least,
            "{fault:?} is doubted {doubted} times in 8"
        );
    }
}

#[test]
fn sound_wiring_is_never_blamed() {
    for style in Style::ALL {
        for seed in 0..40 {
            let found = inspect(style, Fault::None, seed);
            assert_eq!(found.warnings, [], "{style:?} {seed}");
            if style.is_drivers() {
                assert_eq!(found, Inspection::default(), "{style:?} {seed}");
            }
        }
    }
}

fn instructions(bytes: &[u8]) -> Vec<(bool, u8)> {
    bytes.iter().map(|&byte| (false, byte)).collect()
}

fn unfamiliar(writes: &[(bool, u8)]) -> Option<Warning> {
    inspect_on(Bus::I8080, Fault::None, writes, |_| {}).unfamiliar
}

/// The set-up, and then so many pages of 100 bytes.
fn film(pages: u8) -> Vec<(bool, u8)> {
    let page = |page: u8| {
        [
            instructions(&[0xB0 | page & 7, 0x10, 0]),
            vec![(true, 0x3C); 100],
        ]
        .concat()
    };
    [boot(), (0..pages).flat_map(page).collect()].concat()
}

#[test]
fn garbage_is_shown_from_where_it_starts_however_late() {
    let garbage = instructions(&[0x93, 0x3A, 0xD7, 0x85, 0xE9, 0x9C]);
    let warning = unfamiliar(&garbage).unwrap();
    assert_eq!(warning.code, "garbled");
    assert!(warning.message.ends_with("are: cmd 93 3A D7 85 E9 9C"));
    for pages in [1, 19, 20, 45] {
        let writes = [film(pages), garbage.clone(), film(21)].concat();
        let message = unfamiliar(&writes).unwrap().message;
        assert!(message.starts_with("from here on"), "{pages}: {message}");
        assert!(message.contains("are: cmd 93 3A D7"), "{pages}: {message}");
    }
    assert_eq!(unfamiliar(&film(45)), None);
}

#[test]
fn the_set_ups_of_the_chips_kin_are_a_drivers_and_a_strangers_is_named() {
    for own in [
        &[0xF8, 0x00, 0xAC, 0x00, 0xE3][..],
        &[0xF8, 0x01, 0xFA, 0x93, 0xAD, 0x03, 0x60],
        &[0xFF, 0x72, 0xFE, 0xD6, 0x90, 0x9D],
    ] {
        assert_eq!(unfamiliar(&[instructions(own), boot()].concat()), None);
    }
    let oled = b"\xAE\xD5\x80\xA8\x3F\xD3\x00\x40\x8D\x14\xA1\xC8\xDA\x12\xD9\xF1\xAF";
    assert_eq!(
        unfamiliar(&instructions(oled)).unwrap().code,
        "other-controller"
    );
}

#[test]
fn a_slip_is_placed_in_time_however_late() {
    for (pages, clock) in [(1, 0), (1, 40), (26, 8 * 2200)] {
        let dump = record(Bus::Serial, Fault::None, &film(pages), |board| {
            (board.selects_each_byte, board.rs_is_late) = (false, false);
            board.sclk_rests_high = true;
        });
        let mut falls = dump.lines().filter(|line| line.ends_with(" 0k"));
        let line = falls.nth(clock).unwrap();
        let time: i64 = line[1..line.len() - 3].parse().unwrap();
        let stray = format!("#{} 0k\n#{} 1k\n{line}\n", time - 300, time - 150);
        let slipped = dump.replace(&format!("{line}\n"), &stray);
        let found = inspect_file(&slipped, Chip::Ks0713);
        assert!(found.explains_partial_bytes, "{clock}: {found:?}");
        let error_ns = (found.warnings[0].time_ps / 1000 - time).abs();
        assert!(error_ns < 40_000, "{clock}: {found:?}");
    }
}

#[test]
fn traffic_for_another_device_is_no_inverted_select() {
    let dump = record(
        Bus::Serial,
        Fault::None,
        &instructions(b"\x51\0\0\x02\0\xFF"),
        |_| {},
    );
    let unselected = dump.replace(" 0c", "");
    let for_the_card = dump.replace(" 0c", " 0s").replace(" 1c", " 1c 1s");
    for (file, sign) in [
        (unselected, "do not look like"),
        (for_the_card, "SD_CS is low"),
    ] {
        let found = inspect_file(&file, Chip::Ks0713);
        assert_eq!(codes(&found), ["other-device"]);
        assert!(found.warnings[0].message.contains(sign), "{found:?}");
    }
}

#[test]
fn rs_a_byte_early_is_seen_even_if_each_page_ends_blank() {
    let page = |page: u8| {
        [
            instructions(&[0xB0 | page, 0x10, 0]),
            vec![(true, 0x3C), (true, 0)],
        ]
        .concat()
    };
    let writes = [instructions(&SET_UP[..10]), (0..8).flat_map(page).collect()].concat();
    for (bus, fault, code) in [
        (Bus::Serial, Fault::RsMidByte, "rs-mid-byte"),
        (Bus::M6800, Fault::DataOneLate, "rs-out-of-step"),
    ] {
        assert_eq!(codes(&inspect_on(bus, fault, &writes, |_| {})), [code]);
    }
}

#[test]
fn several_stuck_lines_are_all_listed() {
    let stuck = film(8)
        .into_iter()
        .map(|(rs, byte)| (rs, byte & !0x10 | 0x2C));
    let found = inspect_on(Bus::I8080, Fault::None, &stuck.collect::<Vec<_>>(), |_| {});
    assert!(
        found.warnings[0]
            .message
            .ends_with("DB2, DB3, DB5 high; DB4 low")
    );
}

#[test]
fn a_select_that_misses_its_strobe_is_not_inverted() {
    let dump = record(Bus::I8080, Fault::None, &boot(), |board| {
        board.selects_each_byte = true
    });
    let dump = dump.replace(" 0w", " 0w 1c");
    assert_eq!(codes(&inspect_file(&dump, Chip::Ks0713)), ["control-line"]);
}

#[test]
fn bits_that_a_reset_leaves_over_hold_no_advice_back() {
    let dump = record(Bus::Serial, Fault::None, &boot(), |board| {
        (board.selects_each_byte, board.rs_is_late) = (false, false)
    });
    let rises: Vec<_> = dump.lines().filter(|line| line.ends_with(" 1k")).collect();
    let cut = |dump: String, (back, change): (usize, &str)| {
        let line = rises[rises.len() - back];
        dump.replace(line, &format!("{line} {change}"))
    };
    let dump = [(30, "0r"), (20, "1r")].into_iter().fold(dump.clone(), cut);
    let found = inspect_file(&dump, Chip::Ks0713);
    assert!(
        found.explains_partial_bytes && found.doubt.is_none(),
        "{found:?}"
    );
}

#[test]
fn valid_instructions_in_any_order_are_no_fault() {
    // Swapping two lines makes 2F of each AE; taking the repeats for data hides them.
    let blinking = [0xAE, 0xAF].repeat(6);
    for (start, data) in [
        ([0xA1, 0xC8, 0x2E, 0xAF, 0xA4], 1),
        ([0xA1, 0xC8, 0x2F, 0xAF, 0xA5], 0),
    ] {
        let instructions = start.iter().chain(&blinking).map(|&byte| (false, byte));
        let writes: Vec<_> = instructions.chain([(true, 0x5A)].repeat(data)).collect();
        assert_eq!(
            inspect_on(Bus::I8080, Fault::None, &writes, |_| {}).warnings,
            []
        );
    }
}

#[test]
fn the_message_shows_the_evidence() {
    let message = |bus, fault| {
        let mut found = inspect_on(bus, fault, &boot(), |board| {
            (board.lines, board.level) = ((5, 2), false)
        });
        found.warnings.remove(0).message
    };
    assert_eq!(
        message(Bus::Serial, Fault::LowBitFirst),
        "the bytes are sent low bit first. Read that way, the instructions make sense: \
         E2 A3 A1 C8 2F 26 81 1C 40 AF ...; the chip took 47 C5 85 13 F4 64 81 38 02 F5 ..."
    );
    assert!(message(Bus::I8080, Fault::LinesSwapped).starts_with("DB2 and DB5 are swapped"));
    assert!(message(Bus::M6800, Fault::LineStuck).starts_with("DB5 is low in every write"));
}

#[test]
fn a_wrong_mode_or_select_shows_even_in_meaningless_bytes() {
    let noise = [(false, 0x35); 4];
    assert_eq!(
        codes(&inspect_on(Bus::Serial, Fault::SpiMode, &noise, |_| {})),
        ["spi-mode"]
    );
    for bus in Bus::ALL {
        assert_eq!(
            codes(&inspect_on(bus, Fault::CsInverted, &noise, |_| {})),
            ["cs-inverted"]
        );
    }
}

#[test]
fn an_undersampled_capture_casts_doubt_and_no_blame() {
    let dump = record(Bus::Serial, Fault::None, &boot(), |board| board.half = 400);
    let sampled = |period: u64| {
        let line = |line: &str| match line.strip_prefix('#') {
            Some(rest) => {
                let (time, levels) = rest.split_once(' ').unwrap_or((rest, ""));
                format!(
                    "#{} {levels}\n",
                    time.parse::<u64>().unwrap().div_ceil(period)
                )
            }
            None => line.replace("1ns", &format!("{period}ns")) + "\n",
        };
        inspect_file(&dump.lines().map(line).collect::<String>(), Chip::Ks0713)
    };
    for period in [550, 600, 700] {
        let found = sampled(period);
        assert!(
            found.may_lack_clocks && found.doubt.is_some() && found.warnings.is_empty(),
            "{period}"
        );
    }
    // Its intervals are unresolved, but no clock is missing.
    assert_eq!(sampled(390), Inspection::default());
}

#[test]
fn a_second_chips_set_up_is_no_sign_of_an_inverted_select() {
    let writes = [vec![(false, 0x2F), (false, 0xAF)], boot()].concat();
    let dump = record(Bus::I8080, Fault::None, &writes, |board| {
        board.selects_each_byte = true
    });
    let own_two = dump
        .replacen(" 0c", " own", 2)
        .replace(" 0c", "")
        .replace(" own", " 0c");
    assert_eq!(inspect_file(&own_two, Chip::Ks0713), Inspection::default());
}
