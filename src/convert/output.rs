//! Cuts text into output events, and turns the marks inside it into their `OutputType`.

use crate::go::event::{Event, EventSink, OutputType};
use crate::go::mark;
use crate::scan;

/// The most text that Go puts in one event.
const LONGEST_OUTPUT: usize = 1024;

#[derive(Default)]
pub struct Output {
    /// The test that output now belongs to.
    pub test: Vec<u8>,
    /// Text with no line end yet; shorter than `LONGEST_OUTPUT` between calls.
    waiting: Vec<u8>,
    /// Whether part of the current line has gone out.
    continues: bool,
    /// Whether an error has started and not ended.
    in_error: bool,
    /// Whether the text sent so far ended in an ESC, kept back until the next byte shows if it is a mark.
    escape_kept: bool,
    unmarked: Vec<u8>,
}

impl Output {
    /// Sends a whole record. `kind` is `Frame` or `Plain`.
    #[inline(always)]
    pub fn line(&mut self, text: &[u8], marked: bool, kind: OutputType, sink: &mut impl EventSink) {
        let simple = !marked && !self.escape_kept && self.waiting.is_empty() && text.len() <= LONGEST_OUTPUT;
        if simple && text.last() == Some(&b'\n') {
            self.continues = false;
            sink.event(&Event::output(&self.test, text, self.opening_type(kind)));
        } else {
            self.piece(text, kind, sink);
        }
    }

    /// Sends text that holds a newline only at its end, if at all.
    #[inline(never)]
    pub fn piece(&mut self, text: &[u8], kind: OutputType, sink: &mut dyn EventSink) {
        let mut waiting = std::mem::take(&mut self.waiting);
        if text.first() == Some(&mark::FRAME) && !waiting.is_empty() && !self.ends_in_escape(&waiting) {
            self.send(&waiting, kind, sink);
            self.continues = false;
            waiting.clear();
        }
        waiting.extend_from_slice(text);
        let mut rest = waiting.as_slice();
        while let Some(length) = self.next_cut(rest) {
            self.send(&rest[..length], kind, sink);
            self.continues = rest[length - 1] != b'\n';
            rest = &rest[length..];
        }
        waiting.drain(..waiting.len() - rest.len());
        self.waiting = waiting;
    }

    /// Sends the text that is waiting for its line end.
    #[inline]
    pub fn flush(&mut self, sink: &mut dyn EventSink) {
        if !self.waiting.is_empty() {
            let waiting = std::mem::take(&mut self.waiting);
            self.send(&waiting, OutputType::Plain, sink);
            self.waiting = waiting;
            self.waiting.clear();
        }
    }

    pub fn end(&mut self, sink: &mut dyn EventSink) {
        self.flush(sink);
        if std::mem::take(&mut self.escape_kept) {
            sink.event(&Event::output(&self.test, &[mark::ESCAPE], self.opening_type(OutputType::Plain)));
        }
    }

    fn next_cut(&self, text: &[u8]) -> Option<usize> {
        let window = &text[..text.len().min(LONGEST_OUTPUT)];
        if window.last() == Some(&b'\n') {
            return Some(window.len());
        }
        let label = if self.continues { None } else { super::benchmark_label(window) };
        label.or_else(|| (window.len() == LONGEST_OUTPUT).then(|| scan::whole_characters(window)))
    }

    fn ends_in_escape(&self, text: &[u8]) -> bool {
        let run = text.iter().rev().take_while(|&&byte| byte == mark::ESCAPE).count();
        (run + usize::from(run == text.len() && self.escape_kept)) % 2 == 1
    }

    #[inline(always)]
    fn opening_type(&self, kind: OutputType) -> OutputType {
        if kind == OutputType::Plain && self.in_error { OutputType::ErrorContinue } else { kind }
    }

    /// Sends one cut of text, as several events if an error starts or ends inside it.
    fn send(&mut self, text: &[u8], kind: OutputType, sink: &mut dyn EventSink) {
        let mut kind = self.opening_type(kind);
        let mut rest = text;
        self.unmarked.clear();
        loop {
            if self.escape_kept
                && let Some(&next) = rest.first()
            {
                self.escape_kept = false;
                self.unmarked.push(if mark::is_mark(next) { next } else { mark::ESCAPE });
                rest = &rest[usize::from(mark::is_mark(next))..];
            }
            let Some(at) = scan::control(rest) else { break };
            let control = rest[at];
            self.unmarked.extend_from_slice(&rest[..at]);
            rest = &rest[at + 1..];
            match control {
                mark::ESCAPE => self.escape_kept = true,
                mark::ERROR_START | mark::ERROR_END => {
                    self.in_error = control == mark::ERROR_START;
                    if !self.in_error && rest.first() == Some(&b'\n') {
                        self.unmarked.push(b'\n');
                        rest = &rest[1..];
                    }
                    if !self.in_error || !self.unmarked.is_empty() {
                        sink.event(&Event::output(&self.test, &self.unmarked, kind));
                    }
                    kind = if self.in_error { OutputType::Error } else { OutputType::Plain };
                    // Go never reads the byte after an error mark as a mark.
                    let (literal, after) = rest.split_at(rest.len().min(1));
                    scan::assign(&mut self.unmarked, literal);
                    rest = after;
                }
                _ => self.unmarked.push(control),
            }
        }
        self.unmarked.extend_from_slice(rest);
        if !self.unmarked.is_empty() {
            sink.event(&Event::output(&self.test, &self.unmarked, kind));
        }
    }
}
