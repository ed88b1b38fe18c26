//! The buffers through which bytes cross. JavaScript empties them before its next call, so one set serves all.

use crate::format::events::packed::PackedEvents;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[derive(Default)]
pub struct Buffers {
    pub input: Vec<u8>,
    pub output: PackedEvents,
}

impl Buffers {
    /// Hands `batch` to JavaScript, leaving an empty one in its place.
    pub fn expose(&mut self, batch: &mut PackedEvents) {
        std::mem::swap(&mut self.output, batch);
        batch.clear();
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
    with_buffers(|buffers| buffers.output.text.as_ptr())
}

#[wasm_bindgen(js_name = textLength)]
pub fn text_length() -> usize {
    with_buffers(|buffers| buffers.output.text.len())
}

#[wasm_bindgen(js_name = wordsAddress)]
pub fn words_address() -> *const u32 {
    with_buffers(|buffers| buffers.output.words.as_ptr())
}

#[wasm_bindgen(js_name = wordsLength)]
pub fn words_length() -> usize {
    with_buffers(|buffers| buffers.output.words.len())
}
