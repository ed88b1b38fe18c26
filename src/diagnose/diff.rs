//! Which lines of a message or of output are the removed and added lines of a diff.
//!
//! A sign means nothing until a heading has announced a diff. Then the signs furthest to the left count, since one
//! further right belongs to a value:
//!
//! ```text
//! Total() mismatch (-want +got):
//!   []int{
//! -     -1,
//! +     1,
//!       -2,
//!   }
//! ```

/// One character for each line: `-` if it was removed, `+` if it was added, and otherwise a space.
pub fn signs(text: &str) -> String {
    let lines: Vec<&str> = text.split_terminator('\n').collect();
    let mut signs = String::new();
    for section in lines.chunk_by(|_, next| !is_heading(next)) {
        let (first, rest) = (section[0], &section[1..]);
        let column = rest.iter().filter_map(|line| Some(leading_sign(line)?.0)).min().filter(|_| is_heading(first));
        signs.push(' ');
        signs.extend(rest.iter().map(|line| match leading_sign(line) {
            Some((at, sign)) if Some(at) == column => sign,
            _ => ' ',
        }));
    }
    signs
}

/// A unified diff's `+++ Actual` or `@@ -1 +1 @@`, or the `(-want +got)` that go-cmp's users write.
fn is_heading(line: &str) -> bool {
    let text = line.trim_start();
    let is_word = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    let has_legend = text.split('-').skip(1).filter_map(|after| after.split_once(" +")).any(|(removed, added)| {
        is_word(removed.trim_end_matches(',')) && added.starts_with(|first: char| first.is_ascii_alphabetic())
    });
    text.starts_with("+++ ")
        || text.starts_with("@@ -")
        || (has_legend && (leading_sign(line).is_none() || text.ends_with(':')))
}

/// The sign that opens the line, and its column. Go's `--- FAIL` and a rule of dashes have none.
fn leading_sign(line: &str) -> Option<(usize, char)> {
    let text = line.trim_start();
    let sign = text.chars().next().filter(|first| matches!(first, '-' | '+') && !text.starts_with("---"))?;
    Some((line[..line.len() - text.len()].chars().count(), sign))
}
