//! Runs the unmodified `st7565` driver against the RTL, and checks the glass that its pins drive.

#[path = "../../model/examples/st7565/canvas.rs"]
mod canvas;
#[path = "../../model/examples/st7565/firmware.rs"]
mod firmware;

use ks07xx_bench::{Fill, RtlBackend};
use ks07xx_model::{Chip, Duty, VirtualDisplay};
use st7565::displays::GMG12864;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let display =
        VirtualDisplay::with_backend(RtlBackend::new(Chip::Ks0713, Duty::D65, Fill::Zero)?);
    firmware::run(
        GMG12864,
        display.spi_device(),
        display.rs(),
        display.resetb(),
        display.delay(),
    )?;

    // This module's top row is on COM63.
    let glass = display.picture().map_err(|failure| failure.to_string())?;
    for rows in glass[..64].rchunks(2) {
        let block = |(&below, &above)| {
            [' ', '▄', '▀', '█'][usize::from(below > 0.5) + 2 * usize::from(above > 0.5)]
        };
        let line: String = rows[0].iter().zip(&rows[1]).map(block).collect();
        println!("{line}");
    }
    if glass != canvas::expected(132, 64, |x, y| (63 - y, x)) {
        return Err("the glass differs from what was drawn".into());
    }
    println!("the RTL's pins show what was drawn, pixel for pixel");
    Ok(())
}
