use serde::{Deserialize, Serialize};

/// A few lines of a Go file, around the `line` of the message or problem that holds them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Code {
    /// From the repository's root.
    pub path: String,
    /// The number of the first of `lines`, from 1.
    pub first_line: u32,
    pub lines: Vec<String>,
}
