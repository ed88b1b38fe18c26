use super::buffers::with_buffers;
use crate::convert::Converter;
use crate::format::events::{EventFormat, Stream};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct CoreConverter {
    converter: Converter,
    stream: Stream,
}

#[wasm_bindgen]
impl CoreConverter {
    #[wasm_bindgen(constructor)]
    pub fn new(package: &str, as_ndjson: bool) -> Self {
        let format = if as_ndjson { EventFormat::Events } else { EventFormat::Packed };
        Self { converter: Converter::new(package), stream: Stream::new(format) }
    }

    #[wasm_bindgen(js_name = setTime)]
    pub fn set_time(&mut self, time: &str) {
        self.converter.set_time(time);
    }

    /// Converts the first `length` bytes of the input buffer.
    pub fn write(&mut self, length: usize) {
        with_buffers(|buffers| {
            self.converter.write(&buffers.input[..length], &mut self.stream);
            buffers.expose(&mut self.stream.batch);
        });
    }

    pub fn end(&mut self, succeeded: Option<bool>, elapsed: Option<f64>) {
        self.converter.end(succeeded, elapsed, &mut self.stream);
        with_buffers(|buffers| buffers.expose(&mut self.stream.batch));
    }
}
