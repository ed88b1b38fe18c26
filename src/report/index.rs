//! Finds a package's tests by name.

use super::model::Test;
use crate::line::name;
use crate::scan;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::{BuildHasher, Hasher};

/// Holds positions in a list of tests, which every call must be given.
#[derive(Clone, Default)]
pub struct TestIndex {
    /// Each test's hash and position. With the hash at hand, growing need not read the names again.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl TestIndex {
    pub fn of(tests: &[Test]) -> Self {
        let mut index = Self::default();
        tests.iter().enumerate().for_each(|(position, test)| index.insert(test.name.as_bytes(), position));
        index
    }

    pub fn find(&self, tests: &[Test], name: &[u8]) -> Option<usize> {
        let hash = self.hash(name);
        let is_it = |&(known, position): &(u32, u32)| {
            known == hash && scan::equal(tests[position as usize].name.as_bytes(), name)
        };
        self.table.find(widen(hash), is_it).map(|&(_, position)| position as usize)
    }

    /// The longest prefix of `name` that really ran.
    pub fn parent(&self, tests: &[Test], name: &[u8]) -> Option<usize> {
        name::ancestors(name).find_map(|ancestor| self.find(tests, ancestor))
    }

    pub fn insert(&mut self, name: &[u8], position: usize) {
        let hash = self.hash(name);
        self.table.insert_unique(widen(hash), (hash, position as u32), |entry| widen(entry.0));
    }

    #[inline]
    fn hash(&self, name: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name);
        hasher.finish() as u32
    }
}
