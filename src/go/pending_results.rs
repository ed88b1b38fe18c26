//! Results whose lines have been read but whose output may still follow, indented beneath them.

use crate::go::event::{Action, Event};
use crate::scan::append;

/// The outermost result is at depth 0. Names share one buffer, so a result costs no allocation.
#[derive(Clone, Default)]
pub struct PendingResults {
    names: Vec<u8>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    name_start: usize,
    action: Action,
    elapsed: Option<f64>,
}

impl PendingResults {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn name(&self, depth: usize) -> Option<&[u8]> {
        let end = self.entries.get(depth + 1).map_or(self.names.len(), |next| next.name_start);
        Some(&self.names[self.entries.get(depth)?.name_start..end])
    }

    pub fn push(&mut self, name: &[u8], action: Action, elapsed: Option<f64>) {
        self.entries.push(Entry { name_start: self.names.len(), action, elapsed });
        append(&mut self.names, name);
    }

    /// Removes the results at `depth` and below, innermost first.
    pub fn release(&mut self, depth: usize, mut take: impl FnMut(&Event)) {
        while self.entries.len() > depth
            && let Some(entry) = self.entries.pop()
        {
            take(&Event { elapsed: entry.elapsed, ..Event::new(entry.action, &self.names[entry.name_start..]) });
            self.names.truncate(entry.name_start);
        }
    }
}
