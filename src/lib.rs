//! Reads Go test output into events and reports. The core does no I/O and reads no clock.
//!
//! `docs/architecture.md` shows how the modules fit together.

pub mod convert;
pub mod event;
pub mod format;
pub mod input;
pub mod json;
pub mod line;
pub mod options;
pub mod read;
pub mod report;
mod scan;
pub mod session;
mod sort;
mod time;
#[cfg(target_arch = "wasm32")]
mod wasm;
