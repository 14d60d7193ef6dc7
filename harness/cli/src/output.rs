//! Standard output and error, without the panics of `println!`, and with control characters escaped.

use std::env;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use crate::error::Error;
use crate::files::{Escaping, escaped};

/// Prints a result, and a line end.
pub fn print(text: impl Display) -> Result<(), Error> {
    stream(|out| writeln!(out, "{text}"))
}

/// Prints a result as one JSON object.
pub fn json(value: &impl serde::Serialize) -> Result<(), Error> {
    stream(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// Prints a long result. A reader that has seen enough, such as `head`, is no error.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    unescaped(|out| write(&mut Escaping::new(out)))
}

/// Prints a drawing, which may have colours and holds none of the user's text.
pub fn drawing(text: &str, as_note: bool) -> Result<(), Error> {
    if as_note {
        let _ = writeln!(io::stderr(), "{text}");
        return Ok(());
    }
    unescaped(|out| writeln!(out, "{text}"))
}

fn unescaped(
    write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>,
) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a message that is not part of the result. If that fails there is nowhere to say so.
pub fn note(text: impl Display) {
    let _ = writeln!(Escaping::new(io::stderr()), "{text}");
}

/// Parses the command line, or exits. clap would quote a bad argument raw.
pub fn arguments<T: clap::Parser>() -> T {
    T::try_parse().unwrap_or_else(|error| {
        let shown = env::args_os().map(|word| escaped(word.display()));
        T::try_parse_from(shown).err().unwrap_or(error).exit()
    })
}

/// A command for the user to copy: this program as it was started, then `arguments`.
///
/// `scripts/ks07xx` gives its own name, since the bare binary would not notice an edit to the RTL.
pub fn command_line(arguments: &[&str]) -> String {
    if let Ok(script) = env::var("KS07XX_SCRIPT") {
        let arguments = shlex::try_join(arguments.iter().copied()).unwrap_or_default();
        return format!("{script} {arguments}");
    }
    let program = env::args_os().next().unwrap_or("ks07xx".into());
    let program = program.to_string_lossy();
    let words = std::iter::once(&*program).chain(arguments.iter().copied());
    shlex::try_join(words).unwrap_or_default()
}
