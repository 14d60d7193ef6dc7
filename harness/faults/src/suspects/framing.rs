//! Bytes that start at the wrong clock: padding, frames of another length, and slips.

use ks07xx_capture::Pins;
use ks07xx_capture::sense::{Sense, Write};

use super::{CLEAR_GAIN, Evidence, Suspect, counted, seconds};
use crate::kind;
use crate::reading::Reading;

/// The longest frame that an SPI unit sends.
const LONGEST_FRAME: usize = 32;
/// In a longer run of instructions, only the pauses place a slip.
const LONGEST_SEARCH: usize = 64;

pub(super) fn all(reading: &Reading, evidence: &Evidence) -> Vec<Suspect> {
    let places = (2..=4).flat_map(|size| (0..size).map(move |place| (size, place)));
    let mut suspects: Vec<_> = places
        .filter_map(|(size, place)| padded(reading, size, place))
        .collect();
    if reading.is_serial() && evidence.can_count_clocks {
        let selections = selections(reading);
        if evidence.is_poor {
            suspects.extend(other_lengths(&selections));
            suspects.push(late_data(&selections));
        }
        suspects.extend(slips(reading, &selections));
    }
    suspects
}

/// Each instruction is byte `place` of a word of `size` bytes, whose others are filler or copies.
fn padded(reading: &Reading, size: usize, place: usize) -> Option<Suspect> {
    let runs = || reading.taken.chunk_by(|a, b| a.is_data == b.is_data);
    let words = || runs().flat_map(|run| run.chunks_exact(size));
    let instructions = || words().filter(|word| !word[0].is_data);
    let filler = instructions().next()?[(place + 1) % size].byte;
    let is_filled = |with: &dyn Fn(&[Write]) -> u8| {
        instructions().all(|word| (0..size).all(|at| at == place || word[at].byte == with(word)))
    };
    let (kind, how) = if is_filled(&|word| word[place].byte) {
        (kind::REPEATED, format!("each byte comes {size} times"))
    } else if is_filled(&|_| filler) {
        let (before, after) = (place, size - 1 - place);
        let sides = [(before, "before"), (after, "after")].into_iter();
        let sides = sides.filter(|(count, _)| *count > 0).map(|(count, side)| {
            format!(
                "{} {side} it",
                vec![format!("{filler:02X}"); count].join(" ")
            )
        });
        let sides = sides.collect::<Vec<_>>().join(" and ");
        let bits = 8 * size;
        let how = format!("each instruction is padded to {bits} bits, with {sides}");
        (kind::PADDING, how)
    } else {
        return None;
    };
    let meant: Vec<_> = words().map(|word| word[place]).collect();
    let sense = reading.sense_of(&meant);
    // The capture may end inside a word.
    let mut whole_runs = runs().rev().skip(1).filter(|run| !run[0].is_data);
    let is_regular = whole_runs.all(|run| run.len() % size == 0);
    (is_regular && (sense.has_set_up() || sense.whole_addresses >= 2)).then(|| Suspect {
        // A filler of 00 is a valid instruction, so the padded stream may score as well.
        needed_gain: i32::MIN,
        is_fact: kind == kind::PADDING,
        ..Suspect::new(kind, format!("{how}. Taken once each"), meant)
    })
}

/// A rise of SCLK, with the levels that the chip takes there.
#[derive(Clone, Copy)]
struct Clock {
    time_ps: i64,
    sid: bool,
    rs: bool,
}

/// The clocks from the chip's bit counter starting to its being cleared.
#[derive(Default)]
struct Selection {
    clocks: Vec<Clock>,
    /// It began before the stretch did, or goes on after it.
    is_headless: bool,
    is_unfinished: bool,
    /// It began with the select, and not with the end of a reset.
    is_by_select: bool,
}

fn selections(reading: &Reading) -> Vec<Selection> {
    let is_running = |pins: Pins| pins.is_selected() && pins.is_high(Pins::RESETB);
    let (mut all, mut current) = (Vec::new(), Selection::default());
    current.is_headless = is_running(reading.edges[0].pins);
    for pair in reading.edges.windows(2) {
        let (before, after) = (pair[0].pins, pair[1].pins);
        current.is_by_select |= !before.is_selected() && is_running(after);
        let rose = !before.0 & after.0 & Pins::SCLK != 0;
        if rose && (is_running(after) || current.clocks.len() % 8 == 7) {
            current.clocks.push(Clock {
                time_ps: pair[1].time_ps,
                sid: after.is_high(Pins::SID),
                rs: before.is_high(Pins::RS),
            });
        }
        if !is_running(after) && is_running(before) {
            all.push(std::mem::take(&mut current));
        }
    }
    current.is_unfinished = true;
    all.push(current);
    all.retain(|selection| !selection.clocks.is_empty());
    all
}

/// The byte that starts at clock `from`. Bits outside `clocks` count as 0.
fn byte_at(clocks: &[Clock], from: isize) -> u8 {
    let bit = |at: isize| usize::try_from(at).is_ok_and(|at| clocks.get(at).is_some_and(|c| c.sid));
    (from..from + 8).fold(0, |byte, at| byte << 1 | u8::from(bit(at)))
}

/// Frames of each length that the selections allow, with the byte at each place in them.
fn other_lengths(selections: &[Selection]) -> Vec<Suspect> {
    let is_whole = |selection: &&Selection| !selection.is_headless && !selection.is_unfinished;
    let whole = || selections.iter().filter(is_whole);
    let longest = whole().next().map_or(16, |_| LONGEST_FRAME);
    let fits = |length: &usize| whole().all(|selection| selection.clocks.len() % length == 0);
    let mut suspects = Vec::new();
    for length in (9..=longest).filter(fits) {
        for offset in 0..=length - 8 {
            let read = |has_flag: bool| {
                let frames = selections
                    .iter()
                    .flat_map(|s| s.clocks.chunks_exact(length));
                frames.map(move |frame| Write {
                    is_data: match has_flag {
                        true => frame[offset - 1].sid,
                        false => frame[offset + 7].rs,
                    },
                    byte: byte_at(frame, offset as isize),
                })
            };
            let frames = format!("the bytes are sent in {length}-bit frames");
            if offset > 0 {
                let claim = format!("{frames}, with RS as the bit before each. Read that way");
                let flagged = Suspect::new(kind::FRAME_LENGTH, claim, read(true));
                let shows_flag = flagged.meant.iter().any(|write| write.is_data);
                suspects.push(Suspect {
                    handicap: if shows_flag { -2 } else { 1 },
                    ..flagged
                });
            }
            // Leaving out whole bytes that are not padding can flatter a driver's own mistake.
            if length % 8 == 0 && offset % 8 == 0 {
                continue;
            }
            let claim = format!("{frames}, from clock {} of each. Read that way", offset + 1);
            suspects.push(Suspect::new(kind::FRAME_LENGTH, claim, read(false)));
        }
    }
    suspects
}

/// Each bit reaches SID only after its clock, so the next clock takes it.
fn late_data(selections: &[Selection]) -> Suspect {
    let bytes = selections.iter().flat_map(|s| s.clocks.chunks_exact(8));
    let clocks: Vec<_> = bytes.flatten().copied().collect();
    let meant = (0..clocks.len()).step_by(8).map(|from| Write {
        is_data: clocks[from + 7].rs,
        byte: byte_at(&clocks, from as isize + 1),
    });
    let claim = "each bit reaches SID one clock late. Taken a clock sooner";
    Suspect {
        handicap: CLEAR_GAIN / 2,
        ..Suspect::new(kind::LATE_DATA, claim, meant)
    }
}

/// Where a run of clocks with one level of RS gained some, or lost some.
struct Slip {
    /// The earliest and the latest time that fit.
    times_ps: [i64; 2],
    surplus: isize,
    /// It is the first clock after the select fell, and a pause follows it or not.
    opens_selection: bool,
    is_apart: bool,
}

/// A run of clocks that makes no whole number of bytes. Its first bytes are counted from its start
/// and the rest from its end; the slip is where they meet.
struct Run<'a> {
    clocks: &'a [Clock],
    /// A longer wait for a clock is a pause, which firmware makes between bytes.
    pause_ps: i64,
}

impl Run<'_> {
    fn bytes(&self) -> usize {
        (self.clocks.len() + 3) / 8
    }

    fn surplus(&self) -> isize {
        self.clocks.len() as isize - 8 * self.bytes() as isize
    }

    fn start_of(&self, byte: usize, is_slipped: bool) -> isize {
        8 * byte as isize + if is_slipped { self.surplus() } else { 0 }
    }

    fn writes(&self, meeting: usize) -> impl Iterator<Item = Write> {
        (0..self.bytes()).map(move |byte| Write {
            is_data: self.clocks[0].rs,
            byte: byte_at(self.clocks, self.start_of(byte, byte >= meeting)),
        })
    }

    fn has_pause_before(&self, clock: isize) -> bool {
        let pair = usize::try_from(clock - 1).ok();
        let pair = pair.and_then(|from| self.clocks.get(from..from + 2));
        pair.is_some_and(|pair| pair[1].time_ps - pair[0].time_ps > self.pause_ps)
    }

    /// The first and the last of the meeting places that the sense and the pauses favour most.
    fn meetings(&self, sense: &Sense) -> [usize; 2] {
        let is_searched = !self.clocks[0].rs && self.bytes() <= LONGEST_SEARCH;
        let pause =
            |byte, is_slipped| i32::from(self.has_pause_before(self.start_of(byte, is_slipped)));
        let (mut pauses, mut best, mut places) = (0, i32::MIN, [0, 0]);
        for meeting in 0..=self.bytes() {
            let points = is_searched.then(|| {
                let mut then = sense.clone();
                self.writes(meeting).for_each(|write| then.take(write));
                then.points
            });
            let score = points.unwrap_or(0) + pauses;
            if score > best {
                (best, places[0]) = (score, meeting);
            }
            if score == best {
                places[1] = meeting;
            }
            pauses += pause(meeting, false) - pause(meeting, true);
        }
        places
    }

    fn time_of(&self, byte: usize) -> i64 {
        self.clocks[(8 * byte).min(self.clocks.len() - 1)].time_ps
    }
}

/// The writes with the bytes put back in step at each change of RS and each deselection.
fn slips(reading: &Reading, selections: &[Selection]) -> Option<Suspect> {
    let pairs = selections.iter().flat_map(|s| s.clocks.windows(2));
    let mut periods: Vec<_> = pairs
        .map(|pair| pair[1].time_ps - pair[0].time_ps)
        .collect();
    periods.sort_unstable();
    let usual_ps = *periods.get(periods.len() / 2)?;
    let (mut sense, mut meant, mut slips) = (Sense::new(reading.chip), Vec::new(), Vec::new());
    for selection in selections {
        let is_open = selection.is_headless || selection.is_unfinished;
        // In a whole number of bytes, RS that moves inside one is no sign of a slip.
        let is_whole = !is_open && selection.clocks.len() % 8 == 0;
        let runs: Vec<_> = match is_whole {
            true => selection.clocks.chunks(8).collect(),
            false => selection.clocks.chunk_by(|a, b| a.rs == b.rs).collect(),
        };
        for (place, &clocks) in runs.iter().enumerate() {
            let run = Run {
                clocks,
                pause_ps: usual_ps.saturating_add(usual_ps / 4),
            };
            let [first, last] = match run.surplus() {
                0 => [0, 0],
                _ => run.meetings(&sense),
            };
            // The stretch may start or end inside a byte.
            let is_head = selection.is_headless && place == 0 && first == 0;
            let is_tail = selection.is_unfinished && place + 1 == runs.len() && last == run.bytes();
            let is_stray = runs.len() == 1 && run.bytes() == 0;
            if run.surplus() != 0 && !is_head && !is_tail && !is_stray {
                slips.push(Slip {
                    times_ps: [first, last].map(|byte| run.time_of(byte)),
                    surplus: run.surplus(),
                    opens_selection: selection.is_by_select && place == 0 && first == 0,
                    is_apart: run.has_pause_before(1),
                });
            }
            let is_data = clocks[clocks.len() - 1].rs;
            for write in run.writes(if is_tail { last } else { first }) {
                meant.push(Write { is_data, ..write });
                sense.take(Write { is_data, ..write });
            }
        }
    }
    let first = slips.first()?;
    let inside = slips.iter().filter(|slip| !slip.opens_selection).count();
    let is_mode_switch = slips.iter().all(|slip| slip.surplus == 1)
        && 4 * inside < slips.len()
        && (first.is_apart || slips.len() > 1);
    let (kind, claim) = match is_mode_switch {
        true => (kind::MODE_SWITCH, mode_switch_claim(&slips)),
        false => (kind::BIT_SLIP, slip_claim(&slips)),
    };
    Some(Suspect {
        time_ps: Some(first.times_ps[0]),
        // Each free choice of a place can flatter the bytes.
        handicap: if first.is_apart { -1 } else { 1 } + 2 * inside.min(8) as i32,
        ..Suspect::new(kind, claim, meant)
    })
}

fn mode_switch_claim(slips: &[Slip]) -> String {
    format!(
        "SCLK rises once too often just after the chip is selected, in {}. Without that clock",
        counted(slips.len(), "selection")
    )
}

fn slip_claim(slips: &[Slip]) -> String {
    let Slip {
        times_ps, surplus, ..
    } = slips[0];
    let what = counted(surplus.unsigned_abs(), "rise");
    let how = if surplus > 0 { "too many" } else { "too few" };
    let when = match times_ps {
        [first, last] if first == last => format!("at about {}", seconds(first)),
        [first, last] => format!("between {} and {}", seconds(first), seconds(last)),
    };
    let more = match slips.len() - 1 {
        0 => String::new(),
        count => format!(", and {} later", counted(count, "more slip")),
    };
    format!("the bits slip: SCLK has {what} {how} {when}{more}. Put back in step")
}
