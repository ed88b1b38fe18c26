//! One run's records as a report needs them: output in whole lines, with Go's own lines told from the rest.
//!
//! Go's converter cuts long lines and benchmark results into several events, and text has output with no newline before
//! a glued marker. The event formats keep those pieces as they are.

use crate::ansi::without_codes;
use crate::go::event::{Action, Event, OutputType};
use crate::go::marker::{Marker, MarkerKind};
use crate::go::package_line::PackageFact;
use crate::record::{MarkerRole, Place, Record, RecordSink, RunId, TestId, TestNames, TestResult};
use crate::scan;
use crate::scan::fields::without_line_end;
use crate::verdict::Status;

/// Pieces of a longer line are read apart.
const LONGEST_REJOINED_BYTES: usize = 64 * 1024;

#[derive(Default)]
pub struct WholeLines {
    /// The start of a line whose end is still to come, and whose it is.
    unfinished: Vec<u8>,
    owner: Option<TestId>,
    kind: OutputType,
    last_line: u32,
    markers: Markers,
}

/// How markers are told from output.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Markers {
    /// By their text, as in JSON before Go 1.27.
    #[default]
    ByText,
    /// Go or the text reader has labelled them.
    Labelled,
}

/// Where one record goes.
struct Target<'a> {
    run: RunId,
    names: &'a mut TestNames,
    place: Place<'a>,
    sink: &'a mut dyn RecordSink,
}

impl Target<'_> {
    #[inline(always)]
    fn send(&mut self, record: &Record) {
        self.sink.record(self.run, self.names, self.place, record);
    }

    fn send_marker(&mut self, test: TestId, marker: &[u8]) {
        let role = match marker {
            [b'=', b'=', b'=', b' ', b'R', ..] => MarkerRole::Start,
            [b'=', b'=', b'=', b' ', ..] => MarkerRole::Update,
            _ => MarkerRole::Result,
        };
        self.send(&Record::Marker { test, role, marker });
    }

    fn send_output(&mut self, owner: Option<TestId>, text: &[u8], kind: OutputType) {
        if let Some(test) = owner {
            return self.send(&Record::TestOutput { test, text, kind });
        }
        // One event of a log that some other program wrote may hold several lines.
        for text in text.split_inclusive(|&byte| byte == b'\n') {
            let mut scratch = Vec::new();
            let fact = PackageFact::parse(without_codes(without_line_end(text), &mut scratch));
            self.send(&Record::PackageOutput { text, kind, fact: fact.as_ref() });
        }
    }
}

impl WholeLines {
    /// Passes on a record that was found in text.
    #[inline(always)]
    pub fn record(
        &mut self,
        run: RunId,
        names: &mut TestNames,
        place: Place,
        record: &Record,
        sink: &mut dyn RecordSink,
    ) {
        match record {
            Record::TestStarted { marker: [_, ..], .. } | Record::Marker { .. } => self.markers = Markers::Labelled,
            Record::TestOutput { .. } | Record::PackageOutput { .. } => {
                return self.among_output(record, &mut Target { run, names, place, sink });
            }
            _ => {}
        }
        if self.unfinished.is_empty() {
            sink.record(run, names, place, record);
        } else {
            self.among_output(record, &mut Target { run, names, place, sink });
        }
    }

    #[inline(never)]
    fn among_output(&mut self, record: &Record, target: &mut Target) {
        match *record {
            // Where repair takes over from JSON, nothing may have been labelled yet.
            Record::TestOutput { test, text, .. } if self.is_unlabelled_marker(target.names.name(test), text) => {
                self.finish_line(target);
                target.send_marker(test, text);
            }
            Record::TestOutput { test, text, kind } => self.output(Some(test), text, kind, target),
            Record::PackageOutput { text, kind, .. } => self.output(None, text, kind, target),
            _ => self.after_line(record, target),
        }
    }

    /// Passes on one of Go's events as a record.
    pub fn event(&mut self, run: RunId, names: &mut TestNames, line: u32, event: &Event, sink: &mut dyn RecordSink) {
        let test = match event.action {
            _ if event.test.is_empty() => None,
            Action::Run => Some(names.add(event.test)),
            _ => Some(names.find_or_add(event.test)),
        };
        let target = &mut Target { run, names, place: Place { line, time: event.time }, sink };
        if event.action != Action::Output {
            return self.after_line(&record_of(event, test), target);
        }
        if let Some(test) = test {
            let is_labelled = event.output_type == OutputType::Frame;
            if is_labelled {
                self.markers = Markers::Labelled;
            }
            if is_labelled || self.is_unlabelled_marker(event.test, event.output) {
                self.finish_line(target);
                return target.send_marker(test, event.output);
            }
        }
        self.output(test, event.output, event.output_type, target);
    }

    pub fn end(&mut self, run: RunId, names: &mut TestNames, sink: &mut dyn RecordSink) {
        self.finish_line(&mut Target { run, names, place: Place { line: self.last_line, time: b"" }, sink });
    }

    #[inline(always)]
    fn after_line(&mut self, record: &Record, target: &mut Target) {
        self.finish_line(target);
        target.send(record);
    }

    fn output(&mut self, owner: Option<TestId>, text: &[u8], kind: OutputType, target: &mut Target) {
        let ends_line = text.ends_with(b"\n");
        if ends_line && self.unfinished.is_empty() {
            return target.send_output(owner, text, kind);
        }
        target.send(&Record::Other);
        if owner != self.owner || matches!(kind, OutputType::Frame | OutputType::Error) {
            self.finish_line(target);
        }
        if self.unfinished.is_empty() {
            (self.owner, self.kind) = (owner, kind);
        }
        self.unfinished.extend_from_slice(text);
        self.last_line = target.place.line;
        if ends_line || self.unfinished.len() > LONGEST_REJOINED_BYTES {
            self.finish_line(target);
        }
    }

    #[inline(always)]
    fn finish_line(&mut self, target: &mut Target) {
        if !self.unfinished.is_empty() {
            self.send_unfinished(target);
        }
    }

    fn send_unfinished(&mut self, target: &mut Target) {
        match self.owner {
            Some(test) if self.is_unlabelled_marker(target.names.name(test), &self.unfinished) => {
                target.send_marker(test, &self.unfinished);
            }
            owner => target.send_output(owner, &self.unfinished, self.kind),
        }
        self.unfinished.clear();
    }

    fn is_unlabelled_marker(&self, test: &[u8], line: &[u8]) -> bool {
        let is_own = |marker: Marker| {
            marker.kind != MarkerKind::Name && marker.indent.is_multiple_of(4) && scan::equal(marker.name(), test)
        };
        self.markers == Markers::ByText && Marker::parse(without_line_end(line)).is_some_and(is_own)
    }
}

#[inline(always)]
fn record_of<'a>(event: &Event<'a>, test: Option<TestId>) -> Record<'a> {
    let (marker, elapsed) = (&b""[..], event.elapsed);
    let package_ended = |status| Record::PackageEnded { status, elapsed, failed_build: event.rare().failed_build };
    match (event.action, test) {
        (Action::Start, _) => Record::PackageStarted { is_rerun: event.rare().rerun },
        (Action::Pass, None) => package_ended(Status::Pass),
        (Action::Fail, None) => package_ended(Status::Fail),
        (Action::Skip, None) => package_ended(Status::Skip),
        (_, None) => Record::Other,
        (Action::Run, Some(test)) => Record::TestStarted { test, marker },
        (Action::Pause, Some(test)) => Record::TestPaused { test, marker },
        (Action::Cont, Some(test)) => Record::TestResumed { test, marker },
        (Action::Attr, Some(test)) => {
            Record::Attribute { test, key: event.rare().key, value: event.rare().value, marker }
        }
        (Action::Artifacts, Some(test)) => Record::Artifacts { test, path: event.rare().path, marker },
        (action, Some(test)) => {
            TestResult::of(action).map_or(Record::Other, |result| Record::TestEnded { test, result, elapsed })
        }
    }
}
