//! A history for a terminal.

use super::{LEGEND, MOST_CAUSES, Section, package_name, strip, test_name, totals};
use crate::compare::history::{History, HistoryTest};
use crate::format::safe::one_line;
use crate::format::summary::{BOLD, DIM, GREEN, RED, YELLOW};
use crate::format::{Writer, words};

const MOST_TESTS: usize = 50;
const LONGEST_CAUSE_BYTES: usize = 200;

pub fn write(history: &History, out: &mut Writer) {
    let mut has_strips = false;
    for section in Section::ALL {
        let tests = section.tests(history);
        if tests.is_empty() {
            continue;
        }
        out.paint(BOLD, section.title());
        out.put("\n");
        tests.iter().take(MOST_TESTS).for_each(|test| entry(section, test, history, out));
        if tests.len() > MOST_TESTS {
            out.put(&format!("  and {} more; --format json has them all\n", tests.len() - MOST_TESTS));
        }
        out.put("\n");
        has_strips |= section != Section::Slower;
    }
    if has_strips {
        out.paint(DIM, &format!("Oldest run first: {LEGEND}"));
        out.put("\n");
    }
    for note in &history.notes {
        out.paint(DIM, &format!("Note: {}", one_line(note, 1000)));
        out.put("\n");
    }
    out.put(&format!("{}\n", totals(history)));
}

fn entry(section: Section, test: &HistoryTest, history: &History, out: &mut Writer) {
    // The mark keeps a name from starting a line, where it could be a workflow command.
    out.put("  • ");
    out.name(BOLD, test_name(test));
    out.paint(DIM, " in ");
    out.name("", package_name(test));
    out.put("  ");
    out.name("", &section.finding(test, history, &str::to_owned));
    out.put("\n");
    if section == Section::Slower {
        return;
    }
    out.put("    ");
    for mark in strip(test).chars() {
        let style = match mark {
            '✓' | '·' => GREEN,
            '✗' => RED,
            '±' => YELLOW,
            _ => DIM,
        };
        out.paint(style, mark.encode_utf8(&mut [0; 4]));
    }
    out.put("\n");
    let causes = section.causes(test);
    for cause in causes.iter().take(MOST_CAUSES) {
        out.paint(DIM, &format!("    {}× ", cause.runs.len()));
        out.paint("", &one_line(&super::squeezed(&cause.message), LONGEST_CAUSE_BYTES));
        out.put("\n");
    }
    if causes.len() > MOST_CAUSES {
        out.paint(DIM, &format!("    and {}", words::counted(causes.len() - MOST_CAUSES, "more cause")));
        out.put("\n");
    }
}
