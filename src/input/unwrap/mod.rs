//! Removes a log's wrappers and tells its sources apart. Wrappers stack and sources nest, so the log is a tree of layers.

mod adopt;

use self::adopt::Waiting;
use super::chrome::{Chrome, Sorted, strip_bom};
use super::detect::Choice;
use super::endings;
use super::join::Joiner;
use super::replay::Replay;
use super::wrappers::{Family, Peeled, Role, Time};
use super::{Line, LineKind, LineSink, SourceId};
use crate::scan::{self, HashMap};

type LayerId = usize;

#[derive(Default)]
struct Layer {
    source: SourceId,
    depth: u8,
    /// Whether a CI system's wrapper lies around this layer.
    in_ci: bool,
    adopted: Option<Box<Adopted>>,
    waiting: Option<Box<Waiting>>,
}

#[derive(Default)]
struct Adopted {
    choice: Choice,
    inner: HashMap<Box<[u8]>, LayerId>,
    /// The source name and layer of the last line, to save a lookup.
    last: Option<(Vec<u8>, LayerId)>,
    joiner: Joiner,
    replay: Replay,
}

#[derive(Default)]
struct Source {
    /// Handed to the sink with the first line.
    name: Option<Vec<u8>>,
    chrome: Chrome,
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
    noted: u32,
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
            noted: 0,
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
        state.adopted.is_none()
            && state.waiting.is_none()
            && source.margin == Margin::Known
            && (source.in_package || line.text.first() == Some(&b'{'))
            && source.chrome.is_plain(line.text)
    }

    fn route(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let line = &line.with_text(strip_bom(line.text));
        let Some(adopted) = &mut self.layers[layer].adopted else { return self.arrive(layer, line, sink) };
        let wrapper = adopted.choice.wrapper();
        let peeled = match wrapper.family {
            Family::Indent => {
                line.text.strip_prefix(&*adopted.choice.indent).map(|rest| Peeled { rest, ..Peeled::default() })
            }
            Family::BuildKit if adopted.replay.advance(line.body()) => return,
            _ => (wrapper.peel)(line.text),
        };
        match peeled {
            Some(peeled) => self.descend(layer, line, &peeled, sink),
            None => {
                self.drain_joiner(layer, true, sink);
                self.arrive(layer, line, sink);
            }
        }
    }

    /// Passes a line on to the layer inside the wrapper that has just been peeled from it.
    #[inline]
    fn descend(&mut self, layer: LayerId, line: &Line, peeled: &Peeled, sink: &mut dyn LineSink) {
        if peeled.source.is_empty() && self.layers[layer].waiting.is_some() {
            // Both layers feed one source, whose lines must stay in order.
            self.pass_on_waiting(layer, usize::MAX, sink);
        }
        let inner = self.inner_layer(layer, peeled.source);
        let Some(adopted) = &mut self.layers[layer].adopted else { return };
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
        let mut mended = Vec::new();
        if adopted.choice.wrapper().mend.is_some_and(|mend| mend(peeled.rest, &mut mended)) {
            line = Line { text: &mended, has_controls: true, ..line };
        }
        match peeled.role {
            Role::Title => self.set_title(inner, line.body()),
            Role::End => self.arrive(inner, &Line { kind: endings::of_step(line.body()), ..line }, sink),
            Role::Extensible { .. } | Role::Partial { .. } if line.kind == LineKind::Text => {
                adopted.joiner.push(&line, peeled.role, self.longest_line);
                self.drain_joiner(layer, false, sink);
            }
            _ => {
                adopted.replay = Replay::Outside;
                if self.is_clear(inner, &line) {
                    self.deliver(self.layers[inner].source, &line, sink);
                } else {
                    self.route(inner, &line, sink);
                }
            }
        }
    }

    fn drain_joiner(&mut self, layer: LayerId, all: bool, sink: &mut dyn LineSink) {
        while let Some(joined) = self.layers[layer].adopted.as_mut().and_then(|adopted| adopted.joiner.pop(all)) {
            let inner = self.inner_layer(layer, b"");
            self.route(inner, &joined.line(), sink);
        }
    }

    #[inline(always)]
    fn inner_layer(&mut self, layer: LayerId, name: &[u8]) -> LayerId {
        match self.layers[layer].adopted.as_ref().and_then(|adopted| adopted.last.as_ref()) {
            Some((last_name, inner)) if scan::equal(last_name, name) => *inner,
            _ => self.find_or_add_layer(layer, name),
        }
    }

    fn find_or_add_layer(&mut self, layer: LayerId, name: &[u8]) -> LayerId {
        let next = self.layers.len();
        let Layer { mut source, depth, in_ci, adopted: Some(ref mut adopted), .. } = self.layers[layer] else {
            return layer;
        };
        let inner = *adopted.inner.entry_ref(name).or_insert(next);
        let last = adopted.last.get_or_insert_default();
        scan::assign(&mut last.0, name);
        last.1 = inner;
        if inner == next {
            let in_ci = in_ci || !adopted.choice.wrapper().is_paste();
            if !name.is_empty() {
                let full_name = crate::event::join_names(&self.names[source as usize], name);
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
    #[inline]
    fn arrive(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let state = &self.layers[layer];
        let source = &self.sources[state.source as usize];
        let is_plain = source.in_package || line.text.first() == Some(&b'{');
        if is_plain && source.margin == Margin::Known && state.waiting.is_none() {
            self.sort(layer, line, sink);
        } else {
            self.examine(layer, line, sink);
        }
    }

    /// Sets the job's own lines apart from output.
    #[inline]
    fn sort(&mut self, layer: LayerId, line: &Line, sink: &mut dyn LineSink) {
        let Layer { source: id, in_ci, ref adopted, .. } = self.layers[layer];
        let source = &mut self.sources[id as usize];
        if line.kind != LineKind::Text {
            return self.deliver(id, line, sink);
        }
        match source.chrome.sort(line.text, in_ci || adopted.is_some(), source.in_package) {
            Sorted::Text(text) => self.deliver(id, &line.with_text(text), sink),
            Sorted::Signal(kind) => self.deliver(id, &Line { kind, ..*line }, sink),
            Sorted::Dropped => {}
        }
    }

    #[inline(never)]
    fn deliver(&mut self, id: SourceId, line: &Line, sink: &mut dyn LineSink) {
        let source = &mut self.sources[id as usize];
        if source.name.is_some() {
            sink.name_source(id, &source.name.take().unwrap_or_default());
        }
        source.in_package = sink.line(id, line);
        self.last_source = id;
    }
}
