//! One source's lines, of which each may be text or a JSON event.

use super::block::Trust;
use super::json_package::JsonPackage;
use super::lookahead::{EventLines, Lookahead, Read};
use super::out::Out;
use super::text::{Boundary, TextReader};
use crate::event::{Action, Event, join_names};
use crate::input::{Line, LineKind};
use crate::json::EventParser;
use crate::line::text::{contains, find, starts_with_any, without_colour};
use crate::scan::{self, HashMap};

/// How Go's events begin, for finding one that is glued to other text or damaged.
const EVENT_OPENINGS: [&str; 3] = ["{\"Time\":\"", "{\"ImportPath\":\"", "{\"Action\":\""];

#[derive(Default)]
pub struct SourceReader {
    lookahead: Lookahead,
    json: JsonState,
}

#[derive(Default)]
struct JsonState {
    /// The package of the last event, kept out of the map to save a lookup.
    current: Option<Box<JsonPackage>>,
    /// By source and name.
    others: HashMap<Box<[u8]>, Box<JsonPackage>>,
    /// Whether events have been read, so that the next one needs no proof.
    established: bool,
    /// Whether the last line was an event cut short.
    ends_damaged: bool,
    packages_opened: u64,
}

struct Events<'a> {
    state: &'a mut JsonState,
    parser: &'a mut EventParser,
}

impl SourceReader {
    #[cold]
    pub fn boxed() -> Box<Self> {
        Box::default()
    }

    #[inline(always)]
    pub fn in_package(&self) -> bool {
        self.lookahead.in_package()
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line, parser: &mut EventParser, out: &mut Out) {
        self.lookahead.line(line, &mut Events { state: &mut self.json, parser }, out);
    }

    pub fn end(&mut self, parser: &mut EventParser, out: &mut Out) {
        self.lookahead.settle(&mut Events { state: &mut self.json, parser }, out);
        let mut open: Vec<_> =
            self.json.others.drain().map(|(_, package)| package).chain(self.json.current.take()).collect();
        if self.json.ends_damaged && open.is_empty() {
            out.nameless_package(b"The log ends in the middle of a JSON event.", 0, false);
        }
        self.lookahead.text.has_failure |= !open.is_empty();
        crate::sort::by_key(&mut open, &|package| package.sequence as f64);
        open.into_iter().for_each(|package| package.abandon(out));
        self.lookahead.text.end(self.json.established, out);
    }
}

impl EventLines for Events<'_> {
    #[inline]
    fn read(&mut self, line: &Line, text: &mut TextReader, trust: Trust, out: &mut Out) -> Read {
        let could_be_event = self.state.established || matches!(line.text.first(), Some(b'{' | 0x1e | 0x1b));
        if !could_be_event || line.kind != LineKind::Text {
            return Read::NoEvent;
        }
        match self.read_events(line, text, trust, out) {
            Read::NoEvent => self.read_untidy(line, text, trust, out),
            read => read,
        }
    }

    fn ends_package(&mut self, line: &Line) -> bool {
        let mut ends = false;
        self.parser.parse(line.text, &mut |event| ends = event.ends_package());
        ends
    }
}

impl Events<'_> {
    fn read_events(&mut self, line: &Line, text: &mut TextReader, trust: Trust, out: &mut Out) -> Read {
        let mut read = Read::Done;
        let rest = self.parser.parse(line.text, &mut |event| {
            if !self.state.established && trust == Trust::Ask && !opens_a_log(event, text) {
                read = Read::Ask;
            } else {
                self.state.event(event, line, text, out);
            }
        });
        match rest {
            None => Read::NoEvent,
            Some([] | [b'\n']) => read,
            Some(rest) if matches!(read, Read::Done) => {
                self.read_remainder(&line.with_text(rest), text, out);
                read
            }
            Some(_) => read,
        }
    }

    /// Reads what follows an event on its line: more events, when a newline was lost, or text.
    #[cold]
    fn read_remainder(&mut self, line: &Line, text: &mut TextReader, out: &mut Out) {
        let mut rest = line.text;
        loop {
            let start = rest.strip_prefix(b",").unwrap_or(rest);
            let line = &line.with_text(start);
            let Some(after) = self.parser.parse(start, &mut |event| self.state.event(event, line, text, out)) else {
                break;
            };
            rest = after;
        }
        if !matches!(rest.trim_ascii(), b"" | b"," | b"]") {
            out.stray(&line.with_text(rest));
        }
    }

    /// Reads an event that has colour around it or text before it, and notices a damaged one.
    #[cold]
    fn read_untidy(&mut self, line: &Line, text: &mut TextReader, trust: Trust, out: &mut Out) -> Read {
        let mut scratch = Vec::new();
        let plain = without_colour(line.text.strip_prefix(b"\x1e").unwrap_or(line.text), &mut scratch);
        if plain.len() < line.text.len()
            && let read @ (Read::Done | Read::Ask) = self.read_events(&line.with_text(plain), text, trust, out)
        {
            return read;
        }
        if !self.state.established || text.block.facts.has_tests {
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
            out.sink.note("A damaged JSON event was passed on as plain text.".into());
            self.state.ends_damaged = true;
            if contains(body, b"\"Action\":\"fail\"") && !contains(body, b"\"Test\":") && glued.is_some() {
                out.nameless_package(body, line.number, true);
            }
        }
        let Some(at) = glued else { return Read::NoEvent };
        out.stray(&line.with_text(before));
        self.read_events(&line.with_text(&plain[at..]), text, trust, out)
    }
}

/// Whether the first event of a source is surely the start of a JSON log, and not something a test printed.
fn opens_a_log(event: &Event, text: &TextReader) -> bool {
    let is_opening = match event.action {
        Action::Unknown => false,
        Action::BuildOutput => true,
        Action::Start | Action::Run => !event.package.is_empty() || !event.time.is_empty(),
        _ => !event.package.is_empty() && !event.time.is_empty(),
    };
    let follows_text_packages = text.has_verdicts && !text.has_failure || text.block.facts.has_tests;
    is_opening && !follows_text_packages
}

impl JsonState {
    #[inline]
    fn event(&mut self, event: &Event, line: &Line, text: &mut TextReader, out: &mut Out) {
        (self.established, self.ends_damaged) = (true, false);
        let stamped;
        let event = if event.time.is_empty() && !line.time.is_empty() {
            stamped = Event { time: line.time, ..*event };
            &stamped
        } else {
            event
        };
        let source = event.source();
        let is_packageless = event.package.is_empty() && event.test.is_empty();
        if is_packageless && event.action == Action::Output && !self.select(source, b"") {
            // This is how our own events carry text that stood between packages.
            return out.sink.loose(&join_names(out.source, source), line.number, event);
        }
        if text.builds.is_reading() {
            text.end_build_section(out);
        }
        text.drop_stray(Boundary::Output, out);
        if matches!(event.action, Action::BuildOutput | Action::BuildFail)
            || (is_packageless && event.action == Action::Unknown)
        {
            return out.sink.loose(&join_names(out.source, source), line.number, event);
        }
        // A second start means that the first run was cut off.
        if self.select(source, event.package)
            && event.action == Action::Start
            && let Some(package) = self.current.take()
        {
            package.abandon(out);
        }
        let package = self.current.get_or_insert_with(|| {
            self.packages_opened += 1;
            (text.step.has_results, text.has_open_events) = (true, true);
            Box::new(JsonPackage::open(event, self.packages_opened, out))
        });
        if !event.ends_package() {
            return package.event(event, line, out);
        }
        text.has_failure |= event.action == Action::Fail;
        if let Some(package) = self.current.take() {
            package.end(event, line, &mut text.builds, out);
        }
        text.has_open_events = !self.others.is_empty();
    }

    /// Makes this the current package, and tells whether it is open.
    #[inline(always)]
    fn select(&mut self, source: &[u8], name: &[u8]) -> bool {
        let is_it = |package: &JsonPackage| scan::equal(&package.name, name) && scan::equal(&package.source, source);
        self.current.as_deref().is_some_and(is_it) || self.switch(source, name)
    }

    #[inline(never)]
    fn switch(&mut self, source: &[u8], name: &[u8]) -> bool {
        let key = |source: &[u8], name: &[u8]| [source, name].join(&0).into_boxed_slice();
        if let Some(package) = self.current.take() {
            self.others.insert(key(&package.source, &package.name), package);
        }
        self.current = self.others.remove(&key(source, name));
        self.current.is_some()
    }
}
