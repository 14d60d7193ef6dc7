//! What people call the pins.

use ks07xx_model::Bus;
use ks07xx_signals::channel::Channel;

use crate::pins::Pin;

/// Each pin's sure names, then those that other signals go by too.
pub(super) const NAMES: [(Pin, &str, &str); 8] = [
    (
        Pin::Cs1b,
        "cs1b cs1 cs cs0 ce sce ss ssel chipselect",
        "enable en sel select",
    ),
    (Pin::Cs2, "cs2", ""),
    (
        Pin::Rs,
        "rs a0 ao dc cd dcx dcn dcb dnc rsa0 a0rs dcrs rsdc datacommand",
        "di",
    ),
    (Pin::Sclk, "sclk sck scl", "clk clock"),
    (
        Pin::Sid,
        "sid mosi sda si sdi sdin din copi",
        "data dat sdo",
    ),
    (Pin::ERd, "erd rde e rd rdx", "enable en oe"),
    (
        Pin::RwWr,
        "rwwr wrrw rw rnw rwx rdwr rdnwr wr wrx readwrite readnotwrite",
        "we",
    ),
    (Pin::Resetb, "resetb res resx", "reset rst"),
];

/// Words that say which way a signal goes, or that it is active low.
const MARKS: &str = "pin pad i o io n ni no";
/// Words that name a bus.
const BUSES: &str = "spi spi0 spi1 spi2 spi3 bus";
/// Words that say whose signal it is.
const OWNERS: &str = "lcd glcd oled disp display mpu mcu tb";
/// How the name of a display starts.
const DISPLAYS: [&str; 9] = [
    "lcd", "glcd", "oled", "disp", "panel", "ks07", "s6b", "st75", "uc17",
];
/// No pin's name has more words, with its marks.
const MOST_WORDS: usize = 5;

/// How well a name fits a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Sure,
    Possible,
}

/// A channel's name, taken apart: `o_lcd_cs_n` is `cs` of the family `lcd`.
#[derive(Clone, Debug, Default)]
pub(super) struct Name {
    /// The part that names the pin, without case, punctuation or marks.
    pub(super) essence: String,
    /// The words that the pins of one device share.
    pub(super) family: String,
    /// The family has an unknown word, so the name counts only among its own kin.
    pub(super) is_foreign: bool,
    /// The pins that it fits as a single wire's name.
    fits: Vec<(Pin, Fit)>,
}

impl Name {
    /// `None` unless the name ends in that of a pin.
    pub(super) fn of(channel: &Channel) -> Option<Self> {
        let title = channel.number().map(|(_, title)| title);
        let titled = title.and_then(|title| Self::parse(title, false));
        titled.or_else(|| Self::parse(&channel.name, channel.range.is_some()))
    }

    fn parse(name: &str, is_vector: bool) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let words: Vec<_> = name
            .split(|letter: char| !letter.is_alphanumeric())
            // `lcdCs` is two words.
            .flat_map(|word| match word.strip_prefix("lcd") {
                Some(rest) if !rest.starts_with(|letter: char| letter.is_ascii_digit()) => {
                    ["lcd", rest]
                }
                _ => [word, ""],
            })
            .filter(|word| !word.is_empty() && !among(MARKS, word))
            .collect();
        let is_filler = |word: &str| among(OWNERS, word) || among(BUSES, word);
        let starts =
            (0..words.len()).filter(|&start| start == 0 || start + MOST_WORDS > words.len());
        starts.into_iter().find_map(|start| {
            let (prefix, rest) = words.split_at(start);
            let essence: String = rest
                .iter()
                .copied()
                .filter(|word| !is_filler(word))
                .collect();
            let fits = match is_vector {
                true => vector_fit(&essence).is_some(),
                false => all_pins().any(|pin| fit(&essence, pin).is_some()),
            };
            fits.then(|| {
                let owners = prefix
                    .iter()
                    .chain(rest.iter().filter(|word| is_filler(word)));
                let (buses, devices): (Vec<&str>, Vec<&str>) =
                    owners.partition(|word| among(BUSES, word));
                let fitting = all_pins().filter_map(|pin| Some((pin, fit(&essence, pin)?)));
                Self {
                    fits: fitting.collect(),
                    essence,
                    family: if devices.is_empty() { buses } else { devices }.join(" "),
                    is_foreign: start > 0,
                }
            })
        })
    }

    pub(super) fn fit(&self, pin: Pin) -> Option<Fit> {
        let found = self.fits.iter().find(|(own, _)| *own == pin);
        found.map(|&(_, fit)| fit)
    }

    pub(super) fn is_displays(&self) -> bool {
        let mut words = self.family.split(' ');
        words.any(is_display)
    }

    /// Whether it is the pin's name in the datasheet, which little else goes by.
    pub(super) fn is_chips_own(&self) -> bool {
        among("cs1b cs2 erd rwwr resetb", &self.essence)
    }
}

pub(super) fn is_display(word: &str) -> bool {
    // A CPU dispatches.
    DISPLAYS.iter().any(|start| word.starts_with(start)) && !word.starts_with("dispatch")
}

pub(super) fn is_mark(word: &str) -> bool {
    among(MARKS, word)
}

/// Whether a channel has a pin's name from the datasheet, which little else goes by.
pub(super) fn is_chips_own(channel: &Channel) -> bool {
    Name::of(channel).is_some_and(|name| name.is_chips_own() && name.essence != "cs2")
}

fn among(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

fn all_pins() -> impl Iterator<Item = Pin> {
    let controls = NAMES.iter().map(|(pin, ..)| *pin);
    controls.chain((0..8).map(Pin::Db))
}

/// How well the essence of a single wire's name fits `pin`.
fn fit(essence: &str, pin: Pin) -> Option<Fit> {
    if let Pin::Db(bit) = pin {
        return vector_fit(essence.strip_suffix(char::from(b'0' + bit))?);
    }
    let (_, sure, possible) = NAMES.iter().find(|(named, ..)| *named == pin)?;
    let active_low = matches!(pin, Pin::Cs1b | Pin::ERd | Pin::RwWr | Pin::Resetb);
    let unmarked = [essence.strip_prefix('n'), essence.strip_suffix(['n', 'b'])];
    let is_in = |list| {
        among(list, essence)
            || active_low && unmarked.iter().flatten().any(|name| among(list, name))
    };
    // `en` is not an active-low `e`.
    if among(possible, essence) {
        Some(Fit::Possible)
    } else if is_in(sure) {
        Some(Fit::Sure)
    } else {
        is_in(possible).then_some(Fit::Possible)
    }
}

/// How well the essence of a vector's name fits the data bus.
pub(super) fn vector_fit(essence: &str) -> Option<Fit> {
    match essence {
        "db" => Some(Fit::Sure),
        "d" | "data" | "dat" | "dq" => Some(Fit::Possible),
        _ => None,
    }
}

/// The one pin that `name` can mean.
pub(crate) fn pin_called(name: &str) -> Option<Pin> {
    let name = Name::parse(name, false).filter(|name| !name.is_foreign)?;
    let mut fitting = all_pins().filter(|&pin| fit(&name.essence, pin).is_some());
    fitting.next().filter(|_| fitting.next().is_none())
}

/// The parallel bus that a strobe's name belongs to.
pub(super) fn bus_of_strobe(essence: &str) -> Option<Bus> {
    among("e en enable", essence).then_some(Bus::M6800)
}

/// Whether a channel is called like the select of something other than a display.
pub(super) fn is_others_select(channel: &Channel) -> bool {
    Name::of(channel).is_some_and(|name| {
        name.is_foreign && !name.is_displays() && fit(&name.essence, Pin::Cs1b) == Some(Fit::Sure)
    })
}

/// Whether a channel is called like a design's clock.
pub(super) fn is_clock(channel: &Channel) -> bool {
    let name = channel.name.to_ascii_lowercase();
    name.contains("clk") || name.contains("clock")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_known() {
        for (pin, names) in [
            (
                Pin::Cs1b,
                "CS /CS CS# nCS CSB cs_n CE CS1B LCD_CS cs1b_ni NSS",
            ),
            (Pin::Rs, "RS A0 DC D/C C/D lcd_dc"),
            (Pin::Sclk, "SCK CLK SCL SPI1_SCK sclk_i"),
            (Pin::Sid, "MOSI SDA SI DIN"),
            (Pin::ERd, "E /RD e_rd rd_n"),
            (Pin::RwWr, "R/W ~WR rw_wr nWR LCD_RnW R_nW RWn RD/nWR lcdRw"),
            (Pin::Db(3), "D3 DB3 db[3] LCD_D3"),
            (Pin::Resetb, "RST RES /RESET rst_ni nRST resetb"),
        ] {
            for name in names.split(' ') {
                assert_eq!(pin_called(name), Some(pin), "{name}");
            }
        }
        for name in ["", "Channel 3", "MISO", "D8", "D13", "db_oe", "enable"] {
            assert_eq!(pin_called(name), None, "{name}");
        }
    }
}
