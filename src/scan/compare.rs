//! Comparing names, eight bytes at a time.

#[inline(always)]
pub(super) fn word(bytes: &[u8; 8]) -> u64 {
    u64::from_le_bytes(*bytes)
}

/// `==` for names; wasm's `memcmp` goes byte by byte.
#[inline(always)]
pub fn equal(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len() && (left.is_empty() || equal_of_one_length(left, right))
}

fn equal_of_one_length(mut left: &[u8], mut right: &[u8]) -> bool {
    // Names that follow each other differ at their ends.
    match (left.last_chunk(), right.last_chunk()) {
        (Some(a), Some(b)) if word(a) != word(b) => return false,
        (Some(_), Some(_)) => {}
        _ => return left.iter().zip(right).all(|(a, b)| a == b),
    }
    while let (Some((a, left_rest)), Some((b, right_rest))) = (left.split_first_chunk(), right.split_first_chunk()) {
        if word(a) != word(b) {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    true
}

/// How many bytes at their start two names share.
pub fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let mut at = 0;
    while let (Some(a), Some(b)) = (left[at..].first_chunk(), right[at..].first_chunk()) {
        let difference = word(a) ^ word(b);
        if difference != 0 {
            return at + difference.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + left[at..].iter().zip(&right[at..]).take_while(|(a, b)| a == b).count()
}

/// `starts_with` for a literal of up to 24 bytes, as a comparison of words.
#[inline(always)]
pub fn starts_with<const LENGTH: usize>(text: &[u8], literal: &[u8; LENGTH]) -> bool {
    const { assert!(LENGTH <= 24) };
    let Some(opening) = text.first_chunk::<LENGTH>() else { return false };
    match LENGTH {
        8.. => {
            same::<8>(opening, literal, 0)
                && same::<8>(opening, literal, (LENGTH - 8).min(8))
                && same::<8>(opening, literal, LENGTH - 8)
        }
        4.. => same::<4>(opening, literal, 0) && same::<4>(opening, literal, LENGTH - 4),
        _ => opening == literal,
    }
}

#[inline(always)]
fn same<const WIDTH: usize>(left: &[u8], right: &[u8], at: usize) -> bool {
    left[at..].first_chunk::<WIDTH>() == right[at..].first_chunk::<WIDTH>()
}
