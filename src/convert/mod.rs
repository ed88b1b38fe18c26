//! One test binary's output to events, exactly as `go tool test2json` gives them.
//!
//! Three stages: `records` finds the lines, `interpret` turns the testing package's own lines into events,
//! and `output` cuts the text into output events.

mod interpret;
mod output;
mod records;

use crate::go::event::{Action, Event, EventSink};
use interpret::Interpreter;
use records::Records;

/// Converts in constant memory. The caller adds `Time`: the core reads no clock.
pub struct Converter {
    records: Records,
    interpreter: Interpreter,
    package: Vec<u8>,
    time: Vec<u8>,
    started: bool,
}

/// Fills in the fields that all events of one write share.
struct Stamped<'a, S> {
    package: &'a [u8],
    time: &'a [u8],
    sink: &'a mut S,
}

impl<S: EventSink> EventSink for Stamped<'_, S> {
    #[inline(always)]
    fn event(&mut self, event: &Event) {
        let elapsed = event.elapsed.filter(|_| !self.time.is_empty());
        self.sink.event(&Event { package: self.package, time: self.time, elapsed, ..*event });
    }
}

impl Converter {
    pub fn new(package: &str) -> Self {
        Self {
            records: Records::default(),
            interpreter: Interpreter::default(),
            package: package.into(),
            time: Vec::new(),
            started: false,
        }
    }

    /// Sets the `Time` of later events. As in Go, only events with a time carry `Elapsed`.
    pub fn set_time(&mut self, time: &str) {
        crate::scan::assign(&mut self.time, time.as_bytes());
    }

    pub fn write(&mut self, chunk: &[u8], sink: &mut impl EventSink) {
        let mut sink = Stamped { package: &self.package, time: &self.time, sink };
        if !std::mem::replace(&mut self.started, true) {
            sink.event(&Event::new(Action::Start, b""));
        }
        self.records.write(chunk, |record| self.interpreter.record(record, &mut sink));
    }

    /// Ends the stream. `succeeded` is how the binary exited, if known; it overrules what the binary printed.
    pub fn end(&mut self, succeeded: Option<bool>, elapsed: Option<f64>, sink: &mut impl EventSink) {
        self.write(b"", sink);
        let mut sink = Stamped { package: &self.package, time: &self.time, sink };
        self.records.end(|record| self.interpreter.record(record, &mut sink));
        self.interpreter.end(succeeded, elapsed, &mut sink);
    }
}

/// The length of the `BenchmarkName \t` that an unfinished line starts with.
fn benchmark_label(text: &[u8]) -> Option<usize> {
    if !crate::go::name::is_benchmark(text) {
        return None;
    }
    memchr::memchr(b'\t', text).map(|tab| tab + 1)
}
