//! Takes any line of a file apart again, as the unwrapper did when it read the file.
//!
//! The viewer hides prefixes in logs of millions of lines. So nothing is stored for a line: each layer remembers from
//! which line on it used which wrapper.

use super::Unwrapper;
use super::detect::Choice;
use crate::input::ci::own_lines::strip_bom;
use crate::input::ci::wrappers::Time;
use std::borrow::Cow;

/// A log whose wrapper changes more often than this keeps the last one remembered for the rest.
const MOST_CHANGES: usize = 1024;

/// The wrappers that one layer has used, each with the number of its first line.
#[derive(Default)]
pub struct ChoiceHistory(Vec<(u32, Option<Choice>)>);

impl ChoiceHistory {
    pub fn push(&mut self, first_line: u32, choice: Option<Choice>) {
        if self.0.len() < MOST_CHANGES {
            self.0.push((first_line, choice));
        }
    }

    fn at(&self, line: u32) -> Option<&Choice> {
        self.0[..self.0.partition_point(|(first, _)| *first <= line)].last()?.1.as_ref()
    }
}

#[derive(Default)]
pub struct LineParts<'a> {
    /// What all the wrappers put before the text.
    pub prefix: Vec<u8>,
    pub text: Cow<'a, [u8]>,
    /// Milliseconds since 1970.
    pub time: Option<f64>,
    pub source: &'a [u8],
}

impl Unwrapper {
    pub fn found_prefixes(&self) -> bool {
        !self.layers[0].history.0.is_empty()
    }

    /// How many jobs, services or steps the prefixes have named.
    pub fn named_sources(&self) -> usize {
        self.sources.len() - 1
    }

    /// `line` ends in `\n`, and is the one with this number in the file that was read.
    pub fn take_apart<'a>(&'a self, number: u32, line: &'a [u8]) -> LineParts<'a> {
        let mut parts = LineParts { text: line.into(), ..LineParts::default() };
        let mut layer = &self.layers[0];
        while let Some(choice) = layer.history.at(number) {
            let text = strip_bom(&parts.text);
            let Some(peeled) = choice.peel(text) else { break };
            parts.prefix.extend_from_slice(&text[..text.len() - peeled.rest.len()]);
            parts.time = match peeled.time {
                Time::None => parts.time,
                Time::Rfc3339(time) => crate::time::parse(time),
                Time::UnixMilliseconds(milliseconds) => crate::time::parse(&crate::time::format(milliseconds as f64)),
            };
            let inner = layer.chosen.as_ref().and_then(|chosen| chosen.inner.get(peeled.source));
            let mut rest = Vec::new();
            if !choice.repair().is_some_and(|repair| repair(peeled.rest, &mut rest)) {
                rest.extend_from_slice(peeled.rest);
            }
            parts.text = rest.into();
            let Some(&inner) = inner else { break };
            layer = &self.layers[inner];
            parts.source = &self.names[layer.source as usize];
        }
        parts
    }
}
