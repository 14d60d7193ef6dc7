//! What one wire has done so far, and quick ways to read a bus from such records.

/// A wire's level: bit 0 is set for 1 and z, and bit 1 for x and z.
pub(crate) type State = u8;
pub(crate) const LOW: State = 0;
pub(crate) const HIGH: State = 1;
pub(crate) const UNKNOWN: State = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    /// Each change, with its time.
    pub(crate) changes: Vec<(i64, State)>,
    /// The changes before this time were let go.
    pub(crate) lost_until: Option<i64>,
}

/// A wire that must be at this level for a clock to count.
pub(super) type Gate<'a> = (&'a Trace, State);

impl Trace {
    /// How many changes there are up to this time, and at it.
    fn count_until(&self, time_ps: i64) -> usize {
        self.changes.partition_point(|&(at, _)| at <= time_ps)
    }

    pub(super) fn changes_between(&self, from_ps: i64, to_ps: i64) -> usize {
        self.count_until(to_ps) - self.count_until(from_ps)
    }

    fn at(&self, time_ps: i64) -> State {
        let last = self.count_until(time_ps).checked_sub(1);
        last.map_or(UNKNOWN, |last| self.changes[last].1)
    }

    /// Whether it is high at each of a rising series of times, which is quicker than [`Self::at`].
    pub(super) fn highs(&self, times_ps: impl Iterator<Item = i64>) -> impl Iterator<Item = bool> {
        let (mut rest, mut state) = (&self.changes[..], UNKNOWN);
        times_ps.map(move |time_ps| {
            let mut reach = 1;
            while rest.get(reach - 1).is_some_and(|&(at, _)| at <= time_ps) {
                reach *= 4;
            }
            if reach > 1 {
                let near = &rest[..reach.min(rest.len())];
                let passed = near.partition_point(|&(at, _)| at <= time_ps);
                (state, rest) = (rest[passed - 1].1, &rest[passed..]);
            }
            state == HIGH
        })
    }

    pub(super) fn is_ever_defined(&self) -> bool {
        self.changes.iter().any(|&(_, state)| state < UNKNOWN)
    }

    /// The level that it has for longer, going by its first few pulses.
    pub(super) fn resting(&self) -> State {
        let mut times = [0i64; 4];
        for pair in self.changes.windows(2).take(256) {
            let time = &mut times[usize::from(pair[0].1)];
            *time = time.saturating_add(pair[1].0 - pair[0].0);
        }
        State::from(times[1] >= times[0])
    }

    /// The times at which it goes from the other level to `level`, within a span.
    fn edges(&self, level: State, [from_ps, to_ps]: [i64; 2]) -> impl Iterator<Item = i64> {
        let first = self.changes.partition_point(|&(at, _)| at < from_ps);
        let pairs = self.changes[first.saturating_sub(1)..].windows(2);
        let pairs = pairs.take_while(move |pair| pair[1].0 <= to_ps);
        let edges = pairs.filter(move |pair| (pair[0].1, pair[1].1) == (level ^ 1, level));
        edges.map(|pair| pair[1].0)
    }

    /// The spans in which it is at `level`. The last one may have no end.
    fn spans(&self, level: State) -> impl Iterator<Item = [i64; 2]> {
        let ends = self.changes.iter().skip(1).map(|&(at, _)| at);
        let spans = self.changes.iter().zip(ends.chain([i64::MAX]));
        spans.filter_map(move |(&(from, state), to)| (state == level).then_some([from, to]))
    }

    /// The times of the first `most` edges to `level` that the gates let through, in whole groups of
    /// `group`. There are none if the first gate keeps closing inside a group.
    pub(super) fn strokes(
        &self,
        level: State,
        gates: &[Gate],
        group: usize,
        most: usize,
    ) -> Vec<i64> {
        let always = gates.is_empty().then_some([i64::MIN, i64::MAX]);
        let spans = gates
            .iter()
            .take(1)
            .flat_map(|(gate, open)| gate.spans(*open));
        let passes = |&at: &i64| {
            gates
                .iter()
                .skip(1)
                .all(|(gate, open)| gate.at(at - 1) == *open)
        };
        let (mut times, mut whole, mut cut) = (Vec::new(), 0, 0);
        // A select that never opens on a clock must not cost a walk through all of a busy wire.
        for span in spans.chain(always).take(4 * most) {
            let before = times.len();
            times.extend(self.edges(level, span).filter(passes).take(most - before));
            let rest = times.len() % group;
            whole += usize::from(rest == 0 && times.len() > before);
            cut += usize::from(rest != 0 && span[1] != i64::MAX);
            times.truncate(times.len() - rest);
            if cut > 1 + whole / 4 {
                return Vec::new();
            }
            if times.len() == most {
                break;
            }
        }
        times
    }
}
