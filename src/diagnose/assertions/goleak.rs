//! goleak's `VerifyNone`: `found unexpected goroutines:`, then their stacks.

use super::{Caller, is_in_test_file};
use crate::report::Message;

pub fn read(message: &mut Message) -> bool {
    if !message.text.starts_with("found unexpected goroutines:") {
        return false;
    }
    if !is_in_test_file(message) {
        // The line under `created by` is the `go` statement.
        let pairs = message.text.lines().zip(message.text.lines().skip(1));
        let start = pairs.filter(|(line, _)| line.starts_with("created by ")).find_map(|(_, at)| Caller::of_user(at));
        start.into_iter().for_each(|caller| caller.place(message));
    }
    true
}
