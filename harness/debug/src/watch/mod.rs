//! Runs a test again, and holds the RTL's flip-flops and pins against the model on every clock.

mod pins;
mod registers;

use std::ops::{ControlFlow, Range};

use ks07xx_bench::{Logged, Options, Snapshot, Tracer, run_test};
use ks07xx_locate::{Bits, Expected, from_bytes};
use ks07xx_model::{Registers, Scan, Transaction};
use ks07xx_ports::latency::RESET_GRACE;
use ks07xx_ports::{Build, Inputs, Output, Outputs};
use ks07xx_program::{Side, Test};
use ks07xx_sim::Core;

pub use registers::TRANSFER;
use registers::{REGISTERS, State};

/// What the names of a core's signals start with.
const TOP: &str = "ks07xx_core.";

/// How the names of the flip-flops end. Only the slow model shows any other signal.
pub const STORED: &str = "_q";

/// So many wrong words of RAM are enough to go on.
const MOST_WORDS: usize = 4;

/// A word of a signal, what it should be, and what it is.
#[derive(Clone, Debug)]
pub struct Point {
    pub signal: String,
    pub word: usize,
    pub expected: Expected,
    pub actual: Bits,
}

/// One chip just after a clock edge.
#[derive(Default)]
pub struct Moment {
    pub time_ps: u64,
    pub inputs: Inputs,
    pub outputs: Outputs,
    pub expected_outputs: Outputs,
    pub latest: Option<Logged>,
    /// Always in the same order: each before those that it feeds. Words of RAM may join at the end.
    pub points: Vec<Point>,
    /// Whether any point's expected value differs from that of the moment before.
    pub news: bool,
    /// In the first moment only: the words of every flip-flop, memory and extra signal.
    pub state: Vec<(String, Vec<Bits>)>,
}

/// What to watch.
pub struct Watch<'a> {
    pub test: &'a Test,
    pub side: Side,
    pub window: Range<u64>,
    /// More signals to read. With any, the run takes the slow model.
    pub extras: &'a [String],
    /// When to compare the contents of RAM too.
    pub ram_at_ps: Option<u64>,
}

impl Watch<'_> {
    /// Shows each moment of the window to `see`, until that breaks off.
    pub fn run(&self, see: &mut dyn FnMut(&Moment) -> ControlFlow<()>) {
        let mut watcher = Watcher {
            watch: self,
            see,
            over: false,
            moment: Moment::default(),
            sources: Vec::new(),
            enables: pins::enables(),
            last: None,
            transfer: None,
            clocks_in_reset: 0,
        };
        let options = Options {
            measure: false,
            tracer: Some(&mut watcher),
        };
        run_test(self.test, options);
        watcher.show([None; 4]);
    }
}

/// Where a point's two values come from.
#[derive(Clone, Copy)]
enum Source {
    /// Its place in the table, and the core's signal.
    Transfer(usize, usize),
    Register(usize, usize),
    Pin,
    Extra(usize),
}

/// A moment is shown a clock late, since only then is it known whether a transfer was due in it.
struct Watcher<'a> {
    watch: &'a Watch<'a>,
    see: &'a mut dyn FnMut(&Moment) -> ControlFlow<()>,
    over: bool,
    moment: Moment,
    sources: Vec<Source>,
    enables: Vec<Option<Output>>,
    /// The model's state when the expected values were last worked out.
    last: Option<(Registers, Scan, bool)>,
    transfer: Option<Transaction>,
    clocks_in_reset: u64,
}

impl Watcher<'_> {
    fn start(&mut self, core: &Core) {
        let names: Vec<_> = core
            .signals()
            .iter()
            .map(|signal| path_of(&signal.name))
            .collect();
        let find = |wanted: &str| names.iter().position(|name| name == wanted);
        let transfer = TRANSFER
            .iter()
            .enumerate()
            .filter_map(|(at, name)| Some((*name, Source::Transfer(at, find(name)?))));
        let registers = REGISTERS
            .iter()
            .enumerate()
            .filter_map(|(at, (name, _))| Some((*name, Source::Register(at, find(name)?))));
        let pins = pins::names().map(|name| (name, Source::Pin));
        let extras = self
            .watch
            .extras
            .iter()
            .filter_map(|name| Some((name.as_str(), Source::Extra(find(name)?))));
        for (signal, source) in transfer.chain(registers).chain(pins).chain(extras) {
            let (expected, actual) = Default::default();
            self.moment.points.push(Point {
                signal: signal.into(),
                word: 0,
                expected,
                actual,
            });
            self.sources.push(source);
        }
        let stored = names
            .iter()
            .enumerate()
            .filter(|(_, name)| name.ends_with(STORED) || self.watch.extras.contains(name));
        self.moment.state = stored
            .map(|(at, name)| (name.clone(), words(core, at).collect()))
            .collect();
    }

    fn show(&mut self, transfer: [Option<Expected>; 4]) {
        if self.over || self.sources.is_empty() {
            return;
        }
        for (point, source) in self
            .moment
            .points
            .iter_mut()
            .zip(&self.sources)
            .take(TRANSFER.len())
        {
            if let Source::Transfer(at, _) = *source {
                let expected = transfer[at].unwrap_or_default();
                self.moment.news |= std::mem::replace(&mut point.expected, expected) != expected;
            }
        }
        self.over = (self.see)(&self.moment).is_break();
        self.moment.state.clear();
    }

    fn update(&mut self, snapshot: &Snapshot, transfer: Option<Transaction>) {
        let (moment, model, outputs) = (&mut self.moment, snapshot.model, snapshot.core.outputs());
        let is_same = |(registers, scan, in_reset): &(Registers, Scan, bool)| {
            (registers, scan, *in_reset) == (model.registers(), model.scan(), model.in_reset())
        };
        let first = self.last.is_none();
        let pins_moved =
            first || (outputs, *snapshot.expected) != (moment.outputs, moment.expected_outputs);
        moment.news =
            pins_moved || transfer != self.transfer || !self.last.as_ref().is_some_and(is_same);
        if moment.news {
            self.last = Some((*model.registers(), model.scan().clone(), model.in_reset()));
        }
        (moment.time_ps, moment.inputs, moment.latest) =
            (snapshot.time_ps, snapshot.inputs, snapshot.latest.copied());
        (moment.outputs, moment.expected_outputs, self.transfer) =
            (outputs, *snapshot.expected, transfer);

        let state = State {
            model,
            outputs: snapshot.expected,
            transfer,
        };
        let mut pins = pins_moved
            .then(|| pins::expected(snapshot.expected, &self.enables).zip(pins::values(&outputs)));
        for (point, &source) in moment.points.iter_mut().zip(&self.sources) {
            match source {
                Source::Transfer(_, signal)
                | Source::Register(_, signal)
                | Source::Extra(signal) => {
                    point.actual = from_bytes(snapshot.core.peek(signal));
                }
                Source::Pin => {
                    if let Some(pair) = pins.as_mut().and_then(Iterator::next) {
                        (point.expected, point.actual) = pair;
                    }
                }
            }
            if let (Source::Register(at, _), true) = (source, moment.news) {
                point.expected = REGISTERS[at].1(&state).unwrap_or_default();
            }
        }
        if self.watch.ram_at_ps == Some(snapshot.time_ps) {
            moment.points.extend(wrong_words(snapshot));
            moment.news = true;
        }
    }
}

impl Tracer for Watcher<'_> {
    fn window(&self) -> Range<u64> {
        if self.over {
            0..0
        } else {
            self.watch.window.clone()
        }
    }

    fn needs_every_signal(&self) -> bool {
        !self.watch.extras.is_empty()
    }

    fn pins(&mut self, _: Side, _: u64, _: Inputs) {}

    fn clock(&mut self, snapshot: &Snapshot<'_>) {
        if snapshot.side != self.watch.side {
            return;
        }
        let logged = snapshot
            .latest
            .filter(|logged| logged.time_ps == snapshot.time_ps);
        let transfer = logged
            .filter(|logged| !logged.was_refused())
            .and_then(|logged| logged.transaction);
        // The model takes a transfer that just beats RESETB before the reset, and the bus after it.
        self.clocks_in_reset = if snapshot.model.in_reset() {
            self.clocks_in_reset + 1
        } else {
            0
        };
        let is_open = (1..=RESET_GRACE + 1).contains(&self.clocks_in_reset);
        self.show(if is_open {
            [None; 4]
        } else {
            registers::before(transfer)
        });
        if self.sources.is_empty() {
            self.start(snapshot.core);
        }
        self.update(snapshot, transfer);
    }
}

/// A signal's path as the interpreter has it: with no names made up for unlabelled generate blocks.
fn path_of(name: &str) -> String {
    fn own(scope: &str) -> &str {
        let numbered = scope.strip_prefix("genblk");
        numbered.map_or(scope, |rest| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit())
        })
    }
    let scopes = name.trim_start_matches(TOP).split('.').map(own);
    scopes
        .filter(|scope| !scope.is_empty())
        .collect::<Vec<_>>()
        .join(".")
}

fn words(core: &Core, signal: usize) -> impl Iterator<Item = Bits> {
    let bytes = core.peek(signal);
    bytes
        .chunks(bytes.len() / core.signals()[signal].depth as usize)
        .map(from_bytes)
}

/// The words of RAM that loading the model's bytes into a copy of the core would change.
fn wrong_words(Snapshot { core, model, .. }: &Snapshot) -> Vec<Point> {
    let mut copy = Core::new(Build::of(model.config().chip));
    let memories = core
        .signals()
        .iter()
        .enumerate()
        .filter(|(_, signal)| signal.depth > 1);
    let twin = |name: &str| copy.signals().iter().position(|twin| twin.name == name);
    let pairs: Vec<_> = memories
        .filter_map(|(at, signal)| Some((at, twin(&signal.name)?)))
        .collect();
    for &(ours, theirs) in &pairs {
        copy.poke(theirs, |offset, _| core.peek(ours)[offset]);
    }
    copy.load_ddram(|page, index| model.ddram().get(page, index));
    let points = pairs.iter().flat_map(|&(ours, theirs)| {
        let both = words(core, ours).zip(words(&copy, theirs)).enumerate();
        both.filter(|(_, (actual, right))| actual != right)
            .map(move |(word, (actual, right))| Point {
                signal: path_of(&core.signals()[ours].name),
                word,
                expected: Expected::all_of(right),
                actual,
            })
    });
    points.take(MOST_WORDS).collect()
}

#[cfg(test)]
mod tests {
    use ks07xx_program::CaseId;

    use super::*;

    /// A wrong entry in the table would send every diagnosis astray.
    #[test]
    fn on_the_right_rtl_every_listed_flip_flop_exists_and_agrees_with_the_model() {
        let mut unseen: Vec<_> = REGISTERS
            .iter()
            .map(|(name, _)| *name)
            .chain(TRANSFER)
            .collect();
        for case in (0..60).map(|index| CaseId::nth(5, index, None)) {
            let test = case.test();
            for &side in test.program.setup.sides() {
                let window = 0..20_000 * test.program.setup.clock_of(side).period_ps();
                let watch = Watch {
                    test: &test,
                    side,
                    window,
                    extras: &[],
                    ram_at_ps: None,
                };
                watch.run(&mut |Moment {
                                    points,
                                    time_ps,
                                    latest,
                                    ..
                                }| {
                    for point in points.iter().filter(|point| point.expected.mask != 0) {
                        assert!(
                            point.expected.allows(point.actual),
                            "{case} {side:?} at {time_ps}: {point:?} {latest:?}"
                        );
                        unseen.retain(|name| *name != point.signal);
                    }
                    ControlFlow::Continue(())
                });
            }
        }
        assert_eq!(unseen, [""; 0]);
    }
}
