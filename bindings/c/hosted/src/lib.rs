//! The C library for hosts with an operating system.

use shopfront_c as _;

/// Rust prints a panic before it can be caught, and the host's standard error is not ours to write on.
/// The hook belongs to this library's own copy of the standard library.
extern "C" fn silence_panics() {
    std::panic::set_hook(Box::new(|_| {}));
}

// SAFETY: the loader calls each entry of these sections once, as a C function; this one takes no arguments.
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(any(windows, target_vendor = "apple")), unsafe(link_section = ".init_array"))]
#[used]
static AT_LOAD: extern "C" fn() = silence_panics;
