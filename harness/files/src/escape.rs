//! Keeps a user's text from giving orders to a terminal.

use std::fmt::Display;
use std::io::{self, Write};

/// A control character, or one that reorders the text around it.
fn is_order(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// JSON's form, so that the same filter leaves the value of a JSON string as it was.
fn escape(c: char) -> String {
    format!("\\u{:04x}", u32::from(c))
}

/// A name for a message: on one line, with each control character written as in `\u001b`.
pub fn escaped(name: impl Display) -> String {
    let show = |c| if is_order(c) { escape(c) } else { c.into() };
    name.to_string().chars().map(show).collect()
}

/// Escapes the control characters of all that passes, but for line ends and tabs.
///
/// Each write must hold whole characters, as those of `write!` do.
pub struct Escaping<W>(W);

impl<W: Write> Escaping<W> {
    /// Writes to `out`.
    pub fn new(out: W) -> Self {
        Self(out)
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Nearly all of a long listing takes this way.
        if bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
            return self.0.write(bytes);
        }
        for c in String::from_utf8_lossy(bytes).chars() {
            if is_order(c) && !matches!(c, '\n' | '\t') {
                self.0.write_all(escape(c).as_bytes())?;
            } else {
                self.0.write_all(c.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[test]
fn orders_are_escaped_and_text_is_not() {
    let (text, mut out) = ("µ\x1b[2J\r\u{9b}\u{202e}\t▀\n", Vec::new());
    write!(Escaping::new(&mut out), "{text}").unwrap();
    assert_eq!(out, "µ\\u001b[2J\\u000d\\u009b\\u202e\t▀\n".as_bytes());
    assert_eq!(escaped("a\nb\x07"), "a\\u000ab\\u0007");
}
