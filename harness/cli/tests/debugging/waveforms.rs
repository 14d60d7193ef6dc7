//! Waveforms are read back with `wellen`, the reader that Surfer uses.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use wellen::simple::Waveform;

use crate::{Desk, exits};

struct Waves(Waveform);

impl Waves {
    fn read(desk: &Desk, name: &str) -> Self {
        Self(wellen::simple::read(desk.path(name)).unwrap())
    }

    /// Each change of a variable, with its time in picoseconds.
    fn changes(&mut self, path: &str) -> Vec<(u64, String)> {
        let hierarchy = self.0.hierarchy();
        let mut vars = hierarchy.iter_vars();
        let var = vars.find(|var| var.full_name(hierarchy) == path);
        let signal = var.unwrap_or_else(|| panic!("no {path}")).signal_ref();
        self.0.load_signals(&[signal]);
        let changes = self.0.get_signal(signal).unwrap().iter_changes();
        let times = self.0.time_table();
        changes
            .map(|(at, value)| (times[at as usize], value.to_string()))
            .collect()
    }

    fn values(&mut self, path: &str) -> Vec<String> {
        self.changes(path)
            .into_iter()
            .map(|(_, value)| value)
            .collect()
    }
}

const LIT: &str = "chip ks0724\ncmd AF B3\ndata FF\n";

#[test]
fn a_waveform_shows_the_rtl_beside_the_model() {
    let desk = Desk::new();
    desk.write("a.vec", LIT);
    desk.run("run a.vec --vcd a.vcd --analog COM5", 0);
    let mut waves = Waves::read(&desk, "a.vcd");
    let timescale = waves.0.hierarchy().timescale().unwrap();
    assert_eq!(
        (timescale.factor, timescale.unit),
        (1, wellen::TimescaleUnit::PicoSeconds)
    );

    // The 36 MHz clock.
    let clock = waves.changes("master.inputs.clk");
    assert!(clock.windows(2).all(|pair| pair[1].0 - pair[0].0 == 13_889));
    // The reader leaves the escapes in. Surfer itself decodes them, from 0.6.
    assert!(
        waves
            .values("master.transaction")
            .contains(&r"cmd\040B3:\040set\040page\0403".into())
    );
    assert_eq!(waves.values("master.mismatch"), ["0"]);
    assert_eq!(waves.values("master.model.page"), ["0000", "0011"]);
    assert_eq!(
        waves.changes("master.rtl.u_address.page_q"),
        waves.changes("master.model.page")
    );
    assert_eq!(
        waves.changes("master.outputs.seg0"),
        waves.changes("master.expected.seg0")
    );
    for level in ["V0", "V2", "V3", "VSS"] {
        assert!(waves.values("master.outputs.seg0").contains(&level.into()));
    }
    // PWR-3 and PWR-4 after reset: 5 x (1 - 31/162) x 2.1 V, at bias 1/9.
    let mut volts = waves.values("master.volts.com5");
    volts.sort();
    volts.dedup();
    assert_eq!(volts, ["0", "0.943", "7.547", "8.491"]);
}

#[test]
fn sessions_name_real_signals_and_mark_the_failure() {
    let desk = Desk::new();
    desk.write(
        "a.vec",
        "panel 65x264\nslave-clock 41 MHz\nselect slave\nstatus 61\n",
    );
    let failure = &desk.json("run a.vec --vcd a.vcd --to 9us", 1)["failure"];
    let time = (failure["time"].as_f64().unwrap() * 1e12).round() as u64;
    let mut waves = Waves::read(&desk, "a.vcd");
    assert_eq!(waves.changes("slave.mismatch")[1], (time, "1".into()));
    assert_eq!(waves.values("master.mismatch"), ["0"]);
    // A reader drops what is out of order, so two clocks must have been merged without fault.
    for (side, half_period) in [("master", 13_889), ("slave", 12_195)] {
        let clock = waves.changes(&format!("{side}.inputs.clk"));
        assert!(
            clock
                .windows(2)
                .all(|pair| pair[1].0 - pair[0].0 == half_period)
        );
    }

    let (gtkw, surfer) = (desk.read("a.gtkw"), desk.read("a.sucl"));
    assert!(gtkw.contains("slave.expected.db[7:0]\n@22\n+{outputs db} slave.outputs.db[7:0]"));
    assert!(gtkw.contains(&format!(" {time} {time} -1")));
    assert!(surfer.contains(&format!("marker_set mismatch {time}\n")));
    assert!(surfer.contains("slave.rtl.u_bus."));
    let zoom = surfer
        .lines()
        .last()
        .unwrap()
        .strip_prefix("zoom_to ")
        .unwrap();
    let ends = zoom
        .split(' ')
        .map(|end| end.strip_suffix("ps").unwrap().parse().unwrap());
    let ends: Vec<u64> = ends.collect();
    assert!(ends[0] < time && time < ends[1] && ends[1] - ends[0] < 3_000_000);
    for path in surfer
        .lines()
        .filter_map(|line| line.strip_prefix("variable_add "))
    {
        assert!(!waves.changes(path).is_empty() && gtkw.contains(path));
    }
}

#[test]
fn fst_holds_the_same_as_vcd() {
    let desk = Desk::new();
    desk.write("a.vec", LIT);
    desk.run("run a.vec --vcd a.vcd --fst b.fst --to 20us", 0);
    let (mut vcd, mut fst) = (Waves::read(&desk, "a.vcd"), Waves::read(&desk, "b.fst"));
    for path in ["transaction", "volts.com0", "outputs.seg0", "inputs.db"] {
        let path = format!("master.{path}");
        // FST needs no escapes, so the converter decodes them.
        let decoded = |(time, value): (u64, String)| (time, value.replace(r"\040", " "));
        let from_vcd: Vec<_> = vcd.changes(&path).into_iter().map(decoded).collect();
        assert_eq!(from_vcd, fst.changes(&path));
    }
    let said = exits(desk.command("run a.vec --fst c.fst").env("PATH", ""), 2).stderr;
    assert!(String::from_utf8_lossy(&said).contains("vcd2fst"));
}

#[test]
fn replay_records_the_window_asked_for_and_prints_a_case_that_runs_alike() {
    let desk = Desk::new();
    let replayed = desk.json("replay ks0711-0123456789 --from 10us --to 0.02ms", 0);
    let waves = Waves::read(&desk, replayed["waveform"].as_str().unwrap());
    let times = waves.0.time_table();
    assert!((10_000_000..10_050_000).contains(&times[0]));
    assert!((19_950_000..20_000_000).contains(times.last().unwrap()));

    desk.write(
        "case.vec",
        desk.run("replay ks0711-0123456789 --print", 0).stdout,
    );
    let run = desk.json("run case.vec", 0);
    for key in ["clocks", "reads", "ddram", "panel"] {
        assert_eq!(run[key], replayed[key]);
    }
}

#[test]
fn mistakes_lose_no_file() {
    let desk = Desk::new();
    desk.write("a.vec", LIT);
    desk.write("a.vcd", "earlier");
    desk.write("a.gtkw", "my own session");
    desk.refuses("run a.vec --vcd a.vec", "will not replace it");
    desk.refuses("run a.vec --vcd a.vcd", "did not write this file");
    desk.refuses("run a.vec --vcd a.vcd --force --from 5s", "time window");
    desk.refuses("run a.vec --from 2us --to 1us", "later than");
    desk.refuses("run a.vec --from 12", "with its unit");
    desk.refuses("run a.vec --analog db", "seg131");
    desk.refuses("replay ks0713-12", "not a case id");
    assert_eq!(
        (desk.read("a.vec"), desk.read("a.vcd")),
        (LIT.into(), "earlier".into())
    );
    desk.run("run a.vec --vcd a.vcd --to 2us --force", 0);
    assert_eq!(desk.read("a.gtkw"), "my own session");
}

#[test]
fn open_starts_the_installed_viewer_with_its_session() {
    let desk = Desk::new();
    desk.write("a.vec", LIT);
    let open = |code| {
        let mut command = desk.command("run a.vec --vcd a.vcd --to 2us --open");
        exits(command.env("PATH", desk.path("bin")), code)
    };
    assert!(String::from_utf8_lossy(&open(2).stderr).contains("gtkwave or surfer"));
    for (viewer, expected) in [
        ("surfer", "a.vcd --command-file a.sucl"),
        ("gtkwave", "a.vcd a.gtkw"),
    ] {
        let program = format!("bin/{viewer}");
        desk.write(&program, "#!/bin/sh\necho \"$@\" >opened\n");
        fs::set_permissions(desk.path(&program), fs::Permissions::from_mode(0o755)).unwrap();
        open(0);
        let opened = desk.read("opened");
        let names: Vec<_> = opened
            .split_whitespace()
            .filter_map(|word| word.rsplit('/').next())
            .collect();
        assert_eq!(names.join(" "), expected);
    }
}

#[test]
fn check_decodes_a_waveform_to_the_transfers_that_made_it() {
    let desk = Desk::new();
    for (bus, reads) in [
        ("8080", "cmd 00\nread xx 12 34"),
        ("6800", "status 40"),
        ("serial", ""),
    ] {
        desk.write(
            "a.vec",
            format!("chip ks0724\nbus {bus}\ntiming noise=FF\ncmd AF\ndata 12 34\n{reads}"),
        );
        let ran = desk.json("run a.vec --vcd a.vcd --to 100us", 0);
        let checked = desk.json("check a.vcd --chip ks0724", 0);
        for key in ["bus", "reads", "ddram"] {
            assert_eq!(checked[key], ran[key], "{key} on {bus}");
        }
    }
}

#[test]
fn a_viewer_without_a_display_is_an_error() {
    let desk = Desk::new();
    desk.write("a.vec", LIT);
    let mut command = desk.command("run a.vec --to 5us --open=gtkwave");
    let command = command.env_remove("DISPLAY").env("GDK_BACKEND", "x11");
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("DISPLAY"));
}
