//! Pasted code: any text is read or refused, with messages that name real lines and are safe to print.
#![no_main]

use ks07xx_program::vector::{Overrides, parse_with_warnings};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let remarks = match parse_with_warnings(text, Overrides::default()) {
        Ok((_, warnings)) => warnings
            .into_iter()
            .map(|warning| (Some(warning.line), warning.message))
            .collect(),
        Err(error) => vec![(error.line, error.message)],
    };
    for (line, message) in remarks {
        assert!(line.is_none_or(|line| (1..=text.lines().count()).contains(&(line as usize))));
        assert!(!message.contains(char::is_control), "{message:?}");
    }
});
