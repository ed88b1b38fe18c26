//! Quoting for the shell that a command is pasted into.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shell {
    #[default]
    Posix,
    /// cmd and PowerShell at once, since a program cannot tell which of them started it.
    Windows,
}

/// PowerShell also ends a string at these.
const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

impl Shell {
    /// One argument, with no control character left raw.
    pub fn quote(self, argument: &str) -> String {
        let plain: &[u8] = match self {
            Self::Posix => b"./-_@+=:,",
            // PowerShell splits `-tags=a.b` at the dot.
            Self::Windows if argument.starts_with('-') => b"/-_+=",
            Self::Windows => b"./-_+=:",
        };
        if !argument.is_empty() && argument.bytes().all(|byte| byte.is_ascii_alphanumeric() || plain.contains(&byte)) {
            return argument.into();
        }
        let argument = argument.replace(char::is_control, "\u{fffd}");
        match self {
            Self::Posix => format!("'{}'", argument.replace('\'', "'\\''")),
            Self::Windows => double_quoted(&argument),
        }
    }

    /// Rewrites a pattern of `run_patterns` so that it has nothing that this shell's quotes cannot keep.
    pub fn spell_pattern(self, pattern: &str) -> String {
        if self == Self::Posix {
            return pattern.into();
        }
        let mut spelled = String::new();
        let mut characters = pattern.chars();
        while let Some(first) = characters.next() {
            let is_escaped = first == '\\';
            let character = if is_escaped { characters.next().unwrap_or(first) } else { first };
            if "\"%!`".contains(character) || CURLY_QUOTES.contains(&character) || (is_escaped && character == '$') {
                spelled += &format!("\\x{{{:x}}}", u32::from(character));
            } else {
                spelled.extend(is_escaped.then_some('\\').into_iter().chain([character]));
            }
        }
        spelled
    }
}

/// Where the two shells differ this follows PowerShell, in a way that never ends cmd's quotes.
fn double_quoted(argument: &str) -> String {
    let mut quoted = String::from('"');
    let mut characters = argument.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '"' => quoted.push('"'),
            // A pattern's `$` starts no variable.
            '$' if matches!(characters.peek(), None | Some('/' | '|')) => {}
            '$' | '`' => quoted.push('`'),
            _ if CURLY_QUOTES.contains(&character) => quoted.push('`'),
            _ => {}
        }
        quoted.push(character);
    }
    // A program takes `\"` for a quote within the argument.
    let backslashes = argument.len() - argument.trim_end_matches('\\').len();
    quoted + &"\\".repeat(backslashes) + "\""
}
