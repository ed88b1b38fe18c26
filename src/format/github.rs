//! `github`: the summary in log groups, and annotations at the lines that failed.

use super::causes::{self, Cause};
use super::explain::Tone;
use super::safe::{one_line, printable, shortened, without_runner_commands};
use super::{Writer, summary, words};
use crate::report::{Report, Status};
use crate::scan::HashMap;

/// GitHub shows ten errors a step, of 4096 characters each.
const MOST_ANNOTATIONS: usize = 10;
const LONGEST_MESSAGE_BYTES: usize = 3500;
const CONTEXT_LINES: usize = 10;
/// Every line of log text stands behind the summary's gutter, so none can be this token's closing command.
const RESUME_TOKEN: &str = "gotestlog-end-of-output";

/// One place and message, however many tests failed there.
struct Annotation<'a> {
    title: String,
    position: Option<(&'a str, &'a str, u32, u32)>,
    message: String,
    repeats: usize,
    /// Its rank by the baseline, and how many earlier annotations its package has.
    rank: (u8, usize),
}

pub fn write(report: &Report, out: &mut Writer) {
    if !out.options.packages_shown && !report.packages.is_empty() {
        group(&words::counted(report.packages.len(), "package"), out, &|out| summary::packages(report, out));
    }
    fenced(out, &|out| summary::extras(report, out));
    let causes = causes::of_report(report);
    for cause in &causes {
        let title = format!("✗ {} in {}", one_line(&cause.title(), 200), words::package_label(cause.package));
        let title = title + cause.baseline_remark();
        group(&title, out, &|out| summary::failure(cause, out));
    }
    let mut annotations = distinct(&causes);
    if annotations.is_empty() && report.status != Status::Pass {
        let message = if report.status == Status::Empty {
            format!("{}\n{}", words::NO_RESULTS, report.output)
        } else {
            words::totals(report)
        };
        annotations.push(Annotation { title: "go test".into(), position: None, message, repeats: 0, rank: (0, 0) });
    }
    annotations.iter().take(MOST_ANNOTATIONS).for_each(|annotation| annotate(annotation, out));
    if annotations.len() > MOST_ANNOTATIONS {
        out.put(&format!(
            "GitHub shows ten annotations; the groups above have {} more.\n",
            annotations.len() - MOST_ANNOTATIONS
        ));
    }
    fenced(out, &|out| summary::ending(report, out));
}

fn group(title: &str, out: &mut Writer, body: &dyn Fn(&mut Writer)) {
    out.put(&format!("::group::{}\n", escaped(&one_line(title, 400), false)));
    fenced(out, body);
    out.put("::endgroup::\n");
}

/// The runner shows both lines of a fence in the log, so there is one only around text that it might obey.
fn fenced(out: &mut Writer, body: &dyn Fn(&mut Writer)) {
    let mut text = Vec::new();
    let mut inner = Writer::new(out.options, &mut text);
    body(&mut inner);
    inner.flush();
    if has_runner_command(&text) {
        out.put(&format!("::stop-commands::{RESUME_TOKEN}\n"));
        out.bytes.append(&mut text);
        out.put(&format!("::{RESUME_TOKEN}::\n"));
    } else {
        out.bytes.append(&mut text);
    }
    out.offer();
}

fn has_runner_command(text: &[u8]) -> bool {
    let is_command = |line: &str| line.trim_start().starts_with("::") || line.contains("##[");
    String::from_utf8_lossy(text).split(['\n', '\r']).any(is_command)
}

/// The annotations in the order in which to spend the ten: new failures first, and each package's first before any second.
fn distinct<'a>(causes: &[Cause<'a>]) -> Vec<Annotation<'a>> {
    let mut annotations: Vec<Annotation> = Vec::new();
    let mut seen: HashMap<Box<[u8]>, usize> = HashMap::default();
    for cause in causes {
        let builds = cause.problems.iter().filter(|problem| problem.kind.is_build());
        let mut found: Vec<_> =
            builds.map(|problem| (Some(cause.problem_position(problem)), problem.message.clone())).collect();
        if found.is_empty() {
            let own = cause.position().map(|(_, file, line, column)| words::position(file, line, column));
            let pieces = cause.explain(CONTEXT_LINES).into_iter();
            // The annotation stands beside the code.
            let pieces = pieces.filter(|(tone, text)| *tone != Tone::Code && Some(text) != own.as_ref());
            found.push((cause.position(), pieces.map(|(_, text)| text).collect::<Vec<_>>().join("\n")));
        }
        for (position, message) in found {
            let key = match position.filter(|position| !position.1.is_empty()) {
                Some((package, file, line, column)) => format!("{package}\0{file}\0{line}\0{column}"),
                None => format!("{}\0{}", cause.package.name, cause.headline()),
            };
            let at = *seen.entry(key.into_bytes().into()).or_insert(annotations.len());
            if let Some(known) = annotations.get_mut(at) {
                known.repeats += 1 + cause.alike.len();
                continue;
            }
            let rank = seen.entry(cause.package.name.as_bytes().into()).or_insert(0);
            *rank += 1;
            let title = format!("{} in {}", one_line(&cause.title(), 120), words::package_label(cause.package));
            let title = title + cause.baseline_remark();
            let (repeats, rank) = (cause.alike.len(), (cause.baseline_rank(), *rank));
            annotations.push(Annotation { title, position, message, repeats, rank });
        }
    }
    annotations.sort_by_key(|annotation| annotation.rank);
    annotations
}

fn annotate(annotation: &Annotation, out: &mut Writer) {
    let (package, file, line, column) = annotation.position.unwrap_or_default();
    let mut message = annotation.message.clone();
    out.put("::error ");
    match out.resolve(package, file) {
        Some(path) => {
            out.put(&format!("file={},line={line},", escaped(&one_line(&path, 1000), true)));
            if column > 0 {
                out.put(&format!("col={column},"));
            }
        }
        None if !file.is_empty() => message = format!("{}: {message}", words::position(file, line, column)),
        None => {}
    }
    let mut message = printable(&message, false);
    // Escapes count against GitHub's limit in some places, so the escaped length is what must fit.
    let mut longest = LONGEST_MESSAGE_BYTES;
    while escaped(&shortened(&message, longest), false).len() > LONGEST_MESSAGE_BYTES + 8 {
        longest = longest * 3 / 4;
    }
    message = shortened(&message, longest);
    if annotation.repeats > 0 {
        message += &format!("\n\nand {} like it", words::counted(annotation.repeats, "more failure"));
    }
    out.put(&format!("title={}::{}\n", escaped(&one_line(&annotation.title, 240), true), escaped(&message, false)));
}

fn escaped(text: &str, is_property: bool) -> String {
    let mut out = String::new();
    for character in without_runner_commands(text).chars() {
        match character {
            '%' => out += "%25",
            '\n' => out += "%0A",
            ':' if is_property => out += "%3A",
            ',' if is_property => out += "%2C",
            _ => out.push(character),
        }
    }
    out
}
