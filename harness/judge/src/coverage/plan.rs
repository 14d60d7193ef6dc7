//! The coverage plan: each cross, its axes, and the names of the bins that can occur.

use ks07xx_capture::Limit;
use ks07xx_model::{Bus, Chip, Duty, Instruction, Level, Role, Rule, Supply};
use ks07xx_program::Layout;
use ks07xx_program::vector::Named;

use super::{Bin, BinKind};

const AXES: usize = 5;
const CHIPS: usize = Chip::ALL.len();
const BUSES: usize = Bus::ALL.len();
const DUTIES: usize = Duty::ALL.len();

/// A bin's place on each axis; unused axes are 0.
type Point = [usize; AXES];

/// A cross of up to five axes.
pub struct Group {
    pub title: &'static str,
    kind: BinKind,
    first: usize,
    sizes: Point,
    /// Names a bin and its rule, or gives `None` if it cannot occur.
    describe: fn(Point) -> Option<(Rule, String)>,
}

impl Group {
    const fn end(&self) -> usize {
        let [a, b, c, d, e] = self.sizes;
        self.first + a * b * c * d * e
    }

    #[inline]
    pub fn index<const N: usize>(&self, point: [usize; N]) -> usize {
        self.first
            + point
                .iter()
                .zip(self.sizes)
                .fold(0, |index, (place, size)| index * size + place)
    }

    pub fn bins(&self) -> impl Iterator<Item = Bin> {
        (self.first..self.end()).filter_map(|index| {
            let (mut point, mut rest) = ([0; AXES], index - self.first);
            for axis in (0..AXES).rev() {
                (point[axis], rest) = (rest % self.sizes[axis], rest / self.sizes[axis]);
            }
            (self.describe)(point).map(|(rule, name)| Bin {
                index,
                group: self.title,
                name,
                rule,
                kind: self.kind,
            })
        })
    }
}

const fn padded<const N: usize>(given: [usize; N]) -> Point {
    let (mut sizes, mut axis) = ([1; AXES], 0);
    while axis < N {
        sizes[axis] = given[axis];
        axis += 1;
    }
    sizes
}

/// Declares the groups, each starting where the one before ends.
macro_rules! groups {
    ($($name:ident $kind:ident $title:literal $sizes:expr, $describe:expr;)+) => {
        groups!(@each 0; $($name $kind $title $sizes, $describe;)+);
        pub const GROUPS: &[&Group] = &[$(&$name),+];
    };
    (@each $first:expr; $name:ident $kind:ident $title:literal $sizes:expr, $describe:expr; $($rest:tt)*) => {
        pub const $name: Group = Group { title: $title, kind: BinKind::$kind, first: $first, sizes: padded($sizes), describe: $describe };
        groups!(@each $name.end(); $($rest)*);
    };
    (@each $first:expr;) => {
        pub const BINS: usize = $first;
    };
}

groups! {
    RULE Stimulus "rule" [Rule::ALL.len()], |[rule, ..]| Some((Rule::ALL[rule], format!("rule {}", Rule::ALL[rule])));
    OPCODE Stimulus "opcode x chip x bus" [CHIPS, BUSES, 256], opcode;
    TRANSFER Stimulus "operand or access x chip x bus" [CHIPS, BUSES, 6], transfer;
    ROW Effect "duty x SHL x row" [DUTIES, 2, 65], row;
    START_LINE Stimulus "duty x start line" [DUTIES, 64], |[duty, line, ..]| {
        Some((Rule::Scan2, format!("start line {line} shown at 1/{}", Duty::ALL[duty])))
    };
    LEVEL Effect "level x M x pin kind" [3, 2, 6], level;
    COLUMN Stimulus "column edge x ADC x modify-read" [2, 4, 2, 2, 2], column;
    PAGE Stimulus "page x access" [16, 2], |[page, read, ..]| {
        Some((if page > 8 { Rule::Ram4 } else { Rule::Ram1 }, format!("{} on page {page}", ACCESS[read])))
    };
    RESET Stimulus "reset x pending operand" [2, 4], |[soft, pending, ..]| {
        let (rule, reset) = [(Rule::Rst1, "RESETB"), (Rule::Rst2, "E2")][soft];
        Some((rule, format!("{reset} with {} operand pending", OPERANDS[pending])))
    };
    GRAY Effect "gray level x width x mode" [4, 16, 3, 2], |[level, width, steps, frames, _]| {
        let mode = format!("{} steps, {} frames", 9 + 3 * steps, 3 + frames);
        Some((Rule::Gray4, format!("gray level {level} shown with width {width} at {mode}")))
    };
    AC Stimulus "AC limit met exactly, under 3 ns of skew" [CHIPS, 2, BUSES, Limit::ALL.len()], ac_limit;
    RESET_RACE Stimulus "transfer x edge of RESETB" [BUSES, 3], |[bus, outcome, ..]| {
        let outcome = ["within a clock before RESETB falls", "in RESETB's window, and counts", "in RESETB's window, and is ignored"][outcome];
        Some((Rule::Bus10, format!("{} transfer ends {outcome}", Bus::ALL[bus])))
    };
    SPIKE Stimulus "filtered spike x pin" [BUSES, 6], |[bus, pin, ..]| {
        let possible = pin < 5 || Bus::ALL[bus] == Bus::Serial;
        let (rule, pin) = [
            (Rule::Bus6, "the strobe or SCLK"),
            (Rule::Bus1, "a select"),
            (Rule::Rst1, "RESETB"),
            (Rule::Scan1, "CL"),
            (Rule::Ms1, "a strap"),
            (Rule::Bus7, "SID or RS"),
        ][pin];
        possible.then(|| (rule, format!("spike on {pin} filtered out, on the {} bus", Bus::ALL[bus])))
    };
    MODE Effect "DON x EON x REV x icon line" [2, 2, 2, 2, 2], |[gray, don, eon, rev, icon]| {
        let line = ["a row", "the icon line"][icon];
        let name = format!("{line} of a {} chip with DON={don} EON={eon} REV={rev}", DEPTH[gray]);
        // DON=0 with EON=1 is power save, which shows no line.
        (don >= eon).then_some(([Rule::Scan6, Rule::Gray6][gray], name))
    };
    POWER Stimulus "power state x role" [Role::ALL.len(), 3], |[role, state, ..]| {
        Some((Rule::Pwr2, format!("transfer to {} chip while {}", Role::ALL[role], ["awake", "in standby", "asleep"][state])))
    };
    INDICATOR Effect "indicator mode x phase" [4, 4], |[mode, quarter, ..]| {
        Some((Rule::Ind1, format!("indicator mode {mode} in quarter {} of the blink", quarter + 1)))
    };
    RACE Stimulus "write x line start" [CHIPS, 2], |[chip, early, ..]| {
        let when = ["in the clock that latches it", "one clock before it is latched"][early];
        Some((Rule::Scan5, format!("{} line written {when}", Chip::ALL[chip])))
    };
    SCAN Effect "chip x duty x role" [CHIPS, DUTIES, Role::ALL.len()], |[chip, duty, role, ..]| {
        let (chip, duty) = (Chip::ALL[chip], Duty::ALL[duty]);
        chip.supports(duty).then(|| (Rule::Ms1, format!("{chip} at 1/{duty} scans as {}", Role::ALL[role])))
    };
    PANEL Effect "two-chip panel x chip" [2, CHIPS], |[layout, chip, ..]| {
        Some((Rule::Ms3, format!("{} slave in step in a {} panel", Chip::ALL[chip], Layout::NAMES[layout].1)))
    };
    PARTIAL Stimulus "partial byte x cause" [2, 8], |[reset, bits, ..]| {
        (bits > 0).then(|| (Rule::Bus8, format!("{bits} bits discarded by {}", ["deselection", "RESETB"][reset])))
    };
    ENDING Stimulus "end of transfer x bus" [2, 3], |[bus, by, ..]| {
        Some((Rule::Bus6, format!("{} transfer ended by {}", Bus::ALL[bus], ["strobe", "chip select", "both"][by])))
    };
    GLASS Effect "glass physics x chip x duty x bias" [CHIPS, DUTIES, 2], |[chip, duty, bias, ..]| {
        let (chip, duty) = (Chip::ALL[chip], Duty::ALL[duty]);
        chip.supports(duty).then(|| (Rule::Pwr4, format!("DC and RMS on {chip} at 1/{duty} with BIAS={bias}")))
    };
    OPCODE_SEEN Effect "opcode seen at a pin x chip" [CHIPS, 256], opcode_seen;
    OPERAND_SEEN Effect "operand seen at a pin x chip" [CHIPS, 2, 64], |[chip, indicator, value, ..]| {
        let (rule, what, pin, values) = [(Rule::Cmd5, "volume", "VOLUME", 64), (Rule::Cmd10, "indicator mode", "FRS", 4)][indicator];
        (value < values).then(|| (rule, format!("{what} {value} on {} changes {pin}", Chip::ALL[chip])))
    };
    PALETTE_SEEN Effect "palette entry seen at a pin" [4, 4, 16], |[level, frame, width, ..]| {
        Some((Rule::Gray2, format!("width {width} for gray level {level} changes the pixels of frame {}", frame + 1)))
    };
    BUS_SEEN Effect "transfer seen at a pin x chip x bus" [CHIPS, BUSES, 3], bus_seen;
    READ_TIME Effect "read timed x chip x supply x bus" [CHIPS, 2, 2, 2], |[chip, supply, bus, release, _]| {
        let (rule, what) = [(Rule::Ac5, "access"), (Rule::Ac6, "release")][release];
        Some((rule, format!("DB's {what} timed on {} at {} V over {}", Chip::ALL[chip], Supply::ALL[supply], Bus::ALL[bus])))
    };
    HOLDER Effect "holder read back x source" [2, 6], |[gray, source, ..]| {
        let source = ["RESETB", "an opcode", "an operand", "a data write", "an icon write", "a lost write"][source];
        Some((Rule::Bus12, format!("{} chip's read gives what {source} left in the holder", DEPTH[gray])))
    };
    ADVANCE Effect "next column x access" [2, 2], |[gray, read, ..]| {
        Some((Rule::Ram2, format!("{} write lands one column past the last {}", DEPTH[gray], ACCESS[read])))
    };
    LANDING Effect "write x ADC x byte of a pixel" [3, 2], |[byte, adc, ..]| {
        let (rule, byte) = [(Rule::Ram5, "monochrome"), (Rule::Gray1, "gray high"), (Rule::Gray1, "gray low")][byte];
        Some((rule, format!("{byte} byte lands with ADC={adc}")))
    };
    RAM_KEPT Effect "RAM shown after reset x chip" [CHIPS, 2], |[chip, soft, ..]| {
        Some((Rule::Ram7, format!("{} shows RAM from before {}", Chip::ALL[chip], RESETS[soft])))
    };
    DEFAULT_PALETTE Effect "default palette x reset" [2], |[soft, ..]| {
        Some((Rule::Gray5, format!("gray shown with the palette that {} set", RESETS[soft])))
    };
    FRAME Effect "frame start x chip x duty" [CHIPS, DUTIES, 3], |[chip, duty, what, ..]| {
        let (chip, duty) = (Chip::ALL[chip], Duty::ALL[duty]);
        let (rule, what) = [(Rule::Scan4, "M falls"), (Rule::Scan4, "M rises"), (Rule::Scan1, "CL rises")][what];
        chip.supports(duty).then(|| (rule, format!("{what} for row 0 on {chip} at 1/{duty}")))
    };
    FRS Effect "FRS x FR x chip" [CHIPS, 2, 2], |[chip, fr, frs, ..]| {
        Some((Rule::Ind2, format!("FR={fr} and FRS={frs} with {}'s indicator on", Chip::ALL[chip])))
    };
    POWER_SAVE Effect "way into or out of power save x chip" [CHIPS, 2, 2], |[chip, leaves, by_display, ..]| {
        let (verb, opcodes) = [("enters", ["A5", "AE"]), ("leaves", ["A4", "AF"])][leaves];
        Some((Rule::Pwr1, format!("{} {verb} power save by {}", Chip::ALL[chip], opcodes[by_display])))
    };
    SUPPLY Effect "power circuits x chip" [CHIPS, 3], |[chip, what, ..]| {
        let (rule, what) = [
            (Rule::Pwr3, "running regulator gets a volume"),
            (Rule::Pwr3, "running regulator gets a resistor"),
            (Rule::Pwr5, "circuits stay off in a slave that is asked for them"),
        ][what];
        Some((rule, format!("{}'s {what}", Chip::ALL[chip])))
    };
    DISP Effect "slave's line x DISP x chip" [CHIPS, 2], |[chip, disp, ..]| {
        Some((Rule::Ms2, format!("{} slave with DON=1 starts a line with DISP={disp}", Chip::ALL[chip])))
    };
    UNHEARD Stimulus "transfer to be ignored x chip x bus" [CHIPS, BUSES, 2], |[chip, bus, in_reset, ..]| {
        let (rule, why) = [(Rule::Bus1, "for another device"), (Rule::Bus10, "in reset")][in_reset];
        // In reset, the serial port never completes a byte.
        let (chip, bus) = (Chip::ALL[chip], Bus::ALL[bus]);
        (in_reset == 0 || bus != Bus::Serial).then(|| (rule, format!("transfer {why} on {chip} over {bus}")))
    };
    COUNT Stimulus "many events without RESETB x chip" [CHIPS, Counted::NAMES.len(), COUNT_BITS.len()], |[chip, event, rung, ..]| {
        let (rule, events) = Counted::NAMES[event];
        Some((rule, format!("over {} {events} on {}", 1 << COUNT_BITS[rung], Chip::ALL[chip])))
    };
    PAUSE Stimulus "pause x state x chip" [CHIPS, 5, PAUSE_BITS.len()], |[chip, state, rung, ..]| {
        let (rule, state) = [
            (Rule::Scan1, "awake"),
            (Rule::Pwr2, "in standby"),
            (Rule::Pwr2, "asleep"),
            (Rule::Cmd15, "with an operand due"),
            (Rule::Ram6, "in modify-read"),
        ][state];
        Some((rule, format!("over 2^{} clocks between transfers to {} {state}", PAUSE_BITS[rung], Chip::ALL[chip])))
    };
    STALL Stimulus "long strobe x direction x chip" [CHIPS, 2, PAUSE_BITS.len()], |[chip, read, rung, ..]| {
        Some((Rule::Bus6, format!("{} strobe of over 2^{} clocks on {}", ACCESS[read], PAUSE_BITS[rung], Chip::ALL[chip])))
    };
}

/// The widths of the counters that a run of events, or a pause in clocks, would wrap.
pub const COUNT_BITS: [u32; 3] = [8, 10, 12];
const PAUSE_BITS: [u32; 5] = [12, 16, 20, 24, 27];

/// The places in [`PAUSE_BITS`] of the counters that a pause wraps.
#[inline]
pub fn pause_rungs(clocks: u64) -> impl Iterator<Item = usize> {
    (0..PAUSE_BITS.len()).take_while(move |&rung| clocks > 1 << PAUSE_BITS[rung])
}

/// The events that are counted.
#[derive(Clone, Copy)]
pub enum Counted {
    Frame,
    Write,
    Read,
    Status,
    Instruction,
    SoftReset,
    HardReset,
    PowerSave,
}

impl Counted {
    pub const NAMES: [(Rule, &str); 8] = [
        (Rule::Scan4, "frames"),
        (Rule::Ram1, "writes to RAM"),
        (Rule::Bus11, "data reads"),
        (Rule::Bus9, "status reads"),
        (Rule::Bus3, "instructions"),
        (Rule::Rst2, "Reset instructions"),
        (Rule::Rst1, "RESETB pulses"),
        (Rule::Pwr1, "entries into power save"),
    ];
}

const RESETS: [&str; 2] = ["RESETB", "E2"];
const ACCESS: [&str; 2] = ["write", "read"];
const DEPTH: [&str; 2] = ["monochrome", "gray"];
const OPERANDS: [&str; 4] = ["no", "a volume", "an indicator", "a palette"];

fn opcode([chip, bus, byte, ..]: Point) -> Option<(Rule, String)> {
    let (chip, bus) = (Chip::ALL[chip], Bus::ALL[bus]);
    let instruction = Instruction::decode(chip, None, byte as u8);
    Some((
        instruction.rule(),
        format!(
            "opcode {byte:02X} ({}) on {chip} over {bus}",
            instruction.kind()
        ),
    ))
}

fn opcode_seen([chip, byte, ..]: Point) -> Option<(Rule, String)> {
    let chip = Chip::ALL[chip];
    let instruction = Instruction::decode(chip, None, byte as u8);
    let effect = match instruction {
        Instruction::Nop | Instruction::Test(_) | Instruction::Undefined(_) => {
            "leaves the next write in place"
        }
        _ => "changes a pin",
    };
    let name = format!(
        "opcode {byte:02X} ({}) on {chip} {effect}",
        instruction.kind()
    );
    Some((instruction.rule(), name))
}

fn bus_seen([chip, bus, what, ..]: Point) -> Option<(Rule, String)> {
    let rule = [Rule::Bus4, Rule::Bus5, Rule::Bus7][bus];
    let (chip, bus) = (Chip::ALL[chip], Bus::ALL[bus]);
    let (rule, what) = match what {
        0 => (Rule::Bus2, "instruction switches DISP"),
        1 => (rule, "write lands"),
        _ if bus == Bus::Serial => return None,
        _ => (rule, "read drives DB"),
    };
    Some((rule, format!("{what} on {chip} over {bus}")))
}

fn transfer([chip, bus, kind, ..]: Point) -> Option<(Rule, String)> {
    let (chip, bus) = (Chip::ALL[chip], Bus::ALL[bus]);
    let (rule, what, possible) = match kind {
        0 => (Rule::Bus3, "data write".into(), true),
        1..=3 => (
            Rule::Cmd15,
            format!("{} operand", OPERANDS[kind]),
            kind < 3 || chip.is_gray(),
        ),
        4 => (Rule::Bus11, "data read".into(), bus != Bus::Serial),
        _ => (Rule::Bus9, "status read".into(), bus != Bus::Serial),
    };
    possible.then(|| (rule, format!("{what} on {chip} over {bus}")))
}

fn row([duty, shl, row, ..]: Point) -> Option<(Rule, String)> {
    let duty = Duty::ALL[duty];
    (row < duty.lines().into())
        .then(|| (Rule::Scan3, format!("row {row} at 1/{duty} with SHL={shl}")))
}

fn level([kind, m, level, ..]: Point) -> Option<(Rule, String)> {
    use Level::{V0, V1, V2, V3, V4, Vss};
    let level = Level::ALL[level];
    let (rule, possible) = match (kind, m) {
        (0, 0) => (Rule::Drv1, [V3, Vss, Vss]),
        (0, _) => (Rule::Drv1, [V0, V2, Vss]),
        (_, 0) => (Rule::Drv2, [V0, V4, Vss]),
        (_, _) => (Rule::Drv2, [V1, Vss, Vss]),
    };
    possible.contains(&level).then(|| {
        (
            rule,
            format!("{} at {level} with M={m}", ["SEG", "COM", "COMS"][kind]),
        )
    })
}

fn column([gray, edge, adc, modify, read]: Point) -> Option<(Rule, String)> {
    let edge = [
        "the first column",
        "the last column",
        "the stop",
        "a column beyond the stop",
    ][edge];
    let mode = ["", " in modify-read"][modify];
    let rule = if modify == 1 { Rule::Ram6 } else { Rule::Ram3 };
    Some((
        rule,
        format!(
            "{} {} at {edge} with ADC={adc}{mode}",
            DEPTH[gray], ACCESS[read]
        ),
    ))
}

fn ac_limit([chip, supply, bus, limit, _]: Point) -> Option<(Rule, String)> {
    let (chip, supply, bus, limit) = (
        Chip::ALL[chip],
        Supply::ALL[supply],
        Bus::ALL[bus],
        Limit::ALL[limit],
    );
    let absent = matches!(limit, Limit::GapAfterWrite | Limit::GapAfterRead)
        && limit.nanoseconds(&chip.ac_limits(supply, bus)) == 0;
    // The chip-side limits are the core's to meet, not the stimulus's; each read checks them.
    let ours = limit.applies_to(bus) && !limit.is_chip_side() && !absent;
    ours.then(|| {
        (
            limit.rule(),
            format!(
                "{} met exactly on {chip} at {supply} V over {bus}",
                limit.name()
            ),
        )
    })
}
