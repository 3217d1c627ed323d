//! Stable sorting, compiled once.
//!
//! The standard library's sort is compiled anew for each closure, and a few dozen of those would
//! take a seventh of this crate's build.

use std::cmp::Ordering;

/// Like `slice::sort_by`, but slower.
pub(crate) fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = by_comparison(items.len(), &|a, b| compare(&items[a], &items[b]));
    arrange(items, sources);
}

/// Like `slice::sort_by_cached_key`.
pub(crate) fn by_key<T>(items: &mut [T], key: impl Fn(&T) -> u128) {
    let mut keys = Vec::with_capacity(items.len());
    items.iter().for_each(|item| keys.push((key(item), keys.len())));
    arrange(items, by_keys(keys));
}

/// A key with the order of `f64::total_cmp`, in its lower half.
pub(crate) fn key(number: f64) -> u128 {
    let bits = number.to_bits();
    (if number.is_sign_negative() { !bits } else { bits | 1 << 63 }).into()
}

fn by_comparison(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..len);
    places.sort_by(|&a, &b| compare(a, b));
    places
}

fn by_keys(mut keys: Vec<(u128, usize)>) -> Vec<usize> {
    keys.sort_by_key(|&(key, _)| key);
    keys.iter().map(|&(_, place)| place).collect()
}

/// Moves the item at each source to that source's own place.
fn arrange<T>(items: &mut [T], mut sources: Vec<usize>) {
    // Each cycle of the permutation is followed once, and its places are marked as settled.
    for start in 0..items.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            items.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use mies_core::{RandomSource, Stream};

    #[test]
    fn it_agrees_with_the_standard_sort_on_ties_too() {
        let mut rng = Stream::new(1);
        for len in 0..100 {
            let numbers = [f64::NEG_INFINITY, -2.0, -0.5, -0.0, 0.0, 0.5, 2.0, f64::INFINITY];
            let mut ours: Vec<_> = (0..len).map(|place| (numbers[rng.below(8)], place)).collect();
            let (mut keyed, mut theirs) = (ours.clone(), ours.clone());
            super::by(&mut ours, |a, b| a.0.total_cmp(&b.0));
            super::by_key(&mut keyed, |item| super::key(item.0));
            theirs.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!([&ours, &keyed], [&theirs; 2]);
        }
    }
}
