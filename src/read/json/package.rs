//! One package's JSON events: passed on while they are sound, repaired from their output once they are not.
//!
//! Before Go 1.20, and under `-json -v`, the binary's lines have no frame marks. Go's converter then misses
//! markers that follow unfinished output, and believes those that tests print. Here it never sends a `pass` for TestDots:
//!
//! ```text
//! {"Action":"run","Test":"TestDots"}
//! {"Action":"output","Test":"TestDots","Output":"...--- PASS: TestDots (0.00s)\n"}
//! ```
//!
//! A line that Go may have misread starts a suspicion, and events wait from there. If the open tests then all end, or
//! something shows that the binary framed its lines, the events go out as they are. If one of them is impossible, or the
//! package ends with tests open, their output is read again as text.

use super::repair::{Repair, own_result};
use crate::go::event::{Action, Event, OutputType, RareFields};
use crate::go::log_entry::logged;
use crate::go::marker::MarkerKind;
use crate::go::name;
use crate::go::package_line::{PackageLine, PackageOutcome, binary_result};
use crate::go::pending_results::PendingResults;
use crate::input::{Line, LineStore, join_names};
use crate::json::{self, EventParser};
use crate::read::binary::{Beginning, Binary, PendingResult};
use crate::read::build_sections::BuildSections;
use crate::read::open_tests::NamedOpenTests;
use crate::read::recorder::{Interruption, Recorder};
use crate::read::text_line::{Shape, TextLine};
use crate::record::{Closing, RunId, TestResult};
use crate::scan;
use crate::scan::fields::without_line_end;
use crate::verdict::stated;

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
    beginning: Beginning,
    /// Whether `=== RUN` lines are among the output, so that there is something to repair from.
    has_frames: bool,
    /// Whether Go labels frames, as it does since 1.27.
    has_output_types: bool,
    last_action: Action,
    /// From the go command's line for it, once that has come.
    outcome: Option<PackageOutcome>,
    last_line: u32,
    /// The test of the last event that was passed on unsuspected.
    owner_before: Vec<u8>,
    mode: Mode,
}

#[derive(Clone, Default)]
struct Tests {
    open: NamedOpenTests,
    /// Results whose line has come, but not yet their event.
    results: PendingResults,
}

enum Mode {
    /// Nothing is known about frame marks.
    Watching,
    /// The binary's lines had frame marks, so Go's events are right.
    Trusting,
    Suspecting(Box<Suspicion>),
    Repairing(Box<Repair>),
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
enum Symptom {
    None,
    Framed,
    Suspect,
    Misread,
}

impl JsonPackage {
    pub fn open(first: &Event, sequence: u64, out: &mut Recorder) -> Self {
        let source = first.source();
        let name = if first.package.is_empty() { out.state.default_package.clone() } else { first.package.to_vec() };
        let run = out.open_in(&join_names(&out.source, source), Some(&name));
        let is_whole = first.action == Action::Start || (first.action == Action::Run && !first.test.contains(&b'/'));
        Self {
            name: first.package.to_vec(),
            source: source.to_vec(),
            sequence,
            run,
            tests: Tests::default(),
            beginning: if is_whole { Beginning::Present } else { Beginning::Cut },
            has_frames: false,
            has_output_types: false,
            last_action: Action::Start,
            outcome: None,
            last_line: 0,
            owner_before: Vec::new(),
            mode: Mode::Watching,
        }
    }

    /// The event as the package's last, if it is that. When TestMain prints a result line of its own, Go puts that
    /// name on everything after it:
    ///
    /// ```text
    /// {"Action":"output","Test":"no server","Output":"--- SKIP: no server\n"}
    /// {"Action":"output","Test":"no server","Output":"ok  \texample.com/cart\t0.004s\n"}
    /// {"Action":"pass","Test":"no server"}
    /// ```
    #[inline(always)]
    pub fn as_last_event<'a>(&self, event: &Event<'a>) -> Option<Event<'a>> {
        let is_misnamed = || {
            self.outcome == Some(PackageOutcome::Passed)
                && !self.name.is_empty()
                && matches!(self.mode, Mode::Watching)
                && self.tests.open.is_empty()
        };
        (event.ends_package() || (event.action == Action::Pass && is_misnamed()))
            .then_some(Event { test: b"", ..*event })
    }

    /// Whether its output may be a whole log that was piped through `go tool test2json`.
    pub fn may_hold_other_commands(&self) -> bool {
        self.name.is_empty() || self.outcome.is_some()
    }

    /// Takes any event but the last.
    pub fn event(&mut self, event: &Event, line: &Line, out: &mut Recorder) {
        self.last_line = line.number;
        if event.test.is_empty() {
            return self.package_event(event, line, out);
        }
        match self.mode {
            Mode::Trusting => {
                self.follow_results(event);
                out.event(self.run, line.number, event);
            }
            _ => self.examine(event, line, out),
        }
    }

    fn package_event(&mut self, event: &Event, line: &Line, out: &mut Recorder) {
        let parsed = PackageLine::parse(without_line_end(event.output));
        self.outcome = parsed.map(|parsed| parsed.outcome).or(self.outcome);
        match self.mode {
            _ if parsed.is_some_and(|parsed| follows_from(out.state.interruption, parsed.outcome)) => {}
            _ if event.action == Action::Start && out.state.expects_reruns => {
                let rare = RareFields { rerun: true, ..event.rare() };
                out.event(self.run, line.number, &Event { rare: Some(&rare), ..*event });
            }
            Mode::Trusting => out.event(self.run, line.number, event),
            _ => self.examine(event, line, out),
        }
    }

    fn examine(&mut self, event: &Event, line: &Line, out: &mut Recorder) {
        if let Mode::Repairing(repair) = &mut self.mode {
            return repair.event(event, line.number, out);
        }
        if matches!(self.mode, Mode::Watching) && self.tests.open.is_empty() && !self.tests.results.is_empty() {
            let is_own_line =
                PackageLine::parse(without_line_end(event.output)).is_some_and(|parsed| parsed.package == self.name);
            let is_subtest = self.tests.results.name(0).is_some_and(|outer| name::is_under(event.test, outer));
            // Go sends the results that it holds before it goes on, but some versions have lost them.
            if is_own_line
                || (event.action == Action::Run && !is_subtest)
                || (event.test.is_empty() && binary_result(event.output).is_some())
            {
                self.tests.results.release(0, |result| out.event(self.run, line.number, result));
            }
            if is_own_line {
                return self.package_event(&Event { test: b"", ..*event }, line, out);
            }
        }
        let symptom = self.symptom(event);
        self.has_output_types |= event.output_type == OutputType::Frame;
        self.last_action = event.action;
        if matches!((&symptom, &self.mode), (Symptom::Suspect | Symptom::Misread, Mode::Watching)) {
            let suspicion =
                Suspicion { lines: LineStore::default(), before: self.tests.clone(), example: Example::None };
            self.mode = Mode::Suspecting(Box::new(suspicion));
        }
        self.follow_results(event);
        match event.action {
            _ if name::is_benchmark(event.test) => {}
            Action::Run => self.tests.open.start(event.test),
            Action::Pause | Action::Cont => self.tests.open.set_running(event.test, event.action == Action::Cont),
            _ => {}
        }
        let Mode::Suspecting(suspicion) = &mut self.mode else {
            if matches!(symptom, Symptom::Framed) {
                self.mode = Mode::Trusting;
            }
            scan::assign(&mut self.owner_before, if event.action.is_result() { b"" } else { event.test });
            return out.event(self.run, line.number, event);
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
        match symptom {
            Symptom::Misread => self.repair(out),
            Symptom::Framed => self.clear_suspicion(Mode::Trusting, out),
            _ if suspicion.lines.weight() > LONGEST_SUSPICION_BYTES => self.clear_suspicion(Mode::Trusting, out),
            _ if is_over => self.clear_suspicion(Mode::Watching, out),
            _ => {}
        }
    }

    /// Keeps `results` in step with Go's converter, which sends a result's line before its event.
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

    fn symptom(&mut self, event: &Event) -> Symptom {
        let open = &self.tests.open;
        let in_got = matches!(&self.mode, Mode::Suspecting(suspicion) if suspicion.example == Example::InGot);
        if event.action == Action::Run {
            let is_nested = open.any_running() && !open.contains(name::root(event.test)) || open.contains(event.test);
            return if self.has_frames && self.beginning == Beginning::Present && is_nested {
                Symptom::Misread
            } else {
                Symptom::None
            };
        }
        if matches!(event.output_type, OutputType::Error | OutputType::ErrorContinue) {
            return Symptom::Framed;
        }
        if event.action != Action::Output {
            // An example ends before its "want:" only when Go took part of its output for a marker.
            return if in_got && event.action.is_result() { Symptom::Misread } else { Symptom::None };
        }
        let line = Line { text: event.output, ..Line::default() };
        let mut scratch = Vec::new();
        let text = TextLine::of(&line, &mut scratch);
        let Shape::Marker(marker) = text.shape else {
            let ends_early = event.test.is_empty() && binary_result(text.body).is_some() && open.any_running();
            return if self.has_frames && ends_early { Symptom::Misread } else { Symptom::None };
        };
        let test = marker.name();
        let has_event = marker.kind != MarkerKind::Update(Action::Run) || self.last_action == Action::Run;
        let is_typed = event.output_type == OutputType::Frame || !self.has_output_types;
        let believed =
            text.glued_at == 0 && has_event && is_typed && !event.test.is_empty() && event.test.starts_with(test);
        self.has_frames |= believed && marker.kind == MarkerKind::Update(Action::Run);
        match marker.kind {
            // Go 1.19 has missed the first test, whose lines would all go to the package.
            MarkerKind::Update(Action::Run)
                if text.glued_at > 0
                    && event.test.is_empty()
                    && self.beginning == Beginning::Cut
                    && !self.has_frames =>
            {
                Symptom::Misread
            }
            _ if !self.has_frames || name::is_benchmark(test) || logged(text.body).is_some() => Symptom::None,
            MarkerKind::Result(_) if believed && !open.contains(event.test) && self.beginning == Beginning::Present => {
                Symptom::Misread
            }
            MarkerKind::Result(_) if believed && marker.indent == 0 && test.contains(&b'/') => Symptom::Framed,
            MarkerKind::Result(Action::Fail) if believed && name::is_example(test) => Symptom::Suspect,
            _ if text.glued_at > 0 => Symptom::Suspect,
            // Without frame marks, Go would have believed it.
            _ if !believed && marker.indent == 0 && marker.exact && !event.test.is_empty() => Symptom::Framed,
            _ => Symptom::None,
        }
    }

    fn take_suspicion(&mut self, next: Mode) -> Option<Box<Suspicion>> {
        match std::mem::replace(&mut self.mode, next) {
            Mode::Suspecting(suspicion) => Some(suspicion),
            _ => None,
        }
    }

    fn clear_suspicion(&mut self, next: Mode, out: &mut Recorder) {
        let Some(suspicion) = self.take_suspicion(next) else { return };
        each_event(&suspicion.lines, &mut |event, line| out.event(self.run, line, event));
    }

    fn repair(&mut self, out: &mut Recorder) {
        let Some(suspicion) = self.take_suspicion(Mode::Watching) else { return };
        let Suspicion { lines, before: Tests { open, results }, .. } = *suspicion;
        let names = out.names_mut(self.run);
        let (open, mut pending) = (open.in_run(names), Vec::new());
        results.clone().release(0, |event| {
            let (test, elapsed) = (names.add(event.test), event.elapsed);
            pending.extend(TestResult::of(event.action).map(|result| PendingResult { test, result, elapsed }));
        });
        pending.reverse();
        let owner = (!self.owner_before.is_empty()).then(|| names.add(&self.owner_before));
        let mut repair =
            Repair::new(&self.name, Binary::resuming(self.run, open, pending, owner, self.beginning), results);
        each_event(&lines, &mut |event, line| repair.event(event, line, out));
        self.mode = Mode::Repairing(Box::new(repair));
        out.note("Go's own JSON events misread some output, and were repaired from it.".into());
    }

    /// Sends all that is still held.
    fn flush(&mut self, time: &[u8], out: &mut Recorder) {
        // Tests left open show that Go missed their results.
        if matches!(self.mode, Mode::Suspecting(_)) {
            if self.tests.open.is_empty() { self.clear_suspicion(Mode::Watching, out) } else { self.repair(out) }
        }
        let line = Line { time, number: self.last_line, ..Line::default() };
        if let Mode::Repairing(repair) = &mut self.mode {
            repair.end(&line, out);
            self.tests.results = PendingResults::default();
        }
    }

    /// Takes the package's last event.
    pub fn end(mut self, event: &Event, line: &Line, builds: &mut BuildSections, out: &mut Recorder) {
        self.flush(event.time, out);
        let mut rare = event.rare();
        // Before Go 1.24 the reason stood in the log as text.
        if self.outcome.is_some_and(PackageOutcome::never_built) && rare.failed_build.is_empty() {
            rare.failed_build = builds.blame(&self.name, None, out).unwrap_or_default();
        }
        let is_believed = match (&self.mode, event.action) {
            (_, Action::Fail) => {
                let outcome = self.outcome.filter(|outcome| outcome.never_built()).unwrap_or(PackageOutcome::Failed);
                !follows_from(out.state.interruption, outcome)
            }
            (Mode::Repairing(repair), Action::Pass) => {
                stated::by_package_line(PackageOutcome::Passed, &repair.evidence()).is_some()
            }
            _ => true,
        };
        if is_believed {
            let rare = (rare != RareFields::default()).then_some(&rare);
            out.event(self.run, line.number, &Event { rare, ..*event });
        }
        out.close(self.run, Closing::Package(&self.name));
    }

    /// Ends a package whose last event never came.
    pub fn abandon(mut self, out: &mut Recorder) {
        self.flush(b"", out);
        self.tests.results.release(0, |event| out.event(self.run, self.last_line, event));
        out.close(self.run, Closing::Package(&self.name));
    }
}

fn each_event(lines: &LineStore, take: &mut dyn FnMut(&Event, u32)) {
    let mut parser = EventParser::default();
    for line in lines.iter() {
        parser.parse(line.text, &mut |event| take(event, line.number));
    }
}

/// Whether the interruption may be all that gave a package this outcome.
fn follows_from(interruption: Interruption, outcome: PackageOutcome) -> bool {
    match interruption {
        Interruption::None => false,
        Interruption::OfTests => outcome == PackageOutcome::Failed,
        Interruption::OfBuilds => outcome == PackageOutcome::Failed || outcome.never_built(),
    }
}
