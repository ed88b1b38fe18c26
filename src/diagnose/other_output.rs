//! What else a failed test or its package printed, beside what its messages and problems already show.

use crate::ansi::without_codes;
use crate::go::log_entry::logged;
use crate::go::package_line::{PackageLine, binary_result, is_exit_notice};
use crate::go::{crash, example, name};
use crate::report::{Message, Package, Problem};
use crate::scan::fields::indent_width;

/// The lines of `output` that neither the messages nor the problems show.
pub fn unshown<'a>(
    output: &'a str,
    messages: &[Message],
    own_problems: &[&Problem],
    package: &Package,
) -> Vec<&'a str> {
    let (mut lines, mut shown_indent, mut in_race) = (Vec::new(), None, false);
    let (mut scratch, problems) = (Vec::new(), &package.problems);
    for line in output.trim_end().lines() {
        let plain = without_codes(line.as_bytes(), &mut scratch);
        let is_example = example::is_got_line(plain) && messages.iter().any(|message| message.got.is_some());
        let is_shown_crash = || problems.iter().any(|problem| problem.output.starts_with(line));
        if is_example || (crash::opening(plain).is_some() && is_shown_crash()) {
            break;
        }
        let (indent, content) = indent_width(plain);
        shown_indent = shown_indent.filter(|shown| indent > *shown || content.is_empty()).or_else(|| {
            let (indent, found) = logged(plain)?;
            // A loop or a helper logs many things from one line.
            let is_it = |message: &Message| {
                let (opening, logged) = (message.text.lines().next().unwrap_or_default(), found.text.trim_ascii());
                (message.line, message.file.as_bytes()) == (found.line, found.file)
                    && (logged.is_empty()
                        || logged == opening.as_bytes().trim_ascii()
                        || logged.starts_with(b"Error Trace:"))
            };
            messages.iter().any(is_it).then_some(indent)
        });
        let is_rule = crash::is_race_rule(plain) && !problems.is_empty();
        in_race = (in_race && !is_rule) || (crash::is_race_opening(plain) && !problems.is_empty());
        let is_quoted = || own_problems.iter().any(|problem| problem.message.lines().any(|quoted| quoted == line));
        let is_announcement = name::is_benchmark(plain) && !plain.contains(&b' ');
        if shown_indent.is_none() && !in_race && !is_rule && !is_announcement && !is_quoted() {
            lines.push(line.strip_prefix("    ").unwrap_or(line));
        }
    }
    lines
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
