//! One Verilated `ks07xx_video`.

use cxx::UniquePtr;

use crate::video_bridge::{self, VideoInputs, ffi};

/// The video module with its two clocks.
pub struct Video {
    model: UniquePtr<ffi::Video>,
    core_ps: u64,
    pixel_ps: u64,
    dots: Vec<u64>,
}

/// Its outputs after one pixel clock, by the names of its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct VideoOutputs {
    pub rgb: u32,
    pub de: bool,
    pub hsync: bool,
    pub vsync: bool,
    pub tmds: [u16; 3],
}

impl Video {
    /// The seed gives the flip-flops, the RAM and the phase between the clocks.
    ///
    /// # Panics
    /// If a period is 0.
    pub fn new(gray: bool, core_ps: u32, pixel_ps: u32, seed: u32) -> Self {
        assert!(core_ps > 0 && pixel_ps > 0, "a clock needs a period");
        let mut model = crate::Design::current().video(gray);
        model.pin_mut().power_up(seed, core_ps, pixel_ps);
        Self {
            model,
            core_ps: core_ps.into(),
            pixel_ps: pixel_ps.into(),
            dots: Vec::new(),
        }
    }

    /// Holds the inputs for `clocks` of the core's clock, and gives every pixel clock in that time.
    pub fn run(&mut self, inputs: &VideoInputs, clocks: u32) -> impl Iterator<Item = VideoOutputs> {
        let most = (u64::from(clocks) * self.core_ps).div_ceil(self.pixel_ps);
        self.dots.resize(most as usize, 0);
        let count = video_bridge::run(self.model.pin_mut(), inputs, clocks, &mut self.dots);
        self.dots[..count].iter().map(|&dot| VideoOutputs {
            rgb: dot as u32 & 0xff_ffff,
            de: dot >> 24 & 1 != 0,
            hsync: dot >> 25 & 1 != 0,
            vsync: dot >> 26 & 1 != 0,
            tmds: [32, 42, 52].map(|at| (dot >> at) as u16 & 0x3ff),
        })
    }
}
