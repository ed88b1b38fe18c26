//! A panic that testify's `suite` recovered: `test panicked: `, the value, and the stack.

use super::split;
use crate::go::stack;
use crate::report::Message;

/// Keeps the value and the user's frames, and places the message at the first of those.
pub fn read(message: &mut Message) -> bool {
    let parts = split(&message.text, "\ngoroutine ").filter(|_| message.text.starts_with("test panicked: "));
    let Some((value, _)) = parts else { return false };
    let stacks = stack::parse(&message.text.as_bytes()[value.len()..], b"");
    let frames = || stacks.iter().take(1).flat_map(|stack| &stack.frames).filter(|frame| frame.user);
    if let Some(first) = frames().next() {
        let mut text = value.to_owned();
        for frame in frames() {
            let function = frame.function.rsplit('/').next().unwrap_or_default();
            text += &format!("\n  {function}  {}:{}", frame.file, frame.line);
        }
        (message.text, message.file, message.line) = (text, first.file.clone(), first.line);
    }
    true
}
