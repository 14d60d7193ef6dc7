//! One row of the timing table.

use std::fmt;
use std::str::FromStr;

use ks07xx_capture::{LimitReport, Picoseconds};
use ks07xx_model::{Rule, time_unit};
use serde::{Serialize, Serializer};

/// A time in picoseconds that is seconds in JSON.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seconds(pub i64);

impl Serialize for Seconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(Picoseconds(self.0).seconds())
    }
}

/// From `1.5ms`, `-20 us` or a bare number of seconds.
impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_lowercase();
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = Some(&text[number.len()..]).filter(|unit| !unit.is_empty());
        let parts = number
            .trim()
            .parse::<f64>()
            .ok()
            .zip(time_unit(unit.unwrap_or("s")));
        let time_ps = parts.map(|(number, power)| number * 10f64.powi(power as i32));
        time_ps
            .filter(|time_ps| time_ps.abs() < i64::MAX as f64)
            .map(|time_ps| Self(time_ps.round() as i64))
            .ok_or("give a time such as 0.25s, 12.5ms or 300us")
    }
}

/// An instant, as an analyser's cursor shows it.
impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:.9} s", Picoseconds(self.0).seconds()))
    }
}

/// How one limit of the AC table was kept.
#[derive(Serialize)]
pub struct TimingRow {
    rule: Rule,
    name: &'static str,
    /// `pass`, `violated`, `unresolved` or `unmeasured`.
    verdict: &'static str,
    limit: Seconds,
    maximum: bool,
    measurements: u64,
    violations: u64,
    unresolved: u64,
    worst: Option<Worst>,
}

#[derive(Serialize)]
struct Worst {
    measured: Seconds,
    margin: Seconds,
    time: Seconds,
}

impl From<&LimitReport> for TimingRow {
    fn from(report: &LimitReport) -> Self {
        Self::of(report.limit.name(), report)
    }
}

impl TimingRow {
    pub(crate) fn of(name: &'static str, report: &LimitReport) -> Self {
        Self {
            rule: report.limit.rule(),
            name,
            verdict: match (report.violations, report.unresolved, report.measurements) {
                (1.., ..) => "violated",
                (_, 1.., _) => "unresolved",
                (.., 1..) => "pass",
                _ => "unmeasured",
            },
            limit: Seconds(report.limit_ps),
            maximum: report.limit.is_maximum(),
            measurements: report.measurements,
            violations: report.violations,
            unresolved: report.unresolved,
            worst: report.worst.map(|worst| Worst {
                measured: Seconds(worst.measured_ps),
                margin: Seconds(worst.margin_ps()),
                time: Seconds(worst.time_ps),
            }),
        }
    }

    /// The line above the rows.
    pub const HEADING: &str =
        "rule   interval                 limit        worst       margin               at";
}

impl fmt::Display for TimingRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = format!(
            "{} {}",
            if self.maximum { "<=" } else { ">=" },
            Picoseconds(self.limit.0)
        );
        write!(f, "{:<6} {:<19} {limit:>10}", self.rule.id(), self.name)?;
        let Some(worst) = &self.worst else {
            return write!(f, " {:>12}", "not seen");
        };
        let (measured, margin) = (Picoseconds(worst.measured.0), Picoseconds(worst.margin.0));
        write!(
            f,
            " {measured:>12} {margin:>12} {:>16}  {}",
            worst.time, self.verdict
        )?;
        match [self.violations, self.unresolved]
            .into_iter()
            .find(|&count| count > 0)
        {
            Some(count) => write!(f, " in {count} of {}", self.measurements),
            None => Ok(()),
        }
    }
}
