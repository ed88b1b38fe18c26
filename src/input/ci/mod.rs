//! What CI systems add to a log: prefixes, lines of their own, and the words with which they end a step.

pub mod buildkit_repeat;
pub mod own_lines;
pub mod step_endings;
pub mod wrappers;
