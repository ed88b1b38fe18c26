//! What the compiler, the linker and vet print under a `# package` header.

use super::position::{Located, located};
use crate::scan::fields::{contains, split_word, starts_with_any};

/// The import path of `# pkg` or `# pkg [pkg.test]`.
pub fn header(line: &[u8]) -> Option<&[u8]> {
    let import_path = line.strip_prefix(b"# ")?.trim_ascii_end();
    let (path, variant) = split_word(import_path);
    let is_path = !path.is_empty() && path.iter().all(|byte| byte.is_ascii_alphanumeric() || b"./-_~+@".contains(byte));
    (is_path && (variant.is_empty() || (variant.starts_with(b"[") && variant.ends_with(b"]")))).then_some(import_path)
}

/// `# [pkg]`, the second header line of vet's findings.
pub fn is_vet_header(line: &[u8]) -> bool {
    line.starts_with(b"# [") && line.trim_ascii_end().ends_with(b"]")
}

/// The package for whose tests this import path was built.
pub fn tested_package(import_path: &[u8]) -> &[u8] {
    let (path, variant) = split_word(import_path);
    let path = variant.strip_prefix(b"[").and_then(|variant| variant.strip_suffix(b"]")).unwrap_or(path);
    path.strip_suffix(b".test").or(path.strip_suffix(b"_test")).unwrap_or(path)
}

/// A complaint with a position, from the start of a line.
pub fn diagnostic(line: &[u8]) -> Option<Located<'_>> {
    // GitHub's log page writes "Error: " where its raw log has "##[error]".
    let line = line.strip_prefix(b"vet: ").or(line.strip_prefix(b"Error: ")).unwrap_or(line);
    if line.first()?.is_ascii_whitespace() { None } else { located(line) }
}

/// Whether the line is a linter's, which ends in the name of its check: `cart.go:3:1: File is not formatted (gofmt)`.
pub fn is_lint_finding(line: &[u8]) -> bool {
    let check = diagnostic(line).and_then(|found| found.text.strip_suffix(b")")?.rsplit(|&byte| byte == b' ').next());
    matches!(check, Some([b'(', name @ ..]) if name.len() > 2 && name.iter().all(u8::is_ascii_alphanumeric))
}

/// Whether a diagnostic stops the build, unlike a C compiler's warning.
pub fn is_error(diagnostic: &Located) -> bool {
    !starts_with_any(diagnostic.text, &["warning:", "note:"]) && !is_remark(diagnostic)
}

/// Whether a diagnostic is one that `-gcflags` asked for.
pub fn is_remark(diagnostic: &Located) -> bool {
    let openings = ["can inline ", "cannot inline ", "inlining call ", "leaking param", "moved to heap", "Found Is"];
    starts_with_any(diagnostic.text, &openings)
        || diagnostic.text.ends_with(b" escapes to heap")
        || diagnostic.text.ends_with(b" does not escape")
}

/// Whether the line could be a build tool's, given that one has just been talking.
pub fn is_tool_output(line: &[u8]) -> bool {
    let openings = [
        " ",
        "\t",
        "package ",
        "pattern ",
        "import ",
        "no Go files",
        "no required module",
        "no non-test Go",
        "found packages",
        "stat ",
        "directory ",
        "note: ",
        "vet: ",
        "cgo",
        "link: ",
        "ld: ",
        "ld.",
        "collect2: ",
        "gcc: ",
        "clang: ",
        "cc1",
        "compile: ",
        "asm: ",
        "runtime.main",
        "/usr/",
        "In file included",
        "compilation ",
        "too many errors",
        "Package ",
        "Perhaps you",
        "No package",
        "pkg-config",
        "Undefined symbols",
        "go: ",
    ];
    starts_with_any(line, &openings)
        || is_vet_header(line)
        || diagnostic(line).is_some()
        || [": In function", ": relocation target", "/link: ", "undefined reference", " generated."]
            .iter()
            .any(|phrase| contains(line, phrase.as_bytes()))
}
