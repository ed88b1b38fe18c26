//! Finds a package's tests by name.

use super::model::test::Test;
use crate::scan::{self, widen};
use hashbrown::HashTable;

/// Holds positions in a list of tests, which every call must be given.
#[derive(Clone, Default)]
pub struct TestIndex {
    /// Each test's hash and position. With the hash at hand, growing need not read the names again.
    table: HashTable<(u32, u32)>,
}

impl TestIndex {
    pub fn of(tests: &[Test]) -> Self {
        let mut index = Self::default();
        // A stored report may repeat a name. Only the first is kept, since equal hashes would make the table slow.
        for (position, test) in tests.iter().enumerate() {
            index.find_or_insert(&tests[..position], test.name.as_bytes());
        }
        index
    }

    pub fn find(&self, tests: &[Test], name: &[u8]) -> Option<usize> {
        let hash = scan::hash(name);
        self.table.find(widen(hash), is_named(tests, hash, name)).map(|&(_, position)| position as usize)
    }

    /// The position of `name`. A new name is taken to be at the end of `tests`, where the caller must put it.
    pub fn find_or_insert(&mut self, tests: &[Test], name: &[u8]) -> usize {
        let hash = scan::hash(name);
        let entry = self.table.entry(widen(hash), is_named(tests, hash, name), |entry| widen(entry.0));
        entry.or_insert((hash, tests.len() as u32)).get().1 as usize
    }
}

fn is_named(tests: &[Test], hash: u32, name: &[u8]) -> impl Fn(&(u32, u32)) -> bool {
    move |&(known, position)| known == hash && scan::equal(tests[position as usize].name.as_bytes(), name)
}
