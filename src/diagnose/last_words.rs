//! What a binary said last, which is the reason for an exit that nothing else explains.
//!
//! Programs follow their reason with usage text or a stack, so where the output ends in one, its start is quoted.
//!
//! ```text
//! flag provided but not defined: -shard
//! Usage of /tmp/go-build1/b001/cart.test:
//!   -test.bench regexp
//! ```

use crate::go::crash::is_goroutine_header;
use crate::go::package_line::is_exit_notice;
use crate::go::position::frame_position;
use crate::report::kept_output::Tail;
use crate::scan::fields::starts_with_any;
use crate::scan::text;

/// How much of a binary's last output is quoted as the reason for its exit.
pub const QUOTED_LINES: usize = 12;
const LINES_ABOVE_LISTING: usize = 5;
const LONGEST_LINE_BYTES: usize = 1024;

/// Usage text or stacks, with nothing else since.
#[derive(Clone)]
struct Listing {
    /// The lines above it, and its first.
    opening: String,
    /// How many more of its lines to quote.
    wanted_lines: usize,
    lines: usize,
}

/// The output since the testing package last spoke.
#[derive(Clone, Default)]
pub struct LastWords {
    tail: Tail,
    listing: Option<Listing>,
    pub log_line: u32,
}

impl LastWords {
    /// Takes a line, with its newline.
    pub fn push(&mut self, line: &[u8], log_line: u32) {
        self.tail.push(line);
        self.log_line = log_line;
        if self.listing.is_some() || matches!(line.first(), Some(b'U' | b'u' | b'g' | b'\t')) {
            self.follow_listing(line.trim_ascii_end());
        }
    }

    fn follow_listing(&mut self, line: &[u8]) {
        let is_usage = starts_with_any(line, &["Usage of ", "Usage:", "usage:"]);
        match &mut self.listing {
            Some(listing) if is_usage || could_be_in_listing(line) => {
                listing.lines += 1;
                if listing.lines <= listing.wanted_lines && !is_exit_notice(line) {
                    listing.opening.push('\n');
                    listing.opening += &text(&line[..line.len().min(LONGEST_LINE_BYTES)]);
                }
            }
            Some(_) => self.listing = None,
            None if is_usage || is_goroutine_header(line) || is_frame_position(line) => {
                let wanted_lines = if is_usage { 0 } else { QUOTED_LINES - LINES_ABOVE_LISTING - 1 };
                self.listing =
                    Some(Listing { opening: self.tail.last_lines(LINES_ABOVE_LISTING + 1), wanted_lines, lines: 0 });
            }
            None => {}
        }
    }

    pub fn clear(&mut self) {
        self.tail.clear();
        self.listing = None;
    }

    pub fn last_lines(&self, count: usize) -> String {
        self.tail.last_lines(count)
    }

    /// The last lines, or the start of the listing and the go command's notice of how the binary ended.
    pub fn quote(&self) -> String {
        let Some(listing) = self.listing.as_ref().filter(|listing| listing.lines > listing.wanted_lines + 1) else {
            return self.last_lines(QUOTED_LINES);
        };
        let notice = Some(self.last_lines(1)).filter(|last| is_exit_notice(last.as_bytes())).unwrap_or_default();
        format!("{}\n…\n{notice}", listing.opening).trim_ascii_end().into()
    }
}

fn is_frame_position(line: &[u8]) -> bool {
    line.starts_with(b"\t") && frame_position(line).is_some_and(|(file, _)| file.ends_with(b".go"))
}

fn could_be_in_listing(line: &[u8]) -> bool {
    let before_arguments = &line[..memchr::memchr(b'(', line).unwrap_or(line.len())];
    line.first().is_none_or(u8::is_ascii_whitespace)
        || !before_arguments.contains(&b' ')
        || line.ends_with(b":")
        || starts_with_any(line, &["created by ", "Use \""])
        || is_exit_notice(line)
}
