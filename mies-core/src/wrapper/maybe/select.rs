//! `maybe` as a selector.

use alloc::vec::Vec;

use super::Maybe;
use crate::{
    Allowed, RandomSource, Result, Run, bail,
    math::round,
    param::{Choice, IntoChoice, choices},
    run::Request,
    stage::Binder,
};

choices! {
    /// How the selector [`maybe`](Maybe) turns a share into a count.
    Proportion {
        /// Rounded, half to even.
        #[default]
        Exact = "exact",
        /// Binomial.
        Random = "random",
    }
}

impl Proportion {
    fn of(self, total: usize, share: f64, rng: &mut impl RandomSource) -> usize {
        match self {
            Self::Exact => round(total as f64 * share) as usize,
            Self::Random => (0..total).filter(|_| rng.coin(share)).count(),
        }
    }
}

/// As a selector, `maybe(a, b = random)` lets `a` see a share of the population and make a share
/// of the picks; `b` has the rest of both, and its picks come last.
///
/// - `p_in`, in 0..=1, and `p_out`, by default the same. If `p_in` is 0 or 1, they are equal.
/// - `shuffle_input = true`: `a` sees a random part of the population, rather than the first.
/// - `proportion_in = "exact"`, `proportion_out = "exact"`: see [`Proportion`].
/// - `odds_correction = false`: multiplies the odds of `p_out` by the odds of the share that `a`
///   really sees, over the odds of `p_in`.
/// - `try_unique = true`: moves picks from a side that would make more than it sees to the other,
///   if the population is large enough for all.
///
/// ```
/// # use mies::prelude::*;
/// let mut mixed = pipeline!(maybe(best, null, p_in = 0.5, shuffle_input = false)).prime(&Space::opaque())?;
/// assert_eq!(mixed.select(&[(); 4], &[1.0, 2.0, 3.0, 4.0], 2, 1, &mut Stream::new(1))?, [1, 2]);
/// # Ok::<(), mies::Error>(())
/// ```
impl<A, B, F> Maybe<A, B, F> {
    /// Sets the share of the population that the first selector sees.
    pub fn p_in(mut self, share: f64) -> Self {
        self.split.p_in = Some(share);
        self
    }

    /// Sets the share of the picks that the first selector makes.
    pub fn p_out(mut self, share: f64) -> Self {
        self.split.p_out = Some(share);
        self
    }

    /// Sets whether the population is split at random.
    pub fn shuffle_input(mut self, shuffles: bool) -> Self {
        self.split.shuffles = shuffles;
        self
    }

    /// Sets how `p_in` becomes a count.
    pub fn proportion_in(mut self, proportion: impl IntoChoice<Proportion>) -> Self {
        self.split.proportion_in = proportion.into_choice();
        self
    }

    /// Sets how `p_out` becomes a count.
    pub fn proportion_out(mut self, proportion: impl IntoChoice<Proportion>) -> Self {
        self.split.proportion_out = proportion.into_choice();
        self
    }

    /// Sets whether `p_out` follows the share that the first selector really sees.
    pub fn odds_correction(mut self, corrects: bool) -> Self {
        self.split.corrects_odds = corrects;
        self
    }

    /// Sets whether each side makes at most as many picks as it sees individuals, where it can.
    pub fn try_unique(mut self, tries: bool) -> Self {
        self.split.tries_unique = tries;
        self
    }
}

/// How `maybe` shares the pool and the picks between two selectors.
#[derive(Clone, Debug)]
pub(super) struct Split {
    pub p_in: Option<f64>,
    p_out: Option<f64>,
    shuffles: bool,
    proportion_in: Choice<Proportion>,
    proportion_out: Choice<Proportion>,
    corrects_odds: bool,
    tries_unique: bool,
    places: Vec<usize>,
    rows: Vec<usize>,
}

impl Default for Split {
    fn default() -> Self {
        Self {
            p_in: None,
            p_out: None,
            shuffles: true,
            proportion_in: Choice::default(),
            proportion_out: Choice::default(),
            corrects_odds: false,
            tries_unique: true,
            places: Vec::new(),
            rows: Vec::new(),
        }
    }
}

impl Split {
    /// The first of its parameters that is not at its default.
    pub fn first_changed(&self) -> Option<&'static str> {
        let changed = [
            self.p_in.map(|_| "p_in"),
            self.p_out.map(|_| "p_out"),
            (!self.shuffles).then_some("shuffle_input"),
            (self.proportion_in.get() != Proportion::Exact).then_some("proportion_in"),
            (self.proportion_out.get() != Proportion::Exact).then_some("proportion_out"),
            self.corrects_odds.then_some("odds_correction"),
            (!self.tries_unique).then_some("try_unique"),
        ];
        changed.into_iter().flatten().next()
    }

    pub fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.param("p_in", &mut self.p_in, Allowed::SHARE)?;
        binder.param("p_out", &mut self.p_out, Allowed::SHARE)?;
        match (self.p_in, self.p_out) {
            (None, _) => return Err(binder.refuse("p_in", "is required of a selector")),
            (Some(p_in @ (0.0 | 1.0)), Some(p_out)) if p_out != p_in => {
                return Err(binder
                    .refuse("p_out", format_args!("must be {p_in} as `p_in` is, not {p_out}")));
            }
            _ => {}
        }
        binder.switch("shuffle_input", &mut self.shuffles)?;
        binder.choice("proportion_in", &mut self.proportion_in)?;
        binder.choice("proportion_out", &mut self.proportion_out)?;
        binder.switch("odds_correction", &mut self.corrects_odds)?;
        binder.switch("try_unique", &mut self.tries_unique)
    }

    pub fn select<G>(
        &mut self,
        a: &mut impl Run<G>,
        b: &mut impl Run<G>,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        let len = pool.len();
        let (n_seen, n_picked) = self.counts(len, n, rng)?;
        // A side that must pick sees at least one; the only individual is seen by both.
        let cut = n_seen.max(n_picked.min(1)).min(len - (n - n_picked).min(1));
        self.places.clear();
        self.places.extend(0..len);
        if self.shuffles && cut < len {
            (0..cut).for_each(|next| self.places.swap(next, next + rng.below(len - next)));
        }
        let (for_a, for_b) = (&self.places[..cut.max(1)], &self.places[cut..]);
        let start = out.len();
        if n_picked > 0 {
            let pool = pool.part(for_a, &mut self.rows);
            a.answer(Request::Select { pool, n: n_picked, group_size, out }, rng)?;
        }
        if n_picked < n {
            let pool = pool.part(for_b, &mut self.rows);
            b.answer(Request::Select { pool, n: n - n_picked, group_size, out }, rng)?;
        }
        let (of_a, of_b) = out[start..].split_at_mut(n_picked);
        of_a.iter_mut().for_each(|pick| *pick = for_a[*pick]);
        of_b.iter_mut().for_each(|pick| *pick = for_b[*pick]);
        Ok(())
    }

    /// How many of `len` individuals the first selector sees, and how many of `n` picks it makes.
    fn counts(&self, len: usize, n: usize, rng: &mut impl RandomSource) -> Result<(usize, usize)> {
        let Some(p_in) = self.p_in else { bail!(Parameter, "`maybe` needs `p_in` to select") };
        let n_seen = self.proportion_in.get().of(len, p_in, rng);
        let mut p_out = self.p_out.unwrap_or(p_in);
        if self.corrects_odds {
            let in_favour = p_out * (1.0 - p_in) * n_seen as f64;
            let against = (1.0 - p_out) * p_in * (len - n_seen) as f64;
            if in_favour + against > 0.0 {
                p_out = in_favour / (in_favour + against);
            }
        }
        let mut n_picked = self.proportion_out.get().of(n, p_out, rng).min(n);
        if self.tries_unique && n <= len {
            n_picked = n_picked.clamp(n.saturating_sub(len - n_seen), n_seen);
        }
        Ok((n_seen, n_picked))
    }
}
