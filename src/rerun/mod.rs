//! How to run tests again.

pub mod command;
pub mod patterns;
pub mod plan;
pub mod shell;
pub mod specs;
