//! Tests of the core by itself. Those that need real Go or the package are the `*.test.mjs` files.

mod baselines;
mod blame;
mod cause_keys;
mod commands;
mod converter;
mod crashes;
mod diffs;
mod encodings;
mod endings;
mod explanations;
mod formats;
mod frameworks;
mod history;
mod invariants;
mod json_logs;
mod limits;
mod live;
mod messages;
mod prefixes;
mod properties;
mod runs;
mod summaries;
mod support;
mod text_logs;
mod wrappers;
