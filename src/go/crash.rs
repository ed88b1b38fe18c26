//! The lines with which the Go runtime and the race detector report.

use super::package_line::is_exit_notice;
use crate::scan::fields::{find, next_field, split_digits, starts_with_any};
use crate::scan::text;

const LONGEST_MESSAGE_LINES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CrashKind {
    Panic,
    Timeout,
    Fatal,
    /// A stack dump that someone asked for with SIGQUIT.
    Quit,
}

/// The kind of crash whose first line this is.
pub fn opening(line: &[u8]) -> Option<CrashKind> {
    match line.first()? {
        b'p' if line.starts_with(b"panic: test timed out after ") => Some(CrashKind::Timeout),
        b'p' if line.starts_with(b"panic: ") || line == b"panic:" => Some(CrashKind::Panic),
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
pub fn is_goroutine_header(line: &[u8]) -> bool {
    line.strip_prefix(b"goroutine ").is_some_and(|rest| !split_digits(rest).0.is_empty() && rest.ends_with(b"]:"))
}

pub fn is_race_opening(line: &[u8]) -> bool {
    line == b"WARNING: DATA RACE"
}

/// Whether a logged message is the one with which the testing package fails a test for a race.
pub fn is_race_remark(message: &str) -> bool {
    message.starts_with("race detected during")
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

/// Finds the first line of a crash after output that had no newline, and where it starts.
pub fn glued_opening(body: &[u8]) -> Option<(usize, CrashKind)> {
    let colon = memchr::memchr_iter(b':', body)
        .find(|&at| body[..at].ends_with(b"panic") || body[..at].ends_with(b"fatal error"))?;
    let at = find(&body[..=colon], b"panic:").or_else(|| find(&body[..=colon], b"fatal error:"))?;
    Some((at, opening(&body[at..])?))
}

/// The lines before the first stack, without the runtime's remark that it panicked twice.
pub fn message(output: &[u8]) -> String {
    // A panic's value may hold blank lines, and only a stack shows where it ends.
    let is_open_ended = output.starts_with(b"panic:") && find(output, b"\ngoroutine ").is_some();
    let lines = output.split(|&byte| byte == b'\n');
    let mut kept: Vec<&[u8]> = Vec::new();
    for line in lines.take_while(|line| (is_open_ended || !line.is_empty()) && !is_goroutine_header(line)) {
        if kept.len() == LONGEST_MESSAGE_LINES {
            kept.push("…".as_bytes());
            break;
        }
        let line = &line[..find(line, b" [recovered").unwrap_or(line.len())];
        if line.trim_ascii() == b"running tests:" || line.starts_with(b"PC=") || is_exit_notice(line) {
            break;
        }
        if kept.first() == Some(&line.trim_ascii_start()) {
            break;
        }
        kept.push(line);
    }
    let message = kept.join(&b'\n');
    match message.strip_prefix(b"panic:") {
        // The value may begin with a newline, as testify's does.
        Some(value) => format!("panic: {}", text(value.trim_ascii())).trim_ascii_end().into(),
        None => text(message.trim_ascii_end()),
    }
}

/// The tests that a timeout lists, each with the seconds for which it has run:
///
/// ```text
/// panic: test timed out after 1s
///     running tests:
///         TestDrain (1s)
/// ```
pub fn running_tests(output: &[u8]) -> impl Iterator<Item = (&[u8], f64)> {
    let mut lines = output.split(|&byte| byte == b'\n').skip(1);
    let has_list = lines.next().is_some_and(|line| line.trim_ascii() == b"running tests:");
    lines.take_while(move |line| has_list && line.ends_with(b"s)")).map(|line| {
        let (test, duration) = next_field(line);
        (test, seconds(duration))
    })
}

/// Reads `(1h2m3s)`. The list is rounded to whole seconds.
fn seconds(duration: &[u8]) -> f64 {
    let (mut total, mut number) = (0.0, 0.0);
    for &byte in duration {
        match byte {
            b'0'..=b'9' => number = number * 10.0 + f64::from(byte - b'0'),
            b'h' => total += std::mem::take(&mut number) * 3600.0,
            b'm' => total += std::mem::take(&mut number) * 60.0,
            _ => total += std::mem::take(&mut number),
        }
    }
    total
}
