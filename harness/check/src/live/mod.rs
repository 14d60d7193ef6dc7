//! A display that runs inside someone else's bench. C, Python and Verilog all use this one type.

mod answer;
mod finding;
mod listener;
mod pins;
mod settings;

use std::borrow::Cow;
use std::path::Path;

use ks07xx_capture::{Event, EventKind, Feed, Observer, Watcher};
use ks07xx_model::{Bus, PAGES, Transaction};
use ks07xx_program::Side;

use crate::examiner::Examiner;
use crate::wiring;
pub use answer::Drive;
pub use finding::Finding;
use listener::Bare;
pub use pins::Levels;
use pins::PinBus;
use settings::Settings;

/// Times beyond this, about 53 days, are refused, so that no sum of two overflows.
const LATEST_PS: u64 = 1 << 62;
/// What a whole transfer counts as on a display whose pins give no time.
const TRANSFER_PS: i64 = 1_000_000;

/// A call that a [`Display`] refused, which changed nothing. It displays as a message for the user.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(String);

/// One chip just after reset, with zeros in RAM. Its memory does not grow as it runs.
///
/// ```
/// use ks07xx_check::live::Display;
///
/// let mut display = Display::new("ks0724", "bus=serial")?;
/// display.command(&[0xAF, 0xB1, 0x10, 0x05]); // on, page 1, column 5
/// display.data(&[0b0000_0100]);
/// assert_eq!(display.picture()[10][5], 1.0);
/// # Ok::<(), ks07xx_check::live::Refusal>(())
/// ```
#[derive(Clone)]
pub struct Display {
    settings: Settings,
    examiner: Examiner,
    pins: PinBus,
    whole_transfers: u64,
    /// RESETB as [`Self::set_reset`] left it.
    held_in_reset: bool,
    /// How many of the pins' violations [`Self::news`] has given.
    told: usize,
}

impl Display {
    /// A part by name. `options` is words such as `bus=serial supply=5 size=128x64`.
    pub fn new(part: &str, options: &str) -> Result<Self, Refusal> {
        let settings = Settings::parse(part, options)?;
        let mut examiner = settings.examiner();
        // A capture may join a chip that is running. This one is known to be fresh.
        for kind in [EventKind::ResetStart, EventKind::ResetEnd] {
            examiner.observer.observe(Event { time_ps: 0, kind });
        }
        Ok(Self {
            pins: PinBus::new(settings.bus, settings.timing),
            settings,
            examiner,
            whole_transfers: 0,
            held_in_reset: false,
            told: 0,
        })
    }

    /// The bus that its pins follow.
    pub fn bus(&self) -> Bus {
        self.settings.bus
    }

    /// Sets every pin from this time on. Of several calls for one time, the last counts.
    pub fn set_pins(&mut self, time_ps: u64, levels: Levels) -> Result<(), Refusal> {
        let time_ps = self.checked(time_ps)?;
        self.pins.set(levels.at(time_ps)?, &mut self.examiner);
        Ok(())
    }

    /// What the chip does to DB at this time, and when that changes if no pin moves first.
    pub fn db(&mut self, time_ps: u64) -> Result<(Drive, Option<u64>), Refusal> {
        let time_ps = self.checked(time_ps)?;
        let (drive, until_ps) = self.pins.db(time_ps, &mut self.examiner);
        Ok((drive, until_ps.map(i64::unsigned_abs)))
    }

    fn checked(&self, time_ps: u64) -> Result<i64, Refusal> {
        match self.pins.time_ps() {
            _ if time_ps > LATEST_PS => Err(Refusal(format!(
                "the time {time_ps} ps is past the limit of 53 days"
            ))),
            Some(last_ps) if (time_ps as i64) < last_ps => Err(Refusal(format!(
                "the time {time_ps} ps is before {last_ps} ps, when the pins were last set"
            ))),
            _ => Ok(time_ps as i64),
        }
    }

    /// Writes instructions and their operands, with no pins and no timing.
    pub fn command(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.transfer(Transaction::Command(byte), byte);
        }
    }

    /// Writes display data, likewise.
    pub fn data(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.transfer(Transaction::Data(byte), byte);
        }
    }

    /// Reads display data. The first read after an address is set is a dummy (BUS-11).
    pub fn read(&mut self) -> Result<u8, Refusal> {
        self.read_as(Transaction::Read)
    }

    /// Reads the status byte.
    pub fn status(&mut self) -> Result<u8, Refusal> {
        self.read_as(Transaction::Status)
    }

    fn read_as(&mut self, read: Transaction) -> Result<u8, Refusal> {
        if self.bus() == Bus::Serial {
            return Err(Refusal("the serial bus has no reads (BUS-7)".into()));
        }
        self.pins.settle(&mut self.examiner);
        let in_reset = self.held_in_reset || self.pins.is_in_reset();
        let byte = answer::value(&self.examiner.observer, read == Transaction::Read, in_reset)
            .ok_or_else(|| Refusal("in reset the chip answers no data read (BUS-10)".into()))?;
        self.transfer(read, byte);
        Ok(byte)
    }

    /// Pulls RESETB low or releases it, with no timing.
    pub fn set_reset(&mut self, low: bool) {
        if std::mem::replace(&mut self.held_in_reset, low) != low {
            self.event(match low {
                true => EventKind::ResetStart,
                false => EventKind::ResetEnd,
            });
        }
    }

    fn transfer(&mut self, transaction: Transaction, byte: u8) {
        self.whole_transfers += 1;
        self.event(EventKind::Transfer(transaction, byte));
    }

    fn event(&mut self, kind: EventKind) {
        self.pins.settle(&mut self.examiner);
        let counted_ps = (self.whole_transfers as i64).saturating_mul(TRANSFER_PS);
        let time_ps = self.pins.time_ps().unwrap_or(counted_ps);
        self.examiner.event(Event { time_ps, kind });
    }

    /// As it will be once the last pins count. It is a copy, so that looking changes no verdict.
    fn settled(&self) -> Cow<'_, Self> {
        let mut settled = Cow::Borrowed(self);
        if !self.pins.is_settled() {
            let Self { pins, examiner, .. } = settled.to_mut();
            pins.settle(examiner);
        }
        settled
    }

    /// The same, of only the pins and the chip.
    fn glance(&self) -> (PinBus, Observer) {
        let (mut pins, mut chip) = (self.pins.clone(), Bare(self.examiner.observer.clone()));
        pins.settle(&mut chip);
        (pins, chip.0)
    }

    /// The nine pages of RAM, each in SEG order.
    pub fn ram(&self) -> Vec<Vec<u8>> {
        let (_, observer) = self.glance();
        let ddram = observer.controller().ddram();
        (0..PAGES).map(|page| ddram.page(page).to_vec()).collect()
    }

    /// The share of its selected time that each pixel is lit, by COM and then SEG pin.
    pub fn picture(&self) -> Vec<Vec<f64>> {
        self.glance().1.picture()
    }

    /// Saves the glass as a PNG, whole or not at all.
    pub fn save_png(&self, path: &Path) -> std::io::Result<()> {
        let (_, observer) = self.glance();
        let mount = self.settings.mounted(observer.controller().registers());
        let png = mount.image(&[&observer.picture()]).png()?;
        ks07xx_files::write(path, png).map_err(std::io::Error::other)
    }

    /// How many bytes have been written or read.
    pub fn transfers(&self) -> u64 {
        self.whole_transfers + self.glance().0.transfers()
    }

    /// How many errors there are if the run ends here, listed or not.
    pub fn errors(&self) -> u64 {
        let (pins, _) = self.glance();
        pins.errors() + u64::from(self.silence(&pins).is_some())
    }

    /// The first few errors of each kind.
    pub fn violations(&self) -> Vec<Finding> {
        let (pins, _) = self.glance();
        let found = pins.violations().iter().cloned();
        found.chain(self.silence(&pins)).collect()
    }

    fn silence(&self, pins: &PinBus) -> Option<Finding> {
        pins.silence().filter(|_| self.whole_transfers == 0)
    }

    /// The warnings if the run ends here. This weighs all the evidence again, so it is slow.
    pub fn warnings(&self) -> Vec<Finding> {
        let settled = self.settled();
        let Self { pins, examiner, .. } = &*settled;
        let mut found = pins.findings();
        found.silence.take_if(|_| self.whole_transfers > 0);
        let glass = self.settings.mount.wired(Side::Master);
        let warnings = match found.silence {
            Some(_) => wiring::on_the_bus(&found, &examiner.inspection(&found)),
            None => examiner.warnings(&found, &glass).0,
        };
        warnings.into_iter().map(Finding::from).collect()
    }

    /// The errors that have become certain since the last call. Those of one instant are certain
    /// once time has moved on.
    pub fn news(&mut self) -> &[Finding] {
        let all = self.pins.violations();
        &all[std::mem::replace(&mut self.told, all.len())..]
    }

    /// The lines to print at the end: what [`Self::news`] has not given, and then the totals.
    pub fn report(&self) -> String {
        let warnings = self.warnings();
        let totals = [
            (self.transfers(), "transfer"),
            (self.errors(), "error"),
            (warnings.len() as u64, "warning"),
        ];
        let totals = totals
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        let untold = self.violations().into_iter().skip(self.told);
        let lines = untold.chain(warnings).map(|finding| finding.text + "\n");
        let (lines, part) = (lines.collect::<String>(), self.settings.part);
        format!("{lines}{part}: {}", totals.join(", "))
    }
}

/// The one pin that a signal's name can mean, as `check` reads channel names: `rs` for `A0`.
pub fn pin_called(name: &str) -> Option<String> {
    Feed::pin_called(name)
}
