//! JSON. Events as Go spells them are read and written by hand, since they are the hot path and must match Go's bytes.
//! serde_json does everything else.

mod event_parser;
mod event_writer;
mod plain_event;
mod serialise;
mod string;

pub use event_parser::EventParser;
pub use event_writer::{write_event, write_number, write_string};
pub use serialise::{append, write};
