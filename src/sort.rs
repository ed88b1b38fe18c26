/// A stable sort by a number. Sorting indices keeps the wasm to one copy of the algorithm for every type.
pub fn by_key<T>(items: &mut Vec<T>, key: &dyn Fn(&T) -> f64) {
    let order = sorted_indices(items.iter().map(key).collect());
    let mut slots: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|index| slots[index].take()));
}

#[inline(never)]
fn sorted_indices(keys: Vec<f64>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
    order
}
