//! Reads a package's JSON events as the text that they were made from.

use crate::go::event::{Action, Event};
use crate::go::marker::{Marker, MarkerKind};
use crate::go::pending_results::PendingResults;
use crate::input::Line;
use crate::read::binary::Binary;
use crate::read::go_command::GoCommand;
use crate::read::lookahead::{Lookahead, NoEvents};
use crate::read::recorder::Recorder;
use crate::scan;
use crate::scan::fields::without_line_end;
use crate::verdict::stated::BinaryEvidence;

/// Go cuts long lines into pieces. Past this length they are not put together again.
const LONGEST_REJOINED_BYTES: usize = 1 << 20;

pub struct Repair {
    lookahead: Lookahead,
    unfinished: Vec<u8>,
    /// The result lines that have come, to notice a result event that had none.
    announced: PendingResults,
    last_test: Vec<u8>,
}

impl Repair {
    pub fn new(package: &[u8], binary: Binary, announced: PendingResults) -> Self {
        let lookahead = Lookahead::new(GoCommand::within(package, binary));
        Self { lookahead, unfinished: Vec::new(), announced, last_test: Vec::new() }
    }

    pub fn evidence(&self) -> BinaryEvidence {
        self.lookahead.command.binary.evidence()
    }

    pub fn end(&mut self, line: &Line, out: &mut Recorder) {
        self.finish_line(line, out);
        self.lookahead.settle(&mut NoEvents, out);
        self.lookahead.command.binary.end_results(0, line, out);
    }

    pub fn event(&mut self, event: &Event, number: u32, out: &mut Recorder) {
        let line = Line { time: event.time, number, ..Line::default() };
        match event.action {
            Action::Output => {
                if let Some((action, _)) = own_result(event) {
                    self.announced.push(event.test, action, None);
                }
                // Go drops the lines that say whose output follows, but its events remember.
                let has_switched = event.test != self.last_test && Marker::parse(event.output).is_none();
                if has_switched
                    && self.unfinished.is_empty()
                    && self.lookahead.command.binary.find_open(event.test, out).is_some()
                {
                    self.unfinished = [b"=== NAME  ", event.test, b"\n"].concat();
                }
                scan::assign(&mut self.last_test, event.test);
                self.unfinished.extend_from_slice(event.output);
                if event.output.ends_with(b"\n") || self.unfinished.len() > LONGEST_REJOINED_BYTES {
                    self.finish_line(&line, out);
                }
            }
            Action::Pass | Action::Fail | Action::Skip | Action::Bench => {
                let depth = self.announced.len().saturating_sub(1);
                if self.announced.name(depth) == Some(event.test) {
                    self.announced.release(depth, |_| {});
                } else if self.lookahead.command.binary.find_open(event.test, out).is_some() {
                    self.finish_line(&line, out);
                    let word = event.action.name().to_ascii_uppercase();
                    self.unfinished = [b"--- ", word.as_bytes(), b": ", event.test, b"\n"].concat();
                    self.finish_line(&line, out);
                }
            }
            Action::Unknown => out.event(self.lookahead.command.binary.run.unwrap_or_default(), number, event),
            _ => {}
        }
    }

    fn finish_line(&mut self, line: &Line, out: &mut Recorder) {
        for text in self.unfinished.split_inclusive(|&byte| byte == b'\n') {
            let has_controls = scan::control(without_line_end(text)).is_some();
            self.lookahead.line(&Line { text, has_controls, ..*line }, &mut NoEvents, out);
        }
        self.unfinished.clear();
    }
}

/// The result in an output event, if it is that of the event's own test.
pub fn own_result<'a>(event: &Event<'a>) -> Option<(Action, Marker<'a>)> {
    event.output.first().filter(|&&byte| byte != b'=')?;
    let marker = Marker::parse(without_line_end(event.output))?;
    let MarkerKind::Result(action) = marker.kind else { return None };
    (marker.exact && !event.test.is_empty() && scan::equal(marker.name(), event.test)).then_some((action, marker))
}
