//! What the judge needs of a core that it steps.

use ks07xx_model::{Ddram, Transaction};
use ks07xx_ports::Outputs;
use ks07xx_program::Setup;

/// One core, as a master on its own oscillator, that moves only when told to.
///
/// # Contract
///
/// - **It gives samples, and nothing else.** It is never told what is expected, and never judges.
/// - **The scan waits.** The oscillator ticks once for each [`Action::Tick`], and at no other time.
/// - **An action is over before its sample is taken**: it has had its whole effect on the outputs.
/// - **Pulses are kept.** In a sample, `DbOe`, `RamWe` and `Oscck` mean "high at some time since
///   the sample before", the other RAM ports are those of the latest such write, and `Db` is 0.
/// - **The same actions give the same samples.** The judge plays a program again to read DDRAM
///   as it stood halfway, or to see the pins behind a wrong checksum.
/// - **An error means that no samples could be had**, as when a cable is pulled. A wrong value
///   is no error: it goes into the sample.
///
/// A sample that is missing, or that shows less than was asked for, fails the program.
pub trait Target {
    /// Why no samples could be had.
    type Error;

    /// Loads DDRAM, straps the core for the setup's bus and duty, and pulses RESETB. Afterwards the
    /// core is addressed, and no pulse is being kept.
    fn start(&mut self, setup: &Setup, ddram: &Ddram) -> Result<(), Self::Error>;

    /// Does the actions in order, and returns one sample for each.
    fn act(&mut self, actions: &[(Action, Detail)]) -> Result<Vec<Sample>, Self::Error>;

    /// DDRAM as nine pages, each in SEG order. This may reset the core; only `start` follows it.
    fn ddram(&mut self) -> Result<Vec<Vec<u8>>, Self::Error>;

    /// One byte of DDRAM, by its index in SEG order, if that can be seen without disturbing the core.
    fn peek(&mut self, _page: u8, _index: u16) -> Result<Option<u8>, Self::Error> {
        Ok(None)
    }

    /// For a target on a slow link, the function behind its [`Sample::with_checksum`].
    fn checksum(&self) -> Option<fn(&Outputs) -> u16> {
        None
    }
}

/// One thing that a [`Target`] does to its core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Writes a byte. With fewer than 8 `bits` the bus is serial, and the chip stays selected.
    Write {
        /// The level of RS.
        rs: bool,
        /// The byte; its highest bits go first.
        byte: u8,
        /// How many of them.
        bits: u8,
    },
    /// Reads a byte into the sample.
    Read {
        /// The level of RS.
        rs: bool,
    },
    /// Pulls /RD and /WR low together.
    Clash,
    /// Ends a selection that part of a serial byte left.
    Deselect,
    /// Sets the pins that stay as they are between transfers.
    Control {
        /// RESETB is low.
        in_reset: bool,
        /// Transfers are for this chip: CS2 is high.
        addressed: bool,
    },
    /// Gives one oscillator tick.
    Tick,
    /// Nothing; it is there for its sample.
    Look,
}

impl From<Transaction> for Action {
    fn from(transaction: Transaction) -> Self {
        let write = |rs, byte| Self::Write { rs, byte, bits: 8 };
        match transaction {
            Transaction::Command(byte) => write(false, byte),
            Transaction::Data(byte) => write(true, byte),
            Transaction::Read => Self::Read { rs: true },
            Transaction::Status => Self::Read { rs: false },
        }
    }
}

/// How much of a sample the judge needs. A target may always give more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// None of it.
    Nothing,
    /// The outputs or their checksum.
    Checksum,
    /// The outputs, which are often those of the sample before. That one had them too.
    OftenUnchanged,
    /// The outputs.
    Outputs,
}

/// What a [`Target`] saw after one action.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Sample {
    /// The byte on DB during a read.
    pub byte: u8,
    /// Every output.
    pub outputs: Option<Outputs>,
    /// Their checksum.
    pub checksum: Option<u16>,
}

impl Sample {
    /// A sample of no outputs yet. `byte` matters only after a read.
    pub fn new(byte: u8) -> Self {
        Self {
            byte,
            ..Self::default()
        }
    }

    /// Adds the outputs.
    #[must_use]
    pub fn with_outputs(mut self, outputs: Outputs) -> Self {
        self.outputs = Some(outputs);
        self
    }

    /// Adds their checksum, as the target itself worked it out.
    #[must_use]
    pub fn with_checksum(mut self, checksum: u16) -> Self {
        self.checksum = Some(checksum);
        self
    }
}
