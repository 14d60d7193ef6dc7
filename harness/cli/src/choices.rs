//! Flags that take one of a few words, which help and tab completion then offer.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use ks07xx_model::{Bus, Chip, Duty, Mux, Part, Role};
use ks07xx_program::Fill;
use ks07xx_program::vector::Named;

/// Offers some words, but leaves parsing to the library, which knows more spellings (`1/65`,
/// `KS0724`) and has advice for some wrong ones (`nt7534`).
#[derive(Clone)]
pub struct Choices<T> {
    offered: Vec<PossibleValue>,
    parse: fn(&str) -> Result<T, String>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Choices<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        word: &OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, flag, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.offered.iter().cloned()))
    }
}

fn choices<T: Copy + std::str::FromStr<Err: ToString>>(
    all: &[T],
    word: fn(T) -> &'static str,
    help: fn(T) -> &'static str,
) -> Choices<T> {
    let offer = |&value| PossibleValue::new(word(value)).help(help(value));
    Choices {
        offered: all.iter().map(offer).collect(),
        parse: |word| word.parse().map_err(|error: T::Err| error.to_string()),
    }
}

/// The parts that have RTL. Any other is refused, with the nearest.
pub fn chip() -> Choices<Chip> {
    Choices {
        parse: |word| match word.parse::<Part>() {
            Ok(part) => part.require_rtl().map_err(|error| error.to_string()),
            Err(_) => word.parse::<Chip>().map_err(|error| error.to_string()),
        },
        ..choices(&Chip::ALL, Chip::word, |chip| Part::from(chip).summary())
    }
}

pub fn part() -> Choices<Part> {
    choices(Part::ALL, Part::name, Part::summary)
}

pub fn bus() -> Choices<Bus> {
    choices(&Bus::ALL, Bus::word, |bus| match bus {
        Bus::I8080 => "Parallel, with a read strobe and a write strobe",
        Bus::M6800 => "Parallel, with an enable and a direction",
        Bus::Serial => "Clock and data, as in SPI; it cannot read",
    })
}

pub fn duty() -> Choices<Duty> {
    choices(&Duty::ALL, Duty::word, |duty| match duty {
        Duty::D33 => "32 rows and the icon line",
        Duty::D49 => "48 rows and the icon line",
        Duty::D55 => "54 rows and the icon line; ks0724 only",
        Duty::D65 => "64 rows and the icon line",
    })
}

pub fn mux() -> Choices<Mux> {
    choices(Mux::ALL, Mux::word, |mux| match mux.lines() {
        33 => "32 rows and the icon line",
        49 => "48 rows and the icon line",
        53 => "52 rows and the icon line; st7565r and st7565p only",
        55 => "54 rows and the icon line; of Samsung's chips, ks0724 only",
        _ => "64 rows and the icon line",
    })
}

pub fn role() -> Choices<Role> {
    choices(&Role::ALL, Role::word, |role| match role {
        Role::Master => "Runs on its own oscillator",
        Role::MasterExternalClock => "A master that takes its line clock from the CL pin",
        Role::Slave => "Follows a master, through the CL, M and DISP pins",
    })
}

pub fn fill() -> Choices<Fill> {
    Choices {
        offered: Fill::NAMES.iter().map(|(_, word)| word.into()).collect(),
        parse: Fill::from_name,
    }
}
