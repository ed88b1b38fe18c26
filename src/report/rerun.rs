//! How to run tests again: exact `-run` patterns, and commands to paste.

use crate::line::name;
use crate::scan::HashMap;

/// Windows takes a command line of 32 K characters, and the go command passes the pattern on.
const LONGEST_PATTERN_BYTES: usize = 16_000;

/// Patterns that between them select these tests with their subtests. There is one unless it would be too long.
///
/// Go splits a pattern at `|` and then at `/`, and matches each part against one element of a name.
pub fn run_patterns(names: &[&str]) -> Vec<String> {
    let mut listed: HashMap<Box<[u8]>, usize> = names.iter().map(|name| (name.as_bytes().into(), 0)).collect();
    let mut patterns: Vec<String> = Vec::new();
    for name in names {
        let is_covered = name::ancestors(name.as_bytes()).any(|ancestor| listed.contains_key(ancestor));
        if is_covered || listed.insert(name.as_bytes().into(), 1) == Some(1) {
            continue;
        }
        let mut alternative = String::from("^");
        for character in name.chars() {
            match character {
                '/' => alternative += "$/^",
                '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | ']' | '{' | '}' | '^' | '$' => {
                    alternative.extend(['\\', character])
                }
                _ => alternative.push(character),
            }
        }
        alternative.push('$');
        match patterns.last_mut().filter(|pattern| pattern.len() + alternative.len() < LONGEST_PATTERN_BYTES) {
            Some(pattern) => *pattern += &format!("|{alternative}"),
            None => patterns.push(alternative),
        }
    }
    patterns
}

/// One argument for a POSIX shell, with no control character left raw.
fn shell_quoted(argument: &str) -> String {
    if !argument.is_empty() && argument.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"./-_@+=:,".contains(&byte))
    {
        return argument.into();
    }
    let mut quoted = String::from("'");
    for character in argument.chars() {
        match character {
            '\'' => quoted += "'\\''",
            _ if character.is_control() => quoted.push('\u{fffd}'),
            _ => quoted.push(character),
        }
    }
    quoted + "'"
}

/// The command that runs one test again, or the whole package if `test` is empty.
pub fn command(package: &str, test: &str, race: bool) -> String {
    let mut arguments = vec!["go".to_string(), "test".into()];
    let pattern = run_patterns(&[test]).concat();
    if package.starts_with("//") || package.starts_with('@') {
        arguments[0] = "bazel".into();
        arguments.extend((!test.is_empty()).then(|| format!("--test_filter={pattern}")));
    } else {
        arguments.extend(race.then(|| "-race".into()));
        if name::is_benchmark(test.as_bytes()) {
            arguments.extend(["-run".into(), "^$".into(), "-bench".into(), pattern]);
        } else if !test.is_empty() {
            arguments.extend(["-run".into(), pattern]);
        }
    }
    match package {
        "" | "command-line-arguments" => {}
        // No import path starts like a flag, so this one must not be read as one.
        name if name.starts_with('-') => arguments.push(format!("./{name}")),
        name => arguments.push(name.into()),
    }
    arguments.iter().map(|argument| shell_quoted(argument)).collect::<Vec<_>>().join(" ")
}
