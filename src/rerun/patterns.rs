//! Exact `-run` patterns.

use crate::go::name;
use crate::scan::HashMap;

/// Windows takes a command line of 32 K characters, and the go command passes the pattern on.
pub const LONGEST_PATTERN_BYTES: usize = 16_000;

/// Patterns that between them select these tests with their subtests. There is one unless it would be too long.
///
/// Go splits a pattern at `|` and then at `/`, and matches each part against one element of a name.
pub fn run_patterns(names: &[&str]) -> Vec<String> {
    let mut listed: HashMap<Box<[u8]>, usize> = names.iter().map(|name| (name.as_bytes().into(), 0)).collect();
    let mut patterns: Vec<String> = Vec::new();
    for name in names {
        let is_covered = name::ancestors(name.as_bytes()).any(|ancestor| listed.contains_key(ancestor));
        if is_covered || listed.insert(name.as_bytes().into(), 1) == Some(1) {
            continue;
        }
        let alternative = format!("^{}$", name::quote_pattern(name).replace('/', "$/^"));
        match patterns.last_mut().filter(|pattern| pattern.len() + alternative.len() < LONGEST_PATTERN_BYTES) {
            Some(pattern) => *pattern += &format!("|{alternative}"),
            None => patterns.push(alternative),
        }
    }
    patterns
}
