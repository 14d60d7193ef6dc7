//! Which of a design's wires are followed, in pools that could hold a whole bus.

use std::cmp::Reverse;
use std::collections::HashMap;

use ks07xx_signals::channel::{Channel, Wire};
use ks07xx_signals::sampler::Probe;

use super::hints::{GIVEN, Hints, SURE};
use crate::pins::Pin;
use crate::wiring::{Plan, names};

/// How many wires are followed in all, and in one scope.
const MOST_WIRES: usize = 640;
const MOST_IN_POOL: usize = 256;
/// A wider vector is followed only if it may be a port.
const BYTE: usize = 8;
const WIDEST_PORT: usize = 40;
const PORTS: [&str; 4] = ["gpio", "port", "pmod", "pin"];

/// A wire under one of its names.
pub(super) struct Lead<'a> {
    pub(super) wire: Wire<'a>,
    pub(super) trace: usize,
    pub(super) hints: Hints,
    /// The pin that the user has given it.
    pub(super) given: Option<Pin>,
}

impl Lead<'_> {
    pub(super) fn strength(&self, pin: Pin) -> u8 {
        self.given.map_or(self.hints.strength(pin), |_| GIVEN)
    }
}

/// Leads that belong together, and each eight of them that may be DB0 to DB7.
#[derive(Default)]
pub(super) struct Pool {
    pub(super) leads: Vec<usize>,
    pub(super) buses: Vec<[usize; 8]>,
    pub(super) is_outermost: bool,
    pub(super) depth: usize,
}

#[derive(Default)]
pub(crate) struct Roster<'a> {
    /// One for each trace, in order, numbered from 1.
    pub(crate) probes: Vec<Probe>,
    traces: HashMap<(usize, u32), usize>,
    pub(super) leads: Vec<Lead<'a>>,
    pub(super) pools: Vec<Pool>,
    /// The pins that the user has mapped, each to a lead or to none.
    pub(super) mapped: Vec<(Pin, Option<usize>)>,
    /// The pins of the likeliest wiring by names alone.
    pub(super) named: Vec<(Pin, usize)>,
}

type Scope<'a> = Vec<(&'a Channel, Hints)>;

impl<'a> Roster<'a> {
    pub(crate) fn new(
        channels: &'a [Channel],
        mapped: &[(Pin, Option<Wire<'a>>)],
        named: Option<&Plan>,
    ) -> Self {
        let mut roster = Self::default();
        for &(pin, wire) in mapped {
            let lead =
                wire.map(|wire| roster.lead(wire, &Hints::of(&wire.channel.name), Some(pin)));
            roster.mapped.push((pin, lead));
        }
        for probe in named.iter().flat_map(|plan| &plan.probes) {
            roster.follow(probe.key, probe.bit);
        }
        for tap in named.iter().flat_map(|plan| &plan.wirings[0].taps) {
            let (channel, bit) = (&channels[tap.place.0], tap.place.1);
            let given = roster.mapped.iter().find(|(pin, _)| *pin == tap.pin);
            let given = given.and_then(|&(_, lead)| lead);
            let lead = given.unwrap_or_else(|| {
                roster.lead(Wire { channel, bit }, &Hints::of(&channel.name), None)
            });
            roster.named.push((tap.pin, lead));
        }

        let outermost = channels.iter().map(Channel::depth).min();
        let is_mapped = |channel: &Channel| {
            let mut wires = mapped.iter().filter_map(|(_, wire)| *wire);
            wires.any(|wire| wire.channel.scope == channel.scope)
        };
        let mut scopes = scopes(channels);
        scopes.sort_by_cached_key(|scope| {
            let (first, depth) = (scope[0].0, scope[0].0.depth());
            let is_first = is_mapped(first) || Some(depth) == outermost;
            (!is_first, Reverse(promise(scope)), depth)
        });
        // Where the pins have names, nameless signals further in are not worth following.
        let is_named = roster.named.iter().any(|&(pin, lead)| {
            let lead = &roster.leads[lead];
            let is_ours = lead.hints.is_displays || names::is_chips_own(lead.wire.channel);
            is_ours && matches!(pin, Pin::Sclk | Pin::ERd | Pin::RwWr)
        });
        for scope in &mut scopes {
            let is_outermost = Some(scope[0].0.depth()) == outermost;
            if is_named && !is_outermost && !is_mapped(scope[0].0) {
                scope.retain(|(_, hints)| hints.says_anything());
            }
            if roster.probes.len() < MOST_WIRES && !scope.is_empty() {
                roster.pool(scope, is_outermost);
            }
        }
        roster.pools.sort_by_key(|pool| pool.depth);
        // Interfaces and open ports leave the pins in several scopes.
        let is_sure = |&lead: &usize| {
            let pins = [Pin::Rs, Pin::Sclk, Pin::Sid, Pin::Cs1b, Pin::Resetb];
            pins.map(|pin| roster.leads[lead].hints.bare(pin))
                .contains(&SURE)
        };
        let pooled = roster.pools.iter().flat_map(|pool| &pool.leads).copied();
        let leads = pooled.filter(is_sure).take(MOST_IN_POOL / 8).collect();
        roster.pools.push(Pool {
            leads,
            ..Pool::default()
        });
        roster
    }

    pub(crate) fn trace_of(&self, key: usize, bit: u32) -> Option<usize> {
        self.traces.get(&(key, bit)).copied()
    }

    fn follow(&mut self, key: usize, bit: u32) -> usize {
        *self.traces.entry((key, bit)).or_insert_with(|| {
            self.probes.push(Probe {
                key,
                bit,
                mask: self.probes.len() as u32 + 1,
                is_spare: true,
            });
            self.probes.len() - 1
        })
    }

    fn lead(&mut self, wire: Wire<'a>, hints: &Hints, given: Option<Pin>) -> usize {
        let trace = self.follow(wire.channel.key, wire.bit);
        self.leads.push(Lead {
            wire,
            trace,
            hints: hints.of_wire(wire),
            given,
        });
        self.leads.len() - 1
    }

    fn pool(&mut self, scope: &mut Scope<'a>, is_outermost: bool) {
        scope.sort_by_key(|(channel, hints)| (!hints.says_anything(), width(channel)));
        let mut pool = Pool {
            is_outermost,
            depth: scope[0].0.depth(),
            ..Pool::default()
        };
        let mut numbered: Vec<(String, [Option<usize>; 8])> = Vec::new();
        for (channel, hints) in scope.iter() {
            let is_port = || {
                let name = channel.name.to_ascii_lowercase();
                hints.is_displays || PORTS.iter().any(|port| name.contains(port))
            };
            let widest = match hints.bare(Pin::Db(0)) {
                _ if is_port() => WIDEST_PORT,
                0 if !is_outermost => BYTE,
                _ => 2 * BYTE,
            };
            if width(channel) > widest || pool.leads.len() + width(channel) > MOST_IN_POOL {
                continue;
            }
            let first = self.leads.len();
            pool.leads
                .extend(channel.wires().map(|wire| self.lead(wire, hints, None)));
            if width(channel) >= BYTE {
                let line = |line: usize| channel.data_line(line as u8).map_or(0, |wire| wire.bit);
                pool.buses
                    .push(std::array::from_fn(|at| first + line(at) as usize));
            } else if let (None, Some((stem, line))) = (channel.range, data_line(&channel.name)) {
                let known = numbered.iter().position(|(known, _)| *known == stem);
                let place = known.unwrap_or_else(|| {
                    numbered.push((stem, [None; 8]));
                    numbered.len() - 1
                });
                numbered[place].1[line] = Some(first);
            }
        }
        let whole = numbered.iter().filter(|(_, lines)| !lines.contains(&None));
        pool.buses
            .extend(whole.map(|(_, lines)| lines.map(Option::unwrap_or_default)));
        self.pools.push(pool);
    }
}

fn width(channel: &Channel) -> usize {
    let last = channel
        .range
        .map_or(0, |(left, right)| left.abs_diff(right));
    last as usize + 1
}

/// The name less its last number, and that number if it is a data line's.
fn data_line(name: &str) -> Option<(String, usize)> {
    let end = name.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    let stem = name[..end].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let line = name[stem.len()..end]
        .parse()
        .ok()
        .filter(|line| *line < 8)?;
    Some((format!("{stem}{}", &name[end..]), line))
}

/// The channels that are narrow enough to matter, by scope.
fn scopes(channels: &[Channel]) -> Vec<Scope<'_>> {
    let (mut scopes, mut places) = (Vec::new(), HashMap::new());
    // A design repeats its modules, and so its names.
    let mut hints: HashMap<&str, Hints> = HashMap::new();
    for channel in channels
        .iter()
        .filter(|channel| width(channel) <= WIDEST_PORT)
    {
        let place = *places.entry(&*channel.scope).or_insert_with(|| {
            scopes.push(Scope::new());
            scopes.len() - 1
        });
        let hints = hints.entry(&channel.name);
        let hints = hints.or_insert_with(|| Hints::of(&channel.name));
        scopes[place].push((channel, hints.clone()));
    }
    scopes
}

/// How much a scope's names suggest that the pins are in it. A clock and some data are everywhere.
fn promise(scope: &Scope) -> u8 {
    let best = |pins: &[Pin]| {
        let all = scope
            .iter()
            .flat_map(|(_, hints)| pins.iter().map(|&pin| hints.strength(pin)));
        all.max().unwrap_or(0).saturating_sub(1)
    };
    let path = scope[0].0.scope.to_ascii_lowercase();
    let own_name = path.rsplit('.').nth(1).unwrap_or_default();
    let mut words = own_name.split(|letter: char| !letter.is_alphanumeric());
    best(&[Pin::Rs])
        + best(&[Pin::Sclk, Pin::RwWr])
        + best(&[Pin::Cs1b])
        + u8::from(words.any(names::is_display))
}
