//! Help, choices, tab completion and man pages.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// Standard output and then standard error, of a command that must exit with `code`.
#[track_caller]
fn said_in(folder: &Path, words: &str, code: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ks07xx"));
    let command = command.current_dir(folder).args(words.split(' '));
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(code), "{words}: {output:?}");
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[track_caller]
fn said(words: &str, code: i32) -> String {
    said_in(Path::new("."), words, code)
}

#[test]
fn every_such_flag_offers_its_choices() {
    let script = said("completions bash", 0);
    let lines: Vec<&str> = script.lines().map(str::trim).collect();
    for (flag, choices) in [
        ("--chip)", "ks0713 s6b1713 ks0724 ks0711"),
        ("--bus)", "8080 6800 serial"),
        ("--duty)", "55 65"),
    ] {
        let cases: Vec<_> = lines.windows(2).filter(|two| two[0] == flag).collect();
        assert!(!cases.is_empty(), "{flag}");
        for case in cases {
            assert!(case[1].contains(choices), "{case:?}");
        }
    }
}

#[test]
fn spellings_that_are_not_offered_still_parse() {
    let plain = said("voltage --chip ks0724 --duty 55", 0);
    assert_eq!(said("voltage --chip KS0724 --duty 1/55", 0), plain);
    for flags in ["--supply 3.3V", "--supply 5v", "--bus SERIAL"] {
        let complaint = said(&format!("check missing.vcd {flags}"), 2);
        assert!(complaint.contains("missing.vcd"), "{complaint}");
    }
}

#[test]
fn a_wrong_word_gets_the_choices_and_any_advice() {
    let advice = "nt7534".parse::<ks07xx_model::Part>().unwrap_err();
    assert!(said("voltage --chip nt7534", 2).contains(&advice.to_string()));
    assert!(said("voltage --duty 64", 2).contains("33, 49, 53, 55, 65"));
}

#[test]
fn the_vector_file_in_the_long_help_passes() {
    let help = said("run --help", 0);
    let (_, rest) = help.split_once("A vector file:\n").unwrap();
    let (vector, _) = rest.split_once("\n\n").unwrap();
    assert!(vector.contains("expect pixels"));
    assert!(!said("run -h", 0).contains(vector));
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.vec"), vector).unwrap();
    said_in(folder.path(), "run a.vec", 0);
}

#[test]
fn every_command_has_a_man_page() {
    let folder = TempDir::new().unwrap();
    said_in(folder.path(), "manual man/man1", 0);
    let page = |name: &str| fs::read_to_string(folder.path().join(format!("man/man1/{name}.1")));
    assert!(page("ks07xx").unwrap().contains("ks07xx\\-check(1)"));
    assert!(
        page("ks07xx-board-selftest")
            .unwrap()
            .contains("\\-\\-port")
    );
    let check = page("ks07xx-check").unwrap();
    assert!(check.contains(".SH EXAMPLES\n.nf\n  ks07xx check boot.sr"));
    said_in(folder.path(), "manual man/man1/ks07xx.1", 2);
}
