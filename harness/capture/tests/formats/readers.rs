//! FST traces, DSView sessions, and exports that hold no levels.

use std::fs;
use std::process::Command;

use ks07xx_capture::{Format, Options, Pins};
use ks07xx_model::Bus;

use crate::common::{Wave, assert_refused, at_rate, read, read_with, serial, wire, writes, zipped};

/// A dump as GTKWave's own converter packs it.
fn fst(vcd: &str, packing: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.vcd"), vcd).unwrap();
    let mut converter = Command::new("vcd2fst");
    converter
        .current_dir(&folder)
        .args([packing, "in.vcd", "out.fst"]);
    assert!(
        converter
            .output()
            .expect("vcd2fst, from gtkwave")
            .status
            .success()
    );
    fs::read(folder.path().join("out.fst")).unwrap()
}

fn simulated(bus: Bus) -> String {
    let dump =
        Wave::new(bus, &writes()).dump("$timescale 1ns $end\n$scope module tb $end\n", wire, 100);
    let (head, body) = dump.split_at(dump.find("$enddefinitions").unwrap());
    format!(
        "{head}$upscope $end\n{}",
        body.replace(' ', "\n").replacen('\n', " ", 1)
    )
}

const VECTORS: &str = "$timescale 1ns $end\n$scope module tb $end\n$var real 64 v a0 $end\n$var wire 1 r rs $end
$var wire 1 w wr_n $end\n$var wire 1 d rd_n $end\n$var wire 8 b db [7:0] $end\n$upscope $end\n$enddefinitions $end
#0\nr1.5 v\nxd\n0r\n1w\nbz b\n#500\n0w\nb10101111 b\n#600\n1w\n#650\nbz b\n#1000\n0d\n#1200\n1d\n#2000\n0w\nb1x b\n#2100\n1w\n#2200\n";

#[test]
fn an_fst_trace_reads_like_its_vcd() {
    for vcd in Bus::ALL
        .map(simulated)
        .into_iter()
        .chain([VECTORS.to_owned()])
    {
        let expected = read(&vcd);
        for packing in ["--fourpack", "--fastpack", "--zlibpack", "--compress"] {
            let mut found = read(fst(&vcd, packing));
            assert_eq!(
                std::mem::replace(&mut found.2.format, Format::Vcd),
                Format::Fst
            );
            assert_eq!(found, expected, "{packing}");
        }
    }
}

#[test]
fn a_damaged_fst_trace_is_an_error_and_never_a_crash() {
    let trace = fst(VECTORS, "--fourpack");
    for end in 8..trace.len() {
        assert_refused(&trace[..end], &Options::default(), "truncated");
    }
    let mut refused = 0;
    for place in 0..trace.len() {
        for byte in [0x00, 0x01, 0x7F, 0xFF] {
            let mut damaged = trace.clone();
            damaged[place] = byte;
            refused += usize::from(read_with(damaged, &Options::default()).is_err());
        }
    }
    assert!(refused > 100);
}

/// The reader would ask for that much memory, and abort if it got none.
#[test]
fn a_huge_length_in_an_fst_trace_is_caught_before_the_reader_sees_it() {
    let trace = fst(&simulated(Bus::I8080), "--fourpack");
    let number = |at: usize| u64::from_be_bytes(trace[at..at + 8].try_into().unwrap()) as usize;
    let after = |block: usize| block + 1 + number(block + 1);
    let (changes, widths) = (after(0), after(after(0)));
    // Here the sizes of the first values, and the count of signals, take a byte each.
    let first_signal = changes + 36 + usize::from(trace[changes + 34]) + 2;
    assert_eq!(trace[first_signal - 1], b'4');
    let mut long = trace.clone();
    long[first_signal..][..5].copy_from_slice(&[0xFE, 0xFF, 0xFF, 0xFF, 0x0F]);

    let signals = number(widths + 17);
    let sizes = [24 + signals + 4, signals + 4, signals].map(|size| (size as u64).to_be_bytes());
    let wide = [
        &trace[..=widths],
        sizes.as_flattened(),
        &[0xF0, 0xFF, 0xFF, 0xFF, 0x0F],
        &vec![1; signals - 1],
        &trace[after(widths)..],
    ];
    for damaged in [long, wide.concat()] {
        assert_refused(damaged, &Options::default(), "limit of 256 MiB");
    }
}

#[test]
fn a_damaged_or_analog_dsview_session_gets_its_cause() {
    let files = serial().dsview_files();
    let with_header = |from: &str, to: &str| {
        let mut files = files.clone();
        files[0].1 = String::from_utf8_lossy(&files[0].1)
            .replace(from, to)
            .into();
        zipped(&files)
    };
    let mut short = files.clone();
    short[1].1.pop();
    for (file, cause) in [
        (with_header("mode = 0", "mode = 1"), "is analog"),
        (with_header("total blocks", "blocks"), "no `total blocks`"),
        (
            with_header("total blocks = 3", "total blocks = 4"),
            "lacks L-",
        ),
        (zipped(&files[..files.len() - 1]), "lacks L-13/2"),
        (zipped(&short), "differ in length"),
    ] {
        assert_refused(file, &Options::default(), cause);
    }
}

#[test]
fn a_dsview_range_has_the_count_of_the_whole_capture() {
    let mut files = serial().dsview_files();
    let header = String::from_utf8_lossy(&files[0].1);
    files[0].1 = header.replace("samples = ", "samples = 99999999999").into();
    let (transfers, _, findings) = read(zipped(&files));
    assert_eq!(transfers, writes());
    assert!(findings.assumptions[0].contains("between cursors"));
}

/// An FPGA's table of an 8080 bus. `row` gets the sample's number, DB, and the cells of WR and RS.
fn fpga_table(head: &str, row: impl Fn(usize, u8, String) -> String) -> String {
    let samples = Wave::new(Bus::I8080, &writes()).samples;
    let rows = samples.into_iter().map(|(sample, pins)| {
        let [wr, rs] = [Pins::RW_WR, Pins::RS].map(|pin| u8::from(pins.is_high(pin)));
        row(sample as usize, pins.db(), format!("{wr},{rs}")) + "\n"
    });
    format!("{head}\n{}", rows.collect::<String>())
}

#[test]
fn an_ila_table_without_a_radix_row_goes_by_its_digits() {
    let head = "Sample in Buffer,Sample in Window,TRIGGER,lcd_data[7:0],lcd_wr,lcd_rs";
    type Cell = fn(u8) -> String;
    let forms: [(_, Cell); 4] = [
        ("hex", |db| format!("{db:02x}")),
        ("binary", |db| format!("{db:08b}")),
        ("octal", |db| format!("{db:03o}")),
        ("unsigned", |db| db.to_string()),
    ];
    for (radix, cell) in forms {
        let file = fpga_table(head, |at, db, rest| {
            format!("{at},{at},0,{},{rest}", cell(db))
        });
        let (transfers, _, findings) = read_with(file, &at_rate("10MHz")).unwrap();
        assert_eq!(transfers, writes(), "{radix}");
        assert!(findings.assumptions[0].ends_with(&format!("as {radix}")));
    }
    // The rows that the guess rests on are long past when this one comes.
    let idle: String = (0..20_000).map(|at| format!("{at},0,0,10,1,0\n")).collect();
    let file = format!("{head}\n{idle}20000,0,0,175,0,0\n");
    assert_refused(file, &at_rate("10MHz"), "`175`, which is no hex number");
}

#[test]
fn signaltap_counts_samples_in_any_unit_and_its_groups_are_no_channels() {
    let bits = (0..8).rev().map(|bit| format!("u:lcd|db[{bit}], "));
    let bits: String = bits.collect();
    for unit in ["s", "ms", "us", "ns", "ps"] {
        let head =
            format!("Groups:\nsid =, {bits} hex\n\nData:\ntime unit: {unit}, sid, {bits}wr, rs, ");
        let file = fpga_table(&head, |at, db, rest| {
            let bits: String = format!("{db:08b}")
                .chars()
                .flat_map(|bit| [bit, ','])
                .collect();
            format!("{at}, {db:02X}, {bits}{rest}, ")
        });
        assert_eq!(
            read_with(&file, &at_rate("10MHz")).unwrap(),
            read_with(
                file.replace(&format!("unit: {unit}"), "unit: ns"),
                &at_rate("10MHz")
            )
            .unwrap()
        );
        assert_eq!(read_with(&file, &at_rate("10MHz")).unwrap().0, writes());
        assert_eq!(
            read_with(file.to_uppercase(), &at_rate("10MHz")).unwrap().0,
            writes()
        );
        if unit == "s" {
            assert_refused(file, &Options::default(), "counts samples");
        }
    }
}

#[test]
fn fewer_than_three_channels_are_too_few() {
    for file in [
        "Time [s],Channel 2\n1.000000113,0\n1.00001,1\n1.00002,0\n",
        "Time [s],SCK\n0.0,0\n0.1,1\n",
        "SCK\n0\n1\n0\n",
        "Time [s],SCK,MOSI\n0.5,0,1\n0.6,1,1\n",
        "$timescale 1ns $end $var wire 1 ! sck $end $enddefinitions $end #0 1!",
    ] {
        assert_refused(file, &Options::default(), "at least three are needed");
    }
}

#[test]
fn sigroks_analog_readings_in_a_vcd_are_passed_over() {
    let clean = serial().vcd();
    let readings = "\nA0: -10.0000 V DC\nSCL analog: 3.30 V\n0: 0.00 V\nref: 1.25 mV\n#11 ";
    let mixed = format!(
        "$version libsigrok 0.5.2 $end\n{}",
        clean.replacen("\n#11 ", readings, 1)
    );
    assert_eq!(read(mixed), read(clean));
}

#[test]
fn analog_and_protocol_exports_are_named() {
    for (file, cause) in [
        (
            "Time [s],Channel 0\n0.0,3.29\n0.1,0.02\n0.2,3.31\n",
            "analog export",
        ),
        (
            "Time [s],CS,SCK,MOSI\n0.0,3.29,0.000,0.01\n0.1,0.02,3.3,0.02\n",
            "analog export",
        ),
        (
            "Time [s],CS,SCK,MOSI,DC\n0.0,1,0,0,3.29\n",
            "analog, and cannot be used: DC",
        ),
        (
            "Time(seconds),Bus Name,Signal Name,Data\n0,01,SPI decode,MOSI,03\n",
            "protocol analyser's",
        ),
        (
            "Id,Time[ns],0:SPI: MOSI data\n1,2000.00,AF\n",
            "protocol analyser's",
        ),
        ("120-184 SPI: MOSI data: AF\n", "protocol analyser's"),
        (
            "Time,Value\n0.1,0xAF\n0.2,0x81\n0.3,0x20\n",
            "protocol analyser's",
        ),
    ] {
        assert_refused(file, &Options::default(), cause);
    }
}
