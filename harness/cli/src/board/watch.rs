//! `ks07xx board watch`.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroU64;

use ks07xx_model::Chip;

use super::Port;
use super::snapshot::painter;
use crate::error::Verdict;
use crate::{output, picture};

#[derive(clap::Args)]
#[command(mut_arg("png", |png| png.requires("pictures")), mut_arg("show", |show| show.hide(true)))]
pub struct Args {
    /// Stop after this many pictures; --png then saves the last [default: at Ctrl-C]
    #[arg(long, value_name = "N")]
    pictures: Option<NonZeroU64>,
    /// Print a line of JSON for each picture instead
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    picture: picture::Args,
}

pub fn main(args: &Args, port: &Port) -> Verdict {
    let mut connection = port.connect(Chip::default())?;
    let board = connection.board.identity().clone();
    let painter = painter(&args.picture, &board, args.json)?;
    let mut out = io::stdout().lock();
    let live = out.is_terminal();
    for number in 1..=args.pictures.map_or(u64::MAX, NonZeroU64::get) {
        let view = connection.with(|board| board.watch())?;
        let image = painter.image(&[&view.panel[..]], view.power, None);
        let mut text = format!(
            "{}\n{board}\n{}\n",
            image.drawing(picture::colour(&out)),
            view.screen
        );
        if let Some(wrong) = view.traffic.filter(|traffic| traffic.is_wrong()) {
            text += &format!("{wrong}\n");
        }
        let written = if args.json {
            serde_json::to_writer(&mut out, &view)
                .map_err(io::Error::from)
                .and_then(|()| writeln!(out))
        } else if live {
            // From the top left, without wrapping, and erasing what is left of the last picture.
            write!(
                out,
                "\x1b[H\x1b[?7l{}\x1b[?7h\x1b[J",
                text.replace('\n', "\x1b[K\n")
            )
        } else {
            write!(out, "{text}")
        };
        if let Err(error) = written.and_then(|()| out.flush()) {
            return output::stream(|_| Err(error)).map(|()| true);
        }
        if args.picture.png.is_some() && args.pictures == NonZeroU64::new(number) {
            painter.present(&[&view.panel[..]], view.power, None)?;
        }
    }
    Ok(true)
}
