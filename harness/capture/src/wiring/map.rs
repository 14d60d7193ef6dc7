//! The user's `--map`.

use std::str::FromStr;

use ks07xx_signals::channel::{Channel, Wire};
use ks07xx_signals::excerpt;

use super::names;
use crate::pins::Pin;

/// Which channel carries which pin, parsed from `PIN=CHANNEL,...`.
///
/// The pins are `cs1b cs2 rs sclk sid e_rd rw_wr db0..db7 resetb`, and `db` for a whole vector.
/// A channel is a name, a number, a bit of a vector such as `port[3]`, or `none`. In a name,
/// `%` and two hex digits stand for any byte: `%2C` is a comma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PinMap {
    pub(super) entries: Vec<MapEntry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct MapEntry {
    pub(super) pin: Pin,
    /// `None` leaves the pin unwired, whatever the channels are called.
    pub(super) channel: Option<String>,
    /// The entry came from `db=`, so the channel is a vector.
    pub(super) whole_bus: bool,
}

/// The text is not a pin map.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadPinMap(String);

impl FromStr for PinMap {
    type Err = BadPinMap;

    fn from_str(text: &str) -> Result<Self, BadPinMap> {
        let mut entries: Vec<MapEntry> = Vec::new();
        for item in text
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty())
        {
            let Some((name, channel)) = item
                .split_once('=')
                .filter(|(_, channel)| !channel.is_empty())
            else {
                return Err(BadPinMap(format!("`{}` is not PIN=CHANNEL", excerpt(item))));
            };
            let (name, channel) = (name.trim(), channel.trim());
            let whole_bus = name.eq_ignore_ascii_case("db");
            let pins = match names::pin_called(name) {
                _ if whole_bus => (0..8).map(Pin::Db).collect(),
                Some(pin) => vec![pin],
                None => {
                    return Err(BadPinMap(format!(
                        "`{}` is not a pin; the pins are cs1b cs2 rs sclk sid e_rd rw_wr db0..db7 resetb",
                        excerpt(name)
                    )));
                }
            };
            for pin in pins {
                if entries.iter().any(|entry| entry.pin == pin) {
                    return Err(BadPinMap(format!("{pin} is mapped twice")));
                }
                let channel = (!channel.eq_ignore_ascii_case("none")).then(|| channel.to_owned());
                entries.push(MapEntry {
                    pin,
                    channel,
                    whole_bus,
                });
            }
        }
        Ok(Self { entries })
    }
}

/// A wire's whole name, with escapes for what a map cannot hold or a terminal should not get.
pub(super) fn spelling(channels: &[Channel], wire: Wire) -> String {
    let own = wire.channel;
    let is_namesake = |other: &Channel| {
        other.key != own.key && other.name == own.name && other.scope == own.scope
    };
    if own.range.is_none() && (own.name.is_empty() || channels.iter().any(is_namesake)) {
        let place = channels.iter().position(|other| std::ptr::eq(other, own));
        return place.unwrap_or_default().to_string();
    }
    let name = format!("{}{}", own.scope, own.name);
    let is_plain = |(at, letter): (usize, char)| match letter {
        ',' => false,
        ' ' => at > 0 && at + 1 < name.len(),
        _ if at == 0 && name.eq_ignore_ascii_case("none") => false,
        _ => letter.is_ascii_graphic() || letter.is_alphanumeric(),
    };
    let has_escapes = !name.char_indices().all(is_plain);
    let mut text = String::new();
    for (at, letter) in name.char_indices() {
        if is_plain((at, letter)) && !(has_escapes && letter == '%') {
            text.push(letter);
        } else {
            let bytes = name[at..][..letter.len_utf8()].bytes();
            text.extend(bytes.map(|byte| format!("%{byte:02X}")));
        }
    }
    let label = wire.label();
    let index = label.rfind('[').filter(|_| own.range.is_some());
    text + index.map_or("", |from| &label[from..])
}

/// The name that a spelling with escapes stands for.
pub(super) fn unescaped(spelling: &str) -> Option<String> {
    let mut parts = spelling.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// The flag that gives these pins these spellings, quoted for a POSIX shell.
pub(crate) fn argument<'a>(entries: impl IntoIterator<Item = (Pin, &'a str)>) -> String {
    let entries: Vec<_> = entries.into_iter().collect();
    let vector_of = |line: u8| {
        let (_, spelling) = entries.iter().find(|(pin, _)| *pin == Pin::Db(line))?;
        spelling.strip_suffix(&format!("[{line}]"))
    };
    let vector = vector_of(0).filter(|first| (1..8).all(|line| vector_of(line) == Some(first)));
    let pairs = entries
        .iter()
        .filter_map(|&(pin, spelling)| match (pin, vector) {
            (Pin::Db(0), Some(vector)) => Some(format!("db={vector}")),
            (Pin::Db(_), Some(_)) => None,
            _ => Some(format!("{pin}={spelling}")),
        });
    let text = pairs.collect::<Vec<_>>().join(",");
    format!("--map '{}'", text.replace('\'', r"'\''"))
}
