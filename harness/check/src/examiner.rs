//! What judges a bus as it streams by, for a capture and for a live display alike.

use ks07xx_capture::{Event, Findings, Neighbour, Observer, Options, Pins, Start, Watcher};
use ks07xx_faults::{Inspection, Inspector};
use ks07xx_model::{BusTiming, Device, Wired};

use crate::violation::WrongReads;
use crate::{Warning, wiring};

/// Its memory does not grow with the stream.
#[derive(Clone)]
pub(crate) struct Examiner {
    inspector: Inspector,
    pub(crate) observer: Observer,
    pub(crate) wrong_reads: WrongReads,
}

impl Watcher for Examiner {
    fn start(&mut self, start: &Start) {
        self.inspector.start(start);
    }

    #[inline]
    fn pins(&mut self, time_ps: i64, pins: Pins) {
        self.inspector.pins(time_ps, pins);
    }

    fn neighbours(&mut self, neighbours: &[Neighbour]) {
        self.inspector.neighbours(neighbours);
    }

    fn neighbours_low(&mut self, time_ps: i64, low: u8) {
        self.inspector.neighbours_low(time_ps, low);
    }

    fn event(&mut self, event: Event) {
        self.inspector.event(event);
        self.wrong_reads.judge(event, self.observer.observe(event));
    }

    fn unanswered(&mut self, read: Event) {
        self.inspector.unanswered(read);
        self.observer.observe(read);
    }
}

impl Examiner {
    /// `timing` is the device's on the serial bus, unless the bus is known to be another.
    pub(crate) fn new(device: Device, timing: &BusTiming) -> Self {
        let options = Options {
            chip: device.part().nearest(),
            ..Options::default()
        };
        Self {
            inspector: Inspector::new(&options).with_serial_limits(timing.limits),
            observer: Observer::of(device),
            wrong_reads: WrongReads::default(),
        }
    }

    pub(crate) fn inspection(&self, findings: &Findings) -> Inspection {
        self.inspector.finish(findings, self.wrong_reads.count)
    }

    /// Every warning if the stream ends here, and a sentence on any that are held back.
    pub(crate) fn warnings(
        &self,
        findings: &Findings,
        glass: &Wired,
    ) -> (Vec<Warning>, Option<String>) {
        let inspection = self.inspection(findings);
        let diagnosed = self.observer.diagnosis_on(glass).warnings;
        let mut warnings = wiring::on_the_bus(findings, &inspection);
        let (advice, held_back) = wiring::advice(self.observer.warning(), diagnosed, &inspection);
        warnings.extend(advice);
        (warnings, held_back)
    }
}
