//! What the call on a line of Go does to a test.

use super::files::File;
use crate::go::name;
use crate::report::Message;
use crate::scan::fields::contains;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Call {
    /// `t.Errorf(`, `t.Fatal(`
    Fails,
    /// `t.Logf(`, `logger.Error(`
    Logs,
    /// A helper, which may do either.
    Other,
}

/// The call that printed `message`, or `None` if the line cannot have. `test` is the top-level test that ran it.
pub fn at(file: &File, message: &Message, test: &str) -> Option<Call> {
    let line = file.code_line(message.line)?;
    // A suite's methods are named like tests too, so another test's function counts only beside this one's.
    let is_other_test = |function: &str| {
        function != test
            && name::is_test_function(function.as_bytes())
            && file.declares(test)
            && !is_method(file, function)
    };
    if file.function_at(message.line).is_some_and(is_other_test) {
        return None;
    }
    let (mut found, mut has_other, mut is_contradicted) = (None, false, false);
    for (callee, arguments) in calls(line) {
        // The first argument may stand on the next line.
        let arguments =
            if arguments.is_empty() { file.code_line(message.line + 1).unwrap_or_default() } else { arguments };
        match of_callee(callee, arguments) {
            Call::Other => has_other = true,
            // `t.Logf("%d", a)` and `t.Errorf("%d", b)` on one line cannot be told apart.
            call if could_print(callee, arguments, &message.text) => {
                found = Some(if found.is_none_or(|found| found == call) { call } else { Call::Other });
            }
            _ => is_contradicted = true,
        }
    }
    // A panic that a framework recovered needs no call.
    let is_plausible =
        (has_other && !is_contradicted) || has(&message.text, "panic") || has(&message.text, "runtime error");
    found.or(is_plausible.then_some(Call::Other))
}

pub fn has(text: &str, part: &str) -> bool {
    contains(text.as_bytes(), part.as_bytes())
}

fn is_method(file: &File, function: &str) -> bool {
    let declaration = format!(") {function}(");
    file.lines.iter().any(|line| line.starts_with("func (") && has(line, &declaration))
}

/// Each callee, such as `s.T().Errorf`, with the rest of the line after its bracket. Strings and comments hold none.
fn calls(line: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    let (mut quote, mut is_escaped, mut start) = (None, false, 0);
    for (at, byte) in line.bytes().enumerate() {
        match (quote, byte) {
            (Some(_), _) if is_escaped => is_escaped = false,
            (Some(b'"' | b'\''), b'\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'"' | b'\'' | b'`') => quote = Some(byte),
            (None, b'/') if line[at..].starts_with("//") => break,
            (None, b'(') => {
                let is_declared = matches!(line[..start].trim_ascii(), "func") || line[start..at].ends_with("func");
                found.extend((start < at && !is_declared).then(|| (&line[start..at], &line[at + 1..])));
                if !line[at..].starts_with("().") {
                    start = at + 1;
                }
            }
            (None, b')') if line[..at].ends_with('(') && start < at => {}
            (None, _) if byte.is_ascii_alphanumeric() || b"_.[]".contains(&byte) || !byte.is_ascii() => {}
            (None, _) => start = at + 1,
        }
    }
    found
}

fn of_callee(callee: &str, arguments: &str) -> Call {
    let Some((receiver, method)) = callee.rsplit_once('.') else { return Call::Other };
    let receiver = receiver.rsplit('.').next().unwrap_or_default();
    let is_test = matches!(receiver, "t" | "tb" | "TB" | "b" | "f" | "c" | "tt" | "st" | "t1" | "t2")
        || receiver.trim_end_matches(['(', ')']).ends_with('T');
    match method.strip_suffix('f').unwrap_or(method) {
        // With no argument it is an error's own method.
        _ if arguments.starts_with(')') && method != "Log" => Call::Other,
        "Error" | "Fatal" if is_test => Call::Fails,
        "Log" | "Skip" if is_test => Call::Logs,
        "Error" | "Warn" | "Info" | "Debug" | "Print" | "Println" if has(&receiver.to_ascii_lowercase(), "log") => {
            Call::Logs
        }
        _ => Call::Other,
    }
}

/// Whether `said` has the words that the call's first argument starts with, if that is a string.
fn could_print(callee: &str, arguments: &str, said: &str) -> bool {
    let Some(literal) = arguments.trim_ascii_start().strip_prefix(['"', '`']) else { return true };
    let literal = literal.split(['"', '`', '\\']).next().unwrap_or_default();
    let mut parts = literal.split('%');
    let opening = parts.next().unwrap_or_default().trim_ascii();
    // After a verb such as `%5.2f`, the words go on from the next space.
    let mut later =
        parts.filter(|_| callee.ends_with('f')).filter_map(|part| Some(part.split_once(' ')?.1.trim_ascii()));
    (opening.is_empty() || has(said, opening)) && later.all(|words| words.is_empty() || has(said, words))
}
