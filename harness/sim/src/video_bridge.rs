//! The `cxx` declarations of the video module.
#![allow(unsafe_code, missing_docs, clippy::missing_safety_doc)]

use std::pin::Pin;

use cxx::{ExternType, kind, type_id};

/// The inputs of `ks07xx_video` but its clocks, by the names of its ports.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct VideoInputs {
    pub resetb: bool,
    pub seg_bit1: [u32; 5],
    pub com_bit0: [u32; 3],
    pub com_bit2: [u32; 3],
    pub m: bool,
    pub lit: u32,
    pub unlit: u32,
    pub border: u32,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub first_seg: u8,
    pub columns: u8,
}

// SAFETY: video.h declares the same fields. Both assert the size.
unsafe impl ExternType for VideoInputs {
    type Id = type_id!("ks07xx::VideoInputs");
    type Kind = kind::Trivial;
}

const _: () = assert!(size_of::<VideoInputs>() == 68);

/// Returns how many of `dots` it filled.
pub fn run(
    video: Pin<&mut ffi::Video>,
    inputs: &VideoInputs,
    clocks: u32,
    dots: &mut [u64],
) -> usize {
    // SAFETY: it writes no more than `dots.len()` words.
    unsafe { video.run(inputs, clocks, dots.as_mut_ptr(), dots.len()) }
}

#[cxx::bridge(namespace = "ks07xx")]
pub mod ffi {
    unsafe extern "C++" {
        include!("video.h");

        type Video;
        type VideoInputs = super::VideoInputs;

        fn power_up(self: Pin<&mut Video>, seed: u32, core_ps: u32, pixel_ps: u32);
        unsafe fn run(
            self: Pin<&mut Video>,
            inputs: &VideoInputs,
            clocks: u32,
            dots: *mut u64,
            room: usize,
        ) -> usize;
    }

    impl UniquePtr<Video> {}
}
