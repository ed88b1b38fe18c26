//! serde_json, set to write as Go does: `1` for `1.0`, and `<`, `>` and `&` escaped, which is safe in an HTML script.

use super::event_writer::{escaped, write_number};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io::{Result, Write};

#[derive(Default)]
struct GoFormatter {
    scratch: Vec<u8>,
}

impl Formatter for GoFormatter {
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, number: f64) -> Result<()> {
        self.scratch.clear();
        write_number(&mut self.scratch, number);
        out.write_all(&self.scratch)
    }

    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> Result<()> {
        self.scratch.clear();
        escaped(&mut self.scratch, fragment.as_bytes());
        out.write_all(&self.scratch)
    }
}

/// Hands on each piece as it is written.
struct Pieces<'a>(&'a mut dyn FnMut(&[u8]));

impl Write for Pieces<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<usize> {
        self.write_all(piece).map(|()| piece.len())
    }

    fn write_all(&mut self, piece: &[u8]) -> Result<()> {
        self.0(piece);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Gives the JSON of `value` to `take`, in pieces that hold whole characters.
pub fn write(value: &(impl Serialize + ?Sized), take: &mut dyn FnMut(&[u8])) {
    let result = value.serialize(&mut Serializer::with_formatter(Pieces(take), GoFormatter::default()));
    debug_assert!(result.is_ok(), "writing cannot fail, and all our keys are strings");
}

pub fn append(out: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    write(value, &mut |piece| crate::scan::append(out, piece));
}
