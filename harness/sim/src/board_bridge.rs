//! The `cxx` declarations of the bring-up board.
#![allow(unsafe_code, missing_docs)]

#[cxx::bridge(namespace = "ks07xx")]
pub mod ffi {
    unsafe extern "C++" {
        include!("board.h");

        type Board;

        fn wire(self: Pin<&mut Board>, header: u32, faults: u64);
        fn clock(self: Pin<&mut Board>, uart_rx: bool) -> u16;
    }

    impl UniquePtr<Board> {}
}
