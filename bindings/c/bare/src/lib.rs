//! The C library for hosts with no operating system.

#![no_std]

#[global_allocator]
static ALLOCATOR: shopfront_c::BlockAllocator = shopfront_c::BlockAllocator;

// SAFETY: this is the signature that the C standard gives `abort`.
unsafe extern "C" {
    safe fn abort() -> !;
}

/// Reached only through a defect in the library. Nothing can unwind here, so the host's `abort` decides.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}
