//! The event that fills nearly every line of a JSON log, spelt just as Go spells it. `event_parser.rs` takes all others.

use super::string::read_string;
use crate::go::event::{Action, Event, OutputType};
use crate::scan;
use crate::scan::fields::parse_number;

/// Fills in `event` from the start of `line`, and returns what follows it.
#[inline(always)]
pub fn read<'line: 'a, 'a>(
    line: &'line [u8],
    unescaped: &'a mut Vec<u8>,
    event: &mut Event<'a>,
) -> Option<&'line [u8]> {
    let mut rest = line;
    if take(&mut rest, b"{\"Time\":\"") {
        event.time = plain_string(&mut rest)?;
        take(&mut rest, b",\"Action\":\"").then_some(())?;
    } else {
        take(&mut rest, b"{\"Action\":\"").then_some(())?;
    }
    event.action = match () {
        () if take(&mut rest, b"output\"") => Action::Output,
        () if take(&mut rest, b"run\"") => Action::Run,
        () if take(&mut rest, b"pass\"") => Action::Pass,
        () => Some(Action::from_name(plain_string(&mut rest)?)).filter(|&action| action != Action::Unknown)?,
    };
    if take(&mut rest, b",\"Package\":\"") {
        event.package = plain_string(&mut rest)?;
    }
    if take(&mut rest, b",\"Test\":\"") {
        event.test = plain_string(&mut rest)?;
    }
    if take(&mut rest, b",\"Output\":\"") {
        let (end, has_escapes) = read_string(rest, 0, unescaped)?;
        event.output = if has_escapes { unescaped } else { &rest[..end] };
        rest = &rest[end + 1..];
        if take(&mut rest, b",\"OutputType\":\"frame\"") {
            event.output_type = OutputType::Frame;
        }
    } else if take(&mut rest, b",\"Elapsed\":") {
        let (number, after) = rest.split_at(rest.iter().position(|&byte| byte == b'}')?);
        (event.elapsed, rest) = (Some(parse_number(number)?), after);
    }
    take(&mut rest, b"}").then_some(rest)
}

/// Steps over `literal` if it comes next.
#[inline(always)]
fn take<const LENGTH: usize>(rest: &mut &[u8], literal: &[u8; LENGTH]) -> bool {
    let is_next = scan::starts_with(rest, literal);
    if is_next {
        *rest = &rest[LENGTH..];
    }
    is_next
}

/// Steps over the rest of a string, if it has no escapes.
#[inline(always)]
fn plain_string<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (text, after) = rest.split_at(scan::quote_or_backslash(rest)?);
    *rest = after;
    take(rest, b"\"").then_some(text)
}
