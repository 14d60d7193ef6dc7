//! Chooses a wire for each pin, by the user's map and then by the channels' names.
//!
//! Every bus has RS, so each channel that could be RS is tried in turn, and the other pins are
//! sought among its kin first: `o_lcd_wr` belongs with `o_lcd_rs`, and a CPU's `we` does not.

use ks07xx_model::Bus;
use ks07xx_signals::channel::{self, Channel, Wire};
use ks07xx_signals::excerpt;

use super::map::{self, PinMap};
use super::names::{self, Fit, Name};
use crate::pins::Pin;

/// How many channels are tried as RS.
const MOST_ANCHORS: usize = 8;

/// A wire that is taken for a pin.
#[derive(Clone, Copy)]
pub(super) struct Pick<'a> {
    pub(super) pin: Pin,
    pub(super) wire: Wire<'a>,
    name: &'a Name,
    /// `None` if the user chose it.
    fit: Option<Fit>,
}

impl Pick<'_> {
    fn is_kin(&self, other: &Name) -> bool {
        !other.family.is_empty() && self.name.family == other.family
    }

    fn is_sure(&self) -> bool {
        self.fit != Some(Fit::Possible)
    }

    /// Whether any part of a design might have a signal of this name.
    pub(super) fn is_commonplace(&self) -> bool {
        self.fit.is_some() && self.name.family.is_empty() && !self.name.is_chips_own()
    }
}

/// One way to wire the chip.
pub(super) struct Choice<'a> {
    /// RS comes first.
    pub(super) picks: Vec<Pick<'a>>,
    /// `None` if only the traffic can tell.
    pub(super) bus: Option<Bus>,
    /// How many of the clock or strobe, and the data, are no kin of RS.
    strangers: usize,
}

impl<'a> Choice<'a> {
    fn new(picks: Vec<Pick<'a>>, bus: Option<Bus>, clocks: &[Pin], data: Pin) -> Self {
        let lacks_kin = |pins: &[Pin]| {
            let mut picked = picks.iter().filter(|pick| pins.contains(&pick.pin));
            usize::from(!picked.any(|pick| pick.is_kin(picks[0].name)))
        };
        let strangers = lacks_kin(clocks) + lacks_kin(&[data]);
        Self {
            picks,
            bus,
            strangers,
        }
    }

    /// Whether the pins that the bus needs are all of one family.
    pub(super) fn is_united(&self) -> bool {
        self.strangers == 0
    }

    /// Whether a channel that is no pin belongs with those that are.
    pub(super) fn is_near(&self, channel: &Channel) -> bool {
        let rs = self.picks[0];
        let name = channel.name.to_lowercase();
        let is_kin = rs.name.family.split(' ').all(|word| name.contains(word));
        channel.scope == rs.wire.channel.scope && (is_kin || !self.is_united())
    }
}

pub(super) struct Matcher<'a> {
    mapped: Vec<(Pin, Option<(Wire<'a>, Name)>)>,
    /// The channels that are called like some pin.
    named: Vec<(&'a Channel, Name)>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(channels: &'a [Channel], map: &PinMap) -> Result<Self, String> {
        let mut mapped: Vec<(Pin, Option<(Wire, Name)>)> = Vec::new();
        for entry in &map.entries {
            let pin = entry.pin;
            let Some(wanted) = &entry.channel else {
                mapped.push((pin, None));
                continue;
            };
            let data_line = match pin {
                Pin::Db(line) if entry.whole_bus => Some(line),
                _ => None,
            };
            let mut wires = channel::called(channels, wanted, data_line);
            if let (true, Some(name)) = (wires.is_empty(), map::unescaped(wanted)) {
                wires = channel::called(channels, &name, data_line);
            }
            let ranked = wires
                .into_iter()
                .map(|wire| (wire.channel.depth(), wire, wire));
            let wire = best(pin, ranked)?.ok_or_else(|| {
                let wanted = excerpt(wanted);
                format!(
                    "--map gives {pin} the channel `{wanted}`, but no single wire is called that"
                )
            })?;
            let has_it = |taken: &Option<(Wire, Name)>| {
                taken.as_ref().is_some_and(|(taken, _)| taken.is(wire))
            };
            if let Some((other, _)) = mapped.iter().find(|(_, taken)| has_it(taken)) {
                return Err(format!(
                    "--map gives {} to both {other} and {pin}",
                    wire.label()
                ));
            }
            mapped.push((
                pin,
                Some((wire, Name::of(wire.channel).unwrap_or_default())),
            ));
        }
        let named = channels
            .iter()
            .filter_map(|channel| Some((channel, Name::of(channel)?)));
        Ok(Self {
            mapped,
            named: named.collect(),
        })
    }

    /// The pins that the user has mapped, each to a wire or to none.
    pub(super) fn mapped(&self) -> Vec<(Pin, Option<Wire<'a>>)> {
        let entry = |(pin, given): &(Pin, Option<(Wire<'a>, Name)>)| {
            (*pin, given.as_ref().map(|(wire, _)| *wire))
        };
        self.mapped.iter().map(entry).collect()
    }

    /// The ways to wire the chip, likeliest first. There is at least one.
    pub(super) fn choices(&self, bus: Option<Bus>) -> Result<Vec<Choice<'_>>, String> {
        let rank = |rs: &Pick| {
            let (name, channel) = (rs.name, rs.wire.channel);
            (
                !name.is_displays(),
                name.is_foreign,
                rs.fit,
                channel.depth(),
                direction(channel),
            )
        };
        let mut candidates = self.candidates(Pin::Rs, &[]);
        candidates.sort_by_key(rank);
        let mut anchors: Vec<Pick> = Vec::new();
        for rs in candidates {
            if anchors.len() < MOST_ANCHORS && !anchors.iter().any(|known| known.wire.is(rs.wire)) {
                anchors.push(rs);
            }
        }

        let (mut choices, mut failure): (Vec<Choice>, _) = (Vec::new(), None);
        for rs in anchors {
            match self.around(Some(rs), bus) {
                // Only a whole family makes up for a strange name, or for a better one's failure.
                Ok(found)
                    if (rs.name.is_foreign && rs.fit.is_some() || failure.is_some())
                        && !found[0].is_united() => {}
                Ok(found) => {
                    let tie = choices
                        .first()
                        .filter(|first| rank(&first.picks[0]) == rank(&rs));
                    match tie
                        .map(|first| (first.strangers.cmp(&found[0].strangers), first.picks[0]))
                    {
                        Some((std::cmp::Ordering::Equal, first)) => {
                            return Err(rivalry(Pin::Rs, first.wire, rs.wire));
                        }
                        Some((std::cmp::Ordering::Greater, _)) => drop(choices.splice(..0, found)),
                        _ => choices.extend(found),
                    }
                }
                Err(cause) if !rs.name.is_foreign || rs.fit.is_none() => {
                    failure.get_or_insert(cause);
                }
                Err(_) => {}
            }
        }
        match failure {
            _ if !choices.is_empty() => Ok(choices),
            Some(cause) => Err(cause),
            // This fails, and says all that is missing.
            None => self.around(None, bus),
        }
    }

    /// The choices with this RS.
    fn around<'m>(
        &'m self,
        rs: Option<Pick<'m>>,
        bus: Option<Bus>,
    ) -> Result<Vec<Choice<'m>>, String> {
        let (first, second) = match bus {
            Some(Bus::Serial) => return Ok(vec![self.serial(rs)?]),
            Some(_) => return Ok(vec![self.parallel(rs, bus)?]),
            None if self.is_mapped(Pin::Sclk) || self.is_mapped(Pin::Sid) => {
                return Ok(vec![self.serial(rs)?]);
            }
            None if self.is_mapped(Pin::Db(0)) => return Ok(vec![self.parallel(rs, None)?]),
            None if self.looks_parallel(rs) => (self.parallel(rs, None), self.serial(rs)),
            None => (self.serial(rs), self.parallel(rs, None)),
        };
        match (first, second) {
            (Ok(first), Ok(second)) if second.strangers < first.strangers => {
                Ok(vec![second, first])
            }
            (Ok(first), second) => Ok([first].into_iter().chain(second).collect()),
            (Err(_), Ok(second)) if second.is_united() => Ok(vec![second]),
            (Err(cause), _) => Err(cause),
        }
    }

    fn is_mapped(&self, pin: Pin) -> bool {
        let mut mapped = self.mapped.iter();
        mapped.any(|(mapped, wire)| *mapped == pin && wire.is_some())
    }

    /// The mapped wire, or else every free one whose name fits.
    fn candidates(&self, pin: Pin, taken: &[Pick]) -> Vec<Pick<'_>> {
        if let Some((_, given)) = self.mapped.iter().find(|(mapped, _)| *mapped == pin) {
            let picks = given.iter().map(|(wire, name)| Pick {
                pin,
                wire: *wire,
                name,
                fit: None,
            });
            return picks.collect();
        }
        let picks = self.named.iter().filter_map(|&(channel, ref name)| {
            let (fit, wire) = match (pin, channel.range) {
                (_, None) => (name.fit(pin)?, Wire { channel, bit: 0 }),
                (Pin::Db(line), Some(_)) => {
                    (names::vector_fit(&name.essence)?, channel.data_line(line)?)
                }
                _ => return None,
            };
            let mapped = self
                .mapped
                .iter()
                .filter_map(|(_, given)| Some(given.as_ref()?.0));
            let mut used = mapped.chain(taken.iter().map(|pick| pick.wire));
            (!used.any(|used| used.is(wire))).then_some(Pick {
                pin,
                wire,
                name,
                fit: Some(fit),
            })
        });
        picks.collect()
    }

    /// The best free wire for `pin`, to go with the pin `beside`.
    fn find<'m>(
        &'m self,
        pin: Pin,
        beside: Option<Pick>,
        taken: &[Pick],
    ) -> Result<Option<Pick<'m>>, String> {
        let ranked = self.candidates(pin, taken).into_iter().filter_map(|pick| {
            let channel = pick.wire.channel;
            let is_kin = beside.is_some_and(|beside| pick.is_kin(beside.name));
            let is_elsewhere =
                beside.is_some_and(|beside| beside.wire.channel.scope != channel.scope);
            // `lcd_en` may light the backlight, and `lcd_clk` may clock the driver.
            let is_vague = !pick.is_sure() && (pin == Pin::Cs1b || pin == Pin::Sclk && !is_kin);
            let rank = (
                !is_kin && is_elsewhere,
                is_vague,
                (!is_kin, !pick.name.is_displays()),
                pick.fit,
                (is_elsewhere, channel.depth()),
                direction(channel),
            );
            (is_kin || !pick.name.is_foreign || pick.fit.is_none())
                .then_some((rank, pick.wire, pick))
        });
        best(pin, ranked)
    }

    fn looks_parallel(&self, rs: Option<Pick>) -> bool {
        let is_named = |pin| !matches!(self.find(pin, rs, &[]), Ok(None));
        let has_strobe = is_named(Pin::ERd) || is_named(Pin::RwWr);
        let has_data = (0..8).all(|line| is_named(Pin::Db(line)));
        let has_serial = is_named(Pin::Sclk) && is_named(Pin::Sid);
        has_strobe && (has_data || !has_serial) && !self.serial_is_outermost()
    }

    /// A serial testbench still has the parallel pins, further in.
    fn serial_is_outermost(&self) -> bool {
        let depth = |pin| {
            let picks = self.candidates(pin, &[]).into_iter();
            let sure = picks.filter(|pick| pick.is_sure() && !pick.name.is_foreign);
            sure.map(|pick| pick.wire.channel.depth())
                .min()
                .unwrap_or(usize::MAX)
        };
        let serial = depth(Pin::Sclk).max(depth(Pin::Sid));
        let strobe = depth(Pin::ERd).min(depth(Pin::RwWr));
        serial < strobe
            && strobe != usize::MAX
            && !self.is_mapped(Pin::ERd)
            && !self.is_mapped(Pin::RwWr)
    }

    fn serial<'m>(&'m self, rs: Option<Pick<'m>>) -> Result<Choice<'m>, String> {
        let mut picks = self.find_all(rs, [Pin::Cs1b, Pin::Cs2, Pin::Resetb])?;
        let (mut beside, first) = (rs, picks.len());
        for (pin, line) in [(Pin::Sid, Pin::Db(7)), (Pin::Sclk, Pin::Db(6))] {
            // A simulation's `clk` is the system's if it has a `db`; an analyser's D6 is just a probe.
            let own = self.find(pin, beside, &picks)?;
            let shared = self.find(line, beside, &picks).ok().flatten();
            let pick = own
                .filter(Pick::is_sure)
                .or(shared.filter(Pick::is_sure))
                .or(own);
            // The clock belongs with the data, which may be those of a shared SPI unit.
            beside = pick.or(beside);
            picks.splice(first..first, pick.map(|pick| Pick { pin, ..pick }));
        }
        require(
            &picks,
            &[Pin::Rs, Pin::Sclk, Pin::Sid],
            "cs1b=0,rs=1,sclk=2,sid=3",
        )?;
        Ok(Choice::new(
            picks,
            Some(Bus::Serial),
            &[Pin::Sclk],
            Pin::Sid,
        ))
    }

    fn parallel<'m>(
        &'m self,
        rs: Option<Pick<'m>>,
        bus: Option<Bus>,
    ) -> Result<Choice<'m>, String> {
        let data = || (0..8).map(Pin::Db);
        let strobes = [Pin::ERd, Pin::RwWr];
        let controls = strobes
            .into_iter()
            .chain([Pin::Cs1b, Pin::Cs2, Pin::Resetb]);
        let picks = self.find_all(rs, controls.chain(data()))?;
        let bus = bus.or(bus_of(&picks));
        let strobe = if bus == Some(Bus::M6800) {
            Pin::ERd
        } else {
            Pin::RwWr
        };
        let needed: Vec<_> = [Pin::Rs, strobe].into_iter().chain(data()).collect();
        require(&picks, &needed, &format!("db0=0,...,db7=7,rs=8,{strobe}=9"))?;
        Ok(Choice::new(picks, bus, &strobes, Pin::Db(0)))
    }

    fn find_all<'m>(
        &'m self,
        rs: Option<Pick<'m>>,
        pins: impl IntoIterator<Item = Pin>,
    ) -> Result<Vec<Pick<'m>>, String> {
        let mut picks = Vec::from_iter(rs);
        for pin in pins {
            picks.extend(self.find(pin, rs, &picks)?);
        }
        Ok(picks)
    }
}

/// The parallel bus, if the strobes' names tell it.
pub(super) fn bus_of(picks: &[Pick]) -> Option<Bus> {
    let pick = |pin| picks.iter().find(|pick| pick.pin == pin);
    match (pick(Pin::ERd), pick(Pin::RwWr)) {
        (None, _) => Some(Bus::I8080),
        (Some(_), None) => Some(Bus::M6800),
        (Some(strobe), Some(_)) => names::bus_of_strobe(&strobe.name.essence),
    }
}

/// A design's `db_i` and `db_o` are each half of the bus that `db` shows whole.
fn direction(channel: &Channel) -> Option<usize> {
    ["_i", "_o"]
        .iter()
        .position(|end| channel.name.ends_with(end))
}

/// The candidate of the lowest rank. Two different signals of that rank are an error.
fn best<'a, R: Ord + Copy, T: Copy>(
    pin: Pin,
    candidates: impl Iterator<Item = (R, Wire<'a>, T)>,
) -> Result<Option<T>, String> {
    let candidates: Vec<_> = candidates.collect();
    let Some(&(lowest, first, found)) = candidates.iter().min_by_key(|(rank, ..)| *rank) else {
        return Ok(None);
    };
    let mut rivals = candidates.iter();
    match rivals.find(|(rank, wire, _)| *rank == lowest && !wire.is(first)) {
        Some(&(_, rival, _)) => Err(rivalry(pin, first, rival)),
        None => Ok(Some(found)),
    }
}

fn rivalry(pin: Pin, first: Wire, second: Wire) -> String {
    let (first, second) = (first.label(), second.label());
    format!("both {first} and {second} could be {pin}; choose with --map {pin}=CHANNEL")
}

fn require(picks: &[Pick], needed: &[Pin], example: &str) -> Result<(), String> {
    let missing: Vec<_> = needed
        .iter()
        .filter(|pin| picks.iter().all(|pick| pick.pin != **pin))
        .map(Pin::to_string)
        .collect();
    let advice = match missing.as_slice() {
        [] => return Ok(()),
        [pin] if pin == "rs" => "name it with --map rs=CHANNEL, or capture again with RS (A0, D/C), without which instructions and data look alike".to_owned(),
        [pin] => format!("name it with --map {pin}=CHANNEL"),
        _ => format!("name them with --map PIN=CHANNEL,..., as in --map {example}"),
    };
    Err(format!(
        "cannot tell which channel is {}; {advice}",
        missing.join(", ")
    ))
}
