//! The vector parser: whatever it accepts prints as a file that parses back to the same test.
#![no_main]

use ks07xx_program::vector::{Overrides, parse_test};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(test) = parse_test(text, Overrides::default()) else {
        return;
    };
    let printed = test.to_string();
    let again = parse_test(&printed, Overrides::default())
        .unwrap_or_else(|error| panic!("{error} in:\n{printed}"));
    assert_eq!(test.program.lines.len(), test.program.steps.len());
    assert_eq!(again.program.setup, test.program.setup);
    assert_eq!(again.program.steps, test.program.steps);
    assert_eq!(again.wires, test.wires);
});
