//! Hashes the core's sources as the simulator does, so that a stale bitstream shows. With the
//! simulator there, the design that it runs gives the hash, and an edit of the RTL compiles nothing.

#[allow(dead_code)]
#[path = "../sim/src/verilate/sources.rs"]
mod sources;

use std::env;
use std::error::Error;
use std::path::Path;

use sources::{CORE_LIST, Source, read_list};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_SIMULATED").is_some() {
        return Ok(());
    }
    println!("cargo::rerun-if-env-changed=KS07XX_RTL");
    let chosen = env::var_os("KS07XX_RTL").filter(|dir| !dir.is_empty());
    let checkout = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..");
    let dir = checkout.join(chosen.unwrap_or("rtl".into()));
    println!("cargo::rerun-if-changed={}", dir.display());
    let list = read_list(&dir, CORE_LIST)?;
    let hash = Source::hash(&Source::listed(&dir, &list)?, &list);
    println!("cargo::rustc-env=KS07XX_RTL_HASH={hash}");
    Ok(())
}
