//! One JSON event from a line, borrowing every string that has no escapes.

use super::cursor::{Cursor, read_string};
use super::usual;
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
        let mut event = Event::default();
        let Some(rest) = usual::read(line, &mut self.unescaped, &mut event) else { return self.parse_any(line, take) };
        take(&event);
        Some(rest)
    }

    #[inline(never)]
    fn parse_any<'a>(&mut self, line: &'a [u8], take: &mut dyn FnMut(&Event)) -> Option<&'a [u8]> {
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
    fn object(&mut self, line: &[u8], members: &mut Members) -> Option<usize> {
        let mut at = after(line, 0, b'{')?;
        loop {
            if let Some(end) = after(line, at, b'}') {
                return Some(end);
            }
            at = self.member(line, at, members)?;
            match after(line, at, b',') {
                Some(next) => at = next,
                None => return after(line, at, b'}'),
            }
        }
    }

    fn member(&mut self, line: &[u8], at: usize, members: &mut Members) -> Option<usize> {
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

/// The position after `byte`, if that comes next.
fn after(line: &[u8], at: usize, byte: u8) -> Option<usize> {
    line.get(at..)?.trim_ascii_start().strip_prefix(&[byte]).map(|rest| line.len() - rest.len())
}
