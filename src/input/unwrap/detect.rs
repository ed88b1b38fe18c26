//! Finds the wrapper, if any, behind which one of Go's own lines stands.

use super::pattern::{LONGEST_PREFIX_BYTES, Pattern};
use crate::ansi::without_codes;
use crate::go::log_entry::logged;
use crate::go::marker::{Marker, MarkerKind};
use crate::input::ci::own_lines::strip_bom;
use crate::input::ci::wrappers::{Family, Peeled, Repair, WRAPPERS};
use crate::input::evidence::{Evidence, weigh};
use crate::input::line::LineSink;

/// The wrapper of one layer.
#[derive(Clone, PartialEq, Eq)]
pub enum Choice {
    /// By its place in the table.
    Listed(usize),
    /// The same for an indent, with the white space that it stands for.
    Indent(usize, Box<[u8]>),
    Unlisted(Box<Pattern>),
}

impl Default for Choice {
    fn default() -> Self {
        Self::Listed(0)
    }
}

impl Choice {
    pub fn family(&self) -> Family {
        match self {
            Self::Listed(index) | Self::Indent(index, _) => WRAPPERS[*index].family,
            Self::Unlisted(_) => Family::Unlisted,
        }
    }

    /// Completes the note "Removed ... from the start of each line".
    pub fn description(&self) -> &'static str {
        match self {
            Self::Listed(index) | Self::Indent(index, _) => WRAPPERS[*index].description,
            Self::Unlisted(_) => "a prefix",
        }
    }

    pub fn repair(&self) -> Option<Repair> {
        if let Self::Listed(index) = self { WRAPPERS[*index].repair } else { None }
    }

    pub fn peel<'a>(&self, text: &'a [u8]) -> Option<Peeled<'a>> {
        match self {
            Self::Listed(index) => (WRAPPERS[*index].peel)(text),
            Self::Indent(_, indent) => text.strip_prefix(&**indent).map(|rest| Peeled { rest, ..Peeled::default() }),
            Self::Unlisted(pattern) => pattern.peel(text),
        }
    }
}

/// How surely the line is Go's, or that of another printer that the sink can read.
pub fn weigh_for(sink: &dyn LineSink, line: &[u8]) -> Evidence {
    match weigh(line) {
        Evidence::None if sink.recognises(without_codes(line.trim_ascii_end(), &mut Vec::new())) => Evidence::Strong,
        evidence => evidence,
    }
}

/// The outermost wrapper of the stack, at most `depth` high, that uncovers the best evidence in the line.
pub fn best_wrapper(text: &[u8], depth: u8, pastes_too: bool, sink: &dyn LineSink) -> Option<(Evidence, Choice)> {
    let mut best: Option<(Evidence, Choice)> = None;
    for (index, wrapper) in WRAPPERS.iter().enumerate().filter(|_| depth > 0) {
        let allowed = pastes_too || !wrapper.family.is_paste();
        let Some(peeled) = (wrapper.peel)(text).filter(|_| allowed) else { continue };
        let rest = strip_bom(peeled.rest);
        let mut repaired = Vec::new();
        let rest = if wrapper.repair.is_some_and(|repair| repair(rest, &mut repaired)) { &repaired } else { rest };
        let mut evidence = weigh_for(sink, rest);
        if evidence < Evidence::Indented {
            let inner = best_wrapper(rest, depth - 1, wrapper.family == Family::Quote, sink);
            evidence = evidence.max(inner.map_or(Evidence::None, |(inner, _)| inner));
        }
        // A subtest's result shows nothing about the margin, since it is indented anyway.
        if wrapper.family == Family::Indent && (weigh(text) == Evidence::Indented || evidence == Evidence::Prefixed) {
            evidence = Evidence::None;
        }
        if best.as_ref().is_none_or(|(best, _)| evidence > *best) {
            let indent = &text[..text.len() - peeled.rest.len()];
            let is_indent = wrapper.family == Family::Indent;
            best =
                Some((evidence, if is_indent { Choice::Indent(index, indent.into()) } else { Choice::Listed(index) }));
        }
    }
    if depth > 0
        && best.as_ref().is_none_or(|(evidence, _)| *evidence < Evidence::Prefixed)
        && let Some(pattern) = unlisted_prefix(text, sink)
    {
        return Some((Evidence::Prefixed, Choice::Unlisted(pattern.into())));
    }
    best
}

/// The shortest start of the line after which a line of Go's begins at its margin.
fn unlisted_prefix(text: &[u8], sink: &dyn LineSink) -> Option<Pattern> {
    if text.starts_with(b"{\"") || logged(text).is_some() {
        return None;
    }
    let mut starts = (1..text.len().min(LONGEST_PREFIX_BYTES)).filter(|&at| {
        // An `m` ends a colour code.
        let follows_prefix =
            b" \t|]>:)".contains(&text[at - 1]) || (text[at - 1] == b'm' && text[..at].contains(&0x1b));
        follows_prefix
            && (matches!(text[at], b'=' | b'-' | b'?' | b':' | b'|' | b'[' | b'{' | b'o' | b'A'..=b'Z' | b'/' | 0x16)
                || text[at] >= 0xc0)
    });
    let at = starts.find(|&at| weigh_for(sink, &text[at..]) == Evidence::Strong)?;
    // A subtest's result is indented, so part of what stands before it is Go's.
    let is_indented = |marker: Marker| matches!(marker.kind, MarkerKind::Result(_)) && marker.name().contains(&b'/');
    if Marker::parse(&text[at..]).is_some_and(is_indented) { None } else { Pattern::of(&text[..at]) }
}
