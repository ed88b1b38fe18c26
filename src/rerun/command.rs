//! Commands to paste.

use super::patterns::run_patterns;
use crate::go::name;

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
