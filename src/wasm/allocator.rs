//! Keeps the small blocks that a thread frees, for that thread to use again.
//!
//! The standard allocator of wasm has one lock for all threads, and big integers allocate at each operation.

#![allow(unsafe_code, reason = "an allocator hands out raw memory")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::{self, null_mut};

/// A small block's size is a multiple of this, and its address is too. The standard allocator aligns no better for free.
const GRAIN: usize = 8;
const SIZES: usize = 64;
/// A thread keeps at most this many blocks of each size, which is 4 MB in all.
const MOST_KEPT: usize = 256;

/// The free blocks of one size. Each starts with the address of the next.
struct Shelf {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

thread_local! {
    static SHELVES: [Shelf; SIZES] = const {
        [const {
            Shelf {
                first: Cell::new(null_mut()),
                count: Cell::new(0),
            }
        }; SIZES]
    };
}

struct Shelved;

#[cfg_attr(shell, global_allocator)]
#[cfg_attr(
    not(shell),
    allow(dead_code, reason = "a crate that uses this one picks its own")
)]
static ALLOCATOR: Shelved = Shelved;

/// The shelf of a small block. No layout that is allocated is empty.
#[inline]
fn shelf_of(layout: Layout) -> Option<usize> {
    let shelf = (layout.size() - 1) / GRAIN;
    (shelf < SIZES && layout.align() <= GRAIN).then_some(shelf)
}

/// What the standard allocator is asked for, so that the block fits any layout of its shelf.
#[inline]
fn rounded(layout: Layout) -> Layout {
    shelf_of(layout)
        .and_then(|shelf| Layout::from_size_align((shelf + 1) * GRAIN, GRAIN).ok())
        .unwrap_or(layout)
}

// SAFETY: each block comes from `System` and goes back to it with the `rounded` layout. In between it belongs either
// to the caller or to one thread's shelf, and it has room and alignment for the address of the next.
unsafe impl GlobalAlloc for Shelved {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        SHELVES.with(
            |shelves| match shelf_of(layout).map(|shelf| &shelves[shelf]) {
                Some(Shelf { first, count }) if count.get() > 0 => {
                    count.set(count.get() - 1);
                    first.replace(unsafe { first.get().cast::<*mut u8>().read() })
                }
                _ => unsafe { System.alloc(rounded(layout)) },
            },
        )
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        SHELVES.with(
            |shelves| match shelf_of(layout).map(|shelf| &shelves[shelf]) {
                Some(Shelf { first, count }) if count.get() < MOST_KEPT => {
                    count.set(count.get() + 1);
                    unsafe { block.cast::<*mut u8>().write(first.replace(block)) };
                }
                _ => unsafe { System.dealloc(block, rounded(layout)) },
            },
        );
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if shelf_of(layout).is_none() && shelf_of(wanted).is_none() {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use std::slice::from_raw_parts;

    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn blocks_are_aligned_and_keep_their_contents() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut held: Vec<(*mut u8, Layout, u8)> = Vec::new();
        for step in 0..200_000 {
            let (size, mark) = (random.usize(1..600), random.u8(..));
            let growing = step / 50_000 % 2 == 0;
            let (block, layout) = if held.is_empty() || (growing && random.bool()) {
                let layout = Layout::from_size_align(size, 1 << random.u32(..5)).unwrap();
                (unsafe { ALLOCATOR.alloc(layout) }, layout)
            } else {
                let (block, old, mark) = held.swap_remove(random.usize(..held.len()));
                let holds = |block, size| {
                    unsafe { from_raw_parts(block, size) }
                        .iter()
                        .all(|&byte| byte == mark)
                };
                assert!(holds(block, old.size()));
                if !growing {
                    unsafe { ALLOCATOR.dealloc(block, old) };
                    continue;
                }
                let block = unsafe { ALLOCATOR.realloc(block, old, size) };
                assert!(holds(block, old.size().min(size)));
                (block, Layout::from_size_align(size, old.align()).unwrap())
            };
            assert_eq!(block as usize % layout.align(), 0);
            unsafe { block.write_bytes(mark, size) };
            held.push((block, layout, mark));
        }
    }
}
