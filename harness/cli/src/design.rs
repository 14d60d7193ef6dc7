//! The flag that chooses the RTL, and the sign that its models are being built.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::ProgressBar;
use ks07xx_sim::{Design, LoadError};

use crate::error::Error;

#[derive(clap::Args)]
#[group(id = "design")]
pub struct Args {
    /// Simulate this copy of rtl/; needs Verilator and a C++ compiler
    ///
    /// Its models are built when first needed, and kept in ~/.cache/ks07xx or the folder that
    /// KS07XX_CACHE names.
    #[arg(long, value_name = "DIR")]
    pub rtl_dir: Option<PathBuf>,
}

/// How long a command will simulate, which decides how much time its compiler may take.
#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Short,
    Long,
}

impl Args {
    /// Makes the chosen RTL the one that this command simulates.
    pub fn choose(&self, length: Length) -> Result<&'static Design, Error> {
        let design = match &self.rtl_dir {
            Some(folder) => Design::load(folder),
            None => Design::usual(),
        };
        let design = design.map(|design| match length {
            Length::Short => design.for_short_runs(),
            Length::Long => design,
        });
        design.and_then(Design::make_current).map_err(refused)
    }

    /// The flag as it was given, for a command that the user may copy.
    pub fn words(&self) -> Vec<String> {
        let flag = |folder: &PathBuf| match folder.to_string_lossy() {
            folder if folder.starts_with('-') => vec![format!("--rtl-dir={folder}")],
            folder => vec!["--rtl-dir".into(), folder.into()],
        };
        self.rtl_dir.as_ref().map_or(Vec::new(), flag)
    }
}

pub fn refused(error: LoadError) -> Error {
    Error(error.to_string())
}

/// Readies the process to run a design that may be anyone's.
pub fn prepare_process() {
    ks07xx_sim::guard::install();
    ks07xx_sim::show_builds(show);
}

/// It draws only on a terminal.
fn show(models: &[String]) {
    static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);
    let mut spinner = SPINNER.lock().unwrap_or_else(PoisonError::into_inner);
    if models.is_empty() {
        spinner.take().inspect(ProgressBar::finish_and_clear);
    } else {
        let spinner = spinner.get_or_insert_with(ProgressBar::new_spinner);
        spinner.set_message(format!("building {}", models.join(", ")));
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
}
