//! One JSON event from a line, borrowing every string that has no escapes.

use super::cursor::{Cursor, read_string};
use crate::event::{Action, Event, OutputType, RareFields};
use crate::line::text::parse_number;

/// Holds the buffers that unescaped strings and unknown members go to.
#[derive(Default)]
pub struct EventParser {
    unescaped: Vec<u8>,
    extra: Vec<u8>,
}

/// A string, in the line or in `unescaped`.
#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    end: usize,
    unescaped: bool,
}

/// The fields that hold strings, in the order of `Members::strings`.
#[derive(Clone, Copy)]
enum Field {
    Time,
    Action,
    Package,
    Test,
    Output,
    OutputType,
    ImportPath,
    FailedBuild,
    Key,
    Value,
    Path,
    Source,
}

#[derive(Default)]
struct Members {
    strings: [Span; 12],
    elapsed: Option<f64>,
    rerun: bool,
    has_rare: bool,
}

impl EventParser {
    /// If `line` starts with an event, gives it to `take` and returns what follows it.
    #[inline(never)]
    pub fn parse<'a>(&mut self, line: &'a [u8], take: &mut dyn FnMut(&Event)) -> Option<&'a [u8]> {
        self.unescaped.clear();
        self.extra.clear();
        let mut members = Members::default();
        let end = self.object(line, &mut members)?;
        let text = |field: Field| {
            let Span { start, end, unescaped } = members.strings[field as usize];
            if unescaped { &self.unescaped[start..end] } else { &line[start..end] }
        };
        let action = Action::from_name(text(Field::Action));
        let output_type = OutputType::from_name(text(Field::OutputType));
        let has_unknown_type = output_type.is_none() && !text(Field::OutputType).is_empty();
        if action == Action::Unknown {
            // Any program may log an "Action"; only with a package or a build is it one of Go's to come.
            let subject = [Field::Package, Field::ImportPath, Field::Test].iter().any(|&field| !text(field).is_empty());
            if !subject || text(Field::Action).is_empty() {
                return None;
            }
            self.extra.extend_from_slice(b",\"Action\":");
            super::write_string(&mut self.extra, text(Field::Action));
        }
        if has_unknown_type {
            self.extra.extend_from_slice(b",\"OutputType\":");
            super::write_string(&mut self.extra, text(Field::OutputType));
        }
        let rare = (members.has_rare || !self.extra.is_empty()).then(|| RareFields {
            import_path: text(Field::ImportPath),
            failed_build: text(Field::FailedBuild),
            key: text(Field::Key),
            value: text(Field::Value),
            path: text(Field::Path),
            source: text(Field::Source),
            rerun: members.rerun,
            extra: &self.extra,
        });
        take(&Event {
            action,
            output_type: output_type.unwrap_or_default(),
            elapsed: members.elapsed,
            time: text(Field::Time),
            package: text(Field::Package),
            test: text(Field::Test),
            output: text(Field::Output),
            rare: rare.as_ref(),
        });
        Some(&line[end..])
    }

    /// Reads the object that `line` starts with, and returns where it ends.
    #[inline(never)]
    fn object(&mut self, line: &[u8], members: &mut Members) -> Option<usize> {
        let mut at = after(line, 0, b'{')?;
        loop {
            at = match usual_member(line.get(at..)?) {
                Some((field, length)) => self.string(line, at + length, &mut members.strings[field as usize])?,
                // Most tests take no measurable time.
                None if line[at..].starts_with(b"\"Elapsed\":0}") => {
                    members.elapsed = Some(0.0);
                    return Some(at + 12);
                }
                None if line[at..].trim_ascii_start().starts_with(b"}") => return after(line, at, b'}'),
                None => self.any_member(line, at, members)?,
            };
            match after(line, at, b',') {
                Some(next) => at = next,
                None => return after(line, at, b'}'),
            }
        }
    }

    fn any_member(&mut self, line: &[u8], at: usize, members: &mut Members) -> Option<usize> {
        let (mut cursor, mut unescaped) = (Cursor::new(line, at), Vec::new());
        let key = cursor.string(&mut unescaped).ok()?;
        let field = string_field(key);
        cursor.take(b":").then_some(())?;
        match (key, field) {
            (b"Elapsed", _) | (_, Some(_)) if cursor.take(b"null") => {}
            // A time that another tool has quoted or spoilt is no reason to lose the result.
            (b"Elapsed", _) if cursor.rest().starts_with(b"\"") => {
                members.elapsed = parse_number(cursor.string(&mut Vec::new()).ok()?)
            }
            (b"Elapsed", _) => members.elapsed = Some(cursor.number().ok()?),
            (b"Rerun", _) if cursor.take(b"true") => (members.rerun, members.has_rare) = (true, true),
            (_, Some(field)) => {
                members.has_rare |= field as usize >= Field::ImportPath as usize;
                cursor.take(b"\"").then_some(())?;
                return self.string(line, cursor.at, &mut members.strings[field as usize]);
            }
            _ => {
                cursor.skip().ok()?;
                self.extra.push(b',');
                self.extra.extend_from_slice(&line[at..cursor.at]);
            }
        }
        Some(cursor.at)
    }

    /// Reads a string from just inside its quote, and returns where it ends.
    #[inline(always)]
    fn string(&mut self, line: &[u8], start: usize, span: &mut Span) -> Option<usize> {
        let first = self.unescaped.len();
        let (end, unescaped) = read_string(line, start, &mut self.unescaped)?;
        *span = if unescaped {
            Span { start: first, end: self.unescaped.len(), unescaped }
        } else {
            Span { start, end, unescaped }
        };
        Some(end + 1)
    }
}

/// The members that Go writes on nearly every line, as it spells them, with the length up to their text.
#[inline]
fn usual_member(text: &[u8]) -> Option<(Field, usize)> {
    Some(match (&u64::from_le_bytes(*text.first_chunk()?).to_le_bytes(), &text[8..]) {
        (b"\"Time\":\"", _) => (Field::Time, 8),
        (b"\"Test\":\"", _) => (Field::Test, 8),
        (b"\"Action\"", [b':', b'"', ..]) => (Field::Action, 10),
        (b"\"Output\"", [b':', b'"', ..]) => (Field::Output, 10),
        (b"\"Package", [b'"', b':', b'"', ..]) => (Field::Package, 11),
        (b"\"OutputT", [b'y', b'p', b'e', b'"', b':', b'"', ..]) => (Field::OutputType, 14),
        _ => return None,
    })
}

fn string_field(key: &[u8]) -> Option<Field> {
    Some(match key {
        b"Time" => Field::Time,
        b"Action" => Field::Action,
        b"Package" => Field::Package,
        b"Test" => Field::Test,
        b"Output" => Field::Output,
        b"OutputType" => Field::OutputType,
        b"ImportPath" => Field::ImportPath,
        b"FailedBuild" => Field::FailedBuild,
        b"Key" => Field::Key,
        b"Value" => Field::Value,
        b"Path" => Field::Path,
        b"Source" => Field::Source,
        _ => return None,
    })
}

#[inline]
fn skip_space(line: &[u8], at: usize) -> usize {
    line.len() - line[at..].trim_ascii_start().len()
}

/// The position after `byte`, if that comes next.
#[inline]
fn after(line: &[u8], at: usize, byte: u8) -> Option<usize> {
    if line.get(at) == Some(&byte) {
        return Some(at + 1);
    }
    let at = skip_space(line, at);
    (line.get(at) == Some(&byte)).then_some(at + 1)
}
