//! The report: its model, its limits, and what can be done with a finished one.

pub mod budget;
mod extent;
mod index;
pub mod kept_output;
pub mod merge;
mod model;
mod pairs;
pub mod paths;
pub mod query;
#[cfg(test)]
pub mod schema;
pub mod sniffer;
pub mod specs;
pub mod stored;
pub mod tally;
mod test_list;

pub use crate::go::stack::{Frame, Stack};
pub use crate::verdict::Status;
pub use crate::verdict::shards::Shard;
pub use index::TestIndex;
pub use model::code::Code;
pub use model::comparison::{BaselineStatus, Comparison, Difference, SinceBaseline};
pub use model::package::{Benchmark, Invocation, Package};
pub use model::problem::{Problem, ProblemKind};
pub use model::test::{Attempt, Framework, Message, SpecCounts, Test, TestKind};
pub use model::{Counts, Notice, Progress, Report, SCHEMA_VERSION};
pub use pairs::Pairs;
pub use test_list::{TestList, Timing};
