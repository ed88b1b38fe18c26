//! One JSON event from a line.

use super::event_writer::write_string;
use super::plain_event;
use super::string::read_string;
use crate::go::event::{Action, Event, OutputType, RareFields};
use crate::scan::fields::parse_number;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

#[derive(Default)]
pub struct EventParser {
    unescaped: Vec<u8>,
}

impl EventParser {
    /// If `line` starts with an event, gives it to `take` and returns what follows it.
    pub fn parse<'a>(&mut self, line: &'a [u8], take: &mut dyn FnMut(&Event)) -> Option<&'a [u8]> {
        self.unescaped.clear();
        let mut event = Event::default();
        let Some(rest) = plain_event::read(line, &mut self.unescaped, &mut event) else { return parse_any(line, take) };
        take(&event);
        Some(rest)
    }
}

/// The members of an event in any order and spelling.
#[derive(Default)]
struct Members {
    time: Vec<u8>,
    action: Vec<u8>,
    package: Vec<u8>,
    test: Vec<u8>,
    output: Vec<u8>,
    output_type: Vec<u8>,
    import_path: Vec<u8>,
    failed_build: Vec<u8>,
    key: Vec<u8>,
    value: Vec<u8>,
    path: Vec<u8>,
    source: Vec<u8>,
    elapsed: Option<f64>,
    rerun: bool,
    /// As in [`RareFields::extra`].
    extra: Vec<u8>,
}

#[cold]
fn parse_any<'a>(line: &'a [u8], take: &mut dyn FnMut(&Event)) -> Option<&'a [u8]> {
    line.trim_ascii_start().strip_prefix(b"{")?;
    let mut objects = serde_json::Deserializer::from_slice(line).into_iter::<Members>();
    let Ok(mut members) = objects.next()? else {
        // A comma may be left where someone has removed the last member.
        let without_comma =
            [line.trim_ascii_end().strip_suffix(b",}").filter(|rest| !rest.ends_with(b","))?, b"}"].concat();
        return parse_any(&without_comma, take).map(|_| &b""[..]);
    };
    let (action, output_type) = (Action::from_name(&members.action), OutputType::from_name(&members.output_type));
    if action == Action::Unknown {
        // Any program may log an "Action"; only with a package or a build is it one of Go's to come.
        let has_subject = [&members.package, &members.import_path, &members.test].iter().any(|text| !text.is_empty());
        if !has_subject || members.action.is_empty() {
            return None;
        }
        members.extra.extend_from_slice(b",\"Action\":");
        write_string(&mut members.extra, &members.action);
    }
    if output_type.is_none() && !members.output_type.is_empty() {
        members.extra.extend_from_slice(b",\"OutputType\":");
        write_string(&mut members.extra, &members.output_type);
    }
    let Members { time, package, test, output, import_path, failed_build, key, value, path, source, extra, .. } =
        &members;
    let rare = RareFields { import_path, failed_build, key, value, path, source, rerun: members.rerun, extra };
    let (output_type, rare) = (output_type.unwrap_or_default(), (rare != RareFields::default()).then_some(&rare));
    take(&Event { action, output_type, elapsed: members.elapsed, time, package, test, output, rare });
    Some(&line[objects.byte_offset()..])
}

impl Members {
    fn text_field(&mut self, key: &str) -> Option<&mut Vec<u8>> {
        Some(match key {
            "Time" => &mut self.time,
            "Action" => &mut self.action,
            "Package" => &mut self.package,
            "Test" => &mut self.test,
            "Output" => &mut self.output,
            "OutputType" => &mut self.output_type,
            "ImportPath" => &mut self.import_path,
            "FailedBuild" => &mut self.failed_build,
            "Key" => &mut self.key,
            "Value" => &mut self.value,
            "Path" => &mut self.path,
            "Source" => &mut self.source,
            _ => return None,
        })
    }

    /// `None` if the value cannot be that of an event.
    fn set(&mut self, key: &str, json: &[u8]) -> Option<()> {
        match (key, self.text_field(key)) {
            ("Elapsed", _) | (_, Some(_)) if json == b"null" => {}
            // serde_json would refuse half a surrogate pair, which a tool that cuts text can leave.
            (_, Some(field)) => {
                field.clear();
                let inside = json.strip_prefix(b"\"")?;
                if let (end, false) = read_string(inside, 0, field)? {
                    field.extend_from_slice(&inside[..end]);
                }
            }
            ("Elapsed", _) => {
                self.elapsed = match json {
                    // A time that another tool has quoted or spoilt is no reason to lose the result.
                    [b'"', seconds @ .., b'"'] => parse_number(seconds),
                    seconds => Some(parse_number(seconds)?),
                }
            }
            ("Rerun", _) if json == b"true" => self.rerun = true,
            _ => {
                self.extra.push(b',');
                write_string(&mut self.extra, key.as_bytes());
                self.extra.push(b':');
                self.extra.extend_from_slice(json);
            }
        }
        Some(())
    }
}

impl<'de> Deserialize<'de> for Members {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an event")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.set(&key, value.get().as_bytes()).ok_or_else(|| A::Error::custom("not an event"))?;
        }
        Ok(self)
    }
}
