//! What every call does at the boundary: check its pointers, stop panics, and keep the message.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use crate::Handle;

pub(crate) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub(crate) fn last_error() -> *const c_char {
    let message = LAST_ERROR.try_with(|message| message.borrow().as_ptr());
    message.unwrap_or(c"".as_ptr())
}

/// Runs `body`. If it fails or panics, keeps the message and returns `failed`.
pub(crate) fn guard<T>(failed: T, body: impl FnOnce() -> Outcome<T>) -> T {
    let message = match panic::catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(value)) => return value,
        Ok(Err(error)) => error.to_string(),
        Err(_) => "a bug in ks07xx stopped this call; standard error has the details".into(),
    };
    // This fails only while the thread ends, when nobody is left to ask.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(message)));
    failed
}

/// [`guard`] for a call on a display. One that a panic has left half changed is not used again.
pub(crate) fn on<T>(
    handle: Option<&mut Handle>,
    failed: T,
    body: impl FnOnce(&mut Handle) -> Outcome<T>,
) -> T {
    guard(failed, || {
        let handle = handle.ok_or("the display is NULL")?;
        if std::mem::replace(&mut handle.is_broken, true) {
            return Err("a bug in ks07xx stopped an earlier call on this display".into());
        }
        let outcome = body(handle);
        handle.is_broken = false;
        outcome
    })
}

pub(crate) fn c_string(text: String) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// # Safety
/// `text` is null, or ends in a zero byte.
unsafe fn c_str<'a>(text: *const c_char, what: &str) -> Outcome<&'a CStr> {
    if text.is_null() {
        return Err(format!("the {what} is NULL").into());
    }
    Ok(unsafe { CStr::from_ptr(text) })
}

/// # Safety
/// As for [`c_str`].
pub(crate) unsafe fn text<'a>(text: *const c_char, what: &str) -> Outcome<&'a str> {
    let text = unsafe { c_str(text, what) }?.to_str();
    text.map_err(|_| format!("the {what} is not UTF-8").into())
}

/// # Safety
/// As for [`c_str`].
pub(crate) unsafe fn path<'a>(path: *const c_char) -> Outcome<&'a Path> {
    #[cfg(unix)]
    let path = {
        use std::os::unix::ffi::OsStrExt;
        std::ffi::OsStr::from_bytes(unsafe { c_str(path, "path") }?.to_bytes())
    };
    #[cfg(not(unix))]
    let path = unsafe { text(path, "path") }?;
    Ok(Path::new(path))
}

/// # Safety
/// `bytes` is null, or points to `count` bytes.
pub(crate) unsafe fn bytes<'a>(bytes: *const u8, count: usize) -> Outcome<&'a [u8]> {
    match count {
        0 => Ok(&[]),
        _ if bytes.is_null() => Err("the bytes are NULL".into()),
        _ if isize::try_from(count).is_err() => Err("the count is negative, or too large".into()),
        _ => Ok(unsafe { std::slice::from_raw_parts(bytes, count) }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message() -> String {
        unsafe { text(last_error(), "message") }.unwrap().to_owned()
    }

    #[test]
    fn a_panic_is_an_error_and_retires_its_display() {
        let display = unsafe { crate::ks07xx_new(c"ks0724".as_ptr(), std::ptr::null()) };
        let mut display = display.unwrap();
        assert_eq!(on(Some(&mut display), -1, |_| Err("refused".into())), -1);
        assert_eq!(crate::ks07xx_status(Some(&mut display)), 0x60);

        assert_eq!(on(Some(&mut display), -1, |_| panic!("planted")), -1);
        assert!(message().contains("stopped this call"));
        assert_eq!(crate::ks07xx_status(Some(&mut display)), -1);
        assert!(message().contains("an earlier call"));
    }
}
