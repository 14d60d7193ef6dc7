//! The released way to put one built-in model in another's place. Nothing of ours uses it.
#![allow(deprecated)]

use std::cell::RefCell;
use std::path::PathBuf;

use crate::verilate::Model;

thread_local! {
    static CHOSEN: RefCell<Option<StandIn>> = const { RefCell::new(None) };
}

/// One of the current design's cores, by name.
#[derive(Clone, Debug, Default)]
#[deprecated(note = "load the other RTL as a `Design`")]
pub struct StandIn {
    /// A build's name, such as `ks0724`.
    pub model: String,
    /// Must be 0.
    pub mutant: u16,
    /// Has no effect.
    pub coverage_dir: Option<PathBuf>,
}

impl StandIn {
    /// Runs `work`, in which [`Core::new`](crate::Core::new) gives this model.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = CHOSEN.replace(Some(self.clone()));
        let result = work();
        CHOSEN.set(before);
        result
    }
}

pub(crate) fn in_place_of(filtered: bool) -> Option<Model> {
    CHOSEN.with_borrow(|chosen| {
        let StandIn { model, mutant, .. } = chosen.as_ref()?;
        assert_eq!(*mutant, 0, "the model {model} has no mutants");
        let name = format!("{model}{}", if filtered { "_filtered" } else { "" });
        let mut cores = Model::cores(false).chain(Model::cores(true));
        let found = cores.find(|core| core.name() == name);
        Some(found.unwrap_or_else(|| panic!("the model {name} was not built")))
    })
}
