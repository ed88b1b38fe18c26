//! Finds what a program was stuck in, when the runtime stopped it. The goroutine that it prints first is another.

use super::frameworks;
use crate::go::stack::{calls, first_user_frame, test_on};
use crate::go::{crash, name};
use crate::report::Stack;

/// The functions in which the testing package runs the user's.
const RUNNERS: [&str; 4] = ["testing.tRunner", "testing.fRunner", "testing.runExample", "testing.(*B).runN"];

/// Of the tests that a timeout lists, the one that has run longest. A parent only waits for its subtests.
pub fn listed_test(output: &[u8]) -> Option<&[u8]> {
    let tests: Vec<(&[u8], f64)> = crash::running_tests(output).collect();
    let parents: crate::scan::HashMap<Box<[u8]>, usize> =
        tests.iter().flat_map(|(test, _)| name::ancestors(test).take(2)).map(|parent| (parent.into(), 0)).collect();
    let innermost = tests.iter().filter(|(test, _)| !parents.contains_key(*test));
    innermost.reduce(|longest, test| if test.1 > longest.1 { test } else { longest }).map(|test| test.0)
}

/// The goroutine of a test that is itself at work, rather than a leaked one or `TestMain`'s. `root` is the top-level
/// test to look for, if it is known.
pub fn stack(stacks: &[Stack], root: Option<&[u8]>) -> Option<usize> {
    let score = |stack: &Stack| {
        let (test, has_user_frame) = (test_on(stack), first_user_frame(stack).is_some());
        let is_spec = has_user_frame && stack.frames.iter().any(|frame| frameworks::runs_spec(&frame.function));
        let is_at_work = !waits_for_tests(stack);
        let is_test = is_at_work && RUNNERS.iter().any(|runner| calls(stack, runner));
        let (is_root, is_other) = (root.is_some() && test == root, root.is_some() && test.is_some() && test != root);
        // Arrays compare from the left, so the weightiest sign comes first.
        [!is_other, is_spec, is_test, has_user_frame, is_root, is_at_work, test.is_some()]
    };
    (0..stacks.len()).rev().max_by_key(|&position| score(&stacks[position]))
}

/// After synctest's `deadlock:` panic, the goroutine that is blocked. Go prints those of the bubble since 1.25.
pub fn in_bubble(stacks: &[Stack]) -> Option<usize> {
    let is_blocked =
        |at: &usize| stacks[*at].title.contains("synctest bubble") && first_user_frame(&stacks[*at]).is_some();
    (1..stacks.len()).rev().filter(is_blocked).max_by_key(|&at| calls(&stacks[at], "testing.tRunner"))
}

/// Whether it is parked in the testing package, for its turn or for its subtests.
fn waits_for_tests(stack: &Stack) -> bool {
    let is_runtime =
        |function: &&str| ["runtime.", "sync.", "internal/sync."].iter().any(|it| function.starts_with(it));
    let innermost = stack.frames.iter().map(|frame| &*frame.function).find(|function| !is_runtime(function));
    innermost.is_none_or(|function| {
        ["testing.", "testing/synctest.", "internal/synctest."].iter().any(|it| function.starts_with(it))
    })
}
