//! The standard allocator, but growing memory in large steps.
//!
//! Each `memory.grow` makes V8 replace the memory's buffer and often collect garbage. At the standard 64 KiB a
//! step, that took 40% of the time for a report of a million tests. Pages cost nothing until they are used.

use core::arch::wasm32::{memory_grow, memory_size};
use dlmalloc::{Allocator, Dlmalloc};
use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::ptr::null_mut;

const PAGE_BYTES: usize = 64 * 1024;
const SMALLEST_STEP_PAGES: usize = 64;

struct Pages;

// SAFETY: `alloc` returns fresh, zeroed pages that nothing else uses, and they are never taken back.
unsafe impl Allocator for Pages {
    fn alloc(&self, size: usize) -> (*mut u8, usize, u32) {
        let needed = size.div_ceil(PAGE_BYTES);
        // The last page stays unused, so that the end of every block has an address.
        let room = (u16::MAX as usize).saturating_sub(memory_size::<0>());
        let generous = needed.max(memory_size::<0>() / 2).max(SMALLEST_STEP_PAGES).min(room);
        for pages in [generous, needed].into_iter().filter(|pages| (needed..=room).contains(pages)) {
            let first = memory_grow::<0>(pages);
            if first != usize::MAX {
                return ((first * PAGE_BYTES) as *mut u8, pages * PAGE_BYTES, 0);
            }
        }
        (null_mut(), 0, 0)
    }

    fn remap(&self, _: *mut u8, _: usize, _: usize, _: bool) -> *mut u8 {
        null_mut()
    }

    fn free_part(&self, _: *mut u8, _: usize, _: usize) -> bool {
        false
    }

    fn free(&self, _: *mut u8, _: usize) -> bool {
        false
    }

    fn can_release_part(&self, _: u32) -> bool {
        false
    }

    fn allocates_zeros(&self) -> bool {
        true
    }

    fn page_size(&self) -> usize {
        PAGE_BYTES
    }
}

struct Heap(UnsafeCell<Dlmalloc<Pages>>);

// SAFETY: this wasm has one thread.
unsafe impl Sync for Heap {}

// SAFETY: every call goes to dlmalloc, which does not allocate itself and so is never entered twice.
unsafe impl GlobalAlloc for Heap {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { (*self.0.get()).malloc(layout.size(), layout.align()) }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { (*self.0.get()).free(block, layout.size(), layout.align()) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        unsafe { (*self.0.get()).realloc(block, layout.size(), layout.align(), new_size) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap(UnsafeCell::new(Dlmalloc::new_with_allocator(Pages)));
