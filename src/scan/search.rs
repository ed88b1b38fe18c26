//! Log lines are short, so these beat `memchr`, which pays for alignment and unrolling on every call.

#[cfg(target_feature = "simd128")]
use core::arch::wasm32::*;

/// Defines a search from one predicate in its scalar and its vector form.
macro_rules! search {
    ($(#[$doc:meta])* $name:ident, |$byte:ident| $scalar:expr, |$block:ident| $vector:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(bytes: &[u8]) -> Option<usize> {
            #[cfg(target_feature = "simd128")]
            if bytes.len() >= 8 {
                let (mut at, last) = (0, bytes.len().saturating_sub(16));
                let mut $block = first_block(bytes);
                loop {
                    let hits = u8x16_bitmask($vector);
                    if hits != 0 {
                        let lane = hits.trailing_zeros() as usize;
                        return Some(if lane < 8 { at + lane } else { (at + 16).min(bytes.len()) + lane - 16 });
                    }
                    if at == last {
                        return None;
                    }
                    at = last.min(at + 16);
                    // SAFETY: `at <= last`, so sixteen bytes follow it, and wasm loads need no alignment.
                    $block = unsafe { v128_load(bytes.as_ptr().add(at).cast()) };
                }
            }
            bytes.iter().position(|&$byte| $scalar)
        }
    };
}

/// The first sixteen bytes; of a shorter text, the first eight and the last eight.
#[cfg(target_feature = "simd128")]
#[inline(always)]
fn first_block(bytes: &[u8]) -> v128 {
    let head = &bytes[..bytes.len().min(16)];
    let word = |bytes: Option<&[u8; 8]>| bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes));
    u64x2(word(head.first_chunk()), word(head.last_chunk()))
}

#[cfg(target_feature = "simd128")]
#[inline(always)]
fn is(block: v128, byte: u8) -> v128 {
    u8x16_eq(block, u8x16_splat(byte))
}

search!(newline, |byte| byte == b'\n', |block| is(block, b'\n'));

search!(non_ascii, |byte| byte >= 0x80, |block| block);

search!(slash, |byte| byte == b'/', |block| is(block, b'/'));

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
    |block| special_lanes(block)
);

#[cfg(target_feature = "simd128")]
#[inline(always)]
pub(super) fn special_lanes(block: v128) -> v128 {
    v128_or(
        v128_or(i8x16_lt(block, i8x16_splat(0x20)), is(block, b'\\')),
        // Each pair, `"&` and `<>`, differs in one bit.
        v128_or(is(v128_or(block, u8x16_splat(4)), b'&'), is(v128_or(block, u8x16_splat(2)), b'>')),
    )
}
