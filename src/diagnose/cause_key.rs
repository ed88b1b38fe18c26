//! Tells whether two failures have one cause: they do if their keys are equal.
//!
//! A key is what the failure says, without what changes from run to run. These have one key:
//!
//! ```text
//! dial tcp 127.0.0.1:41873: connect: connection refused (after 3 tries)
//! dial tcp 10.0.0.7:5432: connect: connection refused (after 5 tries)
//! ```
//!
//! The numbers in a comparison are its point, so `got 3, want 4` and `got 5, want 4` have two. A key holds no test's
//! name and no line number, which lets it outlive edits. It is for comparing, and is never shown or stored.

use crate::ansi::without_codes;
use crate::go::position::located;
use crate::report::{Attempt, Message, Package, Problem, ProblemKind, Test};
use crate::scan::fields::{contains, find, split_digits};
use crate::scan::text;

/// The key of a red or flaky test: that of the problems that blame it, and of its first failure.
pub fn of_test(package: &Package, test: &Test) -> String {
    let problems = package.problems.iter().filter(|problem| problem.test == test.name);
    let mut key: String = problems.map(of_problem).collect();
    // Without messages the output stands in, and a crash's is full of goroutines that come and go.
    if let Some(attempt) = test.telling_attempt().filter(|attempt| key.is_empty() || !attempt.messages.is_empty()) {
        key += &of_attempt(attempt);
    }
    key
}

/// The key of a failed attempt's messages, or else of its output. It is empty if the attempt said nothing.
pub fn of_attempt(attempt: &Attempt) -> String {
    if attempt.messages.is_empty() {
        return masked(&attempt.output, Numbers::Masked);
    }
    let mut keys: Vec<String> = attempt.messages.iter().map(of_message).collect();
    // A loop may fail more often in one run than in the next.
    keys.dedup();
    keys.concat()
}

pub fn of_message(message: &Message) -> String {
    masked(&message.text, if is_comparison(message) { Numbers::Kept } else { Numbers::Masked }) + "\n"
}

/// The key of a line of other output.
pub fn of_line(line: &str) -> String {
    // Not its place, which differs from test to test.
    let line = located(line.trim_ascii_start().as_bytes()).map_or(line, |found| &line[line.len() - found.text.len()..]);
    masked(line, if is_comparison_text(line) { Numbers::Kept } else { Numbers::Masked })
}

/// Two nil dereferences say the same, so the functions that crashed are part of the key.
pub fn of_problem(problem: &Problem) -> String {
    let mut key = format!("{} {}", problem.kind.name(), problem.import_path);
    // Either side of a race may be seen first.
    if problem.kind != ProblemKind::Race || problem.stacks.is_empty() {
        key += &masked(&problem.message, Numbers::Masked);
    }
    let functions = problem.stacks.iter().take(2).filter_map(|stack| stack.frames.iter().find(|frame| frame.user));
    let functions = functions.map(|frame| &*frame.function);
    for function in functions.clone().min().into_iter().chain(functions.max()) {
        key += " ";
        key += function;
    }
    key + "\n"
}

/// Whether the message sets a value against another, in a library's form or in the test's own words.
pub fn is_comparison(message: &Message) -> bool {
    message.got.is_some() || is_comparison_text(&message.text)
}

fn is_comparison_text(said: &str) -> bool {
    let is_sign = |word: &str| {
        let signs = ["got", "want", "wanted", "wants", "expect", "expected", "expecting", "actual", "should", "equal"];
        signs.iter().any(|sign| word.eq_ignore_ascii_case(sign))
    };
    said.split(|character: char| !character.is_ascii_alphabetic()).any(is_sign)
        || [" != ", " == ", " = "].iter().any(|sign| contains(said.as_bytes(), sign.as_bytes()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbers {
    Masked,
    Kept,
}

/// `said` with `#` for each address, id and temporary folder, and with single spaces.
fn masked(said: &str, numbers: Numbers) -> String {
    let (mut key, mut scratch) = (Vec::new(), Vec::new());
    // go-cmp writes a no-break space for a space at random.
    let said = said.replace('\u{a0}', " ");
    for field in without_codes(said.as_bytes(), &mut scratch).split(u8::is_ascii_whitespace) {
        let mut rest = field;
        if let Some((before, after)) = around_temporary_folder(field) {
            mask_field(before, numbers, &mut key);
            key.push(b'#');
            rest = after;
        }
        mask_field(rest, numbers, &mut key);
        key.extend((!field.is_empty()).then_some(b' '));
    }
    text(&key)
}

/// What stands before a temporary path, and from its last element on.
fn around_temporary_folder(field: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_slash = |byte: &u8| matches!(byte, b'/' | b'\\');
    let signs = ["/tmp/", "/var/folders/", "\\Temp\\", "/Temp/", "/_temp/", "\\_temp\\", "go-build"];
    signs.iter().find_map(|sign| find(field, sign.as_bytes()))?;
    let first = field.iter().position(is_slash)?;
    let drive = if field[..first].ends_with(b"C:") || field[..first].ends_with(b"D:") { 2 } else { 0 };
    let name = &field[field.iter().rposition(is_slash)? + 1..];
    // `os.CreateTemp` puts digits in the name itself.
    let is_random = name.windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
    let ending = name.iter().rposition(u8::is_ascii_alphanumeric).map_or(0, |last| last + 1);
    Some((&field[..first - drive], if is_random { &name[ending..] } else { name }))
}

fn mask_field(mut rest: &[u8], numbers: Numbers, key: &mut Vec<u8>) {
    while let Some(&first) = rest.first() {
        let word = &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count().max(1)];
        let is_number = numbers == Numbers::Masked && first.is_ascii_digit();
        let length = host_length(rest).or_else(|| id_length(rest, word)).or(is_number.then_some(word.len()));
        match length {
            // `1.5s` and `900ms` are one number each.
            Some(_) if key.ends_with(b"#.") => drop(key.pop()),
            Some(_) => key.push(b'#'),
            None => key.extend_from_slice(word),
        }
        rest = &rest[length.unwrap_or(word.len())..];
    }
}

/// Of `127.0.0.1:5432`, `[::1]:5432` or `localhost:5432`. An address with no port may be a value that was compared.
fn host_length(field: &[u8]) -> Option<usize> {
    let named = ["localhost", "[::1]", "[::]"].iter().find_map(|host| field.strip_prefix(host.as_bytes()));
    let port = named.or_else(|| {
        (0..4).try_fold(field, |rest, part| {
            let (digits, rest) = split_digits(if part == 0 { rest } else { rest.strip_prefix(b".")? });
            (!digits.is_empty()).then_some(rest)
        })
    })?;
    let (digits, rest) = split_digits(port.strip_prefix(b":")?);
    (!digits.is_empty()).then_some(field.len() - rest.len())
}

/// Of a pointer, a UUID or a container's id. `word` is the letters and digits that `field` starts with.
fn id_length(field: &[u8], word: &[u8]) -> Option<usize> {
    const UUID: &[u8] = b"00000000-0000-0000-0000-000000000000";
    let fits = |(byte, shape): (&u8, &u8)| if *shape == b'-' { *byte == b'-' } else { byte.is_ascii_hexdigit() };
    if field.len() >= UUID.len() && field.iter().zip(UUID).all(fits) {
        return Some(UUID.len());
    }
    let is_pointer = word.starts_with(b"0x") && (11..=14).contains(&word.len());
    let is_container = word.len() == 12 && word.iter().all(u8::is_ascii_hexdigit) && !split_digits(word).1.is_empty();
    (is_pointer || is_container).then_some(word.len())
}
