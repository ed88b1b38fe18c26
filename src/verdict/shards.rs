//! Whether some shards make up one whole run.

use super::Gap;
use serde::{Deserialize, Serialize};

const MOST_NAMED: usize = 10;

/// One part of a suite that `gotestlog run --shard` has split.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Shard {
    /// From 1.
    pub index: u32,
    pub count: u32,
    /// Equal for shards that agree on which test runs where.
    pub split: String,
}

/// Why these are not each shard of one split once, with a sentence for each reason. The first sets the split.
pub fn gaps(shards: &[Shard]) -> Vec<(Gap, String)> {
    let Some(first) = shards.first() else { return Vec::new() };
    let name = |shard: &Shard| format!("{}/{}", shard.index, shard.count);
    let is_akin = |shard: &&Shard| {
        shard.split == first.split && shard.count == first.count && (1..=shard.count).contains(&shard.index)
    };
    let mut gaps = Vec::new();
    for shard in shards.iter().filter(|shard| !is_akin(shard)).take(MOST_NAMED) {
        let why = "Every shard needs the same packages, timings, -run and -skip.";
        gaps.push((
            Gap::ShardForeign,
            format!("Shard {} is from another split than {}. {why}", name(shard), name(first)),
        ));
    }
    // So many places hold more missing shards than are named, however large a damaged count is.
    let mut times = vec![0usize; (first.count as usize).min(shards.len() + MOST_NAMED)];
    for shard in shards.iter().filter(|shard| shard.count == first.count) {
        let seen = (shard.index as usize).checked_sub(1).and_then(|place| times.get_mut(place));
        seen.into_iter().for_each(|seen| *seen += 1);
    }
    for (index, &seen) in (1..).zip(&times).filter(|(_, seen)| **seen != 1).take(MOST_NAMED) {
        gaps.push(match seen {
            0 => (Gap::ShardMissing, format!("Shard {index}/{} is missing.", first.count)),
            _ => (Gap::ShardDoubled, format!("Shard {index}/{} was given {seen} times.", first.count)),
        });
    }
    gaps
}
