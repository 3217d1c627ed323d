//! Users' filtors.

use super::{Drive, Operator, kind};
use crate::{Pool, RandomSource, Result, bail, run::Request};

/// Your own filtor.
///
/// ```
/// use mies::prelude::*;
///
/// /// Of each two candidates, the one that is further from all that is known.
/// struct Novel;
///
/// impl Operator for Novel {
///     type Kind = kind::Filtor;
///     const NAME: &str = "Novel";
/// }
///
/// impl Filtor<u32> for Novel {
///     fn needed_input(&self, n: usize) -> usize {
///         n.saturating_mul(2)
///     }
///
///     fn filter(&mut self, candidates: &[u32], known: Pool<u32>, picks: &mut [usize], _: &mut impl RandomSource) {
///         let gap = |i: usize| (0..known.len()).map(|k| known.individual(k).abs_diff(candidates[i])).min();
///         for (i, pick) in picks.iter_mut().enumerate() {
///             *pick = 2 * i + usize::from(gap(2 * i + 1) > gap(2 * i));
///         }
///     }
/// }
///
/// let mut novel = pipeline!(Novel).prime(&Space::opaque())?;
/// assert_eq!(novel.filter(&[4, 9, 0, 6], &[5], &[0.0], 2, &mut Stream::new(1))?, [1, 2]);
/// # Ok::<(), mies::Error>(())
/// ```
pub trait Filtor<G>: Operator<Kind = kind::Filtor> {
    /// How many candidates it needs to pick `n`. It must not fall as `n` rises, and less than `n`
    /// counts as `n`.
    fn needed_input(&self, n: usize) -> usize;

    /// Fills `picks`, which is not empty, with distinct indices of `candidates`, of which there are
    /// exactly as many as it needs. `known` may be empty. A repeated or too large index is an error.
    fn filter(
        &mut self,
        candidates: &[G],
        known: Pool<G>,
        picks: &mut [usize],
        rng: &mut impl RandomSource,
    );
}

#[diagnostic::do_not_recommend]
impl<G, T: Filtor<G>> Drive<T, G> for kind::Filtor {
    fn answer(own: &mut T, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Filter { candidates, known, n, out } = request else {
            return request.misplaced();
        };
        // The room behind the picks holds a sorted copy of them.
        let start = out.len();
        out.resize(start + 2 * n, 0);
        let (picks, sorted) = out[start..].split_at_mut(n);
        own.filter(candidates, known, picks, rng);
        sorted.copy_from_slice(picks);
        check_picks(T::NAME, sorted, candidates.len())?;
        out.truncate(start + n);
        Ok(())
    }

    fn needed_input(own: &T, n: usize) -> usize {
        if n == 0 { 0 } else { own.needed_input(n).max(n) }
    }
}

/// Sorts the picks that `who` made, and refuses them unless they are distinct indices below `len`.
pub fn check_picks(who: &str, picks: &mut [usize], len: usize) -> Result<()> {
    picks.sort_unstable();
    if let Some(pick) = picks.last().filter(|&&pick| pick >= len) {
        bail!(Pipeline, "`{who}` picked index {pick}, but there are only {len} candidates");
    } else if let Some([pick, _]) = picks.windows(2).find(|pair| pair[0] == pair[1]) {
        bail!(Pipeline, "`{who}` picked index {pick} twice; its picks must be distinct");
    }
    Ok(())
}
