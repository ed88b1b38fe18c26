//! The names of one run's tests. Each is stored once, and known everywhere else by its id.

use crate::scan::{self, widen};
use hashbrown::HashTable;
use std::cell::Cell;

/// Counts from 0, in order of first appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TestId(u32);

impl TestId {
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Default)]
pub struct TestNames {
    text: Vec<u8>,
    /// Where in `text` each name starts and ends.
    spans: Vec<(u32, u32)>,
    /// With each hash at hand, growing need not read the names again.
    table: HashTable<(u32, TestId)>,
    /// The index last asked for. Lines mostly name that test again, or the next, which saves hashing.
    recent: Cell<usize>,
}

impl TestNames {
    /// Keeps the room for the next run, since most packages are small and growing would be much of their cost.
    pub fn emptied(mut self) -> Self {
        const MOST_KEPT: usize = 4096;
        if self.len() > MOST_KEPT {
            return Self::default();
        }
        self.text.clear();
        self.spans.clear();
        self.table.clear();
        self
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    #[inline(always)]
    pub fn name(&self, test: TestId) -> &[u8] {
        let (start, end) = self.spans[test.index()];
        &self.text[start as usize..end as usize]
    }

    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<TestId> {
        let recent = self.recent.get();
        let test = if self.is_at(recent, name) {
            TestId::at(recent)
        } else if self.is_at(recent + 1, name) {
            TestId::at(recent + 1)
        } else {
            self.look_up(scan::hash(name), name)?
        };
        self.recent.set(test.index());
        Some(test)
    }

    #[inline(always)]
    fn is_at(&self, index: usize, name: &[u8]) -> bool {
        index < self.len() && scan::equal(self.name(TestId::at(index)), name)
    }

    /// The id of a name that is probably new.
    pub fn add(&mut self, name: &[u8]) -> TestId {
        let hash = scan::hash(name);
        let test = self.look_up(hash, name).unwrap_or_else(|| {
            let (test, start) = (TestId::at(self.len()), self.text.len() as u32);
            scan::append(&mut self.text, name);
            self.spans.push((start, self.text.len() as u32));
            self.table.insert_unique(widen(hash), (hash, test), |entry| widen(entry.0));
            test
        });
        self.recent.set(test.index());
        test
    }

    /// The id of a name that is probably known.
    pub fn find_or_add(&mut self, name: &[u8]) -> TestId {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    #[inline(always)]
    fn look_up(&self, hash: u32, name: &[u8]) -> Option<TestId> {
        let is_it = |&(known, test): &(u32, TestId)| known == hash && scan::equal(self.name(test), name);
        self.table.find(widen(hash), is_it).map(|entry| entry.1)
    }
}
