//! richgo, which rewrites Go's text line by line. Each line is turned back, and then read as Go's own.
//!
//! ```text
//! START| Total                       === RUN   TestTotal
//!      |     cart_test.go:12: bad        cart_test.go:12: bad
//! FAIL | Total (0.00s)               --- FAIL: TestTotal (0.00s)
//!                                    FAIL
//! FAIL | example.com/cart  0.01s     FAIL    example.com/cart  0.01s
//! ```

use super::fields::{is_path, last_bracket};
use crate::ansi::without_codes;
use crate::go::package_line::{PackageLine, PackageOutcome};
use crate::go::{build, name};
use crate::input::{Line, LineKind};
use crate::read::binary::Binary;
use crate::scan::fields::{contains, indent_width, split_word};
use crate::verdict::stated::LastWord;

/// All are padded to five columns.
const LABELS: [&[u8; 5]; 7] = [b"START", b"PASS ", b"FAIL ", b"SKIP ", b"BUILD", b"COVER", b"     "];

fn split_label(line: &[u8]) -> Option<(&[u8; 5], &[u8])> {
    let (label, rest) = line.split_first_chunk()?;
    let text = rest.strip_prefix(b"| ").or(rest.strip_prefix(b"|").filter(|rest| rest.is_empty()))?;
    LABELS.contains(&label).then_some((label, text))
}

pub fn is_labelled(line: &[u8]) -> bool {
    split_label(line).is_some_and(|(label, text)| *label != *b"     " && go_line(label, text).is_some())
}

#[derive(Default)]
pub struct Richgo {
    /// It has begun on a package's tests, so the lines of a running test are its lines too.
    is_in_package: bool,
}

impl Richgo {
    /// Whether the line could be richgo's. It is not inside a test that Go's own lines began.
    pub fn may_own(&self, line: &Line, binary: &Binary) -> bool {
        (line.has_controls || line.text.get(5) == Some(&b'|')) && (self.is_in_package || !binary.open.any_running())
    }

    /// The lines that Go printed for this one, if it is richgo's.
    pub fn restore(&mut self, line: &Line, binary: &Binary) -> Option<Vec<u8>> {
        let mut scratch = Vec::new();
        let (label, text) =
            split_label(without_codes(line.body(), &mut scratch)).filter(|_| line.kind == LineKind::Text)?;
        if label == b"     " {
            // Compilers draw their carets behind the same gutter.
            let is_caret = !self.is_in_package && text.trim_ascii().first().is_none_or(|byte| b"^~".contains(byte));
            return (!is_caret).then(|| [&unlabelled(text, binary), &b"\n"[..]].concat());
        }
        let restored = go_line(label, text)?;
        let outcome = PackageLine::parse(&restored).map(|parsed| parsed.outcome);
        self.is_in_package = outcome.is_none() && (self.is_in_package || !matches!(label, b"BUILD" | b"COVER"));
        // richgo drops the binary's last word, which a crashed or killed one never said.
        let history = &binary.history;
        let last_word: &[u8] = match outcome {
            _ if binary.open.any_running()
                || history.since_marker.has_crash_opening
                || history.last_word != LastWord::None =>
            {
                b""
            }
            None if label == b"COVER" && history.has_tests() => {
                if history.has_failed {
                    b"FAIL\n"
                } else {
                    b"PASS\n"
                }
            }
            Some(PackageOutcome::Passed) if history.has_tests() && !history.has_failed => b"PASS\n",
            Some(PackageOutcome::Failed) if history.has_failed => b"FAIL\n",
            _ => b"",
        };
        Some([last_word, &restored, b"\n"].concat())
    }
}

fn go_line(label: &[u8; 5], text: &[u8]) -> Option<Vec<u8>> {
    let text = text.trim_ascii();
    let package_line =
        |opening: &[u8]| Some([opening, text].concat()).filter(|line| PackageLine::parse(line).is_some());
    match label {
        b"START" => (!text.contains(&b' ')).then(|| [b"=== RUN   Test", text].concat()),
        b"BUILD" => Some([b"# ", text].concat()).filter(|line| build::header(line).is_some()),
        b"COVER" => {
            Some([b"coverage: ", split_word(text).0, b" of statements"].concat()).filter(|_| contains(text, b"% ["))
        }
        _ if text.starts_with(b"--- ") => Some(text.into()),
        b"PASS " => package_line(b"ok  \t").or_else(|| result(label, text)),
        b"FAIL " => result(label, text).or_else(|| package_line(b"FAIL ")),
        _ => package_line(b"?   \t").or_else(|| result(label, text)),
    }
}

/// richgo drops a name's `Test`. It also loses how deep a subtest is, so all are put one level down.
fn result(label: &[u8; 5], text: &[u8]) -> Option<Vec<u8>> {
    let (test, _) = last_bracket(text).filter(|(test, time)| !test.contains(&b' ') && time.ends_with(b"s"))?;
    let indent: &[u8] = if name::root(test) == test { b"" } else { b"    " };
    Some([indent, b"--- ", &label[..4], b": Test", text].concat())
}

fn unlabelled(text: &[u8], binary: &Binary) -> Vec<u8> {
    let is_header = || {
        is_path(split_word(text).0)
            && split_word(text).0.contains(&b'/')
            && build::header(&[b"# ", text].concat()).is_some()
    };
    match indent_width(text) {
        // Each tab has become two spaces, but stacks are known by theirs.
        (2, rest) if binary.history.since_marker.has_crash_opening => [b"\t", rest].concat(),
        (0, _) if !binary.history.has_tests() && is_header() => [b"# ", text].concat(),
        _ => text.into(),
    }
}
