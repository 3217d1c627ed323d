//! A set of small integers that finds the next member quickly.

use alloc::vec::Vec;

/// A tree of bit masks with 64 children per node.
#[derive(Clone, Debug, Default)]
pub(super) struct Successors {
    words: Vec<u64>,
    /// Where each level starts in `words`, from the leaves up.
    levels: Vec<usize>,
}

impl Successors {
    /// Leaves `last` as the only member. It is the largest allowed, and must not be removed.
    pub fn reset(&mut self, last: usize) {
        self.levels.clear();
        let (mut total, mut top) = (0, last);
        loop {
            self.levels.push(total);
            top /= 64;
            total += top + 1;
            if top == 0 {
                break;
            }
        }
        self.words.clear();
        self.words.resize(total, 0);
        self.insert(last);
    }

    #[inline]
    pub fn insert(&mut self, mut member: usize) {
        for &start in &self.levels {
            self.words[start + member / 64] |= 1 << (member % 64);
            member /= 64;
        }
    }

    #[inline]
    pub fn remove(&mut self, mut member: usize) {
        for &start in &self.levels {
            let word = &mut self.words[start + member / 64];
            *word &= !(1 << (member % 64));
            if *word != 0 {
                break;
            }
            member /= 64;
        }
    }

    /// The least member above `at`, which is below the largest.
    #[inline]
    pub fn after(&self, mut at: usize) -> usize {
        let mut level = 0;
        let above = loop {
            let above = self.words[self.levels[level] + at / 64] & (!1 << (at % 64));
            if above != 0 {
                break above;
            }
            at /= 64;
            level += 1;
        };
        at = at / 64 * 64 + above.trailing_zeros() as usize;
        for &start in self.levels[..level].iter().rev() {
            at = at * 64 + self.words[start + at].trailing_zeros() as usize;
        }
        at
    }
}
