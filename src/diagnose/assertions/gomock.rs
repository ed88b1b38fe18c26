//! gomock, both Google's and Uber's.
//!
//! ```text
//! store_test.go:24: Unexpected call to *MockStore.Put([jam]) at /src/store_test.go:24 because:
//!     expected call at /src/store_test.go:23 doesn't match the argument at index 0.
//!     Got: jam (string)
//!     Want: is equal to tea (string)
//! controller.go:97: missing call(s) to *MockStore.Put(is equal to tea (string)) /src/store_test.go:23
//! controller.go:97: aborting test due to missing call(s)
//! ```

use super::{Caller, compare, is_in_test_file, split};
use crate::report::Message;

pub fn read(message: &mut Message) -> bool {
    let said = &message.text;
    let position = if said.starts_with("missing call(s) to ") {
        // Where the call was expected says more than where the test ended.
        said.rmatch_indices(')').find_map(|(at, _)| said[at + 1..].strip_prefix(' '))
    } else if let Some((call, _)) = split(said, " because:").filter(|_| said.starts_with("Unexpected call to ")) {
        let position = call.rmatch_indices(')').find_map(|(at, _)| call[at + 1..].strip_prefix(" at "));
        position.filter(|_| !is_in_test_file(message))
    } else {
        return false;
    };
    let caller = position.and_then(Caller::of_user);
    let sides = split(said, "\nGot: ").and_then(|(_, rest)| split(rest, "\nWant: ")).map(|(got, rest)| {
        let want = split(rest, "\nexpected call at ").map_or(rest, |(want, _)| want);
        (got.into(), want.strip_prefix("is equal to ").unwrap_or(want).into())
    });
    compare(message, sides);
    caller.into_iter().for_each(|caller| caller.place(message));
    true
}

pub fn is_remark(said: &str) -> bool {
    said == "aborting test due to missing call(s)"
}
