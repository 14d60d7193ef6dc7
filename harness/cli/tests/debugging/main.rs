//! `regress`, `merge`, `report`, `replay` and waveforms, as a user runs them.

mod loader;
mod merge;
mod outputs;
mod regress;
mod report;
mod waveforms;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// An empty working folder.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn report(&self, folder: &str) -> Value {
        serde_json::from_str(&self.read(&format!("{folder}/report.json"))).unwrap()
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ks07xx"));
        command.current_dir(&self.0).args(words.split(' '));
        command
    }

    /// Runs a command that must give this exit code.
    fn run(&self, words: &str, code: i32) -> Output {
        exits(&mut self.command(words), code)
    }

    fn json(&self, words: &str, code: i32) -> Value {
        serde_json::from_slice(&self.run(&format!("{words} --json"), code).stdout).unwrap()
    }

    /// Runs a command that must be refused for this cause.
    fn refuses(&self, words: &str, cause: &str) {
        let said = String::from_utf8(self.run(words, 2).stderr).unwrap();
        assert!(said.contains(cause), "{words}: {said}");
    }
}

fn exits(command: &mut Command, code: i32) -> Output {
    let output = command.output().unwrap();
    let said = [&output.stdout[..], &output.stderr].concat();
    let said = String::from_utf8_lossy(&said);
    assert_eq!(output.status.code(), Some(code), "{command:?}: {said}");
    output
}

/// The chip with the fewest directed vectors keeps these runs short.
const QUICK: &str = "regress --chip s6b1713";
