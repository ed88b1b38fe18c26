//! The tests that have started and not ended.

use crate::scan;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::{BuildHasher, Hasher};

#[derive(Clone)]
struct OpenTest {
    hash: u64,
    name: Vec<u8>,
    /// For a top-level test that is running, the era in which it went on; otherwise 0.
    running_era: u32,
}

#[derive(Clone, Default)]
pub struct OpenTests {
    table: HashTable<OpenTest>,
    hasher: DefaultHashBuilder,
    /// The buffers of ended tests, so that a test costs no allocation.
    spare_names: Vec<Vec<u8>>,
    running: usize,
    eras_ended: u32,
}

impl OpenTests {
    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// Whether a top-level test is running, and so may print anything. Subtests run within theirs.
    #[inline]
    pub fn any_running(&self) -> bool {
        self.running > 0
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        self.table.find(self.hash(name), |test| scan::equal(&test.name, name)).is_some()
    }

    pub fn start(&mut self, name: &[u8], top_level: bool) {
        let hash = self.hash(name);
        let entry = self.table.entry(hash, |test| scan::equal(&test.name, name), |test| test.hash);
        let test = entry.or_insert_with(|| {
            let mut buffer = self.spare_names.pop().unwrap_or_default();
            scan::assign(&mut buffer, name);
            OpenTest { hash, name: buffer, running_era: 0 }
        });
        if top_level && std::mem::replace(&mut test.into_mut().running_era, self.eras_ended + 1) <= self.eras_ended {
            self.running += 1;
        }
    }

    /// Pauses or resumes a test, and tells whether it is open.
    pub fn set_running(&mut self, name: &[u8], running: bool) -> bool {
        let Some(test) = self.table.find_mut(self.hash(name), |test| scan::equal(&test.name, name)) else {
            return false;
        };
        let running = running && !name.contains(&b'/');
        let era = std::mem::replace(&mut test.running_era, if running { self.eras_ended + 1 } else { 0 });
        self.running = self.running + usize::from(running) - usize::from(era > self.eras_ended);
        true
    }

    /// Ends a test, and tells whether it was open.
    pub fn end(&mut self, name: &[u8]) -> bool {
        let Ok(entry) = self.table.find_entry(self.hash(name), |test| scan::equal(&test.name, name)) else {
            return false;
        };
        let (test, _) = entry.remove();
        self.running -= usize::from(test.running_era > self.eras_ended);
        self.spare_names.push(test.name);
        true
    }

    /// Stops counting the running tests as running: their end was lost. They stay open in case it comes.
    pub fn abandon_running(&mut self) {
        self.eras_ended += 1;
        self.running = 0;
    }

    #[inline]
    fn hash(&self, name: &[u8]) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name);
        hasher.finish()
    }
}
