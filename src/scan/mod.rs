//! Work on bytes for the hot paths: sixteen at a time in wasm, where the standard library is slow on short text.

mod compare;
mod copy;
pub mod fields;
mod hash;
mod search;
mod utf8;

pub use compare::{common_prefix, equal, starts_with};
pub use copy::{append, append_if_ascii, append_if_plain, append_literal, assign};
pub use hash::{HashMap, hash, widen};
pub use search::*;
pub use utf8::{append_repaired, append_str, as_text, text, utf16_character, whole_characters};
