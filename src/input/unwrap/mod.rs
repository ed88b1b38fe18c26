//! Removes a log's wrappers and tells its sources apart. Wrappers stack and sources nest, so the log is a tree of layers.

mod choose;
mod detect;
mod join;
mod pattern;
mod prefixes;

pub use self::prefixes::LineParts;

use self::choose::Waiting;
use self::detect::Choice;
use self::join::Joiner;
use self::prefixes::ChoiceHistory;
use super::ci::buildkit_repeat::BuildKitRepeat;
use super::ci::own_lines::{Origin, OwnLines, strip_bom};
use super::ci::step_endings;
use super::ci::wrappers::{Family, Peeled, Role, Time};
use super::{Line, LineKind, LineSink, SourceId, join_names};
use crate::scan::{self, HashMap};

type LayerId = usize;

#[derive(Default)]
struct Layer {
    source: SourceId,
    depth: u8,
    /// Whether a CI system's wrapper lies around this layer.
    in_ci: bool,
    chosen: Option<Box<Chosen>>,
    history: ChoiceHistory,
    /// The name of the step that the wrapper around this layer last gave.
    step: Vec<u8>,
    waiting: Option<Box<Waiting>>,
}

#[derive(Default)]
struct Chosen {
    choice: Choice,
    inner: HashMap<Box<[u8]>, LayerId>,
    /// The source name and layer of the last line, to save a lookup.
    last: Option<(Vec<u8>, LayerId)>,
    joiner: Joiner,
    repeat: BuildKitRepeat,
}

#[derive(Default)]
struct Source {
    /// Handed to the sink with the first line.
    name: Option<Vec<u8>>,
    own_lines: OwnLines,
    in_package: bool,
    margin: Margin,
}

/// What is known of where Go's lines start in a source.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Margin {
    #[default]
    Unknown,
    /// Only the file's first line has shown it, and a cut may have taken that line's prefix.
    FirstLineOnly,
    Known,
}

pub struct Unwrapper {
    layers: Vec<Layer>,
    sources: Vec<Source>,
    /// The full name of each source, for naming those inside it.
    names: Vec<Box<[u8]>>,
    last_source: SourceId,
    waiting_bytes: usize,
    longest_line: usize,
}

impl Unwrapper {
    pub fn new(longest_line: usize) -> Self {
        Self {
            layers: vec![Layer::default()],
            sources: vec![Source::default()],
            names: vec![Box::default()],
            last_source: 0,
            waiting_bytes: 0,
            longest_line,
        }
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line, sink: &mut dyn LineSink) {
        if line.kind == LineKind::LaterPiece {
            self.deliver(self.last_source, line, sink);
        } else if self.is_clear(0, line) {
            self.deliver(0, line, sink);
        } else {
            self.route(0, line, sink);
        }
    }

    pub fn end(&mut self, sink: &mut dyn LineSink) {
        // Inner layers come later in the list, and draining an outer one may add more.
        let mut layer = 0;
        while layer < self.layers.len() {
            while self.layers[layer].waiting.is_some() {
                self.stop_waiting(layer, sink);
            }
            self.drain_joiner(layer, true, sink);
            layer += 1;
        }
    }

    /// Whether the line is surely output, with nothing more to come off. Nearly all are.
    #[inline(always)]
    fn is_clear(&self, layer: LayerId, line: &Line) -> bool {
        let state = &self.layers[layer];
        let source = &self.sources[state.source as usize];
        state.chosen.is_none()
            && state.waiting.is_none()
            && source.margin == Margin::Known
            && (source.in_package || line.text.first() == Some(&b'{'))
            && source.own_lines.is_plain(line.text)
    }

    fn route(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let line = &line.with_text(strip_bom(line.text));
        let Some(chosen) = &mut self.layers[layer].chosen else { return self.arrive(layer, line, sink) };
        if chosen.choice.family() == Family::BuildKit && chosen.repeat.advance(line.body()) {
            return;
        }
        match chosen.choice.peel(line.text) {
            Some(peeled) => self.descend(layer, line, &peeled, sink),
            None => {
                self.drain_joiner(layer, true, sink);
                self.arrive(layer, line, sink);
            }
        }
    }

    /// Passes a line on to the layer inside the wrapper that has just been peeled from it.
    fn descend(&mut self, layer: LayerId, line: &Line, peeled: &Peeled, sink: &mut dyn LineSink) {
        if peeled.source.is_empty() && self.layers[layer].waiting.is_some() {
            // Both layers feed one source, whose lines must stay in order.
            self.pass_on_waiting(layer, usize::MAX, sink);
        }
        let inner = self.inner_layer(layer, peeled.source);
        if !scan::equal(peeled.step, &self.layers[inner].step) {
            scan::assign(&mut self.layers[inner].step, peeled.step);
            self.arrive(inner, &Line { text: peeled.step, kind: LineKind::StepName, ..*line }, sink);
        }
        let Some(chosen) = &mut self.layers[layer].chosen else { return };
        let clock;
        let time = match peeled.time {
            Time::None => line.time,
            Time::Rfc3339(time) => time,
            Time::UnixMilliseconds(milliseconds) => {
                clock = crate::time::format(milliseconds as f64);
                &clock
            }
        };
        let mut line = Line { text: peeled.rest, time, ..*line };
        let mut repaired = Vec::new();
        if chosen.choice.repair().is_some_and(|repair| repair(peeled.rest, &mut repaired)) {
            line = Line { text: &repaired, has_controls: true, ..line };
        }
        match peeled.role {
            Role::Title => self.set_title(inner, line.body()),
            Role::End => self.arrive(inner, &Line { kind: step_endings::of_step(line.body()), ..line }, sink),
            Role::Extensible { .. } | Role::Partial { .. } if line.kind == LineKind::Text => {
                chosen.joiner.push(&line, peeled.role, self.longest_line);
                self.drain_joiner(layer, false, sink);
            }
            _ => {
                chosen.repeat = BuildKitRepeat::Outside;
                if self.is_clear(inner, &line) {
                    self.deliver(self.layers[inner].source, &line, sink);
                } else {
                    self.route(inner, &line, sink);
                }
            }
        }
    }

    fn drain_joiner(&mut self, layer: LayerId, all: bool, sink: &mut dyn LineSink) {
        while let Some(joined) = self.layers[layer].chosen.as_mut().and_then(|chosen| chosen.joiner.pop(all)) {
            let inner = self.inner_layer(layer, b"");
            self.route(inner, &joined.line(), sink);
        }
    }

    #[inline(always)]
    fn inner_layer(&mut self, layer: LayerId, name: &[u8]) -> LayerId {
        match self.layers[layer].chosen.as_ref().and_then(|chosen| chosen.last.as_ref()) {
            Some((last_name, inner)) if scan::equal(last_name, name) => *inner,
            _ => self.find_or_add_layer(layer, name),
        }
    }

    fn find_or_add_layer(&mut self, layer: LayerId, name: &[u8]) -> LayerId {
        let next = self.layers.len();
        let Layer { mut source, depth, in_ci, chosen: Some(ref mut chosen), .. } = self.layers[layer] else {
            return layer;
        };
        let inner = *chosen.inner.entry_ref(name).or_insert(next);
        let last = chosen.last.get_or_insert_default();
        scan::assign(&mut last.0, name);
        last.1 = inner;
        if inner == next {
            let in_ci = in_ci || !chosen.choice.family().is_paste();
            if !name.is_empty() {
                let full_name = join_names(&self.names[source as usize], name);
                source = self.sources.len() as SourceId;
                self.names.push(full_name.as_slice().into());
                self.sources.push(Source { name: Some(full_name), ..Source::default() });
            }
            self.layers.push(Layer { source, depth: depth + 1, in_ci, ..Layer::default() });
        }
        inner
    }

    fn set_title(&mut self, layer: LayerId, title: &[u8]) {
        let source = self.layers[layer].source as usize;
        if let Some(name) = self.sources[source].name.as_mut().filter(|_| title.starts_with(b"[")) {
            *name = [&self.names[source], &title[..scan::whole_characters(&title[..title.len().min(80)])]].join(&b' ');
        }
    }

    /// Takes a line from which nothing more is known to come off.
    fn arrive(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let state = &self.layers[layer];
        let source = &self.sources[state.source as usize];
        let is_plain = source.in_package || line.text.first() == Some(&b'{');
        if is_plain && source.margin == Margin::Known && state.waiting.is_none() {
            self.classify(layer, line, sink);
        } else {
            self.examine(layer, line, sink);
        }
    }

    /// Sets the job's own lines apart from output.
    fn classify(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let Layer { source: id, in_ci, ref chosen, .. } = self.layers[layer];
        let source = &mut self.sources[id as usize];
        if line.kind != LineKind::Text {
            return self.deliver(id, line, sink);
        }
        match source.own_lines.classify(line.text, in_ci || chosen.is_some(), source.in_package) {
            Origin::Output(text) => self.deliver(id, &line.with_text(text), sink),
            Origin::Signal(kind) => self.deliver(id, &Line { kind, ..*line }, sink),
            Origin::Dropped => {}
        }
    }

    #[inline(always)]
    fn deliver(&mut self, id: SourceId, line: &Line, sink: &mut dyn LineSink) {
        let source = &mut self.sources[id as usize];
        if source.name.is_some() {
            sink.name_source(id, &source.name.take().unwrap_or_default());
        }
        source.in_package = sink.line(id, line);
        self.last_source = id;
    }
}
