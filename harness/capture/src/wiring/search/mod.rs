//! Chooses among a design's signals by what they decode to, with their names as a hint.
//!
//! A design holds each byte many times on its way out, and its pins may have the very fault that
//! the user is looking for. So the best bytes alone do not win: pins that are plainly called so are
//! kept over better bytes further in. The timing, which is to be checked, has no say.

mod candidates;
mod hints;
mod ranking;
mod roster;
pub(crate) mod trace;

use ks07xx_model::{Bus, Chip};
use ks07xx_signals::channel::{Channel, Wire};

pub(crate) use roster::Roster;

use super::{Plan, map};
use crate::pins::Pin;
use candidates::{Candidate, Search};
use trace::Trace;

/// Fewer transfers than this may come from any signals.
const HANDFUL: usize = 8;
/// With this many, more would not change the choice.
const PLENTY: usize = 64;

/// What is known before the first change.
pub(crate) struct Question<'a> {
    pub(crate) channels: &'a [Channel],
    pub(crate) roster: Roster<'a>,
    pub(crate) chip: Chip,
    pub(crate) bus: Option<Bus>,
    /// The plan by names alone, or why there is none.
    pub(crate) named: Result<Plan, String>,
}

pub(crate) struct Answer {
    /// The plan, or why there is none.
    pub(crate) plan: Result<Plan, String>,
    /// The traces that it rests on, if it is good enough to be worth them.
    pub(crate) traces: Vec<usize>,
    /// More changes would not alter it.
    pub(crate) is_ripe: bool,
}

impl Question<'_> {
    /// The choice on what the wires have done so far. Wires whose names say nothing are tried only
    /// if `may_be_blind`, since that takes far longer.
    pub(crate) fn answer(&self, traces: &[Trace], may_be_blind: bool) -> Answer {
        let mut search = Search {
            roster: &self.roster,
            traces,
            chip: self.chip,
            bus: self.bus,
            is_blind: false,
            takes_any_bytes: false,
        };
        let plan = self.named.as_ref().ok();
        let named = plan.and_then(|plan| search.named(plan.wirings[0].bus));
        let is_trusted = named.as_ref().is_some_and(|named| search.is_trusted(named));
        let is_alive = |named: &&Candidate| search.trace(named.needed()[1].1).changes.len() > 3;
        let trusted = named.as_ref().filter(|_| is_trusted).filter(is_alive);

        let mut buses = search.buses(trusted);
        let is_settled = match (buses.first(), trusted) {
            (Some(best), _) => search.is_plain(best),
            (None, Some(trusted)) => trusted.bus == Bus::Serial,
            (None, None) => false,
        };
        if may_be_blind && !is_settled {
            search.is_blind = true;
            buses = search.buses(trusted);
        }
        if let Some(trusted) = trusted.filter(|trusted| !trusted.sense.is_sensible()) {
            buses.retain(|found| search.displaces(found, trusted));
        }

        for bus in &mut buses {
            if let Some(outer) = search.garbled_further_out(bus) {
                *bus = outer;
            }
        }

        let answer = |plan, candidate: &Candidate, is_worthy: bool| Answer {
            plan,
            traces: match is_worthy {
                true => candidate
                    .picks
                    .iter()
                    .map(|&(_, lead)| search.lead(lead).trace)
                    .collect(),
                false => Vec::new(),
            },
            is_ripe: is_worthy
                && candidate.writes.len() >= PLENTY
                && candidate.writes.iter().any(|write| write.is_data),
        };
        let is_named = |best: &Candidate| trusted.is_some_and(|named| named.picks == best.picks);
        match (&buses[..], &named) {
            ([best, rival, ..], _) if search.names(rival) + 2 >= search.names(best) => {
                let [first, second] = [best, rival].map(|bus| self.whole_map(&search, bus));
                let cause = format!(
                    "two sets of channels carry a display's bytes about equally well; choose one:\n  {first}\n  {second}"
                );
                answer(Err(cause), best, true)
            }
            ([best, ..], _) if !is_named(best) => answer(Ok(self.plan(&search, best)), best, true),
            (_, Some(named)) => {
                let is_credible = search.is_credible(named, is_trusted);
                let plan = self.named.clone().map(|plan| Plan {
                    guess: (!is_credible).then(|| self.whole_map(&search, named)),
                    ..plan
                });
                answer(plan, named, is_credible || is_trusted)
            }
            _ => Answer {
                plan: self.named.clone(),
                traces: Vec::new(),
                is_ripe: false,
            },
        }
    }

    fn plan(&self, search: &Search, chosen: &Candidate) -> Plan {
        let wire = |&(pin, lead): &(Pin, usize)| (pin, self.roster.leads[lead].wire);
        let picks: Vec<(Pin, Wire)> = chosen.picks.iter().map(wire).collect();
        let clock = search.lead(chosen.needed()[1].1);
        let is_spare = |lead: &&roster::Lead| {
            lead.wire.channel.scope == clock.wire.channel.scope
                && (lead.hints.family == clock.hints.family || !clock.hints.says_anything())
        };
        let spares = self
            .roster
            .leads
            .iter()
            .filter(is_spare)
            .map(|lead| lead.wire);
        let mut plan = Plan::of(self.channels, chosen.bus, &picks, spares);
        let unwired = self.roster.mapped.iter().filter(|(_, lead)| lead.is_none());
        plan.unwired = unwired.fold(0, |mask, (pin, _)| mask | pin.mask());
        let map = self.whole_map(search, chosen);
        plan.guess = (chosen.writes.len() < HANDFUL).then(|| map.clone());
        plan.assumption = Some(format!(
            "the channels were chosen by what they decode to: {map}"
        ));
        plan
    }

    /// The `--map` that gives just this wiring, leaving nothing to names.
    fn whole_map(&self, search: &Search, chosen: &Candidate) -> String {
        let spelling = |&(pin, lead): &(Pin, usize)| {
            (pin, map::spelling(self.channels, search.lead(lead).wire))
        };
        let mut entries: Vec<_> = chosen.picks.iter().map(spelling).collect();
        let mut optional = vec![Pin::Cs1b, Pin::Resetb];
        if self
            .roster
            .leads
            .iter()
            .any(|lead| lead.hints.bare(Pin::Cs2) > 0)
        {
            optional.push(Pin::Cs2);
        }
        if chosen.bus != Bus::Serial {
            optional.extend([Pin::ERd, Pin::RwWr]);
        }
        optional.retain(|&pin| chosen.lead(pin).is_none());
        entries.extend(optional.into_iter().map(|pin| (pin, "none".to_owned())));
        map::argument(entries.iter().map(|(pin, spelling)| (*pin, &**spelling)))
    }
}
