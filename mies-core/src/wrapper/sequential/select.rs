//! `sequential` as a selector.

use alloc::vec::Vec;

use super::Sequential;
use crate::{
    Allowed, RandomSource, Result, bail, error::reserve, fitness::MAX_INDIVIDUALS, math::round,
    numeric::Numbered, run::Request, stage::Binder, wrapper::Items,
};

/// As a selector, each child of `sequential` picks from the picks of the one before, and does its
/// share of the way down from the population to `n_select`. Only the last gets the group size; the
/// others get 1. The prefixes are `selector_1.` and so on.
///
/// - `reduction_1 = 1` and so on, from 0 up: each child's share is its part of their sum.
/// - `reduction_by_factor = true`: the way is the ratio of the two numbers, rather than their difference.
///
/// ```
/// # use mies::prelude::*;
/// // The best 3 of 9 by the first objective, and the best of those by the second.
/// let mut funnel = pipeline!(sequential[best(one(objective = 1)), best(one(objective = 2))]).prime(&Space::opaque())?;
/// let fitness: Vec<_> = (0..9).map(|i| [f64::from(i), -f64::from(i)]).collect();
/// assert_eq!(funnel.select(&[(); 9], &fitness, 1, 1, &mut Stream::new(1))?, [6]);
/// # Ok::<(), mies::Error>(())
/// ```
impl<L, const LCM: bool> Sequential<L, LCM> {
    /// Sets the part of the reduction that one selector does, counted from 1.
    pub fn reduction(mut self, number: usize, reduction: f64) -> Self {
        self.funnel.reductions.give(number, reduction);
        self
    }

    /// Sets whether selectors share the ratio, rather than the difference.
    pub fn reduction_by_factor(mut self, by_factor: bool) -> Self {
        self.funnel.by_factor = by_factor;
        self
    }
}

/// How `sequential` narrows a pool down.
#[derive(Clone, Debug)]
pub(super) struct Funnel {
    reductions: Numbered,
    by_factor: bool,
    /// The places that are still in the running, their rows, and the latest picks among them.
    running: Vec<usize>,
    rows: Vec<usize>,
    picks: Vec<usize>,
}

impl Default for Funnel {
    fn default() -> Self {
        let (reductions, running, rows, picks) = Default::default();
        Self { reductions, by_factor: true, running, rows, picks }
    }
}

impl Funnel {
    /// The first of its parameters that is not at its default.
    pub fn first_changed(&self) -> Option<&'static str> {
        let reduction = self.reductions.given.iter().find(|(_, value)| *value != 1.0);
        reduction.map(|_| "reduction").or((!self.by_factor).then_some("reduction_by_factor"))
    }

    pub fn bind(&mut self, n_children: usize, binder: &mut Binder) -> Result<()> {
        self.reductions.bind("reduction", n_children, Allowed::NON_NEGATIVE, binder)?;
        if self.reductions.values().iter().all(|&reduction| reduction == 0.0) {
            return Err(binder.refuse("reduction_1", "and the other reductions must not all be 0"));
        }
        binder.switch("reduction_by_factor", &mut self.by_factor)
    }

    pub fn select<G, L: Items<G>>(
        &mut self,
        selectors: &mut L,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        if n > MAX_INDIVIDUALS {
            bail!(Limit, "`sequential` makes at most 2^30 picks, not {n}");
        }
        for buffer in [&mut self.running, &mut self.rows, &mut self.picks] {
            reserve(buffer, n.max(pool.len()))?;
        }
        self.running.clear();
        self.running.extend(0..pool.len());
        let n_children = selectors.len();
        for child in 0..n_children {
            let (count, group_size) = if child + 1 == n_children {
                (n, group_size)
            } else {
                (self.count_after(child, n_children, pool.len(), n), 1)
            };
            self.picks.clear();
            let (pool, out) = (pool.part(&self.running, &mut self.rows), &mut self.picks);
            selectors.answer_at(child, Request::Select { pool, n: count, group_size, out }, rng)?;
            self.picks.iter_mut().for_each(|pick| *pick = self.running[*pick]);
            core::mem::swap(&mut self.running, &mut self.picks);
        }
        out.extend_from_slice(&self.running);
        Ok(())
    }

    /// The number of picks of one child, on the way from `len` to `n`.
    fn count_after(&self, child: usize, n_children: usize, len: usize, n: usize) -> usize {
        // A list of nothing but `null` is bound as a mutator, without reductions.
        let reduction = |child| self.reductions.values().get(child).unwrap_or(&1.0);
        // Dividing by a power of two is exact, and keeps the sum finite.
        let sum = |end| (0..end).map(|child| reduction(child) / 256.0).sum::<f64>();
        let (share, from, to) = (sum(child + 1) / sum(n_children), len as f64, n as f64);
        let count = if self.by_factor {
            from * libm::pow(to / from, share)
        } else {
            from + (to - from) * share
        };
        (round(count) as usize).clamp(len.min(n), len.max(n))
    }
}
