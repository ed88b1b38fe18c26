use super::{Line, LineKind};
use crate::scan::append;

/// Lines kept until it is known how to read them.
#[derive(Default)]
pub struct LineStore {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
}

struct Entry {
    start: usize,
    text_start: usize,
    number: u32,
    kind: LineKind,
    has_controls: bool,
}

impl LineStore {
    pub fn push(&mut self, line: &Line) {
        let start = self.bytes.len();
        append(&mut self.bytes, line.time);
        let Line { number, kind, has_controls, .. } = *line;
        self.entries.push(Entry { start, text_start: self.bytes.len(), number, kind, has_controls });
        append(&mut self.bytes, line.text);
    }

    pub fn get(&self, index: usize) -> Option<Line<'_>> {
        let Entry { start, text_start, number, kind, has_controls } = *self.entries.get(index)?;
        let end = self.entries.get(index + 1).map_or(self.bytes.len(), |next| next.start);
        let (time, text) = (&self.bytes[start..text_start], &self.bytes[text_start..end]);
        Some(Line { text, time, number, kind, has_controls })
    }

    pub fn iter(&self) -> impl Iterator<Item = Line<'_>> {
        (0..).map_while(|index| self.get(index))
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The memory that the lines take, counted alike on every platform.
    pub fn weight(&self) -> usize {
        self.bytes.len() + self.entries.len() * 16
    }
}
