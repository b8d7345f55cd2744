//! Tunes glibc's allocator, so that `fstc` spends less of its time on page faults.
#![expect(unsafe_code, reason = "the allocator has no safe way to be tuned")]

use std::alloc::{GlobalAlloc, Layout, System};

/// Blocks up to this size come from the heap, and it keeps as much spare. glibc allows no more.
const KEPT_BYTES: usize = 32 << 20;
/// A huge page on x86-64, and a multiple of every size of ordinary page.
const HUGE_PAGE_BYTES: usize = 2 << 20;
/// A run that never asks for a block of this size is over before a huge page would pay.
const LARGE_BYTES: usize = 512 << 10;

/// glibc gives each large block back to the system when it is freed, and the next transducer then
/// faults the same pages in again. Keeping them takes 5 to 10% off a script's compile time, for
/// up to a fifth more memory. No other thread may have been started.
pub fn keep_freed_memory() {
    // SAFETY: with no other thread, nothing reads the settings while they change.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, KEPT_BYTES as libc::c_int);
        libc::mallopt(libc::M_TOP_PAD, KEPT_BYTES as libc::c_int);
    }
}

/// The system's allocator, which asks for transparent huge pages once a heap holds a large block.
/// Many systems give them only on request.
struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// If `block` is large, asks for huge pages for it and for the spare heap after it.
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BYTES && !block.is_null() {
        let before = block.addr() % HUGE_PAGE_BYTES;
        let start = block.wrapping_sub(before).cast();
        // SAFETY: this advice changes no content and no protection, and passes over what is not
        // mapped. If it fails, the pages stay ordinary.
        unsafe { libc::madvise(start, before + size + KEPT_BYTES, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: each call is handed to `System` with the caller's guarantees, and gives what that gives.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
