//! The header lines that describe the wires, both ways.

use std::fmt::{self, Display, Formatter};

use super::lexer::{Parsed, Words, quote};
use super::words::nanoseconds;
use crate::program::{Spikes, Wires};

const PICOSECONDS: [(&str, f64); 2] = [("ps", 1.0), ("ns", 1e3)];

/// Parses the rest of a `skew`, `aperture`, `filter`, `timing-unit` or `spikes` line.
pub fn parse(keyword: &str, words: &mut Words, wires: &mut Wires) -> Parsed<()> {
    match keyword {
        "skew" => loop {
            let bit = wire(words)?;
            wires.delays_ps[bit] = delay(words)?;
            if words.peek().is_none() {
                break;
            }
        },
        "aperture" => wires.aperture_ps = delay(words)?,
        "filter" if words.take("on") => wires.filter = true,
        "filter" if words.take("off") => wires.filter = false,
        "filter" => return Err("`filter` takes `on` or `off`".into()),
        "timing-unit" => wires.timing_unit_ns = Some(words.scaled(&nanoseconds())?),
        _ => wires.spikes = Some(spikes(words)?),
    }
    Ok(())
}

fn spikes(words: &mut Words) -> Parsed<Spikes> {
    let then = |words: &mut Words, word| match words.take(word) {
        true => Ok(()),
        false => Err("write it as in `spikes 2 ns after 20 ns on rw_wr resetb`"),
    };
    let width_ps = words.scaled(&PICOSECONDS)?;
    then(words, "after")?;
    let after_ps = words.scaled(&PICOSECONDS)?;
    then(words, "on")?;
    let mut spikes = Spikes::new(some_wires(words)?, after_ps, width_ps);
    if words.take("into") {
        spikes.victims = some_wires(words)?;
    }
    Ok(spikes)
}

fn some_wires(words: &mut Words) -> Parsed<u32> {
    let mut pins = 1 << wire(words)?;
    while words.peek().is_some_and(|word| word != "into") {
        pins |= 1 << wire(words)?;
    }
    Ok(pins)
}

fn names_of(pins: u32) -> String {
    let named = Wires::names().filter(|(bit, _)| pins >> bit & 1 != 0);
    named.map(|(_, name)| name).collect::<Vec<_>>().join(" ")
}

fn delay(words: &mut Words) -> Parsed<u16> {
    let ps = words.scaled(&PICOSECONDS)?;
    ps.try_into().map_err(|_| "the most is 65 ns".into())
}

fn wire(words: &mut Words) -> Parsed<usize> {
    let word = match words.next("an input")? {
        "sclk" => "db6",
        "sid" => "db7",
        word => word,
    };
    let found = Wires::names().find(|(_, name)| name == word);
    found.map(|(bit, _)| bit).ok_or_else(|| {
        let names: Vec<String> = Wires::names().map(|(_, name)| name).collect();
        format!("{} is not an input: {}", quote(word), names.join(", "))
    })
}

/// The header lines for whatever is not ideal.
impl Display for Wires {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let delayed = Self::names().filter(|(bit, _)| self.delays_ps[*bit] > 0);
        let delays = delayed.map(|(bit, name)| format!(" {name}={}ps", self.delays_ps[bit]));
        let delays: String = delays.collect();
        if !delays.is_empty() {
            writeln!(f, "skew{delays}")?;
        }
        if self.aperture_ps > 0 {
            writeln!(f, "aperture {} ps", self.aperture_ps)?;
        }
        if self.filter {
            writeln!(f, "filter on")?;
        }
        if let Some(spikes) = self.spikes {
            let (width, after, pins) = (spikes.width_ps, spikes.after_ps, names_of(spikes.pins));
            write!(f, "spikes {width} ps after {after} ps on {pins}")?;
            match spikes.victims {
                0 => writeln!(f)?,
                victims => writeln!(f, " into {}", names_of(victims))?,
            }
        }
        if let Some(ns) = self.timing_unit_ns {
            writeln!(f, "timing-unit {ns} ns")?;
        }
        Ok(())
    }
}
