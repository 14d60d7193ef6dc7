//! `ks07xx voltage`, against figures worked out from PWR-3 and PWR-4.

use std::process::{Command, Output};

use serde_json::{Value, json};

fn voltage(flags: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ks07xx"));
    command.arg("voltage").args(flags.split_whitespace());
    command.output().unwrap()
}

fn report(flags: &str) -> Value {
    let output = voltage(&format!("{flags} --json"));
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn settings_give_every_level() {
    let output = voltage("--chip ks0724 --bias 1/7 --resistor 4 --volume 0x3F");
    let expected = "ks0724 at duty 1/65: bias 1/7, resistor select 4, volume 63
cmd A3 24 81 3F 2F
VOUT  15.00 V
V0    10.50 V
V1     9.00 V
V2     7.50 V
V3     3.00 V
V4     1.50 V
pixel  1.98 V RMS lit, 1.76 V unlit
";
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
}

#[test]
fn each_part_of_the_board_counts() {
    for (flags, v0) in [
        ("", 1.9 * (1.0 - 31.0 / 300.0) * 2.0),
        ("--volume 63 --ra 470k --rb 1M88", 10.0),
        ("--volume 63 --ra 1 --rb 4 --temperature -15", 10.2),
        ("--volume 63 --ra 1 --rb 4 --temperature 75 --temps", 9.0),
        ("--chip ks0724 --volume 63 --external-vref 1.8V", 9.0),
        ("--resistor 7 --vdd 2.7 --boost 3", 8.1),
        ("--resistor 7 --external-vout 8.5", 8.5),
        ("--external-v0 12", 12.0),
    ] {
        let found = report(flags)["v0"].as_f64().unwrap();
        assert!((found - v0).abs() < 1e-9, "{flags}: {found}");
    }
}

#[test]
fn a_wanted_v0_gives_the_bytes() {
    for (flags, bytes) in [
        ("--v0 10.58 --bias 9", json!([0xa3, 0x26, 0x81, 0x3f, 0x2f])),
        (
            "--v0 10 --ra 1M --rb 4M --external-vout 12",
            json!([0xa2, 0x81, 0x3f, 0x2b]),
        ),
    ] {
        let report = report(flags);
        assert_eq!((&report["bytes"], &report["notes"]), (&bytes, &json!([])));
    }
}

#[test]
fn what_cannot_be_had_gets_a_note() {
    for (flags, words) in [
        ("", "V0 is outside the chip's 4.0 to 15.0 V"),
        ("--resistor 7 --boost 3", "cannot pass VOUT, 9.00 V"),
        ("--resistor 7 --vdd 3.3", "16.50 V is above"),
        ("--v0 14.5", "no setting gives 14.50 V"),
        ("--v0 10 --bias 5", "has bias 1/7 and 1/9, not 1/5"),
    ] {
        let notes = report(flags)["notes"].to_string();
        assert!(notes.contains(words), "{flags}: {notes}");
    }
}

#[test]
fn impossible_settings_exit_2() {
    for (flags, words) in [
        ("--volume 64", "0 to 63"),
        ("--resistor 8", "0 to 7"),
        ("--bias 8", "1/7 and 1/9"),
        ("--duty 55", "no 1/55 duty"),
        ("--v0 nan", "4 to 15"),
        ("--v0 9 --volume 3", "cannot be used with"),
        ("--ra 0 --rb 1M", "above 0"),
        ("--ra 1M", "--rb"),
        ("--external-vref 2", "no VEXT pin"),
    ] {
        let output = voltage(flags);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(message.contains(words), "{flags}: {message}");
    }
}

#[test]
fn bsts_low_limits_the_converters_input_to_4_volts() {
    for (flags, vout) in [
        ("--vdd 5 --bsts high", 15.0),
        ("--vdd 5 --bsts low", 12.0),
        ("--vdd 3 --bsts L", 9.0),
    ] {
        assert_eq!(
            report(&format!("--boost 3 {flags}"))["vout"],
            vout,
            "{flags}"
        );
    }
    for flags in ["--chip ks0724 --bsts high", "--vdd 9 --bsts low"] {
        assert_eq!(voltage(flags).status.code(), Some(2), "{flags}");
    }
}

#[test]
fn another_part_gets_the_boost_that_it_needs() {
    for (flags, boost, bytes) in [
        (
            "--chip st7565p --duty 53 --v0 8",
            4,
            &[0xA2, 0x23, 0x81, 0x26, 0x2F][..],
        ),
        (
            "--chip st7567 --resistor 6 --volume 63",
            5,
            &[0xA2, 0xF8, 0x01, 0x26, 0x81, 0x3F, 0x2F],
        ),
        (
            "--chip st7565r --vdd 2.4 --boost 6",
            6,
            &[0xA2, 0xF8, 0x03, 0x24, 0x81, 0x20, 0x2F],
        ),
        ("--chip uc1701x", 7, &[0xA2, 0x24, 0x81, 0x20, 0x2F]),
    ] {
        let report = report(flags);
        assert_eq!(
            (&report["boost"], &report["bytes"]),
            (&json!(boost), &json!(bytes)),
            "{flags}"
        );
    }
    // The UC1701's sheet measures its current at 8.49 V, with these reset values.
    let uc1701 = report("--chip uc1701x");
    assert_eq!(uc1701["chip"], "uc1701");
    assert!((uc1701["v0"].as_f64().unwrap() - 8.49).abs() < 0.03);
    let steep = report("--chip st7567 --v0 11.5 --bias 7");
    assert!(steep["notes"][0].as_str().unwrap().contains("V3 from VDD"));
}

#[test]
fn no_setting_passes_a_parts_limit_in_silence() {
    for part in ["st7565r", "st7565p"] {
        let report = report(&format!("--chip {part} --vdd 3 --v0 13"));
        assert_eq!(
            (&report["boost"], &report["vout"]),
            (&json!(4), &json!(12.0))
        );
        assert!(report["notes"].to_string().contains("no setting gives"));
    }
    assert_eq!(report("--chip st7567 --vdd 2.8 --v0 9")["boost"], 5);
    for (flags, words) in [
        ("st7565r --vdd 3.3 --v0 12.5", "at most 12 V"),
        ("st7565r --vdd 2.5 --boost 2", "at least 6 V"),
        ("st7567 --v0 6 --bias 9", "at least 1.6 V"),
        ("uc1701 --v0 11.4", "in the cold"),
        ("uc1701 --v0 10 --bias 7", "0.80 to 1.32 V"),
    ] {
        let notes = report(&format!("--chip {flags}"))["notes"].to_string();
        assert!(notes.contains(words), "{flags}: {notes}");
    }
    for part in ["st7565r", "st7565p", "st7567", "uc1701"] {
        assert_eq!(report(&format!("--chip {part} --v0 9"))["notes"], json!([]));
    }
}
