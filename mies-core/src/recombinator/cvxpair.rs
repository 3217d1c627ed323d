use super::pair_operator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    space::{Domain, Gene, Part, Raw, Scale, clamp},
    stage::Stage,
    vary::{Kernel, Rows, Site, outlined, run_kernel},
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
    Cvxpair(lambda: SHARE = 0.5) = "cvxpair" for <Self as Kernel>::CLASSES
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Cvxpair<F, BOTH> {
    run_kernel!(lambda);
}

impl<F: Source, const BOTH: bool> Kernel for Cvxpair<F, BOTH> {
    const CLASSES: Classes = Classes::REAL;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        if let (Some(rows), Some(lambda)) = (site.whole(), self.lambda.uniform())
            && site.field().domain(0).scale() == Scale::Real
        {
            for row in rows.starts() {
                let (a, b) = site.pair(row);
                for (a, b) in a.iter_mut().zip(b) {
                    (*a, *b) = (mix(*a, *b, lambda), if BOTH { mix(*b, *a, lambda) } else { *b });
                }
            }
            return;
        }
        outlined(move || {
            // At 0 a child gets the other's very bits, which no move gives on a log scale.
            if site.field().domain(0).scale() == Scale::Log
                && self.lambda.uniform().is_some_and(|lambda| lambda > 0.0)
                && site.suits_tile()
            {
                return site.tiled(
                    const { Self::NODE.arity() },
                    &self.lambda,
                    rng,
                    |tile, scales, _| {
                        tile.approach(scales, |lambda, _| 1.0 - lambda);
                    },
                );
            }
            site.each(rng, |site, at, _| {
                let (a, b, lambda) =
                    (site.get(at, 0), site.get(at, 1), self.lambda.at(at.row, at.component));
                site.set(at, 0, mix_in(at.domain, a, b, lambda));
                if BOTH {
                    site.set(at, 1, mix_in(at.domain, b, a, lambda));
                }
            });
        });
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
