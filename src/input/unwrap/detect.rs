//! Finds the wrapper, if any, behind which one of Go's own lines stands.

use crate::input::ci::own_lines::strip_bom;
use crate::input::ci::wrappers::{Family, Peeled, WRAPPERS, Wrapper};
use crate::input::evidence::{Evidence, weigh};

/// A wrapper by its place in the table, with the white space that it stands for if it is an indent.
#[derive(Clone, Default)]
pub struct Choice {
    pub index: usize,
    pub indent: Vec<u8>,
}

impl Choice {
    pub fn wrapper(&self) -> &'static Wrapper {
        &WRAPPERS[self.index]
    }

    pub fn peel<'a>(&self, text: &'a [u8]) -> Option<Peeled<'a>> {
        match self.wrapper().family {
            Family::Indent => text.strip_prefix(&*self.indent).map(|rest| Peeled { rest, ..Peeled::default() }),
            _ => (self.wrapper().peel)(text),
        }
    }
}

/// The outermost wrapper of the stack, at most `depth` high, that uncovers the best evidence in the line.
pub fn best_wrapper(text: &[u8], depth: u8, pastes_too: bool) -> Option<(Evidence, Choice)> {
    let mut best: Option<(Evidence, Choice)> = None;
    for (index, wrapper) in WRAPPERS.iter().enumerate().filter(|_| depth > 0) {
        let allowed = pastes_too || !wrapper.is_paste();
        let Some(peeled) = (wrapper.peel)(text).filter(|_| allowed) else { continue };
        let rest = strip_bom(peeled.rest);
        let mut repaired = Vec::new();
        let rest = if wrapper.repair.is_some_and(|repair| repair(rest, &mut repaired)) { &repaired } else { rest };
        let mut evidence = weigh(rest);
        if evidence < Evidence::Indented {
            evidence = evidence.max(best_wrapper(rest, depth - 1, false).map_or(Evidence::None, |(inner, _)| inner));
        }
        if wrapper.family == Family::Quote && evidence < Evidence::Strong {
            evidence = best_wrapper(rest, depth - 1, true).map_or(evidence, |(inner, _)| inner);
        }
        // A subtest's result shows nothing about the margin, since it is indented anyway.
        if wrapper.family == Family::Indent && weigh(text) == Evidence::Indented {
            evidence = Evidence::None;
        }
        if best.as_ref().is_none_or(|(best, _)| evidence > *best) {
            let indent = if wrapper.family == Family::Indent { &text[..text.len() - peeled.rest.len()] } else { &[] };
            best = Some((evidence, Choice { index, indent: indent.to_vec() }));
        }
    }
    best
}
