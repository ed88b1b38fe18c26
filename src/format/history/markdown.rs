//! A history for a job summary or an issue.

use super::{LEGEND, MOST_CAUSES, Section, package_name, squeezed, strip, test_name, totals};
use crate::compare::history::{History, HistoryTest};
use crate::format::markdown::{Page, code};
use crate::format::{Writer, words};

pub fn write(history: &History, out: &mut Writer) {
    let mut page = Page::new(format!("## Go test history\n\n**{}**\n", totals(history)), out.options);
    for section in Section::ALL {
        let tests = section.tests(history);
        let columns = match section {
            Section::Slower => "| Test | Package | Time |\n|---|---|---|",
            _ => "| Test | Package | Failures | Results | Causes |\n|---|---|---|---|---|",
        };
        let heading = format!("\n### {}\n\n{columns}\n", section.title());
        page.section(&heading, "test", 60, tests.len(), &|at| row(section, tests[at], history));
    }
    let has_strips = history.tests.iter().chain(&history.packages).any(|test| test.failures > 0);
    page.section("\n", "legend", 100, usize::from(has_strips), &|_| format!("Oldest run first: `{LEGEND}`\n"));
    page.section("\n### Notes\n\n", "note", 100, history.notes.len(), &|at| {
        format!("- {}\n", code(&history.notes[at]))
    });
    page.finish(out);
}

fn row(section: Section, test: &HistoryTest, history: &History) -> String {
    let (name, package) = (code(test_name(test)), code(package_name(test)));
    let finding = section.finding(test, history, &code);
    if section == Section::Slower {
        return format!("| {name} | {package} | {finding} |\n");
    }
    let all = section.causes(test);
    let shown = all.iter().take(MOST_CAUSES);
    let mut causes: Vec<String> =
        shown.map(|cause| format!("{}× {}", cause.runs.len(), code(&squeezed(&cause.message)))).collect();
    causes.extend((all.len() > MOST_CAUSES).then(|| words::counted(all.len() - MOST_CAUSES, "more cause")));
    format!("| {name} | {package} | {finding} | `{}` | {} |\n", strip(test), causes.join("<br>"))
}
