//! The boundary to JavaScript: one call a chunk, through buffers that all objects share and reuse.
//!
//! Options and queries come in through serde-wasm-bindgen. Reports cross as JSON, which `JSON.parse` turns into objects
//! faster than they can be built one call at a time.

mod buffers;
mod checkout;
mod converter;
mod heap;
mod history;
mod host;
mod report;
mod session;
mod shards;
mod viewer;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
