//! A layer chooses a wrapper only when one of Go's own lines shows behind the prefix while no test could have printed
//! it. Until then, lines that may be wrapped wait, so that the ones before that evidence are unwrapped too.

use super::detect::{Choice, best_wrapper};
use super::{LayerId, Margin, Unwrapper};
use crate::input::ci::wrappers::Family;
use crate::input::evidence::{Evidence, weigh};
use crate::input::{Line, LineKind, LineSink, LineStore};

/// How much may wait for evidence, in one layer and in all.
const LONGEST_WAIT_BYTES: usize = 4 << 20;
const ALL_WAITING_BYTES: usize = 64 << 20;
const DEEPEST_STACK: u8 = 6;

#[derive(Default)]
pub struct Waiting {
    lines: LineStore,
    /// The best evidence so far that was not enough to choose a wrapper at once.
    candidate: Option<(Evidence, Choice)>,
}

impl Unwrapper {
    /// Looks for a wrapper not yet known.
    pub(super) fn examine(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let state = &mut self.layers[layer];
        let source = &mut self.sources[state.source as usize];
        if line.kind != LineKind::Text {
            self.stop_waiting(layer, sink);
            return self.classify(layer, line, sink);
        }
        if weigh(line.text) == Evidence::Strong {
            source.margin = if line.number == 1 && state.depth == 0 { Margin::FirstLineOnly } else { Margin::Known };
            // Go's lines start at this margin now, so a prefix from here on is a test's own.
            if state.chosen.as_ref().is_some_and(|chosen| chosen.choice.wrapper().is_paste()) {
                state.chosen = None;
                state.history.push(line.number, None);
            }
            self.pass_on_waiting(layer, usize::MAX, sink);
            return self.classify(layer, line, sink);
        }
        let margin = source.margin;
        let found = best_wrapper(line.text, DEEPEST_STACK.saturating_sub(state.depth), margin != Margin::Known);
        if found.is_none() && state.waiting.is_none() {
            return self.classify(layer, line, sink);
        }
        let waiting = state.waiting.get_or_insert_default();
        self.waiting_bytes -= waiting.lines.weight();
        waiting.lines.push(line);
        self.waiting_bytes += waiting.lines.weight();
        if let Some((evidence, choice)) = found {
            let is_ci = !choice.wrapper().is_paste();
            if evidence >= Evidence::Indented && is_ci && margin != Margin::FirstLineOnly {
                return self.choose(layer, choice, sink);
            }
            let least = if margin == Margin::Unknown && is_ci { Evidence::Faint } else { Evidence::Strong };
            if evidence >= least && waiting.candidate.as_ref().is_none_or(|(best, _)| evidence > *best) {
                waiting.candidate = Some((evidence, choice));
            }
        }
        if waiting.lines.weight() > LONGEST_WAIT_BYTES || self.waiting_bytes > ALL_WAITING_BYTES {
            match waiting.candidate.take() {
                Some((_, choice)) => self.choose(layer, choice, sink),
                None => {
                    let older_half = waiting.lines.len().div_ceil(2);
                    self.pass_on_waiting(layer, older_half, sink);
                }
            }
        }
    }

    /// No more evidence will come: the best so far decides.
    pub(super) fn stop_waiting(&mut self, layer: LayerId, sink: &mut dyn LineSink) {
        match self.layers[layer].waiting.as_mut().and_then(|waiting| waiting.candidate.take()) {
            Some((_, choice)) => self.choose(layer, choice, sink),
            None => self.pass_on_waiting(layer, usize::MAX, sink),
        }
    }

    fn take_waiting(&mut self, layer: LayerId) -> LineStore {
        let lines = self.layers[layer].waiting.take().map(|waiting| waiting.lines).unwrap_or_default();
        self.waiting_bytes -= lines.weight();
        lines
    }

    /// Passes on the oldest `count` waiting lines as they are.
    pub(super) fn pass_on_waiting(&mut self, layer: LayerId, count: usize, sink: &mut dyn LineSink) {
        let mut kept = LineStore::default();
        for (index, line) in self.take_waiting(layer).iter().enumerate() {
            if index < count { self.classify(layer, &line, sink) } else { kept.push(&line) }
        }
        if !kept.is_empty() {
            self.waiting_bytes += kept.weight();
            self.layers[layer].waiting = Some(Box::new(Waiting { lines: kept, candidate: None }));
        }
    }

    fn choose(&mut self, layer: LayerId, choice: Choice, sink: &mut dyn LineSink) {
        let wrapper = choice.wrapper();
        if self.noted & (1 << choice.index) == 0 {
            self.noted |= 1 << choice.index;
            sink.note(format!("Removed {} from the start of each line.", wrapper.description));
        }
        self.drain_joiner(layer, true, sink);
        let lines = self.take_waiting(layer);
        let indent = choice.indent.clone();
        let first_line = lines.iter().next().map_or(0, |line| line.number);
        self.layers[layer].history.push(first_line, Some(choice.clone()));
        // The sources of an earlier wrapper stay, in case it comes back.
        let chosen = self.layers[layer].chosen.get_or_insert_default();
        chosen.choice = choice;
        for line in lines.iter() {
            // Each line is examined once in each layer, which keeps the time linear.
            let fits = wrapper.family == Family::BuildKit && line.text.starts_with(b"-")
                || (line.text.starts_with(&indent) && (wrapper.peel)(line.text).is_some());
            if fits { self.route(layer, &line, sink) } else { self.pass_unwrapped(layer, &line, sink) }
        }
    }

    fn pass_unwrapped(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let Some(chosen) = &mut self.layers[layer].chosen else { return self.classify(layer, line, sink) };
        if chosen.choice.wrapper().family == Family::BuildKit && chosen.repeat.advance(line.body()) {
            return;
        }
        self.drain_joiner(layer, true, sink);
        self.classify(layer, line, sink);
    }
}
