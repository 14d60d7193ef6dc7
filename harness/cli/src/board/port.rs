//! Which board a command talks to.

use std::time::Duration;

use ks07xx_board::{Board, Fault, Link};
use ks07xx_model::Chip;

use crate::error::Error;
use crate::output;

const LONGEST_TIMEOUT: Duration = Duration::from_secs(600);

#[derive(clap::Args)]
#[command(next_help_heading = "Board")]
pub struct Port {
    /// The board's serial port, or `sim` for the Verilated board [default: the one board on USB]
    #[arg(long, global = true, value_name = "P")]
    port: Option<String>,
    /// How long the board may stay silent
    #[arg(long, global = true, value_name = "DURATION", default_value = "1s")]
    #[arg(value_parser = timeout)]
    timeout: Duration,
    /// Break the simulated board: db3=0 or db3=1 sticks a data line, db1=db2 swaps two
    #[arg(long, global = true, value_name = "FAULT", value_delimiter = ',')]
    plant: Vec<Fault>,
}

/// A board, and the name of its port for messages.
pub struct Connection {
    pub board: Board<'static>,
    pub name: String,
}

impl Port {
    /// Opens the port. The simulated board is built as `chip`; a real one is what it is.
    pub fn open(&self, chip: Chip) -> Result<(Link<'static>, String), Error> {
        let port = ks07xx_board::Port::new(self.port.as_deref(), self.timeout, &self.plant);
        let port = port.map_err(|error| Error(error.to_string()))?;
        let name = port.to_string();
        Ok((
            port.open(chip).map_err(|error| on_port(&name, error))?,
            name,
        ))
    }

    /// Opens the port and greets the board.
    pub fn connect(&self, chip: Chip) -> Result<Connection, Error> {
        let (link, name) = self.open(chip)?;
        let board = Board::connect(link).map_err(|error| on_port(&name, error))?;
        board.cautions().iter().for_each(output::note);
        Ok(Connection { board, name })
    }

    /// The flags that reach the same board again.
    pub fn flags(&self) -> Vec<String> {
        let port = self.port.iter().map(|port| format!("--port={port}"));
        let faults = self.plant.iter().map(|fault| format!("--plant={fault}"));
        port.chain(faults).collect()
    }
}

impl Connection {
    /// Does something with the board, and names the port in any error.
    pub fn with<T>(
        &mut self,
        work: impl FnOnce(&mut Board) -> Result<T, ks07xx_board::Error>,
    ) -> Result<T, Error> {
        let before = self.board.retries();
        let done = work(&mut self.board);
        if let more @ 1.. = self.board.retries() - before {
            let name = &self.name;
            output::note(format_args!("{name}: the link lost bytes; retries: {more}"));
        }
        done.map_err(|error| on_port(&self.name, error))
    }
}

pub fn on_port(name: &str, error: ks07xx_board::Error) -> Error {
    Error(format!("{name}: {error}"))
}

fn timeout(text: &str) -> Result<Duration, String> {
    let time = humantime::parse_duration(text).map_err(|error| error.to_string())?;
    if time.is_zero() || time > LONGEST_TIMEOUT {
        return Err("a timeout is more than 0 s and at most 10 minutes".into());
    }
    Ok(time)
}
