//! One JSON event from a line, borrowing every string that has no escapes.

use crate::event::{Action, Event, OutputType, RareFields};
use crate::line::text::parse_number;
use crate::scan::{self, append};
use serde::de::IgnoredAny;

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
    #[inline]
    pub fn parse<'a>(&mut self, line: &'a [u8], take: impl FnOnce(&Event)) -> Option<&'a [u8]> {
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
                None => self.any_member(line, at, members)?,
            };
            match after(line, at, b',') {
                Some(next) => at = next,
                None => return after(line, at, b'}'),
            }
        }
    }

    fn any_member(&mut self, line: &[u8], at: usize, members: &mut Members) -> Option<usize> {
        let key_start = after(line, at, b'"')?;
        let key_end = self.string(line, key_start, &mut Span::default())?;
        let key = &line[key_start..key_end - 1];
        let start = skip_space(line, after(line, key_end, b':')?);
        let value = &line[start..];
        if let (Some(field), Some(b'"')) = (string_field(key), value.first()) {
            members.has_rare |= field as usize >= Field::ImportPath as usize;
            return self.string(line, start + 1, &mut members.strings[field as usize]);
        }
        let scalar = value[..memchr::memchr2(b',', b'}', value)?].trim_ascii_end();
        match (key, scalar) {
            (b"Elapsed", number) if parse_number(number).is_some() => members.elapsed = parse_number(number),
            (b"Rerun", b"true") => (members.rerun, members.has_rare) = (true, true),
            (_, b"null") if key == b"Elapsed" || string_field(key).is_some() => {}
            _ if key == b"Elapsed" || string_field(key).is_some() => return None,
            _ => {
                let mut values = serde_json::Deserializer::from_slice(&line[key_start - 1..key_end]).into_iter();
                let _: IgnoredAny = values.next()?.ok()?;
                let mut values = serde_json::Deserializer::from_slice(value).into_iter();
                let _: IgnoredAny = values.next()?.ok()?;
                let end = start + values.byte_offset();
                self.extra.push(b',');
                self.extra.extend_from_slice(&line[key_start - 1..end]);
                return Some(end);
            }
        }
        Some(start + scalar.len())
    }

    /// Reads a string from just inside its quote, and returns where it ends.
    #[inline]
    fn string(&mut self, line: &[u8], start: usize, span: &mut Span) -> Option<usize> {
        let mut at = start + scan::quote_or_backslash(&line[start..])?;
        if line[at] == b'"' {
            *span = Span { start, end: at, unescaped: false };
            return Some(at + 1);
        }
        let first = self.unescaped.len();
        let mut copied = start;
        loop {
            append(&mut self.unescaped, &line[copied..at]);
            if line[at] == b'"' {
                *span = Span { start: first, end: self.unescaped.len(), unescaped: true };
                return Some(at + 1);
            }
            copied = at + self.unescape(&line[at..])?;
            at = copied + scan::quote_or_backslash(&line[copied..])?;
        }
    }

    /// Appends what the escape at the start of `text` stands for, and returns its length.
    #[inline]
    fn unescape(&mut self, text: &[u8]) -> Option<usize> {
        self.unescaped.push(match *text.get(1)? {
            b'n' => b'\n',
            b't' => b'\t',
            b'r' => b'\r',
            b'b' => 0x08,
            b'f' => 0x0c,
            byte @ (b'"' | b'\\' | b'/') => byte,
            _ => {
                let units = [Some(code_unit(text)?), text.get(6..).and_then(code_unit)];
                let character = char::decode_utf16(units.into_iter().flatten()).next()?.unwrap_or('\u{fffd}');
                self.unescaped.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                return Some(6 * character.len_utf16());
            }
        });
        Some(2)
    }
}

fn code_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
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
