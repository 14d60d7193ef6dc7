//! The C interface to a live display. `include/ks07xx.h` is generated from this file.
//!
//! Each pointer that is not null must be valid, as C expects; an `Option` is such a pointer.

#![allow(unsafe_code, reason = "this crate is the boundary with C")]
#![allow(missing_docs, reason = "in the header, one comment serves a group")]
#![allow(clippy::missing_safety_doc, reason = "the rule above serves for all")]

mod boundary;
#[cfg(test)]
mod tests;

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr::null;

use ks07xx_check::live::{self, Display, Drive, Levels};

use boundary::{c_string, guard, on};

/// The pins, as masks. DB0 is bit 0; on the serial bus, SCLK is DB6 and SID is DB7.
pub const KS07XX_DB: u32 = 0xFF;
pub const KS07XX_SCLK: u32 = 1 << 6;
pub const KS07XX_SID: u32 = 1 << 7;
pub const KS07XX_CS1B: u32 = 1 << 8;
pub const KS07XX_CS2: u32 = 1 << 9;
pub const KS07XX_RS: u32 = 1 << 10;
pub const KS07XX_E_RD: u32 = 1 << 11;
pub const KS07XX_RW_WR: u32 = 1 << 12;
pub const KS07XX_RESETB: u32 = 1 << 13;

/// The picture's rows and columns. COM 64 is the icon line.
pub const KS07XX_COMS: usize = 65;
pub const KS07XX_SEGS: usize = 132;

/// The chip leaves DB alone; may drive anything, given as the inverse of the right byte; or drives the byte.
pub const KS07XX_RELEASED: c_int = 0;
pub const KS07XX_UNKNOWN: c_int = 1;
pub const KS07XX_VALID: c_int = 2;

/// One chip. Its memory does not grow as it runs.
pub struct Handle {
    display: Display,
    is_broken: bool,
    /// What the last text or list that was given points to.
    texts: Vec<CString>,
    findings: Vec<Finding>,
}

/// A violation or a warning.
#[repr(C)]
pub struct Finding {
    /// A rule such as "AC-3", or a name such as "display-off".
    pub code: *const c_char,
    /// All of it in words.
    pub text: *const c_char,
    /// When it first happened.
    pub time_ps: u64,
}

impl Handle {
    fn lend_text(&mut self, text: String) -> *const c_char {
        self.texts = vec![c_string(text)];
        self.texts[0].as_ptr()
    }

    fn lend_list(&mut self, found: Vec<live::Finding>, list: Out<*const Finding>) -> c_int {
        let texts = found.iter().flat_map(|each| [&each.code, &each.text]);
        self.texts = texts.cloned().map(c_string).collect();
        let pairs = found.iter().zip(self.texts.chunks(2));
        let lent = pairs.map(|(each, texts)| Finding {
            code: texts[0].as_ptr(),
            text: texts[1].as_ptr(),
            time_ps: each.time_ps,
        });
        self.findings = lent.collect();
        give(list, self.findings.as_ptr());
        self.findings.len() as c_int
    }
}

/// Where the caller wants a result, if it does.
type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

fn give<T>(out: Out<T>, value: T) {
    if let Some(out) = out {
        out.write(value);
    }
}

/// Makes a part such as "st7567", just after reset. `options` is NULL, or such as "bus=serial size=128x64".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ks07xx_new(
    part: *const c_char,
    options: *const c_char,
) -> Option<Box<Handle>> {
    guard(None, || {
        let options = match options.is_null() {
            true => "",
            false => unsafe { boundary::text(options, "list of options") }?,
        };
        Ok(Some(Box::new(Handle {
            display: Display::new(unsafe { boundary::text(part, "part") }?, options)?,
            is_broken: false,
            texts: Vec::new(),
            findings: Vec::new(),
        })))
    })
}

/// Frees a display. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_free(display: Option<Box<Handle>>) {
    drop(display);
}

/// Why this thread's last failed call failed. It lasts until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_last_error() -> *const c_char {
    boundary::last_error()
}

/// Sets every pin from this time on, by the masks of those that are 1, x and z. Time may not go back.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_set_pins(
    display: Option<&mut Handle>,
    time_ps: u64,
    high: u32,
    x: u32,
    z: u32,
) -> c_int {
    on(display, -1, |handle| {
        handle.display.set_pins(time_ps, Levels { high, x, z })?;
        Ok(0)
    })
}

/// Returns KS07XX_RELEASED, _UNKNOWN or _VALID for DB at this time. Gives the byte, and the time at which
/// that changes if no pin moves first, or 0 for never. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_db(
    display: Option<&mut Handle>,
    time_ps: u64,
    byte: Option<&mut MaybeUninit<u8>>,
    until_ps: Option<&mut MaybeUninit<u64>>,
) -> c_int {
    on(display, -1, |handle| {
        let (drive, until) = handle.display.db(time_ps)?;
        let (state, driven) = match drive {
            Drive::Released => (KS07XX_RELEASED, 0),
            Drive::Unknown(inverse) => (KS07XX_UNKNOWN, inverse),
            Drive::Byte(driven) => (KS07XX_VALID, driven),
        };
        give(byte, driven);
        give(until_ps, until.unwrap_or(0));
        Ok(state)
    })
}

/// Writes instructions and their operands. This and the next four use no pins, and check no timing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ks07xx_command(
    display: Option<&mut Handle>,
    bytes: *const u8,
    count: usize,
) -> c_int {
    on(display, -1, |handle| {
        let bytes = unsafe { boundary::bytes(bytes, count) }?;
        handle.display.command(bytes);
        Ok(0)
    })
}

/// Writes display data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ks07xx_data(
    display: Option<&mut Handle>,
    bytes: *const u8,
    count: usize,
) -> c_int {
    on(display, -1, |handle| {
        let bytes = unsafe { boundary::bytes(bytes, count) }?;
        handle.display.data(bytes);
        Ok(0)
    })
}

/// Reads a byte of display data. The first read after an address is set is a dummy.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_read(display: Option<&mut Handle>) -> c_int {
    on(display, -1, |handle| Ok(handle.display.read()?.into()))
}

/// Reads the status byte.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_status(display: Option<&mut Handle>) -> c_int {
    on(display, -1, |handle| Ok(handle.display.status()?.into()))
}

/// Pulls RESETB low, or releases it.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_set_reset(display: Option<&mut Handle>, low: bool) -> c_int {
    on(display, -1, |handle| {
        handle.display.set_reset(low);
        Ok(0)
    })
}

/// Returns a byte of RAM, with no side effect. Pages are 0 to 8, each in SEG order.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_ram(display: Option<&mut Handle>, page: u32, index: u32) -> c_int {
    on(display, -1, |handle| {
        let ram = handle.display.ram();
        let bytes = ram.get(page as usize);
        let byte = bytes.and_then(|bytes| bytes.get(index as usize));
        let byte = byte.ok_or_else(|| {
            let (pages, length) = (ram.len(), ram[0].len());
            format!("RAM has no byte {index} of page {page}; it has {pages} pages of {length}")
        })?;
        Ok(c_int::from(*byte))
    })
}

/// Gives how lit each pixel is, from 0 to 1, at `shares[com * KS07XX_SEGS + seg]`. There is room for `count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ks07xx_picture(
    display: Option<&mut Handle>,
    shares: *mut f64,
    count: usize,
) -> c_int {
    on(display, -1, |handle| {
        let picture = handle.display.picture().concat();
        if shares.is_null() {
            return Err("the shares are NULL".into());
        }
        if count < picture.len() {
            let needed = picture.len();
            return Err(format!("the picture needs room for {needed} shares, not {count}").into());
        }
        unsafe { shares.copy_from_nonoverlapping(picture.as_ptr(), picture.len()) };
        Ok(0)
    })
}

/// Saves the glass as a PNG file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ks07xx_save_png(
    display: Option<&mut Handle>,
    path: *const c_char,
) -> c_int {
    on(display, -1, |handle| {
        handle.display.save_png(unsafe { boundary::path(path) }?)?;
        Ok(0)
    })
}

/// Returns the number of errors if the run ends here.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_errors(display: Option<&mut Handle>) -> i64 {
    on(display, -1, |handle| {
        Ok(handle.display.errors().try_into()?)
    })
}

/// Gives the first 16 errors of each kind, unless `list` is NULL, and returns the list's length.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_violations(
    display: Option<&mut Handle>,
    list: Option<&mut MaybeUninit<*const Finding>>,
) -> c_int {
    on(display, -1, |handle| {
        Ok(handle.lend_list(handle.display.violations(), list))
    })
}

/// The same for the warnings if the run ends here.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_warnings(
    display: Option<&mut Handle>,
    list: Option<&mut MaybeUninit<*const Finding>>,
) -> c_int {
    on(display, -1, |handle| {
        Ok(handle.lend_list(handle.display.warnings(), list))
    })
}

/// Returns a line for each new error, or "". It is cheap enough to call after every change of the pins.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_news(display: Option<&mut Handle>) -> *const c_char {
    on(display, null(), |handle| {
        let lines: String = match handle.display.news() {
            [] => return Ok(c"".as_ptr()),
            news => news.iter().map(|each| format!("{each}\n")).collect(),
        };
        Ok(handle.lend_text(lines))
    })
}

/// Returns the lines to print at the end: the errors that were not news, the warnings, and the totals.
#[unsafe(no_mangle)]
pub extern "C" fn ks07xx_report(display: Option<&mut Handle>) -> *const c_char {
    on(display, null(), |handle| {
        Ok(handle.lend_text(handle.display.report() + "\n"))
    })
}
