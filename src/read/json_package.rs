//! One package's JSON events: passed on while they are sound, rebuilt from their output once they are not.
//!
//! Before Go 1.20, and under `-json -v`, the binary's lines have no frame marks. Go's converter then misses
//! markers that follow unfinished output, and believes those that tests print.

use super::block::Block;
use super::builds::Builds;
use super::open_tests::OpenTests;
use super::out::Out;
use super::rebuild::{Rebuild, own_result};
use super::view::{Shape, View};
use crate::event::{Action, Closing, Event, OutputType, RareFields, RunId, join_names};
use crate::input::{Line, LineStore};
use crate::json::{self, EventParser};
use crate::line::location::logged;
use crate::line::marker::MarkerKind;
use crate::line::results::ResultStack;
use crate::line::verdict::{Outcome, Verdict, bare_verdict};
use crate::line::{name, text::without_line_end};
use crate::scan;

/// How much may wait for a suspicion to clear before the events are trusted after all.
const LONGEST_SUSPICION_BYTES: usize = 16 << 20;

pub struct JsonPackage {
    pub name: Vec<u8>,
    /// The `Source` of its events.
    pub source: Vec<u8>,
    /// Its place among the packages of its log.
    pub sequence: u64,
    run: RunId,
    tests: Tests,
    /// Whether the events begin where the package did.
    whole: bool,
    /// Whether `=== RUN` lines are among the output, so that there is something to rebuild from.
    has_frames: bool,
    /// Whether Go labels frames, as it does since 1.27.
    has_output_types: bool,
    last_action: Action,
    never_built: bool,
    last_line: u32,
    /// The test of the last event that was passed on unsuspected.
    owner_before: Vec<u8>,
    mode: Mode,
}

#[derive(Clone, Default)]
struct Tests {
    open: OpenTests,
    /// Results whose line has come, but not yet their event.
    results: ResultStack,
}

enum Mode {
    /// Nothing is known about frame marks.
    Watching,
    /// The binary's lines had frame marks, so Go's events are right.
    Trusting,
    Suspecting(Box<Suspicion>),
    Rebuilding(Box<Rebuild>),
}

/// Events held since a line that Go may have misread.
struct Suspicion {
    lines: LineStore,
    /// The state before the first of them.
    before: Tests,
    example: Example,
}

/// How far the report of a failed example has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Example {
    None,
    Failed,
    InGot,
}

/// What one event says about the stream.
enum Sign {
    None,
    Framed,
    Suspect,
    Misread,
}

impl JsonPackage {
    pub fn open(first: &Event, sequence: u64, out: &mut Out) -> Self {
        let source = first.source();
        let name = if first.package.is_empty() { out.shared.default_package.clone() } else { first.package.to_vec() };
        let run = out.within(&join_names(out.source, source)).open(Some(&name));
        Self {
            name: first.package.to_vec(),
            source: source.to_vec(),
            sequence,
            run,
            tests: Tests::default(),
            whole: first.action == Action::Start || (first.action == Action::Run && !first.test.contains(&b'/')),
            has_frames: false,
            has_output_types: false,
            last_action: Action::Start,
            never_built: false,
            last_line: 0,
            owner_before: Vec::new(),
            mode: Mode::Watching,
        }
    }

    /// Takes any event but the last.
    #[inline]
    pub fn event(&mut self, event: &Event, line: &Line, out: &mut Out) {
        self.last_line = line.number;
        if event.test.is_empty() {
            return self.package_event(event, line, out);
        }
        match self.mode {
            Mode::Trusting => {
                self.follow_results(event);
                out.sink.event(self.run, line.number, event);
            }
            _ => self.examine(event, line, out),
        }
    }

    fn package_event(&mut self, event: &Event, line: &Line, out: &mut Out) {
        let verdict = Verdict::parse(without_line_end(event.output));
        self.never_built |= verdict.is_some_and(|verdict| verdict.outcome.never_built());
        match self.mode {
            _ if out.shared.interrupted && verdict.is_some_and(|verdict| verdict.outcome == Outcome::Failed) => {}
            _ if event.action == Action::Start && out.shared.reruns => {
                let rare = RareFields { rerun: true, ..event.rare() };
                out.sink.event(self.run, line.number, &Event { rare: Some(&rare), ..*event });
            }
            Mode::Trusting => out.sink.event(self.run, line.number, event),
            _ => self.examine(event, line, out),
        }
    }

    fn examine(&mut self, event: &Event, line: &Line, out: &mut Out) {
        if let Mode::Rebuilding(rebuild) = &mut self.mode {
            return rebuild.event(event, line.number, out);
        }
        let sign = self.sign(event);
        self.has_output_types |= event.output_type == OutputType::Frame;
        self.last_action = event.action;
        if matches!((&sign, &self.mode), (Sign::Suspect | Sign::Misread, Mode::Watching)) {
            let suspicion =
                Suspicion { lines: LineStore::default(), before: self.tests.clone(), example: Example::None };
            self.mode = Mode::Suspecting(Box::new(suspicion));
        }
        self.follow_results(event);
        match event.action {
            _ if name::is_benchmark(event.test) => {}
            Action::Run => self.tests.open.start(event.test, !event.test.contains(&b'/')),
            Action::Pause | Action::Cont => drop(self.tests.open.set_running(event.test, event.action == Action::Cont)),
            _ => {}
        }
        let Mode::Suspecting(suspicion) = &mut self.mode else {
            if matches!(sign, Sign::Framed) {
                self.mode = Mode::Trusting;
            }
            scan::assign(&mut self.owner_before, if event.action.is_result() { b"" } else { event.test });
            return out.sink.event(self.run, line.number, event);
        };
        let mut text = Vec::new();
        json::write_event(&mut text, event);
        suspicion.lines.push(&Line { text: &text, time: b"", ..*line });
        suspicion.example = match (suspicion.example, event.output) {
            (Example::Failed, b"got:\n") => Example::InGot,
            (Example::InGot, output) if !output.starts_with(b"want") => Example::InGot,
            (_, output) if name::is_example(event.test) && output.starts_with(b"--- FAIL: ") => Example::Failed,
            _ => Example::None,
        };
        let is_over = self.tests.open.is_empty() && suspicion.example == Example::None;
        match sign {
            Sign::Misread => self.rebuild(out),
            Sign::Framed => self.clear_suspicion(Mode::Trusting, out),
            _ if suspicion.lines.weight() > LONGEST_SUSPICION_BYTES => self.clear_suspicion(Mode::Trusting, out),
            _ if is_over => self.clear_suspicion(Mode::Watching, out),
            _ => {}
        }
    }

    /// Keeps `results` in step with Go's converter, which sends a result's line before its event.
    #[inline]
    fn follow_results(&mut self, event: &Event) {
        let Tests { open, results } = &mut self.tests;
        let is_watching = !matches!(self.mode, Mode::Trusting);
        if event.action.is_result() {
            let depth = results.len().saturating_sub(1);
            if results.name(depth).is_some_and(|name| scan::equal(name, event.test)) {
                results.release(depth, |_| {});
            } else if is_watching {
                open.end(event.test);
            }
        } else if (event.output_type == OutputType::Frame || !self.has_output_types)
            && let Some((action, marker)) = own_result(event)
        {
            // One that stands where Go would not hold it was printed.
            results.release(marker.indent / 4, |_| {});
            results.push(event.test, action, marker.seconds());
            if is_watching {
                open.end(event.test);
            }
        }
    }

    fn sign(&mut self, event: &Event) -> Sign {
        let open = &self.tests.open;
        let in_got = matches!(&self.mode, Mode::Suspecting(suspicion) if suspicion.example == Example::InGot);
        if event.action == Action::Run {
            let is_nested = open.any_running() && !open.contains(name::root(event.test)) || open.contains(event.test);
            return if self.has_frames && self.whole && is_nested { Sign::Misread } else { Sign::None };
        }
        if matches!(event.output_type, OutputType::Error | OutputType::ErrorContinue) {
            return Sign::Framed;
        }
        if event.action != Action::Output {
            // An example ends before its "want:" only when Go took part of its output for a marker.
            return if in_got && event.action.is_result() { Sign::Misread } else { Sign::None };
        }
        let line = Line { text: event.output, ..Line::default() };
        let mut scratch = Vec::new();
        let view = View::of(&line, &mut scratch);
        let Shape::Marker(marker) = view.shape else {
            let ends_early = event.test.is_empty() && bare_verdict(view.body).is_some() && open.any_running();
            return if self.has_frames && ends_early { Sign::Misread } else { Sign::None };
        };
        let test = marker.name();
        let has_event = marker.kind != MarkerKind::Update(Action::Run) || self.last_action == Action::Run;
        let is_typed = event.output_type == OutputType::Frame || !self.has_output_types;
        let believed =
            view.glued_at == 0 && has_event && is_typed && !event.test.is_empty() && event.test.starts_with(test);
        self.has_frames |= believed && marker.kind == MarkerKind::Update(Action::Run);
        match marker.kind {
            _ if !self.has_frames || name::is_benchmark(test) || logged(view.body).is_some() => Sign::None,
            MarkerKind::Result(_) if believed && !open.contains(event.test) && self.whole => Sign::Misread,
            MarkerKind::Result(_) if believed && marker.indent == 0 && test.contains(&b'/') => Sign::Framed,
            MarkerKind::Result(Action::Fail) if believed && name::is_example(test) => Sign::Suspect,
            _ if view.glued_at > 0 => Sign::Suspect,
            // Without frame marks, Go would have believed it.
            _ if !believed && marker.indent == 0 && marker.exact && !event.test.is_empty() => Sign::Framed,
            _ => Sign::None,
        }
    }

    fn take_suspicion(&mut self, next: Mode) -> Option<Box<Suspicion>> {
        match std::mem::replace(&mut self.mode, next) {
            Mode::Suspecting(suspicion) => Some(suspicion),
            _ => None,
        }
    }

    fn clear_suspicion(&mut self, next: Mode, out: &mut Out) {
        let Some(suspicion) = self.take_suspicion(next) else { return };
        each_event(&suspicion.lines, &mut |event, line| out.sink.event(self.run, line, event));
    }

    #[cold]
    fn rebuild(&mut self, out: &mut Out) {
        let Some(suspicion) = self.take_suspicion(Mode::Watching) else { return };
        let Suspicion { lines, before: Tests { open, results }, .. } = *suspicion;
        let announced = results.clone();
        let block = Block::resuming(self.run, open, results, &self.owner_before, self.whole);
        let mut rebuild = Rebuild::new(&self.name, block, announced);
        each_event(&lines, &mut |event, line| rebuild.event(event, line, out));
        self.mode = Mode::Rebuilding(Box::new(rebuild));
        out.sink.note("Go's own JSON events misread some output, and were repaired from it.".into());
    }

    /// Sends all that is still held.
    fn flush(&mut self, time: &[u8], out: &mut Out) {
        // Tests left open show that Go missed their results.
        if matches!(self.mode, Mode::Suspecting(_)) {
            if self.tests.open.is_empty() { self.clear_suspicion(Mode::Watching, out) } else { self.rebuild(out) }
        }
        let line = Line { time, number: self.last_line, ..Line::default() };
        if let Mode::Rebuilding(rebuild) = &mut self.mode {
            rebuild.end(&line, out);
            self.tests.results = ResultStack::default();
        }
    }

    /// Takes the package's last event.
    pub fn end(mut self, event: &Event, line: &Line, builds: &mut Builds, out: &mut Out) {
        self.flush(event.time, out);
        let mut rare = event.rare();
        // Before Go 1.24 the reason stood in the log as text.
        if self.never_built && rare.failed_build.is_empty() {
            rare.failed_build = builds.blame(&self.name, None, out).unwrap_or_default();
        }
        if !(out.shared.interrupted && event.action == Action::Fail && !self.never_built) {
            let rare = (rare != RareFields::default()).then_some(&rare);
            out.sink.event(self.run, line.number, &Event { rare, ..*event });
        }
        out.close(self.run, Closing::Package(&self.name));
    }

    /// Ends a package whose last event never came.
    pub fn abandon(mut self, out: &mut Out) {
        self.flush(b"", out);
        let line = Line { number: self.last_line, ..Line::default() };
        self.tests.results.release(0, |event| out.event(self.run, &line, event));
        out.close(self.run, Closing::Package(&self.name));
    }
}

fn each_event(lines: &LineStore, take: &mut dyn FnMut(&Event, u32)) {
    let mut parser = EventParser::default();
    for line in lines.iter() {
        parser.parse(line.text, &mut |event| take(event, line.number));
    }
}
