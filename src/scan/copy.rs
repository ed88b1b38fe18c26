//! Appending short text. `extend_from_slice` is a `memory.copy`, for which V8 calls out of wasm.

use std::ptr::{read_unaligned, write_unaligned};

#[cfg(target_feature = "simd128")]
type Block = core::arch::wasm32::v128;
#[cfg(not(target_feature = "simd128"))]
type Block = u128;

/// Past this length, `memory.copy` is worth its call.
const LONGEST_BY_BLOCKS: usize = 256;

pub fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    append_inline(out, bytes);
}

/// `append` for a literal, where it comes down to a store or two.
#[inline(always)]
pub fn append_literal<const LENGTH: usize>(out: &mut Vec<u8>, bytes: &[u8; LENGTH]) {
    let to = room(out, LENGTH);
    // SAFETY: `to` has room for the array, which it then holds.
    unsafe {
        write_unaligned(to.cast(), *bytes);
        out.set_len(out.len() + LENGTH);
    }
}

/// Makes `buffer` hold `bytes`, keeping its allocation.
pub fn assign(buffer: &mut Vec<u8>, bytes: &[u8]) {
    buffer.clear();
    append_inline(buffer, bytes);
}

/// Defines a copy that looks at the bytes on its way, from a search and the vector form of its predicate.
macro_rules! append_unless {
    ($(#[$doc:meta])* $name:ident, $search:path, |$block:ident| $vector:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(out: &mut Vec<u8>, bytes: &[u8]) -> bool {
            #[cfg(target_feature = "simd128")]
            if bytes.len() >= 16 {
                use core::arch::wasm32::{u8x16_bitmask, u8x16_splat, v128_or};
                let (to, last) = (room(out, bytes.len()), bytes.len() - 16);
                let (mut at, mut hits) = (0, u8x16_splat(0));
                loop {
                    // SAFETY: `at <= last`, so sixteen bytes follow it on both sides.
                    let $block = unsafe { copy(bytes.as_ptr(), to, at) };
                    hits = v128_or(hits, $vector);
                    if at == last {
                        break;
                    }
                    at = last.min(at + 16);
                }
                let is_clean = u8x16_bitmask(hits) == 0;
                if is_clean {
                    // SAFETY: the blocks have covered all of `bytes`.
                    unsafe { out.set_len(out.len() + bytes.len()) };
                }
                return is_clean;
            }
            let is_clean = $search(bytes).is_none();
            if is_clean {
                append(out, bytes);
            }
            is_clean
        }
    };
}

append_unless!(
    /// Appends `bytes` unless one of them is [`special`](super::search::special), and tells whether it did.
    append_if_plain,
    super::search::special,
    |block| super::search::special_lanes(block)
);

append_unless!(
    /// Appends `bytes` if they are ASCII, and tells whether it did.
    append_if_ascii,
    super::search::non_ascii,
    |block| block
);

#[inline(always)]
fn append_inline(out: &mut Vec<u8>, bytes: &[u8]) {
    let length = bytes.len();
    let (from, to) = (bytes.as_ptr(), room(out, length));
    // SAFETY: `to` has room for `length` bytes, every copy stays inside `0..length` on both sides, and together
    // the copies cover that range.
    unsafe {
        if length > LONGEST_BY_BLOCKS {
            to.copy_from_nonoverlapping(from, length);
        } else if length >= 16 {
            let (mut at, last) = (0, length - 16);
            loop {
                copy::<Block>(from, to, at);
                if at == last {
                    break;
                }
                at = last.min(at + 16);
            }
        } else if length >= 8 {
            copy::<u64>(from, to, 0);
            copy::<u64>(from, to, length - 8);
        } else if length >= 4 {
            copy::<u32>(from, to, 0);
            copy::<u32>(from, to, length - 4);
        } else if length > 0 {
            copy::<u8>(from, to, 0);
            copy::<u8>(from, to, length / 2);
            copy::<u8>(from, to, length - 1);
        }
        out.set_len(out.len() + length);
    }
}

/// Where `length` more bytes can be written.
#[inline(always)]
fn room(out: &mut Vec<u8>, length: usize) -> *mut u8 {
    if out.capacity() - out.len() < length {
        grow(out, length);
    }
    out.spare_capacity_mut().as_mut_ptr().cast()
}

#[cold]
#[inline(never)]
fn grow(out: &mut Vec<u8>, length: usize) {
    out.reserve(length);
}

/// Copies the value at `at`, and returns it.
///
/// # Safety
/// Both pointers must be valid for `at + size_of::<T>()` bytes.
#[inline(always)]
unsafe fn copy<T: Copy>(from: *const u8, to: *mut u8, at: usize) -> T {
    unsafe {
        let value = read_unaligned(from.add(at).cast());
        write_unaligned(to.add(at).cast(), value);
        value
    }
}
