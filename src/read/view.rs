//! A text line as the reader sees it: through colours and marks, and sorted by what it looks like.

use crate::event::Action;
use crate::input::{Line, LineKind};
use crate::line::marker::{Marker, MarkerKind};
use crate::line::text::without_colour;
use crate::line::verdict::{Verdict, bare_verdict};
use crate::line::{mark, name};

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Marker(Marker<'a>),
    Bare(Action),
    Verdict(Verdict<'a>),
    Other,
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    /// The line without colours, frame mark and line end.
    pub body: &'a [u8],
    pub shape: Shape<'a>,
    /// Where in `body` the shape starts, if it follows output that had no newline.
    pub glued_at: usize,
    /// Whether the line has the frame mark of `-test.v=test2json`.
    pub framed: bool,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub fn of(line: &Line<'a>, scratch: &'a mut Vec<u8>) -> Self {
        let mut view = Self { body: line.body(), shape: Shape::Other, glued_at: 0, framed: false };
        if line.kind != LineKind::Text {
            return view;
        }
        if line.has_controls {
            view.framed = view.body.first() == Some(&mark::FRAME);
            view.body = without_colour(&view.body[usize::from(view.framed)..], scratch);
        }
        view.shape = match Marker::parse(view.body) {
            Some(marker) => Shape::Marker(marker),
            None => view.other_shape(),
        };
        view
    }

    #[inline(never)]
    fn other_shape(&mut self) -> Shape<'a> {
        let body = self.body;
        if let Some(shape) = ending_shape(body) {
            return shape;
        }
        // A JSON event's text may end like a marker.
        if matches!(body, [b'{', .., b'}']) {
            return Shape::Other;
        }
        let glued = Marker::parse_glued(body)
            .filter(|(_, marker)| can_be_glued(marker))
            .map(|(at, marker)| (at, Shape::Marker(marker)))
            .or_else(|| Verdict::parse_glued(body).map(|(at, verdict)| (at, Shape::Verdict(verdict))))
            // A progress line may have been written over.
            .or_else(|| memchr::memrchr(b'\r', body).and_then(|at| Some((at + 1, ending_shape(&body[at + 1..])?))));
        let shape;
        (self.glued_at, shape) = glued.unwrap_or((0, Shape::Other));
        shape
    }
}

fn ending_shape(body: &[u8]) -> Option<Shape<'_>> {
    bare_verdict(body).map(Shape::Bare).or_else(|| Verdict::parse(body).map(Shape::Verdict))
}

/// Whether a marker in the middle of a line is whole, and names a test.
fn can_be_glued(marker: &Marker) -> bool {
    let test = marker.name();
    let is_whole = match marker.kind {
        MarkerKind::Result(_) => name::is_benchmark(test) || marker.seconds().is_some(),
        _ => marker.exact,
    };
    is_whole && !test.contains(&b' ') && name::is_test_function(name::root(test))
}
