//! Assertion libraries, one file each.

mod testify;

use crate::report::Message;

/// Each tells whether a logged message is its library's, and if so makes it into the failure that it reports.
const LIBRARIES: [fn(&mut Message) -> bool; 1] = [testify::read];

pub fn read(message: &mut Message) -> bool {
    LIBRARIES.iter().any(|read| read(message))
}
