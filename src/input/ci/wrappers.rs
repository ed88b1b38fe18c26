//! The prefixes that CI systems and pastes put before each line.
//!
//! To add one, write a function that peels it and list it in [`WRAPPERS`]; then add a fixture under
//! `tests/fixtures/wrappers`.

use super::own_lines::strip_bom;
use crate::ansi::colour_code_length;
use crate::scan::fields::{parse_integer, split_digits};

pub struct Wrapper {
    /// Completes the note "Removed ... from each line".
    pub description: &'static str,
    pub peel: for<'a> fn(&'a [u8]) -> Option<Peeled<'a>>,
    pub repair: Option<Repair>,
    pub family: Family,
}

/// Undoes what a wrapper did inside a line, returning whether it wrote a new line to the buffer.
pub type Repair = fn(&[u8], &mut Vec<u8>) -> bool;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Ci,
    /// Repeats the end of a failed step between `------` rules.
    BuildKit,
    /// Looks like something a test may print, so it needs more evidence.
    Quote,
    /// Like `Quote`; and the prefix is whatever white space stood before the line that gave it away.
    Indent,
    /// Worked out from the log, and like `Quote` in that a test may have printed it.
    Unlisted,
}

impl Family {
    pub fn is_paste(self) -> bool {
        matches!(self, Self::Quote | Self::Indent)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Peeled<'a> {
    /// The line behind the prefix, with its `\n`.
    pub rest: &'a [u8],
    /// The job, service or step, if the wrapper interleaves several.
    pub source: &'a [u8],
    /// The name of the job's current step, if the wrapper gives it.
    pub step: &'a [u8],
    pub time: Time<'a>,
    pub role: Role<'a>,
}

#[derive(Clone, Copy, Default)]
pub enum Time<'a> {
    #[default]
    None,
    Rfc3339(&'a [u8]),
    UnixMilliseconds(u64),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role<'a> {
    #[default]
    Line,
    /// A record of a stream in which a later record may say that it continues this one.
    Extensible { stream: &'a [u8], continues: bool },
    /// A record that says whether its line goes on in the stream's next one.
    Partial { stream: &'a [u8], goes_on: bool },
    /// The wrapper's title for the source.
    Title,
    /// The wrapper says that the source has ended.
    End,
}

const fn ci(description: &'static str, peel: for<'a> fn(&'a [u8]) -> Option<Peeled<'a>>) -> Wrapper {
    Wrapper { description, peel, repair: None, family: Family::Ci }
}

/// Where two entries match a line, the earlier one is tried first.
pub static WRAPPERS: [Wrapper; 16] = [
    ci("GitLab's timestamp and stream", gitlab),
    ci("the container runtime's timestamp and stream", container_runtime),
    ci("a timestamp", timestamp),
    ci("Jenkins's timestamp", jenkins),
    ci("a time of day", |line| time_of_day(line, b"  ")),
    ci("a time of day", |line| time_of_day(line, b" ")),
    ci("TeamCity's time and step", teamcity),
    ci("kubectl's pod name", kubectl),
    ci("docker compose's service name", compose),
    ci("Docker BuildKit's time", |line| Some(Peeled { rest: after_seconds(line)?, ..Peeled::default() })),
    Wrapper { family: Family::BuildKit, ..ci("Docker BuildKit's step and time", buildkit) },
    Wrapper { repair: Some(remove_buildkite_stamps), ..ci("Buildkite's timestamp", buildkite) },
    Wrapper { family: Family::Quote, ..ci("a quote mark", quote) },
    Wrapper { family: Family::Indent, ..ci("an indent", indent) },
    Wrapper { repair: Some(restore_escapes), ..ci("the job, step and timestamp of gh run view", gh_run_view) },
    ci("a bracketed time of day", bracketed_time_of_day),
];

/// The gap after a prefix. An editor may have trimmed it from an empty line.
fn after_gap<'a>(text: &'a [u8], gap: &[u8]) -> Option<&'a [u8]> {
    text.strip_prefix(gap).or_else(|| text.trim_ascii().is_empty().then(|| &text[text.len().saturating_sub(1)..]))
}

fn after_clock(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'0'..=b'2', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'6', b'0'..=b'9', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// Splits after `2026-03-04T05:06:07.123Z`. Without a `T` and a zone it is still a prefix, but no known time.
fn split_timestamp(text: &[u8]) -> Option<(Time<'_>, &[u8])> {
    let [b'1' | b'2', _, _, b'0'..=b'9', b'-', _, _, b'-', _, _, separator @ (b'T' | b' '), rest @ ..] = text else {
        return None;
    };
    let rest = match after_clock(rest)? {
        [b'.', fraction @ ..] => split_digits(fraction).1,
        rest => rest,
    };
    let (zoned, rest) = match rest {
        [b'Z', rest @ ..] | [b'+' | b'-', b'0'..=b'2', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', rest @ ..] => {
            (true, rest)
        }
        [b'+' | b'-', b'0'..=b'2', _, _, b'0'..=b'9', rest @ ..] | rest => (false, rest),
    };
    let time = if zoned && *separator == b'T' { Time::Rfc3339(&text[..text.len() - rest.len()]) } else { Time::None };
    Some((time, rest))
}

/// GitHub, Azure, kubectl and compose: `TS.1234567Z `
fn timestamp(line: &[u8]) -> Option<Peeled<'_>> {
    let (time, rest) = split_timestamp(line)?;
    Some(Peeled { rest: after_gap(rest, b" ")?, time, ..Peeled::default() })
}

/// `TS.123456Z 01O `, with `+` for the space if the record continues the stream's last.
fn gitlab(line: &[u8]) -> Option<Peeled<'_>> {
    let peeled = timestamp(line)?;
    let (stream @ [high, low, b'O' | b'E'], rest) = peeled.rest.split_first_chunk()? else { return None };
    let continued = rest.strip_prefix(b"+");
    let role = Role::Extensible { stream, continues: continued.is_some() };
    let rest = continued.or_else(|| after_gap(rest, b" "))?;
    (high.is_ascii_hexdigit() && low.is_ascii_hexdigit()).then_some(Peeled { rest, role, ..peeled })
}

/// `TS.123456789Z stdout F `, with `P` if the next record continues this one.
fn container_runtime(line: &[u8]) -> Option<Peeled<'_>> {
    let peeled = timestamp(line)?;
    let (stream @ (b"stdout" | b"stderr"), [b' ', flag @ (b'F' | b'P'), rest @ ..]) =
        peeled.rest.split_first_chunk()?
    else {
        return None;
    };
    Some(Peeled { rest: after_gap(rest, b" ")?, role: Role::Partial { stream, goes_on: *flag == b'P' }, ..peeled })
}

/// `[TS.123Z] `
fn jenkins(line: &[u8]) -> Option<Peeled<'_>> {
    let (time, rest) = split_timestamp(line.strip_prefix(b"[")?)?;
    Some(Peeled { rest: after_gap(rest.strip_prefix(b"]")?, b" ")?, time, ..Peeled::default() })
}

/// Jenkins's page: `05:06:07` and one or two spaces. With no date, it gives no event a time.
fn time_of_day<'a>(line: &'a [u8], gap: &[u8]) -> Option<Peeled<'a>> {
    Some(Peeled { rest: after_gap(after_clock(line)?, gap)?, ..Peeled::default() })
}

/// `[05:06:07] `
fn bracketed_time_of_day(line: &[u8]) -> Option<Peeled<'_>> {
    let rest = after_clock(line.strip_prefix(b"[")?)?.strip_prefix(b"]")?;
    Some(Peeled { rest: after_gap(rest, b" ")?, ..Peeled::default() })
}

/// `[05:06:07] :\t [Step 1/2] `
fn teamcity(line: &[u8]) -> Option<Peeled<'_>> {
    let [b']', _, b':', rest @ ..] = after_clock(line.strip_prefix(b"[")?)? else { return None };
    let rest = match rest.trim_ascii_start().strip_prefix(b"[") {
        Some(step) => &step[memchr::memchr(b']', step)? + 1..],
        None => &rest[rest.iter().take_while(|&&byte| byte == b'\t').count()..],
    };
    Some(Peeled { rest: after_gap(rest, b" ")?, ..Peeled::default() })
}

/// `[pod/name/container] `
fn kubectl(line: &[u8]) -> Option<Peeled<'_>> {
    let named = line.strip_prefix(b"[pod/")?;
    let (source, rest) = named.split_at(memchr::memchr(b']', named)?);
    Some(Peeled { rest: after_gap(&rest[1..], b" ")?, source, ..Peeled::default() })
}

/// `tests-1  | `, perhaps in colour, and the last `tests-1 exited with code 1`.
fn compose(line: &[u8]) -> Option<Peeled<'_>> {
    let mut named = line;
    while let Some(length) = colour_code_length(named) {
        named = &named[length..];
    }
    let end = named.iter().position(|byte| !byte.is_ascii_alphanumeric() && !b"_.-".contains(byte))?;
    // Before a bar, a number counts lines or seconds, and names no service.
    let (source @ [b'A'..=b'z', ..], padded @ [b' ', ..]) = named.split_at(end) else { return None };
    if padded.starts_with(b" exited with code ") {
        return Some(Peeled { rest: line, source, role: Role::End, ..Peeled::default() });
    }
    let rest = padded.trim_ascii_start().strip_prefix(b"|")?;
    // The reset stands before the space or after it.
    let without_reset =
        |text: &'_ [u8]| if named.len() < line.len() { colour_code_length(text).unwrap_or(0) } else { 0 };
    let rest = match without_reset(rest) {
        0 => after_gap(rest, b" ").map(|rest| &rest[without_reset(rest)..])?,
        length => after_gap(&rest[length..], b" ")?,
    };
    Some(Peeled { rest, source, ..Peeled::default() })
}

/// `4.217 `
fn after_seconds(text: &[u8]) -> Option<&[u8]> {
    let ([_, ..], [b'.', fraction @ ..]) = split_digits(text) else { return None };
    let (decimals, rest) = split_digits(fraction);
    after_gap(rest, b" ").filter(|_| (1..=3).contains(&decimals.len()))
}

/// `#9 4.217 `, and the step's own `#9 [4/4] RUN ...` and `#9 DONE`.
fn buildkit(line: &[u8]) -> Option<Peeled<'_>> {
    let (step @ [_, ..], [b' ', rest @ ..]) = split_digits(line.strip_prefix(b"#")?) else { return None };
    let (rest, role) = match after_seconds(rest) {
        Some(rest) => (rest, Role::Line),
        None if crate::scan::fields::starts_with_any(rest, &["DONE", "ERROR", "CANCELED"]) => (rest, Role::End),
        None => (rest, Role::Title),
    };
    Some(Peeled { rest, source: &line[..=step.len()], role, ..Peeled::default() })
}

const BUILDKITE_STAMP: &[u8] = b"\x1b_bk;t=";

/// `ESC_bk;t=<ms>BEL`
fn buildkite(line: &[u8]) -> Option<Peeled<'_>> {
    let (digits, [0x07, rest @ ..]) = split_digits(line.strip_prefix(BUILDKITE_STAMP)?) else { return None };
    Some(Peeled { rest, time: Time::UnixMilliseconds(parse_integer(digits)?), ..Peeled::default() })
}

/// How many bytes to take from the start of a text, and what to put in their place.
type Replace = fn(&[u8]) -> Option<(usize, &'static [u8])>;

/// Copies `line` with what `replace` returns in place of each stretch that it takes from a `trigger` byte on.
fn rewrite(line: &[u8], trigger: u8, out: &mut Vec<u8>, replace: Replace) -> bool {
    let mut copied = 0;
    for at in memchr::memchr_iter(trigger, line) {
        if let Some((length, replacement)) = replace(&line[at..]).filter(|_| at >= copied) {
            out.extend_from_slice(&line[copied..at]);
            out.extend_from_slice(replacement);
            copied = at + length;
        }
    }
    if copied > 0 {
        out.extend_from_slice(&line[copied..]);
    }
    copied > 0
}

fn remove_buildkite_stamps(line: &[u8], out: &mut Vec<u8>) -> bool {
    rewrite(line, 0x1b, out, |text| Some((text.len() - buildkite(text)?.rest.len(), b"")))
}

/// gh writes ESC as the two characters `^[`.
fn restore_escapes(line: &[u8], out: &mut Vec<u8>) -> bool {
    rewrite(line, b'^', out, |text| {
        let end = text.strip_prefix(b"^[[")?.iter().find(|byte| !matches!(byte, b'0'..=b';'))?;
        matches!(end, b'm' | b'K').then_some((2, b"\x1b"))
    })
}

/// `job\tstep\t`, then GitHub's timestamp.
fn gh_run_view(line: &[u8]) -> Option<Peeled<'_>> {
    const LONGEST_COLUMNS: usize = 512;
    let columns = &line[..line.len().min(LONGEST_COLUMNS)];
    let mut tabs = memchr::memchr_iter(b'\t', columns);
    if let (Some(job @ 1..), Some(step)) = (tabs.next(), tabs.next())
        && let Some(peeled) = timestamp(strip_bom(&line[step + 1..]))
    {
        return Some(Peeled { source: &line[..job], step: &line[job + 1..step], ..peeled });
    }
    // In a paste the tabs are spaces, so only GitHub's seven decimals tell the time from a test's own.
    // The `Z` is 27 bytes into `2026-03-04T05:06:07.1234567Z`.
    let start = memchr::memchr_iter(b'Z', columns).find(|&at| at > 28 && line[at - 8] == b'.')? - 27;
    let job = crate::scan::fields::find(&line[..start], b"  ").unwrap_or(start);
    Some(Peeled { source: line[..job].trim_ascii(), step: line[job..start].trim_ascii(), ..timestamp(&line[start..])? })
        .filter(|_| job > 0)
}

fn quote(line: &[u8]) -> Option<Peeled<'_>> {
    let rest = line.strip_prefix(b">")?;
    Some(Peeled { rest: rest.strip_prefix(b" ").unwrap_or(rest), ..Peeled::default() })
}

fn indent(line: &[u8]) -> Option<Peeled<'_>> {
    let width = line.iter().position(|byte| !matches!(byte, b' ' | b'\t')).filter(|&width| width > 0)?;
    Some(Peeled { rest: &line[width..], ..Peeled::default() })
}
