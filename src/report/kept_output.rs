//! Output kept within a limit: past it, the head and the tail stay and the cut is marked.

use crate::scan;
use crate::scan::text;

/// What stands where output was left out.
const CUT_OPENING: &str = "[... gotestlog left out ";

pub fn has_cut(output: &str) -> bool {
    output.contains(CUT_OPENING)
}

#[derive(Clone, Default)]
pub struct KeptOutput {
    /// Once at the limit, the second half is a ring.
    bytes: Vec<u8>,
    /// The offset in the ring of its oldest byte.
    oldest: usize,
    dropped: u64,
}

impl KeptOutput {
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn is_cut(&self) -> bool {
        self.dropped > 0
    }

    /// `limit` must be the same on every call.
    pub fn push(&mut self, more: &[u8], limit: usize) {
        let (fits, mut rest) = more.split_at(more.len().min(limit - self.bytes.len()));
        if self.bytes.capacity() - self.bytes.len() < fits.len() {
            let wanted = (self.bytes.len() + fits.len()).max(self.bytes.len().saturating_mul(2)).min(limit);
            self.bytes.reserve_exact(wanted - self.bytes.len());
        }
        scan::append(&mut self.bytes, fits);
        self.dropped += rest.len() as u64;
        while !rest.is_empty() && limit > 0 {
            let ring = &mut self.bytes[limit / 2..];
            let length = rest.len().min(ring.len() - self.oldest);
            ring[self.oldest..self.oldest + length].copy_from_slice(&rest[..length]);
            self.oldest = (self.oldest + length) % ring.len();
            rest = &rest[length..];
        }
    }

    pub fn to_text(&self) -> String {
        if self.dropped == 0 {
            return text(&self.bytes);
        }
        let (head, ring) = self.bytes.split_at(self.bytes.len() / 2);
        let tail = [&ring[self.oldest..], &ring[..self.oldest]].concat();
        let head = &head[..scan::whole_characters(head)];
        let tail = &tail[tail.iter().position(|byte| byte & 0xc0 != 0x80).unwrap_or(tail.len())..];
        let dropped = self.dropped + (self.bytes.len() - head.len() - tail.len()) as u64;
        let gap = if head.ends_with(b"\n") || head.is_empty() { "" } else { "\n" };
        format!("{}{gap}{CUT_OPENING}{dropped} bytes ...]\n{}", text(head), text(tail))
    }
}

/// The last few kilobytes of some output.
#[derive(Clone, Default)]
pub struct Tail(Vec<u8>);

impl Tail {
    const KEPT_BYTES: usize = 4096;

    pub fn push(&mut self, more: &[u8]) {
        if self.0.len() > 4 * Self::KEPT_BYTES {
            self.0.drain(..self.0.len() - Self::KEPT_BYTES);
        }
        scan::append(&mut self.0, &more[more.len().saturating_sub(Self::KEPT_BYTES)..]);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The last `count` lines, without blank ones at either end.
    pub fn last_lines(&self, count: usize) -> String {
        let kept = self.0[self.0.len().saturating_sub(Self::KEPT_BYTES)..].trim_ascii_end();
        let start = memchr::memrchr_iter(b'\n', kept).nth(count - 1).map_or(0, |at| at + 1);
        let start = start + kept[start..].iter().take_while(|&&byte| byte == b'\n' || byte & 0xc0 == 0x80).count();
        crate::ansi::repaired(text(&kept[start..]))
    }
}
