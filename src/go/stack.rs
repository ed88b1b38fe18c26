//! Reads the stacks of a crash or a race.

use super::position::frame_position;
use super::user_code::UserCode;
use super::{crash, name};
use crate::scan::fields::{contains, find, next_field};
use crate::scan::text;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Stack {
    pub title: String,
    /// Innermost first.
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Frame {
    pub function: String,
    pub file: String,
    pub line: u32,
    /// It is in the user's own code, not in Go's or a dependency's.
    pub user: bool,
}

const MOCK_CALLS: [&str; 3] = ["mock.(*Mock).Called", "mock.(*Mock).MethodCalled", "gomock.(*Controller).Call"];

/// Every stack in `output`: a title that ends in a colon, then pairs of lines for function and position.
pub fn parse(output: &[u8], package: &[u8]) -> Vec<Stack> {
    read(output, package, Vec::new())
}

/// Frames with no title above them, as a framework prints a panic's.
pub fn parse_untitled(output: &[u8]) -> Stack {
    read(output, b"", vec![Stack::default()]).swap_remove(0)
}

fn read(output: &[u8], package: &[u8], mut stacks: Vec<Stack>) -> Vec<Stack> {
    let mut previous: &[u8] = b"";
    for line in output.split(|&byte| byte == b'\n') {
        let is_indented = line.first().is_some_and(u8::is_ascii_whitespace);
        let is_race_title =
            !is_indented && line.ends_with(b":") && (contains(line, b"oroutine") || contains(line, b" by "));
        if crash::is_goroutine_header(line) || is_race_title {
            stacks.push(Stack { title: text(&line[..line.len() - 1]), frames: Vec::new() });
        } else if let (Some((file, number)), Some(stack), true) = (frame_position(line), stacks.last_mut(), is_indented)
        {
            let function = text(function_name(previous.trim_ascii()));
            stack.frames.push(Frame { function, file: text(file), line: number, user: false });
        }
        previous = line;
    }
    let user_code = UserCode::of(stacks.iter().flat_map(|stack| &stack.frames), package);
    stacks.iter_mut().flat_map(|stack| &mut stack.frames).for_each(|frame| frame.user = user_code.has(frame));
    stacks
}

/// A call line without its arguments, or a `created by` line without its goroutine.
fn function_name(line: &[u8]) -> &[u8] {
    let end = if line.ends_with(b")") { memchr::memrchr(b'(', line) } else { find(line, b" in goroutine ") };
    &line[..end.unwrap_or(line.len())]
}

/// Splits `example.com/cart.(*T).Add` into its package and the rest.
pub(super) fn split_function(function: &str) -> (&[u8], &[u8]) {
    let function = function.strip_prefix("created by ").unwrap_or(function).as_bytes();
    let before_types = &function[..memchr::memchr2(b'(', b'[', function).unwrap_or(function.len())];
    let last_element = memchr::memrchr(b'/', before_types).unwrap_or(0);
    match memchr::memchr(b'.', &function[last_element..]) {
        Some(dot) => (&function[..last_element + dot], &function[last_element + dot + 1..]),
        None => (function, &[]),
    }
}

/// The top-level test whose function is on the stack, outermost first.
pub fn test_on(stack: &Stack) -> Option<&[u8]> {
    stack.frames.iter().rev().filter(|frame| frame.user).find_map(|frame| {
        let local = split_function(&frame.function).1;
        let test = next_field(&local[..memchr::memchr(b'.', local).unwrap_or(local.len())]).0;
        (name::is_test_function(test) && test != b"TestMain").then_some(test)
    })
}

pub fn has_function(stack: &Stack, prefix: &str) -> bool {
    stack.frames.iter().any(|frame| frame.function.starts_with(prefix))
}

pub fn calls(stack: &Stack, function: &str) -> bool {
    stack.frames.iter().any(|frame| frame.function == function)
}

/// The innermost frame of the user's. A mock's method only passes a call on, so its caller stands for it.
pub fn first_user_frame(stack: &Stack) -> Option<&Frame> {
    let mut frames = stack.frames.iter().enumerate().filter(|(_, frame)| frame.user);
    let (at, first) = frames.next()?;
    let is_mock =
        stack.frames[..at].last().is_some_and(|callee| MOCK_CALLS.iter().any(|it| callee.function.ends_with(it)));
    Some(frames.next().filter(|_| is_mock).map_or(first, |(_, caller)| caller))
}

/// Whether a stack's line of file and number is a test's, or the testing package's.
pub fn is_test_position(line: &[u8]) -> bool {
    contains(line, b"_test.go:") || contains(line, b"testing/testing.go:")
}
