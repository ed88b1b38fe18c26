//! Events as a batch from which JavaScript builds objects quickly: one string, and numbers that point into it.
//!
//! `js/wasm/batch.ts` reads this. An event is a header word, then for each text field present its end as a UTF-16
//! offset, in the order of the `HAS_` bits. A field that repeats the previous event's is not sent again.

use crate::go::event::{Event, EventSink, RareFields};
use crate::json;
use crate::scan;

const OUTPUT_TYPE_SHIFT: u32 = 4;
const HAS_NEW_TIME: u32 = 1 << 6;
const HAS_NEW_PACKAGE: u32 = 1 << 7;
const HAS_NEW_TEST: u32 = 1 << 8;
const HAS_NEW_SOURCE: u32 = 1 << 9;
const HAS_OUTPUT: u32 = 1 << 10;
/// Seconds, as the two halves of a double, after the offsets.
const HAS_ELAPSED: u32 = 1 << 11;
/// The event has rare fields, and its only text is the whole of it as JSON.
const IS_JSON: u32 = 1 << 12;

#[derive(Default)]
pub struct PackedEvents {
    /// Valid UTF-8.
    pub text: Vec<u8>,
    pub words: Vec<u32>,
    utf16_length: u32,
    /// Where in `text` the previous event's time, package, test and source start and end.
    previous: [(usize, usize); 4],
}

impl PackedEvents {
    pub fn clear(&mut self) {
        self.text.clear();
        self.words.clear();
        self.utf16_length = 0;
        self.previous = Default::default();
    }

    fn push_text(&mut self, text: &[u8]) {
        let start = self.text.len();
        if scan::append_if_ascii(&mut self.text, text) {
            self.utf16_length += text.len() as u32;
            self.words.push(self.utf16_length);
        } else {
            scan::append_repaired(&mut self.text, text);
            self.end_text(start);
        }
    }

    /// Sends a field unless it repeats the previous event's, and returns `bit` if it did.
    #[inline(always)]
    fn push_if_new(&mut self, text: &[u8], bit: u32) -> u32 {
        let field = (bit / HAS_NEW_TIME).trailing_zeros() as usize;
        let (start, end) = self.previous[field];
        if scan::equal(text, &self.text[start..end]) {
            return 0;
        }
        let start = self.text.len();
        self.push_text(text);
        self.previous[field] = (start, self.text.len());
        bit
    }

    fn end_text(&mut self, start: usize) {
        let units = |byte: &u8| u32::from(byte & 0xc0 != 0x80) + u32::from(*byte >= 0xf0);
        self.utf16_length += self.text[start..].iter().map(units).sum::<u32>();
        self.words.push(self.utf16_length);
    }
}

impl EventSink for PackedEvents {
    fn event(&mut self, event: &Event) {
        let source = event.source();
        if event.rare.is_some_and(|rare| *rare != RareFields { source, ..Default::default() }) {
            self.words.push(IS_JSON);
            let start = self.text.len();
            json::write_event(&mut self.text, event);
            return self.end_text(start);
        }
        let header_at = self.words.len();
        self.words.push(0);
        let mut header = event.action as u32 | (event.output_type as u32) << OUTPUT_TYPE_SHIFT;
        header |= self.push_if_new(event.time, HAS_NEW_TIME);
        header |= self.push_if_new(event.package, HAS_NEW_PACKAGE);
        header |= self.push_if_new(event.test, HAS_NEW_TEST);
        header |= self.push_if_new(source, HAS_NEW_SOURCE);
        if event.action.has_output() || !event.output.is_empty() {
            header |= HAS_OUTPUT;
            self.push_text(event.output);
        }
        if let Some(bits) = event.elapsed.map(f64::to_bits) {
            header |= HAS_ELAPSED;
            self.words.push(bits as u32);
            self.words.push((bits >> 32) as u32);
        }
        self.words[header_at] = header;
    }
}
