//! The usual mistakes, each with the writes that the firmware meant if it was made.

mod data;
mod framing;
mod pins;
mod rs;

use ks07xx_capture::TimingReport;
use ks07xx_capture::sense::Write;

use crate::kind::Kind;
use crate::reading::Reading;
use crate::tally::Tally;

/// The points that undoing a mistake must gain: more than one mistyped byte loses.
const CLEAR_GAIN: i32 = 10;

pub(crate) struct Suspect {
    pub(crate) kind: Kind,
    /// The mistake, and how to undo it, as the start of a sentence.
    pub(crate) claim: String,
    pub(crate) meant: Vec<Write>,
    /// When it was made, if not from the start.
    pub(crate) time_ps: Option<i64>,
    needed_gain: i32,
    /// Points that count against it; below zero, for it.
    handicap: i32,
    /// It is among dozens of like guesses, so it needs more than points.
    is_one_of_many: bool,
    /// The pins show it, where the others are only the best of several guesses.
    is_fact: bool,
}

impl Suspect {
    fn new(kind: Kind, claim: impl Into<String>, meant: impl IntoIterator<Item = Write>) -> Self {
        Self {
            kind,
            claim: claim.into(),
            meant: meant.into_iter().collect(),
            time_ps: None,
            needed_gain: CLEAR_GAIN,
            handicap: 0,
            is_one_of_many: false,
            is_fact: false,
        }
    }
}

/// What is known besides the stretch itself.
pub(crate) struct Evidence<'a> {
    pub(crate) tally: &'a Tally,
    pub(crate) timing: &'a TimingReport,
    /// The bytes that the chip took are poor enough for unlikely mistakes to be tried.
    pub(crate) is_poor: bool,
    /// Every clock is in the capture and in its selection, so their number means something.
    pub(crate) can_count_clocks: bool,
}

/// The mistake whose undoing makes the most sense of the bytes, if it makes enough. Among equals
/// the first wins, so the plainer mistakes come first.
pub(crate) fn likeliest(reading: &Reading, evidence: &Evidence) -> Option<Suspect> {
    let taken = &reading.sense;
    let weigh = |suspect: Suspect| {
        let meant = reading.sense_of(&suspect.meant);
        let gain = meant.points - suspect.handicap - taken.points;
        let is_convincing = meant.is_sensible()
            && gain >= suspect.needed_gain
            && (!suspect.is_one_of_many || meant.mends(taken));
        is_convincing.then_some((gain, suspect))
    };
    let families = [pins::all, rs::all, data::all, framing::all];
    let suspects = families.iter().flat_map(|all| all(reading, evidence));
    suspects
        .filter_map(weigh)
        .min_by_key(|(gain, suspect)| (!suspect.is_fact, -gain))
        .map(|(_, suspect)| suspect)
}

/// A time as the warnings' headings give it.
fn seconds(time_ps: i64) -> String {
    format!("{:.9} s", ks07xx_capture::Picoseconds(time_ps).seconds())
}

fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}
