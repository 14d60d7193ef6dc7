//! What a display's decoded pins go to.

use ks07xx_capture::{Event, Observer, Watcher};

use crate::examiner::Examiner;

/// A watcher that has the chip, whose bytes answer reads.
pub(super) trait Listener: Watcher {
    fn observer(&self) -> &Observer;
}

impl Listener for Examiner {
    fn observer(&self) -> &Observer {
        &self.observer
    }
}

/// The chip alone, which is cheap to copy. An [`Examiner`] also keeps megabytes of edges.
pub(super) struct Bare(pub(super) Observer);

impl Watcher for Bare {
    fn event(&mut self, event: Event) {
        self.0.observe(event);
    }
}

impl Listener for Bare {
    fn observer(&self) -> &Observer {
        &self.0
    }
}

/// For a trial whose events do not count.
pub(super) struct Nobody;

impl Watcher for Nobody {
    fn event(&mut self, _: Event) {}
}
