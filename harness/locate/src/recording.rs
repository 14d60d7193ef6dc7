//! What went into a design, and what should have come out, clock by clock.

use crate::bits::Bits;

/// Counts half clocks. At `2n` the inputs of clock `n` arrive, and at `2n + 1` its edge has passed.
pub type Time = u64;

/// A value's changes, the earliest first.
pub type Changes<T> = Vec<(Time, T)>;

/// What some bits of a value should be. The default cares for none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Expected {
    /// Their values.
    pub value: Bits,
    /// Which bits.
    pub mask: Bits,
}

impl Expected {
    /// Every bit counts.
    pub fn all_of(value: Bits) -> Self {
        let mask = Bits::MAX;
        Self { value, mask }
    }

    /// Whether a value is as expected.
    #[inline]
    pub fn allows(&self, actual: Bits) -> bool {
        (actual ^ self.value) & self.mask == 0
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    pub signal: String,
    pub word: usize,
    pub changes: Changes<Expected>,
}

/// One run of a design. Signals go by their paths from the top module, as in `u_bus.byte_q`, and
/// any that the design lacks are left out.
#[derive(Clone, Debug, Default)]
pub struct Recording {
    pub(crate) initial: Vec<(String, Vec<Bits>)>,
    pub(crate) inputs: Vec<(String, Changes<Bits>)>,
    pub(crate) checks: Vec<Check>,
    pub(crate) clocks: u64,
}

impl Recording {
    /// Gives the words of a flip-flop or a memory before the first clock.
    pub fn start_with(&mut self, signal: &str, words: Vec<Bits>) {
        self.initial.push((signal.into(), words));
    }

    /// Adds an input, and returns its number for [`Recording::drive`].
    pub fn input(&mut self, port: &str) -> usize {
        self.inputs.push((port.into(), Vec::new()));
        self.inputs.len() - 1
    }

    /// Adds a check of one word of a signal, and returns its number for [`Recording::expect`]. Of
    /// several that fail in one clock, the first to be added is the one that gets explained.
    pub fn check(&mut self, signal: &str, word: usize) -> usize {
        let (signal, changes) = (signal.into(), Vec::new());
        self.checks.push(Check {
            signal,
            word,
            changes,
        });
        self.checks.len() - 1
    }

    /// Sets an input from the present clock's edge on.
    #[inline]
    pub fn drive(&mut self, input: usize, value: Bits) {
        note(&mut self.inputs[input].1, 2 * self.clocks, value);
    }

    /// Sets an input that stands for a signal inside the design, to what that holds after the present
    /// clock's edge.
    #[inline]
    pub fn observe(&mut self, input: usize, value: Bits) {
        note(&mut self.inputs[input].1, 2 * self.clocks + 1, value);
    }

    /// Says what a check should find after the present clock's edge, and from then on.
    #[inline]
    pub fn expect(&mut self, check: usize, expected: Expected) {
        note(
            &mut self.checks[check].changes,
            2 * self.clocks + 1,
            expected,
        );
    }

    /// Goes on to the next clock.
    pub fn end_clock(&mut self) {
        self.clocks += 1;
    }

    /// The number of clocks that have ended.
    pub fn clocks(&self) -> u64 {
        self.clocks
    }
}

#[inline]
pub fn note<T: PartialEq>(changes: &mut Changes<T>, time: Time, value: T) {
    if changes.last().is_none_or(|(_, last)| *last != value) {
        changes.push((time, value));
    }
}
