//! Bytes to clean lines: `decode` settles the encoding, `split` the line ends, `unwrap` the CI wrappers.

mod ci;
pub mod decode;
mod evidence;
mod file_lines;
mod flatten;
mod line;
mod log_file;
mod split;
mod store;
mod unwrap;

pub use file_lines::FileLines;
pub use line::{Line, LineKind, LineSink, SourceId, join_names, outer_names};
pub use log_file::LogFile;
pub use store::LineStore;
