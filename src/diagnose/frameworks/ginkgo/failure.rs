//! Why a spec failed, from the lines beneath its name.

use super::lines::FAILURE_LABELS;
use crate::diagnose::assertions;
use crate::diagnose::frameworks::text::{Position, dedented, message};
use crate::go::stack::{self, first_user_frame};
use crate::go::user_code::is_dependency;
use crate::report::Message;

const MOST_MESSAGES: usize = 100;
const STACK_TITLE: &str = "Full Stack Trace";
const PANIC_TITLE: &str = "Test Panicked";

/// Ginkgo 1 prints the message, its position, and for a panic the stack.
pub fn of_version_1(lines: &[&str], spec: Option<Position>) -> Vec<Message> {
    let (lines, stack) = split_at_stack(lines);
    let last_position = lines.iter().enumerate().rev().find_map(|(at, line)| Some((at, Position::parse(line)?)));
    let (length, position) = last_position.unzip();
    let text = dedented(&lines[..length.unwrap_or(lines.len())]);
    vec![placed(text, position, stack, spec)]
}

/// The messages of each attempt. `streamed` is what came before the header, where `-vv` puts the failures.
pub fn of_version_2(streamed: &[&str], reported: &[&str], spec: Option<Position>) -> Vec<Vec<Message>> {
    // The captured output and the timeline come first, each between `Title >>` and `<< Title`.
    let is_section_end = |line: &&str| {
        let title = line.strip_prefix("  << ").map(|title| title.strip_prefix("End ").unwrap_or(title));
        title.is_some_and(|title| ["Timeline", "Captured ", "Report Entries"].iter().any(|it| title.starts_with(it)))
    };
    let (sections, last) = reported.split_at(reported.iter().rposition(is_section_end).map_or(0, |at| at + 1));
    let timeline = [streamed, sections].concat();
    let is_retry = |line: &&str| line.trim_ascii().starts_with("Attempt #") && line.contains(" Failed.  Retrying");
    let mut attempts: Vec<Vec<Message>> = timeline.split(is_retry).map(|lines| labelled(lines, spec)).collect();
    let mut messages = labelled(last, spec);
    if messages.is_empty() && last.iter().any(|line| position_beneath(line).is_some()) {
        // Before 2.5, a message has no label.
        messages.push(read_failure(last, "", spec));
    }
    if let Some(attempt) = attempts.last_mut().filter(|_| !messages.is_empty()) {
        *attempt = messages;
    }
    attempts
}

/// The failures that begin `[FAILED] Expected`.
fn labelled(lines: &[&str], spec: Option<Position>) -> Vec<Message> {
    let starts: Vec<(usize, &str)> =
        lines.iter().enumerate().filter_map(|(at, line)| Some((at, label_of(line)?))).take(MOST_MESSAGES).collect();
    let ends = starts.iter().skip(1).map(|start| start.0).chain([lines.len()]);
    starts.iter().zip(ends).map(|(&(start, label), end)| read_failure(&lines[start..end], label, spec)).collect()
}

fn label_of(line: &str) -> Option<&'static str> {
    let line = line.strip_prefix("  ")?;
    let label = FAILURE_LABELS.into_iter().find(|label| line.starts_with(label))?;
    Some(label).filter(|_| !is_timeline_mark(line))
}

/// `[FAILED] in [It] - cart_test.go:22` only marks the moment of a failure.
pub fn is_timeline_mark(line: &str) -> bool {
    FAILURE_LABELS.iter().any(|label| line.strip_prefix(label).is_some_and(|rest| rest.starts_with(" in [")))
}

/// The message, then `In [It] at: cart_test.go:22`, and for a panic its value and stack.
fn read_failure(lines: &[&str], label: &str, spec: Option<Position>) -> Message {
    let beneath = lines.iter().enumerate().find_map(|(at, line)| Some((at, position_beneath(line)?)));
    let (length, position) = beneath.unzip();
    let (text, rest) = lines.split_at(length.unwrap_or(lines.len()));
    let (value, stack) = split_at_stack(rest.get(1..).unwrap_or_default());
    let text = dedented(text);
    let mut text: String = text.strip_prefix(label).unwrap_or(&text).trim_ascii_start().into();
    if text.starts_with("Failure recorded during attempt ") {
        text = text.split_once('\n').unwrap_or_default().1.into();
    }
    if text == PANIC_TITLE {
        text += &format!("\n{}", dedented(value));
    }
    placed(text, position, stack, spec)
}

/// `In [It] at: cart_test.go:22 @ 01/02/26 03:04:05.678`, or what `--github-output` prints in its place.
pub fn position_beneath(line: &str) -> Option<Position<'_>> {
    let line = line.trim_ascii();
    if let Some(command) = line.strip_prefix("::error file=") {
        let (file, rest) = command.split_once(",line=")?;
        return Some(Position { file, line: rest.split(':').next()?.parse().ok()? });
    }
    let position = line.strip_prefix("In [")?.split_once("] at: ")?.1;
    Position::parse(position.rsplit_once(" @ ").map_or(position, |(position, _)| position))
}

fn split_at_stack<'a, 'b>(lines: &'a [&'b str]) -> (&'a [&'b str], &'a [&'b str]) {
    lines.split_at(lines.iter().position(|line| line.trim_ascii() == STACK_TITLE).unwrap_or(lines.len()))
}

/// The message at the user's own line. Ginkgo's position is the runtime's for a nil pointer, and a library's for an
/// assertion that does not mark itself as a helper.
fn placed(text: String, position: Option<Position>, stack: &[&str], spec: Option<Position>) -> Message {
    let stack = stack::parse_untitled(stack.join("\n").as_bytes());
    let frame = first_user_frame(&stack).map(|frame| Position { file: &frame.file, line: frame.line });
    let own = position.filter(|position| !is_dependency(position.file.as_bytes()));
    if let Some(value) = text.strip_prefix(PANIC_TITLE) {
        return message(format!("panic: {}", value.trim_ascii()), frame.or(own).or(spec));
    }
    let mut message = message(text, own.or(frame).or(spec).or(position));
    assertions::read(&mut message);
    message
}
