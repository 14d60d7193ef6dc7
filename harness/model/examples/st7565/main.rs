//! Runs the unmodified `st7565` driver against the model, and shows and checks the glass.

mod canvas;
mod firmware;

use ks07xx_model::{Part, VirtualDisplay};
use st7565::displays::GMG12864;

fn main() -> Result<(), String> {
    let display = VirtualDisplay::of(Part::ST7565R);
    firmware::run(
        GMG12864,
        display.spi_device(),
        display.rs(),
        display.resetb(),
        display.delay(),
    )?;

    // This module's top row is on COM63.
    let Ok(glass) = display.picture();
    for rows in glass[..64].rchunks(2) {
        let block = |(&below, &above)| {
            [' ', '▄', '▀', '█'][usize::from(below > 0.5) + 2 * usize::from(above > 0.5)]
        };
        println!(
            "{}",
            rows[0].iter().zip(&rows[1]).map(block).collect::<String>()
        );
    }
    let diagnosis = display.diagnosis();
    println!("{}", diagnosis.state);
    for warning in &diagnosis.warnings {
        println!("byte {}: {warning}", warning.at);
    }

    if glass != canvas::expected(132, 64, |x, y| (63 - y, x)) {
        return Err("the glass differs from what was drawn".into());
    }
    println!("the glass matches what was drawn, pixel for pixel");
    Ok(())
}
