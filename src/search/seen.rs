//! Recognising an individual that was proposed before.
//!
//! Only its *key*, a 64-bit hash, is compared. A collision costs one candidate, which is replaced
//! like a repeat.

use std::hint::black_box;

use mies_core::space::{Field, Layout, Raw, Role, Scale};
use mies_core::{RandomSource, Stream};

use super::id_map::IdMap;
use crate::archive::Id;
use crate::archive::fold;
use crate::store::AnyStore;

/// A constant-memory run remembers at least this many of the latest individuals, and at most twice.
const WINDOW: usize = 100_000;

/// The id under which each key was proposed.
pub(super) struct SeenKeys {
    newer: IdMap,
    older: IdMap,
    capacity: usize,
}

impl SeenKeys {
    pub fn new(keeps_all: bool) -> Self {
        let capacity = if keeps_all { usize::MAX } else { WINDOW };
        Self { newer: IdMap::new(), older: IdMap::new(), capacity }
    }

    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<Id> {
        self.newer.get(key).or_else(|| self.older.get(key))
    }

    /// Brings into the cache what `get` reads first. With nothing between them, the reads wait for
    /// memory together.
    pub fn prefetch(&self, keys: impl Iterator<Item = u64>) {
        black_box(keys.fold(0, |sum, key| sum ^ self.newer.bucket(key) ^ self.older.bucket(key)));
    }

    #[inline(always)]
    pub fn insert(&mut self, key: u64, id: Id) {
        if self.newer.len() == self.capacity {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.withdraw(0);
        }
        self.newer.insert(key, id);
    }

    /// Forgets the ids from `first` on.
    pub fn withdraw(&mut self, first: Id) {
        self.newer.withdraw(first);
        self.older.withdraw(first);
    }
}

/// Hashes what the objective sees of an individual: no `strategy` and no inactive components.
pub(super) struct KeyMaker {
    /// Two per value.
    salts: Vec<[u64; 2]>,
    /// Empty unless the space is conditional.
    active: Vec<bool>,
}

impl KeyMaker {
    pub fn new(layout: &Layout) -> Self {
        let (n_values, mut rng) = (layout.n_values(), Stream::new(0));
        let salts = (0..n_values).map(|_| [rng.bits(), rng.bits() | 1]).collect();
        Self { salts, active: vec![true; if layout.is_conditional() { n_values } else { 0 }] }
    }

    #[inline]
    pub fn of(&mut self, layout: &Layout, store: &dyn AnyStore, at: usize, raw: &[Raw]) -> u64 {
        if !self.active.is_empty() {
            store.activity(at, &mut self.active);
        }
        let mut sum = 0u64;
        for field in layout.fields.iter().filter(|field| field.role != Role::Strategy) {
            sum = sum.wrapping_add(match field.domain(0).scale() {
                // Adding zero turns −0 into 0.
                Scale::Real => self.sum(field, raw, |_, x| (x.real() + 0.0).to_bits()),
                Scale::Grid | Scale::Listed => {
                    self.sum(field, raw, |k, x| field.domain(k).index(x))
                }
                _ => self.sum(field, raw, |_, x| x.0),
            });
        }
        fold(sum, 0x9e37_79b9_7f4a_7c15)
    }

    /// The products do not wait for each other, unlike the steps of a streaming hash.
    #[inline(always)]
    fn sum(&self, field: &Field, raw: &[Raw], word: impl Fn(usize, Raw) -> u64) -> u64 {
        let (raw, salts) = (&raw[field.span()], &self.salts[field.span()]);
        let term = |k: usize| fold(word(k, raw[k]) ^ salts[k][0], salts[k][1]);
        if !field.spec.conditional {
            // Two values share a product.
            let (pairs, odd) = raw.as_chunks();
            let salted = pairs.iter().zip(salts).enumerate();
            let terms = salted
                .map(|(k, (&[x, y], &[s, t]))| fold(word(2 * k, x) ^ s, word(2 * k + 1, y) ^ t));
            let last = if odd.is_empty() { 0 } else { term(raw.len() - 1) };
            // The rotation keeps the compiler from a vector sum, which is slower.
            return terms.fold(last, |sum, term| sum.rotate_left(1).wrapping_add(term));
        }
        let active =
            (0..raw.len()).zip(&self.active[field.span()]).filter(|(_, is_active)| **is_active);
        active.fold(0, |sum, (k, _)| sum.wrapping_add(term(k)))
    }
}
