//! Assertion libraries, one file each.

mod go_cmp;
mod goleak;
mod gomega;
mod gomock;
mod gotest_tools;
mod quicktest;
mod testify;
mod testify_mock;
mod testify_suite;

use crate::go::position::frame_position;
use crate::report::Message;
use crate::scan::fields::find;
use crate::scan::text;

/// Each tells whether a logged message is its library's, and if so makes it into the failure that it reports.
/// go-cmp is last, since the others quote its diffs.
const LIBRARIES: [fn(&mut Message) -> bool; 9] = [
    testify::read,
    testify_mock::read,
    testify_suite::read,
    gomock::read,
    quicktest::read,
    gotest_tools::read,
    goleak::read,
    gomega::read,
    go_cmp::read,
];

/// Tells whether a library wrote the message. If so, it gets `got`, `want` and the user's line, where they can be told.
pub fn read(message: &mut Message) -> bool {
    LIBRARIES.iter().any(|read| read(message))
}

/// Whether a library logged this beside a failure, to which it adds nothing.
pub fn is_remark(message: &Message) -> bool {
    gomock::is_remark(&message.text) || testify_mock::is_remark(&message.text)
}

/// Whether a library's failure is of a kind that it reports with `t.Log`, before it fails the test in silence.
pub fn is_never_marked(message: &Message) -> bool {
    message.text.starts_with(gotest_tools::OPENING) || message.text.starts_with(testify_mock::MISSING_CALL)
}

/// `str::split_once`, without the standard library's large searcher.
fn split<'a>(whole: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    find(whole.as_bytes(), separator.as_bytes()).map(|at| (&whole[..at], &whole[at + separator.len()..]))
}

fn compare(message: &mut Message, sides: Option<(String, String)>) {
    if let Some((got, want)) = sides {
        (message.got, message.want) = (Some(got), Some(want));
    }
}

/// Whether a value of this name is the one that the test wants.
fn names_want(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["want", "exp", "golden"].iter().any(|part| split(&name, part).is_some())
}

/// A place in a trace.
struct Caller {
    file: String,
    line: u32,
}

impl Caller {
    /// Reads `/src/cart_test.go:12`, unless it lies in Go's runtime or in a dependency.
    fn of_user(position: &str) -> Option<Self> {
        let (file, line) = frame_position(position.as_bytes())?;
        let file = text(file);
        let foreign = ["/pkg/mod/", "/vendor/", "/stretchr/testify", "/src/runtime/", "/src/reflect/", "/src/testing/"];
        let is_users = file.ends_with(".go") && foreign.iter().all(|folder| split(&file, folder).is_none());
        (is_users || file.ends_with("_test.go")).then_some(Self { file, line })
    }

    fn place(self, message: &mut Message) {
        (message.file, message.line) = (self.file, self.line);
    }
}

/// Go names the library's own line when there is no test above it on the stack, as in a cleanup, or when it is old.
fn is_in_test_file(message: &Message) -> bool {
    message.file.ends_with("_test.go")
}
