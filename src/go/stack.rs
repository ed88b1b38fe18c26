//! Reads the stacks of a crash or a race, and tells the user's frames from Go's and its dependencies'.

use super::position::frame_position;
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

const STANDARD_ROOTS: &str = "archive bufio bytes cmp compress container context crypto database debug embed encoding \
    errors expvar flag fmt go hash html image index internal io iter log maps math mime net os panic path plugin reflect \
    regexp runtime slices sort strconv strings sync syscall testing text time unicode unique vendor weak";

/// Every stack in `output`: a title that ends in a colon, then pairs of lines for function and position.
pub fn parse(output: &[u8], package: &[u8]) -> Vec<Stack> {
    let mut stacks: Vec<Stack> = Vec::new();
    let mut previous: &[u8] = b"";
    for line in output.split(|&byte| byte == b'\n') {
        let is_indented = line.first().is_some_and(u8::is_ascii_whitespace);
        let is_race_title =
            !is_indented && line.ends_with(b":") && (contains(line, b"oroutine") || contains(line, b" by "));
        if crash::is_goroutine_header(line) || is_race_title {
            stacks.push(Stack { title: text(&line[..line.len() - 1]), frames: Vec::new() });
        } else if let (Some((file, number)), Some(stack), true) = (frame_position(line), stacks.last_mut(), is_indented)
        {
            let function = function_name(previous.trim_ascii());
            let user = is_users(function.strip_prefix(b"created by ").unwrap_or(function), file, package);
            stack.frames.push(Frame { function: text(function), file: text(file), line: number, user });
        }
        previous = line;
    }
    stacks
}

/// A call line without its arguments, or a `created by` line without its goroutine.
fn function_name(line: &[u8]) -> &[u8] {
    let end = if line.ends_with(b")") { memchr::memrchr(b'(', line) } else { find(line, b" in goroutine ") };
    &line[..end.unwrap_or(line.len())]
}

/// Splits `example.com/cart.(*T).Add` into its package and the rest.
fn split_function(function: &[u8]) -> (&[u8], &[u8]) {
    let before_types = &function[..memchr::memchr2(b'(', b'[', function).unwrap_or(function.len())];
    let last_element = memchr::memrchr(b'/', before_types).unwrap_or(0);
    match memchr::memchr(b'.', &function[last_element..]) {
        Some(dot) => (&function[..last_element + dot], &function[last_element + dot + 1..]),
        None => (function, &[]),
    }
}

fn is_users(function: &[u8], file: &[u8], tested: &[u8]) -> bool {
    let package = split_function(function).0;
    if file.ends_with(b"_testmain.go") {
        return false;
    }
    if file.ends_with(b"_test.go") || package == tested {
        return true;
    }
    let is_standard = STANDARD_ROOTS.as_bytes().split(|&byte| byte == b' ').any(|root| root == name::root(package));
    let is_dependency = contains(file, b"@v") || contains(file, b"/vendor/") || contains(file, b"/pkg/mod/");
    !is_standard && !is_dependency && !file.starts_with(b"<")
}

/// The top-level test whose function is on the stack, outermost first.
pub fn test_on(stack: &Stack) -> Option<&[u8]> {
    stack.frames.iter().rev().filter(|frame| frame.user).find_map(|frame| {
        let function = frame.function.as_bytes();
        let local = split_function(function.strip_prefix(b"created by ").unwrap_or(function)).1;
        let test = next_field(&local[..memchr::memchr(b'.', local).unwrap_or(local.len())]).0;
        (name::is_test_function(test) && test != b"TestMain").then_some(test)
    })
}

pub fn has_function(stack: &Stack, prefix: &str) -> bool {
    stack.frames.iter().any(|frame| frame.function.starts_with(prefix))
}

pub fn first_user_frame(stack: &Stack) -> Option<&Frame> {
    stack.frames.iter().find(|frame| frame.user)
}

/// Whether a stack's line of file and number is a test's, or the testing package's.
pub fn is_test_position(line: &[u8]) -> bool {
    contains(line, b"_test.go:") || contains(line, b"testing/testing.go:")
}
