use std::collections::BinaryHeap;

/// A stable sort by a number. A heap of keys is a tenth of the size in wasm of one copy of the standard sort.
pub fn by_key<T>(items: &mut Vec<T>, key: &dyn Fn(&T) -> f64) {
    let order = sorted(items.iter().map(key).collect());
    let mut slots: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|(_, position)| slots[position].take()));
}

#[inline(never)]
fn sorted(keys: Vec<f64>) -> Vec<(i64, usize)> {
    // A negative number's bits count the wrong way.
    let ordered = |key: f64| if key < 0.0 { -((-key).to_bits() as i64) } else { key.abs().to_bits() as i64 };
    keys.into_iter().map(ordered).zip(0..).collect::<BinaryHeap<_>>().into_sorted_vec()
}
