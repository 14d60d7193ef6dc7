//! Simulates the video module for `--video`.

use ks07xx_model::{FinalState, SEGS};
use ks07xx_program::Test;
use ks07xx_video::Settings;

use super::Args;
use crate::error::Verdict;
use crate::{files, output, picture};

impl Args {
    /// Saves the frame if asked to, and says whether the video was right.
    pub fn save(&self, test: &Test, glass: &picture::Args, state: &FinalState) -> Verdict {
        let Some(path) = &self.video else {
            return Ok(true);
        };
        let first = glass.first_seg.unwrap_or(0).min(SEGS);
        let columns = glass.size.map_or(SEGS, |size| size.width).min(SEGS - first);
        let mut settings = Settings::default();
        (settings.first_seg, settings.columns) = (first as u8, columns as u8);
        (settings.mirror_x, settings.mirror_y) = glass.mirrors(Some(state));

        let fault = match ks07xx_video::screen(test, &settings) {
            Ok(screen) => {
                files::replace(path, |out| out.write_all(&screen.frame.png()?))?;
                output::note(format_args!("video: {}", files::escaped(path.display())));
                screen.mismatch.map(|mismatch| mismatch.to_string())
            }
            Err(fault) => Some(fault.to_string()),
        };
        if let Some(fault) = &fault {
            output::note(format_args!("video: FAIL: {fault}"));
        }
        Ok(fault.is_none())
    }
}
