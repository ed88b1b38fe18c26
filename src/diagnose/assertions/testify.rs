//! testify's `assert` and `require`.

use crate::report::Message;
use crate::scan::text;

/// Turns testify's labelled block into its error, and tells whether the message was one.
pub fn read(message: &mut Message) -> bool {
    if !message.text.as_bytes().trim_ascii_start().starts_with(b"Error Trace:") {
        return false;
    }
    let (mut label, mut kept): (&[u8], Vec<u8>) = (b"", Vec::new());
    let mut value_column = 0;
    for line in message.text.as_bytes().split(|&byte| byte == b'\n') {
        let content = line.trim_ascii_start();
        let column = line.len() - content.len();
        let known = ["Error Trace:", "Error:", "Test:", "Messages:"]
            .into_iter()
            .find(|label| content.starts_with(label.as_bytes()));
        let value = match known.filter(|_| label.is_empty() || column < value_column) {
            Some(known) => {
                label = known.as_bytes();
                let value = content[known.len()..].trim_ascii_start();
                value_column = line.len() - value.len();
                value
            }
            None => &line[column.min(value_column)..],
        };
        if label == b"Error:" || label == b"Messages:" {
            if let Some(want) = value.strip_prefix(b"expected: ") {
                message.want.get_or_insert_with(|| text(want));
            } else if let Some(got) = value.strip_prefix(b"actual  : ") {
                message.got.get_or_insert_with(|| text(got));
            }
            kept.extend_from_slice(value.trim_ascii_end());
            kept.push(b'\n');
        }
    }
    message.text = text(kept.trim_ascii_end());
    true
}
