//! `ks07xx board` as users run it: on `--port sim`, and over a pseudo-terminal.
#![cfg(unix)]

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use ks07xx_board::SimulatedBoard;
use ks07xx_model::Chip;
use ks07xx_sim::Header;
use serde_json::Value;
use serialport::{SerialPort, TTYPort};

const FLAG: u8 = 0x7e;

/// A busy machine may starve the simulation behind the terminal for a long while.
const PATIENT: &str = "--timeout 2m";

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    #[track_caller]
    fn says(&self, code: i32, words: &str) {
        let text = format!("{}{}", self.out, self.err);
        assert!(
            self.code == code && text.contains(words),
            "{}: {text}",
            self.code
        );
    }
}

fn start(folder: &Path, arguments: &str) -> Child {
    let file = |name| fs::File::create(folder.join(name)).unwrap();
    Command::new(env!("CARGO_BIN_EXE_ks07xx"))
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(file("stdout"))
        .stderr(file("stderr"))
        .spawn()
        .unwrap()
}

fn finish(folder: &Path, mut child: Child) -> Ran {
    let code = child.wait().unwrap().code().unwrap();
    let [out, err] =
        ["stdout", "stderr"].map(|name| fs::read_to_string(folder.join(name)).unwrap());
    Ran { code, out, err }
}

fn ks07xx(folder: &Path, arguments: &str) -> Ran {
    finish(folder, start(folder, arguments))
}

/// Runs a command on a pseudo-terminal. `answer` gives the reply to each request, or hangs up.
fn on_terminal(
    folder: &Path,
    arguments: &str,
    mut answer: impl FnMut(&[u8]) -> Option<Vec<u8>>,
) -> Ran {
    let (mut terminal, device) = TTYPort::pair().unwrap();
    terminal.set_timeout(Duration::from_millis(20)).unwrap();
    let port = device.name().unwrap();
    // The child must not inherit our end, or closing it would not hang up.
    let mut terminal = close_on_exec(terminal);
    let mut child = start(folder, &format!("board {arguments} --port {port}"));
    let (mut request, mut chunk) = (Vec::new(), [0; 1024]);
    while child.try_wait().unwrap().is_none() {
        let count = terminal.read(&mut chunk).unwrap_or(0);
        request.extend(&chunk[..count]);
        if request.len() > 1 && request.ends_with(&[FLAG]) {
            let Some(reply) = answer(&std::mem::take(&mut request)) else {
                break;
            };
            terminal.set_timeout(Duration::from_secs(60)).unwrap();
            terminal.write_all(&reply).unwrap();
            terminal.set_timeout(Duration::from_millis(20)).unwrap();
        }
    }
    drop(terminal);
    finish(folder, child)
}

/// A clone has the flag set, and the original closes here.
fn close_on_exec(port: TTYPort) -> TTYPort {
    port.try_clone_native().unwrap()
}

fn exchange(board: &mut SimulatedBoard, request: &[u8]) -> Vec<u8> {
    board.write_all(request).unwrap();
    let (mut reply, mut chunk) = (Vec::new(), [0; 4096]);
    while !reply.ends_with(&[FLAG]) {
        let count = board.read(&mut chunk).unwrap();
        reply.extend(&chunk[..count]);
    }
    reply
}

#[test]
fn the_serial_path_passes_selftest_sets_straps_and_takes_a_snapshot() {
    let folder = tempfile::tempdir().unwrap();
    let mut board = SimulatedBoard::new(Chip::Ks0724, &[]);
    let mut run = |arguments: &str| {
        let answer = |request: &[u8]| Some(exchange(&mut board, request));
        on_terminal(folder.path(), &format!("{arguments} {PATIENT}"), answer)
    };
    let selftest = run("selftest --json").json();
    assert_eq!(selftest["pass"], true);
    assert_eq!(selftest["board"]["chip"], "ks0724");
    assert_eq!(selftest["steps"].as_array().unwrap().len(), 9);
    run("regress --chip ks0711").says(2, "is a ks0724, not a ks0711");
    run("straps --duty 55").says(0, "duty 1/55");
    run("snapshot").says(0, "the display is off");
    let png = fs::read(folder.path().join("snapshot.png")).unwrap();
    assert!(png.starts_with(b"\x89PNG"));
}

#[test]
fn board_run_gives_the_json_and_picture_of_run() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let text =
        "duty 33\ncmd A2 2F 26 81 1C AF B1\ndata 7E 7D 11*9\ncmd 00\nread xx 7E\nwait 5 ms\n";
    fs::write(folder.join("a.vec"), text).unwrap();
    for chip in ["ks0713", "ks0711"] {
        let [simulated, on_board] = ["run", "board --port sim run"].map(|command| {
            let flags = format!("a.vec --chip {chip} --fill random --json --png a.png");
            let mut json = ks07xx(folder, &format!("{command} {flags}")).json();
            for key in ["clocks", "clocks_evaluated"] {
                assert!(json[key].take().as_u64().unwrap() > 0);
            }
            (json, fs::read(folder.join("a.png")).unwrap())
        });
        assert_eq!(simulated.0["pass"], true);
        assert!(simulated == on_board, "{chip}");
    }
}

#[test]
fn watch_draws_what_is_on_the_board_until_told_to_stop_or_nobody_reads() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    // One 8080 write each: display on, and a column of eight dots.
    for (rs, byte) in [(false, 0xaf), (true, 0xff)] {
        for rw_wr in [true, false, true] {
            let (mi, cs1b, db) = (false, false, Some(byte));
            board.set_header(Header {
                mi,
                cs1b,
                rs,
                rw_wr,
                db,
                ..Header::default()
            });
            board.run(8);
        }
    }
    let mut run = |arguments: &str| {
        let answer = |request: &[u8]| Some(exchange(&mut board, request));
        on_terminal(folder, &format!("watch {arguments} {PATIENT}"), answer)
    };
    let drawn = run("--pictures 2 --png last.png");
    drawn.says(0, "the display is on");
    assert_eq!(drawn.out.matches("│█ ").count(), 2 * 4, "{}", drawn.out);
    assert!(folder.join("last.png").exists());
    let json = run("--pictures 1 --json").json();
    assert_eq!(
        (&json["screen"], &json["panel"][7][0]),
        (&"on".into(), &1.0.into())
    );

    let mut endless = Command::new(env!("CARGO_BIN_EXE_ks07xx"));
    endless.args(["board", "watch", "--port", "sim"]);
    let mut endless = endless.stdout(Stdio::piped()).spawn().unwrap();
    drop(endless.stdout.take());
    assert!(endless.wait().unwrap().success());
}

#[test]
fn straps_and_watch_say_what_is_wrong_with_the_wiring() {
    let folder = tempfile::tempdir().unwrap();
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    // An 8080 write, with MI left open
    for rw_wr in [true, false, true] {
        board.set_header(Header {
            cs1b: false,
            rw_wr,
            ..Header::default()
        });
        board.run(8);
    }
    let mut run = |arguments: &str| {
        let answer = |request: &[u8]| Some(exchange(&mut board, request));
        on_terminal(folder.path(), &format!("{arguments} {PATIENT}"), answer)
    };
    for command in ["straps", "watch --pictures 1"] {
        run(command).says(0, "MI is high: ground MI");
        let json = run(&format!("{command} --json")).json();
        assert_eq!(json["traffic"], "8080-with-mi-high");
    }
}

#[test]
fn a_regression_on_a_lossy_link_counts_its_retries() {
    let folder = tempfile::tempdir().unwrap();
    let mut board = SimulatedBoard::new(Chip::Ks0724, &[]);
    let mut requests = 0..;
    let answer = |request: &[u8]| {
        let mut reply = exchange(&mut board, request);
        if [Some(8), Some(18)].contains(&requests.next()) {
            reply.remove(2);
        }
        Some(reply)
    };
    let arguments = format!("regress --seeds 1 --shard 1/8 {PATIENT}");
    on_terminal(folder.path(), &arguments, answer).says(0, "retried 2 times after lost bytes");
    let report = fs::read(folder.path().join("ks07xx-out/shard-1/report.json")).unwrap();
    let report: Value = serde_json::from_slice(&report).unwrap();
    assert_eq!(report["retries"], 2);
}

#[test]
fn regress_writes_the_usual_reports() {
    let folder = tempfile::tempdir().unwrap();
    let ran = ks07xx(
        folder.path(),
        "board regress --port sim --chip ks0724 --seeds 2 --json",
    );
    let report = ran.json();
    assert_eq!((ran.code, &report["target"]), (0, &"board".into()));
    assert!(report["cases"].as_u64().unwrap() > 2);
    for name in ["report.json", "junit.xml", "report.html"] {
        assert!(folder.path().join("ks07xx-out").join(name).exists());
    }
}

#[test]
fn a_planted_fault_is_named_and_its_failures_can_be_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| ks07xx(folder.path(), arguments);
    run("board selftest --port sim --plant DB6=db1").says(1, "DB1 and DB6 are swapped");

    let report = run("board regress --port sim --plant db0=1 --chip s6b1713 --seeds 1 --json");
    let failure = &report.json()["failures"][0];
    let command = failure["command"].as_str().unwrap();
    let words = shlex::split(command).unwrap();
    run(&words[1..].join(" ")).says(1, failure["message"].as_str().unwrap());
}

#[test]
fn bad_input_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| ks07xx(folder.path(), arguments);
    fs::write(folder.path().join("a.vec"), "cmd AF\ntiming cycle=+5\n").unwrap();
    run("board run a.vec --port sim").says(2, "a.vec: line 2: a board cannot");
    fs::write(folder.path().join("b.vec"), "filter on\ncmd AF\n").unwrap();
    run("board run b.vec --port sim").says(2, "a board cannot skew");
    run("board watch --port sim --png a.png").says(2, "--pictures");
    run("board selftest --port absent").says(2, "absent: no such device");
    run("board selftest --port a.vec").says(2, "cannot be opened as a serial port");
    run("board selftest --port absent --plant db0=0").says(2, "needs --port sim");
    run("board selftest --port sim --plant db8=0").says(2, "db0 to db7");
    run("board straps --port sim --duty 55").says(2, "no 1/55 duty");
}

#[test]
fn a_silent_or_echoing_port_fails_the_link_step() {
    let folder = tempfile::tempdir().unwrap();
    on_terminal(folder.path(), "selftest --timeout 200ms", |_| {
        Some(Vec::new())
    })
    .says(1, "the board is silent");
    on_terminal(folder.path(), "selftest --timeout 3s", |sent| {
        Some(sent.into())
    })
    .says(1, "wrong bitstream");
}

#[test]
fn unplugging_in_mid_run_leaves_an_incomplete_report() {
    let folder = tempfile::tempdir().unwrap();
    let mut board = SimulatedBoard::new(Chip::Ks0713, &[]);
    let mut requests = 0..30;
    let answer = |request: &[u8]| requests.next().map(|_| exchange(&mut board, request));
    let ran = on_terminal(folder.path(), &format!("regress --json {PATIENT}"), answer);
    ran.says(2, "unplugged");
    let report = ran.json();
    assert_eq!(
        (&report["pass"], &report["complete"]),
        (&false.into(), &false.into())
    );
}
