//! Turns the testing package's own lines into events. Like Go, it believes whatever looks like one.

use super::output::Output;
use super::records::Record;
use crate::go::event::{Action, Event, EventSink, OutputType};
use crate::go::mark;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::pending_results::PendingResults;
use crate::scan::assign;
use crate::scan::fields::without_line_end;

#[derive(Default)]
pub struct Interpreter {
    output: Output,
    results: PendingResults,
    /// Whether the last line believed had a frame mark, so that the next one needs it too.
    framed: bool,
    verdict: Option<Action>,
}

/// A line as the stages below need it.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a [u8],
    marked: bool,
    framed: bool,
}

impl Interpreter {
    #[inline(always)]
    pub fn record(&mut self, record: Record, sink: &mut impl EventSink) {
        match record {
            Record::Piece(text) => self.output.piece(text, OutputType::Plain, sink),
            Record::Line { text: [mark::FRAME, text @ ..], marked } => {
                self.output.flush(sink);
                self.line(Line { text, marked, framed: true }, sink);
            }
            Record::Line { text, marked } => self.line(Line { text, marked, framed: false }, sink),
        }
    }

    /// As in Go, results still waiting are not sent, and the last event names the test that was running.
    pub fn end(&mut self, succeeded: Option<bool>, elapsed: Option<f64>, sink: &mut impl EventSink) {
        self.output.end(sink);
        let verdict = match (succeeded, self.verdict) {
            (Some(false), _) => Some(Action::Fail),
            (Some(true), printed) if printed != Some(Action::Skip) => Some(Action::Pass),
            (_, printed) => printed,
        };
        if let Some(action) = verdict {
            sink.event(&Event { elapsed, ..Event::new(action, &self.output.test) });
        }
    }

    #[inline(always)]
    fn line(&mut self, line: Line, sink: &mut impl EventSink) {
        if self.framed && !line.framed {
            return self.print(line, OutputType::Plain, sink);
        }
        let body = without_line_end(line.text);
        match Marker::parse(body).filter(|marker| marker.exact) {
            Some(marker) => match marker.kind {
                MarkerKind::Result(action) => self.result(action, &marker, line, sink),
                MarkerKind::Update(action) => self.update(action, &marker, line, sink),
                MarkerKind::Name => self.switch_to(marker.rest, 0, line, sink),
            },
            None if body == b"PASS" || body == b"FAIL" || body.starts_with(b"FAIL\t") => {
                self.verdict = Some(if body == b"PASS" { Action::Pass } else { Action::Fail });
                self.switch_to(b"", 0, line, sink);
                self.print(line, OutputType::Frame, sink);
            }
            None => self.plain(body, line, sink),
        }
    }

    fn plain(&mut self, body: &[u8], line: Line, sink: &mut impl EventSink) {
        if self.results.is_empty() {
            if body.starts_with(b"?   \t") && body.ends_with(b"\t[no test files]") {
                self.verdict = Some(Action::Skip);
            }
        } else {
            let levels = body.iter().take_while(|&&byte| byte == b' ').count() / 4;
            if let Some(owner) = levels.checked_sub(1).and_then(|depth| self.results.name(depth)) {
                assign(&mut self.output.test, owner);
            }
        }
        self.print(line, OutputType::Plain, sink);
    }

    #[inline(always)]
    fn result(&mut self, action: Action, marker: &Marker, line: Line, sink: &mut impl EventSink) {
        let depth = marker.indent / 4;
        if depth > self.results.len() {
            return self.print(line, OutputType::Plain, sink);
        }
        self.switch_to(marker.name(), depth, line, sink);
        self.results.push(marker.name(), action, marker.seconds());
        self.print(line, OutputType::Frame, sink);
    }

    #[inline(always)]
    fn update(&mut self, action: Action, marker: &Marker, line: Line, sink: &mut impl EventSink) {
        let fields = marker.fields();
        let event = Event { rare: fields.as_ref(), ..Event::new(action, marker.name()) };
        self.switch_to(event.test, 0, line, sink);
        // A paused test should not seem to print.
        if action == Action::Pause {
            self.print(line, OutputType::Frame, sink);
            sink.event(&event);
        } else {
            sink.event(&event);
            self.print(line, OutputType::Frame, sink);
        }
    }

    /// Sends the results at `depth` and below, whose output is now over, and gives the floor to `test`.
    #[inline(always)]
    fn switch_to(&mut self, test: &[u8], depth: usize, line: Line, sink: &mut impl EventSink) {
        self.framed = line.framed;
        self.results.release(depth, |event| sink.event(event));
        assign(&mut self.output.test, test);
    }

    #[inline(never)]
    fn print(&mut self, line: Line, kind: OutputType, sink: &mut impl EventSink) {
        self.output.line(line.text, line.marked, kind, sink);
    }
}
