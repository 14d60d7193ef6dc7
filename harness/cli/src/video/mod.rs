//! `--video`: what a monitor on the video module shows after a program.

#[cfg(feature = "rtl")]
mod save;

use std::path::PathBuf;

use crate::error::Error;
use crate::{files, picture};

#[derive(clap::Args)]
#[group(id = "monitor")]
pub struct Args {
    /// Save the 640x480 frame that ks07xx_video sends over DVI as a PNG
    ///
    /// It is the master's picture, once steady, and every dot is checked against the model.
    /// --orientation, --first-seg and the width of --size apply.
    #[arg(long, value_name = "F.png", help_heading = "Picture")]
    pub video: Option<PathBuf>,
}

impl Args {
    /// Checks that the PNG can be written, and is not the glass's too.
    pub fn prepare(&self, glass: &picture::Args) -> Result<(), Error> {
        let Some(path) = &self.video else {
            return Ok(());
        };
        if glass.png == self.video {
            let clash = "this is the file of --png; give --video another file";
            return Err(Error::in_file(path, clash));
        }
        files::probe(path, "video")
    }
}
