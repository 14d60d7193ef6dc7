//! The screen at a time in a capture, and over all of it.

use std::io;
use std::time::Duration;

use ks07xx_capture::{Event, Observer};
use ks07xx_model::FinalState;

use crate::spool::Spool;

const PS_PER_MS: u64 = 1_000_000_000;

/// Viewers slow down frames that are shorter than this.
const SHORTEST_FRAME_MS: u64 = 20;
/// A longer capture gets longer frames.
const MOST_FRAMES: u64 = 3000;
/// A shorter capture is slowed down.
const SHORTEST_FILM_MS: u64 = 1000;
const LAST_FRAME: Duration = Duration::from_secs(2);

/// What the model shows at one time, once the scan has caught up.
#[non_exhaustive]
pub struct Screen {
    /// The share of its selected time that each pixel is lit, by COM and then SEG pin.
    pub panel: Vec<Vec<f64>>,
    /// The settings at that time.
    pub state: FinalState,
}

impl From<&Observer> for Screen {
    fn from(observer: &Observer) -> Self {
        Self {
            panel: observer.picture(),
            state: observer.diagnosis().state,
        }
    }
}

pub(crate) fn at(spool: &Spool, time_ps: i64) -> io::Result<Screen> {
    let mut observer = Observer::of(spool.device);
    for event in spool.events() {
        match event? {
            event if event.time_ps <= time_ps => drop(observer.observe(event)),
            _ => break,
        }
    }
    Ok(Screen::from(&observer))
}

/// The screen from a capture's first display data to its last event, at a pace that can be watched.
pub struct Film<'a> {
    spool: &'a Spool,
    start_ps: i64,
    /// How many times slower than the capture it runs: a power of ten.
    pub slowdown: u64,
    frame_ms: u64,
}

impl<'a> Film<'a> {
    pub(crate) fn new(spool: &'a Spool) -> Self {
        // The delays of a set-up would be most of a short film, and show nothing.
        let start_ps = spool.first_data_ps.unwrap_or(*spool.span.start());
        let length_ps = spool.span.end().abs_diff(start_ps);
        let mut slowdown = 1;
        while length_ps * slowdown < SHORTEST_FILM_MS * PS_PER_MS && slowdown < PS_PER_MS {
            slowdown *= 10;
        }
        let frames_of_least = (length_ps * slowdown / PS_PER_MS).div_ceil(SHORTEST_FRAME_MS);
        Self {
            spool,
            start_ps,
            slowdown,
            frame_ms: SHORTEST_FRAME_MS * frames_of_least.div_ceil(MOST_FRAMES).max(1),
        }
    }

    /// Each screen, and how long it is shown. The first is from just before the start.
    pub fn frames(&self) -> impl Iterator<Item = io::Result<(Screen, Duration)>> {
        let frame_ps = self.frame_ms * PS_PER_MS / self.slowdown;
        let start_ps = self.start_ps;
        let first_frame_with = move |event: &Event| {
            u64::try_from(event.time_ps - start_ps).map_or(0, |since| since / frame_ps + 1)
        };
        let mut observer = Observer::of(self.spool.device);
        let mut events = self.spool.events().peekable();
        let mut next_frame = Some(0);
        std::iter::from_fn(move || {
            let frame = next_frame.take()?;
            let is_due = |event: &io::Result<Event>| {
                !event
                    .as_ref()
                    .is_ok_and(|event| first_frame_with(event) > frame)
            };
            while let Some(event) = events.next_if(is_due) {
                match event {
                    Ok(event) => drop(observer.observe(event)),
                    Err(error) => return Some(Err(error)),
                }
            }
            next_frame = events
                .peek()
                .and_then(|event| event.as_ref().ok().map(first_frame_with));
            let until = |next: u64| Duration::from_millis((next - frame) * self.frame_ms);
            Some(Ok((
                Screen::from(&observer),
                next_frame.map_or(LAST_FRAME, until),
            )))
        })
    }
}
