//! `ks07xx run`, as a user meets it.

mod run_support;

use run_support::{command, finish, run};
use serde_json::{Value, json};

fn warnings(vector: &str, prefix: &str) -> Vec<Value> {
    let report = run(vector, "--json").json();
    assert_eq!(report["pass"], true, "{}", report["failure"]);
    let all = report["warnings"].as_array().unwrap().iter().cloned();
    all.filter(|warning| warning["code"].as_str().unwrap().contains(prefix))
        .collect()
}

#[test]
fn json_has_the_documented_keys() {
    let vector = "cmd A3 26 81 3F 2F AF B1\ndata 05 80\ncmd 00\nread xx 05\nstatus 40\ncmd F8";
    let ran = run(vector, "--json");
    let report = ran.json();
    assert_eq!((ran.code, &report["pass"]), (Some(0), &json!(true)));
    assert_eq!(report["reads"], json!([0x00, 0x05, 0x40]));
    let mut ddram = vec![vec![0; 132]; 9];
    ddram[1][..2].copy_from_slice(&[0x05, 0x80]);
    assert_eq!(report["ddram"], json!(ddram));
    let mut panel = vec![vec![0.0; 132]; 65];
    (panel[8][0], panel[10][0], panel[15][1]) = (1.0, 1.0, 1.0);
    assert_eq!(report["panel"], json!(panel));
    assert_eq!(report["bias"], 9);
    assert!((report["v0"].as_f64().unwrap() - 10.58).abs() < 1e-9);
    let warning = &report["warnings"][0];
    assert_eq!(warning["code"], "test-opcode");
    assert_eq!(warning["line"], 6);
    assert!(warning["message"].as_str().unwrap().contains("F8"));
}

#[test]
fn flags_override_the_header() {
    let vector = "chip ks0724\nbus serial\nduty 55\nfill zero\ncmd AF\nstatus 40";
    let flags = "--chip KS0711 --bus 6800 --duty 33 --fill ones --json";
    let report = run(vector, flags).json();
    assert_eq!(report["chip"], "ks0711");
    assert_eq!(report["bias"], 7);
    assert_eq!(report["reads"], json!([0x40]));
    assert_eq!(report["ddram"][0], json!(vec![0xff; 264]));
    let shares = [15, 16, 47, 48, 64].map(|com| report["panel"][com][0].as_f64().unwrap());
    assert_eq!(shares, [1.0, 0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_wrong_literal_exits_1_under_its_rule_and_line() {
    for (check, expected) in [
        ("read xx 5B", "5B"),
        ("status 61", "61"),
        ("expect ram 0 0 5B", "5B"),
        ("expect volume 31", "31"),
        ("expect seg0 VSS", "VSS"),
        ("expect pixels com1 seg0 1", "1.0000"),
        ("expect frequency cl 1 kHz", "1000 Hz"),
        ("expect indicator 44", "44"),
    ] {
        let ran = run(
            format!("duty 33\ndata 5A\ncmd 00\nrule RAM-3\n{check}"),
            "--json",
        );
        let failure = &ran.json()["failure"];
        assert_eq!((ran.code, &ran.json()["pass"]), (Some(1), &json!(false)));
        assert_eq!(failure["rule"], "RAM-3", "{check}");
        assert_eq!(failure["line"], 5, "{check}");
        assert_eq!(failure["expected"], expected);
    }
}

#[test]
fn warnings_fail_a_run_only_on_request() {
    assert_eq!(run("cmd F8 00", "").code, Some(0));
    assert_eq!(run("cmd F8 00", "--deny-warnings").code, Some(1));
}

#[test]
fn a_malformed_vector_is_refused_before_anything_runs() {
    for (vector, message) in [
        ("cmd AF\ndata 1G", "line 2: bad byte `1g`"),
        ("cmd AF\n\ndata 100", "line 3: bad byte `100`"),
        ("cmd AF\nsend 00", "line 2: unknown keyword `send`"),
        ("bus serial\ncmd AF\nread xx", "line 3: nothing can be read"),
        ("# ...\nduty 55\ncmd AF", "line 2: the ks0713 has no 1/55"),
        ("cmd AF\ndata 00*99999999999", "line 2: repeat count"),
        ("cmd AF\nwait 99999999 frames", "line 2: too long"),
        ("cmd AF\nchip ks0724", "line 2: `chip` is a header line"),
        ("# nothing", "there are no steps"),
    ] {
        let ran = run(vector, "--json --png out.png");
        ran.assert_refused(&format!("in.vec: {message}"));
        assert!(!ran.dir.path().join("out.png").exists());
    }
    run("status 60", "--bus serial").assert_refused("in.vec: line 1: nothing can be read");
    run("cmd AF", "--duty 55").assert_refused("no 1/55 duty");
}

#[test]
fn a_missing_file_is_named() {
    let (command, dir) = command("", "");
    std::fs::remove_file(dir.path().join("in.vec")).unwrap();
    finish((command, dir)).assert_refused("in.vec: No such file");
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let clean = "chip ks0724\ncmd AF\ndata 12 34*2\n";
    let utf16 = format!("\u{feff}{clean}");
    let expected = run(clean, "--json").json()["ddram"].take();
    assert_eq!(expected[0][2], 0x34);
    for saved in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        b"CHIP\tKS0724 # 25 \xb0C\nCmd 0xaf\ndata {\n0x12, /* a */\n0x34, 0X34 // b\n};".to_vec(),
    ] {
        assert_eq!(run(saved, "--json").json()["ddram"], expected);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for flags in ["--json", "--show"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let (mut command, dir) = command("cmd AF", flags);
        command.stdout(writer);
        let ran = finish((command, dir));
        assert_eq!((ran.code, &*ran.stderr), (Some(0), ""));
    }
}

#[test]
fn a_lopsided_palette_warns_once() {
    let found = warnings("chip ks0711\nfill ones\ncmd AF\ncmd FE 0F FF 0F", "-dc");
    assert_eq!((found.len(), &found[0]["code"]), (1, &json!("gray-dc")));
    assert_eq!(found[0]["line"], 4);
}

#[test]
fn dc_that_the_bus_does_not_show_is_measured() {
    for (vector, words) in [
        ("panel 65x264\ncmd A5", "since the master sleeps"),
        (
            "panel 65x264\nslave-clock 41 MHz\ncmd A5",
            "since the master sleeps",
        ),
        (
            "panel 65x264\ncmd A5\nselect slave\ncmd AD 03 A5",
            "static indicator",
        ),
        // 15 + 0 equals 14 + 1, but on these long lines a width of 15 lasts 18 ticks.
        (
            "chip ks0711\ncl external 3\nfill ones\ncmd AF FE EF FF 10",
            "COM0 x SEG0",
        ),
    ] {
        let found = warnings(&format!("duty 33\n{vector}"), "-dc");
        assert_eq!(found.len(), 1, "{vector}");
        assert_eq!(found[0]["code"], "glass-dc");
        assert!(found[0]["message"].as_str().unwrap().contains(words));
    }
}

#[test]
fn a_sound_drive_gets_no_dc_warning() {
    for vector in [
        "cmd A5",
        "cmd AD 03 A5",
        "panel 65x264\nselect both\ncmd A5",
        "panel 65x264\ncmd AD 00 A5",
        "panel 65x264\nslave-clock 41 MHz\nselect both\ncmd AF",
        "oscillator 1.3 MHz\ncl external\ncmd AF",
    ] {
        let found = warnings(&format!("duty 33\nfill random\n{vector}"), "-dc");
        assert_eq!(found, [Value::Null; 0], "{vector}");
    }
}

#[test]
fn a_failure_on_too_slow_a_clock_says_so() {
    let ran = run("clock 10 MHz\ndata 55*20", "");
    assert_eq!(ran.code, Some(1));
    assert!(ran.stderr.contains("under 28.6 MHz"), "{}", ran.stderr);
    assert!(!run("status 61", "").stderr.contains("MHz"));
}

#[test]
fn a_doubtful_table_is_warned_of_first() {
    let ran = run("\ncmd 0x81, 40", "--json --deny-warnings");
    let warning = &ran.json()["warnings"][0];
    assert_eq!((ran.code, &warning["line"]), (Some(1), &2.into()));
    assert_eq!(warning["code"], "ambiguous-number");
}

#[test]
fn the_model_alone_reports_what_the_rtl_does() {
    let vector = "fill random\ncmd A1 A3 26 81 80 2F 45 AF B1 F8 00\ndata 05 80 33\ncmd 00\nread xx 05\nstatus 00";
    for flags in [
        "--json",
        "--json --chip ks0711 --duty 49",
        "--json --chip ks0724 --bus 6800",
    ] {
        let mut rtl = run(vector, flags).json();
        let model = run(vector, &format!("{flags} --model")).json();
        assert_eq!((&rtl["rtl"], &rtl["pass"]), (&json!(true), &json!(true)));
        (rtl["rtl"], rtl["clocks"], rtl["clocks_evaluated"]) = (json!(false), json!(0), json!(0));
        assert_eq!(model, rtl, "{flags}");
    }
}

#[test]
fn a_part_without_rtl_runs_on_the_model_and_says_so() {
    let ran = run("cmd F8 00\nstatus 20", "--chip ST7565 --duty 53");
    assert_eq!(ran.code, Some(0));
    assert!(
        ran.stdout
            .ends_with("no RTL ran, only the model of the st7565r\n")
    );
    let report = run("chip st7565p\nduty 53\nstatus 20", "--json").json();
    let found = ["pass", "chip", "duty"].map(|key| report[key].clone());
    assert_eq!(found, [json!(false), json!("st7565p"), json!("53")]);
    assert_eq!(report["state"]["chip"], "st7565p");
    run("cmd AF", "--chip st7567 --vcd a.vcd").assert_refused("the st7567 has no RTL");
    run("cmd AF", "--model --video a.png").assert_refused("--video needs the RTL");
    run("cmd AF\ntiming width=+5", "--model").assert_refused("line 2: `timing` needs the RTL");
}

#[test]
fn pasted_code_is_never_read_in_silence() {
    let ran = run("lcd_cmd(0xA2);\nlcd_cmd(0xAF);\nlcd_data(0x55);\n", "");
    assert!(ran.stderr.contains("[A2 AF] and 1 data"), "{}", ran.stderr);
    assert!(!run("cmd A2 AF\n", "").stderr.contains("pasted"));
}
