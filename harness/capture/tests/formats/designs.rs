//! In a dump of a whole design, the pins are found by what they decode to.

use std::fmt::Write;

use ks07xx_capture::{Findings, Options, Pins};
use ks07xx_model::{Bus, Transaction};

use crate::common::{Transfer, Wave, assert_refused, mapped, read, read_with};

/// A set-up, and three pages of a picture that `ink` sets apart.
fn boot(ink: u8) -> Vec<Transfer> {
    let set_up = [0xE2, 0xA2, 0xA0, 0xC8, 0x2F, 0x26, 0x81, 0x20, 0x40, 0xAF];
    let page = |page: u8| {
        let columns = (0..20).map(move |column: u8| (true, column.wrapping_mul(37) ^ ink));
        let address = [0xB0 | page, 0x10, 0x00].map(|byte| (false, byte));
        address.into_iter().chain(columns)
    };
    let writes = set_up.map(|byte| (false, byte)).into_iter();
    let writes = writes.chain((0..3).flat_map(page));
    writes
        .map(|(rs, byte)| (Transaction::write(rs, byte), byte))
        .collect()
}

/// A dump, built scope by scope.
#[derive(Default)]
struct Design {
    header: String,
    changes: Vec<(u64, String)>,
    codes: usize,
}

impl Design {
    fn signal(
        &mut self,
        scope: &str,
        name: &str,
        width: u32,
        values: impl Iterator<Item = (u64, u16)>,
    ) {
        self.codes += 1;
        let (code, path) = (format!("c{}", self.codes), scope.split('.'));
        self.header.extend(
            path.clone()
                .map(|name| format!("$scope module {name} $end ")),
        );
        writeln!(self.header, "$var wire {width} {code} {name} $end").unwrap();
        self.header.extend(path.map(|_| "$upscope $end "));
        let mut last = None;
        let news = values.filter(|&(_, value)| last.replace(value) != Some(value));
        self.changes
            .extend(news.map(|(time, value)| (time, format!("b{value:b} {code}"))));
    }

    /// Adds a wave's pins, `delay` ticks late. A mask of several pins makes a vector.
    fn pins(mut self, scope: &str, wave: &Wave, delay: u64, pins: &[(&str, u16)]) -> Self {
        for &(name, mask) in pins {
            let (shift, width) = (mask.trailing_zeros(), 16 - mask.leading_zeros());
            let values = wave
                .samples
                .iter()
                .enumerate()
                .map(|(index, &(time, pins))| {
                    (
                        if index == 0 { 0 } else { time + delay },
                        (pins.0 & mask) >> shift,
                    )
                });
            self.signal(scope, name, width - shift, values);
        }
        self
    }

    /// Adds a clock, and a CPU whose signals are called like pins.
    fn cpu(mut self, scope: &str, ticks: u64) -> Self {
        let noise = |step: u64, width: u32| {
            let value = move |time: u64| {
                (time.wrapping_mul(0x9E37_79B9_7F4A_7C15 + 2 * step) >> (64 - width)) as u16
            };
            (0..ticks)
                .step_by(step as usize)
                .map(move |time| (time, value(time)))
        };
        self.signal(
            scope,
            "clk",
            1,
            (0..ticks).map(|time| (time, time as u16 & 1)),
        );
        for (name, step, width) in [("we", 6, 1), ("a0", 14, 1), ("cs", 22, 1), ("data", 10, 8)] {
            self.signal(scope, name, width, noise(step, width));
        }
        self
    }

    fn dump(mut self) -> String {
        self.changes.sort_by_key(|(time, _)| *time);
        let mut text = format!(
            "$timescale 100ns $end {} $enddefinitions $end\n",
            self.header
        );
        for (time, change) in self.changes {
            writeln!(text, "#{time} {change}").unwrap();
        }
        text
    }
}

fn serial(names: [&str; 4]) -> Vec<(&str, u16)> {
    names
        .into_iter()
        .zip([Pins::SCLK, Pins::SID, Pins::RS, Pins::CS1B])
        .collect()
}

fn parallel(names: [&str; 3]) -> Vec<(&str, u16)> {
    names
        .into_iter()
        .zip([Pins::RW_WR, Pins::DB, Pins::RS])
        .collect()
}

fn bent(mut wave: Wave, bend: impl Fn(Pins) -> Pins) -> Wave {
    wave.samples
        .iter_mut()
        .for_each(|sample| sample.1 = bend(sample.1));
    wave
}

/// The bytes as a serial unit is handed them, one for each of its own.
fn handed_over(transfers: &[Transfer]) -> Wave {
    let mut wave = Wave::new(Bus::I8080, transfers);
    wave.samples
        .iter_mut()
        .for_each(|sample| sample.0 = sample.0 * 65 / 17);
    wave
}

fn channel<'a>(findings: &'a Findings, pin: &str) -> &'a str {
    let found = findings.wiring.iter().find(|(name, _)| name == pin);
    found.map_or("none", |(_, channel)| channel)
}

/// Each `--map` that a message suggests.
fn maps(message: &str) -> Vec<Options> {
    let quoted = message.split("--map '").skip(1);
    quoted
        .map(|rest| mapped(rest.split('\'').next().unwrap()))
        .collect()
}

#[test]
fn the_pins_are_found_whatever_they_are_called_and_the_choice_is_told() {
    let wave = Wave::new(Bus::Serial, &boot(0));
    for names in [
        ["disp_sck_o", "disp_data_o", "disp_addr_o", "disp_cs_n_o"],
        ["o_ck", "o_tx", "o_cmd", "o_ss_n"],
        ["p", "q", "r", "s"],
    ] {
        let design = Design::default().cpu("tb", 6000);
        let dump = design.pins("tb.u", &wave, 0, &serial(names)).dump();
        let partial = format!("rs={}", names[2]);
        for map in ["", &partial] {
            let (transfers, _, findings) = read_with(&dump, &mapped(map)).unwrap();
            assert!(
                transfers == boot(0) && findings.guess.is_none(),
                "{names:?}"
            );
            assert_eq!(channel(&findings, "cs1b"), format!("tb.u.{}", names[3]));
            let told = &maps(&findings.assumptions[0])[0];
            let again = read_with(&dump, told).unwrap();
            assert_eq!((again.0, again.2.timing), (transfers, findings.timing));
        }
    }
}

#[test]
fn pins_may_be_bits_of_a_port_or_an_analysers_numbered_channels() {
    let wave = Wave::new(Bus::Serial, &boot(0));
    let port = [(
        "uo_out",
        Pins::SCLK | Pins::SID | Pins::CS1B | Pins::CS2 | Pins::RS,
    )];
    let dump = Design::default()
        .cpu("tb.cpu", 6000)
        .pins("tb", &wave, 0, &port);
    let (transfers, _, findings) = read(dump.dump());
    assert_eq!(
        (transfers, channel(&findings, "rs")),
        (boot(0), "tb.uo_out[4]")
    );

    for bus in Bus::ALL {
        let mut wave = Wave::new(bus, &boot(0));
        for (name, mask) in &mut wave.channels {
            *name = format!("Channel {}", mask.trailing_zeros());
        }
        for (format, file) in wave.saved_forms() {
            let (transfers, _, findings) = read(file);
            assert_eq!((findings.bus, transfers), (bus, boot(0)), "{format}");
        }
    }
}

#[test]
fn of_several_views_of_one_bus_the_one_nearest_the_chip_is_taken() {
    let wave = Wave::new(Bus::I8080, &boot(0));
    let dump = Design::default()
        .cpu("tb.cpu", 2000)
        .pins(
            "tb.host",
            &wave,
            0,
            &parallel(["lcd_wr_n", "data", "lcd_a0"]),
        )
        .pins("tb", &wave, 1, &parallel(["wr", "data1", "a0"]));
    assert_eq!(channel(&read(dump.dump()).2, "db0"), "tb.data1[0]");

    // Behind the pins, a chip's own signals show most of the bytes.
    let mut gappy = boot(0);
    gappy.remove(20);
    let dump = Design::default()
        .pins("mpu", &wave, 0, &parallel(["rw_wr", "db", "rs"]))
        .pins(
            "chip.rtl",
            &Wave::new(Bus::I8080, &gappy),
            1,
            &parallel(["wr", "db_i", "rs_i"]),
        );
    assert_eq!(read(dump.dump()).0, boot(0));

    let dump = Design::default()
        .cpu("tb.cpu", 6000)
        .pins(
            "tb",
            &handed_over(&boot(0)),
            0,
            &parallel(["lcd_wr", "lcd_data", "lcd_a0"]),
        )
        .pins(
            "tb.spi",
            &Wave::new(Bus::Serial, &boot(0)),
            70,
            &serial(["sck", "mosi", "dc", "cs"]),
        );
    assert_eq!(channel(&read(dump.dump()).2, "sclk"), "tb.spi.sck");
}

#[test]
fn a_fault_on_the_pins_is_not_hidden_by_sound_signals_further_in() {
    let sound = Wave::new(Bus::Serial, &boot(0));
    let inverted = |mask| bent(sound.clone(), move |pins| Pins(pins.0 ^ mask));
    let with_pins = |wave: &Wave, names| {
        Design::default()
            .cpu("tb.cpu", 6000)
            .pins("tb", wave, 70, &serial(names))
    };
    let (named, inner) = (
        ["sck", "mosi", "dc", "cs"],
        ["lcd_sck", "lcd_sdo", "lcd_dc", "lcd_cs"],
    );
    for mask in [Pins::SID, Pins::RS] {
        let dump = with_pins(&inverted(mask), named).pins("tb.spi", &sound, 69, &serial(inner));
        let found = read_with(dump.dump(), &Options::default());
        assert!(!found.is_ok_and(|found| found.0 == boot(0)), "{mask:x}");
    }
    for names in [named, ["disp_sck", "disp_data", "disp_addr", "disp_cs_n"]] {
        let dump = with_pins(&inverted(Pins::CS1B), names).dump();
        assert_refused(dump, &Options::default(), "never rises while cs1b");
    }
    // With no name for RS, the bytes on their way to the serial unit are all that decodes.
    let dump = with_pins(&inverted(Pins::SID), ["sck", "mosi", "q", "ss"]).pins(
        "tb.spi",
        &handed_over(&boot(0)),
        0,
        &parallel(["wr", "data", "mode"]),
    );
    let found = read_with(dump.dump(), &Options::default());
    assert!(!found.is_ok_and(|found| found.2.guess.is_none()));
}

#[test]
fn two_displays_are_not_guessed_between() {
    let [first, second] = [0, 0xFF].map(|ink| Wave::new(Bus::Serial, &boot(ink)));
    let names = ["lcd_sck", "lcd_mosi", "lcd_dc", "lcd_cs"];
    let apart = Design::default()
        .pins("tb.left", &first, 0, &serial(names))
        .pins("tb.right", &second, 0, &serial(names));

    let mut both = Wave::new(Bus::Serial, &boot(0));
    let later = second.samples.iter().map(|&(time, pins)| {
        (
            time + 6000,
            pins.with(Pins::CS1B, true)
                .with(Pins::CS2, pins.is_high(Pins::CS1B)),
        )
    });
    both = bent(both, |pins| pins.with(Pins::CS2, true));
    both.samples.extend(later);
    let sharing = Design::default()
        .cpu("tb.cpu", 10)
        .pins("tb", &both, 0, &serial(["sck", "mosi", "dc", "left_cs"]))
        .pins("tb", &both, 0, &[("right_cs", Pins::CS2)]);

    for dump in [apart.dump(), sharing.dump()] {
        let message = read_with(&dump, &Options::default())
            .unwrap_err()
            .to_string();
        let read = |options: Options| read_with(&dump, &options).unwrap().0;
        let mut found: Vec<_> = maps(&message).into_iter().map(read).collect();
        found.sort_by_key(|transfers| transfers[13].1);
        assert!(found == [boot(0), boot(0xFF)], "{message}");
    }
}

#[test]
fn a_long_wait_among_busy_signals_loses_no_transfer() {
    let wave = Wave::new(Bus::Serial, &boot(0));
    let mut design = Design::default().cpu("tb", 100);
    let count = (0..64_000).map(|time| (time, if time % 2 == 0 { 0xFF } else { 0 }));
    design.signal("tb.u", "count", 8, count);
    let dump = design.pins("tb.u", &wave, 49_700, &serial(["ck", "tx", "mode", "ss"]));
    assert!(read(dump.dump()).0 == boot(0));
}
