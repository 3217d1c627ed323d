//! Folds a value over every point's dominators by divide and conquer (Jensen 2003).
//!
//! Each objective is first replaced by the points' places in its order, with ties settled
//! lexicographically. No two places are equal, so the recursion has no cases for ties.

use super::points::{Points, reset};
use super::sort::Sorter;
use crate::simd::dispatch;
use alloc::vec::Vec;
use core::{marker::PhantomData, ops::Range};

/// Points compared at once.
const LANES: usize = 16;
/// Sets up to this size are compared pair by pair, which vectorises.
const SMALL: usize = 256;

/// How the values that dominators pass on are combined. Zero is neutral.
pub(super) trait Fold {
    fn join(a: u32, b: u32) -> u32;
    /// What a point with this value passes to those that it dominates.
    fn pass_on(own: u32) -> u32;
}

#[derive(Clone, Debug, Default)]
pub(super) struct Divide {
    sorter: Sorter,
    /// One row per point: its place in each objective, 0 for the best.
    places: Vec<u32>,
    /// The sets of the recursion, each in rising order.
    stack: Vec<u32>,
    /// A Fenwick tree over the places in the second objective; all zero between sweeps.
    tree: Vec<u32>,
    /// A small set, transposed: per block, the values and then each objective.
    blocks: Vec<[u32; LANES]>,
    values: Vec<u32>,
    width: usize,
}

impl Divide {
    /// For each place in `order`, joins `give(earlier, values)` over the earlier places that are no
    /// worse in any objective. `give` may read the values of that place and of those that cover it.
    pub fn run<F: Fold>(
        &mut self,
        points: Points<'_>,
        order: &[u32],
        give: impl Fn(usize, &[u32]) -> u32,
    ) -> &[u32] {
        let (len, width) = (order.len(), points.width().max(2));
        self.width = width;
        self.places.clear();
        self.places.extend((0..len as u32).flat_map(|place| core::iter::repeat_n(place, width)));
        for objective in 1..points.width() {
            let sorted = self.sorter.descending(len, |i| points.at(order[i] as usize, objective));
            for (place, &point) in sorted.iter().enumerate() {
                self.places[point as usize * width + objective] = place as u32;
            }
        }
        self.values.clear();
        self.values.resize(len, 0);
        self.tree.resize(len, 0);
        reset(&mut self.blocks, len.div_ceil(LANES) * (width + 1));
        reset(&mut self.stack, 2 * len * width);
        self.stack.extend(0..len as u32);
        Recursion { of: self, give, fold: PhantomData::<F> }.within(0..len, width - 1);
        &self.values
    }

    fn place(&self, point: u32, objective: usize) -> u32 {
        self.places[point as usize * self.width + objective]
    }

    /// The best and the worst place of a set.
    fn span(&self, set: &Set, objective: usize) -> (u32, u32) {
        let places = self.stack[set.clone()].iter().map(|&point| self.place(point, objective));
        places.fold((u32::MAX, 0), |(best, worst), place| (best.min(place), worst.max(place)))
    }

    /// Pushes the points whose place is up to `pivot`, and the others.
    fn split(&mut self, set: &Set, objective: usize, pivot: u32) -> (Set, Set) {
        let start = self.stack.len();
        self.stack.resize(start + set.len(), 0);
        // The worse part grows down from the end. Writing both places spares a branch.
        let (mut middle, mut end) = (start, start + set.len());
        for index in set.clone() {
            let point = self.stack[index];
            let better = self.place(point, objective) <= pivot;
            self.stack[middle] = point;
            self.stack[end - 1] = point;
            middle += usize::from(better);
            end -= usize::from(!better);
        }
        self.stack[middle..].reverse();
        (start..middle, middle..self.stack.len())
    }
}

/// A stretch of the stack.
type Set = Range<usize>;

struct Recursion<'a, F, Give> {
    of: &'a mut Divide,
    give: Give,
    fold: PhantomData<F>,
}

impl<F: Fold, Give: Fn(usize, &[u32]) -> u32> Recursion<'_, F, Give> {
    /// Settles a set whose points have heard from all outside it. `last` is the last objective.
    fn within(&mut self, set: Set, last: usize) {
        if set.len() <= SMALL {
            return self.compare(set.clone(), set, last);
        }
        if last == 1 {
            return self.sweep(set.clone(), set);
        }
        let (best, worst) = self.of.span(&set, last);
        let (better, worse) = self.of.split(&set, last, best.midpoint(worst));
        self.within(better.clone(), last);
        self.between(better.clone(), worse.clone(), last - 1);
        self.within(worse, last);
        self.of.stack.truncate(better.start);
    }

    /// Passes on from settled `givers`, which are better in all objectives after `last`.
    fn between(&mut self, givers: Set, takers: Set, last: usize) {
        if givers.is_empty() || takers.is_empty() {
            return;
        }
        if givers.len().min(takers.len()) <= LANES || givers.len() + takers.len() <= SMALL {
            return self.compare(givers, takers, last);
        }
        if last == 1 {
            return self.sweep(givers, takers);
        }
        let (giving, taking) = (self.of.span(&givers, last), self.of.span(&takers, last));
        if giving.1 < taking.0 {
            return self.between(givers, takers, last - 1);
        }
        if taking.1 < giving.0 {
            return;
        }
        let pivot = giving.0.min(taking.0).midpoint(giving.1.max(taking.1));
        let (better_givers, worse_givers) = self.of.split(&givers, last, pivot);
        let (better_takers, worse_takers) = self.of.split(&takers, last, pivot);
        self.between(better_givers.clone(), better_takers, last);
        self.between(worse_givers, worse_takers.clone(), last);
        self.between(better_givers.clone(), worse_takers, last - 1);
        self.of.stack.truncate(better_givers.start);
    }

    /// Two objectives: walks along the first, with the givers so far in a tree over the second.
    fn sweep(&mut self, givers: Set, takers: Set) {
        let Divide { places, stack, tree, values, width, .. } = &mut *self.of;
        let second = |point: u32| places[point as usize * *width + 1] as usize;
        let givers = &stack[givers];
        let mut entered = 0;
        for &taker in &stack[takers] {
            while let Some(&giver) = givers.get(entered).filter(|&&giver| giver < taker) {
                let gift = (self.give)(giver as usize, values);
                let mut node = second(giver);
                // A node that the gift leaves as it was lies under nodes that it leaves too.
                while let Some(held) = tree.get_mut(node).filter(|h| F::join(**h, gift) != **h) {
                    *held = F::join(*held, gift);
                    node |= node + 1;
                }
                entered += 1;
            }
            let (mut value, mut end) = (values[taker as usize], second(taker));
            while end > 0 {
                value = F::join(value, tree[end - 1]);
                end &= end - 1;
            }
            values[taker as usize] = value;
        }
        for &giver in &givers[..entered] {
            let mut node = second(giver);
            while let Some(held) = tree.get_mut(node).filter(|held| **held != 0) {
                *held = 0;
                node |= node + 1;
            }
        }
    }

    /// Compares each giver with all later takers. The two sets are the same, or disjoint.
    fn compare(&mut self, givers: Set, takers: Set, last: usize) {
        dispatch(
            #[inline(always)]
            || match last {
                1 => self.compare_in(givers, takers, 1),
                2 => self.compare_in(givers, takers, 2),
                3 => self.compare_in(givers, takers, 3),
                _ => self.compare_in(givers, takers, last),
            },
        );
    }

    #[inline(always)]
    fn compare_in(&mut self, givers: Set, takers: Set, last: usize) {
        let Divide { places, stack, blocks, values, width, .. } = &mut *self.of;
        let row = |point: u32| &places[point as usize * *width..][..=last];
        let (same, height) = (givers == takers, last + 2);
        let takers = &stack[takers];
        blocks.clear();
        blocks.resize(takers.len().div_ceil(LANES) * height, [0; LANES]);
        for (block, takers) in blocks.chunks_exact_mut(height).zip(takers.chunks(LANES)) {
            for (lane, &taker) in takers.iter().enumerate() {
                block[0][lane] = values[taker as usize];
                for (column, &place) in block[1..].iter_mut().zip(row(taker)) {
                    column[lane] = place;
                }
            }
        }
        let mut first = 0;
        for (index, &giver) in stack[givers].iter().enumerate() {
            if same {
                values[giver as usize] = blocks[index / LANES * height][index % LANES];
            }
            while takers.get((first + 1) * LANES).is_some_and(|&taker| taker <= giver) {
                first += 1;
            }
            let (gift, row) = ((self.give)(giver as usize, values), row(giver));
            let mut rest = &mut blocks[first * height..];
            while let Some((block, later)) = rest.split_at_mut_checked(height) {
                vectorise_lanes_only();
                let signs = signs(row, &block[1..]);
                for (value, sign) in block[0].iter_mut().zip(signs) {
                    *value = F::join(*value, gift & (sign >> 31) as u32);
                }
                rest = later;
            }
        }
        for (index, &taker) in takers.iter().enumerate() {
            values[taker as usize] = blocks[index / LANES * height][index % LANES];
        }
    }
}

/// Negative in the lanes whose place is worse than the row's in every column.
#[inline(always)]
fn signs(row: &[u32], columns: &[[u32; LANES]]) -> [i32; LANES] {
    let mut signs = [-1; LANES];
    for (column, &place) in columns.iter().zip(row) {
        vectorise_lanes_only();
        for (sign, &other) in signs.iter_mut().zip(column) {
            *sign &= place.wrapping_sub(other) as i32;
        }
    }
    signs
}

/// Keeps the compiler from vectorising the loop that calls it, in place of the loop over the lanes
/// inside. That takes gathers, and up to eight times as long.
#[inline(always)]
fn vectorise_lanes_only() {
    core::hint::black_box(());
}
