//! The buffers through which bytes cross. JavaScript empties them before its next call, so one set serves all.

use crate::event::{Event, EventSink};
use crate::format::packed::PackedEvents;
use crate::json;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[derive(Default)]
pub struct Buffers {
    pub input: Vec<u8>,
    pub events: EventBuffer,
}

/// Where events go on their way out: packed for building objects, or as NDJSON in `packed.text`.
#[derive(Default)]
pub struct EventBuffer {
    as_ndjson: bool,
    packed: PackedEvents,
}

impl EventBuffer {
    pub fn reset(&mut self, as_ndjson: bool) -> &mut Self {
        self.as_ndjson = as_ndjson;
        self.packed.clear();
        self
    }
}

impl EventSink for EventBuffer {
    #[inline(never)]
    fn event(&mut self, event: &Event) {
        if self.as_ndjson { json::write_event(&mut self.packed.text, event) } else { self.packed.event(event) }
    }
}

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

pub fn with_buffers<T>(work: impl FnOnce(&mut Buffers) -> T) -> T {
    BUFFERS.with_borrow_mut(work)
}

/// The address of room for `length` bytes of input.
#[wasm_bindgen(js_name = inputAddress)]
pub fn input_address(length: usize) -> *mut u8 {
    with_buffers(|buffers| {
        if buffers.input.len() < length {
            buffers.input.resize(length, 0);
        }
        buffers.input.as_mut_ptr()
    })
}

#[wasm_bindgen(js_name = textAddress)]
pub fn text_address() -> *const u8 {
    with_buffers(|buffers| buffers.events.packed.text.as_ptr())
}

#[wasm_bindgen(js_name = textLength)]
pub fn text_length() -> usize {
    with_buffers(|buffers| buffers.events.packed.text.len())
}

#[wasm_bindgen(js_name = wordsAddress)]
pub fn words_address() -> *const u32 {
    with_buffers(|buffers| buffers.events.packed.words.as_ptr())
}

#[wasm_bindgen(js_name = wordsLength)]
pub fn words_length() -> usize {
    with_buffers(|buffers| buffers.events.packed.words.len())
}
