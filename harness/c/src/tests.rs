//! The header against this crate, and its constants against the model's.

use std::path::Path;
use std::{env, fs};

use ks07xx_capture::Pins;
use ks07xx_model::{COMS, SEGS};

use super::*;

#[test]
fn the_header_is_what_cbindgen_makes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let bindings = builder.with_src(folder.join("src/lib.rs")).generate();
    let mut made = Vec::new();
    bindings.unwrap().write(&mut made);
    // The constants that share a comment stand together.
    let made = String::from_utf8(made).unwrap();
    let made = made.replace("\n\n#define", "\n#define");

    let header = folder.join("include/ks07xx.h");
    if env::var_os("KS07XX_WRITE_HEADER").is_some() {
        fs::write(&header, &made).unwrap();
    }
    let advice = "run KS07XX_WRITE_HEADER=1 cargo test -p ks07xx-c";
    assert!(fs::read_to_string(header).unwrap() == made, "{advice}");
}

#[test]
fn the_constants_are_the_models() {
    assert_eq!((KS07XX_COMS, KS07XX_SEGS), (COMS, SEGS));
    for (ours, theirs) in [
        (KS07XX_DB, Pins::DB),
        (KS07XX_SCLK, Pins::SCLK),
        (KS07XX_SID, Pins::SID),
        (KS07XX_CS1B, Pins::CS1B),
        (KS07XX_CS2, Pins::CS2),
        (KS07XX_RS, Pins::RS),
        (KS07XX_E_RD, Pins::E_RD),
        (KS07XX_RW_WR, Pins::RW_WR),
        (KS07XX_RESETB, Pins::RESETB),
    ] {
        assert_eq!(ours, u32::from(theirs));
    }
}
