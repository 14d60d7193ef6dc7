//! Channels are matched to pins by their names, their kin and their traffic.

use ks07xx_capture::{Findings, Options, Pins};
use ks07xx_model::{Bus, Transaction};

use crate::common::{
    Transfer, Wave, assert_refused, at_rate, codes, mapped, read, read_with, serial, wire, writes,
};

fn with_a_read() -> Vec<Transfer> {
    [writes(), vec![(Transaction::Status, 0x40)], writes()].concat()
}

fn channel<'a>(findings: &'a Findings, pin: &str) -> Option<&'a str> {
    let found = findings.wiring.iter().find(|(name, _)| name == pin);
    found.map(|(_, channel)| channel.as_str())
}

#[test]
fn a_read_is_no_write_whatever_rw_is_called() {
    for name in ["LCD_RnW", "R_nW", "RWn", "RD/nWR", "lcdRw"] {
        let wave = Wave::new(Bus::M6800, &with_a_read()).renamed("RW_WR", name);
        assert_eq!(read(wave.logic2()).0, with_a_read(), "{name}");
    }
}

#[test]
fn a_number_means_the_channel_of_that_number_and_not_its_place() {
    for stem in ["DIO ", "DIO", "Channel ", "CH", "D", "Digital ", ""] {
        let mut wave = serial();
        for (channel, number) in wave.channels.iter_mut().zip((0..5).rev()) {
            channel.0 = format!("{stem}{number}");
        }
        let found = read_with(wave.logic2(), &mapped("sclk=4,sid=3,cs1b=2,rs=1,resetb=0"));
        assert_eq!(found.unwrap().0, writes(), "{stem}");
    }
    let mut wave = serial().renamed("DC", "x");
    for (channel, number) in wave.channels.iter_mut().zip(1..) {
        channel.0 = format!("CH{number} {}", channel.0);
    }
    assert_eq!(
        read_with(wave.logic2(), &mapped("rs=4")).unwrap().0,
        writes()
    );
}

#[test]
fn an_exact_name_beats_a_loose_one() {
    let wave = serial()
        .renamed("DC", "cout")
        .renamed("RST", "c_out")
        .renamed("CS", "COUT");
    let dump = wave.dump("$timescale 100ns $end $scope module alu $end ", wire, 1);
    for name in ["cout", "alu.cout"] {
        assert_eq!(
            read_with(&dump, &mapped(&format!("rs={name}"))).unwrap().0,
            writes()
        );
    }
    assert_refused(&dump, &mapped("rs=alu.Cout"), "both alu.COUT and alu.cout");
}

#[test]
fn ilas_vectors_are_read_in_their_radix() {
    type Cell = fn(u8) -> String;
    let forms: [(&str, Cell); 4] = [
        ("HEX", |byte| format!("{byte:02x}")),
        ("BINARY", |byte| format!("{byte:08b}")),
        ("UNSIGNED", |byte| byte.to_string()),
        ("SIGNED", |byte| (byte as i8).to_string()),
    ];
    for (radix, cell) in forms {
        let mut file = format!(
            "Sample in Buffer,Sample in Window,TRIGGER,u/port[7:0],u/wr,u/a0\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,{radix},HEX,HEX"
        );
        for (sample, pins) in Wave::new(Bus::I8080, &writes()).samples {
            let [wr, rs] = [Pins::RW_WR, Pins::RS].map(|pin| u8::from(pins.is_high(pin)));
            file += &format!("\n{sample},{sample},0,{},{wr},{rs}", cell(pins.db()));
        }
        let options = Options {
            map: "db=u/port".parse().unwrap(),
            ..at_rate("10MHz")
        };
        assert_eq!(read_with(file, &options).unwrap().0, writes(), "{radix}");
    }
}

/// A whole design. Its own signals have the codes `a` (low), `b` (high) and `c` (high, then low).
fn design(wave: &Wave, prefix: &str, others: &str) -> String {
    let head = format!(
        "$timescale 100ns $end $scope module tb $end {} {others} ",
        wire('a', "clk")
    );
    let dump = wave.dump(
        &head,
        |code, name| wire(code, &format!("{prefix}{name}")),
        1,
    );
    dump.replacen("\n#0 ", "\n#0 0a 1b 1c b0 v ", 1)
        .replacen("\n#11 ", "\n#5 0c\n#11 ", 1)
}

#[test]
fn pins_that_belong_together_beat_a_designs_own_signals() {
    let cpu =
        "$scope module cpu $end $var wire 1 b we $end $var wire 1 a rd $end $var wire 8 v data $end
               $var wire 1 b cs $end $var wire 1 a rs $end $upscope $end";
    for bus in Bus::ALL {
        let wave = match bus {
            Bus::Serial => serial(),
            Bus::I8080 => Wave::new(bus, &writes())
                .without("E_RD")
                .renamed("RW_WR", "wr_n"),
            Bus::M6800 => Wave::new(bus, &writes())
                .without("RW_WR")
                .renamed("E_RD", "en"),
        };
        for prefix in ["o_lcd_", "st7565_", "panel_"] {
            for reset in [wire('c', "rst"), wire('b', "rst_n")] {
                let (transfers, _, findings) = read(design(
                    &wave.clone().without("RST"),
                    prefix,
                    &format!("{reset}{cpu}"),
                ));
                assert_eq!((transfers, findings.bus), (writes(), bus), "{prefix}");
                assert_eq!(
                    (channel(&findings, "resetb"), codes(&findings)),
                    (None, vec![])
                );
                let findings = read(design(&wave, prefix, &format!("{reset}{cpu}"))).2;
                assert_eq!(
                    channel(&findings, "resetb"),
                    Some(&*format!("tb.{prefix}RST"))
                );
            }
        }
    }
}

#[test]
fn a_reset_that_is_low_in_every_transfer_is_the_designs_own() {
    let wave = serial().without("RST");
    let (transfers, _, findings) = read(design(&wave, "", &wire('c', "rst")));
    assert_eq!(transfers, writes());
    assert!(
        findings
            .assumptions
            .iter()
            .any(|text| text.starts_with("tb.rst counts as the design's own"))
    );
    assert_eq!(
        channel(&read(design(&wave, "", &wire('b', "rst_n"))).2, "resetb"),
        Some("tb.rst_n")
    );
    assert_refused(
        design(&wave, "", &wire('c', "lcd_rst")),
        &Options::default(),
        "resetb (tb.lcd_rst) is high",
    );
}

#[test]
fn a_bus_that_never_moves_gives_way_to_one_that_carries_instructions() {
    let idle = [wire('b', "wr"), "$var wire 8 v db $end".to_owned()].concat();
    let (transfers, _, findings) = read(design(&serial(), "", &idle));
    assert_eq!((transfers, findings.bus), (writes(), Bus::Serial));
    let noise = [0xF3, 0x33, 0x99, 0xD5].map(|byte| (Transaction::Command(byte), byte));
    assert_refused(
        design(&Wave::new(Bus::Serial, &noise), "", &idle),
        &Options::default(),
        "rw_wr (tb.wr) is never low",
    );
}

#[test]
fn an_unused_channel_that_behaves_like_a_tied_pin_is_reported() {
    for (bus, name, pin) in [
        (Bus::Serial, "CS", "cs1b"),
        (Bus::Serial, "RST", "resetb"),
        (Bus::I8080, "CS", "cs1b"),
        (Bus::I8080, "E_RD", "e_rd"),
        (Bus::M6800, "RW_WR", "rw_wr"),
    ] {
        let sent = if bus == Bus::Serial {
            writes()
        } else {
            with_a_read()
        };
        let wave = Wave::new(bus, &sent).after_reset().renamed(name, "PB3");
        for (format, file) in wave.saved_forms() {
            let warnings = read(&file).2.warnings;
            assert_eq!(warnings.len(), 1, "{format} {pin}");
            assert!(warnings[0].message.ends_with(&format!("--map '{pin}=PB3'")));
            for map in [format!("{pin}=PB3"), format!("{pin}=none")] {
                assert_eq!(read_with(&file, &mapped(&map)).unwrap().2.warnings, []);
            }
        }
    }
}

#[test]
fn other_unused_channels_are_left_alone() {
    let mut wave = serial().without("CS").without("RST");
    wave.channels.extend([
        ("MISO".to_owned(), Pins::SID),
        ("LED".to_owned(), 1),
        ("GND".to_owned(), 2),
    ]);
    wave.samples[1..]
        .iter_mut()
        .for_each(|sample| sample.1.0 |= 1);
    assert_eq!(read(wave.logic2()).2.warnings, []);
}

#[test]
fn a_busy_unused_channel_does_not_use_up_the_lookahead() {
    let mut wave = Wave::new(Bus::M6800, &with_a_read()).renamed("CS", "PB3");
    wave.channels
        .extend([("PWM".to_owned(), 1 << 14), ("LED".to_owned(), 1 << 15)]);
    let idle = wave.samples[0].1;
    wave.samples
        .iter_mut()
        .for_each(|sample| sample.0 += 110_000);
    wave.samples.splice(
        ..0,
        (0..110_000).map(|sample| (sample, idle.with(3 << 14, sample % 2 == 1))),
    );
    let (transfers, _, findings) = read(crate::common::zipped(&wave.session_files()));
    assert_eq!(
        (transfers, codes(&findings)),
        (with_a_read(), vec!["unused-channel"])
    );
}

#[test]
fn a_suggested_map_survives_a_shell_whatever_the_name() {
    let long = "x".repeat(80);
    for name in [
        "Bob's pin",
        "$(echo 1) `echo 2`; *",
        "a,b=c%41",
        "100%2C",
        "none",
        "tab\tand\u{202E}turn",
        "back\\slash",
        &long,
    ] {
        let file = crate::common::zipped(&serial().renamed("CS", name).session_files());
        let (_, _, findings) = read(&file);
        let message = &findings.warnings[0].message;
        let (_, quoted) = message.split_once("give --map ").unwrap();
        assert!(!quoted.contains(char::is_control), "{quoted}");
        let mut shell = std::process::Command::new("sh");
        let shell = shell.args(["-c", &format!("printf %s {quoted}")]);
        let map = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        let findings = read_with(&file, &mapped(&map)).unwrap().2;
        assert!(channel(&findings, "cs1b").is_some(), "{map}");
        assert_eq!(findings.warnings, [], "{map}");
    }
}

#[test]
fn a_write_strobe_that_pulses_alone_is_an_8080s() {
    let mut wave = Wave::new(Bus::I8080, &writes());
    for sample in &mut wave.samples {
        sample.1 = sample.1.with(Pins::E_RD, false);
    }
    assert_refused(wave.logic2(), &Options::default(), "The 8080 bus");
}
