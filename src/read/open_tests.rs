//! The tests that have started and not ended.

use crate::scan;
use hashbrown::HashTable;

/// The queue is searched from end to end, so it stays short.
const LONGEST_QUEUE: usize = 512;

#[derive(Clone)]
struct OpenTest {
    hash: u64,
    name: Box<[u8]>,
    /// For a top-level test that is running, the era in which it went on; otherwise 0.
    running_era: u32,
}

/// Results mostly come in the order of their tests. While they do, a queue holds the tests and nothing is hashed.
#[derive(Clone, Default)]
pub struct OpenTests {
    /// Empty whenever the table is not.
    queue: Queue,
    table: HashTable<OpenTest>,
    running: usize,
    eras_ended: u32,
}

#[derive(Clone, Default)]
struct Queue {
    names: Vec<u8>,
    /// Where each name starts and ends.
    spans: Vec<(usize, usize)>,
    first: usize,
    first_is_running: bool,
}

impl Queue {
    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.spans[self.first..].iter().map(|&(start, end)| &self.names[start..end])
    }

    #[inline(always)]
    fn starts_with(&self, name: &[u8]) -> bool {
        self.spans.get(self.first).is_some_and(|&(start, end)| scan::equal(&self.names[start..end], name))
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.names.clear();
        self.spans.clear();
        self.first = 0;
    }
}

impl OpenTests {
    pub fn is_empty(&self) -> bool {
        self.table.is_empty() && self.queue.spans.is_empty()
    }

    /// Whether a top-level test is running, and so may print anything. Subtests run within theirs.
    #[inline(always)]
    pub fn any_running(&self) -> bool {
        self.running > 0
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        if self.table.is_empty() {
            return self.queue.starts_with(name) || self.queue.iter().any(|queued| scan::equal(queued, name));
        }
        self.table.find(hash(name), |test| scan::equal(&test.name, name)).is_some()
    }

    pub fn start(&mut self, name: &[u8], top_level: bool) {
        let queue = &mut self.queue;
        if !self.table.is_empty() || queue.spans.len() >= if top_level { 1 } else { LONGEST_QUEUE } {
            self.leave_queue();
            return self.insert(name, top_level);
        }
        queue.spans.push((queue.names.len(), queue.names.len() + name.len()));
        scan::append(&mut queue.names, name);
        queue.first_is_running |= top_level;
        self.running += usize::from(top_level);
    }

    /// Pauses or resumes a test, and tells whether it is open.
    pub fn set_running(&mut self, name: &[u8], running: bool) -> bool {
        self.leave_queue();
        let Some(test) = self.table.find_mut(hash(name), |test| scan::equal(&test.name, name)) else {
            return false;
        };
        let running = running && scan::slash(name).is_none();
        let era = std::mem::replace(&mut test.running_era, if running { self.eras_ended + 1 } else { 0 });
        self.running = self.running + usize::from(running) - usize::from(era > self.eras_ended);
        true
    }

    /// Ends a test, and tells whether it was open.
    pub fn end(&mut self, name: &[u8]) -> bool {
        if !self.queue.starts_with(name) {
            return self.remove(name);
        }
        self.running -= usize::from(std::mem::take(&mut self.queue.first_is_running));
        self.queue.first += 1;
        if self.queue.first == self.queue.spans.len() {
            self.queue.clear();
        }
        true
    }

    /// Stops counting the running tests as running: their end was lost. They stay open in case it comes.
    #[inline(always)]
    pub fn abandon_running(&mut self) {
        self.eras_ended += 1;
        (self.running, self.queue.first_is_running) = (0, false);
    }

    #[inline(never)]
    fn insert(&mut self, name: &[u8], is_running: bool) {
        let hash = hash(name);
        let entry = self.table.entry(hash, |test| scan::equal(&test.name, name), |test| test.hash);
        let test = entry.or_insert_with(|| OpenTest { hash, name: name.into(), running_era: 0 });
        if is_running && std::mem::replace(&mut test.into_mut().running_era, self.eras_ended + 1) <= self.eras_ended {
            self.running += 1;
        }
    }

    #[inline(never)]
    fn remove(&mut self, name: &[u8]) -> bool {
        self.leave_queue();
        let Ok(entry) = self.table.find_entry(hash(name), |test| scan::equal(&test.name, name)) else {
            return false;
        };
        self.running -= usize::from(entry.remove().0.running_era > self.eras_ended);
        true
    }

    #[inline(never)]
    fn leave_queue(&mut self) {
        if self.queue.spans.is_empty() {
            return;
        }
        let queue = std::mem::take(&mut self.queue);
        self.running -= usize::from(queue.first_is_running);
        for (position, name) in queue.iter().enumerate() {
            self.insert(name, position == 0 && queue.first_is_running);
        }
    }
}

#[inline(always)]
fn hash(name: &[u8]) -> u64 {
    scan::widen(scan::hash(name))
}
