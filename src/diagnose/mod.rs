//! Why something failed: crashes and races with the test to blame, build errors, and a test's messages.

mod assertions;
pub mod build_errors;
pub mod cause_key;
pub mod checkout;
pub mod crash;
pub mod diff;
pub mod frameworks;
mod guess;
pub mod last_words;
pub mod messages;
pub mod other_output;
pub mod prints;
pub mod race;
mod stuck;
pub mod watch;
pub mod wording;
