//! From the caller's pointers to references, strings and slices.

use alloc::vec::Vec;
use core::ffi::{CStr, c_char};
use core::marker::PhantomData;
use core::{ptr, slice};

use crate::boundary::{Fault, Outcome};
use crate::status::{SHOPFRONT_BAD_ARGUMENT, SHOPFRONT_NULL_ARGUMENT, SHOPFRONT_TOO_LARGE};

/// A `const char *`: NULL, or a string that ends in a NUL.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text<'a>(*const c_char, PhantomData<&'a CStr>);

impl<'a> Text<'a> {
    /// The null pointer.
    pub const NULL: Self = Self(ptr::null(), PhantomData);

    /// The string, or a fault that names the `argument`.
    pub(crate) fn get(self, argument: &'static str) -> Outcome<&'a str> {
        if self.0.is_null() {
            return Err(null(argument));
        }
        // SAFETY: in Rust only a `CStr` makes a `Text` that is not null; from C it follows the pointer rule.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str().map_err(|_| Fault::Call(SHOPFRONT_BAD_ARGUMENT, argument, " is not UTF-8"))
    }
}

impl<'a> From<&'a CStr> for Text<'a> {
    fn from(text: &'a CStr) -> Self {
        Self(text.as_ptr(), PhantomData)
    }
}

pub(crate) fn null(argument: &'static str) -> Fault {
    Fault::Call(SHOPFRONT_NULL_ARGUMENT, argument, " is NULL")
}

pub(crate) fn required<T>(pointer: Option<T>, argument: &'static str) -> Outcome<T> {
    pointer.ok_or_else(|| null(argument))
}

/// An array, which may be NULL when it is empty.
///
/// # Safety
///
/// `items` and `count` follow the pointer rule for as long as the slice is used.
pub(crate) unsafe fn array<'a, T>(items: *const T, count: impl Into<u64>, argument: &'static str) -> Outcome<&'a [T]> {
    match count.into() {
        0 => Ok(&[]),
        _ if items.is_null() => Err(null(argument)),
        count if count > (isize::MAX as usize / size_of::<T>()) as u64 => {
            Err(Fault::Call(SHOPFRONT_TOO_LARGE, argument, " is longer than memory can hold"))
        }
        // SAFETY: the caller vouches for the items, and their size fits an `isize`.
        count => Ok(unsafe { slice::from_raw_parts(items, count as usize) }),
    }
}

/// Collects without aborting when memory runs out.
pub(crate) fn gather<T>(items: impl ExactSizeIterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let mut list = Vec::new();
    list.try_reserve_exact(items.len()).map_err(|_| Fault::OUT_OF_MEMORY)?;
    for item in items {
        list.push(item?);
    }
    Ok(list)
}
