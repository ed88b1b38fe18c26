//! JSON for events, written by hand because it is the hot path and must match Go's byte for byte.

mod read;
mod write;

pub use read::EventParser;
pub use write::{write_event, write_number, write_string};
