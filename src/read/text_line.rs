//! A text line as the reader sees it: through colours and marks, and sorted by what it looks like.

use crate::ansi::without_codes;
use crate::go::marker::{Marker, MarkerKind};
use crate::go::package_line::{BinaryResult, PackageLine, binary_result};
use crate::go::{mark, name};
use crate::input::{Line, LineKind};

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Marker(Marker<'a>),
    BinaryResult(BinaryResult),
    PackageLine(PackageLine<'a>),
    Other,
}

#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    /// The line without colours, frame mark and line end.
    pub body: &'a [u8],
    pub shape: Shape<'a>,
    /// Where in `body` the shape starts, if it follows output that had no newline.
    pub glued_at: usize,
    /// Whether the line has the frame mark of `-test.v=test2json`.
    pub framed: bool,
}

impl<'a> TextLine<'a> {
    pub fn of(line: &Line<'a>, scratch: &'a mut Vec<u8>) -> Self {
        let mut text = Self { body: line.body(), shape: Shape::Other, glued_at: 0, framed: false };
        if line.kind != LineKind::Text {
            return text;
        }
        if line.has_controls {
            text.framed = text.body.first() == Some(&mark::FRAME);
            text.body = without_codes(&text.body[usize::from(text.framed)..], scratch);
        }
        text.shape = match Marker::parse(text.body) {
            Some(marker) => Shape::Marker(marker),
            None => text.other_shape(),
        };
        text
    }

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
            .or_else(|| PackageLine::parse_glued(body).map(|(at, parsed)| (at, Shape::PackageLine(parsed))))
            // A progress line may have been written over.
            .or_else(|| memchr::memrchr(b'\r', body).and_then(|at| Some((at + 1, ending_shape(&body[at + 1..])?))));
        let shape;
        (self.glued_at, shape) = glued.unwrap_or((0, Shape::Other));
        shape
    }
}

fn ending_shape(body: &[u8]) -> Option<Shape<'_>> {
    binary_result(body).map(Shape::BinaryResult).or_else(|| PackageLine::parse(body).map(Shape::PackageLine))
}

/// Whether a marker in the middle of a line is whole, and names a test.
fn can_be_glued(marker: &Marker) -> bool {
    let test = marker.name();
    let is_whole = match marker.kind {
        MarkerKind::Result(_) => name::is_benchmark(test) || marker.seconds_in_any_version().is_some(),
        _ => marker.exact,
    };
    is_whole && !test.contains(&b' ') && name::is_test_function(name::root(test))
}
