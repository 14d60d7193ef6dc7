//! Everything that keeps a board from giving a verdict.

use ks07xx_model::Chip;

use crate::{Refusal, protocol};

const REFLASH: &str = "build and flash this checkout's bitstream with scripts/fpga";
const CABLE: &str = "Check the USB cable, and that no other program has the port open. On a \
    Tang Nano, try a serial adapter on the header; see docs/fpga.md";

/// Why a board could not be checked. A check that fails is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No port was named, and none looks like a board.
    #[error(
        "no board found: there is no FT2232H on USB. Plug the board in, or name its port with \
         --port; `--port sim` is a simulated board"
    )]
    NoBoard,
    /// No port was named, and several look like boards.
    #[error("several boards found: choose one of {} with --port", .0.join(", "))]
    SeveralBoards(Vec<String>),
    /// The port does not exist.
    #[error("no such device. Is the board plugged in? Its UART is the second of its two ports")]
    NoDevice,
    /// The user may not open the port.
    #[error(
        "no permission to open it. Join the group that owns it, as in `sudo usermod -aG dialout \
         $USER`, and log in again"
    )]
    NoPermission,
    /// Another program has the port.
    #[error("in use by another program. Close any terminal or other run that has it open")]
    InUse,
    /// The port could not be opened for another reason.
    #[error("cannot be opened as a serial port: {0}")]
    Open(String),
    /// Nothing ever came back.
    #[error(
        "the board is silent. If its heartbeat LED does not blink, {REFLASH}; if it does, try \
         the board's other port"
    )]
    Silent,
    /// What came back is what was sent.
    #[error("the port echoes what it is sent, so this is the wrong bitstream: {REFLASH}")]
    Echo,
    /// What came back is not from the bridge.
    #[error("the answer ({0}) is not the bridge's. Wrong port, or wrong bitstream: {REFLASH}")]
    Foreign(String),
    /// The bridge is of another version.
    #[error(
        "wrong bitstream: it speaks protocol {0} and this program 1 to {ours}; {REFLASH}",
        ours = protocol::VERSIONS.end()
    )]
    Version(u8),
    /// The bitstream is for another chip.
    #[error(
        "wrong bitstream: the board is a {found}, not a {wanted}. Flash the {wanted} bitstream \
         with scripts/fpga, or use --chip {found}"
    )]
    WrongChip {
        /// The chip asked for.
        wanted: Chip,
        /// The chip on the board.
        found: Chip,
    },
    /// The bitstream's core is not the RTL that this program was built with.
    #[error(
        "wrong bitstream: its core is from other sources (RTL {0}, here {ours:.8}); {REFLASH}",
        ours = crate::sources::today()
    )]
    OtherSources(String),
    /// A request or reply failed its checksum.
    #[error("bytes were corrupted on the way {0} the board: the checksum is wrong. {CABLE}")]
    Corrupted(&'static str),
    /// A request or reply was too short.
    #[error("bytes were dropped on the way {0} the board. {CABLE}")]
    Dropped(&'static str),
    /// A board that had been answering stopped.
    #[error("the board stopped answering: it lost power, or a request was dropped. {CABLE}")]
    Stopped,
    /// The device went away.
    #[error("the board was unplugged, or its port failed: {0}")]
    Unplugged(String),
    /// The board no longer has the settings that it was given.
    #[error(
        "the board gave the bus back to its header in mid-run: it restarted, or this program \
         was paused for some seconds"
    )]
    Restarted,
    /// A reply with a good checksum makes no sense.
    #[error("the board's reply does not fit the request, though its checksum is right; {REFLASH}")]
    Senseless,
    /// The same operations, from reset, gave other answers when they were done again.
    #[error(
        "the board answered differently when a case was started again after lost bytes, so one \
         of its answers was wrong. Check its power, and that its build met timing"
    )]
    Unsteady,
    /// The program asks for what a board cannot do.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A live picture was asked of a bitstream that cannot take one.
    #[error(
        "this bitstream speaks protocol 1, which has no live view: {REFLASH}, or use `board \
         snapshot`"
    )]
    NoCamera,
    /// Faults were asked for on a real board.
    #[error("--plant needs --port sim")]
    PlantedInHardware,
    /// The simulated board was asked for, and this build has none.
    #[error("this build has no simulated board, which needs Verilator and the default features")]
    NotSimulated,
}

impl Error {
    /// Whether the link lost or changed bytes, which may go better another time.
    pub(crate) fn is_loss(&self) -> bool {
        matches!(self, Self::Corrupted(_) | Self::Dropped(_) | Self::Stopped)
    }
}
