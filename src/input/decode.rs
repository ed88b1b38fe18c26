//! Works out a file's encoding from its first bytes, and turns UTF-16 into UTF-8.

use crate::scan::fields::{contains, starts_with_any};

/// How many bytes may be looked at to decide.
const SAMPLE_BYTES: usize = 256;
/// So many ASCII bytes at the start of a UTF-16 line mean that another tool appended 8-bit text.
const APPENDED_PROBE_BYTES: usize = 16;

/// How far into what looks like a picture to search for Go's lines.
const LONGEST_PICTURE_BYTES: usize = 4 << 20;
/// In UTF-16, these bytes would be a row of Chinese characters that means nothing.
const GO_OPENINGS: [&str; 5] = ["--- FAIL: ", "=== RUN   ", "FAIL\t", "ok  \t", "PASS\nok"];

/// A test may print one of these before anything else.
const PICTURES: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF87a", "a GIF image"),
    (b"GIF89a", "a GIF image"),
    (b"II*\0", "a TIFF image"),
    (b"%PDF-", "a PDF document"),
];

const FOREIGN_FILES: &[(&[u8], &str)] = &[
    (b"\x7fELF", "an executable"),
    (b"\xcf\xfa\xed\xfe", "an executable"),
    (b"\xca\xfe\xba\xbe", "an executable"),
    (b"MZ\x90\0", "an executable"),
    (b"\0asm", "a WebAssembly module"),
    (b"\x28\xb5\x2f\xfd", "a zstd file; unpack it first"),
    (b"\xfd7zXZ", "an xz file; unpack it first"),
    (b"BZh9", "a bzip2 file; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"\x1f\x8b\x08", "a gzip file; unpack it first"),
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Undecided,
    /// UTF-8, or a legacy code page whose other bytes are replaced later.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
    /// It starts like the picture described, and is one unless a line of Go's follows.
    Picture(&'static str),
    /// Not text at all, but the thing described.
    Foreign(&'static str),
}

#[derive(Default)]
pub struct Decoder {
    encoding: Encoding,
    /// Bytes that cannot be decoded until more come.
    carried: Vec<u8>,
    decoded: Vec<u8>,
    /// How much of a picture has been searched.
    searched: usize,
    mid_line: bool,
    /// Whether 8-bit text is being passed through inside a UTF-16 file.
    appended: bool,
}

impl Decoder {
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Returns the text that `chunk` completes. `last` says that the file ends with it.
    pub fn decode<'a>(&'a mut self, chunk: &'a [u8], last: bool) -> &'a [u8] {
        match self.encoding {
            Encoding::Bytes => return chunk,
            Encoding::Foreign(_) => return &[],
            _ => self.carried.extend_from_slice(chunk),
        }
        self.decoded.clear();
        if self.encoding == Encoding::Undecided {
            self.encoding = detect(&self.carried, last);
        }
        if let Encoding::Picture(what) = self.encoding {
            self.encoding = self.search_picture(what, last);
        }
        match self.encoding {
            Encoding::Bytes => std::mem::swap(&mut self.decoded, &mut self.carried),
            Encoding::Utf16 { big_endian } => self.decode_utf16(big_endian, last),
            _ => {}
        }
        &self.decoded
    }

    fn search_picture(&mut self, what: &'static str, last: bool) -> Encoding {
        let sample = &self.carried[..self.carried.len().min(LONGEST_PICTURE_BYTES)];
        let is_all = last || sample.len() == LONGEST_PICTURE_BYTES;
        let fresh = &sample[self.searched.saturating_sub(APPENDED_PROBE_BYTES)..];
        self.searched = sample.len();
        if GO_OPENINGS.iter().any(|opening| contains(fresh, opening.as_bytes())) {
            Encoding::Bytes
        } else if is_all {
            Encoding::Foreign(what)
        } else {
            Encoding::Picture(what)
        }
    }

    fn decode_utf16(&mut self, big_endian: bool, last: bool) {
        let unit = |pair: &[u8; 2]| if big_endian { u16::from_be_bytes(*pair) } else { u16::from_le_bytes(*pair) };
        let mut rest = self.carried.as_slice();
        while !rest.is_empty() {
            if self.appended {
                // A NUL is the high half of an ASCII character, so UTF-16 has resumed.
                let end = memchr::memchr(0, rest).unwrap_or(rest.len());
                self.decoded.extend_from_slice(&rest[..end]);
                self.appended = end == rest.len();
                self.mid_line = true;
                rest = &rest[rest.len().min(end + usize::from(!big_endian))..];
                continue;
            }
            if !self.mid_line {
                let probe = &rest[..rest.len().min(APPENDED_PROBE_BYTES)];
                if probe.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | 0x1b | b' '..=b'~')) {
                    if probe.len() < APPENDED_PROBE_BYTES && !last {
                        break;
                    }
                    self.appended = true;
                    continue;
                }
            }
            // A test has printed some UTF-16, and Go goes on after it.
            if self.mid_line && rest.iter().take(2).all(|&byte| byte != 0) {
                if rest.len() < APPENDED_PROBE_BYTES && !last {
                    break;
                }
                if let Some(skipped) = (0..2.min(rest.len())).find(|&at| starts_with_any(&rest[at..], &GO_OPENINGS)) {
                    self.decoded.push(b'\n');
                    (self.appended, rest) = (true, &rest[skipped..]);
                    continue;
                }
            }
            let (first, second) = (rest.first_chunk().map(unit), rest.get(2..).and_then(<[u8]>::first_chunk).map(unit));
            let Some(first) = first.filter(|first| second.is_some() || last || !(0xd800..0xdc00).contains(first))
            else {
                break;
            };
            let character = crate::scan::utf16_character(first, second);
            self.decoded.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            self.mid_line = character != '\n';
            rest = &rest[character.len_utf16() * 2..];
        }
        self.carried.drain(..self.carried.len() - rest.len());
    }
}

fn detect(bytes: &[u8], last: bool) -> Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if let Some((_, what)) = FOREIGN_FILES.iter().find(|(magic, _)| sample.starts_with(magic)) {
        return Encoding::Foreign(what);
    }
    if let Some((_, what)) = PICTURES.iter().find(|(magic, _)| sample.starts_with(magic)) {
        return Encoding::Picture(what);
    }
    // A first line of plain text settles it at once, which matters on a live stream.
    let is_binary = |byte: &u8| *byte < 7;
    let first_binary = sample.iter().position(is_binary).unwrap_or(sample.len());
    let plain = &sample[..first_binary];
    let has_mark = matches!(sample, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    if !has_mark && plain.iter().skip(4).any(|&byte| byte == b'\n') && plain[..4].is_ascii() {
        return Encoding::Bytes;
    }
    if sample.len() < SAMPLE_BYTES && !last {
        return Encoding::Undecided;
    }
    let zeros_from = |start: usize| sample.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    let is_unit_text = |high: usize, low: usize| high * 5 > sample.len() && low * 16 < high;
    match sample {
        [0xff, 0xfe, ..] => Encoding::Utf16 { big_endian: false },
        [0xfe, 0xff, ..] => Encoding::Utf16 { big_endian: true },
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Encoding::Picture("a WebP image"),
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Encoding::Picture("a BMP image"),
        [b'M', b'Z', ..] if even + odd > 16 => Encoding::Foreign("an executable"),
        _ if is_unit_text(odd, even) => Encoding::Utf16 { big_endian: false },
        _ if is_unit_text(even, odd) => Encoding::Utf16 { big_endian: true },
        _ => Encoding::Bytes,
    }
}
