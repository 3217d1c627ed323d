//! A map from hashes to ids that is quick to say "not here" and to add one.
//!
//! Both touch one word of a table with 4 to 8 bytes per key, and the entries are written in order.
//! A `HashMap` writes each to a random place in some 30 bytes per key, and waits for memory.

use crate::archive::Id;

/// The low bits of a bucket hold a link, and the others the marks of its keys.
const LINK_BITS: u64 = 40;
const LINK_MASK: u64 = (1 << LINK_BITS) - 1;

/// The most keys per bucket, on average.
const LOAD: usize = 2;

pub(super) struct IdMap {
    /// A power of two of them. Each links to its latest entry.
    buckets: Vec<u64>,
    entries: Vec<MapEntry>,
}

struct MapEntry {
    key: u64,
    id: Id,
    /// The link to the entry before it in its bucket: its place plus 1, or 0 for none.
    previous: usize,
}

/// Three bits that a bucket has if it holds this key: a Bloom filter.
#[inline]
fn marks(key: u64) -> u64 {
    let bit = |byte: u8| 1 << (LINK_BITS + u64::from(byte) * (64 - LINK_BITS) / 256);
    let [a, b, c, ..] = key.to_be_bytes();
    bit(a) | bit(b) | bit(c)
}

/// Puts the entry at this place first in its bucket, and gives the link to the one that was.
#[inline]
fn link(buckets: &mut [u64], place: usize, key: u64) -> usize {
    let bucket = &mut buckets[key as usize & (buckets.len() - 1)];
    let previous = *bucket & LINK_MASK;
    *bucket = (*bucket - previous) | marks(key) | (place as u64 + 1);
    previous as usize
}

impl IdMap {
    pub fn new() -> Self {
        Self { buckets: vec![0; 64], entries: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn bucket(&self, key: u64) -> u64 {
        self.buckets[key as usize & (self.buckets.len() - 1)]
    }

    /// The id that was last inserted with this key.
    #[inline]
    pub fn get(&self, key: u64) -> Option<Id> {
        let bucket = self.bucket(key);
        if bucket & marks(key) != marks(key) {
            return None;
        }
        let mut entry = self.follow((bucket & LINK_MASK) as usize)?;
        while entry.key != key {
            entry = self.follow(entry.previous)?;
        }
        Some(entry.id)
    }

    #[inline]
    fn follow(&self, link: usize) -> Option<&MapEntry> {
        self.entries.get(link.checked_sub(1)?)
    }

    #[inline]
    pub fn insert(&mut self, key: u64, id: Id) {
        if self.len() == LOAD * self.buckets.len() {
            self.relink(2 * self.buckets.len());
        }
        let previous = link(&mut self.buckets, self.entries.len(), key);
        self.entries.push(MapEntry { key, id, previous });
    }

    /// Forgets the ids from `first` on.
    pub fn withdraw(&mut self, first: Id) {
        self.entries.retain(|entry| entry.id < first);
        self.relink(self.buckets.len());
    }

    #[inline(never)]
    fn relink(&mut self, n_buckets: usize) {
        self.buckets.clear();
        self.buckets.resize(n_buckets, 0);
        for (place, entry) in self.entries.iter_mut().enumerate() {
            entry.previous = link(&mut self.buckets, place, entry.key);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use mies_core::{RandomSource, Stream};

    use super::*;

    #[test]
    fn it_agrees_with_a_hash_map_through_growth_and_withdrawal() {
        let mut rng = Stream::new(1);
        // The masks give keys that share their marks, their buckets, or nothing.
        for mask in [u64::MAX, 0xffff, 0xffff_ffff_ffff_000f] {
            let keys: Vec<_> = (0..3000).map(|_| rng.bits() & mask).collect();
            let inserted: Vec<_> = (0..4000).map(|id| (keys[rng.below(keys.len())], id)).collect();
            let mut table = IdMap::new();
            inserted.iter().for_each(|&(key, id)| table.insert(key, id));
            for n in [4000, 1500, 0] {
                if n < table.len() {
                    table.withdraw(n as Id);
                }
                let map: HashMap<_, _> = inserted[..n].iter().copied().collect();
                assert!(keys.iter().all(|key| table.get(*key) == map.get(key).copied()));
            }
        }
    }
}
