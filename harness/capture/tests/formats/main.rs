//! Files as tools and people save them, and files that must be refused.

#[path = "../common/mod.rs"]
mod common;
mod designs;
mod names;
mod readers;
mod times;
mod undefined;

use common::{Wave, assert_refused, mapped, read, read_with, serial, writes, zipped};
use ks07xx_capture::{Limit, Options, Pins};
use ks07xx_model::{Bus, Transaction};

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let wave = serial();
    let clean = wave.logic2();
    let seconds = |sample| format!("{:.9}", sample as f64 / 1e7);
    let each_line = |change: &dyn Fn(&str) -> String| {
        clean.lines().map(change).collect::<Vec<_>>().join("\r\n")
    };
    let expected = read(&clean);
    for saved in [
        wave.csv("Time [s]", ";", |sample| seconds(sample).replace('.', ",")),
        wave.csv("TIME (S)", "\t", |sample| {
            format!("{:e}", sample as f64 / 1e7)
        }),
        wave.csv("Time [µs]", ",", |sample| {
            format!("\"{},{}\"", sample / 10, sample % 10)
        }),
        wave.csv("Time", ",", |sample| (100 * sample).to_string())
            .replacen('\n', "\nns,,,,,\n", 1),
        format!("# {clean}"),
        each_line(&|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        each_line(&|line| format!("\"{}\",", line.replace(',', "\",\""))),
        format!("\u{FEFF}sep=,\nBoard 2\n\n{clean},,,,,\n\n"),
    ] {
        assert_eq!(read(&saved), expected, "{saved}");
    }
}

#[test]
fn sigroks_comments_survive_a_spreadsheet() {
    let clean = serial().sigrok_csv();
    for separator in [",", ";", "\t"] {
        let between = format!("\"{separator}\"");
        let rows = clean
            .lines()
            .map(|line| format!("\"{}\"{separator}", line.replace(',', &between)));
        assert_eq!(read(rows.collect::<Vec<_>>().join("\n")), read(&clean));
    }
}

#[test]
fn sigroks_time_column_is_corrected_for_its_truncated_period() {
    let wave = serial();
    let table = wave.csv("Time", ",", |sample| (41 * (sample + 1)).to_string());
    let (transfers, times, findings) = read(wave.sigrok_comments("24 MHz") + &table);
    assert_eq!(transfers, writes());
    // Three bytes take 195 samples.
    assert_eq!(
        (times[3] - times[0], findings.timing.resolution_ps),
        (8_125_000, 41_667)
    );
}

#[test]
fn an_uneven_sample_period_is_found_in_rounded_times() {
    let file = serial().csv("Time [s]", ",", |sample| {
        format!("{:.9}", sample as f64 / 24e6 - 1.0)
    });
    assert_eq!(read(file).2.timing.resolution_ps, 41_667);
}

#[test]
fn sample_numbers_need_a_rate() {
    let file = serial().csv("Sample", ", ", |sample| sample.to_string());
    assert_refused(&file, &Options::default(), "--sample-rate");
    let options = Options {
        sample_rate: "10MHz".parse().ok(),
        ..Options::default()
    };
    assert_eq!(
        read_with(&file, &options).unwrap().1,
        read(serial().vcd()).1
    );
}

#[test]
fn a_slow_capture_is_undersampled_and_not_in_violation() {
    let mut wave = serial();
    wave.samples
        .iter_mut()
        .zip(0..)
        .for_each(|(sample, number)| sample.0 = number);
    let (transfers, _, findings) =
        read(wave.csv("Time [ns]", ",", |sample| (250 * sample).to_string()));
    assert_eq!((transfers, findings.timing.violations()), (writes(), 0));
    assert_eq!(
        findings
            .warnings
            .iter()
            .map(|warning| warning.code)
            .collect::<Vec<_>>(),
        ["undersampled"]
    );
}

#[test]
fn deselection_inside_a_byte_drops_it() {
    let mut wave = Wave::new(Bus::Serial, &writes()[..1]);
    for (mask, high) in [
        (Pins::SCLK, false),
        (Pins::CS1B, false),
        (Pins::SCLK, true),
        (Pins::CS1B, true),
    ] {
        wave.set(10, mask, high);
    }
    wave.samples.extend(
        serial()
            .samples
            .iter()
            .map(|&(sample, pins)| (sample + 1000, pins)),
    );
    let (transfers, _, findings) = read(wave.vcd());
    assert_eq!(
        (&transfers[1..], findings.warnings[0].code),
        (&writes()[..], "partial-byte")
    );
}

#[test]
fn a_capture_longer_than_the_lookahead_loses_nothing() {
    let sent = writes().repeat(1200);
    assert!(read(Wave::new(Bus::Serial, &sent).vcd()).0 == sent);
}

const SIMULATION: &str = "$version GHDL $end $timescale 1ns $end
$scope module tb $end $var logic 1 c clk $end $var real 64 v a0 $end
$scope struct lcd $end $attrbegin misc 07 x 1 $end
$var logic 1 r rs $end $var wire 1 w wr_n $end $var wire 1 d rd_n $end $var wire 8 b db[7:0] $end
$upscope $end $upscope $end $enddefinitions $end
$dumpvars xr xw\nUd bz b r1.5 v $end
#100 0r 1w\nHd
#500 0w b101 b #600 1w #650 bz b
#1000 0d #1100 b1100000 b #1200 1d #1300 bz b
#2000 0w b1x b #2100 1w";

#[test]
fn a_simulators_dump_has_vectors_x_and_z() {
    let (transfers, times, findings) = read(SIMULATION);
    assert_eq!(
        transfers[..2],
        [(Transaction::Command(5), 5), (Transaction::Status, 0x60)]
    );
    assert_eq!(times, [600_000, 1_200_000, 2_100_000]);
    assert_eq!(
        (findings.warnings[0].code, findings.warnings[0].time_ps),
        ("undefined-level", 2_100_000)
    );
    assert_eq!(
        findings
            .timing
            .limit(Limit::ReadAccess)
            .unwrap()
            .worst
            .unwrap()
            .measured_ps,
        100_000
    );
    let violation = findings.timing.first_violation().unwrap();
    assert_eq!(
        violation.to_string(),
        "output disable is 100 ns; the maximum is 90 ns"
    );
    let renamed = SIMULATION.replace("db[", "port [");
    assert_eq!(
        read_with(renamed, &mapped("db=lcd.port")).unwrap().0,
        transfers
    );
}

#[test]
fn channels_are_mapped_by_name_or_number() {
    let mut wave = serial();
    wave.channels
        .iter_mut()
        .zip(2..)
        .for_each(|(channel, number)| channel.0 = format!("Channel {number}"));
    for (_, file) in wave.saved_forms() {
        let refused = |map, cause| assert_refused(&file, &mapped(map), cause);
        refused(
            "",
            "the channels are: Channel 2, Channel 3, Channel 4, Channel 5, Channel 6",
        );
        refused("sclk=2,sid=3", "capture again with RS");
        refused("sclk=0", "no single wire is called that");
        refused("sclk=2,sid=2", "to both sclk and sid");
        refused("sclk=6,sid=3,rs=5", "no complete transfer");
        let found = read_with(
            &file,
            &mapped("SCLK=2, sid=channel 3,cs1b=4,rs=Channel_5,resetb=none"),
        )
        .unwrap();
        assert_eq!(found.0, writes());
    }
}

#[test]
fn rival_names_are_not_guessed_between() {
    assert_refused(
        serial().logic2().replace("RST", "CE"),
        &Options::default(),
        "both CS and CE could be cs1b",
    );
}

#[test]
fn wrong_files_get_their_cause() {
    let (csv, vcd, files) = (serial().logic2(), serial().vcd(), serial().session_files());
    let session = zipped(&files);
    let cases: [(Vec<u8>, &str); 18] = [
        (vec![], "empty"),
        (b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR".into(), "binary data"),
        ("cmd AF\n".into(), "not a capture"),
        (
            "Time [s],Packet ID,MOSI,MISO\n0.1,0,0xAF,0x00\n".into(),
            "without RS",
        ),
        (
            "name,type,start_time,duration,\"mosi\"\n".into(),
            "without RS",
        ),
        ("Time [s],CS,DC,SCK,MOSI\n".into(), "no rows"),
        ("x".repeat(70_000).into(), "64 KiB"),
        (csv[..csv.len() - 5].into(), "truncated"),
        (
            csv.replacen("0.000001100", "NaN", 1).into(),
            "line 3: `NaN` is not a time",
        ),
        (
            csv.replacen("0.000001100", "1", 1).into(),
            "line 4: time goes backwards",
        ),
        (
            csv.replacen("0.000001100,0", "0.000001100,3.3", 1).into(),
            "line 3: SCK is `3.3`",
        ),
        (
            csv.replacen("0.000000000", "#N/A", 1).into(),
            "line 2: `#N/A` is not a time",
        ),
        (vcd[..150].into(), "truncated"),
        (vcd[..vcd.len() - 2].into(), "truncated"),
        (
            vcd.replacen("#11", "?11", 1).into(),
            "line 14: not valid VCD",
        ),
        (session[..session.len() / 2].into(), "truncated"),
        (
            zipped(&[&files[..2], &files[3..]].concat()),
            "lacks logic-1-2",
        ),
        (zipped(&[("meta.json".into(), vec![])]), "Export Raw Data"),
    ];
    for (file, cause) in cases {
        assert_refused(file, &Options::default(), cause);
    }
}

#[test]
fn an_archive_is_held_to_the_size_limit_and_to_the_sizes_it_declares() {
    let declaring = |size: u32| {
        let mut session = zipped(&serial().session_files());
        let entries: Vec<_> = (0..session.len())
            .filter(|&at| session[at..].starts_with(b"PK\x01\x02"))
            .collect();
        for at in entries.into_iter().skip(1) {
            session[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
        }
        session
    };
    assert_refused(declaring(1 << 30), &Options::default(), "limit of 8 GiB");
    assert_refused(declaring(4), &Options::default(), "damaged");
}
