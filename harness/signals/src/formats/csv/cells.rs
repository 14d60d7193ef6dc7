//! Splitting a row, and reading one cell.

use crate::sampler::Level;
use crate::time::parse_scaled;

/// The separator of a row. Where there is another, a comma is a decimal point.
pub(super) fn separator_of(line: &[u8]) -> u8 {
    let mut quoted = false;
    let bare = line.iter().filter(|&&byte| {
        quoted ^= byte == b'"';
        !quoted
    });
    let bare: Vec<u8> = bare.copied().collect();
    // SignalTap's names are full of bars.
    let is_signaltap = bare
        .windows(9)
        .any(|words| words.eq_ignore_ascii_case(b"time unit"));
    if is_signaltap && bare.contains(&b',') {
        return b',';
    }
    [b'\t', b';', b'|']
        .into_iter()
        .find(|separator| bare.trim_ascii().contains(separator))
        .unwrap_or(b',')
}

/// A row's cells, without the spaces and quotes around them.
pub(super) fn split(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut quoted = false;
    let is_boundary = move |&byte: &u8| {
        quoted ^= byte == b'"';
        byte == separator && !quoted
    };
    line.split(is_boundary).map(|cell| match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        bare => bare,
    })
}

/// Whether a line holds no row: blank, bare separators, a comment, or a Markdown fence.
pub(super) fn is_filler(line: &[u8]) -> bool {
    matches!(line, [b';' | b'#', b' ', ..] | [b'`', b'`', ..])
        || line.iter().all(|byte| b" \t,;\"".contains(byte))
}

#[inline]
pub(super) fn level(cell: &[u8]) -> Option<Level> {
    match cell {
        b"0" => Some(Level::Low),
        b"1" => Some(Level::High),
        b"x" | b"X" => Some(Level::Unknown),
        b"z" | b"Z" => Some(Level::Floating),
        // A spreadsheet or a script may have made 1.0 of a 1.
        _ => match parse_scaled(cell, 9)? {
            0 => Some(Level::Low),
            1_000_000_000 => Some(Level::High),
            _ => None,
        },
    }
}

pub(super) fn is_number(cell: &[u8]) -> bool {
    parse_scaled(cell, 0).is_some()
}
