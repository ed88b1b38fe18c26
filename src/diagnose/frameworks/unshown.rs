//! Takes out of some output the lines of a framework's that a report already shows as specs and messages.

use super::text::without_colours;
use super::{FrameworkWatch, ginkgo, gocheck};
use crate::report::{Framework, Message};
use crate::scan::HashMap;

/// The lines of a Go test's or a package's output, without those of each whole report of failures.
pub fn around_reports(lines: Vec<&str>) -> Vec<&str> {
    let (mut watch, mut kept, mut report_start) = (FrameworkWatch::default(), Vec::new(), 0);
    for line in lines {
        if !watch.is_reading() {
            report_start = kept.len();
        }
        kept.push(line);
        if let Some(findings) = watch.line(format!("{line}\n").as_bytes(), 0)
            && (!findings.specs.is_empty() || findings.messages.iter().any(|message| !message.file.is_empty()))
        {
            kept.truncate(report_start);
        }
    }
    kept.retain(|line| !line.is_empty() || report_start == 0);
    kept
}

/// The lines that a spec printed itself, and its stack.
pub fn in_spec<'a>(output: &'a str, framework: Framework, messages: &[Message]) -> Vec<&'a str> {
    let shown = messages.iter().flat_map(|message| message.text.lines());
    let shown: HashMap<Box<[u8]>, usize> = shown.map(|line| (core_of(line).as_bytes().into(), 0)).collect();
    let plain = without_colours(output);
    let plain: Vec<&str> = plain.lines().collect();
    let is_frame = match framework {
        Framework::Ginkgo => ginkgo::frame_lines(&plain),
        Framework::Gocheck => gocheck::frame_lines(&plain),
    };
    let is_new = |line: &str| !core_of(line).is_empty() && !shown.contains_key(core_of(line).as_bytes());
    let lines = output.lines().zip(plain.iter().zip(is_frame));
    lines.filter(|(_, (plain, is_frame))| !is_frame && is_new(plain)).map(|(line, _)| line).collect()
}

/// A line without the labels that differ between the output and a message.
fn core_of(line: &str) -> &str {
    let labels = ginkgo::FAILURE_LABELS.iter().chain(&["Test Panicked", "panic:"]);
    labels.fold(line.trim_ascii(), |line, label| line.strip_prefix(label).unwrap_or(line).trim_ascii_start())
}
