//! Feeds lines to the text reader, holding them back while one of them is ambiguous.

use super::ambiguity::{Ambiguity, Answer, HeldLine, Question, Trust};
use super::go_command::GoCommand;
use super::recorder::Recorder;
use super::text_line::{Shape, TextLine};
use crate::go::mark;
use crate::input::{Line, LineKind, LineStore};

/// Held lines are read again, so each byte of input pays for only so many bytes held. That keeps time linear.
const CREDIT_PER_BYTE: isize = 4;
const OPENING_CREDIT_BYTES: isize = 1 << 20;

/// How far to look ahead before taking a line at its word.
const LONGEST_HELD_BYTES: usize = 4 << 20;

/// An open question, and the lines from the one that raised it.
struct Held {
    ambiguity: Ambiguity,
    lines: LineStore,
}

/// Reads the lines that are JSON events.
pub trait EventLines {
    /// Reads the line if it is an event. It may ask instead, unless told to believe.
    fn read(&mut self, line: &Line, command: &mut GoCommand, trust: Trust, out: &mut Recorder) -> Read;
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
    fn read(&mut self, _: &Line, _: &mut GoCommand, _: Trust, _: &mut Recorder) -> Read {
        Read::NoEvent
    }

    fn ends_package(&mut self, _: &Line) -> bool {
        false
    }
}

#[derive(Default)]
pub struct Lookahead {
    pub command: GoCommand,
    held: Option<Box<Held>>,
    /// Lines to read again, each store with its next index; the last store comes first.
    again: Vec<(LineStore, usize)>,
    credit_spent: isize,
    scratch: Vec<u8>,
}

impl Lookahead {
    pub fn new(command: GoCommand) -> Self {
        Self { command, ..Self::default() }
    }

    #[inline(always)]
    pub fn in_package(&self) -> bool {
        self.command.binary.history.has_tests() || self.held.is_some() || self.command.dialects.is_in_output()
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Recorder) {
        self.credit_spent = self.credit_spent.saturating_sub(CREDIT_PER_BYTE * line.text.len() as isize);
        let is_plain = line.kind == LineKind::Text && !line.has_controls && self.held.is_none();
        if !(is_plain && self.command.shortcut(line, out)) {
            self.offer_and_catch_up(line, events, out);
        }
    }

    #[inline(never)]
    fn offer_and_catch_up(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Recorder) {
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
    fn offer_by_frames(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Recorder) {
        let mut rest = line.text;
        while let Some(at) = next_frame(rest) {
            self.offer(&line.with_text(&rest[..at]), events, out);
            self.catch_up(events, out);
            rest = &rest[at..];
        }
        self.offer(&line.with_text(rest), events, out);
    }

    /// No more lines will come, so those in question mean what they say.
    pub fn settle(&mut self, events: &mut dyn EventLines, out: &mut Recorder) {
        while let Some(held) = self.held.take() {
            self.apply(Answer::Real, held.lines, events, out);
            self.catch_up(events, out);
        }
    }

    #[inline(always)]
    fn offer(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Recorder) {
        if self.held.is_none() {
            let trust = if self.credit_spent < OPENING_CREDIT_BYTES { Trust::Ask } else { Trust::Believe };
            let Some(question) = self.read(line, trust, events, out) else { return };
            self.ask(question);
        }
        self.hold(line, events, out);
    }

    fn ask(&mut self, question: Question) {
        let ambiguity = Ambiguity::new(question, self.command.binary.history.has_failed);
        self.held = Some(Box::new(Held { ambiguity, lines: LineStore::default() }));
    }

    fn read(&mut self, line: &Line, trust: Trust, events: &mut dyn EventLines, out: &mut Recorder) -> Option<Question> {
        if !self.command.binary.open.any_running() {
            match events.read(line, &mut self.command, trust, out) {
                Read::Done => return None,
                Read::Ask => return Some(Question::JsonEvent),
                Read::NoEvent => {}
            }
        }
        self.command.line(line, &TextLine::of(line, &mut self.scratch), trust, out)
    }

    fn hold(&mut self, line: &Line, events: &mut dyn EventLines, out: &mut Recorder) {
        let Some(held) = &mut self.held else { return };
        self.credit_spent = self.credit_spent.saturating_add(line.text.len() as isize);
        let text = TextLine::of(line, &mut self.scratch);
        let is_logged = text.glued_at > 0 && text.body.starts_with(b"    ");
        let shape = if is_logged { Shape::Other } else { text.shape };
        let held_line = HeldLine { index: held.lines.len(), shape, ends_json_package: events.ends_package(line) };
        held.lines.push(line);
        let answer = if line.kind.ends_step() || held.lines.weight() > LONGEST_HELD_BYTES {
            Some(Answer::Real)
        } else {
            held.ambiguity.consider(&held_line, &|name| self.command.binary.find_open(name, out).is_some())
        };
        if let Some(answer) = answer
            && let Some(held) = self.held.take()
        {
            self.apply(answer, held.lines, events, out);
        }
    }

    fn apply(&mut self, answer: Answer, lines: LineStore, events: &mut dyn EventLines, out: &mut Recorder) {
        let settled = if let Answer::Printed(count) = answer { count.max(1) } else { 1 };
        for line in lines.iter().take(settled) {
            if matches!(answer, Answer::Printed(_)) && line.kind == LineKind::Text {
                self.command.binary.output(TextLine::of(&line, &mut self.scratch).body, &line, out);
            } else {
                self.read(&line, Trust::Believe, events, out);
            }
        }
        self.again.push((lines, settled));
    }

    fn catch_up(&mut self, events: &mut dyn EventLines, out: &mut Recorder) {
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
            && crate::scan::fields::starts_with_any(&text[at + 1..], &["=== ", "--- ", "PASS\n", "FAIL"])
    })
}
