//! Hashing names. The libraries' hashers need a 128-bit product, which wasm lacks.

use super::compare::word;
use std::hash::{BuildHasherDefault, Hasher};

pub type HashMap<K, V> = hashbrown::HashMap<K, V, BuildHasherDefault<NameHasher>>;

#[inline(always)]
fn mix(state: u64, word: u64) -> u64 {
    let product = (state ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 32)
}

pub fn hash(name: &[u8]) -> u32 {
    let (words, tail) = name.as_chunks();
    let last = name.last_chunk().map_or_else(|| tail.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)), word);
    let state = words.iter().fold(name.len() as u64, |state, bytes| mix(state, word(bytes)));
    (mix(mix(state, last), 0) >> 32) as u32
}

/// A hash as `HashTable` wants it, which reads both its lowest and its highest bits.
#[inline(always)]
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Default)]
pub struct NameHasher(u64);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = mix(self.0, hash(bytes).into());
    }

    fn write_usize(&mut self, number: usize) {
        self.0 = mix(self.0, number as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
