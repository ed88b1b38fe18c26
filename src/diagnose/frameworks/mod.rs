//! Test frameworks that report for themselves, in text that Go takes for the output of one test.
//!
//! They are read as the output passes, since a long suite's is cut from the middle before it is kept.

mod ginkgo;
mod gocheck;
mod goconvey;
mod text;
pub mod unshown;

use crate::ansi;
use crate::report::kept_output::KeptOutput;
use crate::report::{Framework, Message, SpecCounts};
use crate::scan::fields::without_line_end;

/// Of one spec's text, no more than this is read.
const LONGEST_SPEC_BYTES: usize = 1 << 20;

/// A framework's own test that has failed at least once.
#[derive(Clone, Default)]
pub struct Spec {
    pub framework: Option<Framework>,
    pub name: String,
    pub focus: String,
    /// The messages of each attempt that failed. All but the first are the framework's retries.
    pub failures: Vec<Vec<Message>>,
    /// One more attempt followed, and passed.
    pub is_flaky: bool,
    pub elapsed: Option<f64>,
    pub log_line: u32,
    pub log_end_line: u32,
    pub output: String,
}

/// What a framework has said.
#[derive(Clone, Default)]
pub struct Findings {
    pub specs: Vec<Spec>,
    /// Failures of the Go test itself.
    pub messages: Vec<Message>,
    /// From the suite's last line.
    pub counts: Option<SpecCounts>,
}

impl Findings {
    pub fn has_failure(&self) -> bool {
        !self.messages.is_empty() || self.specs.iter().any(|spec| !spec.is_flaky)
    }
}

struct Line<'a> {
    /// With its colours and its newline.
    raw: &'a [u8],
    plain: &'a [u8],
    number: u32,
}

/// What a reader makes of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Continues,
    Ended,
}

#[derive(Clone)]
enum Reader {
    Ginkgo(ginkgo::Reader),
    Gocheck(gocheck::Reader),
    Goconvey(goconvey::Reader),
}

/// Gives a framework's reader if the line is one with which its text may begin.
type Opener = fn(&[u8]) -> Option<Reader>;

const FRAMEWORKS: [Opener; 3] = [
    |line| ginkgo::opens(line).then(|| Reader::Ginkgo(ginkgo::Reader::default())),
    |line| gocheck::opens(line).then(|| Reader::Gocheck(gocheck::Reader::default())),
    |line| goconvey::opens(line).then(|| Reader::Goconvey(goconvey::Reader::default())),
];

/// Follows a package's output, and reads the text of any framework in it.
#[derive(Clone, Default)]
pub struct FrameworkWatch {
    reader: Option<Box<Reader>>,
    scratch: Vec<u8>,
}

impl FrameworkWatch {
    pub fn is_reading(&self) -> bool {
        self.reader.is_some()
    }

    /// Takes a line of output, with its newline. Returns the findings if it ends a framework's text.
    pub fn line(&mut self, raw: &[u8], number: u32) -> Option<Findings> {
        // No framework starts with an indented line, and all that tests log is indented.
        if !self.is_reading() && raw.first().is_none_or(u8::is_ascii_whitespace) {
            return None;
        }
        let raw = &*ansi::with_escapes_restored(raw);
        let line = Line { raw, plain: ansi::without_codes(without_line_end(raw), &mut self.scratch), number };
        if self.reader.is_none() {
            self.reader = FRAMEWORKS.iter().find_map(|open| open(line.plain)).map(Box::new);
        }
        let reading = match self.reader.as_deref_mut()? {
            Reader::Ginkgo(reader) => reader.line(&line),
            Reader::Gocheck(reader) => reader.line(&line),
            Reader::Goconvey(reader) => reader.line(&line),
        };
        if reading == Reading::Ended { self.end() } else { None }
    }

    /// Ends the text that is being read, if there is any.
    pub fn end(&mut self) -> Option<Findings> {
        Some(match *self.reader.take()? {
            Reader::Ginkgo(reader) => reader.end(),
            Reader::Gocheck(reader) => reader.end(),
            Reader::Goconvey(reader) => reader.end(),
        })
    }
}

/// The lines of one spec, or of one list of failures.
#[derive(Clone, Default)]
struct Block {
    text: KeptOutput,
    log_line: u32,
    log_end_line: u32,
}

impl Block {
    fn push(&mut self, line: &Line) {
        if self.text.is_empty() {
            self.log_line = line.number;
        }
        self.log_end_line = line.number;
        self.text.push(line.raw, LONGEST_SPEC_BYTES);
    }
}

/// Whether a stack frame's function is the one in which a framework runs a spec, on a goroutine of its own.
pub fn runs_spec(function: &str) -> bool {
    [".(*Suite).runNode.func", ".(*suiteRunner).forkCall.func"].iter().any(|name| function.contains(name))
}
