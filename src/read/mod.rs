//! The clean lines of any `go test` log, text or JSON, to the events that `go test -json` should have given.

mod block;
mod builds;
mod doubt;
mod facts;
mod json_package;
mod lookahead;
mod open_tests;
mod out;
mod rebuild;
mod source;
mod step;
mod text;
mod view;

use crate::event::{LogSink, join_names};
use crate::input::{Line, LineSink, SourceId};
use crate::json::EventParser;
use out::{Out, Shared};
use source::SourceReader;

/// Reads the sources of one file after another, each apart from the others.
pub struct Reader<S> {
    pub sink: S,
    shared: Shared,
    parser: EventParser,
    file_name: Vec<u8>,
    /// By `SourceId`: its full name, and its reader once it has had a line.
    sources: Vec<(Vec<u8>, Option<Box<SourceReader>>)>,
}

impl<S: LogSink> Reader<S> {
    /// `default_package` names what the log does not.
    pub fn new(default_package: &str, sink: S) -> Self {
        let shared = Shared::new(default_package);
        Self { sink, shared, parser: EventParser::default(), file_name: Vec::new(), sources: Vec::new() }
    }

    /// Names the file whose lines come next.
    pub fn name_file(&mut self, name: &str) {
        self.file_name = name.into();
    }

    /// From now on, packages are reruns of their failed tests.
    pub fn expect_reruns(&mut self) {
        self.shared.reruns = true;
    }

    /// From now on, a package that fails was stopped by the user, and so has no verdict.
    pub fn expect_interruption(&mut self) {
        self.shared.interrupted = true;
    }

    pub fn end_file(&mut self) {
        for (name, reader) in std::mem::take(&mut self.sources) {
            if let Some(mut reader) = reader {
                reader.end(&mut self.parser, &mut Out::new(&mut self.sink, &mut self.shared, &name));
            }
        }
        Out::new(&mut self.sink, &mut self.shared, b"").send_missing_results();
    }

    /// Records, as a package of no name, that the run stopped early or, if `failed`, that it failed.
    pub fn add_problem(&mut self, text: &str, failed: bool) {
        Out::new(&mut self.sink, &mut self.shared, &self.file_name).nameless_package(text.as_bytes(), 0, failed);
    }

    fn source(&mut self, id: SourceId) -> &mut (Vec<u8>, Option<Box<SourceReader>>) {
        while self.sources.len() <= id as usize {
            self.sources.push((self.file_name.clone(), None));
        }
        &mut self.sources[id as usize]
    }
}

impl<S: LogSink> LineSink for Reader<S> {
    fn name_source(&mut self, id: SourceId, name: &[u8]) {
        self.source(id).0 = join_names(&self.file_name, name);
    }

    #[inline(always)]
    fn line(&mut self, id: SourceId, line: &Line) -> bool {
        if self.sources.len() <= id as usize {
            self.source(id);
        }
        let (name, reader) = &mut self.sources[id as usize];
        let reader = reader.get_or_insert_with(SourceReader::boxed);
        reader.line(line, &mut self.parser, &mut Out::new(&mut self.sink, &mut self.shared, name));
        reader.in_package()
    }

    fn note(&mut self, note: String) {
        self.sink.note(note);
    }
}
