//! What the words of a logged line suggest, for when nothing else tells `t.Error` from `t.Log`.
//!
//! `scripts/measure-wording.mjs` measures these rules on Go's own tests.

use crate::scan::fields::contains;

/// From the least like a failure to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wording {
    /// `starting the server`, `container stopped`, `dial failed, retrying`
    Progress,
    /// `port 5432`
    Plain,
    /// `the queue has 2 entries`
    Claim,
    /// `open a.db: no such file or directory`
    Trouble,
    /// `Sum(1, 2) = 4, want 3`
    Comparison,
}

/// Only so much of a message is read, since a dump under its first lines may hold any word.
const READ_BYTES: usize = 400;

// Each list has whole words or phrases, with bars between them.
const TOLERATED: &str = "as expected|retrying|will retry|trying again|ignoring|ignored \
    error|error ignored|skipping|warning|not fatal|non fatal|falling back";
const COMPARING: &str = "want|wanted|wants|expect|expected|expecting|expects|mismatch|mismatched|should|shouldn|must|\
    not equal|differ|differs|instead of|but got|not match";
const TROUBLE: &str = "fail|fails|failed|failure|error|err|unexpected|unexpectedly|wrong|incorrect|incorrectly|invalid|\
    bad|missing|cannot|unable|not|never|panic|panicked|fatal|timed out|timeout|deadline exceeded|refused|denied|\
    no such|eof|broken|corrupt|corrupted|leak|leaked|too|race detected|unknown|malformed|reset by peer|canceled|\
    exit status|already|nil|inconsistent|unnecessary|errors";
const CLAIMING: &str = "is|are|was|were|has|have|had|holds|contains|returned|returns|got|still|only|but|no";
const LEVELS: &str = "info|debug|trace|warn|inf|dbg|wrn";
const ENDINGS: &str = "done|ok|end|complete|ready|over|up|down|successfully";
const TIDYING: &str = "clean|cleanup|cleaning|teardown|remove|removing|delete|deleting|close|closing|stop|stopping|\
    shutdown|shutting|terminate|terminating|kill|drop|dropping|purge";

pub fn of(message: &str) -> Wording {
    let words = words(message);
    let first_line = &message.as_bytes()[..message.len().min(READ_BYTES)];
    let first_line = first_line.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let has_sign = |signs: &[&str]| signs.iter().any(|sign| contains(first_line, sign.as_bytes()));
    // The level of a logger stands among the first words, after the time.
    let opening = words.split_inclusive(|&byte| byte == b' ').take(4).map(<[u8]>::len).sum();
    let is_logger = has_any(&words[..opening], LEVELS) && has_sign(&["INF", "DEBUG", "DBG", "TRACE", "WARN", "level"]);
    let is_tolerated = has_any(&words, TOLERATED)
        || has_sign(&["ot expected", "ot the expected", "returned expected"]) && !has_sign(&["not "]);
    if is_logger || (is_tolerated && !has_any(&words, "want|but")) {
        Wording::Progress
    } else if has_any(&words, COMPARING) || has_sign(&[" != ", ") = "]) {
        Wording::Comparison
    } else if has_any(&words, TROUBLE) {
        Wording::Trouble
    } else if has_sign(&["..."]) || tells_progress(first_line) {
        Wording::Progress
    } else if has_any(&words, CLAIMING) {
        Wording::Claim
    } else {
        Wording::Plain
    }
}

/// Whether it speaks of what a cleanup does.
pub fn is_about_tidying(message: &str) -> bool {
    has_any(&words(message), TIDYING)
}

/// Whether it passes on an error, as in `setup: dial tcp: connection refused`.
pub fn quotes_error(message: &str) -> bool {
    (contains(message.as_bytes(), b": ") || contains(message.as_bytes(), b":\n"))
        && has_any(&words(message), "error|err|refused|denied|no such|eof|deadline exceeded|timeout|failed")
}

/// `opening the store` or `store opened`
fn tells_progress(line: &[u8]) -> bool {
    let words = words(&crate::scan::text(line));
    let mut each = words.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    let is_action = |word: &[u8]| {
        word.len() > 5 && word.ends_with(b"ing") && !word.ends_with(b"string") && !word.ends_with(b"thing")
    };
    // `reading the file: short read` is an error with what was being done.
    let begins = each.clone().take(2).any(is_action) && !contains(line, b": ");
    let is_outcome =
        |word: &[u8]| (word.len() > 4 && word.ends_with(b"ed")) || has_any(&[b" ", word, b" "].concat(), ENDINGS);
    let ends_in_word = line.iter().rfind(|byte| !b" .!|".contains(byte)).is_some_and(u8::is_ascii_alphabetic);
    begins || (ends_in_word && each.next_back().is_some_and(is_outcome) && !has_any(&words, "is|was|are|were"))
}

/// The words in lower case, each with a space before and after. What is quoted is a value, and is left out.
fn words(message: &str) -> Vec<u8> {
    let mut words = vec![b' '];
    let mut is_quoted = false;
    for &byte in message.as_bytes().iter().take(READ_BYTES).chain(b" ") {
        is_quoted = (is_quoted != (byte == b'"')) && byte != b'\n';
        if byte.is_ascii_alphabetic() && !is_quoted {
            words.push(byte.to_ascii_lowercase());
        } else if byte == b'\'' && !is_quoted && words.ends_with(b"n") {
            // `didn't` becomes `didn not`.
            words.extend_from_slice(b" no");
        } else if !words.ends_with(b" ") {
            words.push(b' ');
        }
    }
    words
}

fn has_any(words: &[u8], list: &str) -> bool {
    list.as_bytes().split(|&byte| byte == b'|').any(|phrase| {
        let stands_at = |at: usize| {
            words[..at].ends_with(b" ") && words[at..].strip_prefix(phrase).is_some_and(|rest| rest.starts_with(b" "))
        };
        memchr::memchr_iter(phrase[0], words).any(stands_at)
    })
}
