//! Gives events their `Package` and `Source`, holding those of text until its last line names it.

use super::store::EventStore;
use super::{Stream, from_records};
use crate::go::event::{Action, Event, EventSink, RareFields};
use crate::options::{as_length, describe_size};
use crate::record::{Closing, EventRelay, LooseRecord, Place, Record, RecordSink, RunId, TestNames};
use crate::verdict::Status;
use std::collections::VecDeque;

/// Held events go out in steps of about this size, so that the caller can keep up.
const STEP_BYTES: usize = 256 * 1024;

#[derive(Default)]
struct Run {
    source: Vec<u8>,
    /// `None` while the events are held.
    package: Option<Vec<u8>>,
    held: EventStore,
    held_text_bytes: usize,
    /// Whether the events went out before their package was named.
    overflowed: bool,
}

/// Events that know their names and wait only for their turn.
struct Ready {
    source: Vec<u8>,
    package: Vec<u8>,
    events: EventStore,
}

pub struct EventQueue {
    pub streams: Vec<Stream>,
    runs: Vec<Run>,
    ready: VecDeque<Ready>,
    most_held: u64,
    held_text_bytes: usize,
    /// Set when the limit on held text is passed.
    pub warning: Option<String>,
}

impl EventQueue {
    pub fn new(streams: Vec<Stream>, most_held: u64) -> Self {
        Self { streams, runs: Vec::new(), ready: VecDeque::new(), most_held, held_text_bytes: 0, warning: None }
    }

    /// Writes one step of the waiting events, and tells whether more wait.
    pub fn pump(&mut self) -> bool {
        let mut room = STEP_BYTES;
        while room > 0
            && let Some(Ready { source, package, events }) = self.ready.front_mut()
        {
            room = room.saturating_sub(events.take(room, &mut |event| send(&mut self.streams, source, package, event)));
            if events.is_empty() {
                self.ready.pop_front();
            }
        }
        !self.ready.is_empty()
    }

    /// Writes an event now, or after those that wait.
    pub fn forward(&mut self, source: &[u8], package: &[u8], event: &Event) {
        forward(&mut self.streams, &mut self.ready, source, package, event);
    }

    fn release(&mut self, run: RunId, package: &[u8], is_package: bool) {
        let Run { source, held, held_text_bytes, .. } = &mut self.runs[run];
        self.held_text_bytes -= std::mem::take(held_text_bytes);
        if is_package {
            let start = Event { time: held.first_time(), ..Event::new(Action::Start, b"") };
            forward(&mut self.streams, &mut self.ready, source, package, &start);
        }
        self.ready.push_back(Ready { source: source.clone(), package: package.to_vec(), events: std::mem::take(held) });
    }

    fn overflow(&mut self, run: RunId) {
        let limit = describe_size(self.most_held);
        self.warning = Some(format!(
            "More than {limit} of text came before its package was named, so those events have no Package; raise --max-held (maxHeldBytes)."
        ));
        self.release(run, b"", true);
        (self.runs[run].package, self.runs[run].overflowed) = (Some(Vec::new()), true);
    }
}

fn forward(streams: &mut [Stream], ready: &mut VecDeque<Ready>, source: &[u8], package: &[u8], event: &Event) {
    match ready.back_mut() {
        None => send(streams, source, package, event),
        Some(last) if last.source == source && last.package == package => last.events.push(event),
        Some(_) => {
            let mut events = EventStore::default();
            events.push(event);
            ready.push_back(Ready { source: source.to_vec(), package: package.to_vec(), events });
        }
    }
}

fn send(streams: &mut [Stream], source: &[u8], package: &[u8], event: &Event) {
    let rare;
    let mut event = Event { package, ..*event };
    if !source.is_empty() {
        rare = RareFields { source, ..event.rare() };
        event.rare = Some(&rare);
    }
    streams.iter_mut().for_each(|stream| stream.event(&event));
}

impl RecordSink for EventQueue {
    fn open(&mut self, run: RunId, source: &[u8], package: Option<&[u8]>) {
        if self.runs.len() <= run {
            self.runs.resize_with(run + 1, Run::default);
        }
        self.runs[run] = Run { source: source.to_vec(), package: package.map(<[u8]>::to_vec), ..Run::default() };
    }

    fn record(&mut self, run: RunId, names: &mut TestNames, place: Place, record: &Record) {
        from_records::send(record, names, place.time, &mut |event| self.relay(run, event));
    }

    fn close(&mut self, run: RunId, _: &mut TestNames, closing: Closing) {
        match (closing, &self.runs[run]) {
            (Closing::Package(package), Run { package: None, .. }) => self.release(run, package, true),
            (Closing::Stray, Run { package: None, .. }) => self.release(run, b"", false),
            // It went out as the start of a package, which must not be left looking cut off.
            (Closing::Stray, Run { overflowed: true, .. }) => self.relay(run, &Event::new(Action::Skip, b"")),
            _ => {}
        }
    }

    fn loose(&mut self, source: &[u8], Place { time, .. }: Place, record: &LooseRecord) {
        let mut send = |action, import_path: &[u8], output: &[u8]| {
            let rare = RareFields { import_path, ..RareFields::default() };
            let rare = (!import_path.is_empty()).then_some(&rare);
            self.forward(source, b"", &Event { action, time, output, rare, ..Event::default() });
        };
        match *record {
            LooseRecord::Stray(text) => send(Action::Output, b"", text),
            LooseRecord::BuildOutput { import_path, text } => send(Action::BuildOutput, import_path, text),
            LooseRecord::BuildFailed { import_path } => send(Action::BuildFail, import_path, b""),
            // Go's events have no word for a gap. A package with no name that fails or never ends means the same.
            LooseRecord::Gap { gap, text } => {
                send(Action::Start, b"", b"");
                send(Action::Output, b"", text);
                if gap.status() == Status::Fail {
                    send(Action::Fail, b"", b"");
                }
            }
        }
    }
}

impl EventRelay for EventQueue {
    fn relay(&mut self, id: RunId, event: &Event) {
        let run = &mut self.runs[id];
        if let Some(package) = &run.package {
            return forward(&mut self.streams, &mut self.ready, &run.source, package, event);
        }
        run.held.push(event);
        run.held_text_bytes += event.output.len();
        self.held_text_bytes += event.output.len();
        if self.held_text_bytes > as_length(self.most_held) {
            self.overflow(id);
        }
    }

    fn relay_loose(&mut self, source: &[u8], event: &Event) {
        self.forward(source, event.package, event);
    }
}
