//! The stretches of a capture that are kept to be read again: its start, and where it first turns odd.

use ks07xx_capture::Pins;
use ks07xx_capture::sense::Write;
use ks07xx_model::Chip;

use crate::oddness::Oddness;

/// Enough for a set-up and a whole screen.
const MOST_WRITES: usize = 2048;
/// How many writes of the stretch before show what the driver was doing.
const CARRIED_WRITES: usize = 640;
const MOST_EDGES: usize = 100_000;
/// Another device's traffic must leave room for the chip's own.
const MOST_DESELECTED: usize = MOST_EDGES / 2;

/// The pins from one instant on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub(crate) time_ps: i64,
    pub(crate) pins: Pins,
    /// A bit for each neighbouring channel that is low.
    pub(crate) neighbours_low: u8,
}

/// A run of edges that starts with the capture, or just after a write.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stretch {
    pub(crate) edges: Vec<Edge>,
    pub(crate) missed_bits: u8,
    /// The first `carried` of them are from the stretch before.
    writes: Vec<Write>,
    carried: usize,
    deselected: usize,
}

impl Stretch {
    fn is_odd(&self, chip: Chip) -> bool {
        Oddness::of(chip, &self.writes, false).garbled().is_some()
    }

    fn joined(&self, next: &Self) -> Self {
        Self {
            edges: [&self.edges[..], &next.edges[1..]].concat(),
            missed_bits: self.missed_bits,
            ..Self::default()
        }
    }
}

/// Keeps at most three stretches, however long the capture.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    chip: Chip,
    last: Edge,
    current: Stretch,
    previous: Option<Stretch>,
    first: Option<Stretch>,
    /// The current stretch is odd, so nothing after it is needed.
    is_closed: bool,
}

impl Record {
    pub(crate) fn new(chip: Chip, missed_bits: u8, first: Edge) -> Self {
        Self {
            chip,
            last: first,
            current: Stretch {
                edges: vec![first],
                missed_bits,
                ..Stretch::default()
            },
            ..Self::default()
        }
    }

    /// The latest levels.
    #[inline]
    pub(crate) fn last(&self) -> Edge {
        self.last
    }

    #[inline]
    pub(crate) fn edge(&mut self, edge: Edge) {
        self.last = edge;
        let Stretch {
            edges, deselected, ..
        } = &mut self.current;
        if self.is_closed || edges.len() >= MOST_EDGES {
            return;
        }
        if !edge.pins.is_selected() {
            *deselected += 1;
            let is_idle = |other: &Edge| {
                !other.pins.is_selected() && (other.pins.0 ^ edge.pins.0) & Pins::RESETB == 0
            };
            if *deselected > MOST_DESELECTED && edges.iter().rev().take(2).all(is_idle) {
                edges.pop();
            }
        }
        edges.push(edge);
    }

    /// Takes a write that the chip took at the last edge.
    #[inline]
    pub(crate) fn write(&mut self, write: Write) {
        if self.is_closed {
            return;
        }
        self.current.writes.push(write);
        let own = self.current.writes.len() - self.current.carried;
        if own >= MOST_WRITES || self.current.edges.len() >= MOST_EDGES {
            self.turn_over();
        }
    }

    #[cold]
    fn turn_over(&mut self) {
        self.is_closed = self.current.is_odd(self.chip);
        if self.is_closed {
            return;
        }
        self.first.get_or_insert_with(|| self.current.clone());
        let mut edges = self.previous.take().unwrap_or_default().edges;
        edges.clear();
        edges.push(self.last);
        let writes = self.current.writes.rchunks(CARRIED_WRITES).next();
        let writes = writes.unwrap_or_default().to_vec();
        let next = Stretch {
            edges,
            carried: writes.len(),
            writes,
            ..Stretch::default()
        };
        self.previous = Some(std::mem::replace(&mut self.current, next));
    }

    pub(crate) fn first(&self) -> &Stretch {
        self.first.as_ref().unwrap_or(&self.current)
    }

    /// The first later stretch that is odd, with the one before it, where the cause may lie.
    pub(crate) fn late(&self) -> Option<Stretch> {
        let previous = self.previous.as_ref()?;
        let is_odd = self.current.is_odd(self.chip);
        is_odd.then(|| previous.joined(&self.current))
    }
}
