//! Feeds lines to the text reader, holding them back while one of them is in doubt.

use super::block::Trust;
use super::doubt::{Answer, Doubt, Question};
use super::out::Out;
use super::text::TextReader;
use super::view::{Shape, View};
use crate::input::{Line, LineStore};
use crate::line::mark;

/// Held lines are read again, so each byte of input pays for only so many bytes held. That keeps time linear.
const CREDIT_PER_BYTE: isize = 4;
const OPENING_CREDIT_BYTES: isize = 1 << 20;

/// Reads the lines that are JSON events.
pub trait EventLines {
    /// Reads the line if it is an event. It may ask instead, unless told to believe.
    fn read(&mut self, line: &Line, text: &mut TextReader, trust: Trust, out: &mut Out) -> Read;
    fn ends_package(&mut self, line: &Line) -> bool;
}

pub enum Read {
    Done,
    NoEvent,
    Ask,
}

/// For the output inside JSON events, which holds no events itself.
pub struct NoEvents;

impl EventLines for NoEvents {
    fn read(&mut self, _: &Line, _: &mut TextReader, _: Trust, _: &mut Out) -> Read {
        Read::NoEvent
    }

    fn ends_package(&mut self, _: &Line) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Lookahead {
    pub text: TextReader,
    doubt: Option<Box<Doubt>>,
    /// Lines to read again, each store with its next index; the last store comes first.
    again: Vec<(LineStore, usize)>,
    credit_spent: isize,
    scratch: Vec<u8>,
}

impl Lookahead {
    pub fn new(text: TextReader) -> Self {
        Self { text, ..Self::default() }
    }

    #[inline(always)]
    pub fn in_package(&self) -> bool {
        self.text.block.facts.has_tests || self.doubt.is_some()
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Out) {
        self.credit_spent = self.credit_spent.saturating_sub(CREDIT_PER_BYTE * line.text.len() as isize);
        if line.has_controls {
            self.offer_by_frames(line, events, out);
        } else {
            self.offer(line, events, out);
        }
        if !self.again.is_empty() {
            self.catch_up(events, out);
        }
    }

    /// A frame mark starts a line wherever it stands.
    #[inline(never)]
    fn offer_by_frames(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Out) {
        let mut rest = line.text;
        while let Some(at) = next_frame(rest) {
            self.offer(&line.with_text(&rest[..at]), events, out);
            self.catch_up(events, out);
            rest = &rest[at..];
        }
        self.offer(&line.with_text(rest), events, out);
    }

    /// Settles any doubt with what is known.
    pub fn settle(&mut self, events: &mut dyn EventLines, out: &mut Out) {
        while let Some(doubt) = self.doubt.take() {
            let answer = doubt.without_more();
            self.apply(answer, doubt.lines, events, out);
            self.catch_up(events, out);
        }
    }

    #[inline(always)]
    fn offer(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Out) {
        if self.doubt.is_none() {
            let trust = if self.credit_spent < OPENING_CREDIT_BYTES { Trust::Ask } else { Trust::Believe };
            let Some(question) = self.read(line, trust, events, out) else { return };
            self.ask(question);
        }
        self.hold(line, events, out);
    }

    #[cold]
    fn ask(&mut self, question: Question) {
        self.doubt = Some(Box::new(Doubt::new(question, self.text.block.facts.failed)));
    }

    #[inline(never)]
    fn read(&mut self, line: &Line, trust: Trust, events: &mut dyn EventLines, out: &mut Out) -> Option<Question> {
        if !self.text.block.open.any_running() {
            match events.read(line, &mut self.text, trust, out) {
                Read::Done => return None,
                Read::Ask => return Some(Question::JsonEvent),
                Read::NoEvent => {}
            }
        }
        self.text.line(line, &View::of(line, &mut self.scratch), trust, out)
    }

    #[cold]
    fn hold(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Out) {
        let Some(doubt) = &mut self.doubt else { return };
        self.credit_spent = self.credit_spent.saturating_add(line.text.len() as isize);
        let mut view = View::of(line, &mut self.scratch);
        if view.glued_at > 0 && view.body.starts_with(b"    ") {
            view.shape = Shape::Other;
        }
        if let Some(answer) = doubt.weigh(line, &view, &self.text.block.open, events.ends_package(line))
            && let Some(doubt) = self.doubt.take()
        {
            self.apply(answer, doubt.lines, events, out);
        }
    }

    fn apply(&mut self, answer: Answer, lines: LineStore, events: &mut dyn EventLines, out: &mut Out) {
        let settled = if let Answer::Printed(count) = answer { count.max(1) } else { 1 };
        for line in lines.iter().take(settled) {
            if matches!(answer, Answer::Printed(_)) && line.kind == crate::input::LineKind::Text {
                self.text.block.output(View::of(&line, &mut self.scratch).body, &line, out);
            } else {
                self.read(&line, Trust::Believe, events, out);
            }
        }
        self.again.push((lines, settled));
    }

    #[cold]
    fn catch_up(&mut self, events: &mut dyn EventLines, out: &mut Out) {
        while let Some((lines, mut next)) = self.again.pop() {
            let depth = self.again.len();
            while self.again.len() == depth
                && let Some(line) = lines.get(next)
            {
                next += 1;
                self.offer(&line, events, out);
            }
            // A new answer has put earlier lines on top; these wait beneath them.
            if next < lines.len() {
                self.again.insert(depth, (lines, next));
            }
        }
    }
}

/// The next frame mark that starts one of the testing package's lines, after the first byte.
fn next_frame(text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(mark::FRAME, text).find(|&at| {
        at > 0
            && text[at - 1] != mark::ESCAPE
            && crate::line::text::starts_with_any(&text[at + 1..], &["=== ", "--- ", "PASS\n", "FAIL"])
    })
}
