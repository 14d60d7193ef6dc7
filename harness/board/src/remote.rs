//! Running programs on a board from other threads, since a Verilated one may not leave its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Sender};
use std::{panic, thread};

use ks07xx_judge::Outcome;
use ks07xx_program::Program;

use crate::{Board, Error};

type Job = (Program, Sender<Result<Outcome, Error>>);

/// A handle on a board that any thread may use.
pub struct Remote {
    jobs: Sender<Job>,
    retries: Arc<AtomicU64>,
}

impl Remote {
    /// As [`Board::run`], without measuring the glass.
    pub fn run(&self, program: &Program) -> Result<Outcome, Error> {
        let (reply, outcome) = mpsc::channel();
        let sent = self.jobs.send((program.clone(), reply)).ok();
        let outcome = sent.and_then(|()| outcome.recv().ok());
        outcome.unwrap_or(Err(Error::Stopped))
    }

    /// As [`Board::retries`].
    pub fn retries(&self) -> u64 {
        self.retries.load(Ordering::Relaxed)
    }
}

impl Board<'_> {
    /// Does `work` on a new thread, while this one runs the programs that it asks for.
    pub fn lend<T: Send>(&mut self, work: impl FnOnce(&Remote) -> T + Send) -> T {
        let (jobs, queue) = mpsc::channel::<Job>();
        let retries = Arc::new(AtomicU64::new(self.retries()));
        let remote = Remote {
            jobs,
            retries: retries.clone(),
        };
        let done = thread::scope(|scope| {
            let worker = scope.spawn(move || work(&remote));
            for (program, reply) in queue {
                let outcome = self.run(&program, false);
                retries.store(self.retries(), Ordering::Relaxed);
                // The worker waits for each reply.
                let _ = reply.send(outcome);
            }
            worker.join()
        });
        done.unwrap_or_else(|cause| panic::resume_unwind(cause))
    }
}
