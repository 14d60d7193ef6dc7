//! DDRAM has no back door on a board, so it is loaded and read over the 8080 bus.

use std::iter::repeat_n;

use ks07xx_model::{Bus, Ddram, Duty, PAGES, Role};

use crate::protocol::{Action, Register, control, straps};
use crate::{Board, Error};

/// Takes the core over, and resets it as a master with these straps. DDRAM stays as it is.
pub fn restart(bus: Bus, duty: Duty) -> [Action; 4] {
    [
        Action::Set(Register::Deselect, 0),
        Action::control(control::IN_RESET),
        Action::Set(Register::Straps, straps(bus, Role::Master, duty)),
        Action::control(control::RUNNING),
    ]
}

/// Addresses a page's first column.
pub fn start_of(page: usize) -> [Action; 3] {
    [0xb0 | page as u8, 0x10, 0x00].map(Action::command)
}

impl Board<'_> {
    pub(crate) fn load_ddram(&mut self, ddram: &Ddram) -> Result<(), Error> {
        self.begin();
        let mut actions = restart(Bus::I8080, Duty::default()).to_vec();
        for page in 0..PAGES {
            actions.extend(start_of(page));
            actions.extend(ddram.page(page).iter().copied().map(Action::data));
        }
        self.act(actions).map(drop)
    }

    /// Resets the core and reads DDRAM: nine pages, in SEG order.
    pub fn read_ddram(&mut self) -> Result<Vec<Vec<u8>>, Error> {
        self.begin();
        // The first read of a page is a dummy (BUS-11).
        let reads = 1 + self.identity().chip.bytes_per_page();
        let mut actions = restart(Bus::I8080, Duty::default()).to_vec();
        for page in 0..PAGES {
            actions.extend(start_of(page));
            actions.extend(repeat_n(Action::Read { rs: true }, reads));
        }
        let bytes = self.act(actions)?;
        Ok(bytes.chunks(reads).map(|page| page[1..].to_vec()).collect())
    }
}
