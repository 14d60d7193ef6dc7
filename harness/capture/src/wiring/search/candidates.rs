//! Finds the sets of wires that decode to a display driver's bytes.

use ks07xx_model::{Bus, Chip};

use super::hints::{FAIR, SURE};
use super::roster::{Lead, Pool, Roster};
use super::trace::{Gate, HIGH, LOW, Trace};
use crate::pins::Pin;
use crate::sense::{Sense, Write};

/// Enough for a set-up and a few pages, which tell RS from its look-alikes.
const MOST_WRITES: usize = 400;
/// A wire without a telling name must spell instructions in its first bytes, as a set-up does.
const OPENING: usize = 10;
const FEWEST_WRITES: usize = 4;

/// A way to wire the chip, and the first writes that it gives.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) bus: Bus,
    /// Each pin, and its lead.
    pub(super) picks: Vec<(Pin, usize)>,
    pub(super) writes: Vec<Write>,
    /// When each write ends.
    pub(super) times: Vec<i64>,
    pub(super) sense: Sense,
}

impl Candidate {
    pub(super) fn lead(&self, pin: Pin) -> Option<usize> {
        lead_of(&self.picks, pin)
    }

    /// RS, the clock or strobe, and the first data line.
    pub(super) fn needed(&self) -> [(Pin, usize); 3] {
        let data = match self.bus {
            Bus::Serial => Pin::Sid,
            _ => Pin::Db(0),
        };
        let pick = |pin| (pin, self.lead(pin).expect("a bus has its needed pins"));
        [Pin::Rs, clock_of(self.bus), data].map(pick)
    }
}

fn lead_of(picks: &[(Pin, usize)], pin: Pin) -> Option<usize> {
    let pick = picks.iter().find(|(picked, _)| *picked == pin);
    pick.map(|&(_, lead)| lead)
}

fn clock_of(bus: Bus) -> Pin {
    match bus {
        Bus::Serial => Pin::Sclk,
        Bus::I8080 => Pin::RwWr,
        Bus::M6800 => Pin::ERd,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) roster: &'a Roster<'a>,
    pub(super) traces: &'a [Trace],
    pub(super) chip: Chip,
    pub(super) bus: Option<Bus>,
    /// Wires are tried whatever they are called.
    pub(super) is_blind: bool,
    /// Wires that are called like pins count whatever their bytes are.
    pub(super) takes_any_bytes: bool,
}

impl Search<'_> {
    pub(super) fn lead(&self, lead: usize) -> &Lead<'_> {
        &self.roster.leads[lead]
    }

    pub(super) fn trace(&self, lead: usize) -> &Trace {
        &self.traces[self.lead(lead).trace]
    }

    fn mapped(&self, pin: Pin) -> Option<Option<usize>> {
        let mut mapped = self.roster.mapped.iter();
        mapped.find(|(own, _)| *own == pin).map(|&(_, lead)| lead)
    }

    /// The mapped lead, or else the free ones of a pool whose names are at least so strong.
    fn choices(&self, pool: &Pool, pin: Pin, least: u8, taken: &[(Pin, usize)]) -> Vec<usize> {
        let is_taken = |lead: usize, by: usize| self.lead(by).trace == self.lead(lead).trace;
        let is_free = |&lead: &usize| taken.iter().all(|&(_, by)| !is_taken(lead, by));
        if let Some(given) = self.mapped(pin) {
            return Vec::from_iter(given.filter(is_free));
        }
        let fits = |&lead: &usize| {
            let mut given = self.roster.mapped.iter().filter_map(|&(_, lead)| lead);
            self.lead(lead).hints.strength(pin) >= least && !given.any(|by| is_taken(lead, by))
        };
        pool.leads
            .iter()
            .copied()
            .filter(fits)
            .filter(is_free)
            .collect()
    }

    fn least(&self) -> u8 {
        match self.takes_any_bytes {
            true => FAIR,
            false => u8::from(!self.is_blind),
        }
    }

    /// The times of the clocks or strobes that the chip would take.
    fn strokes(&self, bus: Bus, picks: &[(Pin, usize)], writes: usize) -> Vec<i64> {
        let direction = (bus == Bus::M6800).then_some((Pin::RwWr, LOW));
        let levels = [(Pin::Cs1b, LOW), (Pin::Cs2, HIGH)].into_iter();
        let gate = |(pin, level)| Some((self.trace(lead_of(picks, pin)?), level));
        let gates: Vec<Gate> = levels.chain(direction).filter_map(gate).collect();
        let Some(clock) = lead_of(picks, clock_of(bus)) else {
            return Vec::new();
        };
        let (level, group) = match bus {
            Bus::Serial => (HIGH, 8),
            Bus::I8080 => (HIGH, 1),
            Bus::M6800 => (LOW, 1),
        };
        self.trace(clock)
            .strokes(level, &gates, group, group * writes)
    }

    /// The bytes on SID, or on DB0 to DB7, at these strokes.
    fn bytes(&self, lines: &[usize], strokes: &[i64]) -> Vec<u8> {
        let add = |byte: &mut u8, is_high: bool| *byte = *byte << 1 | u8::from(is_high);
        if let [sid] = lines {
            let mut bytes = vec![0; strokes.len() / 8];
            for (clock, bit) in self.trace(*sid).highs(strokes.iter().copied()).enumerate() {
                add(&mut bytes[clock / 8], bit);
            }
            return bytes;
        }
        let mut bytes = vec![0; strokes.len()];
        for &line in lines.iter().rev() {
            let bits = self.trace(line).highs(just_before(strokes));
            bytes
                .iter_mut()
                .zip(bits)
                .for_each(|(byte, bit)| add(byte, bit));
        }
        bytes
    }

    fn with_rs(
        &self,
        bus: Bus,
        picks: Vec<(Pin, usize)>,
        bytes: &[u8],
        times: &[i64],
    ) -> Candidate {
        let rs = self.trace(lead_of(&picks, Pin::Rs).expect("every bus has RS"));
        let write = |(&byte, is_data): (&u8, bool)| Write { is_data, byte };
        let levels = rs.highs(just_before(times));
        let writes: Vec<_> = bytes.iter().zip(levels).map(write).collect();
        Candidate {
            bus,
            picks,
            sense: Sense::of(self.chip, &writes),
            writes,
            times: times.to_vec(),
        }
    }

    /// What the likeliest wiring by names alone gives.
    pub(super) fn named(&self, bus: Option<Bus>) -> Option<Candidate> {
        let picks = &self.roster.named;
        let read = |bus| {
            let lines: Option<Vec<_>> = data_pins(bus).map(|pin| lead_of(picks, pin)).collect();
            let strokes = self.strokes(bus, picks, MOST_WRITES);
            let bytes = self.bytes(&lines?, &strokes);
            Some(self.with_rs(bus, picks.clone(), &bytes, &ends(bus, &strokes)))
        };
        let buses = bus.map_or(vec![Bus::M6800, Bus::I8080], |bus| vec![bus]);
        let readings = buses.into_iter().filter_map(read);
        readings.max_by_key(|candidate| (candidate.sense.points, candidate.writes.len()))
    }

    /// Every set of wires of one of these pools that gives a driver's bytes.
    pub(super) fn among<'p>(&self, pools: impl Iterator<Item = &'p Pool>) -> Vec<Candidate> {
        let is_mapped = |pins: &[Pin]| pins.iter().any(|&pin| self.mapped(pin).flatten().is_some());
        let is_allowed = |bus: &Bus| match bus {
            _ if self.bus.is_some() => self.bus == Some(*bus),
            Bus::Serial => !is_mapped(&[Pin::Db(0), Pin::ERd, Pin::RwWr]),
            _ => !is_mapped(&[Pin::Sclk, Pin::Sid]),
        };
        let (mut found, mut outer) = (Vec::new(), Vec::<(usize, i64, i64)>::new());
        for pool in pools {
            for bus in Bus::ALL.into_iter().filter(is_allowed) {
                // A parallel bus that runs while plain pins further out do would only lose to them.
                let is_outranked = |clock: usize| {
                    let mut outer = outer.iter().filter(|(depth, ..)| *depth < pool.depth);
                    bus != Bus::Serial
                        && outer
                            .any(|&(_, from, to)| self.trace(clock).changes_between(from, to) > 0)
                };
                let mut clocks = self.choices(pool, clock_of(bus), self.least(), &[]);
                clocks.retain(|&clock| self.may_clock(pool, bus, clock) && !is_outranked(clock));
                for one in clocks
                    .into_iter()
                    .flat_map(|clock| self.on_clock(pool, bus, clock))
                {
                    if self.is_plain(&one) && self.scopes(&one) == 1 && !self.takes_any_bytes {
                        outer.push((pool.depth, one.times[0], one.times[one.times.len() - 1]));
                    }
                    found.push(one);
                }
            }
        }
        found
    }

    /// Any register with an enable looks like a parallel bus, so a strobe needs a name or a place.
    fn may_clock(&self, pool: &Pool, bus: Bus, clock: usize) -> bool {
        let (lead, trace) = (self.lead(clock), self.trace(clock));
        if bus == Bus::Serial {
            return trace.changes.len() >= 16 * FEWEST_WRITES;
        }
        let is_named = lead.given.is_some() || lead.hints.bare(clock_of(bus)) > 0;
        let is_nameless = lead.hints.bare(Pin::RwWr) + lead.hints.bare(Pin::Sclk) == 0;
        trace.changes.len() >= 2 * FEWEST_WRITES
            && (is_named || is_nameless && (pool.is_outermost || lead.hints.is_displays))
            && (trace.resting() == HIGH) == (bus == Bus::I8080)
    }

    /// With a select that is called so if any will do, else with none, else with any wire.
    fn on_clock(&self, pool: &Pool, bus: Bus, clock: usize) -> Vec<Candidate> {
        let mut base = vec![(clock_of(bus), clock)];
        base.extend(self.mapped(Pin::Cs2).flatten().map(|lead| (Pin::Cs2, lead)));
        if bus == Bus::M6800 {
            base.extend(self.companion(pool, Pin::RwWr, &base, |_| false));
        }
        let selected = |selects: Vec<usize>| -> Vec<Candidate> {
            let with = |select| [&base[..], &[(Pin::Cs1b, select)]].concat();
            let framed = selects
                .into_iter()
                .map(|select| self.on_frame(pool, bus, with(select)));
            framed.flatten().collect()
        };
        let named = selected(self.choices(pool, Pin::Cs1b, FAIR, &base));
        if !named.is_empty() || self.mapped(Pin::Cs1b).flatten().is_some() {
            return named;
        }
        let plain = self.on_frame(pool, bus, base.clone());
        if !self.is_blind {
            return plain;
        }
        let mut others = self.choices(pool, Pin::Cs1b, 0, &base);
        others.retain(|&lead| self.trace(lead).changes.len() >= 2);
        let mut framed = selected(others);
        // A wire that adds nothing is the select only if the pins are as nameless, and it alone frames them.
        let is_needless = |candidate: &Candidate| {
            plain
                .iter()
                .any(|other| other.sense.points >= candidate.sense.points)
        };
        let mut frames = framed.iter().filter(|candidate| self.is_framed(candidate));
        let first = frames
            .next()
            .and_then(|candidate| candidate.lead(Pin::Cs1b));
        let is_nameless = self.lead(clock).hints.bare(clock_of(bus)) < FAIR;
        let only =
            first.filter(|_| is_nameless && frames.all(|other| other.lead(Pin::Cs1b) == first));
        framed.retain(|candidate| !is_needless(candidate) || candidate.lead(Pin::Cs1b) == only);
        let keeps_all = |candidate: &Candidate| {
            plain
                .iter()
                .all(|other| other.sense.points <= candidate.sense.points)
        };
        if framed.iter().any(keeps_all) {
            framed
        } else {
            plain
        }
    }

    /// Whether the select falls before the first write and lets every clock through.
    fn is_framed(&self, candidate: &Candidate) -> bool {
        let open: Vec<_> = candidate
            .picks
            .iter()
            .copied()
            .filter(|(pin, _)| *pin != Pin::Cs1b)
            .collect();
        let strokes = self.strokes(candidate.bus, &open, MOST_WRITES);
        let select = candidate.lead(Pin::Cs1b).map(|lead| self.trace(lead));
        let was_high = |trace: &Trace| {
            let mut early = trace
                .changes
                .iter()
                .take_while(|(at, _)| *at < candidate.times[0]);
            early.any(|&(_, state)| state == HIGH)
        };
        ends(candidate.bus, &strokes) == candidate.times && select.is_some_and(was_high)
    }

    /// The candidates with this clock and these gates.
    fn on_frame(&self, pool: &Pool, bus: Bus, base: Vec<(Pin, usize)>) -> Vec<Candidate> {
        let opening = self.strokes(bus, &base, OPENING);
        if ends(bus, &opening).len() < FEWEST_WRITES {
            return Vec::new();
        }
        let (mut found, mut strokes) = (Vec::new(), None);
        for lines in self.data_choices(pool, bus, &base) {
            if !self.opens_well(bus, &lines, &opening) {
                continue;
            }
            let strokes = strokes.get_or_insert_with(|| self.strokes(bus, &base, MOST_WRITES));
            let (bytes, times) = (self.bytes(&lines, strokes), ends(bus, strokes));
            let picks: Vec<_> = base
                .iter()
                .copied()
                .chain(data_pins(bus).zip(lines))
                .collect();
            for rs in self.choices(pool, Pin::Rs, self.least(), &picks) {
                let picks = [&[(Pin::Rs, rs)], &picks[..]].concat();
                let candidate = self.with_rs(bus, picks, &bytes, &times);
                // Any idle wire will do for RS until there is data.
                let has_data = candidate.writes.iter().any(|write| write.is_data);
                let is_told = has_data || self.lead(rs).strength(Pin::Rs) >= FAIR;
                if candidate.sense.is_sensible() && is_told || self.takes_any_bytes {
                    found.push(self.completed(pool, candidate));
                }
            }
        }
        found
    }

    fn data_choices(&self, pool: &Pool, bus: Bus, taken: &[(Pin, usize)]) -> Vec<Vec<usize>> {
        if bus == Bus::Serial {
            let choices = self.choices(pool, Pin::Sid, self.least(), taken);
            return choices.into_iter().map(|sid| vec![sid]).collect();
        }
        let given = |line: usize| self.mapped(Pin::Db(line as u8)).flatten();
        if let Some(lines) = (0..8).map(given).collect() {
            return vec![lines];
        }
        let fits = |lines: &&[usize; 8]| {
            self.lead(lines[0]).hints.strength(Pin::Db(0)) >= self.least()
                && taken.iter().all(|(_, lead)| !lines.contains(lead))
        };
        let completed =
            |lines: &[usize; 8]| (0..8).map(|at| given(at).unwrap_or(lines[at])).collect();
        pool.buses.iter().filter(fits).map(completed).collect()
    }

    /// Whether data lines are worth reading on: they are called so, or start with instructions.
    fn opens_well(&self, bus: Bus, lines: &[usize], opening: &[i64]) -> bool {
        let pin = data_pins(bus).next().expect("a bus has data");
        if self.lead(lines[0]).strength(pin) >= SURE || self.takes_any_bytes {
            return true;
        }
        let (first, last) = (opening[0], opening[opening.len() - 1]);
        let moves = |&line: &usize| self.trace(line).changes_between(first, last);
        if lines.iter().map(moves).sum::<usize>() < FEWEST_WRITES {
            return false;
        }
        let as_instruction = |byte| Write {
            is_data: false,
            byte,
        };
        let writes: Vec<_> = self
            .bytes(lines, opening)
            .into_iter()
            .map(as_instruction)
            .collect();
        let promises = |count: usize| {
            let sense = Sense::of(self.chip, &writes[..count.min(writes.len())]);
            sense.is_promising() && sense.points >= 2 * count as i32
        };
        // A set-up, or an address and then data.
        promises(OPENING / 2) || promises(OPENING) || promises(3)
    }

    /// Adds the pins that a bus can do without.
    fn completed(&self, pool: &Pool, mut candidate: Candidate) -> Candidate {
        let is_high_throughout = |trace: &Trace| {
            let levels = trace.highs(just_before(&candidate.times));
            levels.filter(|is_high| !is_high).nth(1).is_none()
        };
        let read_strobe = (candidate.bus == Bus::I8080).then_some(Pin::ERd);
        for pin in [Pin::Cs1b, Pin::Cs2, Pin::Resetb]
            .into_iter()
            .chain(read_strobe)
        {
            if lead_of(&candidate.picks, pin).is_none() {
                let acts = |trace: &Trace| pin != Pin::Cs1b && is_high_throughout(trace);
                let companion = self.companion(pool, pin, &candidate.picks, acts);
                candidate.picks.extend(companion);
            }
        }
        candidate
    }

    /// The wire for a further pin. One that is surely called so, and is of the clock's family, is
    /// taken even if it misbehaves: a fault on it must be found, and not left out.
    fn companion(
        &self,
        pool: &Pool,
        pin: Pin,
        picks: &[(Pin, usize)],
        acts: impl Fn(&Trace) -> bool,
    ) -> Option<(Pin, usize)> {
        let is_clock = |(pin, _): &&(Pin, usize)| matches!(pin, Pin::Sclk | Pin::ERd | Pin::RwWr);
        let clock = self.lead(picks.iter().find(is_clock)?.1);
        let rank = |lead: usize| {
            let (own, trace) = (self.lead(lead), self.trace(lead));
            let is_near = own.wire.channel.scope == clock.wire.channel.scope;
            let is_kin = is_near && own.hints.family == clock.hints.family;
            let has_family = own.hints.family.starts_with(char::is_alphabetic);
            let is_ours = is_kin && has_family || own.hints.is_displays;
            let is_sure = own.hints.bare(pin) >= SURE;
            // A plain `rst` is the design's own, and `cs2` may select a second display.
            let is_named = is_sure && (is_kin || is_ours)
                || is_ours && pin == Pin::Resetb && own.hints.bare(pin) > 0;
            let acts = is_named && acts(trace);
            let is_forced = is_named && (is_kin && pin != Pin::Cs2 || pin == Pin::Cs1b);
            let is_taken = trace.is_ever_defined() && (is_forced || acts);
            let is_alike = own.hints.ending == clock.hints.ending;
            (is_taken || own.given.is_some())
                .then_some(((acts, is_kin, own.strength(pin), is_alike), lead))
        };
        let ranked = self
            .choices(pool, pin, 1, picks)
            .into_iter()
            .rev()
            .filter_map(rank);
        ranked
            .max_by_key(|(rank, _)| *rank)
            .map(|(_, lead)| (pin, lead))
    }
}

fn data_pins(bus: Bus) -> impl Iterator<Item = Pin> {
    let lines = if bus == Bus::Serial { 0..0 } else { 0..8 };
    let sid = (bus == Bus::Serial).then_some(Pin::Sid);
    lines.map(Pin::Db).chain(sid)
}

/// A write takes RS and DB as they stood before its end.
fn just_before(times: &[i64]) -> impl Iterator<Item = i64> {
    times.iter().map(|at| at - 1)
}

/// The strokes that end a write.
fn ends(bus: Bus, strokes: &[i64]) -> Vec<i64> {
    let group = if bus == Bus::Serial { 8 } else { 1 };
    strokes
        .iter()
        .copied()
        .skip(group - 1)
        .step_by(group)
        .collect()
}
