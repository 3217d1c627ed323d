use super::weighing_operator;
use crate::{
    Classes, RandomSource,
    numeric::Source,
    random::Draws,
    space::{Domain, Gene, Raw, Scale, clamp},
    vary::{At, Kernel, Site},
};

weighing_operator! {
    /// `convex`: one child whose real components are the weighted mean of its parents'.
    ///
    /// - `n_indivs_in = 2`.
    /// - `lambda`, equal by default: a weight per parent, or a row per parent with a column per
    ///   component. Weights are from 0 up, not all zero, and need not add up to 1.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut mean = pipeline!(convex(lambda = [3, 1])).prime(&Space::reals(&[0.0], &[9.0])?)?;
    /// assert_eq!(mean.operate(&[vec![0.0], vec![8.0]], &mut Stream::new(1))?, [[2.0]]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Convex(lambda) = "convex"
}

impl<F: Source, const N: usize> Kernel<N> for Convex<F, N> {
    const CLASSES: Classes = Classes::REAL;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; N], at: At, draws: &mut Draws<S>) {
        if let Some(shares) = self.lambda.shares(at.row, at.component) {
            Shares(shares).cell(values, at, draws);
        }
    }

    #[inline(always)]
    fn field<T: Gene>(&self, site: impl Site<T>, rng: &mut impl RandomSource) {
        match self.lambda.shared::<N>() {
            Some(shares) => site.each(&Shares(shares), rng),
            None => site.each(self, rng),
        }
    }
}

/// Weights that add up to 1. A loop keeps them in registers.
struct Shares<const N: usize>([f64; N]);

impl<const N: usize> Kernel<N> for Shares<N> {
    const CLASSES: Classes = Classes::REAL;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; N], at: At, _: &mut Draws<S>) {
        values[0] = mean(at.domain, *values, self.0);
    }
}

#[inline(always)]
fn mean<T: Gene, const N: usize>(domain: &Domain, parents: [T; N], shares: [f64; N]) -> T {
    let weighted = parents.into_iter().zip(shares);
    if domain.scale() != Scale::Real {
        return domain
            .moved(parents[0], weighted.map(|(x, share)| share * domain.gap(parents[0], x)).sum());
    }
    // Rounding must not take the mean out from between the parents.
    let (mut sum, mut least, mut most) = (0.0, f64::INFINITY, f64::NEG_INFINITY);
    for (x, share) in weighted {
        let x = x.to_raw().real();
        (sum, least, most) =
            (sum + share * x, if x < least { x } else { least }, if x > most { x } else { most });
    }
    T::from_raw(Raw::from_real(clamp(sum, least, most)))
}
