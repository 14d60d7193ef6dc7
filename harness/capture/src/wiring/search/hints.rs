//! What a signal's name suggests, more loosely than a name that is taken on trust.

use std::collections::HashMap;
use std::sync::LazyLock;

use ks07xx_signals::channel::Wire;

use crate::pins::Pin;
use crate::wiring::names::{self, NAMES};

/// How strongly a name suggests a pin.
pub(super) const FAINT: u8 = 1;
pub(super) const FAIR: u8 = 2;
pub(super) const SURE: u8 = 3;
/// The user has said so.
pub(super) const GIVEN: u8 = 5;

/// Words that designs use besides those of [`NAMES`].
const LOOSE: [(Pin, u8, &str); 8] = [
    (Pin::Rs, FAINT, "a addr adr address cmd command mode"),
    (Pin::Sclk, FAINT, "ck"),
    (Pin::Sid, FAINT, "d do dout so tx txd serial"),
    (Pin::RwWr, FAINT, "write strobe stb"),
    (Pin::ERd, FAINT, "read strobe stb"),
    (Pin::Cs1b, FAIR, "cs2"),
    (Pin::Db(0), SURE, "db"),
    (Pin::Db(0), FAIR, "d data dat dq dout"),
];

type Meanings = Vec<(Pin, u8)>;

static WORDS: LazyLock<HashMap<String, Meanings>> = LazyLock::new(|| {
    let known = NAMES.iter();
    let known =
        known.flat_map(|&(pin, sure, possible)| [(pin, SURE, sure), (pin, FAINT, possible)]);
    let mut words: HashMap<String, Meanings> = HashMap::new();
    for (pin, strength, list) in known.chain(LOOSE) {
        let is_active_low = matches!(pin, Pin::Cs1b | Pin::ERd | Pin::RwWr | Pin::Resetb);
        for word in list.split_ascii_whitespace() {
            let marked = [format!("n{word}"), format!("{word}n"), format!("{word}b")];
            let marked = marked
                .into_iter()
                .filter(|_| is_active_low && word.len() > 1);
            for form in marked.chain([word.to_owned()]) {
                words.entry(form).or_default().push((pin, strength));
            }
        }
    }
    words
});

#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    meanings: Meanings,
    /// The words before the one that names a pin, which the pins of one device share.
    pub(super) family: String,
    /// The last word, such as the `o` that sets a port off from the register behind it.
    pub(super) ending: String,
    pub(super) is_displays: bool,
}

impl Hints {
    pub(super) fn of(name: &str) -> Self {
        // `lcdCs` is two words.
        let name = name.to_ascii_lowercase().replace("lcd", "lcd_");
        let all = name.split(|letter: char| !letter.is_alphanumeric());
        let mut words: Vec<_> = all.filter(|word| !word.is_empty()).collect();
        let ending = words.last().copied().unwrap_or_default().to_owned();
        let is_number = |word: &str| word.bytes().all(|letter| letter.is_ascii_digit());
        words.retain(|word| !names::is_mark(word) && !["in", "out"].contains(word));
        let mut hints = Self {
            ending,
            is_displays: words.iter().any(|word| names::is_display(word)),
            ..Self::default()
        };
        let last = words.iter().rposition(|word| !is_number(word));
        let pair = words.last_chunk::<2>().map(|pair| pair.concat());
        let mut first_known = words.len().saturating_sub(1);
        if let Some(meanings) = pair.and_then(|pair| WORDS.get(&pair)) {
            hints.meanings.extend(meanings);
            first_known = words.len() - 2;
        }
        for (place, &word) in words.iter().enumerate() {
            let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
            let exact = WORDS.get(word);
            let Some(meanings) = exact.or_else(|| WORDS.get(stem)) else {
                continue;
            };
            // In `sck_next` and `rs1` the pin's name is only a part.
            let most = if exact.is_some() && Some(place) == last {
                SURE
            } else {
                FAIR
            };
            let weakened = meanings
                .iter()
                .map(|&(pin, strength)| (pin, strength.min(most)));
            hints.meanings.extend(weakened);
            first_known = first_known.min(place);
        }
        hints.family = words[..first_known].join(" ");
        hints
    }

    /// Those of one wire. The same bit of several vectors belongs to one device.
    pub(super) fn of_wire(&self, wire: Wire) -> Self {
        let mut hints = self.clone();
        if wire.channel.range.is_some() {
            hints.family += &format!("[{}]", wire.bit);
        }
        hints
    }

    /// How strongly the name by itself suggests `pin`.
    pub(super) fn bare(&self, pin: Pin) -> u8 {
        let pin = if let Pin::Db(_) = pin {
            Pin::Db(0)
        } else {
            pin
        };
        let own = self.meanings.iter().filter(|(meant, _)| *meant == pin);
        own.map(|&(_, strength)| strength).max().unwrap_or(0)
    }

    /// The same, and one more if it is also called after a display.
    pub(super) fn strength(&self, pin: Pin) -> u8 {
        self.bare(pin) + u8::from(self.is_displays)
    }

    pub(super) fn says_anything(&self) -> bool {
        self.is_displays || !self.meanings.is_empty()
    }
}
