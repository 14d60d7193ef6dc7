//! Measures how often generated wiring faults are named, and how often sound wiring is blamed.
//!
//! usage: cargo run --release -p ks07xx-faults --example score [FIRST_SEED [CASES]]

#[path = "../tests/common/mod.rs"]
mod common;

use common::{Fault, Style, codes, inspect};

fn main() -> Result<(), std::num::ParseIntError> {
    let number = |place, default| {
        std::env::args()
            .nth(place)
            .map_or(Ok(default), |text| text.parse())
    };
    let (first, cases): (u64, u64) = (number(1, 1_000_000)?, number(2, 200)?);
    println!(
        "of {cases} cases from seed {first}: named rightly / under another code / unnamed, but doubted"
    );
    println!(
        "{:22}{:>20}{:>20}",
        "fault", "with the set-up", "without it"
    );
    let unnamed = Fault::UNNAMED.map(|fault| (fault, ""));
    for (fault, code) in Fault::ALL.into_iter().chain(unnamed) {
        let [boot, refresh] = [Style::Boot, Style::Refresh].map(|style| {
            let (mut right, mut wrong, mut doubted) = (0, 0, 0);
            for seed in first..first + cases {
                let inspection = inspect(style, fault, seed);
                match codes(&inspection)[..] {
                    [] => doubted += u64::from(inspection.doubt.is_some()),
                    [only] if only == code => right += 1,
                    _ => wrong += 1,
                }
            }
            format!("{right} / {wrong} / {doubted}")
        });
        println!("{:22}{boot:>20}{refresh:>20}", format!("{fault:?}"));
    }
    let sound = 5 * cases;
    for style in Style::ALL {
        let (mut alarms, mut garbled) = (0, 0);
        for seed in first..first + sound {
            let inspection = inspect(style, Fault::None, seed);
            let unfamiliar = inspection.unfamiliar.iter().filter(|_| style.is_drivers());
            for warning in inspection.warnings.iter().chain(unfamiliar) {
                println!("  seed {seed}: {}", warning.message);
            }
            alarms += u64::from(!inspection.warnings.is_empty());
            garbled += u64::from(inspection.unfamiliar.is_some());
        }
        println!(
            "sound wiring, {style:?}: {alarms} false alarms and {garbled} called garbled in {sound}"
        );
    }
    Ok(())
}
