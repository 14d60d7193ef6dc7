//! Someone else's controller as a [`Target`].

mod wave;

use std::io::{self, Write};

use ks07xx_judge::{Action, Detail, Finding, Sample, Target};
use ks07xx_model::{Ddram, PAGES};
use ks07xx_program::Setup;
use ks07xx_sim::{ForeignCore, ForeignDesign, ForeignInputs};

use wave::Recording;

/// The fewest clocks between two transfers, and in a reset.
const PAUSE: u32 = 64;

/// Steps a core that has the ports of docs/conform.md, for [`ks07xx_judge::conform`].
///
/// Its samples hold no outputs, `start` cannot load DDRAM, and a tick is only a pause. The error
/// says why the design stopped itself, or what those ports cannot do.
pub struct ForeignTarget<'a> {
    design: &'a ForeignDesign,
    read_clocks: u32,
    core: ForeignCore,
    pins: ForeignInputs,
    bytes_per_page: usize,
    recording: Option<Recording>,
}

impl<'a> ForeignTarget<'a> {
    /// `data_out` is sampled after so many rises of the clock, of which the first takes `read`.
    pub fn new(design: &'a ForeignDesign, read_clocks: u32) -> Self {
        Self {
            design,
            read_clocks,
            core: design.core(),
            pins: ForeignInputs::default(),
            bytes_per_page: 0,
            recording: None,
        }
    }

    /// Shows a finding again, and writes that as VCD.
    pub fn write_vcd(&mut self, finding: &Finding, out: &mut dyn Write) -> io::Result<()> {
        self.recording = Some(Recording::new(&self.core));
        let replayed = finding.replay(self);
        let recording = self.recording.take();
        replayed.map_err(io::Error::other)?;
        recording.map_or(Ok(()), |recording| recording.write(finding.expected, out))
    }

    fn pause(&self) -> u32 {
        self.read_clocks.max(PAUSE)
    }

    fn hold(&mut self, clocks: u32) -> Result<(u8, Option<u8>), String> {
        match &mut self.recording {
            Some(recording) => recording.hold(&mut self.core, self.pins, clocks),
            None => self.core.hold(self.pins, clocks),
        }
    }

    fn set_reset(&mut self, reset: bool) -> Result<(), String> {
        self.pins.reset = reset;
        self.hold(self.pause()).map(drop)
    }

    fn note_sample(&mut self) {
        self.recording.iter_mut().for_each(Recording::note_sample);
    }

    fn write(&mut self, rs: bool, byte: u8) -> Result<(), String> {
        (self.pins.write, self.pins.rs, self.pins.data_in) = (true, rs, byte);
        self.hold(1)?;
        self.pins.write = false;
        self.hold(self.pause()).map(drop)
    }

    fn read(&mut self, rs: bool) -> Result<u8, String> {
        (self.pins.read, self.pins.rs) = (true, rs);
        let mut byte = None;
        if self.read_clocks == 0 {
            byte = Some(self.hold(0)?.0);
            self.note_sample();
        }
        self.hold(1)?;
        self.pins.read = false;
        let byte = match byte {
            Some(early) => early,
            None => {
                let late = self.hold(self.read_clocks - 1)?.0;
                self.note_sample();
                late
            }
        };
        self.hold(self.pause() + 1 - self.read_clocks)?;
        Ok(byte)
    }

    fn sample(&mut self, action: Action) -> Result<Sample, String> {
        match action {
            Action::Read { rs } => return self.read(rs).map(Sample::new),
            Action::Write { rs, byte, bits: 8 } => self.write(rs, byte)?,
            Action::Control {
                in_reset,
                addressed: true,
            } => self.set_reset(in_reset)?,
            Action::Tick => self.hold(self.pause()).map(drop)?,
            Action::Look | Action::Deselect => {}
            _ => return Err(format!("its ports cannot do {action:?}")),
        }
        Ok(Sample::new(0))
    }
}

impl Target for ForeignTarget<'_> {
    type Error = String;

    fn start(&mut self, setup: &Setup, _: &Ddram) -> Result<(), String> {
        // A new copy, so that no case sees what another left behind.
        (self.core, self.pins) = (self.design.core(), ForeignInputs::default());
        self.bytes_per_page = setup.chip.bytes_per_page();
        // An asynchronous reset needs its edge.
        self.hold(0)?;
        self.set_reset(true)?;
        self.set_reset(false)
    }

    fn act(&mut self, actions: &[(Action, Detail)]) -> Result<Vec<Sample>, String> {
        let samples = actions.iter().map(|&(action, _)| self.sample(action));
        samples.collect()
    }

    fn ddram(&mut self) -> Result<Vec<Vec<u8>>, String> {
        let mut pages = vec![vec![0; self.bytes_per_page]; PAGES];
        for (page, bytes) in (0..).zip(&mut pages) {
            for (index, byte) in (0..).zip(bytes) {
                *byte = (self.peek(page, index)?).ok_or("it has no window on its RAM")?;
            }
        }
        Ok(pages)
    }

    fn peek(&mut self, page: u8, index: u16) -> Result<Option<u8>, String> {
        (self.pins.peek_page, self.pins.peek_column) = (page, index);
        let (_, byte) = self.hold(self.pause())?;
        self.note_sample();
        Ok(byte)
    }
}
