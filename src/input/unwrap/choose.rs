//! A layer chooses a wrapper only when one of Go's own lines shows behind the prefix while no test could have printed
//! it. Until then, lines wait, so that the ones before that evidence are unwrapped too.
//!
//! A CI system's prefix is believed at once. Any other must wait longer, since without `-v` a test's output comes first:
//!
//! ```text
//! [child] --- FAIL: TestInner (0.00s)
//! PASS                                   <- Go's line with no prefix: a test printed the one above.
//! ```

use super::detect::{Choice, best_wrapper, weigh_for};
use super::{LayerId, Margin, Source, Unwrapper};
use crate::input::ci::own_lines::strip_bom;
use crate::input::ci::wrappers::Family;
use crate::input::evidence::{Evidence, ends_run, follows_test_output, starts_another_command};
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
        if line.kind != LineKind::Text {
            self.stop_waiting(layer, sink);
            return self.classify(layer, line, sink);
        }
        let is_strong = weigh_for(sink, line.text) == Evidence::Strong;
        let candidate = self.layers[layer].waiting.as_ref().and_then(|waiting| waiting.candidate.as_ref());
        let has_unlisted_candidate = candidate.is_some_and(|(_, choice)| choice.family() == Family::Unlisted);
        if follows_test_output(line.text) && (has_unlisted_candidate || candidate.is_none()) {
            self.pass_on_test_output(layer, sink);
            if !is_strong {
                return self.classify(layer, line, sink);
            }
        } else if has_unlisted_candidate && (is_strong || starts_another_command(line.text)) {
            self.stop_waiting(layer, sink);
        }
        if is_strong { self.at_margin(layer, line, sink) } else { self.wait(layer, line, sink) }
    }

    /// Takes one of Go's lines that has no prefix. From here on, a prefix that a test may print is a test's own.
    fn at_margin(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let state = &mut self.layers[layer];
        let is_first_line = line.number == 1 && state.depth == 0;
        self.sources[state.source as usize].margin = if is_first_line { Margin::FirstLineOnly } else { Margin::Known };
        if state.chosen.as_ref().is_some_and(|chosen| !matches!(chosen.choice.family(), Family::Ci | Family::BuildKit))
        {
            state.chosen = None;
            state.history.push(line.number, None);
        }
        self.pass_on_waiting(layer, usize::MAX, sink);
        self.classify(layer, line, sink);
    }

    fn wait(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let state = &mut self.layers[layer];
        let Source { margin, in_package, .. } = self.sources[state.source as usize];
        let found = best_wrapper(line.text, DEEPEST_STACK.saturating_sub(state.depth), margin != Margin::Known, sink);
        if found.is_none() && state.waiting.is_none() && in_package {
            return self.classify(layer, line, sink);
        }
        let waiting = state.waiting.get_or_insert_default();
        self.waiting_bytes -= waiting.lines.weight();
        waiting.lines.push(line);
        self.waiting_bytes += waiting.lines.weight();
        if let Some((evidence, choice)) = found {
            let is_ci = !choice.family().is_paste();
            if evidence >= Evidence::Indented && is_ci && margin != Margin::FirstLineOnly {
                return self.choose(layer, choice, sink);
            }
            let is_enough = match evidence {
                Evidence::None => false,
                Evidence::Faint | Evidence::Indented => margin == Margin::Unknown && is_ci,
                Evidence::Prefixed | Evidence::Strong => true,
            };
            if is_enough && waiting.candidate.as_ref().is_none_or(|(best, _)| evidence > *best) {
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

    /// Passes on all waiting lines. If they hold a whole run behind a prefix, a test printed it, and its lines must not be
    /// taken for Go's own after output with no newline.
    fn pass_on_test_output(&mut self, layer: LayerId, sink: &mut dyn LineSink) {
        let candidate = self.layers[layer].waiting.as_mut().and_then(|waiting| waiting.candidate.take());
        let Some((_, choice)) = candidate else { return self.pass_on_waiting(layer, usize::MAX, sink) };
        let lines = self.take_waiting(layer);
        let has_whole_run = lines.iter().filter_map(|line| choice.peel(line.text)).any(|peeled| ends_run(peeled.rest));
        for line in lines.iter() {
            let is_printed = has_whole_run && choice.peel(line.text).is_some();
            self.classify(layer, &Line { kind: if is_printed { LineKind::Printed } else { line.kind }, ..line }, sink);
        }
    }

    fn choose(&mut self, layer: LayerId, choice: Choice, sink: &mut dyn LineSink) {
        sink.note(format!("Removed {} from the start of each line.", choice.description()));
        self.drain_joiner(layer, true, sink);
        let lines = self.take_waiting(layer);
        let first_line = lines.iter().next().map_or(0, |line| line.number);
        self.layers[layer].history.push(first_line, Some(choice.clone()));
        // The sources of an earlier wrapper stay, in case it comes back.
        let chosen = self.layers[layer].chosen.get_or_insert_default();
        chosen.choice = choice.clone();
        for line in lines.iter() {
            // Each line is examined once in each layer, which keeps the time linear.
            let fits = (choice.family() == Family::BuildKit && line.text.starts_with(b"-"))
                || choice.peel(strip_bom(line.text)).is_some();
            if fits { self.route(layer, &line, sink) } else { self.pass_unwrapped(layer, &line, sink) }
        }
    }

    fn pass_unwrapped(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let Some(chosen) = &mut self.layers[layer].chosen else { return self.classify(layer, line, sink) };
        if chosen.choice.family() == Family::BuildKit && chosen.repeat.advance(line.body()) {
            return;
        }
        self.drain_joiner(layer, true, sink);
        self.classify(layer, line, sink);
    }
}
