//! quicktest, and its successor go-quicktest/qt.
//!
//! ```text
//! error:
//!   values are not equal
//! got:
//!   int(1150)
//! want:
//!   int(1200)
//! stack:
//!   /src/cart/cart_test.go:15
//!     c.Assert(total, qt.Equals, 1200)
//! ```

use super::{Caller, compare, is_in_test_file, split};
use crate::report::Message;

/// Leaves out the stack, unless it leads through helpers.
pub fn read(message: &mut Message) -> bool {
    let Some((report, stack)) = split(&message.text, "\nstack:\n  ") else { return false };
    if !report.lines().next().is_some_and(|label| label.ends_with(':')) {
        return false;
    }
    let mut callers = stack.lines().filter(|line| !line.starts_with("    ")).filter_map(Caller::of_user);
    let Some(innermost) = callers.next() else { return false };
    let has_helpers = callers.next().is_some();
    let labels = [("len(got):", "want length:"), ("got:", "want:")];
    let sides = labels.iter().find_map(|(got, want)| value(report, got).zip(value(report, want)));
    if !has_helpers {
        message.text.truncate(report.len());
    }
    compare(message, sides.filter(|(got, want)| !got.starts_with("<s") && !want.starts_with("<s")));
    if !is_in_test_file(message) {
        innermost.place(message);
    }
    true
}

/// The lines under a label. `<same as "got">` and `<suppressed due to length>` may stand for them.
fn value(report: &str, label: &str) -> Option<String> {
    let under = report.lines().skip_while(|line| *line != label).skip(1);
    let lines: Vec<&str> = under.map_while(|line| line.strip_prefix("  ")).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
