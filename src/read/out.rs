//! Where the readers of one source send what they find.

use crate::event::{Action, Closing, Event, LogSink, OutputType, RunId};
use crate::input::Line;

/// What all sources share.
#[derive(Default)]
pub struct Shared {
    pub default_package: Vec<u8>,
    pub reruns: bool,
    pub interrupted: bool,
    has_packages: bool,
    /// The sources whose tests gave no results, each with the reason and its line.
    missing: Vec<(Vec<u8>, Vec<u8>, u32)>,
    runs_made: RunId,
    free_runs: Vec<RunId>,
}

impl Shared {
    pub fn new(default_package: &str) -> Self {
        Self { default_package: default_package.into(), ..Self::default() }
    }
}

pub struct Out<'a> {
    pub sink: &'a mut dyn LogSink,
    pub shared: &'a mut Shared,
    pub source: &'a [u8],
}

impl<'a> Out<'a> {
    #[inline]
    pub fn new(sink: &'a mut dyn LogSink, shared: &'a mut Shared, source: &'a [u8]) -> Self {
        Self { sink, shared, source }
    }

    /// The same, for a source that an event names itself.
    pub fn within<'b>(&'b mut self, source: &'b [u8]) -> Out<'b> {
        Out { sink: self.sink, shared: self.shared, source }
    }

    pub fn open(&mut self, package: Option<&[u8]>) -> RunId {
        let run = self.shared.free_runs.pop().unwrap_or_else(|| {
            self.shared.runs_made += 1;
            self.shared.runs_made - 1
        });
        self.sink.open(run, self.source, package);
        run
    }

    /// Sends an event made from `line`, which gives it its time.
    #[inline(always)]
    pub fn event(&mut self, run: RunId, line: &Line, event: &Event) {
        self.sink.event(run, line.number, &Event { time: line.time, ..*event });
    }

    pub fn close(&mut self, run: RunId, closing: Closing) {
        self.shared.has_packages |= matches!(closing, Closing::Package(_));
        self.sink.close(run, closing);
        self.shared.free_runs.push(run);
    }

    pub fn loose(&mut self, line: &Line, event: &Event) {
        self.sink.loose(self.source, line.number, &Event { time: line.time, ..*event });
    }

    /// Sends a line that belongs to no package.
    pub fn stray(&mut self, line: &Line) {
        self.loose(line, &Event::output(b"", line.text, OutputType::Plain));
    }

    /// Sends a package of one line of output. With no `action` it is incomplete.
    pub fn short_package(&mut self, package: &[u8], line: &Line, action: Option<Action>) {
        let run = self.open(None);
        self.event(run, line, &Event::output(b"", line.text, OutputType::Plain));
        if let Some(action) = action {
            self.event(run, line, &Event::new(action, b""));
        }
        self.close(run, Closing::Package(package));
    }

    /// Keeps a run from being green for a reason that no package shows.
    pub fn nameless_package(&mut self, reason: &[u8], number: u32, failed: bool) {
        let text = [reason, b"\n"].concat();
        self.short_package(b"", &Line { text: &text, number, ..Line::default() }, failed.then_some(Action::Fail));
    }

    /// Records that this source lacks results. That waits until another has some: an input with none is just empty.
    pub fn missing_results(&mut self, reason: &[u8], number: u32) {
        self.shared.missing.push((self.source.to_vec(), reason.to_vec(), number));
        self.send_missing_results();
    }

    pub fn send_missing_results(&mut self) {
        if self.shared.has_packages {
            for (source, reason, number) in std::mem::take(&mut self.shared.missing) {
                self.within(&source).nameless_package(&reason, number, false);
            }
        }
    }
}
