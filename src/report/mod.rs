//! Events to a [`Report`]: the test tree, attempts, causes, locations and benchmarks.

pub mod benchmarks;
mod blame;
mod budget;
mod builder;
mod builds;
mod conclude;
mod index;
mod kept;
pub mod live;
mod messages;
mod model;
mod packages;
pub mod paths;
pub mod query;
pub mod replay;
pub mod rerun;
mod rerun_plan;
mod run;
mod stacks;
pub mod stored;
mod tally;
mod test_list;
mod values;
mod watch;
mod wire;

pub use builder::Builder;
pub use model::*;
pub use values::{Number, Pairs};
