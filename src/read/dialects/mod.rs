//! Programs other than Go's own that print test results, one file each.

pub mod bazel;
