//! `markdown`: for a job summary or a comment. It always fits its budget, and says what it left out.

use super::causes::{self, Cause};
use super::safe::{head_and_tail, one_line, printable};
use super::{FormatOptions, Writer, baseline, words};
use crate::options::as_length;
use crate::report::query::Query;
use crate::report::{Report, Status};
use crate::rerun::shell::Shell;

/// GitHub drops a step's summary of over 1 MiB.
const LARGEST_BYTES: usize = 1_000_000;
/// Kept free for the verdict and for saying what was left out.
const RESERVE_BYTES: usize = 600;
const LONGEST_BLOCK_BYTES: usize = 6000;
/// A block has this much more room for each further failure that it lists.
const ALIKE_BYTES: usize = 100;
const CONTEXT_LINES: usize = 30;
const SLOWEST: usize = 10;
const MOST_ROWS: usize = 500;

pub struct Page {
    text: String,
    room: usize,
    left_out: Vec<String>,
}

impl Page {
    pub fn new(opening: String, options: &FormatOptions) -> Self {
        let budget = options.max_bytes.filter(|&bytes| bytes > 0).map_or(LARGEST_BYTES, as_length).min(LARGEST_BYTES);
        Self { text: opening, room: budget.saturating_sub(RESERVE_BYTES), left_out: Vec::new() }
    }

    pub fn finish(mut self, out: &mut Writer) {
        if !self.left_out.is_empty() {
            self.text += &format!("\n_Left out to fit the size limit: {}._\n", self.left_out.join(", "));
        }
        out.put(&self.text);
    }

    /// Adds a heading and as many items as fit in `share` percent of the room that is left.
    pub fn section(&mut self, heading: &str, noun: &str, share: usize, count: usize, item: &dyn Fn(usize) -> String) {
        let end = self.text.len() + self.room.saturating_sub(self.text.len()) / 100 * share;
        let mut shown = 0;
        // Only the room limits how many failures are shown.
        while shown < count && (noun == "failure" || shown < MOST_ROWS) {
            let text = [if shown == 0 { heading } else { "" }, &item(shown)].concat();
            if self.text.len() + text.len() > end {
                break;
            }
            self.text += &text;
            shown += 1;
        }
        self.left_out.extend((shown < count).then(|| words::counted(count - shown, noun)));
    }
}

pub fn write(report: &Report, out: &mut Writer) {
    let shell = out.options.shell;
    let mark = match report.status {
        Status::Pass => "✅",
        Status::Fail => "❌",
        _ => "⚠️",
    };
    let totals = if report.status == Status::Empty { words::NO_RESULTS.into() } else { words::totals(report) };
    let text = format!("## {mark} Go tests: {}\n\n**{totals}**\n", words::verdict(report.status));
    let mut page = Page::new(text + &baseline::markdown_totals(report), out.options);
    page.section("\n", "input text", 100, usize::from(!report.output.is_empty()), &|_| block(&report.output));

    let causes = causes::of_report(report);
    page.section("\n### Failures\n", "failure", 90, causes.len(), &|at| failure(&causes[at], shell));
    baseline::markdown_lists(report, &mut page);

    let label = |package: usize| code(&words::package_label(&report.packages[package]));
    let mut flaky = Query { flaky: Some(true), ..Query::default() }.run(report).tests;
    flaky.retain(|found| !found.test.inherited);
    page.section(
        "\n### Flaky tests\n\n| Test | Package | Failed attempts | First message |\n|---|---|--:|---|\n",
        "flaky test",
        50,
        flaky.len(),
        &|at| {
            let test = &flaky[at].test;
            let failed = test.attempts.iter().filter(|attempt| attempt.status == Status::Fail).count();
            let message =
                test.telling_attempt().and_then(|attempt| attempt.messages.first()).map_or("", |message| &message.text);
            format!(
                "| {} | {} | {failed} of {} | {} |\n",
                code(&test.name),
                label(flaky[at].package),
                test.attempts.len(),
                code(message)
            )
        },
    );

    let slowest = Query { slowest: true, limit: Some(out.options.slowest.unwrap_or(SLOWEST)), ..Query::default() }
        .run(report)
        .tests;
    page.section(
        "\n### Slowest tests\n\n| Test | Package | Time |\n|---|---|--:|\n",
        "slow test",
        50,
        slowest.len(),
        &|at| {
            let found = &slowest[at];
            format!(
                "| {} | {} | {} |\n",
                code(&found.test.name),
                label(found.package),
                words::duration(found.test.elapsed())
            )
        },
    );

    let covered: Vec<(usize, f64)> =
        report.packages.iter().enumerate().filter_map(|(at, package)| Some((at, package.coverage?))).collect();
    page.section(
        "\n### Coverage\n\n| Package | Statements |\n|---|--:|\n",
        "coverage figure",
        90,
        covered.len(),
        &|at| format!("| {} | {}% |\n", label(covered[at].0), words::number(covered[at].1)),
    );

    page.section("\n### Notes\n\n", "note", 100, report.notes.len(), &|at| match report.notes[at].as_str() {
        note if note.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" .,;'()-".contains(&byte)) => {
            format!("- {note}\n")
        }
        note => block(note),
    });
    page.finish(out);
}

fn failure(cause: &Cause, shell: Shell) -> String {
    let test = if cause.test_name().is_empty() { String::new() } else { format!("{} ", code(cause.test_name())) };
    let kind = cause
        .kind()
        .map_or(String::new(), |kind| if test.is_empty() { format!("{kind} ") } else { format!("({kind}) ") });
    let pieces: Vec<String> = cause.explain(CONTEXT_LINES).into_iter().map(|(_, text)| text).collect();
    let command = Some(cause.rerun_command(shell)).filter(|command| command.len() < 1000 && command != "go test");
    let command = command.map_or(String::new(), |command| format!("\n\n$ {command}"));
    format!(
        "\n#### {test}{kind}in {}{}\n\n{}",
        code(&words::package_label(cause.package)),
        cause.baseline_remark(),
        block_within(
            &(pieces.join("\n") + &command),
            LONGEST_BLOCK_BYTES + cause.alike.len().min(MOST_ROWS) * ALIKE_BYTES
        )
    )
}

fn block(text: &str) -> String {
    block_within(text, LONGEST_BLOCK_BYTES)
}

/// A fenced block, with a fence longer than any inside it.
fn block_within(text: &str, longest: usize) -> String {
    let text = head_and_tail(&printable(text, false), longest);
    let fence = "`".repeat(text.split(|character| character != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}\n")
}

/// Text as inline code that is safe in a heading and in a table's cell.
pub fn code(text: &str) -> String {
    let text = one_line(text, 200);
    if !text.contains(['`', '|', '<', '\\']) {
        return if text.trim().is_empty() { String::new() } else { format!("`{text}`") };
    }
    let mut out = String::from("<code>");
    for character in text.chars() {
        match character {
            '/' | '-' | '=' | ',' | '+' => out.push(character),
            _ if character.is_ascii_punctuation() => out += &format!("&#{};", u32::from(character)),
            _ => out.push(character),
        }
    }
    out + "</code>"
}
