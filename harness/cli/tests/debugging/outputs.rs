//! What every output does about a file that is in its way, and how the user's text is shown.

use std::fs;
use std::os::unix::fs::symlink;

use crate::{Desk, QUICK};

/// A desk with a vector file, and the waveform of its run as a capture.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a.vec", "cmd A2 2F 26 81 20 AF\ndata 55");
    desk.run("run a.vec --vcd capture.vcd", 0);
    desk
}

#[test]
fn an_output_replaces_its_own_file_an_empty_one_and_no_other() {
    let desk = desk();
    let regress = format!("{QUICK} --seeds 1 --out out");
    for (command, name) in [
        ("run a.vec --vcd x.vcd", "x.vcd"),
        ("run a.vec --fst x.fst", "x.fst"),
        ("run a.vec --png x.png", "x.png"),
        ("run a.vec --png no-extension", "no-extension"),
        ("run a.vec --video v.png", "v.png"),
        ("check capture.vcd --vec x.vec", "x.vec"),
        ("check capture.vcd --animate x.gif", "x.gif"),
        ("check capture.vcd --animate x.apng", "x.apng"),
        (
            "replay ks0713-0123456789 --to 2us --out r",
            "r/replay/ks0713-0123456789/case.vcd",
        ),
        ("manual man", "man/ks07xx-board-run.1"),
        (&regress, "out/junit.xml"),
        ("merge out --out whole", "whole/report.json"),
        ("report out", "out/report.html"),
    ] {
        let mine = "{\"project\": \"ks07xx\"}";
        desk.write(name, mine);
        desk.refuses(command, "did not write this file");
        assert_eq!(desk.read(name), mine);
        desk.run(&format!("{command} --force"), 0);
        assert_ne!(fs::read(desk.path(name)).unwrap(), mine.as_bytes());
        desk.run(command, 0);
    }
    desk.write("empty", "");
    desk.run("run a.vec --vcd empty", 0);
    desk.refuses("run a.vec --png empty", "another kind of output");
}

#[test]
fn anothers_picture_of_a_video_frames_size_is_spared() {
    let desk = desk();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 640, 480);
    encoder.set_color(png::ColorType::Rgb);
    let dots = vec![0; 640 * 480 * 3];
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&dots)
        .unwrap();
    desk.write("scope.png", bytes);
    desk.refuses("run a.vec --video scope.png", "did not write this file");
}

#[test]
fn an_input_or_another_flags_file_is_refused_even_with_force() {
    let desk = desk();
    symlink("capture.vcd", desk.path("link.png")).unwrap();
    desk.refuses("check capture.vcd --png link.png --force", "the capture");
    desk.refuses("--force run a.vec --vcd ./a.vec", "the vector file");
    desk.refuses("run a.vec --png x --vcd x --force", "the file of --png");
    desk.run("run a.vec --png /dev/null --vcd /dev/null", 0);
}

#[test]
fn an_exported_vector_is_the_users_once_it_is_edited() {
    let (desk, export) = (desk(), "check capture.vcd --vec x.vec");
    desk.run(export, 0);
    let sealed = desk.read("x.vec");
    let released = sealed.replace(sealed.lines().nth(4).unwrap(), "");
    for edited in [
        sealed.replace("81 20", "81 28"),
        format!("{sealed}cmd A5\n"),
        format!("{released}expect volume 32\n"),
        released.replace(" 81", "\ncmd 81"),
    ] {
        desk.write("x.vec", edited);
        desk.refuses(export, "edited since");
    }
    desk.write("x.vec", released);
    desk.run(export, 0);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let desk = desk();
    let odd = "\x1b[2J\x07\u{9b}";
    let capture = "Time [s],a\u{9b}[2J,b,c\n0.0,0,0,0\n0.1,1,1,1\n";
    desk.write("odd.csv", capture);
    for (words, code) in [
        (format!("check {odd}"), 2),
        (format!("run a.vec {odd}"), 2),
        (format!("run a.vec --chip {odd}"), 2),
        (format!("run a.vec --png {odd}.png --vcd {odd}.vcd"), 0),
        (format!("{QUICK} --seeds 1 --out {odd}"), 0),
        ("check odd.csv".into(), 2),
    ] {
        let mut command = desk.command(&words);
        let output = crate::exits(command.env("CLICOLOR_FORCE", "1"), code);
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(said.contains("[2J"), "{said:?}");
        assert!(
            !said.contains("\x1b[2J") && !said.contains(['\x07', '\u{9b}']),
            "{said:?}"
        );
    }
    let replayed = desk.json(
        &format!("replay ks0713-0123456789 --to 2us --vcd {odd}.vcd"),
        0,
    );
    assert_eq!(replayed["waveform"], format!("{odd}.vcd"));
}
