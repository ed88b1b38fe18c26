//! The lines with which the Go runtime and the race detector report.

use super::text::{split_digits, starts_with_any};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrashKind {
    Panic,
    Timeout,
    Fatal,
    /// A stack dump that someone asked for with SIGQUIT.
    Quit,
}

/// The kind of crash whose first line this is.
#[inline]
pub fn opening(line: &[u8]) -> Option<CrashKind> {
    match line.first()? {
        b'p' if line.starts_with(b"panic: test timed out after ") => Some(CrashKind::Timeout),
        b'p' if line.starts_with(b"panic: ") => Some(CrashKind::Panic),
        b'f' if line.starts_with(b"fatal error: ") => Some(CrashKind::Fatal),
        b'S' if line.starts_with(b"SIGQUIT: ") => Some(CrashKind::Quit),
        b'S' if starts_with_any(line, &["SIGSEGV: ", "SIGABRT: ", "SIGBUS: ", "SIGILL: ", "SIGFPE: ", "SIGTRAP: "]) => {
            Some(CrashKind::Fatal)
        }
        b'E' if line.starts_with(b"Exception 0x") => Some(CrashKind::Fatal),
        _ => None,
    }
}

/// `goroutine 7 [running]:`
#[inline]
pub fn is_goroutine_header(line: &[u8]) -> bool {
    line.strip_prefix(b"goroutine ").is_some_and(|rest| !split_digits(rest).0.is_empty() && rest.ends_with(b"]:"))
}

pub fn is_race_opening(line: &[u8]) -> bool {
    line == b"WARNING: DATA RACE"
}

pub fn is_race_rule(line: &[u8]) -> bool {
    line == b"=================="
}

/// Whether the line says that a binary is failing although it has printed `PASS`.
pub fn overturns_pass(line: &[u8]) -> bool {
    is_race_opening(line)
        || (line.starts_with(b"Found ") && line.ends_with(b" data race(s)"))
        || line.starts_with(b"goleak: Errors on successful test run")
}
