//! Byte searches for the hot paths: sixteen bytes at a time in wasm, one at a time elsewhere.
//!
//! Log lines are short, so these beat `memchr`, which pays for alignment and unrolling on every call.

/// Defines a search from one predicate in its scalar and its vector form.
macro_rules! search {
    ($(#[$doc:meta])* $name:ident, |$byte:ident| $scalar:expr, |$block:ident| $vector:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(bytes: &[u8]) -> Option<usize> {
            #[cfg(target_feature = "simd128")]
            if bytes.len() >= 16 {
                use core::arch::wasm32::*;
                let last = bytes.len() - 16;
                let mut at = 0;
                loop {
                    // SAFETY: `at <= last`, so sixteen bytes follow it, and wasm loads need no alignment.
                    let $block = unsafe { v128_load(bytes.as_ptr().add(at).cast()) };
                    let hits = u8x16_bitmask($vector);
                    if hits != 0 {
                        return Some(at + hits.trailing_zeros() as usize);
                    }
                    if at == last {
                        return None;
                    }
                    at = last.min(at + 16);
                }
            }
            bytes.iter().position(|&$byte| $scalar)
        }
    };
}

#[cfg(target_feature = "simd128")]
#[inline(always)]
fn is(block: core::arch::wasm32::v128, byte: u8) -> core::arch::wasm32::v128 {
    core::arch::wasm32::u8x16_eq(block, core::arch::wasm32::u8x16_splat(byte))
}

search!(newline, |byte| byte == b'\n', |block| is(block, b'\n'));

search!(non_ascii, |byte| byte >= 0x80, |block| block);

search!(space, |byte| byte == b' ', |block| is(block, b' '));

search!(
    /// The first control character above tab, which covers line ends and all of Go's marker bytes.
    control,
    |byte| (b'\n'..b' ').contains(&byte),
    |block| u8x16_lt(u8x16_sub(block, u8x16_splat(b'\n')), u8x16_splat(b' ' - b'\n'))
);

search!(
    /// The end of a line that needs no tidying, or the first byte that does.
    control_or_non_ascii,
    |byte| (b'\n'..b' ').contains(&byte) || byte >= 0x80,
    |block| v128_or(block, u8x16_lt(u8x16_sub(block, u8x16_splat(b'\n')), u8x16_splat(b' ' - b'\n')))
);

search!(
    /// The first byte that ends or escapes a JSON string.
    quote_or_backslash,
    |byte| byte == b'"' || byte == b'\\',
    |block| v128_or(is(block, b'"'), is(block, b'\\'))
);

search!(
    /// The first byte that JSON or XML may not take as it is: a control, `"&<>\`, or not ASCII.
    special,
    |byte| !(b' '..0x80).contains(&byte) || matches!(byte, b'"' | b'&' | b'<' | b'>' | b'\\'),
    |block| v128_or(
        v128_or(i8x16_lt(block, i8x16_splat(0x20)), is(block, b'\\')),
        // Each pair, `"&` and `<>`, differs in one bit.
        v128_or(is(v128_or(block, u8x16_splat(4)), b'&'), is(v128_or(block, u8x16_splat(2)), b'>'))
    )
);

/// `extend_from_slice` without the call out of wasm that `memory.copy` costs on short text.
#[inline]
pub fn append(out: &mut Vec<u8>, bytes: &[u8]) {
    let length = bytes.len();
    if !(4..=256).contains(&length) {
        return append_unusual(out, bytes);
    }
    out.reserve(length);
    // SAFETY: `length` bytes are reserved, every copy stays inside `0..length` on both sides, and together
    // the copies cover that range.
    unsafe {
        let (from, to) = (bytes.as_ptr(), out.as_mut_ptr().add(out.len()));
        if length >= 16 {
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
        } else {
            copy::<u32>(from, to, 0);
            copy::<u32>(from, to, length - 4);
        }
        out.set_len(out.len() + length);
    }
}

#[cfg(target_feature = "simd128")]
type Block = core::arch::wasm32::v128;
#[cfg(not(target_feature = "simd128"))]
type Block = u128;

/// # Safety
/// Both pointers must be valid for `at + size_of::<T>()` bytes.
#[inline(always)]
unsafe fn copy<T>(from: *const u8, to: *mut u8, at: usize) {
    unsafe { to.add(at).cast::<T>().write_unaligned(from.add(at).cast::<T>().read_unaligned()) }
}

#[inline(never)]
fn append_unusual(out: &mut Vec<u8>, bytes: &[u8]) {
    if bytes.len() < 4 {
        bytes.iter().for_each(|&byte| out.push(byte));
    } else {
        out.extend_from_slice(bytes);
    }
}

/// Makes `buffer` hold `bytes`, keeping its allocation.
#[inline]
pub fn assign(buffer: &mut Vec<u8>, bytes: &[u8]) {
    buffer.clear();
    append(buffer, bytes);
}

/// `==` for names; wasm's `memcmp` goes byte by byte.
#[inline]
pub fn equal(left: &[u8], right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    if left.len() < 8 {
        return left.iter().zip(right).all(|(a, b)| a == b);
    }
    let word = |bytes: &[u8; 8]| u64::from_ne_bytes(*bytes);
    left.last_chunk().map(word) == right.last_chunk().map(word)
        && left.as_chunks().0.iter().zip(right.as_chunks().0).all(|(a, b)| word(a) == word(b))
}

/// The length of `bytes` without a last UTF-8 sequence that more bytes could complete.
pub fn whole_characters(bytes: &[u8]) -> usize {
    let tail = bytes.iter().rev().take(3).position(|byte| byte & 0xc0 != 0x80);
    match tail.map(|back| (back + 1, bytes[bytes.len() - 1 - back].leading_ones() as usize)) {
        Some((present, needed @ 2..=4)) if present < needed => bytes.len() - present,
        _ => bytes.len(),
    }
}

/// Appends `bytes` with each invalid byte as U+FFFD, which is how Go counts them.
pub fn append_repaired(out: &mut Vec<u8>, bytes: &[u8]) {
    for chunk in bytes.utf8_chunks() {
        out.extend_from_slice(chunk.valid().as_bytes());
        chunk.invalid().iter().for_each(|_| out.extend_from_slice("\u{fffd}".as_bytes()));
    }
}

/// Log text as a string. The input layer has replaced invalid bytes already.
#[inline(never)]
pub fn text(bytes: &[u8]) -> String {
    let mut copy = Vec::with_capacity(bytes.len());
    if non_ascii(bytes).is_none() {
        append(&mut copy, bytes)
    } else {
        append_repaired(&mut copy, bytes)
    }
    // SAFETY: it is ASCII, or has just been repaired.
    unsafe { String::from_utf8_unchecked(copy) }
}

/// The character that starts with a UTF-16 code unit, which is U+FFFD for half a surrogate pair.
pub fn utf16_character(first: u16, second: Option<u16>) -> char {
    let code = match (u32::from(first), second.map(u32::from)) {
        (high @ 0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => 0x1_0000 + ((high - 0xd800) << 10) + (low - 0xdc00),
        (code, _) => code,
    };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
