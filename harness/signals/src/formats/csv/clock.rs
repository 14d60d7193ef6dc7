//! Where a table's times come from.

use chrono::{DateTime, FixedOffset, NaiveDateTime, NaiveTime};

use crate::error::Error;
use crate::time::{PS_PER_SECOND, SampleRate, parse_scaled};

/// What a column's heading says of the times in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TimeUnit {
    /// This power of ten of a picosecond.
    Power(i32),
    Samples,
    /// Vivado's ILA numbers its samples.
    Ila,
    /// SignalTap names a unit, but counts one of it for each sample until it is told the period.
    SignalTap(i32),
    Unstated,
}

fn power_of(unit: &str) -> Option<i32> {
    ks07xx_model::time_unit(unit).map(|power| power as i32)
}

impl TimeUnit {
    /// `None` if the heading is not that of a time column.
    pub(super) fn of_heading(heading: &str) -> Option<Self> {
        let heading = heading.to_lowercase();
        let mut words = heading
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| !word.is_empty());
        match (words.next()?, words.next()) {
            ("time" | "times" | "timestamp", None) => Some(Self::Unstated),
            ("time", Some("unit")) => power_of(words.next()?).map(Self::SignalTap),
            ("time", Some("in")) => power_of(words.next()?).map(Self::Power),
            ("time" | "times" | "timestamp" | "t", Some(unit)) => power_of(unit).map(Self::Power),
            ("sample", Some("in")) if words.next() == Some("buffer") => Some(Self::Ila),
            ("sample" | "samples", None | Some("number" | "index")) => Some(Self::Samples),
            (unit, None) if unit.ends_with("seconds") => power_of(unit).map(Self::Power),
            _ => None,
        }
    }

    /// The unit that a row of units below the headings gives.
    pub(super) fn of_units_row(cell: &str) -> Option<Self> {
        power_of(cell.trim_matches(['[', ']', '(', ')'])).map(Self::Power)
    }
}

/// What sigrok's comments say.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SigrokFacts {
    pub(super) rate: Option<SampleRate>,
    pub(super) wrote_file: bool,
    /// Up to 0.5 it rounds the period down and adds it up, so 24 MHz becomes 41 ns a sample.
    pub(super) truncates_period: bool,
}

/// Turns a row into a time.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clock {
    /// There is no time column, and each row is one sample.
    Rows(SampleRate),
    /// The column counts `step` for each sample.
    Samples {
        column: usize,
        step: i64,
        rate: SampleRate,
    },
    /// A cell that has no unit of its own counts 10^`power` picoseconds.
    Times { column: usize, power: i32 },
    /// Dates or times of day, which count from the first row's.
    Calendar {
        column: usize,
        origin: NaiveDateTime,
    },
}

impl Clock {
    /// `early` holds the time column's first cells.
    pub(super) fn new(
        time: Option<(usize, TimeUnit)>,
        early: &[&[u8]],
        sigrok: SigrokFacts,
        rate: Option<SampleRate>,
        assumptions: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let Some((column, unit)) = time else {
            return rate.map(Self::Rows).ok_or(Error::NoSampleRate);
        };
        if let Some(origin) = early.first().and_then(|cell| calendar_time(cell)) {
            return Ok(Self::Calendar { column, origin });
        }
        let times = |power| Self::Times { column, power };
        let samples = |step, rate| Self::Samples { column, step, rate };
        let steps = whole_steps(early);
        let is_counted = steps.iter().min() == Some(&1);
        Ok(match (unit, sigrok.rate.filter(|_| sigrok.wrote_file)) {
            (TimeUnit::Samples, _) => samples(1, rate.ok_or(Error::NoSampleRate)?),
            (TimeUnit::SignalTap(power), _) if !is_counted => times(power),
            // Only in these units can a step of 1 be a period that the user has set.
            (TimeUnit::SignalTap(power @ (6 | 9)), _) if rate.is_none() => times(power),
            (TimeUnit::Ila | TimeUnit::SignalTap(_), _) => {
                samples(1, rate.ok_or(Error::CountsSamples)?)
            }
            (_, Some(rate)) if sigrok.truncates_period => samples(truncated_period(rate), rate),
            (TimeUnit::Power(power), _) => times(power),
            (TimeUnit::Unstated, Some(rate)) => times(12 - sigrok_digits(rate) as i32),
            _ if early.iter().any(|cell| with_unit(cell).is_some()) => times(NO_UNIT),
            _ if steps.is_empty() => {
                assumptions.push(
                    "the time column names no unit, as `Time [us]` would; it is taken as seconds"
                        .to_owned(),
                );
                times(12)
            }
            _ => {
                let (clock, meaning) = rate
                    .and_then(|rate| Self::by_steps(column, &steps, rate))
                    .ok_or_else(|| unknown_unit(rate))?;
                assumptions.push(format!(
                    "the time column names no unit; going by the sample rate, it counts {meaning}"
                ));
                clock
            }
        })
    }

    /// The clock under which whole numbers with these steps fall on the samples.
    fn by_steps(column: usize, steps: &[i64], rate: SampleRate) -> Option<(Self, &'static str)> {
        let samples = |step| Self::Samples { column, step, rate };
        let truncated = truncated_period(rate);
        let is_uneven = !10u64.pow(sigrok_digits(rate)).is_multiple_of(rate.hertz());
        if is_uneven && truncated > 1 && steps.iter().all(|step| step % truncated == 0) {
            return Some((
                samples(truncated),
                "sample periods that sigrok rounded down",
            ));
        }
        for (power, name) in [(0, "picoseconds"), (3, "nanoseconds"), (6, "microseconds")] {
            let period = (PS_PER_SECOND / 10u64.pow(power)) as f64 / rate.hertz() as f64;
            // Rounding moves a step by up to one unit, which says little of a short period.
            let slack = if period.fract() == 0.0 { 0.0 } else { 1.0 };
            let fits = |&step: &i64| {
                let whole = (step as f64 / period).round().max(1.0);
                (step as f64 - whole * period).abs() <= slack
            };
            if period > 4.0 * slack && steps.iter().all(fits) {
                let power = power as i32;
                return Some((Self::Times { column, power }, name));
            }
        }
        let is_each_sample = steps.iter().all(|&step| step == 1);
        is_each_sample.then_some((samples(1), "samples"))
    }

    pub(super) fn column(self) -> Option<usize> {
        match self {
            Self::Rows(_) => None,
            Self::Samples { column, .. }
            | Self::Times { column, .. }
            | Self::Calendar { column, .. } => Some(column),
        }
    }

    /// The time in a cell of the time column.
    #[inline]
    pub(super) fn read(self, cell: &[u8]) -> Option<i64> {
        match self {
            Self::Rows(_) => None,
            Self::Samples { step, rate, .. } => rate.time_of(parse_scaled(cell, 0)? / step),
            Self::Times { power, .. } => parse_scaled(cell, power).or_else(|| with_unit(cell)),
            Self::Calendar { origin, .. } => {
                let since = calendar_time(cell)?.signed_duration_since(origin);
                since.num_nanoseconds()?.checked_mul(1000)
            }
        }
    }
}

/// The power for a column whose cells bring their units. No bare number but 0 fits under it.
const NO_UNIT: i32 = 1000;

#[cold]
fn unknown_unit(rate: Option<SampleRate>) -> Error {
    let other_way = match rate {
        Some(_) => "(the sample rate does not settle it)",
        None => "or give the analyser's rate, as in --sample-rate 24MHz",
    };
    Error::TimeBase(format!(
        "the time column holds whole numbers and names no unit; head it `Time [ns]`, `Time [us]` or `Sample` {other_way}"
    ))
}

/// The steps between different times. There are none unless all the times are whole numbers.
fn whole_steps(cells: &[&[u8]]) -> Vec<i64> {
    let whole = |cell: &&[u8]| {
        // A spreadsheet may have made 41.0 of 41.
        parse_scaled(cell, 0).filter(|&number| {
            let billionths = parse_scaled(cell, 9);
            billionths.is_none_or(|exact| Some(exact) == number.checked_mul(1_000_000_000))
        })
    };
    let times: Vec<_> = cells
        .iter()
        .map(whole)
        .collect::<Option<_>>()
        .unwrap_or_default();
    let steps = times.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
    steps.filter(|&step| step > 0).collect()
}

/// A time such as `62.8 us`, or `4.860 530 ms` with its digits in groups.
pub(super) fn with_unit(cell: &[u8]) -> Option<i64> {
    let text = str::from_utf8(cell).ok()?;
    let number = text.trim_end_matches(char::is_alphabetic);
    let power = power_of(&text[number.len()..].to_lowercase())?;
    parse_scaled(number.replace(char::is_whitespace, "").as_bytes(), power)
}

/// An ISO 8601 date and time, with or without its zone, or a time of day.
pub(super) fn calendar_time(cell: &[u8]) -> Option<NaiveDateTime> {
    let text = str::from_utf8(cell)
        .ok()
        .filter(|text| text.contains(':'))?;
    let text = text.replacen(' ', "T", 1).replace(',', ".");
    let zoned = text
        .parse::<DateTime<FixedOffset>>()
        .map(|time| time.naive_utc());
    let of_day = |time: NaiveTime| DateTime::UNIX_EPOCH.date_naive().and_time(time);
    zoned
        .or_else(|_| text.parse())
        .or_else(|_| text.parse().map(of_day))
        .ok()
}

/// What libsigrok up to 0.5 adds to the time for each sample.
fn truncated_period(rate: SampleRate) -> i64 {
    10i64.pow(sigrok_digits(rate)) / rate.hertz() as i64
}

/// sigrok counts time in the largest of s, ms, us, ns and ps that is no longer than a sample.
fn sigrok_digits(rate: SampleRate) -> u32 {
    (0..12)
        .step_by(3)
        .find(|&digits| 10u64.pow(digits) >= rate.hertz())
        .unwrap_or(12)
}
