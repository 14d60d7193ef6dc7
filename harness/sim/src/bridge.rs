//! The `cxx` declarations of a core, and the owner of one.
#![allow(unsafe_code, missing_docs, clippy::missing_safety_doc)]

use std::ffi::{CStr, CString, c_char};
use std::ops::Deref;
use std::path::Path;
use std::pin::Pin;
use std::ptr::NonNull;
use std::slice;

use cxx::{ExternType, UniquePtr, kind, type_id};

use crate::{Signal, guard};

/// Owns a C++ core. Each use of a `UniquePtr` is a call into C++, which the busy loop would feel.
pub struct Instance {
    core: NonNull<ffi::Core>,
    /// These live as long as `core`.
    variables: &'static [Variable],
}

impl Instance {
    pub fn new(core: UniquePtr<ffi::Core>) -> Self {
        let mut count = 0;
        let variables = match (core.variables(&mut count), count) {
            (_, 0) => &[][..],
            // SAFETY: the core keeps that many there, unchanged, until it is dropped.
            (first, count) => unsafe { slice::from_raw_parts(first, count) },
        };
        let core = NonNull::new(core.into_raw()).expect("a factory gives a model");
        guard::watch(core);
        Self { core, variables }
    }

    #[inline]
    pub fn pin_mut(&mut self) -> Pin<&mut ffi::Core> {
        // SAFETY: this is the object's only owner, and never moves it.
        unsafe { Pin::new_unchecked(self.core.as_mut()) }
    }

    pub fn signals(&self) -> Vec<Signal> {
        let signal = |variable: &Variable| {
            // SAFETY: Verilator keeps both names, with their ends, for as long as the model.
            let [scope, name] = [variable.scope, variable.name].map(|it| unsafe { text(it) });
            let path = format!("{scope}.{name}");
            Signal {
                name: path.trim_start_matches("TOP.").to_owned(),
                width: variable.width,
                depth: variable.depth,
            }
        };
        self.variables.iter().map(signal).collect()
    }

    #[inline]
    pub fn storage(&self, signal: usize) -> &[u8] {
        let Variable { bytes, size, .. } = self.variables[signal];
        // SAFETY: the bytes are the model's own, and change only in calls that take `&mut self`.
        unsafe { slice::from_raw_parts(bytes, size) }
    }

    pub fn storage_mut(&mut self, signal: usize) -> &mut [u8] {
        self.pin_mut().wake();
        let Variable { bytes, size, .. } = self.variables[signal];
        // SAFETY: as in `storage`, and this borrow excludes every other.
        unsafe { slice::from_raw_parts_mut(bytes, size) }
    }

    #[inline]
    pub fn play(&mut self, tape: &[Hold]) {
        // SAFETY: it reads that many holds, and keeps none.
        unsafe { self.pin_mut().play(tape.as_ptr(), tape.len()) }
    }

    pub fn stop_reason(&self) -> Option<String> {
        let reason = ffi::Core::stop_reason(self);
        // SAFETY: if it is not null it is a C string that the core owns.
        (!reason.is_null()).then(|| unsafe { text(reason) })
    }

    pub fn write_coverage(&mut self, file: &Path) {
        let file = CString::new(file.as_os_str().as_encoded_bytes()).unwrap_or_default();
        // SAFETY: the name outlives the call.
        unsafe { self.pin_mut().write_coverage(file.as_ptr()) }
    }
}

unsafe fn text(start: *const c_char) -> String {
    // SAFETY: the caller gives a C string.
    unsafe { CStr::from_ptr(start) }.to_string_lossy().into()
}

impl Deref for Instance {
    type Target = ffi::Core;

    #[inline]
    fn deref(&self) -> &ffi::Core {
        // SAFETY: the object lives until `drop`.
        unsafe { self.core.as_ref() }
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        guard::unwatch(self.core);
        // SAFETY: the pointer came from `into_raw`, and is given back once.
        drop(unsafe { UniquePtr::from_raw(self.core.as_ptr()) });
    }
}

/// The outputs under their C++ name, which only a type of this crate can be given.
#[derive(Default)]
#[repr(transparent)]
pub struct Levels(pub ks07xx_ports::Outputs);

impl Levels {
    #[inline]
    pub fn wrap_ref(outputs: &ks07xx_ports::Outputs) -> &Self {
        // SAFETY: `Levels` is a transparent wrapper.
        unsafe { &*std::ptr::from_ref(outputs).cast() }
    }
}

const _: () = assert!(size_of::<Levels>() == 104);

/// Inputs that stand for some clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Hold {
    /// The bits of [`Inputs`](crate::Inputs).
    pub inputs: u32,
    /// For how many clocks.
    pub clocks: u32,
}

/// Where a model keeps one of its named variables.
#[repr(C)]
pub struct Variable {
    scope: *const c_char,
    name: *const c_char,
    bytes: *mut u8,
    size: usize,
    width: u32,
    depth: u32,
}

macro_rules! as_in_core_h {
    ($($type:ty: $name:literal),+) => {$(
        // SAFETY: the type is `repr(C)`, and core.h declares the same fields.
        unsafe impl ExternType for $type {
            type Id = type_id!($name);
            type Kind = kind::Trivial;
        }
    )+};
}

as_in_core_h!(Levels: "ks07xx::Outputs", Hold: "ks07xx::Hold", Variable: "ks07xx::Variable");

#[cxx::bridge(namespace = "ks07xx")]
pub mod ffi {
    unsafe extern "C++" {
        include!("core.h");

        type Core;
        type Outputs = super::Levels;
        type Hold = super::Hold;
        type Variable = super::Variable;

        fn advance(self: Pin<&mut Core>, inputs: u32, clocks: u32, reference: &Outputs) -> u32;
        fn coast(self: Pin<&mut Core>, inputs: u32, clocks: u32) -> u32;
        unsafe fn play(self: Pin<&mut Core>, tape: *const Hold, holds: usize);
        fn read_outputs(self: &Core, outputs: &mut Outputs);
        fn set_every_clock(self: Pin<&mut Core>, every_clock: bool);
        fn clocks_evaluated(self: &Core) -> u64;
        fn pulse(self: &Core) -> u64;
        fn stop_reason(self: &Core) -> *const c_char;
        fn variables(self: &Core, count: &mut usize) -> *const Variable;
        fn wake(self: Pin<&mut Core>);
        fn powered_up(self: Pin<&mut Core>);
        unsafe fn write_coverage(self: Pin<&mut Core>, file: *const c_char);
    }

    impl UniquePtr<Core> {}
}
