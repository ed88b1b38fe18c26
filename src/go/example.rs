//! How the testing package reports a failed example: `got:`, what it printed, `want:`, and what its comment says.

use crate::scan::fields::find;

pub struct Mismatch<'a> {
    /// From `got:` to the end.
    pub whole: &'a [u8],
    pub got: &'a [u8],
    pub want: &'a [u8],
}

pub fn is_got_line(line: &[u8]) -> bool {
    line == b"got:"
}

pub fn is_want_line(line: &[u8]) -> bool {
    matches!(line, b"want:" | b"want (unordered):")
}

pub fn mismatch(output: &[u8]) -> Option<Mismatch<'_>> {
    const GOT: &[u8] = b"got:\n";
    let whole = if output.starts_with(GOT) { output } else { &output[find(output, b"\ngot:\n")? + 1..] };
    let middle = find(whole, b"\nwant:\n").or_else(|| find(whole, b"\nwant (unordered):\n"))?;
    let want = &whole[middle + 1..];
    let want = &want[find(want, b"\n")? + 1..];
    let got = whole.get(GOT.len()..middle).unwrap_or_default();
    Some(Mismatch { whole: whole.trim_ascii_end(), got: got.trim_ascii_end(), want: want.trim_ascii_end() })
}
