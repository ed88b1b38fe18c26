//! A spec's name, and the pattern that selects it.
//!
//! The texts of its containers and its own stand on one line, or nested, each above its position. One of them is
//! marked with the kind of node that failed.
//!
//! ```text
//! Cart with two items [BeforeEach] adds them up [slow]      Cart
//!   [BeforeEach] /src/shop/cart_test.go:14                  /src/shop/cart_test.go:10
//!   [It] /src/shop/cart_test.go:20                            adds them up [It]
//!                                                             /src/shop/cart_test.go:20
//! ```

use super::lines::Version;
use crate::diagnose::frameworks::text::Position;
use crate::go::name::quote_pattern;

/// A text may hold newlines, but a position that is further off than this belongs to something else.
const LONGEST_TEXT_LINES: usize = 8;
const SPEC_NODES: [&str; 13] = [
    "[It]",
    "[BeforeEach]",
    "[JustBeforeEach]",
    "[AfterEach]",
    "[JustAfterEach]",
    "[BeforeAll]",
    "[AfterAll]",
    "[DeferCleanup]",
    "[DeferCleanup (Each)]",
    "[DeferCleanup (All)]",
    "[ReportBeforeEach]",
    "[ReportAfterEach]",
    "[Measurement]",
];
const SUITE_NODES: [&str; 7] = [
    "[BeforeSuite]",
    "[AfterSuite]",
    "[SynchronizedBeforeSuite]",
    "[SynchronizedAfterSuite]",
    "[ReportBeforeSuite]",
    "[ReportAfterSuite]",
    "[DeferCleanup (Suite)]",
];

pub struct Name<'a> {
    /// Without the mark of the failed node.
    texts: Vec<String>,
    has_newline: bool,
    /// Where the spec is written.
    pub position: Option<Position<'a>>,
}

impl<'a> Name<'a> {
    /// Reads the name that the lines begin with, and tells how many it takes.
    pub fn read(lines: &[&'a str]) -> Option<(Self, usize)> {
        let (mut texts, mut position, mut length, mut has_newline) = (Vec::new(), None, 0, false);
        for (at, line) in lines.iter().enumerate() {
            if let Some(found) = node_position(line) {
                let margin = line.len() - line.trim_ascii_start().len();
                let unindented = |text: &&'a str| &text[margin.min(text.len() - text.trim_ascii_start().len())..];
                texts.extend(lines[length..at].iter().map(unindented));
                has_newline |= at - length > 1;
                (position, length) = (Some(found), at + 1);
            } else if at - length == LONGEST_TEXT_LINES
                // A container with no text leaves a blank line too, but its position follows.
                || (line.trim_ascii().is_empty() && lines.get(at + 1).is_none_or(|next| node_position(next).is_none()))
            {
                break;
            }
        }
        let name = Self { has_newline, ..Self::of(&texts, Some(position?)) };
        name.texts.iter().any(|text| !text.trim_ascii().is_empty()).then_some((name, length))
    }

    pub fn of(texts: &[&str], position: Option<Position<'a>>) -> Self {
        let mut texts: Vec<String> = texts.iter().map(|&text| text.into()).collect();
        for text in &mut texts {
            if let Some((before, after)) = SPEC_NODES.iter().find_map(|node| text.split_once(node)) {
                let before = if before == "TOP-LEVEL " { "" } else { before };
                *text = match after.strip_prefix(' ') {
                    Some(after) => format!("{before}{after}"),
                    None => format!("{}{after}", before.strip_suffix(' ').unwrap_or(before)),
                };
                break;
            }
        }
        Self { texts, has_newline: false, position }
    }

    fn suite_node(&self) -> Option<&'static str> {
        let first = self.texts.first()?;
        SUITE_NODES.into_iter().find(|node| first.starts_with(node) || first.ends_with(node))
    }

    pub fn text(&self) -> String {
        let text = self.texts.join(" ").split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        // Ginkgo 1 says `[BeforeSuite] BeforeSuite`.
        let is_repeat = |node: &&str| text.matches(&node[1..node.len() - 1]).count() == 2;
        self.suite_node().filter(is_repeat).map_or(text, String::from)
    }

    /// What is the same in all the ways that Ginkgo prints one name: its words, but for those in brackets.
    pub fn key(&self) -> Box<[u8]> {
        let mut is_bracketed = false;
        let is_kept = |byte: &u8| {
            is_bracketed = (is_bracketed || *byte == b'[') && *byte != b']';
            !is_bracketed && !matches!(byte, b' ' | b']')
        };
        self.suite_node().map_or_else(|| self.text().bytes().filter(is_kept).collect(), |node| node.as_bytes().into())
    }

    /// Empty for a node of the suite, which runs whatever is selected.
    ///
    /// Ginkgo tries a focus on the suite's description and all the texts, joined by spaces.
    pub fn focus(&self, version: Version, description: Option<&str>) -> String {
        if self.suite_node().is_some() {
            return String::new();
        }
        let is_regular = |text: &String| text.split(' ').all(|word| !word.is_empty() && !word.contains('\t'));
        let is_regular = self.texts.iter().all(is_regular) && !self.has_newline;
        let space = if is_regular { " " } else { r"\s+" };
        let quoted = |text: &str| {
            text.split_ascii_whitespace().map(|word| format!("{space}{}", quote_pattern(word))).collect::<String>()
        };
        // Ginkgo 2 prints labels as ` [a, b]`, just as a text may end.
        let labelled = |text: &str| match text.trim_ascii_end().rsplit_once(" [") {
            Some((text, labels)) if version == Version::Two && labels.ends_with(']') => {
                format!("{}({})?", quoted(text), quoted(&format!("[{labels}")))
            }
            _ => quoted(text),
        };
        let mut focus = match (version, description) {
            (Version::One, _) => r"\[Top Level\]".into(),
            (Version::Two, Some(description)) => format!("^{}", labelled(description).replacen(space, "", 1)),
            (Version::Two, None) => String::new(),
        };
        focus.extend(self.texts.iter().map(|text| labelled(text)));
        focus + if is_regular { "$" } else { r"\s*$" }
    }
}

/// `/src/shop/cart_test.go:20`, perhaps after a node's kind.
fn node_position(line: &str) -> Option<Position<'_>> {
    let line = line.trim_ascii();
    let after_node = SPEC_NODES.iter().chain(&SUITE_NODES).find_map(|node| line.strip_prefix(node));
    Position::parse(after_node.unwrap_or(line))
}
