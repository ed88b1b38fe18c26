//! Which of a test's logged lines are its failures, where Go does not mark them.
//!
//! `t.Error` and `t.Log` print alike. Structure speaks first: here line 7 comes after line 8, so it is a cleanup's.
//!
//! ```text
//!     db_test.go:8: the queue has 2 entries
//!     db_test.go:7: could not stop the container
//! ```
//!
//! Wording decides among what is left. A guess only orders things: the formats show the other lines too.

use super::wording::{self, Wording};
use crate::report::Message;
use crate::scan::HashMap;

/// Of lines that only state something, no more than this many are taken.
const MOST_CLAIMS: usize = 3;

/// What is known of an entry, whatever its words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// An assertion library wrote it, or the source shows a call that fails the test.
    Failure,
    Logging,
}

pub struct Logged {
    pub message: Message,
    pub known: Known,
    /// Go placed it in `panic.go`: it is from a deferred helper that ran because of `t.Fatal`.
    pub follows_fatal: bool,
}

/// Whether the test has a failure of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OwnFailure {
    Certain,
    /// A subtest or a crash explains the red already.
    Possible,
}

/// Where an entry seems to come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Body,
    /// A deferred call or a cleanup.
    Late,
    /// A line that has also logged progress, such as a logger's adapter.
    Logger,
}

struct Candidate {
    position: usize,
    origin: Origin,
    wording: Wording,
    /// Its line of code has logged before.
    repeats: bool,
}

/// The positions of the failures, in order.
pub fn failures(entries: &[Logged], own_failure: OwnFailure) -> Vec<usize> {
    let mut picked: Vec<usize> = (0..entries.len()).filter(|&at| entries[at].known == Known::Failure).collect();
    let candidates = candidates(entries);
    let of_body = || candidates.iter().filter(|candidate| candidate.origin == Origin::Body);
    let (last_known, last_of_body) =
        (picked.iter().copied().rfind(|&at| !entries[at].follows_fatal), of_body().next_back());
    let best = of_body().map(|candidate| candidate.wording).max().unwrap_or(Wording::Progress);
    let is_unexplained = own_failure == OwnFailure::Certain && last_known.is_none();
    let is_fatal = |position: usize| entries.get(position + 1).is_some_and(|next| next.follows_fatal);
    let mut claims_left = MOST_CLAIMS;
    for candidate in candidates.iter().rev() {
        // `t.Fatal` leaves its message last.
        let is_last = last_of_body.is_some_and(|last| last.position == candidate.position);
        let is_failure = match (candidate.origin, candidate.wording) {
            (Origin::Logger, _) => false,
            (_, Wording::Comparison) => true,
            (Origin::Body, _) if is_last && is_unexplained && is_fatal(candidate.position) => true,
            (_, Wording::Progress) => false,
            (Origin::Body, Wording::Trouble) => last_known.is_none_or(|known| is_last && known < candidate.position),
            _ if !is_unexplained => false,
            (Origin::Late, wording) => {
                wording > best && !wording::is_about_tidying(&entries[candidate.position].message.text)
            }
            (Origin::Body, Wording::Claim) if best == Wording::Claim && claims_left > 0 => {
                claims_left -= 1;
                true
            }
            (Origin::Body, wording) if wording == best => is_last,
            (Origin::Body, _) => is_last && best < Wording::Comparison && !candidate.repeats,
        };
        picked.extend(is_failure.then_some(candidate.position));
    }
    if picked.is_empty() && own_failure == OwnFailure::Certain {
        let likeliest = candidates.iter().max_by_key(|candidate| (candidate.wording, candidate.origin != Origin::Late));
        // With only logging, the test called `t.Fail` after saying why.
        picked.extend(likeliest.map(|candidate| candidate.position).or(entries.len().checked_sub(1)));
    }
    picked.sort_unstable();
    picked
}

fn candidates(entries: &[Logged]) -> Vec<Candidate> {
    let wordings: Vec<Wording> = entries.iter().map(|entry| wording::of(&entry.message.text)).collect();
    let place =
        |entry: &Logged| -> Box<[u8]> { format!("{}:{}", entry.message.file, entry.message.line).into_bytes().into() };
    // For each line of code, its first entry. Those that logged progress are listed again, apart.
    let mut firsts: HashMap<Box<[u8]>, usize> = HashMap::default();
    let mut loggers = firsts.clone();
    for (position, entry) in entries.iter().enumerate() {
        firsts.entry(place(entry)).or_insert(position);
        if wordings[position] == Wording::Progress {
            loggers.entry(place(entry)).or_insert(position);
        }
    }
    let mut candidates = Vec::new();
    // The last entry of the body that may be a failure.
    let mut suspect: Option<&Message> = None;
    for (position, entry) in entries.iter().enumerate() {
        let (message, wording, place) = (&entry.message, wordings[position], place(entry));
        // A loop goes back too, but to a line that has spoken before.
        let repeats = firsts.get(&place) != Some(&position);
        let goes_back =
            !repeats && suspect.is_some_and(|suspect| suspect.file == message.file && message.line < suspect.line);
        // A helper in a test's file may log its progress and then fail, all from its caller's line.
        let is_logger = loggers.contains_key(&place) && !message.file.ends_with("_test.go");
        let origin = if goes_back || entry.follows_fatal {
            Origin::Late
        } else if is_logger {
            Origin::Logger
        } else {
            Origin::Body
        };
        let may_fail = entry.known == Known::Failure || (entry.known == Known::Nothing && wording > Wording::Progress);
        if origin == Origin::Body && may_fail {
            suspect = Some(message);
        }
        candidates.extend((entry.known == Known::Nothing).then_some(Candidate { position, origin, wording, repeats }));
    }
    candidates
}
