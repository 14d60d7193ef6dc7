//! Hashes of the core's sources, by which a bitstream is known.

/// Those of the design that is simulated.
#[cfg(feature = "simulated")]
pub fn today() -> &'static str {
    ks07xx_sim::Design::current().hash()
}

/// As they were when this crate was built.
#[cfg(not(feature = "simulated"))]
pub fn today() -> &'static str {
    env!("KS07XX_RTL_HASH")
}

/// Those of the first release.
pub const FIRST_RELEASE: &str = "c1fe960f2eab288f";
