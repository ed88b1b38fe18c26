//! The clean lines of any `go test` log to records.
//!
//! Each source is read apart (`source`). A line goes to `json` if it is one of Go's events, and otherwise through
//! `lookahead` to `go_command`, which hands a test binary's lines to `binary`. All send what they find to the `recorder`.

mod ambiguity;
mod binary;
mod build_sections;
mod dialects;
mod go_command;
mod job;
mod json;
mod lookahead;
mod open_tests;
mod recorder;
mod source;
mod text_line;
mod whole_lines;

pub use recorder::Sinks;

use crate::input::{Line, LineSink, SourceId, join_names, outer_names};
use crate::json::EventParser;
use crate::record::TestNames;
use crate::scan::HashMap;
use crate::verdict::Gap;
use recorder::{Recorder, RecorderState};
use source::SourceReader;
use std::rc::Rc;

/// Reads one file after another.
#[derive(Default)]
pub struct Reader {
    recorder: RecorderState,
    files: Files,
}

#[derive(Default)]
struct Files {
    parser: EventParser,
    file_name: Vec<u8>,
    /// Those of the file being read, by `SourceId`.
    sources: Vec<Source>,
}

struct Source {
    name: Rc<[u8]>,
    /// Made with its first line.
    reader: Option<Box<SourceReader>>,
}

/// A reader together with where its records go.
pub struct Reading<'a> {
    files: &'a mut Files,
    out: Recorder<'a>,
}

impl Reader {
    /// `default_package` names what the log does not.
    pub fn new(default_package: &str) -> Self {
        let mut reader = Self::default();
        reader.recorder.default_package = default_package.into();
        reader
    }

    pub fn reading<'a>(&'a mut self, sinks: Sinks<'a>) -> Reading<'a> {
        Reading { files: &mut self.files, out: Recorder::new(&mut self.recorder, sinks) }
    }

    /// Names the file whose lines come next.
    pub fn name_file(&mut self, name: &str) {
        self.files.file_name = name.into();
    }

    /// From now on, packages are reruns of their failed tests.
    pub fn expect_reruns(&mut self) {
        self.recorder.expects_reruns = true;
    }

    /// From now on, a package that fails was stopped by the user, and so has no verdict.
    pub fn expect_interruption(&mut self) {
        if self.recorder.interruption == recorder::Interruption::None {
            self.recorder.interruption = recorder::Interruption::OfTests;
        }
    }

    /// The names of the tests of each open run, by `RunId`.
    pub fn test_names(&self) -> Vec<&TestNames> {
        self.recorder.test_names().collect()
    }

    /// What the user should be told about how the log was read, each thing once.
    pub fn notes(&self) -> &[String] {
        &self.recorder.notes
    }

    pub fn note(&mut self, note: String) {
        self.recorder.note(note);
    }
}

impl Reading<'_> {
    pub fn end_file(&mut self) {
        let (mut unexplained, mut around_red) = (Vec::new(), HashMap::<Box<[u8]>, ()>::default());
        for Source { name, reader } in std::mem::take(&mut self.files.sources) {
            self.out.source = name.clone();
            match reader.map(|reader| reader.end(&mut self.files.parser, &mut self.out)) {
                Some(Some(findings)) => unexplained.extend(findings.into_iter().map(|finding| (name.clone(), finding))),
                Some(None) => around_red.extend(outer_names(&name).map(|outer| (outer.into(), ()))),
                None => {}
            }
        }
        // A red package in a container also explains why the step that ran the container failed.
        for (name, finding) in unexplained.into_iter().filter(|(name, _)| !around_red.contains_key(&**name)) {
            self.out.source = name;
            self.out.gap_at(finding.gap, &finding.text, finding.line);
        }
        self.out.send_waiting_gaps();
    }

    /// Records a gap in the file as a whole.
    pub fn gap(&mut self, gap: Gap, reason: &str) {
        self.out.source = self.files.file_name.as_slice().into();
        self.out.gap_at(gap, reason.as_bytes(), 0);
    }

    fn add_sources(&mut self, last: SourceId) {
        let Files { sources, file_name, .. } = self.files;
        sources
            .resize_with(sources.len().max(last as usize + 1), || Source { name: (**file_name).into(), reader: None });
    }
}

impl LineSink for Reading<'_> {
    fn name_source(&mut self, id: SourceId, name: &[u8]) {
        self.add_sources(id);
        self.files.sources[id as usize].name = join_names(&self.files.file_name, name).into();
    }

    fn line(&mut self, id: SourceId, line: &Line) -> bool {
        if self.files.sources.len() <= id as usize {
            self.add_sources(id);
        }
        let source = &mut self.files.sources[id as usize];
        if !Rc::ptr_eq(&source.name, &self.out.source) {
            self.out.source = source.name.clone();
        }
        let reader = source.reader.get_or_insert_with(SourceReader::boxed);
        reader.line(line, &mut self.files.parser, &mut self.out);
        reader.in_package()
    }

    fn recognises(&self, line: &[u8]) -> bool {
        dialects::is_own_line(line)
    }

    fn note(&mut self, note: String) {
        self.out.note(note);
    }
}
