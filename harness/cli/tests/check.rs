//! `ks07xx check`, as a user runs it.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

/// A set-up that earns no warning, but for RAM that is never cleared.
const SET_UP: &str = "cA2 c26 c81 c20 c2F cAF";

/// A simulator's dump of an 8080 bus after a reset. Each word is `c`ommand, `d`ata, `r`ead or
/// `s`tatus, and a byte. Transfer n ends `strobe_ns` after n + 3 microseconds.
fn dump(script: &str, strobe_ns: u32) -> String {
    let mut text =
        "$timescale 1ns $end $var wire 1 a A0 $end $var wire 1 r RD $end $var wire 1 w WR $end\n\
                    $var wire 1 x RES $end $var wire 8 b DB $end $enddefinitions $end\n\
                    #0 0a 1r 1w 0x b0 b\n#2000 1x\n"
            .to_owned();
    for (word, start) in script.split_whitespace().zip((3000..).step_by(1000)) {
        let (kind, byte) = (&word[..1], u8::from_str_radix(&word[1..], 16).unwrap());
        let (rs, strobe) = (
            u8::from("dr".contains(kind)),
            if "rs".contains(kind) { 'r' } else { 'w' },
        );
        let (setup, end) = (start - 100, start + strobe_ns);
        writeln!(
            text,
            "#{setup} {rs}a b{byte:b} b\n#{start} 0{strobe}\n#{end} 1{strobe}"
        )
        .unwrap();
    }
    text
}

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}", self.err))
    }
}

/// A folder that holds the file `capture`.
struct Desk(TempDir);

impl Desk {
    fn with(capture: &str) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("capture"), capture).unwrap();
        Self(folder)
    }

    fn run(&self, arguments: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ks07xx"));
        let output = command
            .current_dir(self.0.path())
            .args(arguments.split(' '))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn file(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn a_healthy_capture_passes_without_a_warning() {
    let pages: String = (0..8)
        .map(|page| format!(" cB{page} c10 c00 d81{}", " d00".repeat(131)))
        .collect();
    let ran = Desk::with(&dump(&format!("{SET_UP}{pages} c10 c00 r5A r81 s40"), 200))
        .run("check capture --json --deny-warnings");
    let report = ran.json();
    assert_eq!(
        (ran.code, &report["pass"], ran.err.as_str()),
        (0, &json!(true), "")
    );
    assert_eq!(
        (&report["warnings"], &report["violations"]),
        (&json!([]), &json!([]))
    );
    assert_eq!(
        report["transactions"][9],
        json!({"kind": "data", "byte": 0x81, "time": 12.2e-6})
    );
    assert_eq!(report["reads"], json!([0x5A, 0x81, 0x40]));
    assert_eq!(
        (&report["ddram"][7][0], &report["bias"]),
        (&json!(0x81), &json!(7))
    );
    assert_eq!([&report["panel"][7][0], &report["panel"][6][0]], [1.0, 0.0]);
    assert!((report["v0"].as_f64().unwrap() - 9.487).abs() < 0.001);
}

#[test]
fn a_short_strobe_fails_at_3_volts_and_passes_at_5() {
    let desk = Desk::with(&dump(SET_UP, 40));
    let ran = desk.run("check capture --json");
    let message = "write strobe width is 40 ns; the minimum is 55 ns";
    let violation = json!({"rule": "AC-3", "message": message, "time": 3.04e-6, "measured": 40e-9, "limit": 55e-9});
    assert_eq!((ran.code, &ran.json()["violations"][0]), (1, &violation));
    assert_eq!(desk.run("check capture --supply 5").code, 0);
}

#[test]
fn what_the_sample_rate_cannot_resolve_is_only_a_warning() {
    let desk = Desk::with(&dump(SET_UP, 40));
    let ran = desk.run("check capture --sample-rate 50MHz --json");
    assert_eq!(
        (ran.code, &ran.json()["warnings"][0]["code"]),
        (0, &json!("undersampled"))
    );
    assert_eq!(
        desk.run("check capture --sample-rate 50MHz --deny-warnings")
            .code,
        1
    );
}

#[test]
fn a_wrong_read_fails_here_and_in_the_exported_file() {
    let desk = Desk::with(&dump("d12 c00 r00 r13 r77", 200));
    let ran = desk.run("check capture --json --vec out.vec");
    let violation =
        json!({"rule": "BUS-11", "message": "data read expected 12, got 13", "time": 6.2e-6});
    assert_eq!(
        (ran.code, &ran.json()["violations"]),
        (1, &json!([violation]))
    );
    assert!(
        String::from_utf8(desk.file("out.vec"))
            .unwrap()
            .ends_with("read xx 13 xx\n")
    );
    assert_eq!(desk.run("run out.vec").code, 1);
}

#[test]
fn the_rtl_draws_the_same_screen() {
    let desk = Desk::with(&dump(
        &format!("{SET_UP} cA1 cB2 c45 d12 dF0 d3C c00 r00 r12"),
        200,
    ));
    let checked = desk
        .run("check capture --chip ks0724 --duty 55 --vec out.vec --rtl --png out.png --json")
        .json();
    assert_eq!([&checked["pass"], &checked["rtl"]["pass"]], [true, true]);
    let replayed = desk.run("run out.vec --json").json();
    for key in ["chip", "duty", "ddram", "panel", "bias", "v0"] {
        assert!(checked[key] == replayed[key], "{key}");
    }
    assert!(desk.file("out.png").starts_with(b"\x89PNG"));
}

#[test]
fn the_text_report_tells_the_whole_story() {
    let desk = Desk::with(&dump(
        &format!(
            "{SET_UP} cF8 c00{}{}",
            " dFF".repeat(140),
            " s40".repeat(60)
        ),
        200,
    ));
    let text = desk.run("check capture").out;
    for part in [
        "0.000008200 s  cmd AF: display on",
        "132 bytes to page 0, bytes 0 to 131",
        "8 bytes that reach no RAM",
        "... and 12 more; --all lists them",
        "████",
        "assumed: no chip select was captured",
        "warning[test-opcode] at 0.000009200 s",
        "PASS 208 transactions",
    ] {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
    assert_eq!(
        desk.run("check capture --all")
            .out
            .matches("data FF")
            .count(),
        140
    );
}

#[test]
fn bad_input_prints_only_its_cause_and_loses_nothing() {
    let capture = dump(SET_UP, 200) + "#1 0w\n";
    let desk = Desk::with(&capture);
    for (arguments, cause) in [
        ("capture", "capture: line 23: time goes backwards"),
        ("missing", "missing: "),
        ("capture --map clock", "is not PIN=CHANNEL"),
        (
            "capture --map rs=DC",
            "the channels are: A0, RD, WR, RES, DB[7:0]",
        ),
        ("capture --duty 55", "no 1/55 duty"),
        ("capture --vec ./capture", "this is the capture"),
    ] {
        let ran = desk.run(&format!("check {arguments} --json"));
        assert_eq!((ran.code, ran.out.as_str()), (2, ""), "{arguments}");
        assert!(ran.err.contains(cause), "`{cause}` is not in: {}", ran.err);
    }
    assert_eq!(desk.file("capture"), capture.as_bytes());
}

/// Three screens. The last pixel is written at 13.2 us.
fn three_screens() -> Desk {
    Desk::with(&dump(&format!("{SET_UP} d01 cB0 cB0 cB3 d80"), 200))
}

#[test]
fn the_screen_can_be_seen_at_any_time() {
    let desk = three_screens();
    for (time, lit) in [
        ("-1ms", 0),
        ("9.199us", 0),
        ("9200ns", 1),
        ("0.000013", 1),
        ("1s", 2),
    ] {
        let ran = desk.run(&format!("check capture --json --at {time}"));
        let report = ran.json();
        let rows = report["panel"].as_array().unwrap().iter();
        let pixels = rows.flat_map(|row| row.as_array().unwrap());
        assert_eq!(pixels.filter(|share| **share == 1.0).count(), lit, "{time}");
        assert_eq!(
            ran.err.contains("busy from"),
            time.ends_with("1ms") || time == "1s"
        );
    }
    for time in ["soon", "nan", "1e30", "5kg"] {
        assert_eq!(desk.run(&format!("check capture --at {time}")).code, 2);
    }
}

/// Each frame of a PNG as a viewer builds it, in palette indices, with its milliseconds.
fn png_frames(file: Vec<u8>) -> Vec<(Vec<u8>, u16)> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(file))
        .read_info()
        .unwrap();
    let count = reader
        .info()
        .animation_control
        .map_or(1, |all| all.num_frames);
    let mut canvas = vec![0; reader.output_buffer_size().unwrap()];
    let mut next = |_| {
        let mut band = canvas.clone();
        let size = reader.next_frame(&mut band).unwrap();
        let frame = reader.info().frame_control.unwrap_or_default();
        let (start, length) = (frame.y_offset as usize * size.line_size, size.buffer_size());
        canvas[start..][..length].copy_from_slice(&band[..length]);
        (canvas.clone(), frame.delay_num)
    };
    (0..count).map(&mut next).collect()
}

fn gif_frames(file: Vec<u8>) -> Vec<(Vec<u8>, u16)> {
    let mut reader = gif::Decoder::new(&file[..]).unwrap();
    let width = usize::from(reader.width());
    let (mut canvas, mut frames) = (vec![0; width * usize::from(reader.height())], Vec::new());
    while let Some(frame) = reader.read_next_frame().unwrap() {
        canvas[usize::from(frame.top) * width..][..frame.buffer.len()]
            .copy_from_slice(&frame.buffer);
        frames.push((canvas.clone(), frame.delay * 10));
    }
    frames
}

#[test]
fn an_animation_holds_each_screen_for_its_time() {
    let desk = three_screens();
    let stills = ["0", "10us", "14us"].map(|time| {
        desk.run(&format!(
            "check capture --size 8x40 --png still.png --at {time}"
        ));
        png_frames(desk.file("still.png")).remove(0).0
    });
    // One frame of 20 ms from before the first data, and then 4 us as 4 s.
    let expected: Vec<_> = stills.into_iter().zip([20, 4000, 2000]).collect();
    let ran = desk.run("check capture --size 8x40 --animate film.png");
    assert!(
        ran.err.contains("3 frames, 1000000 times slower"),
        "{}",
        ran.err
    );
    assert!(png_frames(desk.file("film.png")) == expected);
    desk.run("check capture --size 8x40 --animate film.GIF");
    assert!(gif_frames(desk.file("film.GIF")) == expected);
}

#[test]
fn no_output_replaces_a_strangers_file() {
    let desk = three_screens();
    fs::write(desk.0.path().join("notes.txt"), "mine").unwrap();
    for flag in ["--vec", "--png", "--animate"] {
        let ran = desk.run(&format!("check capture {flag} notes.txt"));
        assert_eq!(
            (ran.code, desk.file("notes.txt")),
            (2, b"mine".into()),
            "{flag}"
        );
        assert!(ran.err.contains("will not replace"), "{}", ran.err);
    }
    let twice = desk.run("check capture --png both.png --animate ./both.png");
    assert!(twice.err.contains("the file of --png"), "{}", twice.err);
}

fn codes(ran: &Ran) -> Vec<Value> {
    let warnings = ran.json()["warnings"].as_array().unwrap().clone();
    warnings
        .iter()
        .map(|warning| warning["code"].clone())
        .collect()
}

#[test]
fn a_wiring_fault_takes_the_place_of_the_advice_that_it_causes() {
    let reversed = "c45 c64 c81 c04 cF4 cF5 c0D c08 c00 dFF";
    let ran = Desk::with(&dump(reversed, 200)).run("check capture --json");
    assert_eq!(codes(&ran), ["bit-order"]);
    assert!(ran.json()["assumptions"].to_string().contains("held back"));

    // A reset at the end undoes the set-up, but the slip before it stands.
    let ends_in_reset = dump(&format!("{SET_UP} c99"), 200) + "#90000 0x\n";
    let ran = Desk::with(&ends_in_reset).run("check capture --json");
    assert_eq!(codes(&ran), ["held-in-reset", "undefined-opcode"]);
}

#[test]
fn bytes_that_are_no_drivers_get_one_warning_and_no_advice() {
    let ran = Desk::with(&dump("c93 c3A cD7 c85 cE9 d12 c9C", 200)).run("check capture --json");
    assert_eq!(codes(&ran), ["garbled"]);
    assert!(ran.out.contains("cmd 93 3A D7 85 E9, data 12, cmd 9C"));
    assert!(ran.json()["assumptions"].to_string().contains("held back"));

    let forgetful = "cE2 cA2 c26 c81 c20 c2F c99 cB0 c10 c00 d12";
    let ran = Desk::with(&dump(forgetful, 200)).run("check capture --json");
    assert_eq!(codes(&ran), ["undefined-opcode", "display-off"]);
}

#[test]
fn a_wiring_fault_is_named_even_without_a_transfer() {
    let deselected = dump(SET_UP, 200)
        .replace("$enddefinitions", "$var wire 1 c CS $end $enddefinitions")
        .replace("#0 ", "#0 0c ")
        .replace("#2000 ", "#2000 1c ");
    let ran = Desk::with(&deselected).run("check capture");
    assert_eq!((ran.code, ran.out.as_str()), (2, ""));
    assert!(
        ran.err
            .contains("rw_wr (WR) is never low while cs1b (CS) is low")
    );
    assert!(ran.err.contains("\nwarning[cs-inverted] at "));
}

#[test]
fn reads_that_no_chip_answers_are_one_warning() {
    let polls = dump(&format!("{SET_UP} sFF sFF sFF sFF"), 200);
    let desk = Desk::with(&polls.replace("b11111111", "bz"));
    let ran = desk.run("check capture --json --vec out.vec");
    assert_eq!((ran.code, &ran.json()["wrong_reads"]), (0, &json!(0)));
    assert_eq!(codes(&ran)[0], "no-answer");
    assert_eq!(desk.run("run out.vec").code, 0);

    // An analyser cannot tell a pull-up from a chip, so these reads stay wrong.
    let ran = Desk::with(&polls).run("check capture --json");
    assert_eq!((ran.code, &codes(&ran)[0]), (1, &json!("no-answer")));
}

#[test]
fn as_captured_names_the_first_miss_and_a_clock_that_does() {
    let desk = Desk::with(&dump(&format!("{SET_UP} d01 d02"), 103));
    let at = |clock: &str| desk.run(&format!("check capture --json --rtl --as-captured{clock}"));
    let usual = at("");
    assert_eq!(
        (usual.code, &usual.json()["rtl"]["clock_hz"]),
        (0, &json!(36_000_000))
    );
    let slow = at(" --clock 8MHz");
    let rtl = &slow.json()["rtl"];
    assert_eq!(
        (slow.code, &rtl["pass"], &rtl["enough_hz"]),
        (1, &json!(false), &json!(10_000_000))
    );
    assert_eq!(
        (&rtl["failure"]["step"], &rtl["failure"]["time"]),
        (&json!(1), &json!(3.103e-6))
    );
    assert_eq!(at(" --clock 10").code, 0);
    assert_eq!(at(" --clock 1GHz").code, 2);
    for flags in ["--as-captured", "--rtl --clock 8MHz"] {
        assert_eq!(
            desk.run(&format!("check capture {flags}")).code,
            2,
            "{flags}"
        );
    }
}

#[test]
fn every_part_takes_the_supplies_of_its_own_tables() {
    let desk = Desk::with(&dump(SET_UP, 150).replace("#2000 1x", "#1990 1x"));
    for chip in ["ks0713", "s6b1713", "ks0724", "ks0711"] {
        for supply in ["3", "5"] {
            let ran = desk.run(&format!(
                "check capture --json --chip {chip} --supply {supply}"
            ));
            assert_eq!([&ran.json()["chip"], &ran.json()["supply"]], [chip, supply]);
        }
    }
    let at = |flags: &str| desk.run(&format!("check capture --json --chip ST7565 {flags}"));
    let ran = at("--duty 53");
    assert_eq!(ran.code, 0, "{}", ran.json()["violations"]);
    assert_eq!(
        [&ran.json()["chip"], &ran.json()["supply"]],
        ["st7565r", "3.3"]
    );
    assert!(at("--supply 2.7").out.contains("the minimum is 220 ns"));
    for (flags, cause) in [("--supply 5", "not 5 V"), ("--rtl", "has no RTL")] {
        let ran = at(flags);
        assert!(ran.code == 2 && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn another_part_has_its_own_instructions_status_and_wait() {
    let capture = dump("cFA c90 cF8 c00 cA2 c23 c81 c20 c2F cAF s20", 200);
    let desk = Desk::with(&capture);
    let ran = desk.run("check capture --json --chip uc1701x --vec out.vec");
    let report = ran.json();
    assert_eq!((ran.code, &report["wrong_reads"]), (1, &json!(0)));
    let waits = report["violations"].as_array().unwrap().iter();
    let waits: Vec<_> = waits
        .map(|found| found["message"].as_str().unwrap())
        .collect();
    assert!(
        waits[0].starts_with("wait after RESETB is 1200 ns"),
        "{waits:?}"
    );
    assert_eq!(codes(&ran), ["unwritten-ram-shown"]);
    let meaning = report["transactions"][0]["meaning"].as_str().unwrap();
    assert!(meaning.contains("follow"), "{meaning}");
    assert_eq!(desk.run("run out.vec --json").json()["chip"], "uc1701");
    assert!(codes(&desk.run("check capture --json")).contains(&json!("other-part")));
}

#[test]
fn a_uc1701_is_selected_before_its_strobe() {
    let capture =
        "$timescale 1ns $end $var wire 1 a A0 $end $var wire 1 w WR $end $var wire 1 c CS $end
        $var wire 8 b DB $end $enddefinitions $end
        #0 0a 1w 1c b10101111 b #100 0c #102 0w #300 1w #304 1c #500 0w #600 0c #800 1c #900 1w";
    let ran = Desk::with(capture).run("check capture --json --chip uc1701");
    let violations = ran.json()["violations"].as_array().unwrap().clone();
    let messages: Vec<_> = violations.iter().map(|found| &found["message"]).collect();
    assert_eq!(
        messages,
        [
            "select setup is 2 ns; the minimum is 5 ns",
            "select hold is 4 ns; the minimum is 5 ns"
        ]
    );
}

#[test]
fn a_handful_of_transfers_on_guessed_channels_is_no_pass() {
    let cpu =
        "$timescale 1ns $end $scope module cpu $end $var wire 1 k clk $end $var wire 1 a a0 $end
        $var wire 1 w we $end $var wire 8 b data $end $upscope $end $enddefinitions $end
        #0 0k 0a 1w b0 b #1000 0w #2000 1w";
    let desk = Desk::with(cpu);
    for flags in ["", " --map rs=a0"] {
        let ran = desk.run(&format!("check capture{flags}"));
        assert_eq!((ran.code, ran.out.as_str()), (2, ""), "{flags}");
        assert!(ran.err.contains("only a guess"), "{}", ran.err);
        let map = ran.err.split('\'').nth(2).unwrap();
        assert_eq!(
            desk.run(&format!("check capture --map {map}")).code,
            0,
            "{map}"
        );
    }
}
