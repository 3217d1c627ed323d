//! Recognising an individual that was proposed before.
//!
//! Only a 64-bit hash is compared. A collision costs one candidate, which is replaced like a repeat.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use mies_core::space::{Raw, Role, Scale};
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
    /// One per component, padded to an even number like `words`.
    salts: Vec<[u64; 2]>,
    words: Vec<u64>,
    active: Vec<bool>,
}

impl Keys {
    pub fn new(n_components: usize) -> Self {
        let mut rng = Stream::new(0);
        let salts: Vec<_> =
            (0..n_components.div_ceil(2)).map(|_| [rng.bits(), rng.bits()]).collect();
        Self { words: vec![0; 2 * salts.len()], salts, active: vec![true; n_components] }
    }

    #[inline]
    pub fn of<G>(&mut self, space: &Space<G>, individual: &G, raw: &[Raw]) -> u64 {
        let mut is_conditional = false;
        for field in space.layout().fields.iter().filter(|field| field.role != Role::Strategy) {
            is_conditional |= field.spec.conditional;
            let span = field.first..field.first + field.len;
            let pairs = self.words[span.clone()].iter_mut().zip(&raw[span]);
            match field.domain(0).scale() {
                // Adding zero turns −0 into 0.
                Scale::Real => pairs.for_each(|(word, x)| *word = (x.real() + 0.0).to_bits()),
                Scale::Grid => {
                    pairs.enumerate().for_each(|(k, (word, x))| *word = field.domain(k).index(*x));
                }
                _ => pairs.for_each(|(word, x)| *word = x.0),
            }
        }
        if is_conditional {
            const INACTIVE: u64 = 0x7ff9_e377_9b97_f4a7;
            space.activity(individual, &mut self.active);
            let inactive = self.words.iter_mut().zip(&self.active).filter(|(_, active)| !**active);
            inactive.for_each(|(word, _)| *word = INACTIVE);
        }
        // The products do not wait for each other, unlike the steps of a streaming hash.
        let pairs = self.words.as_chunks::<2>().0.iter().zip(&self.salts);
        let sum = pairs.map(|([a, b], [s, t])| fold(a ^ s, b ^ t)).fold(0, u64::wrapping_add);
        fold(sum, 0x9e37_79b9_7f4a_7c15)
    }
}

/// Both halves of the full product.
#[inline]
pub(super) fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}
