//! gocheck (`gopkg.in/check.v1`) heads each failed method, and prints its log beneath. Under `-check.vv` the log comes
//! first, after a `START` line.
//!
//! ```text
//! FAIL: bank_test.go:20: BankSuite.TestBalance
//!
//! bank_test.go:22:
//!     c.Assert(balance, Equals, 10)
//! ... obtained int = 7
//! ... expected int = 10
//! ```

use super::text::{Position, count_of, dedented, message, without_colours};
use super::{Block, Findings, Line, Reading, Spec};
use crate::go::user_code::is_dependency;
use crate::report::specs::is_gocheck_fixture as is_fixture;
use crate::report::{Framework, Message, SpecCounts};
use crate::scan::fields::{split_digits, split_word, starts_with_any};

const MOST_MESSAGES: usize = 100;
const RULE_LENGTH: usize = 70;
/// What a method says when the failure is that of its `SetUpTest` or `TearDownTest`.
const FIXTURE_FAILED_NOTE: &[u8] = b"... Panic: Fixture has panicked";
const FIXTURE_FAILED: &str = "panic: Fixture has panicked";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Start,
    Failed,
    Other,
}

pub fn opens(line: &[u8]) -> bool {
    heading(line).is_some_and(|(label, _)| label != Label::Other) || counts(line).is_some()
}

/// The label and the method of `FAIL: bank_test.go:20: BankSuite.TestBalance`.
fn heading(line: &[u8]) -> Option<(Label, &str)> {
    let label = match line.first()? {
        b'S' if line.starts_with(b"START: ") => Label::Start,
        b'F' | b'P' if starts_with_any(line, &["FAIL: ", "PANIC: "]) => Label::Failed,
        b'F' | b'P' | b'S' | b'M' if starts_with_any(line, &["PASS: ", "SKIP: ", "MISS: ", "FAIL EXPECTED: "]) => {
            Label::Other
        }
        _ => return None,
    };
    let (position, rest) = str::from_utf8(line).ok()?.split_once(": ")?.1.split_once(": ")?;
    Position::parse(position)?;
    let method = rest.split([' ', '\t']).next()?;
    (method.contains('.') && (label == Label::Other || method == rest.trim_ascii_end())).then_some((label, method))
}

/// `OOPS: 1 passed, 1 skipped, 3 FAILED, 1 PANICKED, 1 MISSED`
fn counts(line: &[u8]) -> Option<SpecCounts> {
    let (number, rest) = split_digits(line.strip_prefix(b"OOPS: ").or_else(|| line.strip_prefix(b"OK: "))?);
    let sum = |labels: &[&str]| labels.iter().fold(0, |sum: u32, label| sum.saturating_add(count_of(label, line)));
    let word = split_word(rest.trim_ascii()).0;
    (!number.is_empty() && matches!(word, b"passed" | b"passed,")).then(|| SpecCounts {
        passed: sum(&[" passed", " expected failures"]),
        failed: sum(&[" FAILED", " PANICKED", " FIXTURE-PANICKED"]),
        skipped: sum(&[" skipped", " MISSED"]),
        pending: 0,
    })
}

#[derive(Clone, Default)]
enum State {
    #[default]
    Between,
    /// Under `-check.vv`, in a method that may yet fail.
    Started,
    /// Beneath the heading of this failed method.
    Failed(String),
}

#[derive(Clone, Default)]
pub struct Reader {
    findings: Findings,
    state: State,
    block: Block,
}

impl Reader {
    pub fn line(&mut self, line: &Line) -> Reading {
        self.findings.counts = counts(line.plain);
        if self.findings.counts.is_some() {
            return Reading::Ended;
        }
        let is_rule = line.plain.len() == RULE_LENGTH && line.plain.iter().all(|&byte| byte == b'-');
        match (heading(line.plain), &self.state) {
            // A method's fixtures start and end inside it.
            (Some((Label::Start | Label::Other, method)), State::Started) if is_fixture(method) => {}
            (Some((Label::Failed, method)), State::Started) => self.state = State::Failed(method.into()),
            (Some((Label::Failed, method)), _) => self.enter(State::Failed(method.into())),
            (Some((Label::Start, _)), _) => self.enter(State::Started),
            (Some((Label::Other, _)), _) => self.enter(State::Between),
            (None, State::Failed(_)) if is_rule => self.enter(State::Between),
            // Under -check.vv, the method goes on after its fixture has failed.
            (None, State::Failed(method)) if is_fixture(method) && line.plain.starts_with(FIXTURE_FAILED_NOTE) => {
                self.enter(State::Started)
            }
            (None, _) => {}
        }
        if !matches!(self.state, State::Between) {
            self.block.push(line);
        }
        Reading::Continues
    }

    pub fn end(mut self) -> Findings {
        self.enter(State::Between);
        self.findings
    }

    fn enter(&mut self, state: State) {
        let block = std::mem::take(&mut self.block);
        let State::Failed(name) = std::mem::replace(&mut self.state, state) else { return };
        let output = block.text.to_text();
        let mut messages = messages(&without_colours(&output));
        if messages.last().is_some_and(|last| last.text.starts_with(FIXTURE_FAILED))
            && let Some(fixture) = self.findings.specs.last().filter(|spec| is_fixture(&spec.name))
            && let Some(cause) = fixture.failures.first().and_then(|messages| messages.last())
        {
            messages.pop();
            messages.retain(|message| message != cause);
            messages.push(cause.clone());
        }
        // The filter is tried on the suite's name too, and only that can select a fixture.
        let selected = name.rsplit_once('.').filter(|_| is_fixture(&name)).map_or(&*name, |(suite, _)| suite);
        self.findings.specs.push(Spec {
            framework: Some(Framework::Gocheck),
            focus: format!("^{}$", crate::go::name::quote_pattern(selected)),
            name,
            failures: vec![messages],
            log_line: block.log_line,
            log_end_line: block.log_end_line,
            output,
            ..Spec::default()
        });
    }
}

fn messages(log: &str) -> Vec<Message> {
    let lines: Vec<&str> = log.lines().collect();
    let (mut rest, mut messages) = (&lines[..], Vec::new());
    while let Some(first) = rest.first().filter(|_| messages.len() < MOST_MESSAGES) {
        let (found, length) = match first.strip_prefix("... ") {
            Some(note) if note.starts_with("Panic: ") => panic(rest),
            Some(note) if note.starts_with("Error: ") => (Some(message(note.into(), None)), 1),
            _ => failed_check(rest),
        };
        messages.extend(found);
        rest = &rest[length.max(1)..];
    }
    messages
}

fn call_position(line: &str) -> Option<Position<'_>> {
    Position::parse(line.strip_suffix(':').filter(|_| !line.starts_with([' ', '\t']))?)
}

/// A call in the method, the one in its helper if there is one, and notes. Also tells how many lines they take.
fn failed_check(lines: &[&str]) -> (Option<Message>, usize) {
    let Some(position) = call_position(lines[0]) else { return (None, 1) };
    let is_code = |line: &&&str| line.starts_with("    ") || line.is_empty() || call_position(line).is_some();
    let (code, rest) = lines.split_at(lines.iter().take_while(is_code).count());
    if !rest.first().is_some_and(|line| line.starts_with("... ")) {
        return (None, code.len());
    }
    let notes = rest.iter().take_while(|line| !line.is_empty() && heading(line.as_bytes()).is_none());
    let notes: Vec<&str> = notes.map(|line| line.strip_prefix("... ").unwrap_or(line)).collect();
    let call = code.rsplit(|line| call_position(line).is_some()).next().unwrap_or_default();
    let call = &call[call.iter().take_while(|line| line.trim_ascii_start().starts_with("//")).count()..];
    let text = match notes.join("\n") {
        notes if notes.starts_with("Error: ") => notes["Error: ".len()..].into(),
        notes => format!("{}\n{notes}", dedented(call)),
    };
    let (got, want) = value("obtained ", &notes).zip(value("expected ", &notes)).unzip();
    (Some(Message { got, want, ..message(text, Some(position)) }), code.len() + notes.len())
}

/// The value of `obtained int = 7`. A string of several lines goes on in indented notes.
fn value(label: &str, notes: &[&str]) -> Option<String> {
    let at = notes.iter().position(|note| note.starts_with(label))?;
    let more = &notes[at + 1..];
    let more = &more[..more.iter().take_while(|note| note.starts_with("    ")).count()];
    Some(if more.is_empty() { notes[at].split_once(" = ")?.1.into() } else { dedented(more) })
}

/// `... Panic: boom (PC=0x48E8E4)`, a blank line, and then `file:line` and `  in function` for each frame.
fn panic(lines: &[&str]) -> (Option<Message>, usize) {
    let length = lines.iter().take_while(|line| !line.is_empty() && heading(line.as_bytes()).is_none()).count();
    let value = lines[..length].join("\n");
    let value = &value["... Panic: ".len()..];
    let stack = lines.get(length + 1..).unwrap_or_default().chunks_exact(2);
    let stack = stack.take_while(|frame| frame[1].starts_with("  in "));
    let frames: Vec<Position> = stack.filter_map(|frame| Position::parse(frame[0])).collect();
    // The innermost frame is the runtime's, which shows where Go's own source is.
    let go_source = frames.first().and_then(|frame| frame.file.strip_suffix("runtime/panic.go"));
    let is_gos = |file: &str| match go_source {
        Some("") => !file.split('/').next().unwrap_or_default().contains('.'),
        Some(root) => file.starts_with(root),
        None => file.contains("/runtime/"),
    };
    let position = frames.iter().find(|frame| !is_gos(frame.file) && !is_dependency(frame.file.as_bytes()));
    let text = format!("panic: {}", value.rsplit_once(" (PC=0x").map_or(value, |(value, _)| value));
    (Some(message(text, position.copied())), length + 2 * frames.len())
}

/// For each line of a method's output, whether it is a heading or a part of a message.
pub fn frame_lines(lines: &[&str]) -> Vec<bool> {
    let mut is_code = false;
    let is_frame = |line: &&str| {
        is_code = call_position(line).is_some() || (is_code && line.starts_with("    "));
        is_code || line.starts_with("... ") || heading(line.as_bytes()).is_some()
    };
    lines.iter().map(is_frame).collect()
}
