//! Reads Go test output into events and reports. The core does no I/O and reads no clock.
//!
//! `docs/architecture.md` shows how the modules fit together.

mod ansi;
pub mod builder;
pub mod compare;
pub mod convert;
pub mod diagnose;
pub mod error;
pub mod format;
pub mod go;
pub mod input;
pub mod json;
pub mod options;
pub mod read;
pub mod record;
pub mod report;
pub mod rerun;
pub mod scan;
pub mod session;
mod time;
pub mod verdict;
#[cfg(target_arch = "wasm32")]
mod wasm;
