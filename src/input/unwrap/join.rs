//! Puts together lines that a wrapper cut into records, keeping the order in which they began.

use crate::input::Line;
use crate::input::ci::wrappers::Role;
use std::collections::VecDeque;

/// A line is taken to be whole once so many later ones wait behind it.
const LONGEST_QUEUE: usize = 16;

#[derive(Default)]
pub struct Joiner {
    queue: VecDeque<Joined>,
}

pub struct Joined {
    stream: Vec<u8>,
    text: Vec<u8>,
    time: Vec<u8>,
    number: u32,
    whole: bool,
}

impl Joined {
    pub fn line(&self) -> Line<'_> {
        Line { text: &self.text, time: &self.time, number: self.number, has_controls: true, ..Line::default() }
    }
}

impl Joiner {
    pub fn push(&mut self, line: &Line, role: Role, longest_line: usize) {
        let (stream, continues, whole) = match role {
            Role::Extensible { stream, continues } => (stream, continues, false),
            Role::Partial { stream, goes_on } => (stream, true, !goes_on),
            _ => (&[][..], false, true),
        };
        if let Some(last) = self.queue.iter_mut().rfind(|joined| joined.stream == stream && !joined.whole) {
            last.whole = true;
            if continues && last.text.len() + line.text.len() <= longest_line {
                last.text.pop();
                last.text.extend_from_slice(line.text);
                last.whole = whole;
                return;
            }
        }
        let (text, time) = (line.text.to_vec(), line.time.to_vec());
        self.queue.push_back(Joined { stream: stream.to_vec(), text, time, number: line.number, whole });
    }

    /// The next whole line; with `all`, the next line in any state.
    pub fn pop(&mut self, all: bool) -> Option<Joined> {
        let ready = all || self.queue.len() > LONGEST_QUEUE || self.queue.front()?.whole;
        if ready { self.queue.pop_front() } else { None }
    }
}
