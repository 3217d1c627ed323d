//! `maybe` among filtors.

use libm::{lgamma, log1p, sqrt};

use super::Maybe;
use crate::{
    RandomSource, Result, Run, bail,
    math::{exp, ln, round},
    run::Request,
};

/// As a filtor, `maybe(a, b = null)` lets `a` give a share of the picks, and `b` the rest. Each has
/// its own candidates: `a` the first.
///
/// - `p`, in 0..=1.
/// - `random_choice = false`: the share is binomial rather than rounded. The binomial is cut where a
///   tail has the probability e⁻²⁰, and `needed_input` is enough for each child's largest share.
impl<A, B, F> Maybe<A, B, F> {
    /// Sets whether the first filtor's share is drawn at random.
    pub fn random_choice(self, random_choice: bool) -> Self {
        Self { random_choice, ..self }
    }
}

/// How the picks are shared between the two children.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    pub p: f64,
    pub is_random: bool,
}

impl Shares {
    /// The fewest and the most of `n` picks that the first child makes.
    fn range(self, n: usize) -> (usize, usize) {
        if self.is_random && 0.0 < self.p && self.p < 1.0 {
            return (lower_cut(n, self.p), n - lower_cut(n, 1.0 - self.p));
        }
        let exact = (round(n as f64 * self.p) as usize).min(n);
        (exact, exact)
    }

    pub fn needed_input<G>(self, a: &impl Run<G>, b: &impl Run<G>, n: usize) -> usize {
        let (fewest, most) = self.range(n);
        a.needed_input(most).saturating_add(b.needed_input(n - fewest))
    }

    pub fn filter<G>(
        self,
        a: &mut impl Run<G>,
        b: &mut impl Run<G>,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        let Request::Filter { candidates, known, n, out } = request else {
            return request.misplaced();
        };
        let (fewest, most) = self.range(n);
        let drawn = if fewest < most { (0..n).filter(|_| rng.coin(self.p)).count() } else { 0 };
        let n_a = drawn.clamp(fewest, most);
        let for_a = a.needed_input(n_a);
        let Some(for_b) =
            candidates.get(for_a..).and_then(|rest| rest.get(..b.needed_input(n - n_a)))
        else {
            bail!(
                Pipeline,
                "a child of `maybe` needs more candidates for fewer picks; its `needed_input` must not fall"
            );
        };
        if n_a > 0 {
            a.answer(
                Request::Filter { candidates: &candidates[..for_a], known, n: n_a, out },
                rng,
            )?;
        }
        let start = out.len();
        if n_a < n {
            b.answer(Request::Filter { candidates: for_b, known, n: n - n_a, out }, rng)?;
        }
        out[start..].iter_mut().for_each(|pick| *pick += for_a);
        Ok(())
    }
}

/// The least k for which a binomial is at most k with a probability of e⁻²⁰ or more.
fn lower_cut(n: usize, p: f64) -> usize {
    let n_real = n as f64;
    // By Bernstein's inequality, less than e⁻⁴⁰ lies below this.
    let start = (n_real * p - 9.0 * sqrt(n_real * p * (1.0 - p)) - 27.0) as usize;
    if n > u32::MAX as usize {
        return start;
    }
    let mut tail = 0.0;
    let reaches_cut = |&k: &usize| {
        let (hits, misses) = (k as f64, (n - k) as f64);
        let ways = lgamma(n_real + 1.0) - lgamma(hits + 1.0) - lgamma(misses + 1.0);
        tail += exp(ways + hits * ln(p) + misses * log1p(-p));
        tail >= exp(-20.0)
    };
    (start..n).find(reaches_cut).unwrap_or(n)
}
