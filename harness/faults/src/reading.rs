//! A stretch of a capture, as the chip took it and as other wirings would have.

use ks07xx_capture::sense::{Sense, Write};
use ks07xx_capture::{Decoder, Neighbour, Pins, Start};
use ks07xx_model::{Bus, Chip, Transaction};

use crate::record::{Edge, Stretch};

/// A way to read the pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    AsIs,
    /// The pins of this mask are inverted.
    Inverted(u16),
    /// This pin stays at this level.
    Tied(u16, bool),
    Swapped(u16, u16),
    AlwaysSelected,
    /// RS counts as it stood at a serial byte's first clock.
    EarlyRs,
    /// The chip is deselected while the neighbours of this mask are low.
    Yielding(u8),
    /// The chip is selected just then.
    Eavesdropping(u8),
}

impl View {
    /// `decoder` is the one that has taken this view's earlier levels.
    fn of(self, edge: Edge, decoder: Option<&Decoder>) -> Pins {
        let pins = edge.pins;
        let selected = |is: bool| pins.with(Pins::CS1B, !is).with(Pins::CS2, true);
        match (self, decoder) {
            (Self::Inverted(mask), _) => Pins(pins.0 ^ mask),
            (Self::Tied(pin, level), _) => pins.with(pin, level),
            (Self::Swapped(a, b), _) => pins.with(a, pins.is_high(b)).with(b, pins.is_high(a)),
            (Self::AlwaysSelected, _) => selected(true),
            (Self::EarlyRs, Some(decoder)) if decoder.bits() > 0 => {
                pins.with(Pins::RS, decoder.pins().is_high(Pins::RS))
            }
            (Self::Yielding(mask), _) if edge.neighbours_low & mask != 0 => selected(false),
            (Self::Eavesdropping(mask), _) => selected(edge.neighbours_low & mask != 0),
            _ => pins,
        }
    }
}

/// A stretch, and what the chip made of it.
pub(crate) struct Reading<'a> {
    pub(crate) chip: Chip,
    pub(crate) start: &'a Start,
    pub(crate) neighbours: &'a [Neighbour],
    pub(crate) edges: &'a [Edge],
    pub(crate) missed_bits: u8,
    /// The writes that the chip took, and their times.
    pub(crate) taken: Vec<Write>,
    pub(crate) times: Vec<i64>,
    pub(crate) sense: Sense,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(
        chip: Chip,
        start: &'a Start,
        neighbours: &'a [Neighbour],
        stretch: &'a Stretch,
    ) -> Self {
        let mut this = Self {
            chip,
            start,
            neighbours,
            edges: &stretch.edges,
            missed_bits: stretch.missed_bits,
            taken: Vec::new(),
            times: Vec::new(),
            sense: Sense::new(chip),
        };
        (this.times, this.taken) = this.timed(this.edges, View::AsIs).unzip();
        this.sense = this.sense_of(&this.taken);
        this
    }

    pub(crate) fn is_serial(&self) -> bool {
        self.start.bus == Bus::Serial
    }

    pub(crate) fn sense_of(&self, writes: &[Write]) -> Sense {
        Sense::of(self.chip, writes)
    }

    /// Whether a pin has a channel.
    pub(crate) fn has(&self, pin: u16) -> bool {
        self.start.captured & pin != 0
    }

    /// Whether a pin is ever at this level.
    pub(crate) fn is_ever(&self, pin: u16, level: bool) -> bool {
        let mut edges = self.edges.iter();
        edges.any(|edge| edge.pins.is_high(pin) == level)
    }

    /// The writes in a view.
    pub(crate) fn writes(&self, view: View) -> Vec<Write> {
        let timed = self.timed(self.edges, view);
        timed.map(|(_, write)| write).collect()
    }

    /// The writes that `edges` make in a view, each with its time.
    pub(crate) fn timed<'e>(
        &self,
        edges: &'e [Edge],
        view: View,
    ) -> impl Iterator<Item = (i64, Write)> + use<'e> {
        let mut decoder = Decoder::new(self.start.bus, view.of(edges[0], None), self.missed_bits);
        edges.iter().filter_map(move |&edge| {
            let pins = view.of(edge, Some(&decoder));
            let write = as_write(decoder.step(pins)?)?;
            pins.is_high(Pins::RESETB).then_some((edge.time_ps, write))
        })
    }

    /// Each level of a pin that ends within the stretch: the edges that it spans, and how long it is.
    pub(crate) fn pulses(&self, pin: u16) -> Vec<(std::ops::Range<usize>, i64)> {
        let edges = self.edges;
        let moves = |&at: &usize| (edges[at - 1].pins.0 ^ edges[at].pins.0) & pin != 0;
        let changes: Vec<_> = (1..edges.len()).filter(moves).collect();
        let pulse = |pair: &[usize]| {
            let length_ps = edges[pair[1]].time_ps - edges[pair[0]].time_ps;
            (pair[0]..pair[1], length_ps)
        };
        changes.windows(2).map(pulse).collect()
    }

    /// The pin's name on this bus.
    pub(crate) fn name(&self, pin: u16) -> &'static str {
        match (pin, self.start.bus) {
            (Pins::SCLK, _) => "SCLK",
            (Pins::SID, _) => "SID",
            (Pins::CS1B, _) => "CS1B",
            (Pins::CS2, _) => "CS2",
            (Pins::RS, _) => "RS",
            (Pins::E_RD, Bus::M6800) => "E",
            (Pins::E_RD, _) => "/RD",
            (Pins::RW_WR, Bus::M6800) => "RW",
            (Pins::RW_WR, _) => "/WR",
            _ => "RESETB",
        }
    }
}

pub(crate) fn as_write(transaction: Transaction) -> Option<Write> {
    let (is_data, byte) = match transaction {
        Transaction::Command(byte) => (false, byte),
        Transaction::Data(byte) => (true, byte),
        _ => return None,
    };
    Some(Write { is_data, byte })
}
