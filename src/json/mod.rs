//! JSON, written by hand: events are the hot path and must match Go's bytes, and a library would not fit the wasm.

mod cursor;
mod read;
mod usual;
mod value;
mod write;

pub use cursor::{Cursor, Fault};
pub use read::EventParser;
pub use value::{FromJson, Output, ToJson, read_record, write_record};
pub(crate) use value::{named, record};
pub use write::{write_event, write_number, write_string};
