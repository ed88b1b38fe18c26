//! The formats that are written event by event. Go's events exist only for these: `from_records` makes them of text, and
//! `from_report` of a stored report.

mod from_records;
pub mod from_report;
mod go_text;
mod json_seq;
pub mod packed;
pub mod queue;
mod store;

use self::go_text::GoText;
use self::json_seq::JsonSeq;
use self::packed::PackedEvents;
use crate::go::event::{Event, EventSink};
use crate::json;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EventFormat {
    /// For building objects in JavaScript.
    Packed,
    Events,
    Text,
    JsonSeq,
}

enum Encoder {
    Packed,
    Ndjson,
    Text(GoText),
    JsonSeq(JsonSeq),
}

pub struct Stream {
    encoder: Encoder,
    /// What has been written and not yet taken. Formats other than `Packed` use only its `text`.
    pub batch: PackedEvents,
}

impl Stream {
    pub fn new(format: EventFormat) -> Self {
        let encoder = match format {
            EventFormat::Packed => Encoder::Packed,
            EventFormat::Events => Encoder::Ndjson,
            EventFormat::Text => Encoder::Text(GoText::default()),
            EventFormat::JsonSeq => Encoder::JsonSeq(JsonSeq::default()),
        };
        Self { encoder, batch: PackedEvents::default() }
    }

    /// `cover_profile` is the text of a `-coverprofile` file, or empty.
    pub fn end(&mut self, cover_profile: &str) {
        match &mut self.encoder {
            Encoder::Text(writer) => writer.end(&mut self.batch.text),
            Encoder::JsonSeq(writer) => writer.end(cover_profile, &mut self.batch.text),
            _ => {}
        }
    }
}

impl EventSink for Stream {
    #[inline(always)]
    fn event(&mut self, event: &Event) {
        match &mut self.encoder {
            Encoder::Packed => self.batch.event(event),
            Encoder::Ndjson => json::write_event(&mut self.batch.text, event),
            Encoder::Text(writer) => writer.event(event, &mut self.batch.text),
            Encoder::JsonSeq(writer) => writer.event(event, &mut self.batch.text),
        }
    }
}
