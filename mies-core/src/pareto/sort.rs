//! Sorting indices by a real key.

use super::points::reset;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// An integer that rises as `value` falls. Both zeros give the same one.
#[inline]
pub(crate) fn falling(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ (!((bits as i64 >> 63) as u64) >> 1)
}

/// Scratch memory for sorting fewer than 2^32 indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sorter {
    packed: Vec<u64>,
    order: Vec<u32>,
}

impl Sorter {
    /// Makes room for this many indices.
    pub fn reserve(&mut self, len: usize) {
        reset(&mut self.packed, len);
        reset(&mut self.order, len);
    }

    /// The indices `0..len`, highest key first, and equal keys by index.
    #[inline]
    pub fn descending(&mut self, len: usize, key: impl Fn(usize) -> f64) -> &mut [u32] {
        self.descending_then(len, key, |_, _| Ordering::Equal)
    }

    /// The indices `0..len`, highest key first; equal keys by `tie`, then by index.
    pub fn descending_then(
        &mut self,
        len: usize,
        key: impl Fn(usize) -> f64,
        tie: impl Fn(usize, usize) -> Ordering,
    ) -> &mut [u32] {
        // Plain integers sort several times as fast as pairs, so the index replaces the key's
        // lowest bits, and the few runs that those bits would decide are sorted again.
        let mask = (len as u64).next_power_of_two() - 1;
        self.packed.clear();
        self.packed.extend((0..len).map(|i| falling(key(i)) & !mask | i as u64));
        self.finish(mask, &|a, b| falling(key(a)).cmp(&falling(key(b))).then_with(|| tie(a, b)))
    }

    /// Not generic, since each copy of a sort takes half a second to compile.
    fn finish(&mut self, mask: u64, compare: &dyn Fn(usize, usize) -> Ordering) -> &mut [u32] {
        self.packed.sort_unstable();
        self.order.clear();
        self.order.extend(self.packed.iter().map(|packed| (packed & mask) as u32));
        let mut rest = &mut self.order[..];
        for run in self.packed.chunk_by(|a, b| a ^ b <= mask) {
            if let Some(indices @ [_, _, ..]) = rest.split_off_mut(..run.len()) {
                sort_indices(indices, compare);
            }
        }
        &mut self.order
    }
}

/// Sorts indices by `compare`, and equal ones by themselves.
pub(crate) fn sort_indices(indices: &mut [u32], compare: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| compare(a as usize, b as usize).then(a.cmp(&b)));
}

/// Compares rows so that the lexicographically highest comes first.
#[inline]
pub(crate) fn highest_first(a: &[f64], b: &[f64]) -> Ordering {
    a.iter().map(|&x| falling(x)).cmp(b.iter().map(|&x| falling(x)))
}
