use super::pair_operator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    random::Draws,
    space::{Domain, Gene, Part, Raw, Scale, clamp},
    stage::Stage,
    vary::{At, Kernel, Rows, Site, outlined, run_kernel, unusual},
};

pair_operator! {
    /// `cvxpair`: mixes the real components of a pair into λa + (1 − λ)b and λb + (1 − λ)a.
    ///
    /// - `lambda = 0.5`, in 0..=1, one or one per component.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut mix = pipeline!(cvxpair(lambda = 0.75)).prime(&Space::reals(&[0.0], &[9.0])?)?;
    /// assert_eq!(mix.operate(&[vec![0.0], vec![4.0]], &mut Stream::new(1))?, [[1.0], [3.0]]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Cvxpair(lambda: SHARE = 0.5) = "cvxpair" for Classes::REAL, prepares: f64 = core::convert::identity, cells_per_branch: 8
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Cvxpair<F, BOTH> {
    run_kernel!(lambda);
}

impl<F: Source, const BOTH: bool> Kernel<2, f64> for Cvxpair<F, BOTH> {
    const CLASSES: Classes = Classes::REAL;
    const BOTH: bool = BOTH;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; 2], at: At<f64>, _: &mut Draws<S>) {
        let [a, b] = *values;
        if let (Some(&lambda), Scale::Real) = (at.prepared_from(&self.lambda), at.domain.scale()) {
            *values = [mix(a, b, lambda), mix(b, a, lambda)];
            return;
        }
        unusual();
        let lambda = self.lambda.at(at.row, at.component);
        values[0] = mix_in(at.domain, a, b, lambda);
        if at.both {
            values[1] = mix_in(at.domain, b, a, lambda);
        }
    }

    #[inline(always)]
    fn field<T: Gene>(&self, mut site: impl Site<T, f64>, rng: &mut impl RandomSource) {
        let seen = site.seen();
        match (site.whole(), self.lambda.uniform(), seen.domain.scale()) {
            (Some(rows), Some(lambda), Scale::Real) => rows.starts().for_each(|row| {
                site.pair::<BOTH>(row).update(|_, a, b| (mix(a, b, lambda), mix(b, a, lambda)));
            }),
            _ if site.is_short() => site.each(self, rng),
            // At 0 a child gets the other's very bits, which no move gives on a log scale.
            (_, Some(lambda), Scale::Log) if lambda > 0.0 && seen.ruler.is_some() => {
                site.tiled(const { Self::NODE.arity() }, &self.lambda, rng, |tile, scales, _| {
                    tile.approach(scales, |lambda, _| 1.0 - lambda);
                });
            }
            _ => outlined(move || site.each(self, rng)),
        }
    }
}

/// λa + (1 − λ)b, which rounding does not take out from between the two.
#[inline(always)]
fn mix<T: Gene>(a: T, b: T, lambda: f64) -> T {
    let (a, b) = (a.to_raw().real(), b.to_raw().real());
    let (least, most) = (if b < a { b } else { a }, if b > a { b } else { a });
    T::from_raw(Raw::from_real(clamp(lambda * a + (1.0 - lambda) * b, least, most)))
}

#[inline(always)]
fn mix_in<T: Gene>(domain: &Domain, a: T, b: T, lambda: f64) -> T {
    if lambda == 0.0 {
        b
    } else if domain.scale() == Scale::Real && !lambda.is_nan() {
        mix(a, b, lambda)
    } else {
        domain.moved(a, (1.0 - lambda) * domain.gap(a, b))
    }
}
