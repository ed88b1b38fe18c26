//! Reads Go test output into events and reports. The core does no I/O and reads no clock.
//!
//! `docs/architecture.md` shows how the modules fit together.

pub mod convert;
pub mod event;
pub mod format;
pub mod json;
pub mod line;
mod scan;
#[cfg(target_arch = "wasm32")]
mod wasm;
