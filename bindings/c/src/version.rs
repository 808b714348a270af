//! The release and the ABI, as macros and as calls.

use core::ffi::c_char;

/// # Versions
///
/// The release that this header belongs to: major, minor and patch.
pub const SHOPFRONT_VERSION_MAJOR: u32 = 0;
/// Rises when a release adds something.
pub const SHOPFRONT_VERSION_MINOR: u32 = 1;
/// Rises when a release only mends something.
pub const SHOPFRONT_VERSION_PATCH: u32 = 0;
/// The release as one number: major * 1000000 + minor * 1000 + patch.
pub const SHOPFRONT_VERSION_NUMBER: u32 = 1000;
/// The number in the shared library's name. A program runs with every later library that has the same one.
pub const SHOPFRONT_ABI_VERSION: u32 = 1;

/// # Versions
///
/// The library's release, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The library's SHOPFRONT_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_version_number() -> u32 {
    SHOPFRONT_VERSION_NUMBER
}

/// The library's SHOPFRONT_ABI_VERSION.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_abi_version() -> u32 {
    SHOPFRONT_ABI_VERSION
}
