//! Parses the step lines of a vector file.

use ks07xx_model::{Level, SEGS};
use ks07xx_ports::Output;

use super::header::KEYWORDS;
use super::lexer::{Parsed, Words, quote};
use super::literal::byte;
use super::words::{HERTZ, nanoseconds};
use crate::program::{Chips, Expect, MAX_STEPS, Pin, Step, Timing, Wait};

const STEPS: &str =
    "cmd, data, read, status, reset, wait, bits, clash, select, deselect, timing, rule, expect";

pub fn is_keyword(word: &str) -> bool {
    STEPS.split(", ").any(|keyword| keyword == word)
}

/// Appends the steps of a line that is not part of a `cmd` or `data` list.
pub fn parse(words: &mut Words, steps: &mut Vec<Step>) -> Parsed<()> {
    let step = match words.next("a keyword")? {
        keyword @ ("read" | "status") => {
            let any_or_byte = |word: &str| (word != "xx").then(|| byte(word)).transpose();
            let values = words.list(MAX_STEPS, any_or_byte)?;
            if values.is_empty() {
                return Err(format!(
                    "`{keyword}` needs a value for each read; xx accepts any"
                ));
            }
            steps.extend(values.into_iter().map(if keyword == "read" {
                Step::Read
            } else {
                Step::Status
            }));
            return Ok(());
        }
        "reset" => reset(words)?,
        "wait" => Step::Wait(wait(words)?),
        "bits" => bits(words)?,
        "clash" => Step::Clash,
        "select" => Step::Select(words.named()?),
        "deselect" => Step::Deselect,
        "timing" => Step::Timing(timing(words)?),
        "rule" => Step::Rule(words.parse("a rule id")?),
        "expect" => Step::Expect(Box::new(expect(words)?)),
        word => return Err(unknown_keyword(word)),
    };
    steps.push(step);
    Ok(())
}

pub fn unknown_keyword(word: &str) -> String {
    let advice = if byte(word).is_ok() {
        "put `cmd` or `data` before bytes".into()
    } else {
        format!(
            "steps are {STEPS}; header lines are {}",
            KEYWORDS.join(", ")
        )
    };
    format!("unknown keyword {}; {advice}", quote(word))
}

fn reset(words: &mut Words) -> Parsed<Step> {
    let chips = match words.peek() {
        None | Some("after" | "for") => Chips::Both,
        Some(_) => words.named()?,
    };
    let mut time_after = |word| {
        words
            .take(word)
            .then(|| words.scaled(&nanoseconds()))
            .transpose()
    };
    let after_ns = time_after("after")?;
    Ok(Step::Reset {
        chips,
        after_ns,
        width_ns: time_after("for")?.unwrap_or(0),
    })
}

fn wait(words: &mut Words) -> Parsed<Wait> {
    #[derive(Clone, Copy)]
    enum Unit {
        Nanos(f64),
        Counted(fn(u32) -> Wait),
    }
    if words.take("row") {
        return Ok(Wait::Row(words.integer("a row")?));
    }
    let (frames, lines) = (Unit::Counted(Wait::Frames), Unit::Counted(Wait::Lines));
    let mut units = vec![
        ("frames", frames),
        ("frame", frames),
        ("lines", lines),
        ("line", lines),
    ];
    let times = nanoseconds().into_iter();
    units.extend(times.map(|(name, scale)| (name, Unit::Nanos(scale))));
    // The casts saturate, and the limit on a program's length then refuses the result.
    match words.quantity(&units)? {
        (number, Unit::Nanos(scale)) => Ok(Wait::Nanos((number * scale).round() as u64)),
        (number, Unit::Counted(wait)) if number.fract() == 0.0 => Ok(wait(number as u32)),
        _ => Err("lines and frames are counted in whole numbers".into()),
    }
}

fn bits(words: &mut Words) -> Parsed<Step> {
    let usage = || "write `bits cmd` or `bits data`, then 1 to 7 binary digits".to_owned();
    let rs = words.take("data");
    if !rs && !words.take("cmd") {
        return Err(usage());
    }
    let digits = words.next("a run of bits")?;
    let binary = digits.len() < 8 && !digits.starts_with('+');
    let value = u8::from_str_radix(digits, 2)
        .ok()
        .filter(|_| binary)
        .ok_or_else(usage)?;
    Ok(Step::Bits {
        rs,
        value,
        count: digits.len() as u8,
    })
}

fn timing(words: &mut Words) -> Parsed<Timing> {
    let mut timing = Timing::default();
    while words.peek().is_some() {
        match words.next("a timing field")? {
            "framing" => timing.framing = words.named()?,
            "cs" => timing.select_pin = words.named()?,
            "sclk" if words.take("high") => timing.sclk_idle_high = true,
            "sclk" if words.take("low") => timing.sclk_idle_high = false,
            "sclk" => return Err("`sclk` rests `high` or `low`".into()),
            "noise" => timing.noise = byte(words.next("a noise byte")?)?,
            field => {
                let slacks = timing.slacks();
                let names = slacks.each_ref().map(|(name, _)| *name).join(", ");
                let (_, slack) = slacks
                    .into_iter()
                    .find(|(name, _)| *name == field)
                    .ok_or_else(|| {
                        format!(
                            "{} is not a timing field: {names}, framing, cs, sclk, noise",
                            quote(field)
                        )
                    })?;
                *slack = words.integer("a number of nanoseconds")?;
            }
        }
    }
    Ok(timing)
}

fn expect(words: &mut Words) -> Parsed<Expect> {
    if words.take("ram") {
        let (page, index) = (words.integer("a page")?, words.integer("an index")?);
        Ok(Expect::Ram {
            page,
            index,
            bytes: some(words.list(2 * SEGS, byte)?)?,
        })
    } else if words.take("pixels") {
        match (words.parse("a COM pin"), words.parse("a SEG pin")) {
            (Ok(Pin::Com(com)), Ok(Pin::Seg(seg))) => Ok(Expect::Pixels {
                com,
                seg,
                shares: some(words.list(SEGS, share)?)?,
            }),
            _ => Err(
                "`expect pixels` takes com0 to com63 or coms, then seg0 to seg131, then shares"
                    .into(),
            ),
        }
    } else if words.take("frequency") {
        let port: Output = words.named()?;
        let (number, scale) = words.quantity(&HERTZ)?;
        if port.width() != 1 || !(number * scale).is_finite() {
            return Err("`expect frequency` takes a one-bit output and a frequency".into());
        }
        Ok(Expect::Frequency(port, number * scale))
    } else if words.take("glass") {
        Ok(Expect::Glass)
    } else if words.take("indicator") {
        Ok(Expect::Indicator(words.integer("a number of lit frames")?))
    } else {
        let pin = words
            .parse("what to expect")
            .map_err(|message| message + "; or ram, pixels, frequency, glass, indicator")?;
        let value = match pin {
            Pin::Port(_) => words.integer("a value")?,
            Pin::Com(_) | Pin::Seg(_) => words.parse::<Level>("a level")?.code().into(),
        };
        Ok(Expect::Pin(pin, value))
    }
}

fn some<T>(values: Vec<T>) -> Parsed<Vec<T>> {
    if values.is_empty() {
        Err("the expected values are missing".into())
    } else {
        Ok(values)
    }
}

fn share(word: &str) -> Parsed<(u8, u8)> {
    let (part, whole) = word.split_once('/').unwrap_or((word, "1"));
    match (part.parse(), whole.parse()) {
        (Ok(part), Ok(whole)) if whole > 0 && part <= whole => Ok((part, whole)),
        _ => Err(format!(
            "{} is not a share: 0, 1, or a fraction such as 5/15",
            quote(word)
        )),
    }
}
