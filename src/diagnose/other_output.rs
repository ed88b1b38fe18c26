//! What else a failed test or its package printed, beside what its messages and problems already show.

use super::messages::{entries, read_entry};
use super::prints;
use crate::ansi::without_codes;
use crate::go::package_line::{PackageLine, binary_result, is_exit_notice};
use crate::go::{crash, example, name};
use crate::report::paths::base_name;
use crate::report::{Message, Package, Problem};
use std::ops::Range;

/// The lines of `output` that neither the messages nor the problems show.
pub fn unshown<'a>(
    output: &'a str,
    messages: &[Message],
    own_problems: &[&Problem],
    package: &Package,
) -> Vec<&'a str> {
    let (mut lines, mut in_race) = (Vec::new(), false);
    let mut shown = shown_spans(output, messages).into_iter().peekable();
    let (mut scratch, problems) = (Vec::new(), &package.problems);
    let printed = messages
        .first()
        .filter(|message| message.file.is_empty() && message.text.lines().nth(prints::MOST_LINES).is_none());
    for (number, line) in output.trim_end().lines().enumerate() {
        let plain = without_codes(line.as_bytes(), &mut scratch);
        let is_example = example::is_got_line(plain) && messages.iter().any(|message| message.got.is_some());
        let is_shown_crash = || problems.iter().any(|problem| problem.output.starts_with(line));
        if is_example || (crash::opening(plain).is_some() && is_shown_crash()) {
            break;
        }
        while shown.next_if(|span| span.end <= number).is_some() {}
        let is_shown = shown.peek().is_some_and(|span| span.contains(&number));
        let is_rule = crash::is_race_rule(plain) && !problems.is_empty();
        in_race = (in_race && !is_rule) || (crash::is_race_opening(plain) && !problems.is_empty());
        let is_quoted = || own_problems.iter().any(|problem| problem.message.lines().any(|quoted| quoted == line));
        let is_announcement = name::is_benchmark(plain) && !plain.contains(&b' ');
        let is_shown = is_shown
            || printed
                .is_some_and(|printed| printed.text.lines().any(|shown| shown.trim().as_bytes() == plain.trim_ascii()));
        if !is_shown && !in_race && !is_rule && !is_announcement && !is_quoted() {
            lines.push(line.strip_prefix("    ").unwrap_or(line));
        }
    }
    lines
}

/// Which lines of `output` the messages were made of.
fn shown_spans(output: &str, messages: &[Message]) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    for entry in if messages.is_empty() { Vec::new() } else { entries(output) } {
        let (span, logged) = (entry.span.clone(), read_entry(entry).message);
        // A loop or a helper logs many things from one line.
        let is_it = |message: &Message| {
            message.line == logged.line
                && base_name(&message.file) == base_name(&logged.file)
                && message.text == logged.text
        };
        spans.extend(messages.iter().any(is_it).then_some(span));
    }
    spans
}

/// The package's own output without Go's closing lines.
pub fn of_package<'a>(package: &'a Package, own_problems: &[&Problem]) -> Vec<&'a str> {
    let mut lines = unshown(&package.output, &[], own_problems, package);
    lines.retain(|line| {
        let line = line.as_bytes();
        !line.is_empty() && PackageLine::parse(line).is_none() && binary_result(line).is_none() && !is_exit_notice(line)
    });
    lines
}
