//! The boundary to JavaScript: one call a chunk, through buffers that all objects share and reuse.

mod buffers;
mod converter;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
