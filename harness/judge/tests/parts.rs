//! The vectors of `vectors/parts/`, and what the model alone can and cannot run.

use std::fs;
use std::path::Path;

use ks07xx_judge::{Outcome, play_model};
use ks07xx_model::Part;
use ks07xx_program::{AnyTest, ModelTest, vector};

fn test_on(text: &str, part: Option<Part>) -> Result<ModelTest, vector::VectorError> {
    AnyTest::parse(text, Default::default(), part, None)?
        .0
        .for_model()
}

fn run(text: &str) -> Outcome {
    play_model(&test_on(text, None).unwrap())
}

#[test]
fn each_vector_passes_on_its_part_and_not_on_the_nearest_chip() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../vectors/parts");
    for &part in Part::ALL.iter().filter(|part| part.rtl().is_none()) {
        let files = fs::read_dir(root.join(part.name())).unwrap();
        let paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        assert!(!paths.is_empty(), "{part}");
        for path in paths {
            let text = fs::read_to_string(&path).unwrap();
            let test = test_on(&text, None).unwrap();
            assert_eq!(test.device.part(), part, "{path:?}");
            assert_eq!(play_model(&test).failure, None, "{path:?}");
            let on_nearest = ModelTest::new(test.program.clone(), test.device.nearest());
            assert!(play_model(&on_nearest).failure.is_some(), "{path:?}");

            let printed = test_on(&test.to_string(), None).unwrap();
            assert_eq!(
                (printed.device, printed.program.steps),
                (test.device, test.program.steps)
            );
        }
    }
}

#[test]
fn every_kind_of_literal_can_fail() {
    for wrong in [
        "read xx 02",
        "status 00",
        "expect ram 0 0 02",
        "expect bias 7",
        "expect com0 V2",
        "expect pixels com0 seg0 0",
        "expect indicator 88",
    ] {
        let outcome = run(&format!(
            "chip st7565p\ndata 01\ncmd 00 F8 01 AF\n{wrong}\ndata 02"
        ));
        let failure = outcome.failure.expect(wrong);
        assert_eq!(failure.line, Some(4), "{wrong}");
        let recent: Vec<_> = failure.recent.iter().map(ToString::to_string).collect();
        assert!(
            recent.contains(&"cmd 01: booster: up to 5 times".into()),
            "{recent:?}"
        );
    }
}

#[test]
fn what_needs_the_rtl_is_refused_with_its_line() {
    for line in [
        "timing cycle=+10",
        "reset after 1 us",
        "expect frequency cl 5 kHz",
        "panel 65x264",
        "cl external",
        "timing-unit 1 us",
        "aperture 100 ps",
    ] {
        let error = test_on(&format!("chip st7567\n{line}\ncmd AF"), None).unwrap_err();
        assert_eq!(error.line, Some(2), "{error}");
        assert!(error.message.contains("needs the RTL"), "{error}");
    }
}

#[test]
fn a_header_must_suit_its_part() {
    for (text, words) in [
        (
            "chip st7567\nduty 53\ncmd AF",
            "line 2: the st7567 has no 1/53 duty",
        ),
        (
            "chip st7567\nsupply 5\ncmd AF",
            "line 2: the st7567's logic takes 1.7 to 3.465 V",
        ),
        (
            "chip st7565r\nduty 53\nwait row 53",
            "line 3: at this duty the rows are 0 to 52",
        ),
    ] {
        let error = test_on(text, None).unwrap_err().to_string();
        assert!(error.starts_with(words), "{error}");
    }
    let overridden = test_on("chip ks0711\nsupply 2.8 V\ncmd AF", Some(Part::ST7567));
    assert_eq!(overridden.unwrap().device.part(), Part::ST7567);
}

#[test]
fn no_other_part_becomes_a_test_for_the_rtl() {
    let text = "bus serial\nchip ST7565\ncmd AF";
    let (any, _) = AnyTest::parse(text, Default::default(), None, None).unwrap();
    for error in
        [any.for_rtl(), vector::parse_test(text, Default::default())].map(Result::unwrap_err)
    {
        assert_eq!(error.line, Some(2));
        assert!(error.message.ends_with("the nearest is ks0724"), "{error}");
    }
}
