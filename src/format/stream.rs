//! The formats that are written event by event.

use super::json_seq::JsonSeq;
use super::packed::PackedEvents;
use super::text::GoText;
use crate::event::{Event, EventSink};
use crate::json;

pub enum StreamFormat {
    /// For building objects in JavaScript.
    Packed,
    Ndjson,
    Text(GoText),
    JsonSeq(JsonSeq),
}

impl StreamFormat {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "packed" => Self::Packed,
            "events" => Self::Ndjson,
            "text" => Self::Text(GoText::default()),
            "json-seq" => Self::JsonSeq(JsonSeq::default()),
            _ => return None,
        })
    }
}

pub struct Stream {
    format: StreamFormat,
    /// What has been written and not yet taken. Formats other than `Packed` use only its `text`.
    pub batch: PackedEvents,
}

impl Stream {
    pub fn new(format: StreamFormat) -> Self {
        Self { format, batch: PackedEvents::default() }
    }

    /// `cover_profile` is the text of a `-coverprofile` file, or empty.
    pub fn end(&mut self, cover_profile: &str) {
        match &mut self.format {
            StreamFormat::Text(writer) => writer.end(&mut self.batch.text),
            StreamFormat::JsonSeq(writer) => writer.end(cover_profile, &mut self.batch.text),
            _ => {}
        }
    }
}

impl EventSink for Stream {
    #[inline(always)]
    fn event(&mut self, event: &Event) {
        match &mut self.format {
            StreamFormat::Packed => self.batch.event(event),
            StreamFormat::Ndjson => json::write_event(&mut self.batch.text, event),
            StreamFormat::Text(writer) => writer.event(event, &mut self.batch.text),
            StreamFormat::JsonSeq(writer) => writer.event(event, &mut self.batch.text),
        }
    }
}

/// Tells one package's events from another's.
pub fn package_key(event: &Event) -> Box<[u8]> {
    [event.source(), event.package].join(&0).into()
}
