//! The other makers' parts, where a vector cannot show them. The values are their datasheets'.

use ks07xx_model::{Analog, Bus, Chip, Circuit, Controller, Ddram, Device, Part, Resistors};

use crate::support::Host;

fn part(name: &str) -> Part {
    name.parse().unwrap()
}

#[test]
fn samsungs_chips_are_rows_of_their_own_name() {
    for chip in Chip::ALL {
        let part = Part::from(chip);
        assert_eq!((part.name(), part.rtl()), (chip.word(), Some(chip)));
    }
    for &row in Part::ALL {
        assert_eq!(part(row.name()), row);
        assert_eq!(Device::from(row).mux().lines(), 65);
    }
}

#[test]
fn spellings_from_modules_and_drivers() {
    for (spelling, name) in [
        ("ST7565", "st7565r"),
        ("ST7565R-G", "st7565r"),
        ("st7565-p", "st7565p"),
        (" ST7567A ", "st7567"),
        ("UC1701X", "uc1701"),
    ] {
        assert_eq!(part(spelling).name(), name);
    }
    for unknown in ["st7567s", "st756", "-", ""] {
        assert!(unknown.parse::<Part>().is_err(), "{unknown}");
    }
}

#[test]
fn the_status_during_resetb() {
    for (name, status) in [
        ("st7565r", 0xB0),
        ("st7565p", 0xF0),
        ("st7567", 0x30),
        ("uc1701", 0x90),
    ] {
        let mut lcd = Controller::of(part(name), Ddram::new(Chip::Ks0724));
        lcd.set_reset(true);
        assert_eq!(lcd.status(), status, "{name}");
    }
}

#[test]
fn only_resetb_clears_the_booster() {
    let mut lcd = Controller::of(Part::ST7565P, Ddram::new(Chip::Ks0724));
    lcd.cmd(&[0xF8, 0x03, 0xE2]);
    assert_eq!(lcd.registers().boost, Some(6));
    lcd.pulse_reset();
    assert_eq!(lcd.registers().boost, None);
}

#[test]
fn the_worked_examples_of_v0() {
    // ST7565R, tables 12 and 13.
    for (volume, volts) in [(0, 5.1), (0b100101, 7.0), (63, 8.4)] {
        assert!((Part::ST7565R.v0_set_point(2, volume) - volts).abs() < 0.06);
    }
    // UC1701, page 19.
    for (resistor, volume, volts) in [
        (0, 0, 3.87),
        (1, 63, 7.38),
        (2, 63, 8.43),
        (3, 0, 5.79),
        (4, 63, 10.53),
        (5, 62, 11.51),
        (6, 48, 11.46),
        (7, 37, 11.48),
    ] {
        assert!((Part::UC1701.v0_set_point(resistor, volume) - volts).abs() < 0.011);
    }
    // ST7565P, pages 23 and 24.
    let divider = Circuit {
        resistors: Resistors::External {
            ra: 340.0,
            rb: 1260.0,
        },
        boost: 4,
        ..Circuit::default()
    };
    let volts = divider.voltages_on(Part::ST7565P, Analog::running(9, 4, 32));
    assert!((volts.unwrap().v0 - 8.0).abs() < 0.01);
    let refused = divider.voltages_on(Part::ST7567, Analog::running(9, 4, 32));
    assert_eq!(refused.unwrap_err().to_string(), "the st7567 has no VR pin");
    for name in ["st7565r", "st7565p", "st7567"] {
        assert!((part(name).v0_set_point(7, 63) - 6.5 * 2.1).abs() < 1e-9);
    }
}

#[test]
fn a_supply_gets_the_fastest_table_that_it_reaches() {
    // The table; SCLK's period; on the 6800 bus the write strobe, its idle time and the data hold.
    for (name, vdd, expected) in [
        ("st7565r", "3.3", ("3.3", 50, [80, 80, 0])),
        ("st7565r", "3", ("2.7", 100, [180, 220, 0])),
        ("st7565r", "2.4", ("2.7", 100, [180, 220, 0])),
        ("st7565p", "2V5", ("1.8", 200, [280, 360, 0])),
        ("st7567", "3.3V", ("3.3", 50, [80, 80, 10])),
        ("st7567", "2.8", ("2.8", 100, [180, 220, 20])),
        ("uc1701", "3.3", ("2.5", 30, [40, 40, 0])),
        ("uc1701", "1.8", ("1.65", 60, [80, 80, 0])),
        ("st7567", "2.7", ("1.8", 200, [280, 360, 20])),
    ] {
        let timing = part(name).timing(vdd.parse().unwrap(), Bus::M6800).unwrap();
        let ac = timing.limits;
        let found = (
            timing.table,
            ac.sclk_cycle,
            [ac.write_width, ac.gap_after_write, ac.data_hold],
        );
        assert_eq!(found, expected, "{name} at {vdd}");
    }
    let on_8080 = Part::ST7567
        .timing("2.8".parse().unwrap(), Bus::I8080)
        .unwrap();
    assert_eq!(
        (on_8080.limits.write_width, on_8080.reset_wait),
        (220, 2000)
    );
    let uc1701 = Part::UC1701.timing(Default::default(), Bus::I8080).unwrap();
    assert_eq!(
        (uc1701.limits.rs_hold, uc1701.select_hold, uc1701.reset_wait),
        (5, 5, 6_000_000)
    );
    assert!(
        Part::ST7565R
            .timing("1.8".parse().unwrap(), Bus::Serial)
            .is_err()
    );
}
