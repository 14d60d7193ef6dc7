//! What a board says that it is.

use std::fmt;

use ks07xx_model::{Chip, Duty, Role};
use ks07xx_ports::Build;

use crate::{Error, Traffic, sources};

/// A board's own account of itself.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Identity {
    /// `icebreaker`, `hx8k`, `tangnano9k`, `simulated` or, for a port to another board, `other`.
    pub board: &'static str,
    /// The chip that its core was built as; an S6B1713 is a KS0713.
    pub chip: Chip,
    /// The system clock.
    pub clock_hz: u32,
    /// The version of the bridge's protocol.
    pub protocol: u8,
    /// The first eight digits of the hash of the core's sources.
    pub rtl_hash: String,
    /// The duty straps that an MPU on the header gets.
    pub duty: Duty,
    /// The MS and CLS straps, likewise.
    pub role: Role,
}

impl Identity {
    pub(crate) fn from_facts(protocol: u8, facts: &[u8]) -> Result<Self, Error> {
        let &[chip, board, c0, c1, c2, c3, h0, h1, h2, h3, straps] = facts else {
            return Err(Error::Senseless);
        };
        let build = Build::ALL.iter().find(|build| build.parameter() == chip);
        let chip = build.ok_or(Error::Senseless)?.chip();
        let boards = ["simulated", "icebreaker", "hx8k", "tangnano9k"];
        Ok(Self {
            board: boards.get(usize::from(board)).unwrap_or(&"other"),
            chip,
            clock_hz: u32::from_le_bytes([c0, c1, c2, c3]),
            protocol,
            rtl_hash: format!("{:08x}", u32::from_le_bytes([h0, h1, h2, h3])),
            duty: chip.duty_for_pins(straps),
            role: match straps >> 2 {
                0b11 => Role::Master,
                0b10 => Role::MasterExternalClock,
                _ => Role::Slave,
            },
        })
    }

    /// Fails unless the bitstream is for `wanted`, and this checkout's or the first release's. A
    /// verdict on any other would be taken for one on the RTL at hand.
    pub fn require(&self, wanted: Chip) -> Result<(), Error> {
        let found = self.chip;
        if Build::of(wanted) != Build::of(found) {
            Err(Error::WrongChip { wanted, found })
        } else if !self.sources().starts_with(&self.rtl_hash) {
            Err(Error::OtherSources(self.rtl_hash.clone()))
        } else {
            Ok(())
        }
    }

    /// The whole hash of its core's sources, if it passes [`require`](Self::require).
    pub fn sources(&self) -> &'static str {
        if self.is_first_release() {
            sources::FIRST_RELEASE
        } else {
            sources::today()
        }
    }

    pub(crate) fn is_first_release(&self) -> bool {
        self.protocol == 1 && sources::FIRST_RELEASE.starts_with(&self.rtl_hash)
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mhz = f64::from(self.clock_hz) / 1e6;
        write!(
            f,
            "{} board, {} at {mhz} MHz, protocol {}, RTL {}",
            self.board, self.chip, self.protocol, self.rtl_hash
        )?;
        if self.is_first_release() {
            f.write_str(" (the first release's core, not this checkout's)")?;
        }
        Ok(())
    }
}

/// A board's identity, which has the straps that the PC sets, and what it knows of its header.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Straps {
    /// With the duty and role.
    #[serde(flatten)]
    pub identity: Identity,
    /// Whether it is strapped to listen only.
    pub listening: bool,
    /// Whether it was built to steer a transceiver.
    pub transceiver: bool,
    /// What the host's traffic has shown; `None` from a bitstream that does not judge it.
    pub traffic: Option<Traffic>,
}

impl fmt::Display for Straps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Identity { duty, role, .. } = self.identity;
        let tap = if self.listening {
            ", listening only"
        } else {
            ""
        };
        write!(f, "{}\nduty 1/{duty}, role {role}{tap}", self.identity)?;
        if self.transceiver {
            f.write_str(", built for a transceiver")?;
        }
        self.traffic
            .map_or(Ok(()), |traffic| write!(f, "\n{traffic}"))
    }
}
