//! Which candidates show one bus, and which of those are its pins.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use ks07xx_model::Bus;

use super::HANDFUL;
use super::candidates::{Candidate, Search};
use super::hints::{FAIR, SURE};
use super::roster::Lead;
use crate::pins::Pin;
use crate::wiring::names;

/// How many points of sense a step in the strength of a name is worth.
const POINTS_FOR_A_HINT: i32 = 4;

impl Search<'_> {
    /// How well the needed pins are named.
    pub(super) fn names(&self, candidate: &Candidate) -> i32 {
        let strength = |(pin, lead)| i32::from(self.lead(lead).strength(pin));
        candidate.needed().map(strength).iter().sum()
    }

    fn depth(&self, candidate: &Candidate) -> usize {
        let depths = candidate
            .needed()
            .map(|(_, lead)| self.lead(lead).wire.channel.depth());
        depths.into_iter().max().unwrap_or(0)
    }

    /// Whether the needed pins that the user has not mapped lie in one scope.
    fn is_together(&self, candidate: &Candidate) -> bool {
        let leads = candidate.needed().map(|(_, lead)| self.lead(lead));
        let mut guessed = leads.iter().filter(|lead| lead.given.is_none());
        let scope = guessed.next().map(|lead| &lead.wire.channel.scope);
        guessed.all(|lead| Some(&lead.wire.channel.scope) == scope)
    }

    /// How many scopes the pins lie in. A select or reset that is the display's may lie anywhere.
    pub(super) fn scopes(&self, candidate: &Candidate) -> usize {
        let counts = |&&(pin, lead): &&(Pin, usize)| {
            let is_ours = self.lead(lead).given.is_some() || self.lead(lead).hints.is_displays;
            !(is_ours && matches!(pin, Pin::Cs1b | Pin::Cs2 | Pin::Resetb))
        };
        let picks = candidate.picks.iter().filter(counts);
        let scopes = picks.map(|&(_, lead)| &*self.lead(lead).wire.channel.scope);
        scopes.collect::<std::collections::BTreeSet<_>>().len()
    }

    /// Whether the names alone leave little doubt that these are a display's pins.
    pub(super) fn is_trusted(&self, candidate: &Candidate) -> bool {
        let is_sure = |&(pin, lead): &(Pin, usize)| {
            self.lead(lead).strength(pin) >= SURE || self.lead(lead).hints.is_displays
        };
        self.is_together(candidate) && candidate.needed().iter().all(is_sure)
    }

    /// Whether they are named well enough that no nameless wires need be tried.
    pub(super) fn is_plain(&self, candidate: &Candidate) -> bool {
        let [rs, clock, _] = candidate
            .needed()
            .map(|(pin, lead)| self.lead(lead).strength(pin));
        rs >= FAIR && clock >= FAIR && self.names(candidate) >= 7
    }

    /// Whether a wiring by names alone may be given a PASS.
    pub(super) fn is_credible(&self, named: &Candidate, is_trusted: bool) -> bool {
        let is_chips_own =
            |&(_, lead): &(Pin, usize)| names::is_chips_own(self.lead(lead).wire.channel);
        let instructions = named.writes.iter().filter(|write| !write.is_data).count();
        let is_promising = named.sense.is_promising() && named.sense.points > 0;
        match (named.picks.iter().any(is_chips_own), is_trusted) {
            (true, _) => true,
            (_, true) => named.writes.len() >= HANDFUL || is_promising,
            _ => named.writes.len() >= HANDFUL && instructions >= 3 && is_promising,
        }
    }

    /// Whether a driver's bytes on other wires outweigh the names of pins that carry none.
    pub(super) fn displaces(&self, found: &Candidate, trusted: &Candidate) -> bool {
        found.bus == Bus::Serial && trusted.bus != Bus::Serial
            || self.depth(found) <= self.depth(trusted) && self.names(found) >= self.names(trusted)
    }

    /// Pins around a bus that are plainly called so and keep pace with it, but spoil its bytes.
    pub(super) fn garbled_further_out(&self, inner: &Candidate) -> Option<Candidate> {
        let scope = |lead: usize| &*self.lead(lead).wire.channel.scope;
        let own = scope(inner.needed()[1].1);
        let is_outside = |outer: &str| outer != own && own.starts_with(outer);
        let pools = self.roster.pools.iter();
        let pools = pools.filter(|pool| {
            pool.leads
                .first()
                .is_some_and(|&lead| is_outside(scope(lead)))
        });
        let search = Self {
            is_blind: false,
            takes_any_bytes: true,
            ..*self
        };
        let opening = inner.times[0]..=inner.times[inner.times.len().min(3) - 1];
        let keeps_pace = |outer: &Candidate| {
            outer.times.len().abs_diff(inner.times.len()) <= 2
                && outer
                    .times
                    .iter()
                    .take(3)
                    .any(|time| opening.contains(time))
                && (outer.bus == Bus::Serial || inner.bus != Bus::Serial)
                && is_outside(scope(outer.needed()[1].1))
        };
        let mut outer = search.among(pools);
        outer.retain(|outer| self.is_trusted(outer) && keeps_pace(outer));
        let best = outer
            .into_iter()
            .max_by_key(|outer| (Reverse(self.depth(outer)), self.merit(outer)));
        best.filter(|outer| !outer.sense.is_sensible())
    }

    /// Whether a parallel bus only feeds a serial one, whose clock then ticks eight times as often.
    fn feeds_a_serial_bus(&self, candidate: &Candidate) -> bool {
        let (Some(&first), Some(&last)) = (candidate.times.first(), candidate.times.last()) else {
            return false;
        };
        let edges = 16 * candidate.times.len();
        let keeps_pace = |lead: &Lead| {
            let changes = || self.traces[lead.trace].changes_between(first, last);
            lead.hints.bare(Pin::Sclk) >= FAIR
                && (edges * 3 / 4..=edges * 5 / 4).contains(&changes())
        };
        let is_given = candidate.needed()[1..]
            .iter()
            .any(|&(_, lead)| self.lead(lead).given.is_some());
        candidate.bus != Bus::Serial
            && self.bus.is_none()
            && !is_given
            && self.roster.leads.iter().any(keeps_pace)
    }

    fn share(&self, first: &Candidate, second: &Candidate, pins: [Pin; 2]) -> bool {
        let trace =
            |candidate: &Candidate, pin| candidate.lead(pin).map(|lead| self.lead(lead).trace);
        trace(first, pins[0]) == trace(second, pins[1])
    }

    /// Whether two candidates show one bus, at different places or with look-alikes for some pins.
    fn are_one_bus(&self, first: &Candidate, second: &Candidate) -> bool {
        let clocks = [first, second].map(|candidate| candidate.needed()[1].0);
        let selects = [first, second].map(|candidate| candidate.lead(Pin::Cs1b));
        let is_selected_alike =
            self.share(first, second, [Pin::Cs1b; 2]) || selects.contains(&None);
        if self.share(first, second, clocks) && is_selected_alike {
            return true;
        }
        // A port that is being set up may strobe once or twice.
        let agree = |a: &Candidate, b: &Candidate, skipped: usize| {
            let mut pairs = a.writes.iter().skip(skipped).zip(&b.writes);
            pairs.all(|(a, b)| a.byte == b.byte)
        };
        let has_same_bytes =
            (0..3).any(|skipped| agree(first, second, skipped) || agree(second, first, skipped));
        has_same_bytes && !self.are_twins(first, second)
    }

    /// Whether two displays have been sent the same so far: their pins are named alike, but apart.
    fn are_twins(&self, first: &Candidate, second: &Candidate) -> bool {
        let leads =
            [first, second].map(|candidate| candidate.needed().map(|(_, lead)| self.lead(lead)));
        let are_apart = |(a, b): (&&Lead, &&Lead)| {
            a.trace != b.trace
                && a.hints.ending == b.hints.ending
                && a.hints.family != b.hints.family
                && a.hints.is_displays == b.hints.is_displays
                && a.wire.channel.scope == b.wire.channel.scope
        };
        self.names(first) == self.names(second) && leads[0].iter().zip(&leads[1]).all(are_apart)
    }

    fn merit(&self, candidate: &Candidate) -> i32 {
        let select = candidate
            .lead(Pin::Cs1b)
            .map(|lead| self.lead(lead).strength(Pin::Cs1b));
        let names = self.names(candidate) + select.map_or(0, i32::from);
        candidate.sense.points + POINTS_FOR_A_HINT * names
    }

    /// How many of the other pins end like RS, as a module's ports do.
    fn likeness(&self, candidate: &Candidate) -> usize {
        let ending = |lead: usize| &self.lead(lead).hints.ending;
        let rs = ending(candidate.needed()[0].1);
        candidate
            .picks
            .iter()
            .filter(|&&(_, lead)| ending(lead) == rs)
            .count()
    }

    /// The best wiring of each bus that carries a driver's bytes, the best named first.
    pub(super) fn buses(&self, trusted: Option<&Candidate>) -> Vec<Candidate> {
        let mut all = self.among(self.roster.pools.iter());
        all.retain(|candidate| !self.feeds_a_serial_bus(candidate));
        all.extend(
            trusted
                .filter(|trusted| trusted.sense.is_sensible())
                .cloned(),
        );
        // One without a select may span two displays, so it must not lead a group.
        all.sort_by_cached_key(|one| (one.lead(Pin::Cs1b).is_none(), Reverse(self.merit(one))));
        let mut groups: Vec<Vec<Candidate>> = Vec::new();
        for candidate in all {
            match groups
                .iter_mut()
                .find(|group| self.are_one_bus(&group[0], &candidate))
            {
                Some(group) => group.push(candidate),
                None => groups.push(vec![candidate]),
            }
        }
        let mut best: Vec<_> = groups
            .into_iter()
            .filter_map(|group| self.outermost(group, trusted))
            .collect();
        best.sort_by_key(|candidate| (Reverse(self.names(candidate)), self.depth(candidate)));
        // A module further in, that shows some of the bytes as they pass, is no second display.
        let plain = best.iter().filter(|one| self.is_plain(one));
        let span = |one: &Candidate| one.times[0]..=one.times[one.times.len() - 1];
        let outer: Vec<_> = plain.map(|one| (self.depth(one), span(one))).collect();
        best.retain(|one| {
            let is_during =
                |span: &RangeInclusive<i64>| one.times.iter().take(3).any(|at| span.contains(at));
            !outer
                .iter()
                .any(|(depth, span)| *depth < self.depth(one) && is_during(span))
        });
        best
    }

    /// Of the views of one bus, the one that is nearest to the chip.
    fn outermost(
        &self,
        mut group: Vec<Candidate>,
        trusted: Option<&Candidate>,
    ) -> Option<Candidate> {
        let most = group.iter().map(|candidate| candidate.sense.points).max()?;
        group.retain(|one| one.sense.points >= most - 2 - most / 16 || self.is_plain(one));
        group.into_iter().min_by_key(|one| {
            (
                one.bus != Bus::Serial,
                self.scopes(one),
                trusted.is_none_or(|trusted| trusted.picks != one.picks),
                self.depth(one),
                Reverse((self.merit(one), self.likeness(one), one.times[0])),
            )
        })
    }
}
