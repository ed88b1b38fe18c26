//! testify's `mock`, and so mockery's. It ends each complaint with the calls that led there, innermost first.
//!
//! ```text
//! mock.go:351: mock: Unexpected Method Call
//!     ...
//!     Diff: 0: FAIL:  (string=bob) != (string=ann)
//!     at: [/src/mail/mocks.go:88 /src/mail/mail_test.go:107]
//! ```

use super::{Caller, compare, is_in_test_file, split};
use crate::report::Message;

pub const MISSING_CALL: &str = "FAIL:\t";
const OPENINGS: [&str; 4] = ["mock: Unexpected Method Call", "assert: mock: ", MISSING_CALL, "\u{274c}\t"];

pub fn read(message: &mut Message) -> bool {
    let said = message.text.trim_ascii_start().to_owned();
    let is_count = said.starts_with("FAIL: ") && split(&said, " expectation(s) were met").is_some();
    if !is_count && !OPENINGS.iter().any(|opening| said.starts_with(opening)) {
        return false;
    }
    let trace = said.lines().rev().find_map(|line| line.trim_ascii().strip_prefix("at: [")?.strip_suffix(']'));
    // `FAIL:` and a tab is also how a script or a nested `go test` may begin a line.
    if trace.is_none() && said.starts_with(MISSING_CALL) && !said.ends_with(')') {
        return false;
    }
    if !is_in_test_file(message) {
        let callers = trace.unwrap_or_default().split(' ').filter_map(Caller::of_user);
        let outermost = callers.max_by_key(|caller| caller.file.ends_with("_test.go"));
        outermost.into_iter().for_each(|caller| caller.place(message));
    }
    let argument = said.lines().find_map(|line| split(split(line, ": FAIL:  ")?.1, " != "));
    compare(message, argument.map(|(got, want)| (got.into(), want.into())));
    message.text = said;
    true
}

/// `AssertExpectations` also lists the calls that were made.
pub fn is_remark(said: &str) -> bool {
    said.starts_with("PASS:\t") || said.starts_with("\u{2705}\t")
}
