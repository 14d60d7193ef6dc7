//! One number, as vector files, C, Python and Rust write it.

use super::lexer::{Parsed, quote};

/// A number whose prefix gives its base, with any C or Rust suffix: `0x0e2`, `0xAEu`, `0b1010_1110`,
/// or Arduino's `B10101110`.
pub fn prefixed(word: &str) -> Option<i64> {
    let (digits, radix) = match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&word[2..], 16),
        [b'0', b'b' | b'B', _, ..] => (&word[2..], 2),
        [b'b' | b'B', bits @ ..] if bits.len() == 8 => (&word[1..], 2),
        _ => return None,
    };
    digits_in(digits, radix)
}

/// A number as C reads it, less the octal that a leading zero would give.
pub fn decimal(word: &str) -> Option<i64> {
    let value = digits_in(word, 10).filter(|_| !word.starts_with('_'));
    value.filter(|&value| value < 8 || !word.starts_with('0'))
}

fn digits_in(text: &str, radix: u32) -> Option<i64> {
    let mut types = ["u8", "u16", "u32", "usize"].into_iter();
    let text = types
        .find_map(|name| text.strip_suffix(name))
        .unwrap_or(text);
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']).chars();
    let mut digits = digits.filter(|&c| c != '_' && c != '\'').peekable();
    digits.peek()?;
    let add = |value: i64, c: char| {
        value
            .checked_mul(radix.into())?
            .checked_add(c.to_digit(radix)?.into())
    };
    digits.try_fold(0, add)
}

/// One or two hex digits: a vector file's own way.
pub fn bare(word: &str) -> Option<u8> {
    let plain = word.len() <= 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    u8::from_str_radix(word, 16).ok().filter(|_| plain)
}

/// A byte that stands alone.
pub fn byte(word: &str) -> Parsed<u8> {
    let value = bare(word).or_else(|| prefixed(word)?.try_into().ok());
    value.ok_or_else(|| bad_byte(word))
}

pub fn bad_byte(word: &str) -> String {
    format!(
        "bad byte {}: bytes are hex, 00 to FF",
        quote(&word.to_ascii_lowercase())
    )
}

/// Whether a word is an identifier, and is not two bytes that ran together.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && word.len() > 2
        && !word.chars().all(|c| c.is_ascii_hexdigit())
}
