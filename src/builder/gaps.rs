//! How a report lists a gap. Its released format has only packages, so a gap is written as an entry without a name.

use crate::diagnose::last_words::QUOTED_LINES;
use crate::record::Place;
use crate::report::kept_output::Tail;
use crate::report::{Package, Problem, ProblemKind, Status};
use crate::scan::text;
use crate::verdict::Gap;

/// For a gap that `message` describes.
pub fn entry(gap: Gap, source: &str, message: String) -> Package {
    let kind = if gap.status() == Status::Fail { ProblemKind::Exit } else { ProblemKind::Truncated };
    let problems = vec![Problem { kind, message, ..Problem::default() }];
    Package { source: source.into(), status: gap.status(), problems, ..Package::default() }
}

/// For a gap that some lines at `place` tell of.
pub fn entry_at(gap: Gap, source: &[u8], place: Place, lines: &[u8]) -> Package {
    let mut tail = Tail::default();
    tail.push(lines);
    let mut entry = entry(gap, &text(source), tail.last_lines(QUOTED_LINES));
    (entry.log_line, entry.log_end_line, entry.problems[0].log_line) = (place.line, place.line, place.line);
    Package { output: text(lines), start: crate::time::parse(place.time), ..entry }
}
