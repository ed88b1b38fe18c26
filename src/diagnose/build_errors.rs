//! Makes problems of what the compiler, the linker or vet printed.

use crate::ansi::without_codes;
use crate::go::build;
use crate::report::{Problem, ProblemKind};
use crate::scan::fields::split_word;
use crate::scan::text;

pub const MOST_DIAGNOSTICS: usize = 100;

/// One problem for each error with a position, or else one for the whole text.
pub fn problems(import_path: &str, log_line: u32, output: &str, is_setup: bool) -> Vec<Problem> {
    let mut scratch = Vec::new();
    let plain = without_codes(output.as_bytes(), &mut scratch);
    let (path, variant) = split_word(import_path.as_bytes());
    let blank = Problem { import_path: text(path), log_line, ..Problem::default() };
    let (mut problems, mut unplaced): (Vec<Problem>, Vec<u8>) = Default::default();
    let (mut is_vet, mut continues) = (false, false);
    for (offset, line) in plain.split(|&byte| byte == b'\n').enumerate().filter(|(_, line)| !line.is_empty()) {
        is_vet |= build::is_vet_header(line) || line.starts_with(b"vet: ");
        let found = build::diagnostic(line).filter(|found| build::is_error(found) && problems.len() < MOST_DIAGNOSTICS);
        if let Some(found) = found {
            let (message, file, column) = (text(found.text), text(found.file), found.column.unwrap_or(0));
            let log_line = log_line.saturating_add(offset as u32);
            problems.push(Problem { message, file, line: found.line, column, log_line, ..blank.clone() });
            continues = true;
        } else if let Some(last) = problems.last_mut().filter(|_| continues && line[0].is_ascii_whitespace()) {
            last.message += &format!("\n{}", text(line));
        } else if !line.starts_with(b"# ") {
            unplaced.extend_from_slice(line);
            unplaced.push(b'\n');
            continues = false;
        }
    }
    // Early vet had no header of its own, but the compiler names the test variant for errors in test files.
    is_vet |= variant.is_empty() && problems.first().is_some_and(|first| first.file.ends_with("_test.go"));
    if problems.is_empty() {
        let message = if unplaced.is_empty() { "The build failed.".into() } else { text(unplaced.trim_ascii_end()) };
        problems.push(Problem { message, ..blank });
    }
    let kind = if is_setup {
        ProblemKind::Setup
    } else if is_vet {
        ProblemKind::Vet
    } else {
        ProblemKind::Build
    };
    problems.iter_mut().for_each(|problem| problem.kind = kind);
    problems
}
