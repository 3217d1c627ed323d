//! Recognising an individual that was proposed before.
//!
//! Only a 64-bit hash is compared. A collision costs one candidate, which is replaced like a repeat.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use mies_core::space::{Field, Raw, Role, Scale};
use mies_core::{RandomSource, Space, Stream};

use crate::archive::Id;

/// A constant-memory run remembers at least this many of the latest individuals, and at most twice.
const WINDOW: usize = 100_000;

/// The id under which each key was proposed.
pub(super) struct Seen {
    newer: Table,
    older: Table,
    capacity: usize,
}

type Table = HashMap<u64, Id, BuildHasherDefault<Unchanged>>;

impl Seen {
    pub fn new(keeps_all: bool) -> Self {
        let capacity = if keeps_all { usize::MAX } else { WINDOW };
        Self { newer: Table::default(), older: Table::default(), capacity }
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<Id> {
        self.newer.get(&key).or_else(|| self.older.get(&key)).copied()
    }

    #[inline]
    pub fn insert(&mut self, key: u64, id: Id) {
        if self.newer.len() == self.capacity {
            std::mem::swap(&mut self.newer, &mut self.older);
            self.newer.clear();
        }
        self.newer.insert(key, id);
    }

    /// Forgets the ids from `first` on.
    pub fn withdraw(&mut self, first: Id) {
        self.newer.retain(|_, id| *id < first);
        self.older.retain(|_, id| *id < first);
    }
}

/// The keys are hashes already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |state, &byte| state.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// Hashes what the objective sees of an individual: no `strategy` and no inactive components.
pub(super) struct Keys {
    /// Two per component.
    salts: Vec<[u64; 2]>,
    active: Vec<bool>,
}

impl Keys {
    pub fn new(n_components: usize) -> Self {
        let mut rng = Stream::new(0);
        let salts = (0..n_components).map(|_| [rng.bits(), rng.bits() | 1]).collect();
        Self { salts, active: vec![true; n_components] }
    }

    #[inline]
    pub fn of<G>(&mut self, space: &Space<G>, individual: &G, raw: &[Raw]) -> u64 {
        if space.layout().is_conditional() {
            space.activity(individual, &mut self.active);
        }
        let mut sum = 0u64;
        for field in space.layout().fields.iter().filter(|field| field.role != Role::Strategy) {
            sum = sum.wrapping_add(match field.domain(0).scale() {
                // Adding zero turns −0 into 0.
                Scale::Real => self.sum(field, raw, |_, x| (x.real() + 0.0).to_bits()),
                Scale::Grid => self.sum(field, raw, |k, x| field.domain(k).index(x)),
                _ => self.sum(field, raw, |_, x| x.0),
            });
        }
        fold(sum, 0x9e37_79b9_7f4a_7c15)
    }

    /// The products do not wait for each other, unlike the steps of a streaming hash.
    #[inline(always)]
    fn sum(&self, field: &Field, raw: &[Raw], word: impl Fn(usize, Raw) -> u64) -> u64 {
        let span = field.first..field.first + field.len;
        let salted = raw[span.clone()].iter().zip(&self.salts[span.clone()]).enumerate();
        let terms = salted.map(|(k, (&x, &[s, t]))| fold(word(k, x) ^ s, t));
        if !field.spec.conditional {
            return terms.fold(0, u64::wrapping_add);
        }
        let active = terms.zip(&self.active[span]).filter(|(_, is_active)| **is_active);
        active.fold(0, |sum, (term, _)| sum.wrapping_add(term))
    }
}

/// Both halves of the full product.
#[inline]
pub(super) fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}
