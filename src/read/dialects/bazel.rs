//! Bazel: its lines around a test binary's output, which Go's reader gets, and its summary of the targets.
//!
//! A target is the only package name that Bazel gives.

use super::fields::{duration, marked};
use super::results::{Facts, Results};
use super::send::RunEnd;
use super::{Dialect, Reply};
use crate::go::event::Action;
use crate::go::marker::MarkerKind;
use crate::input::Line;
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::read::text_line::{Shape, TextLine};
use crate::record::{TestId, TestNames};
use crate::scan::HashMap;
use crate::scan::fields::{contains, next_field};
use crate::verdict::Status::{self, Fail, Incomplete, Pass, Skip};
use crate::verdict::printed::Ending;
use crate::verdict::stated::Boundary;

/// A flaky target with more failed tests than this stays red.
const MOST_FAILED_TESTS: usize = 10_000;

const STATUSES: [(&str, Status); 8] = [
    ("PASSED", Pass),
    ("FLAKY", Pass),
    ("SKIPPED", Skip),
    ("FAILED", Fail),
    ("TIMEOUT", Fail),
    ("REMOTE FAILURE", Fail),
    ("NO STATUS", Incomplete),
    ("INCOMPLETE", Incomplete),
];

enum Printed<'a> {
    /// `Executing tests from //cart:cart_test`, or `==================== Test output for //cart:cart_test:`
    OutputStart(&'a [u8]),
    OutputEnd,
    /// `FAIL: //cart:cart_test (see /logs/test.log)`. Another attempt may yet pass.
    AttemptFailed(&'a [u8]),
    /// `//cart:cart_test    (cached) PASSED in 0.1s`
    Row {
        target: &'a [u8],
        status: Status,
        facts: Facts,
        is_flaky: bool,
    },
    /// `Executed 1 out of 2 tests: 1 test passes and 1 fails locally.`
    Totals(Ending),
}

fn parse(line: &[u8]) -> Option<Printed<'_>> {
    match line.first()? {
        b'E' if line.starts_with(b"Executed ") && contains(line, b" out of ") && contains(line, b" test") => {
            let outcomes = &line[memchr::memchr(b':', line)?..];
            Some(Printed::Totals(if contains(outcomes, b" fail") || !contains(outcomes, b" pass") {
                Ending::Failed
            } else {
                Ending::Passed
            }))
        }
        b'E' => target(line.strip_prefix(b"Executing tests from ")?).map(Printed::OutputStart),
        b'=' if line.len() == 80 && line.iter().all(|&byte| byte == b'=') => Some(Printed::OutputEnd),
        b'=' => target(line.strip_prefix(b"==================== Test output for ")?).map(Printed::OutputStart),
        b'F' => {
            target(line.strip_prefix(b"FAIL: ").filter(|rest| contains(rest, b"(see "))?).map(Printed::AttemptFailed)
        }
        b'/' | b'@' => row(line),
        _ => None,
    }
}

fn target(text: &[u8]) -> Option<&[u8]> {
    let word = next_field(text).0;
    let is_label = word.starts_with(b"//") || (word.starts_with(b"@") && contains(word, b"//"));
    Some(word.strip_suffix(b":").unwrap_or(word)).filter(|_| is_label && word.len() > 2)
}

fn row(line: &[u8]) -> Option<Printed<'_>> {
    let (target, mut rest) = (target(line).filter(|target| target.contains(&b':'))?, next_field(line).1);
    let is_cached = contains(rest, b"(cached) ");
    // The configuration's name, and how much was cached.
    while rest.starts_with(b"(") {
        rest = rest[memchr::memchr(b')', rest)? + 1..].trim_ascii_start();
    }
    let (status, details) = marked(rest.trim_ascii_end(), &STATUSES)?;
    let seconds = details.rsplit(|&byte| byte == b' ').next().and_then(duration);
    let facts = Facts { seconds, is_cached, never_built: details == b" TO BUILD", ..Facts::default() };
    Some(Printed::Row { target, status, facts, is_flaky: rest.starts_with(b"FLAKY") })
}

pub fn opens(line: &[u8]) -> bool {
    !matches!(parse(line), None | Some(Printed::OutputEnd))
}

#[derive(Default)]
pub struct Bazel {
    results: Results,
    /// By target, the tests that failed in its output.
    failed_tests: HashMap<Box<[u8]>, TestNames>,
    /// The target's output has ended while a test seemed to run, as when its time runs out.
    has_output_ended: bool,
    /// Once the summary has begun.
    ending: Option<(Ending, Vec<u8>)>,
}

impl Dialect for Bazel {
    fn line(&mut self, line: &Line, text: &TextLine, go: &mut GoCommand, out: &mut Recorder) -> Reply {
        let is_in_test = go.binary.open.any_running();
        match parse(text.body) {
            Some(Printed::OutputStart(target)) => {
                end_output(go, out);
                (go.target, self.has_output_ended) = (target.into(), false);
            }
            Some(Printed::OutputEnd) if is_in_test || go.target.is_empty() => {
                self.has_output_ended = true;
                return Reply::Declined;
            }
            Some(Printed::OutputEnd) => end_output(go, out),
            Some(_) if is_in_test && !self.has_output_ended => return Reply::Declined,
            Some(Printed::AttemptFailed(target)) => {
                let package = self.results.package(target, 0, line.number);
                self.results.state(package, Fail);
            }
            Some(Printed::Row { target, status, facts, is_flaky }) => {
                end_output(go, out);
                self.row(target, status, facts, is_flaky, line);
                self.ending = Some((Ending::Missing, b"The log ends before Bazel's summary does.".into()));
            }
            Some(Printed::Totals(ending)) => {
                end_output(go, out);
                self.ending = Some((ending, text.body.into()));
                return Reply::Last;
            }
            None => {
                self.note_output(text, go);
                return Reply::Declined;
            }
        }
        Reply::Taken
    }

    fn end(mut self: Box<Self>, line: &Line, go: &mut GoCommand, out: &mut Recorder) {
        // A target's log is whole without a summary.
        let (ending, reason) = self.ending.unwrap_or((Ending::Passed, Vec::new()));
        if ending == Ending::Passed && !reason.is_empty() {
            self.results.add_unnamed_package(line.number, go);
        }
        self.results.skip_earlier(go);
        self.results.send(&RunEnd { ending, reason: &reason, line: line.number }, go, out);
    }
}

impl Bazel {
    fn note_output(&mut self, text: &TextLine, go: &GoCommand) {
        self.has_output_ended |= text.body.starts_with(b"-- Test timed out at ");
        if let Shape::Marker(marker) = text.shape
            && marker.kind == MarkerKind::Result(Action::Fail)
            && !go.target.is_empty()
        {
            let tests = self.failed_tests.entry(go.target.as_slice().into()).or_default();
            if tests.len() < MOST_FAILED_TESTS {
                tests.add(marker.name());
            }
        }
    }

    fn row(&mut self, target: &[u8], status: Status, facts: Facts, is_flaky: bool, line: &Line) {
        let position = self.results.package(target, 0, line.number);
        let failed_tests = self.failed_tests.remove(target).filter(|_| is_flaky);
        if is_flaky {
            self.results.packages[position].stated = None;
        }
        self.results.state(position, if failed_tests.is_some() { Fail } else { status }).facts = facts;
        if let Some(tests) = failed_tests {
            let rerun = self.results.package(target, 1, line.number);
            self.results.state(rerun, Pass);
            for test in (0..tests.len()).map(TestId::at) {
                self.results.add_test(rerun, tests.name(test), Pass, None, line.number);
            }
        }
    }
}

fn end_output(go: &mut GoCommand, out: &mut Recorder) {
    go.end_binary(Boundary::Output, out);
    go.target.clear();
}
