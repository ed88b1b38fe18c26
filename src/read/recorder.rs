//! Where all readers send what they find. It numbers the runs, keeps their tests' names, and feeds the sinks.

use super::whole_lines::WholeLines;
use crate::go::event::{Action, Event, OutputType};
use crate::input::Line;
use crate::record::{Closing, EventRelay, LooseRecord, Place, Record, RecordSink, RunId, TestId, TestNames};
use crate::verdict::Gap;
use std::rc::Rc;

/// With no report to keep them for, names are forgotten once there are this many.
const MOST_UNNEEDED_NAMES: usize = 1 << 16;

/// Whatever is absent costs nothing: no events are made without `events`, and JSON needs no records without `report`.
pub struct Sinks<'a> {
    pub report: Option<&'a mut dyn RecordSink>,
    pub events: Option<&'a mut dyn EventRelay>,
}

/// Whether the user has stopped the go command. Go reports what that kills as failed, which is then not believed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Interruption {
    #[default]
    None,
    OfTests,
    /// A build has spoken since, as in `link: signal: interrupt`.
    OfBuilds,
}

#[derive(Default)]
pub struct RecorderState {
    pub default_package: Vec<u8>,
    pub expects_reruns: bool,
    pub interruption: Interruption,
    pub notes: Vec<String>,
    runs: Vec<Run>,
    free_runs: Vec<RunId>,
    has_packages: bool,
    /// Those that count only once there is a package.
    waiting_gaps: Vec<WaitingGap>,
}

#[derive(Default)]
struct Run {
    names: TestNames,
    lines: WholeLines,
}

struct WaitingGap {
    source: Rc<[u8]>,
    gap: Gap,
    text: Vec<u8>,
    line: u32,
}

impl RecorderState {
    pub fn test_names(&self) -> impl Iterator<Item = &TestNames> {
        self.runs.iter().map(|run| &run.names)
    }

    pub fn note(&mut self, note: String) {
        // Stored reports can bring any number of notes, so only the first are searched.
        if !self.notes.iter().take(100).any(|known| *known == note) {
            self.notes.push(note);
        }
    }
}

pub struct Recorder<'a> {
    pub state: &'a mut RecorderState,
    /// The full name of the source being read.
    pub source: Rc<[u8]>,
    sinks: Sinks<'a>,
}

#[inline(always)]
pub fn place<'a>(line: &Line<'a>) -> Place<'a> {
    Place { line: line.number, time: line.time }
}

impl<'a> Recorder<'a> {
    pub fn new(state: &'a mut RecorderState, sinks: Sinks<'a>) -> Self {
        Self { state, sinks, source: Rc::default() }
    }

    fn each_sink(&mut self, mut send: impl FnMut(&mut dyn RecordSink, &mut RecorderState)) {
        if let Some(report) = &mut self.sinks.report {
            send(*report, self.state);
        }
        if let Some(events) = &mut self.sinks.events {
            send(*events, self.state);
        }
    }

    /// `package` is `None` when only `close` will tell.
    pub fn open(&mut self, package: Option<&[u8]>) -> RunId {
        self.open_in(&self.source.clone(), package)
    }

    pub fn open_in(&mut self, source: &[u8], package: Option<&[u8]>) -> RunId {
        let run = self.state.free_runs.pop().unwrap_or_else(|| {
            self.state.runs.push(Run::default());
            self.state.runs.len() - 1
        });
        self.each_sink(|sink, _| sink.open(run, source, package));
        run
    }

    pub fn close(&mut self, run: RunId, closing: Closing) {
        let Run { mut names, mut lines } = std::mem::take(&mut self.state.runs[run]);
        if let Some(report) = &mut self.sinks.report {
            lines.end(run, &mut names, *report);
        }
        self.each_sink(|sink, _| sink.close(run, &mut names, closing));
        self.state.has_packages |= matches!(closing, Closing::Package(_));
        self.state.runs[run].names = names.emptied();
        self.state.free_runs.push(run);
    }

    #[inline(always)]
    pub fn names(&self, run: RunId) -> &TestNames {
        &self.state.runs[run].names
    }

    #[inline(always)]
    pub fn names_mut(&mut self, run: RunId) -> &mut TestNames {
        &mut self.state.runs[run].names
    }

    /// Call this while no id of the run is held. It keeps a stream of events in bounded memory.
    pub fn forget_unneeded_names(&mut self, run: RunId) {
        if self.sinks.report.is_none() && self.names(run).len() > MOST_UNNEEDED_NAMES {
            *self.names_mut(run) = TestNames::default();
        }
    }

    /// Sends a record that was found in text.
    #[inline(always)]
    pub fn record(&mut self, run: RunId, line: &Line, record: &Record) {
        let Run { names, lines } = &mut self.state.runs[run];
        if let Some(events) = &mut self.sinks.events {
            events.record(run, names, place(line), record);
        }
        if let Some(report) = &mut self.sinks.report {
            lines.record(run, names, place(line), record, *report);
        }
    }

    /// Sends `line` as the output of a test, or else of the package.
    pub fn output(&mut self, run: RunId, owner: Option<TestId>, line: &Line, kind: OutputType) {
        let record = match owner {
            Some(test) => Record::TestOutput { test, text: line.text, kind },
            None => Record::PackageOutput { text: line.text, kind, fact: None },
        };
        self.record(run, line, &record);
    }

    /// Sends one of Go's events that is known to be sound.
    #[inline(always)]
    pub fn event(&mut self, run: RunId, line: u32, event: &Event) {
        if let Some(events) = &mut self.sinks.events {
            events.relay(run, event);
        }
        if let Some(report) = &mut self.sinks.report {
            let Run { names, lines } = &mut self.state.runs[run];
            lines.event(run, names, line, event, *report);
        }
    }

    /// Sends one of Go's events that belongs to no package.
    pub fn loose_event(&mut self, source: &[u8], line: u32, event: &Event) {
        if let Some(events) = &mut self.sinks.events {
            events.relay_loose(source, event);
        }
        let import_path = event.rare().import_path;
        let record = match event.action {
            Action::BuildOutput => LooseRecord::BuildOutput { import_path, text: event.output },
            Action::BuildFail => LooseRecord::BuildFailed { import_path },
            _ => LooseRecord::Stray(event.output),
        };
        if let Some(report) = &mut self.sinks.report {
            report.loose(source, Place { line, time: event.time }, &record);
        }
    }

    pub fn loose(&mut self, line: &Line, record: &LooseRecord) {
        let source = self.source.clone();
        self.each_sink(|sink, _| sink.loose(&source, place(line), record));
    }

    /// Sends a line that belongs to no package.
    pub fn stray(&mut self, line: &Line) {
        self.loose(line, &LooseRecord::Stray(line.text));
    }

    /// Sends a gap that `line` tells of.
    pub fn gap(&mut self, gap: Gap, line: &Line) {
        // The report lists a gap as a package, so the gaps that wait for one now count too.
        self.state.has_packages = true;
        self.loose(line, &LooseRecord::Gap { gap, text: line.text });
    }

    /// Sends a gap, at once or when it comes to count.
    pub fn gap_at(&mut self, gap: Gap, reason: &[u8], line: u32) {
        let text = [reason, b"\n"].concat();
        if gap.needs_other_results() {
            self.state.waiting_gaps.push(WaitingGap { source: self.source.clone(), gap, text, line });
            self.send_waiting_gaps();
        } else {
            self.gap(gap, &Line { text: &text, number: line, ..Line::default() });
        }
    }

    pub fn send_waiting_gaps(&mut self) {
        if self.state.has_packages {
            for WaitingGap { source, gap, text, line } in std::mem::take(&mut self.state.waiting_gaps) {
                let record = LooseRecord::Gap { gap, text: &text };
                self.each_sink(|sink, _| sink.loose(&source, Place { line, time: b"" }, &record));
            }
        }
    }

    pub fn note(&mut self, note: String) {
        self.state.note(note);
    }
}
