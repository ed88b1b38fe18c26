//! Steps through JSON text, checking it on the way.

use crate::line::text::parse_number;
use crate::scan::{self, append};

const DEEPEST_NESTING: usize = 64;

/// What was expected where the JSON went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault(pub &'static str);

pub struct Cursor<'a> {
    text: &'a [u8],
    pub at: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8], at: usize) -> Self {
        Self { text, at, depth: 0 }
    }

    /// The text from the next byte that is not white space.
    #[inline(never)]
    pub fn rest(&mut self) -> &'a [u8] {
        let rest = self.text.get(self.at..).unwrap_or_default().trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// Steps over `token` if it comes next.
    #[inline(never)]
    pub fn take(&mut self, token: &[u8]) -> bool {
        let is_next = self.rest().starts_with(token);
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    fn expect(&mut self, token: &[u8], what: &'static str) -> Result<(), Fault> {
        if self.take(token) { Ok(()) } else { Err(Fault(what)) }
    }

    pub fn is_at_null(&mut self) -> bool {
        self.rest().starts_with(b"null")
    }

    pub fn boolean(&mut self) -> Result<bool, Fault> {
        if self.take(b"true") { Ok(true) } else { self.expect(b"false", "true or false").map(|()| false) }
    }

    pub fn number(&mut self) -> Result<f64, Fault> {
        let rest = self.rest();
        let length = rest.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E'));
        let digits = &rest[..length.unwrap_or(rest.len())];
        let has_leading_zero = matches!(digits, [b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..]);
        let number = parse_number(digits).filter(|_| !has_leading_zero).ok_or(Fault("a number"))?;
        self.at += digits.len();
        Ok(number)
    }

    /// The string's text: borrowed if it has no escapes, or else in `unescaped`.
    pub fn string<'b>(&mut self, unescaped: &'b mut Vec<u8>) -> Result<&'b [u8], Fault>
    where
        'a: 'b,
    {
        self.expect(b"\"", "a string")?;
        let start = self.at;
        unescaped.clear();
        let (end, has_escapes) = read_string(self.text, start, unescaped).ok_or(Fault("the end of a string"))?;
        if self.text[start..end].iter().any(|&byte| byte < b' ') {
            return Err(Fault("no control character in a string"));
        }
        self.at = end + 1;
        Ok(if has_escapes { unescaped } else { &self.text[start..end] })
    }

    /// The position of the next string among `names`.
    #[inline(never)]
    pub fn one_of(&mut self, names: &[&str]) -> Result<usize, Fault> {
        let mut unescaped = Vec::new();
        let found = self.string(&mut unescaped)?;
        names.iter().position(|name| name.as_bytes() == found).ok_or(Fault("a known word"))
    }

    /// Reads an array. `item` must step over one value.
    pub fn items(&mut self, item: &mut dyn FnMut(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        self.expect(b"[", "an array")?;
        self.sequence(b"]", item)
    }

    /// Reads an object. `member` gets each key, and must step over its value.
    pub fn members(&mut self, member: &mut Member<'a, '_>) -> Result<(), Fault> {
        self.expect(b"{", "an object")?;
        let mut unescaped = Vec::new();
        self.sequence(b"}", &mut |cursor| {
            let key = cursor.string(&mut unescaped)?;
            cursor.expect(b":", "a colon")?;
            member(cursor, key)
        })
    }

    fn sequence(&mut self, closing: &[u8], each: &mut dyn FnMut(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(Fault("less nesting"));
        }
        let mut is_first = true;
        while !self.take(closing) {
            if !std::mem::take(&mut is_first) {
                self.expect(b",", "a comma")?;
            }
            each(self)?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Steps over any value.
    pub fn skip(&mut self) -> Result<(), Fault> {
        match self.rest().first() {
            Some(b'{') => self.members(&mut |cursor, _| cursor.skip()),
            Some(b'[') => self.items(&mut Self::skip),
            Some(b'"') => self.string(&mut Vec::new()).map(drop),
            Some(b'n') => self.expect(b"null", "a value"),
            Some(b't' | b'f') => self.boolean().map(drop),
            _ => self.number().map(drop),
        }
    }
}

type Member<'a, 'f> = dyn FnMut(&mut Cursor<'a>, &[u8]) -> Result<(), Fault> + 'f;

/// Reads a string from just inside its quote. Returns where its closing quote is, and whether it had escapes, in
/// which case its text has been appended to `unescaped`.
#[inline(always)]
pub fn read_string(text: &[u8], start: usize, unescaped: &mut Vec<u8>) -> Option<(usize, bool)> {
    let at = start + scan::quote_or_backslash(&text[start..])?;
    if text[at] == b'"' { Some((at, false)) } else { Some((read_escaped(text, start, at, unescaped)?, true)) }
}

#[inline(never)]
fn read_escaped(text: &[u8], mut copied: usize, mut at: usize, unescaped: &mut Vec<u8>) -> Option<usize> {
    loop {
        append(unescaped, &text[copied..at]);
        copied = at + unescape(&text[at..], unescaped)?;
        // Most strings with an escape end in one: the newline.
        at = if text.get(copied) == Some(&b'"') { copied } else { copied + scan::quote_or_backslash(&text[copied..])? };
        if text[at] == b'"' {
            if at > copied {
                append(unescaped, &text[copied..at]);
            }
            return Some(at);
        }
    }
}

/// Appends what the escape at the start of `text` stands for, and returns its length.
#[inline]
fn unescape(text: &[u8], out: &mut Vec<u8>) -> Option<usize> {
    out.push(match *text.get(1)? {
        b'n' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        b'b' => 0x08,
        b'f' => 0x0c,
        byte @ (b'"' | b'\\' | b'/') => byte,
        _ => {
            let character = scan::utf16_character(code_unit(text)?, text.get(6..).and_then(code_unit));
            append(out, character.encode_utf8(&mut [0; 4]).as_bytes());
            return Some(6 * character.len_utf16());
        }
    });
    Some(2)
}

fn code_unit(text: &[u8]) -> Option<u16> {
    let digits = text.strip_prefix(b"\\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}
