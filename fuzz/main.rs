//! The coverage-guided targets, in one binary: `FUZZ_TARGET` picks which invariants to check.
#![no_main]

#[path = "../tests/core/invariants.rs"]
mod invariants;
#[allow(dead_code, reason = "shared with tests that use the rest")]
#[path = "../tests/core/support.rs"]
mod support;

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("FUZZ_TARGET").as_deref() {
    Ok("converter") => invariants::converter,
    Ok("reader") => invariants::reader,
    Ok("report") => invariants::stored_report,
    Ok("formats") => |log| invariants::formats(&support::read(log)),
    other => panic!("FUZZ_TARGET must be converter, reader, report or formats, not {other:?}"),
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| TARGET(input));
