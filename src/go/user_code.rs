//! Tells the user's frames in a stack from Go's, its dependencies' and generated ones.
//!
//! Go gains packages, and a module may be named like one of them, so there is no list. Instead the frames of `runtime`
//! and `testing` show where Go's own source is, and those of the tests show where the user's is.

use super::name;
use super::stack::{Frame, split_function};
use crate::scan::common_prefix;
use crate::scan::fields::{contains, split_digits, starts_with_any};

pub struct UserCode {
    tested: Vec<u8>,
    /// What stands before `testing/testing.go`. It is empty under `-trimpath`.
    go_source: Option<Vec<u8>>,
    /// A file of the tested package.
    own_file: Vec<u8>,
}

impl UserCode {
    /// `tested` is the package's import path, or empty if the log has not named it.
    pub fn of<'a>(frames: impl Iterator<Item = &'a Frame>, tested: &[u8]) -> Self {
        let mut code = Self { tested: tested.into(), go_source: None, own_file: Vec::new() };
        for frame in frames {
            let (package, file) = (split_function(&frame.function).0, frame.file.as_bytes());
            if code.go_source.is_none() && matches!(package, b"runtime" | b"testing" | b"panic") {
                let folder = folder_of(file);
                code.go_source = folder.strip_suffix(b"runtime").or(folder.strip_suffix(b"testing")).map(Vec::from);
            } else if code.own_file.is_empty() && (file.ends_with(b"_test.go") || package == tested) {
                code.own_file = file.into();
                if tested.is_empty() {
                    code.tested = package.into();
                }
            }
        }
        code
    }

    pub fn has(&self, frame: &Frame) -> bool {
        let ((package, function), file) = (split_function(&frame.function), frame.file.as_bytes());
        if is_generated(function, file) {
            return false;
        }
        if file.ends_with(b"_test.go") || package == self.tested {
            return true;
        }
        // The folders that it shares with the tests may be named anything, such as `shop@v1.2.3`.
        let shared = folder_of(&file[..common_prefix(file, &self.own_file)]).len();
        !self.is_standard(package, file) && !is_dependency(&file[shared..])
    }

    fn is_standard(&self, package: &[u8], file: &[u8]) -> bool {
        let root = name::root(package);
        let could_be = !root.contains(&b'.') && root != b"main" && root != name::root(&self.tested);
        match self.go_source.as_deref() {
            Some(b"") => could_be && !file.starts_with(b"/"),
            Some(source) => file.starts_with(source),
            None => could_be && (folder_of(file).ends_with(package) || contains(file, b"runtime/")),
        }
    }
}

fn folder_of(file: &[u8]) -> &[u8] {
    &file[..memchr::memrchr(b'/', file).unwrap_or(0)]
}

fn is_generated(function: &[u8], file: &[u8]) -> bool {
    let base = &file[memchr::memrchr(b'/', file).map_or(0, |at| at + 1)..];
    starts_with_any(base, &["<", "?", "_testmain.go", "_cgo_"])
        || starts_with_any(function, &["_Cfunc_", "_C2func_", "_cgoexp_"])
}

/// Whether the file is in the module cache, a vendor folder, or Bazel's external repositories.
pub fn is_dependency(file: &[u8]) -> bool {
    // `testify@v1.10.0`, but not `job@2` or `ann@vega.org`.
    let is_version = |at| matches!(split_digits(&file[at + 2..]), ([_, ..], [b'.', b'0'..=b'9', ..]));
    memchr::memchr_iter(b'@', file).any(|at| file.get(at + 1) == Some(&b'v') && is_version(at))
        || contains(file, b"/vendor/")
        || starts_with_any(file, &["vendor/", "external/"])
}
