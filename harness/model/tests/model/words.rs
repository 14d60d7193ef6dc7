//! Names as users write and read them.

use ks07xx_model::{Bus, Chip, Config, Duty, Instruction, Level, Role, Rule, RuleSet, Supply};

#[test]
fn words_parse_in_any_case() {
    assert_eq!("S6B1713".parse(), Ok(Chip::S6b1713));
    assert_eq!(" Serial ".parse(), Ok(Bus::Serial));
    assert_eq!("1/49".parse(), Ok(Duty::D49));
    assert_eq!("5V".parse(), Ok(Supply::V5));
    assert_eq!("vss".parse(), Ok(Level::Vss));
    assert_eq!("ac-11".parse(), Ok(Rule::Ac11));
    assert_eq!(
        "spi".parse::<Bus>().unwrap_err().to_string(),
        "unknown bus \"spi\"; the choices are 8080, 6800, serial"
    );
}

#[test]
fn json_uses_the_same_words() {
    let config = Config {
        chip: Chip::Ks0724,
        duty: Duty::D55,
        role: Role::MasterExternalClock,
    };
    let json = r#"{"chip":"ks0724","duty":"55","role":"external"}"#;
    assert_eq!(serde_json::to_string(&config).unwrap(), json);
    assert_eq!(serde_json::from_str::<Config>(json).unwrap(), config);
}

#[test]
fn level_codes() {
    assert_eq!(Level::ALL.map(Level::code), [0, 1, 2, 3, 4, 5]);
    assert_eq!([5, 6].map(Level::from_code), [Some(Level::Vss), None]);
}

#[test]
fn a_set_holds_every_rule() {
    let all: RuleSet = Rule::ALL.into_iter().collect();
    assert!(all.iter().eq(Rule::ALL));
    for rule in Rule::ALL {
        assert_eq!(
            rule.id().replace('-', ""),
            format!("{rule:?}").to_uppercase()
        );
    }
}

#[test]
fn instructions_read_as_words() {
    let words = |byte| Instruction::decode(Chip::Ks0711, None, byte).to_string();
    assert_eq!(words(0x2B), "converter off, regulator on, follower on");
    assert_eq!(words(0x5C), "set start line 28");
    assert_eq!(words(0xF6), "gray mode: 3 frames, 12 steps");
    assert_eq!(words(0xFD), "dark gray widths for frames 3 and 4 follow");
    assert_eq!(words(0x30), "undefined opcode 30");
}

#[test]
fn another_makers_chip_is_told_the_nearest() {
    for (name, advice) in [
        ("ST7565R", "nearest is ks0724"),
        ("st7565", "no RTL"),
        ("st7567s", "nearest is st7567"),
        ("nt7534", "nearest is ks0724"),
        ("s6b0724", "Use ks0724"),
        ("ks0108", "another instruction set"),
    ] {
        let message = name.parse::<Chip>().unwrap_err().to_string();
        assert!(message.contains(advice), "{message}");
    }
}
