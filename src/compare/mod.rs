//! Questions about more than one run: whether a failure is new, whether a test is flaky, and how to split a suite.

pub mod baseline;
pub mod history;
mod results;
pub mod split;

/// The positions of `keys`, lowest key first. All of this part sorts through here, since each sort adds to the wasm.
fn order_by(keys: Vec<u64>) -> Vec<usize> {
    let mut heap = std::collections::BinaryHeap::with_capacity(keys.len());
    keys.into_iter().enumerate().for_each(|(position, key)| heap.push((key, position)));
    heap.into_sorted_vec().into_iter().map(|(_, position)| position).collect()
}
