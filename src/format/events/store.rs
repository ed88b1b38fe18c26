//! Events kept in little more room than their text.

use crate::go::event::{Action, Event, OutputType};
use crate::json::{self, EventParser};
use crate::scan::{self, append};

/// A queue of events. It forgets `Package`.
#[derive(Default)]
pub struct EventStore {
    entries: Vec<Entry>,
    /// For each entry its new time, its new test and its output, or else the event as JSON.
    text: Vec<u8>,
    /// Where in `text` the last pushed time and test are.
    last_pushed: [std::ops::Range<usize>; 2],
    last_taken: [std::ops::Range<usize>; 2],
    entries_taken: usize,
    text_taken: usize,
}

struct Entry {
    action: Action,
    output_type: OutputType,
    is_json: bool,
    has_elapsed: bool,
    /// The lengths of time and test, or `SAME` as in the entry before.
    lengths: [u32; 2],
    output_length: u32,
}

const SAME: u32 = u32::MAX;

impl EventStore {
    pub fn is_empty(&self) -> bool {
        self.entries_taken == self.entries.len()
    }

    pub fn first_time(&self) -> &[u8] {
        let first = self.entries.first().filter(|entry| !entry.is_json && entry.lengths[0] != SAME);
        &self.text[..first.map_or(0, |entry| entry.lengths[0] as usize)]
    }

    pub fn push(&mut self, event: &Event) {
        let (is_json, has_elapsed) = (event.rare.is_some(), event.elapsed.is_some());
        let mut entry = Entry {
            action: event.action,
            output_type: event.output_type,
            is_json,
            has_elapsed,
            lengths: [SAME; 2],
            output_length: 0,
        };
        if is_json {
            let start = self.text.len();
            json::write_event(&mut self.text, event);
            entry.output_length = (self.text.len() - start) as u32;
            return self.entries.push(entry);
        }
        for (index, field) in [event.time, event.test].into_iter().enumerate() {
            if !scan::equal(field, &self.text[self.last_pushed[index].clone()]) {
                self.last_pushed[index] = self.text.len()..self.text.len() + field.len();
                entry.lengths[index] = field.len() as u32;
                append(&mut self.text, field);
            }
        }
        entry.output_length = event.output.len() as u32;
        append(&mut self.text, event.output);
        if let Some(seconds) = event.elapsed {
            self.text.extend_from_slice(&seconds.to_ne_bytes());
        }
        self.entries.push(entry);
    }

    /// Takes the oldest events until they weigh `room`, and returns their weight.
    pub fn take(&mut self, room: usize, sink: &mut dyn FnMut(&Event)) -> usize {
        let mut weight = 0;
        while weight < room
            && let Some(entry) = self.entries.get(self.entries_taken)
        {
            self.entries_taken += 1;
            let mut next = |length: usize| {
                self.text_taken += length;
                self.text_taken - length..self.text_taken
            };
            for (range, length) in self.last_taken.iter_mut().zip(entry.lengths).filter(|(_, length)| *length != SAME) {
                *range = next(length as usize);
            }
            let output = &self.text[next(entry.output_length as usize)];
            let [time, test] = self.last_taken.clone().map(|range| &self.text[range]);
            weight += output.len() + test.len() + 64;
            if entry.is_json {
                EventParser::default().parse(output, sink);
            } else {
                let elapsed = self.text[next(if entry.has_elapsed { 8 } else { 0 })]
                    .first_chunk()
                    .copied()
                    .map(f64::from_ne_bytes);
                sink(&Event {
                    action: entry.action,
                    output_type: entry.output_type,
                    elapsed,
                    time,
                    test,
                    output,
                    ..Event::default()
                });
            }
        }
        weight
    }
}
