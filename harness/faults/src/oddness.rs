//! Whether a stream of writes is a driver's at all.
//!
//! One mistake in a driver gives odd bytes of one or two kinds, however often it is repeated, among
//! bytes that do their job. A garbled bus gives them in a burst, or of many kinds, or nothing else.

use ks07xx_capture::sense::{Write, is_address, is_kins_operand};
use ks07xx_model::{Chip, Instruction, Operand};

/// What a run of instructions must weigh to be garbage. A wrong opcode with two operands weighs 8.
const BURST_WEIGHT: i32 = 10;
/// One odd byte counts this often, so that a mistake in a loop stays one mistake.
const MOST_REPEATS: u8 = 8;
/// Fewer writes than this need not show a purpose.
const ENOUGH_WRITES: usize = 8;
/// How many instructions an ST7567's extended set, from `FF` to `FE`, may hold.
const LONGEST_EXTENSION: usize = 6;

/// The kinds of oddity are the opcodes' high four bits, and these.
const START_LINES: usize = 4;
const OVERWRITTEN: usize = 16;

/// An instruction, and how much it speaks against a driver; below zero, for one.
struct Weighed {
    index: usize,
    byte: u8,
    weight: i32,
}

#[derive(Default)]
pub(crate) struct Oddness {
    weighed: Vec<Weighed>,
    /// The different bytes of each kind of oddity.
    kinds: [Vec<u8>; OVERWRITTEN + 1],
    writes: usize,
    /// The stream starts from a reset, and so should hold a set-up.
    is_from_reset: bool,
    /// Whether it sets the power circuits, the voltage, and the display on.
    essentials: [bool; 3],
    has_purpose: bool,
    /// An unknown opcode comes once drawing has begun, where a driver only repeats itself.
    is_odd_in_drawing: bool,
    /// How often data cut in before any address, other than as a misplaced operand.
    interruptions: usize,
}

/// What came before an instruction.
#[derive(Default)]
struct Context {
    pending: Option<Operand>,
    /// The instruction just before, with no data since.
    previous: Option<Instruction>,
    /// That one is unknown, so this may be its operand.
    is_after_unknown: bool,
    /// The last start line, and the step that led to it.
    scroll: Option<(u8, u8)>,
}

impl Context {
    /// A byte's weight, and the kind of oddity that it is.
    fn weigh(&mut self, instruction: Instruction, byte: u8) -> (i32, Option<usize>) {
        use Instruction as I;
        let own_kind = Some(usize::from(byte >> 4));
        let previous = self.previous;
        let repeats = previous.is_some_and(|previous| previous.kind() == instruction.kind());
        match instruction {
            I::Test(0xE3 | 0xF8 | 0xFA) | I::Undefined(0xE3 | 0xF8 | 0xFA) => (0, None),
            I::Test(_) | I::Undefined(_) => (3, own_kind),
            I::StartLine(line) => self.scroll_to(line),
            I::Page(9..) | I::ColumnHigh(9..) => (2, own_kind),
            I::ColumnLow(_) | I::ColumnHigh(_) | I::Page(_) | I::Resistor(_) if repeats => {
                (2, Some(OVERWRITTEN))
            }
            I::ColumnLow(_) | I::ColumnHigh(_) | I::Page(_) => {
                (-1 - i32::from(previous.is_some_and(is_address)), None)
            }
            I::Shl(_) if byte & 7 != 0 => (1, None),
            I::Volume(_) if byte >= 0x40 => (1, None),
            I::Power(1 | 2 | 5) | I::Resistor(_) | I::VolumeFollows => (-1, None),
            I::GrayMode(_) | I::PaletteFollows { .. } | I::Palette { .. } => (0, None),
            _ => (-2, None),
        }
    }

    /// Drivers scroll by a line or two, by pages, or by a steady step.
    fn scroll_to(&mut self, line: u8) -> (i32, Option<usize>) {
        let (last, last_step) = self.scroll.unwrap_or_default();
        let step = line.wrapping_sub(last) % 64;
        self.scroll = Some((line, step));
        match line {
            0 => (-2, None),
            _ if line.is_multiple_of(8) || step == last_step || !(3..62).contains(&step) => {
                (0, None)
            }
            _ => (2, Some(START_LINES)),
        }
    }
}

fn is_unknown(instruction: Instruction) -> bool {
    matches!(
        instruction,
        Instruction::Test(_) | Instruction::Undefined(_)
    )
}

impl Oddness {
    pub(crate) fn of(chip: Chip, writes: &[Write], is_from_reset: bool) -> Self {
        let mut this = Self {
            writes: writes.len(),
            is_from_reset,
            ..Self::default()
        };
        let (mut context, mut repeats, mut extension_end) = (Context::default(), [0; 256], 0);
        let (mut is_addressed, mut is_drawing) = (false, false);
        let has_data = writes.iter().any(|write| write.is_data);
        for (index, &Write { is_data, byte }) in writes.iter().enumerate() {
            if is_data {
                let is_complete = |last: Instruction| last.operand().is_none() && !is_unknown(last);
                let cuts_in = context.previous.is_some_and(is_complete) && !is_addressed;
                this.interruptions += usize::from(cuts_in);
                is_drawing = true;
                (context.pending, context.previous) = (None, None);
                context.is_after_unknown = false;
                continue;
            }
            if byte == 0xFF && !chip.is_gray() && context.pending.is_none() {
                let mut rest = writes[index..].iter().take(LONGEST_EXTENSION + 2);
                let length = rest.position(|write| write.is_data || write.byte == 0xFE);
                let length = length.filter(|length| !writes[index + length].is_data);
                extension_end = length.map_or(0, |length| index + length + 1);
            }
            let is_operand = |previous| is_kins_operand(previous, byte);
            if index < extension_end || context.previous.is_some_and(is_operand) {
                context.previous = None;
                continue;
            }
            let instruction = Instruction::decode(chip, context.pending, byte);
            let (mut weight, kind) = context.weigh(instruction, byte);
            if std::mem::take(&mut context.is_after_unknown) {
                weight = weight.min(2);
            } else if let Some(kind) = kind {
                context.is_after_unknown = is_unknown(instruction);
                this.is_odd_in_drawing |= is_drawing && is_unknown(instruction);
                if !this.kinds[kind].contains(&byte) {
                    this.kinds[kind].push(byte);
                }
            }
            if weight > 0 {
                let repeats = &mut repeats[usize::from(byte)];
                weight *= i32::from(*repeats < MOST_REPEATS);
                *repeats += u8::from(weight > 0);
            }
            is_addressed |= is_address(instruction) && (weight == -2 || byte >= 0xB0);
            this.note(instruction, weight, has_data);
            this.weighed.push(Weighed {
                index,
                byte,
                weight,
            });
            context.pending = instruction.operand();
            context.previous = Some(instruction);
        }
        this
    }

    fn note(&mut self, instruction: Instruction, weight: i32, has_data: bool) {
        match instruction {
            Instruction::Reset => self.is_from_reset = true,
            Instruction::Power(_) => self.essentials[0] = true,
            Instruction::Volume(_) => self.essentials[1] = true,
            Instruction::DisplayOn(true) => self.essentials[2] = true,
            _ => {}
        }
        self.has_purpose |= match instruction {
            Instruction::Page(page) => page <= 8,
            Instruction::StartLine(1..) => weight == 0 && !has_data,
            Instruction::Palette { .. } => !has_data,
            _ => weight <= -2,
        };
    }

    /// How many kinds of oddity there are. Right drivers have a start line, or a needless address.
    fn kinds(&self) -> usize {
        let counts = |(kind, bytes): &(usize, &Vec<u8>)| match *kind {
            START_LINES | OVERWRITTEN => bytes.len() >= 3,
            _ => !bytes.is_empty(),
        };
        self.kinds.iter().enumerate().filter(counts).count()
    }

    /// Where the first run starts that weighs too much, and holds three different odd bytes.
    fn burst(&self) -> Option<usize> {
        let (mut start, mut sum, mut odd) = (0, 0, Vec::new());
        for weighed in &self.weighed {
            if sum <= 0 {
                (start, sum) = (weighed.index, 0);
                odd.clear();
            }
            sum += weighed.weight;
            if weighed.weight > 0 && !odd.contains(&weighed.byte) {
                odd.push(weighed.byte);
            }
            if sum >= BURST_WEIGHT && odd.len() >= 3 {
                return Some(start);
            }
        }
        None
    }

    /// Where a driver that had been setting its address between data stops doing so for good.
    fn lapse(&self) -> Option<usize> {
        let runs = self.weighed.chunk_by(|a, b| a.index + 1 == b.index);
        let (mut sound, mut lapsed) = (0, Vec::new());
        for run in runs {
            let weight: i32 = run.iter().map(|weighed| weighed.weight).sum();
            if run.iter().any(|weighed| weighed.byte >> 4 == 0xB) {
                sound += 1;
                lapsed.clear();
            } else if weight > 0 && run.len() >= 2 && sound >= 3 {
                lapsed.push(run[0].index);
            }
        }
        (lapsed.len() >= 3).then(|| lapsed[0])
    }

    /// If the stream is no driver's, the place of the write at which that begins to show.
    pub(crate) fn garbled(&self) -> Option<usize> {
        let total: i32 = self.weighed.iter().map(|weighed| weighed.weight).sum();
        let lacking = self.essentials.iter().filter(|made| !**made).count();
        let is_several = self.weighed.len() >= 3;
        let is_judged = match self.writes {
            ENOUGH_WRITES.. => self.is_from_reset || is_several,
            _ => is_several && total > 0,
        };
        if !self.has_purpose && is_judged {
            return Some(0);
        }
        let odd = || self.weighed.iter().filter(|weighed| weighed.weight > 0);
        let is_scattered = match (self.kinds(), lacking * usize::from(self.is_from_reset)) {
            (3.., _) | (2, 1..) => true,
            (2, 0) => total > 0 || self.is_odd_in_drawing,
            (1, 2..) => odd().count() >= 3,
            (0, 3) => odd().count() >= 4,
            _ => false,
        };
        if self.is_from_reset && self.interruptions >= 3 && (lacking > 0 || odd().count() > 0) {
            return Some(0);
        }
        let first_odd = odd().find(|weighed| weighed.weight > 1).or(odd().next());
        let scattered = first_odd.filter(|_| is_scattered);
        let signs = [self.burst(), self.lapse()].into_iter().flatten().min();
        signs.or(scattered.map(|weighed| weighed.index))
    }

    /// Whether the writes before this place hold several instructions, and none that is odd.
    pub(crate) fn is_sound_before(&self, index: usize) -> bool {
        let before = || self.weighed.iter().filter(|weighed| weighed.index < index);
        before().count() >= 4 && before().all(|weighed| weighed.weight <= 1)
    }
}

/// Controllers on similar modules, and opcodes of which their set-ups have five or all.
const STRANGERS: [(&str, &[u8]); 3] = [
    (
        "an SSD1306 or SH1106",
        &[0x8D, 0xA8, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB],
    ),
    (
        "a colour controller such as the ST7735 or ILI9341",
        &[0x11, 0x29, 0x2A, 0x2B, 0x2C, 0x36, 0x3A],
    ),
    ("a PCD8544", &[0x21, 0x20, 0x0C]),
];

/// The other controller that the first instructions set up, if it is a known one.
pub(crate) fn stranger(writes: &[Write]) -> Option<&'static str> {
    let instructions = writes.iter().filter(|write| !write.is_data);
    let bytes: Vec<u8> = instructions.map(|write| write.byte).collect();
    let fits = |opcodes: &[u8]| {
        // The shorter the list, the sooner its opcodes must come.
        let early = &bytes[..bytes.len().min(opcodes.len() * opcodes.len())];
        let found = opcodes.iter().filter(|opcode| early.contains(opcode));
        found.count() >= opcodes.len().min(5)
    };
    let found = STRANGERS.iter().find(|(_, opcodes)| fits(opcodes));
    found.map(|(name, _)| *name)
}
