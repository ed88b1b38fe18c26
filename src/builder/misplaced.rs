//! Output that early versions of `go test -json` give to the wrong test.
//!
//! They give each line to the last test that had a result. But here the indentation shows that it is TestCart's:
//!
//! ```text
//! {"Test":"TestCart/add","Output":"    --- PASS: TestCart/add (0.00s)\n"}
//! {"Test":"TestCart/add","Output":"    cart_test.go:14: got 2 items, want 1\n"}
//! ```
//!
//! And they do not know that a bare `BenchmarkWrite` starts the next benchmark.

use crate::go::log_entry::logged;
use crate::go::name;
use crate::record::{TestId, TestNames};
use crate::scan::fields::{indent_width, without_line_end};

#[derive(Clone, Copy, Default)]
pub enum Misplaced {
    #[default]
    Nothing,
    /// The last marker was the result of `test`, indented by `indent`. Lines that name it are now `owner`'s.
    Beneath { test: TestId, indent: usize, owner: Option<TestId> },
}

impl Misplaced {
    pub fn beneath(test: TestId, marker: &[u8]) -> Self {
        Self::Beneath { test, indent: indent_width(marker).0, owner: Some(test) }
    }

    /// The test that a line is really from, or `None` for the package.
    pub fn owner(&mut self, named: TestId, line: &[u8], names: &TestNames) -> Option<TestId> {
        let Self::Beneath { test, indent, owner } = self else { return Some(named) };
        if *test != named {
            return Some(named);
        }
        let (name, line) = (names.name(named), without_line_end(line));
        if name::is_benchmark(name) && name::is_benchmark(line) && !line.contains(&b' ') {
            *owner = None;
        } else if let Some((own_indent @ 4.., _)) = logged(line).filter(|found| found.0 <= *indent) {
            let mut ancestors = name::ancestors(name).filter_map(|ancestor| names.find(ancestor));
            *owner = ancestors.nth((*indent - own_indent) / 4).or(*owner);
        }
        *owner
    }
}

/// The lines after the one that announced `benchmark`, in output that no test was given.
pub fn after_announcement<'a>(benchmark: &[u8], output: &'a str) -> Option<&'a str> {
    let (at, _) = output
        .rmatch_indices('\n')
        .find(|(at, _)| output[..*at].rsplit('\n').next().is_some_and(|line| line.as_bytes() == benchmark))?;
    Some(&output[at + 1..])
}
