//! Splits the stream into records: a record ends after a newline, or before a frame mark.

use crate::go::mark;
use crate::scan;

/// Go interprets no line longer than this, so neither do we.
const LONGEST_LINE: usize = 4096;

pub enum Record<'a> {
    /// A whole line. `marked` is false if it surely holds no mark bytes.
    Line { text: &'a [u8], marked: bool },
    /// Text that can only be output: part of a long line, a benchmark's name, or the unfinished last line.
    Piece(&'a [u8]),
}

#[derive(Default)]
pub struct Records {
    /// The unfinished record since its start or its last cut; shorter than `LONGEST_LINE` between calls.
    held: Vec<u8>,
    /// How much of `held` has gone out already, as a benchmark's name.
    released: usize,
    /// Whether the record has been cut for its length.
    cut: bool,
    /// Whether the last byte scanned was an escape mark that was not itself escaped.
    escaping: bool,
}

/// Where the scan of one window stopped.
struct Stop {
    /// The end of the record, if it lies in the window.
    end: Option<usize>,
    marked: bool,
}

impl Records {
    #[inline]
    pub fn write(&mut self, mut chunk: &[u8], mut take: impl FnMut(Record)) {
        while !chunk.is_empty() {
            let window = &chunk[..chunk.len().min(LONGEST_LINE - self.held.len())];
            let stop = self.scan(window);
            let (text, rest) = chunk.split_at(stop.end.unwrap_or(window.len()));
            chunk = rest;
            if stop.end.is_some() && self.held.is_empty() && !self.cut {
                take(Record::Line { text, marked: stop.marked });
            } else {
                self.hold(text, stop.end.is_some(), &mut take);
            }
        }
        // A benchmark prints its name, runs for a while, and only then finishes the line.
        if self.released == 0
            && !self.cut
            && let Some(length) = super::benchmark_label(&self.held)
        {
            self.released = length;
            take(Record::Piece(&self.held[..length]));
        }
    }

    pub fn end(&mut self, mut take: impl FnMut(Record)) {
        take(Record::Piece(&self.held[self.released..]));
        *self = Self::default();
    }

    #[cold]
    fn hold(&mut self, text: &[u8], complete: bool, take: &mut dyn FnMut(Record)) {
        self.held.extend_from_slice(text);
        let length = if complete {
            self.held.len()
        } else if self.held.len() == LONGEST_LINE {
            scan::whole_characters(&self.held)
        } else {
            return;
        };
        if complete && !self.cut && self.released == 0 {
            take(Record::Line { text: &self.held, marked: true });
        } else {
            take(Record::Piece(&self.held[self.released..length]));
        }
        self.held.drain(..length);
        self.released = 0;
        self.cut = !complete;
    }

    #[inline(always)]
    fn scan(&mut self, window: &[u8]) -> Stop {
        let mut escaped_at = std::mem::take(&mut self.escaping).then_some(0);
        let (mut from, mut marked) = (0, false);
        while let Some(at) = scan::control(&window[from..]).map(|at| from + at) {
            from = at + 1;
            let opens_record = at == 0 && self.held.is_empty();
            match window[at] {
                b'\n' => return Stop { end: Some(from), marked },
                _ if escaped_at == Some(at) => {}
                mark::FRAME if opens_record => continue,
                mark::FRAME => return Stop { end: Some(at), marked },
                mark::ESCAPE => escaped_at = Some(from),
                _ => {}
            }
            marked = true;
        }
        self.escaping = escaped_at == Some(window.len());
        Stop { end: None, marked }
    }
}
