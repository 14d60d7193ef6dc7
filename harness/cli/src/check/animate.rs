//! `check --animate`: the screen over the whole capture.

use std::path::Path;

use ks07xx_check::Recording;
use ks07xx_glass::Animation;
use ks07xx_model::FinalState;

use crate::error::Error;
use crate::picture::Painter;
use crate::{files, output};

/// The file's format, if it can be written.
pub fn prepare(path: &Path) -> Result<Animation, Error> {
    let refusal =
        "--animate will not replace or make a file of this name; end it in .png, .apng or .gif";
    let format = Animation::for_path(path).ok_or_else(|| Error::in_file(path, refusal))?;
    files::probe(path, "animate")?;
    Ok(format)
}

/// A glass does not turn, so `--orientation auto` goes by the state at the `end`.
pub fn save(
    path: &Path,
    recording: &Recording,
    painter: &Painter,
    end: &FinalState,
) -> Result<(), Error> {
    let (format, film) = (prepare(path)?, recording.film());
    let frames = || {
        film.frames().map(|frame| {
            let (screen, time) = frame?;
            let power = (&screen.state).into();
            Ok((painter.image(&[&screen.panel], power, Some(end)), time))
        })
    };
    let count = files::replace(path, |out| format.write(out, frames))?;
    let pace = match film.slowdown {
        1 => "in real time".to_owned(),
        times => format!("{times} times slower than the capture"),
    };
    output::note(format_args!(
        "animation: {}, {count} frames, {pace}",
        files::escaped(path.display())
    ));
    Ok(())
}
