//! The block of memory that the bare-metal library lives in.

use core::ffi::c_void;

#[cfg(feature = "heap")]
pub use block::BlockAllocator;

use crate::boundary::read;
use crate::input::null;
use crate::output::tell;

/// # Memory on bare metal
///
/// Hands the bare-metal library the one block that all its memory comes from. Until then, whatever allocates gives
/// SHOPFRONT_OUT_OF_MEMORY. The block may be replaced when all handles are freed. Calls that allocate or free take a
/// spin lock, so under a pre-emptive scheduler make them from one task. Other builds use malloc(), and answer
/// SHOPFRONT_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_heap_init(block: *mut c_void, size: u64) -> i32 {
    // SAFETY: the pointer rule, which for this block holds until it is replaced.
    read(|| if block.is_null() { Err(null("block")) } else { unsafe { block::init(block.cast(), size) } })
}

/// Reads how many bytes of the block are in use, and the most that ever were. Either pointer may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_heap_usage(used: Option<&mut u64>, peak: Option<&mut u64>) -> i32 {
    read(|| {
        let usage = block::usage()?;
        tell(used, usage.0);
        tell(peak, usage.1);
        Ok(())
    })
}

#[cfg(feature = "heap")]
mod block {
    use core::alloc::{GlobalAlloc, Layout};
    use core::ptr::{self, NonNull};

    use linked_list_allocator::Heap;
    use spin::mutex::SpinMutex;

    use crate::boundary::{Fault, Outcome};
    use crate::status::{SHOPFRONT_BAD_ARGUMENT, SHOPFRONT_WRONG_STATE};

    /// Room for the allocator's first entry, at any alignment.
    const SMALLEST: u64 = 64;

    struct Block {
        heap: Heap,
        peak: usize,
    }

    static BLOCK: SpinMutex<Block> = SpinMutex::new(Block { heap: Heap::empty(), peak: 0 });

    /// Allocates from the block of [`shopfront_heap_init`](super::shopfront_heap_init).
    pub struct BlockAllocator;

    // SAFETY: `Heap` hands out disjoint pieces of the block with the layout asked for, under the lock.
    unsafe impl GlobalAlloc for BlockAllocator {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let mut block = BLOCK.lock();
            let piece = block.heap.allocate_first_fit(layout);
            block.peak = block.peak.max(block.heap.used());
            piece.map_or(ptr::null_mut(), NonNull::as_ptr)
        }

        unsafe fn dealloc(&self, piece: *mut u8, layout: Layout) {
            // SAFETY: `alloc` gave the piece with this layout, and a block is not replaced while any is in use.
            unsafe { BLOCK.lock().heap.deallocate(NonNull::new_unchecked(piece), layout) }
        }
    }

    /// # Safety
    ///
    /// The `size` bytes at `start` are the library's alone until they are replaced.
    pub(super) unsafe fn init(start: *mut u8, size: u64) -> Outcome {
        if !(SMALLEST..=isize::MAX as u64).contains(&size) {
            return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "the block's size is out of range"));
        }
        let mut block = BLOCK.lock();
        if block.heap.used() > 0 {
            return Err(Fault::new(SHOPFRONT_WRONG_STATE, "the present block is in use"));
        }
        // SAFETY: the caller vouches for the bytes, and there are enough.
        *block = Block { heap: unsafe { Heap::new(start, size as usize) }, peak: 0 };
        Ok(())
    }

    pub(super) fn usage() -> Outcome<(u64, u64)> {
        let block = BLOCK.lock();
        Ok((block.heap.used() as u64, block.peak as u64))
    }
}

#[cfg(not(feature = "heap"))]
mod block {
    use crate::boundary::{Fault, Outcome};

    const NO_BLOCK: Fault = Fault::new(crate::status::SHOPFRONT_UNSUPPORTED, "this build uses malloc");

    pub(super) unsafe fn init(_: *mut u8, _: u64) -> Outcome {
        Err(NO_BLOCK)
    }

    pub(super) fn usage() -> Outcome<(u64, u64)> {
        Err(NO_BLOCK)
    }
}
