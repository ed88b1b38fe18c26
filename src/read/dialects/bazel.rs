//! Bazel's lines around a test binary's output.

use crate::scan::fields::{next_field, starts_with_any};

/// What a line of Bazel's says about a test target, which is the only package name that it gives.
pub enum BazelLine<'a> {
    Starts(&'a [u8]),
    Ends,
    /// The target failed, or else it never finished.
    Red {
        target: &'a [u8],
        failed: bool,
    },
}

pub fn parse(line: &[u8]) -> Option<BazelLine<'_>> {
    match line.first()? {
        b'E' => line.strip_prefix(b"Executing tests from ").map(BazelLine::Starts),
        b'=' if line.len() == 80 && line.iter().all(|&byte| byte == b'=') => Some(BazelLine::Ends),
        b'=' => {
            let target = next_field(line.strip_prefix(b"==================== Test output for ")?).0;
            Some(BazelLine::Starts(target.strip_suffix(b":").unwrap_or(target)))
        }
        b'/' if line.starts_with(b"//") => {
            let (target, status) = next_field(line);
            let failed = starts_with_any(status, &["FAILED", "TIMEOUT"]);
            (failed || starts_with_any(status, &["NO STATUS", "INCOMPLETE"]))
                .then_some(BazelLine::Red { target, failed })
        }
        _ => None,
    }
}
