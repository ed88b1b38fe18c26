//! All of Go's grammar: what its tools, its testing package and its runtime print. Nothing here decides a verdict.

pub mod bench;
pub mod build;
pub mod cover_profile;
pub mod crash;
pub mod event;
pub mod example;
pub mod log_entry;
pub mod marker;
pub mod name;
pub mod package_line;
pub mod pending_results;
pub mod position;
pub mod stack;
pub mod stray;
pub mod user_code;

/// The bytes with which `-test.v=test2json` marks its output.
pub mod mark {
    /// Starts a line of the testing package itself.
    pub const FRAME: u8 = 0x16;
    pub const ERROR_START: u8 = 0x0f;
    pub const ERROR_END: u8 = 0x0e;
    /// Before one of these four bytes, makes it plain text.
    pub const ESCAPE: u8 = 0x1b;

    pub fn is_mark(byte: u8) -> bool {
        matches!(byte, FRAME | ERROR_START | ERROR_END | ESCAPE)
    }
}

/// Whether the line opens the way a JSON test event does.
pub fn looks_like_event(line: &[u8]) -> bool {
    let line = line.strip_prefix(b"\x1e").unwrap_or(line);
    line.strip_prefix(b"{").is_some_and(|members| members.trim_ascii_start().starts_with(b"\""))
        && crate::scan::fields::contains(line, b"\"Action\"")
}
