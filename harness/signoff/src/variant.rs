//! A build of the core, with or without its spike filter.

use ks07xx_ports::Build;

#[derive(Clone, Copy)]
pub struct Variant {
    pub build: Build,
    pub filtered: bool,
}

impl Variant {
    pub fn plain(build: Build) -> Self {
        let filtered = false;
        Self { build, filtered }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let each = |filtered| Build::ALL.map(|build| Self { build, filtered });
        [false, true].into_iter().flat_map(each)
    }

    /// As `scripts/prove` calls it.
    pub fn name(self) -> String {
        self.build.name().to_owned() + if self.filtered { "+filter" } else { "" }
    }

    /// The name of its generated files of some kind.
    pub fn model_name(self, kind: &str) -> String {
        let ending = if self.filtered { "_filtered" } else { "" };
        format!("{}_{kind}{ending}", self.build.name())
    }
}
