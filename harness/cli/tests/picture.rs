//! Pictures of the glass, through `ks07xx run`.

mod run_support;

use std::fs;
use std::io::Cursor;
use std::path::Path;

use run_support::{command, finish, run};

/// Two pixels at the top left and one below them, and an icon on SEG2.
const CORNER: &str = "cmd AF\ndata 03 01\ncmd B8\ndata 01";

/// The lit pixels of a monochrome terminal drawing as (x, y), then its width.
fn drawn(vector: &str, flags: &str) -> (Vec<(usize, usize)>, usize) {
    let drawing = run(vector, &format!("--show --json {flags}")).stderr;
    let mut lit = Vec::new();
    for (line, text) in drawing.lines().skip(1).enumerate() {
        for (x, block) in text.chars().skip(1).enumerate() {
            lit.extend("▀█".contains(block).then_some((x, 2 * line)));
            lit.extend("▄█".contains(block).then_some((x, 2 * line + 1)));
        }
    }
    lit.sort();
    (lit, drawing.matches('─').count() / 2)
}

/// A PNG's width, height and the green of each pixel.
fn greens(path: &Path) -> (usize, usize, Vec<u8>) {
    let mut decoder = png::Decoder::new(Cursor::new(fs::read(path).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut rgb).unwrap();
    let green = rgb.chunks(3).map(|pixel| pixel[1]).collect();
    (frame.width as usize, frame.height as usize, green)
}

#[test]
fn the_icon_line_is_on_top_and_apart() {
    assert_eq!(
        drawn(CORNER, ""),
        (vec![(0, 2), (0, 3), (1, 2), (2, 0)], 132)
    );
}

#[test]
fn a_short_duty_leaves_no_hole_for_the_unused_pins() {
    let lines_15_and_16 = "duty 33\ncmd AF B1\ndata 80\ncmd B2\ndata 01";
    assert_eq!(drawn(lines_15_and_16, "").0, [(0, 17), (1, 18)]);
}

#[test]
fn the_glass_can_be_smaller_and_turned() {
    for (flags, lit) in [
        ("", &[(0, 0), (0, 1), (1, 0)][..]),
        ("--first-seg 1", &[(0, 0)]),
        ("--row-order swap-halves", &[(0, 32), (0, 33), (1, 32)]),
        ("--row-order interleaved", &[(0, 0), (0, 2), (1, 0)]),
        ("--row-order 31-0,32-63", &[(0, 30), (0, 31), (1, 31)]),
        ("--orientation mirror-x", &[(126, 0), (127, 0), (127, 1)]),
        ("--orientation mirror-y", &[(0, 62), (0, 63), (1, 63)]),
        (
            "--orientation ROTATE-180",
            &[(126, 63), (127, 62), (127, 63)],
        ),
    ] {
        let found = drawn(CORNER, &format!("--size 128x64 {flags}"));
        assert_eq!(found, (lit.to_vec(), 128), "{flags}");
    }
}

#[test]
fn auto_shows_the_picture_as_it_is_addressed() {
    for (modes, hint) in [
        ("A0", None),
        ("A1", Some("mirror-x")),
        ("C8", Some("mirror-y")),
        ("A1 C8", Some("rotate-180")),
    ] {
        let vector = format!("cmd {modes} AF\ndata 03 01");
        assert_eq!(
            drawn(&vector, "--size 132x64 --orientation auto").0,
            [(0, 0), (0, 1), (1, 0)]
        );
        let unasked = run(&vector, "--show").stderr;
        assert!(
            hint.map_or(unasked.is_empty(), |how| unasked.contains(how)),
            "{unasked}"
        );
    }
    assert_eq!(run("cmd A1", "--show --orientation normal").stderr, "");
}

#[test]
fn the_voltage_decides_how_dark_the_glass_is() {
    // Resistor ratio 6 and volume 32 give 9.49 V.
    for (bytes, flags, lit_and_unlit) in [
        ("2F 26 A3", "", "▓░"),
        ("2F 26 A3 81 00", "", "░ "),
        ("2F 27 A3", "", "▀▀"),
        ("2F 26 A2", "", "▓░"),
        // An unlit pixel at 1/7 gets 0.167 V0, and a lit one at 1/9 gets 0.166.
        ("2F 26 A2", "--glass-bias 1/9", "█▓"),
        ("26 A3", "", "  "),
        ("2E 26 A3", "", "  "),
        ("29 A3", "", "▓░"),
        ("2F 27 A3 AE A5", "", "  "),
    ] {
        let flags = format!("--size 2x1 --show --glass-v0 9.49 {flags}");
        let drawing = run(format!("data 01\ncmd AF {bytes}"), &flags).stdout;
        assert!(
            drawing.contains(&format!("│{lit_and_unlit}│")),
            "{bytes}: {drawing}"
        );
    }
}

#[test]
fn unwritten_ram_counts_only_on_the_glass() {
    let pages: String = (0..4)
        .map(|page| format!("cmd B{page} 10 00\ndata 55*128\n"))
        .collect();
    let one = format!("cmd 2F 26 AF\n{pages}");
    let beside = format!("panel 65x264\n{one}select slave\ncmd AF\n{pages}");
    for (vector, flags, warnings) in [
        (&one, "--duty 33", 0),
        (&one, "--size 128x32", 0),
        (&one, "--size 128x33", 1),
        (&one, "--size 128x32 --first-seg 1", 1),
        (&one, "--size 128x32 --row-order swap-halves", 1),
        (&beside, "--size 128x32 --first-seg 132", 0),
        (&beside, "--size 260x32", 1),
        (&beside, "--size 264x32", 2),
    ] {
        let report = run(vector, &format!("--json {flags}")).json();
        assert_eq!(
            report["warnings"].as_array().unwrap().len(),
            warnings,
            "{flags}"
        );
    }
}

#[test]
fn a_slave_lies_to_the_right_or_turned_round_below() {
    let beside = "panel 65x264\ncmd AF\nselect slave\ncmd AF\ndata 02";
    assert_eq!(drawn(beside, ""), (vec![(132, 3)], 264));
    let below = format!("panel 130x132\ncmd AF\nselect slave\ncmd A1 C8\n{CORNER}");
    let lit = vec![(0, 66), (0, 67), (1, 66), (2, 131)];
    assert_eq!(drawn(&below, ""), (lit, 132));
}

#[test]
fn grays_show_in_both_kinds_of_picture() {
    let vector = "chip ks0711\ncmd AF\ndata 00 00 00 01 01 00 01 01";
    let ran = run(vector, "--size 5x1 --png out.png --show");
    assert!(ran.stdout.starts_with("┌─────┐\n│ ░▓█ │\n└─────┘\n"));
    let (width, height, green) = greens(&ran.dir.path().join("out.png"));
    assert_eq!((width, height), (85, 61));
    let middle = &green[30 * width..];
    let dots = [0, 1, 2, 3].map(|dot| middle[30 + 6 * dot]);
    assert!(
        dots.is_sorted_by(|lighter, darker| *lighter > darker + 30),
        "{dots:?}"
    );
    let gap = middle[30 + 6 * 2 + 3];
    assert!(gap > dots[1], "{gap}");
}

#[test]
fn json_keeps_standard_output_to_itself() {
    let ran = run(CORNER, "--show --json");
    assert_eq!(ran.json()["pass"], true);
    assert!(ran.stderr.starts_with('┌'));
}

#[test]
fn a_glass_that_does_not_fit_is_refused() {
    for (flags, message) in [
        ("--size 133x64", "at most 132 wide and 65 high"),
        ("--size 128x64 --first-seg 5", "at most 127 wide"),
        ("--size 128x64 --duty 33", "33 high"),
        ("--first-seg 132", "0 to 131"),
        ("--size 0x64", "such as 128x64"),
        ("--row-order 0-31 --duty 33", "COM16 carries no row"),
        ("--row-order 0-31,31", "COM31 is given twice"),
        ("--row-order odd", "swap-halves"),
        ("--glass-v0 nan", "1 to 30 volts"),
    ] {
        run(CORNER, flags).assert_refused(message);
    }
}

#[test]
fn an_unwritable_png_is_refused_before_the_run() {
    let minutes_of_work = "wait 900000 frames";
    run(minutes_of_work, "--png none/out.png").assert_refused("none/out.png: No such file");
    run(minutes_of_work, "--png .").assert_refused(".: Is a directory");
}

#[test]
fn a_png_spares_the_input_and_fills_an_empty_file() {
    let ran = run(CORNER, "--png in.vec");
    ran.assert_refused("will not replace");
    assert_eq!(
        fs::read_to_string(ran.dir.path().join("in.vec")).unwrap(),
        CORNER
    );

    let (command, dir) = command(CORNER, "--png old.png");
    fs::write(dir.path().join("old.png"), "").unwrap();
    let ran = finish((command, dir));
    assert_eq!(greens(&ran.dir.path().join("old.png")).0, 847);
}

#[test]
fn the_demos_are_free_of_warnings_and_one_is_the_readmes_picture() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for demo in ["mono", "gray", "two-chip"] {
        let vector = fs::read(root.join(format!("demos/{demo}.vec"))).unwrap();
        let ran = run(vector, "--deny-warnings --png out.png");
        assert_eq!(ran.code, Some(0), "{demo}: {}{}", ran.stdout, ran.stderr);
        if demo == "two-chip" {
            let made = greens(&ran.dir.path().join("out.png"));
            let shipped = greens(&root.join("docs/images/demo.png"));
            assert!(made == shipped, "make docs/images/demo.png again");
        }
    }
}

#[test]
fn video_takes_the_mounting_and_spares_other_files() {
    let flags = "--video v.png --orientation mirror-x --first-seg 1 --size 128x64 --json";
    let ran = run(CORNER, flags);
    assert_eq!(ran.json()["pass"], true);
    let (width, height, green) = greens(&ran.dir.path().join("v.png"));
    assert_eq!((width, height), (640, 480));
    // SEG1 of COM0 is at the right edge, under the icon on SEG2.
    let dark: Vec<_> = (0..green.len()).filter(|&at| green[at] == 0x24).collect();
    let place = |at: usize| (at % 640, at / 640);
    assert_eq!(dark.len(), 32);
    assert_eq!((place(dark[0]), place(dark[31])), ((568, 110), (575, 117)));

    run(CORNER, "--video in.vec").assert_refused("--video will not replace it");
    run(CORNER, "--video a.png --png a.png").assert_refused("give --video another file");
}
