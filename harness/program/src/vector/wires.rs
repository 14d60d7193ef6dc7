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
    let mut pins = 1 << wire(words)?;
    while words.peek().is_some() {
        pins |= 1 << wire(words)?;
    }
    Ok(Spikes::new(pins, after_ps, width_ps))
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
            let pins = Self::names().filter(|(bit, _)| spikes.pins >> bit & 1 != 0);
            let pins: Vec<String> = pins.map(|(_, name)| name).collect();
            let (width, after, pins) = (spikes.width_ps, spikes.after_ps, pins.join(" "));
            writeln!(f, "spikes {width} ps after {after} ps on {pins}")?;
        }
        if let Some(ns) = self.timing_unit_ns {
            writeln!(f, "timing-unit {ns} ns")?;
        }
        Ok(())
    }
}
