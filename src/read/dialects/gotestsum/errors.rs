//! The `=== Errors` section: what the go command wrote to standard error, without its `# package` headers.

use super::LONGEST_HELD_BYTES;
use crate::go::build;
use crate::input::{Line, LineKind, LineStore};
use crate::read::go_command::GoCommand;
use crate::read::recorder::Recorder;
use crate::record::LooseRecord;
use crate::scan::fields::{contains, starts_with_any};

const MOST_QUOTED_LINES: usize = 10;

#[derive(Default)]
pub struct Errors {
    pub lines: LineStore,
}

impl Errors {
    pub fn push(&mut self, line: &Line) {
        if line.kind == LineKind::Text && !line.text.trim_ascii().is_empty() && self.lines.weight() < LONGEST_HELD_BYTES
        {
            self.lines.push(line);
        }
    }

    /// gotestsum counts a linker's or a C compiler's warning as an error, and still exits with 0.
    pub fn are_warnings(&self) -> bool {
        let is_harmless = |line: &[u8]| {
            starts_with_any(line, &[" ", "\t", "# ", "In file included", "go: downloading "])
                || ["warning", "note: ", ": In function", ": in function"]
                    .iter()
                    .any(|word| contains(line, word.as_bytes()))
        };
        !self.lines.is_empty() && self.lines.iter().all(|line| is_harmless(line.text) && compile_error(&line).is_none())
    }

    /// Sends the compiler's errors as the builds of their folders, unless they were read as they came.
    pub fn send(&self, go: &mut GoCommand, out: &mut Recorder) {
        let Some(first) = self.lines.iter().find(|line| compile_error(line).is_some()) else { return };
        go.seen.is_red = true;
        if go.builds.first_error().is_some() {
            return go.builds.fail_unblamed(&first, out);
        }
        let mut folder = None;
        for line in self.lines.iter() {
            if let Some(file) = compile_error(&line) {
                let import_path =
                    file.iter().rposition(|byte| b"/\\".contains(byte)).map_or(&b"."[..], |at| &file[..at]);
                if folder.replace(import_path) != Some(import_path) {
                    out.loose(&line, &LooseRecord::BuildFailed { import_path });
                }
            } else if !line.text[0].is_ascii_whitespace() {
                folder = None;
            }
            if let Some(import_path) = folder {
                out.loose(&line, &LooseRecord::BuildOutput { import_path, text: line.text });
            }
        }
    }

    /// The first errors, and then `last_line`.
    pub fn before(&self, last_line: &[u8]) -> Vec<u8> {
        self.lines.iter().take(MOST_QUOTED_LINES).flat_map(|line| line.text).chain(last_line).copied().collect()
    }
}

/// The Go file that the line finds fault with.
fn compile_error<'a>(line: &Line<'a>) -> Option<&'a [u8]> {
    build::diagnostic(line.body())
        .filter(|found| found.file.ends_with(b".go") && build::is_error(found))
        .map(|found| found.file)
}
