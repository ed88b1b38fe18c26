//! Finds events in lines, also where they are coloured, glued together or damaged.

use super::packages::{JsonPackages, LastEvent};
use crate::ansi::without_codes;
use crate::go::event::{Action, Event};
use crate::input::{Line, LineKind};
use crate::json::EventParser;
use crate::read::ambiguity::Trust;
use crate::read::go_command::GoCommand;
use crate::read::lookahead::{EventLines, Read};
use crate::read::recorder::Recorder;
use crate::scan::fields::{contains, find, starts_with_any};
use crate::verdict::Gap;

/// How Go's events begin, for finding one that is glued to other text or damaged.
const EVENT_OPENINGS: [&str; 3] = ["{\"Time\":\"", "{\"ImportPath\":\"", "{\"Action\":\""];

pub struct EventReader<'a> {
    pub packages: &'a mut JsonPackages,
    pub parser: &'a mut EventParser,
}

impl EventLines for EventReader<'_> {
    fn read(&mut self, line: &Line, command: &mut GoCommand, trust: Trust, out: &mut Recorder) -> Read {
        let could_be_event = self.packages.has_events() || matches!(line.text.first(), Some(b'{' | 0x1e | 0x1b));
        if !could_be_event || line.kind != LineKind::Text {
            return Read::NoEvent;
        }
        match self.read_events(line, command, trust, out) {
            Read::NoEvent => self.read_untidy(line, command, trust, out),
            read => read,
        }
    }

    fn ends_package(&mut self, line: &Line) -> bool {
        let mut ends = false;
        self.parser.parse(line.text, &mut |event| ends = event.ends_package());
        ends
    }
}

impl EventReader<'_> {
    fn read_events(&mut self, line: &Line, command: &mut GoCommand, trust: Trust, out: &mut Recorder) -> Read {
        let mut read = Read::Done;
        let rest = self.parser.parse(line.text, &mut |event| {
            if !self.packages.has_events() && trust == Trust::Ask && !opens_a_log(event, command) {
                read = Read::Ask;
            } else {
                self.packages.event(event, line, command, out);
            }
        });
        match rest {
            None => Read::NoEvent,
            Some([] | [b'\n']) => read,
            Some(rest) if matches!(read, Read::Done) => {
                self.read_remainder(&line.with_text(rest), command, out);
                read
            }
            Some(_) => read,
        }
    }

    /// Reads what follows an event on its line: more events, when a newline was lost, or text.
    fn read_remainder(&mut self, line: &Line, command: &mut GoCommand, out: &mut Recorder) {
        let mut rest = line.text;
        loop {
            let start = rest.strip_prefix(b",").unwrap_or(rest);
            let line = &line.with_text(start);
            let Some(after) = self.parser.parse(start, &mut |event| self.packages.event(event, line, command, out))
            else {
                break;
            };
            rest = after;
        }
        if !matches!(rest.trim_ascii(), b"" | b"," | b"]") {
            out.stray(&line.with_text(rest));
        }
    }

    /// Reads an event that has colour around it or text before it, and notices a damaged one.
    fn read_untidy(&mut self, line: &Line, command: &mut GoCommand, trust: Trust, out: &mut Recorder) -> Read {
        let mut scratch = Vec::new();
        let plain = without_codes(line.text.strip_prefix(b"\x1e").unwrap_or(line.text), &mut scratch);
        if plain.len() < line.text.len()
            && let read @ (Read::Done | Read::Ask) = self.read_events(&line.with_text(plain), command, trust, out)
        {
            return read;
        }
        if !self.packages.has_events() || command.binary.history.has_tests() {
            return Read::NoEvent;
        }
        let glued =
            EVENT_OPENINGS.iter().find_map(|opening| find(plain.get(1..)?, opening.as_bytes())).map(|at| at + 1);
        let glued = glued.filter(|&at| self.parser.parse(&plain[at..], &mut |_| {}).is_some());
        let before = &plain[..glued.unwrap_or(plain.len())];
        let body = before.trim_ascii_end();
        if starts_with_any(body, &EVENT_OPENINGS)
            || (!body.is_empty() && EVENT_OPENINGS.iter().any(|opening| opening.as_bytes().starts_with(body)))
        {
            out.note("A damaged JSON event was passed on as plain text.".into());
            self.packages.last_event = LastEvent::Damaged;
            if contains(body, b"\"Action\":\"fail\"") && !contains(body, b"\"Test\":") && glued.is_some() {
                out.gap_at(Gap::FailureDamaged, body, line.number);
            }
        }
        let Some(at) = glued else { return Read::NoEvent };
        out.stray(&line.with_text(before));
        self.read_events(&line.with_text(&plain[at..]), command, trust, out)
    }
}

/// Whether the first event of a source is surely the start of a JSON log, and not something a test printed.
fn opens_a_log(event: &Event, command: &GoCommand) -> bool {
    let is_opening = match event.action {
        Action::Unknown => false,
        Action::BuildOutput => true,
        Action::Start | Action::Run => !event.package.is_empty() || !event.time.is_empty(),
        _ => !event.package.is_empty() && !event.time.is_empty(),
    };
    let follows_text_packages =
        command.seen.has_package_lines && !command.seen.is_red || command.binary.history.has_tests();
    is_opening && !follows_text_packages
}
