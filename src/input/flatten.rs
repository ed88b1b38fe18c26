//! JSON events that were pretty-printed or put in an array, as by `jq`, back to one a line.

use crate::scan::fields::starts_with_any;

/// A file is left as it is if it has not shown an event's first key within so many bytes.
const LONGEST_OPENING_BYTES: usize = 128;

#[derive(Default)]
pub struct Flattener {
    /// `None` until the file's opening has been read.
    is_active: Option<bool>,
    buffer: Vec<u8>,
    depth: usize,
    in_string: bool,
    after_backslash: bool,
    in_text: bool,
}

impl Flattener {
    pub fn write<'a>(&'a mut self, text: &'a [u8], last: bool) -> &'a [u8] {
        match self.is_active {
            Some(false) => return text,
            Some(true) => self.flatten(text),
            None => {
                self.buffer.extend_from_slice(text);
                self.is_active = needs_flattening(&self.buffer[..self.buffer.len().min(LONGEST_OPENING_BYTES)], last);
                match self.is_active {
                    Some(true) => {
                        let held = std::mem::take(&mut self.buffer);
                        self.flatten(held.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&held));
                    }
                    Some(false) => {}
                    None => return &[],
                }
            }
        }
        &self.buffer
    }

    fn flatten(&mut self, text: &[u8]) {
        self.buffer.clear();
        for (at, &byte) in text.iter().enumerate() {
            // This is one of the testing package's lines, so the JSON was only something that a test printed.
            if matches!(byte, b'=' | b'-') && self.depth == 0 && !self.in_text {
                self.is_active = Some(false);
                return self.buffer.extend_from_slice(&text[at..]);
            }
            let was_escaped = std::mem::take(&mut self.after_backslash);
            match byte {
                // No JSON string holds a line end, so an object was left unfinished.
                b'\n' if self.in_string => (self.depth, self.in_string) = (0, false),
                b'"' if !was_escaped && self.depth > 0 => self.in_string = !self.in_string,
                _ if self.in_string => self.after_backslash = byte == b'\\' && !was_escaped,
                b'{' if !self.in_text => self.depth += 1,
                b'}' if self.depth == 1 => self.buffer.push(b'}'),
                b' ' | b'\t' | b'\r' | b'\n' if self.depth > 0 || !self.in_text => continue,
                b'[' | b']' | b',' if self.depth == 0 && !self.in_text => continue,
                _ => {}
            }
            // Text between events, such as a compiler's, stays as it is to the end of its line.
            self.in_text = self.depth == 0 && byte != b'\n';
            let closes = byte == b'}' && !self.in_string && self.depth > 0;
            self.depth -= usize::from(closes);
            self.buffer.push(if closes && self.depth == 0 { b'\n' } else { byte });
        }
    }
}

/// `None` if it is too soon to say.
fn needs_flattening(opening: &[u8], last: bool) -> Option<bool> {
    const FIRST_KEYS: [&str; 3] = ["\"Time\"", "\"Action\"", "\"ImportPath\""];
    let text = opening.strip_prefix("\u{feff}".as_bytes()).unwrap_or(opening).trim_ascii_start();
    let object = text.strip_prefix(b"[").map_or(text, <[u8]>::trim_ascii_start);
    let inside = object.strip_prefix(b"{");
    let key = inside.unwrap_or(object).trim_ascii_start();
    if inside.is_some() && starts_with_any(key, &FIRST_KEYS) {
        return Some(text[0] == b'[' || text[..text.len() - key.len()].contains(&b'\n'));
    }
    let could_be = object.is_empty()
        || "\u{feff}".as_bytes().starts_with(opening)
        || (inside.is_some() && FIRST_KEYS.iter().any(|known| known.as_bytes().starts_with(key)));
    (last || !could_be || opening.len() == LONGEST_OPENING_BYTES).then_some(false)
}
