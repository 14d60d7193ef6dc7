//! Ends a command with a message, when a design crashes it, exits it or never ends a clock.
//!
//! None of those can be undone in the process that the design runs in. So only a command's `main`
//! should call [`install`]; without it they take their usual course.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::c_int;
use std::fmt::Display;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::time::Duration;
use std::{mem, thread};

use rustix::time::{ClockId, clock_gettime};

use crate::bridge::ffi;

const CRASHES: [(c_int, &str); 6] = [
    (libc::SIGSEGV, " crashed (SIGSEGV)"),
    (libc::SIGBUS, " crashed (SIGBUS)"),
    (libc::SIGILL, " crashed (SIGILL)"),
    (libc::SIGFPE, " crashed (SIGFPE)"),
    (libc::SIGTRAP, " crashed (SIGTRAP)"),
    (libc::SIGABRT, " crashed (SIGABRT)"),
];

/// A clock is endless once the watchdog has seen it this many times, a second apart, and the
/// process has used as many seconds. Neither a busy machine nor a stopped job gives both.
const PATIENCE: u32 = 8;

const UNNAMED: &str = "a test";

/// What each signal did before; set once the guard is installed.
static USUAL: OnceLock<[libc::sigaction; CRASHES.len()]> = OnceLock::new();
static WATCHED: Mutex<Vec<Watched>> = Mutex::new(Vec::new());

// A signal handler reads these, so they are plain values.
thread_local! {
    static CASE: Cell<*const str> = const { Cell::new(UNNAMED) };
    static LIVE_CORES: Cell<u32> = const { Cell::new(0) };
}

struct Watched {
    core: NonNull<ffi::Core>,
    case: String,
    pulse: u64,
    /// How often it has shown that pulse, and the processor's seconds at the first time.
    since: (u32, i64),
}

// SAFETY: the watchdog calls only `pulse`, and a core leaves the list before it is dropped.
unsafe impl Send for Watched {}

/// From here on such a design, or one that cannot be built, ends the process with exit code 2.
pub fn install() {
    USUAL.get_or_init(|| {
        // SAFETY: both handlers only write to standard error and end the process, or hand the
        // signal back. A zeroed `sigaction` is valid.
        unsafe {
            libc::atexit(on_exit);
            CRASHES.map(|(signal, _)| {
                let [mut ours, mut usual]: [libc::sigaction; 2] = mem::zeroed();
                ours.sa_sigaction = on_signal as *const () as usize;
                // The stack may be what ran out.
                ours.sa_flags = libc::SA_ONSTACK;
                libc::sigaction(signal, &ours, &mut usual);
                usual
            })
        }
    });
}

/// Runs `work`, during which the guard's messages name `case`.
pub fn naming<T>(case: &str, work: impl FnOnce() -> T) -> T {
    struct Restore(*const str);
    impl Drop for Restore {
        fn drop(&mut self) {
            CASE.set(self.0);
        }
    }
    let _restore = Restore(CASE.replace(case));
    work()
}

fn with_case<T>(read: impl FnOnce(&str) -> T) -> T {
    // SAFETY: `naming` takes the name back before its borrow ends.
    read(unsafe { &*CASE.get() })
}

/// For a fault of the design, where the caller has no way to return one.
pub(crate) fn give_up(cause: impl Display) -> ! {
    assert!(USUAL.get().is_some(), "cannot simulate the design: {cause}");
    end(&[&cause.to_string()])
}

/// Safe in a signal handler.
fn end(words: &[&str]) -> ! {
    // SAFETY: each write has a whole string, and `_exit` runs nothing.
    unsafe {
        for text in ["error: "].iter().chain(words).chain(&["\n"]) {
            libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len());
        }
        libc::_exit(2)
    }
}

fn end_if_simulating(fate: &str) {
    if LIVE_CORES.get() > 0 {
        with_case(|case| end(&["the design", fate, " in ", case]));
    }
}

extern "C" fn on_exit() {
    end_if_simulating(" ended the program");
}

extern "C" fn on_signal(signal: c_int) {
    for ((known, fate), usual) in CRASHES.iter().zip(USUAL.get().into_iter().flatten()) {
        if *known == signal {
            end_if_simulating(fate);
            // SAFETY: the system gave us this action. A fault comes again by itself on return.
            unsafe {
                libc::sigaction(signal, usual, ptr::null_mut());
                if usual.sa_sigaction == libc::SIG_DFL {
                    libc::raise(signal);
                }
            }
        }
    }
}

fn watched() -> MutexGuard<'static, Vec<Watched>> {
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn watch(core: NonNull<ffi::Core>) {
    static WATCHDOG: Once = Once::new();
    LIVE_CORES.set(LIVE_CORES.get() + 1);
    if USUAL.get().is_some() {
        // Without it an endless clock is only endless.
        WATCHDOG.call_once(|| drop(thread::Builder::new().spawn(watchdog)));
        watched().push(Watched {
            core,
            case: with_case(str::to_owned),
            pulse: 0,
            since: (0, 0),
        });
    }
}

pub(crate) fn unwatch(core: NonNull<ffi::Core>) {
    LIVE_CORES.set(LIVE_CORES.get() - 1);
    if USUAL.get().is_some() {
        watched().retain(|other| other.core != core);
    }
}

fn watchdog() {
    loop {
        thread::sleep(Duration::from_secs(1));
        let used = clock_gettime(ClockId::ProcessCPUTime).tv_sec;
        for entry in watched().iter_mut() {
            // SAFETY: see `Watched`.
            let pulse = unsafe { entry.core.as_ref() }.pulse();
            if pulse == 0 || pulse != entry.pulse {
                (entry.pulse, entry.since) = (pulse, (0, used));
            }
            entry.since.0 += 1;
            if entry.since.0 > PATIENCE && used - entry.since.1 >= PATIENCE.into() {
                let hint = ": one clock has run for seconds; look for a loop that does not end";
                end(&["the design never settles in ", &entry.case, hint]);
            }
        }
    }
}
