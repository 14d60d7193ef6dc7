//! What a driver's function does, going by its name.

const INSTRUCTION: &str = "command commands cmd cmds comd instruction instructions instr";
/// These mean an instruction only beside a verb: `write_reg`, but not `set_reg`.
const MAYBE_INSTRUCTION: &str = "com comm ins inst reg register ctl ctrl control ir c";
const DATA: &str = "data dat ram";
const VERBS: &str = "write send transfer transmit xfer wr w out put tx spi shift";
const FILLERS: &str = "byte bytes lcd glcd lcm oled display disp single one raw list seq sequence \
    buf buffer array multi multiple blocking sync async to bus bit bits serial soft sw hw u l";

/// A function with one of these in its name builds its bytes, or sends none.
const SETTINGS: &str = "contrast volume page column col row line bias power adc ratio booster \
    address addr mode cursor pixel char string text read get start invert eeprom flash uart";

const IDLE: &str = "delay delayms delayus sleep msleep usleep mdelay udelay wait nop busy \
    print printf println printk puts log debug info assert logi logd";
const SELECT_PINS: &str = "cs ncs csn cs1 ce ss nss select deselect unselect backlight bl led pwm";
const PINS: &str = "gpio gpiod pin pins digital analog port rst nrst res reset rs dc a0 cd clk \
    sck sclk mosi sda scl spi rcc";
/// A table of this name holds instructions.
const SET_UP: &str = "init cmd command boot setup config seq start";
const PICTURES: &str = "logo font image img bitmap bmp icon splash pic";
const HANDLES: &str =
    "self this dev device par ctx handle spi hspi lcd display disp bus obj di interface";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It writes its arguments to the chip, with this level of RS if the name tells.
    Sends(Option<bool>),
    /// A delay, a message or a pin that changes no byte.
    Idle,
    /// It sets up or moves a pin that may be RS or RESETB.
    Pin,
    Unknown,
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// `LCD_WrCmd8` gives lcd, wr and cmd8.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().take(200).collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let is_small = |index| letters.get(index).is_some_and(|c: &char| c.is_lowercase());
        let is_capital =
            letter.is_uppercase() && (is_small(index.wrapping_sub(1)) || is_small(index + 1));
        let follows_number =
            index > 2 && letters[index - 3..index].iter().all(char::is_ascii_digit);
        if is_capital || follows_number && is_small(index) && is_small(index + 1) {
            spaced.push('_');
        }
        spaced.push(letter.to_ascii_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The known words at the end of a name, which may have run together as in `lcdwritecmd`.
fn known_ending(name: &str) -> Vec<&'static str> {
    let lists = [INSTRUCTION, MAYBE_INSTRUCTION, DATA, VERBS, FILLERS];
    let known = || lists.into_iter().flat_map(|list| list.split(' '));
    let mut ending = Vec::new();
    for word in words(name).iter().rev() {
        let (mut rest, mut parts) = (word.trim_end_matches(char::is_numeric), Vec::new());
        while let Some(part) = known()
            .filter(|part| rest.ends_with(part))
            .max_by_key(|part| part.len())
        {
            rest = &rest[..rest.len() - part.len()];
            parts.push(part);
        }
        if rest.is_empty() {
            ending.extend(parts);
        } else if parts
            .first()
            .is_some_and(|last| last.len() > 3 || *last == "cmd")
        {
            // A short word at the end of another is there by chance, as in `timeout`.
            ending.extend(parts);
            break;
        } else if !word.contains(char::is_numeric) {
            break;
        }
    }
    ending
}

/// `name` is the last part of `path`.
pub fn role(path: &str, name: &str) -> Role {
    let (all, ending) = (words(path), known_ending(name));
    let has = |list| {
        let stem = |word: &String| is_in(list, word.trim_end_matches(char::is_numeric));
        all.iter().any(|word| is_in(list, word) || stem(word))
    };
    let ends_in = |list| ending.iter().any(|word| is_in(list, word));
    let is_port = all.iter().any(|word| {
        word.len() == 5 && word.starts_with("port")
            || word.starts_with("ddr")
            || word.starts_with("gpio")
    });
    let is_idle = has(IDLE) && !(has("sleep") && (has(SETTINGS) || has(FILLERS)))
        || path.starts_with("Serial");
    let is_pin =
        is_port || has(SELECT_PINS) || all.iter().any(|word| word != "spi" && is_in(PINS, word));
    let has_verb = ends_in(VERBS);
    let is_instruction = ends_in(INSTRUCTION) || has_verb && ends_in(MAYBE_INSTRUCTION);
    let builds_bytes = has(SETTINGS) && !has("pin gpio");
    match (is_instruction, ends_in(DATA)) {
        _ if builds_bytes && !is_idle => Role::Unknown,
        (true, false) if !has("pin gpio") => Role::Sends(Some(false)),
        // To an SPI unit, every byte is data.
        (false, true) if !is_pin && !is_idle => {
            Role::Sends((!has("spi usart ssi")).then_some(true))
        }
        _ if is_idle || has(SELECT_PINS) && !has("rst res reset rs dc a0 cd") => Role::Idle,
        _ if is_pin => Role::Pin,
        _ if has_verb && ending != ["spi"] || ends_in(INSTRUCTION) => Role::Sends(None),
        _ if has("spi") => Role::Pin,
        // The other word of `write_dog` is the display's name.
        _ if matches!(&words(name)[..], [verb, _] if is_in("write send", verb)) => {
            Role::Sends(None)
        }
        _ => Role::Unknown,
    }
}

/// The level of RS that an argument such as `LCD_CMD` stands for.
pub fn level_named(name: &str) -> Option<bool> {
    let mut words = words(name);
    words.retain(|word| !is_in("mode type reg", word));
    let last = words.last()?;
    (is_in(INSTRUCTION, last) || is_in(DATA, last)).then(|| is_in(DATA, last))
}

pub fn is_set_up(table: &str) -> bool {
    mentions(table, SET_UP) && !is_picture(table)
}

pub fn is_picture(table: &str) -> bool {
    mentions(table, PICTURES)
}

/// Whether a variable of this name may hold bytes.
pub fn is_buffer(name: &str) -> bool {
    [SET_UP, PICTURES, "buf dat byte tab arr val msg tx"]
        .iter()
        .any(|list| mentions(name, list))
}

fn mentions(name: &str, list: &str) -> bool {
    let name = name.to_ascii_lowercase();
    list.split(' ').any(|word| name.contains(word))
}

/// Whether an argument of this name says where the bytes go.
pub fn is_handle(name: &str) -> bool {
    words(name)
        .last()
        .is_some_and(|last| is_in(HANDLES, last.trim_end_matches(char::is_numeric)))
}
