use alloc::{vec, vec::Vec};

use super::numbers::{saturated, weighted};
use crate::{
    Allowed, Family, ParamValue, RandomSource, Result, Run, bail,
    check::Node,
    fitness::first_nan,
    numeric::{Fixed, Formula, IntoRows, Source},
    param::{Choice, IntoChoice, choices},
    run::Request,
    stage::{Binder, Stage},
};

choices! {
    /// How [`Fixedprojection`] joins the objectives f under one weight vector w.
    Scalarization {
        /// Σwf.
        #[default]
        Linear = "linear",
        /// min(wf) + ρΣwf, which also reaches the hollow parts of a front.
        Chebyshev = "chebyshev",
    }
}

/// `fixedprojection`: the largest of the fitness's scalarizations under some weight vectors.
///
/// - `weights`: a list of vectors with a weight per objective, or a closure that reads them from
///   the individual, as an array of arrays.
/// - `scalarization = "linear"`: see [`Scalarization`].
/// - `rho = 0.05`, from 0 up.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(fixedprojection(weights = [[1, 0], [0.5, 0.5]])).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 2], &[[4.0, 2.0], [2.0, 4.0]], &mut Stream::new(1))?, [4.0, 3.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fixedprojection<F = Fixed> {
    weights: Vec<Vec<f64>>,
    formula: F,
    scalarization: Choice<Scalarization>,
    rho: f64,
    /// The vectors in use, one after the other.
    flat: Vec<f64>,
}

impl<F> Fixedprojection<F> {
    /// The largest weighted sum.
    pub fn new(weights: impl IntoRows<Source = F>) -> Self {
        let (weights, formula) = weights.into_rows();
        Self { weights, formula, scalarization: Choice::default(), rho: 0.05, flat: Vec::new() }
    }

    /// Sets how the objectives are joined.
    pub fn scalarization(self, scalarization: impl IntoChoice<Scalarization>) -> Self {
        Self { scalarization: scalarization.into_choice(), ..self }
    }

    /// Sets the weight of the sum in the Chebyshev scalarization.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho, ..self }
    }

    fn project(&self, weights: &[f64], fitness: &[f64]) -> f64 {
        let terms = weights.iter().zip(fitness).map(|(&weight, &value)| weighted(weight, value));
        let sum = terms.clone().fold(0.0, |sum, term| saturated(sum + term));
        match self.scalarization.get() {
            Scalarization::Linear => sum,
            Scalarization::Chebyshev => {
                saturated(terms.fold(f64::MAX, f64::min) + weighted(self.rho, sum))
            }
        }
    }
}

impl<F: Source> Stage for Fixedprojection<F> {
    const NODE: Node<'static> = Node::new("fixedprojection", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        if F::WIDTH > 0 {
            binder.constant("weights", ParamValue::Opaque)?;
            self.flat = vec![0.0; F::WIDTH];
        } else {
            binder.param("weights", &mut self.weights, Allowed::FINITE)?;
            self.flat = self.weights.concat();
            if self.flat.is_empty()
                || self.weights.iter().any(|row| row.len() != self.weights[0].len())
            {
                return Err(
                    binder.refuse("weights", "must be one or more vectors of the same length")
                );
            }
        }
        binder.choice("scalarization", &mut self.scalarization)?;
        binder.param("rho", &mut self.rho, Allowed::NON_NEGATIVE)
    }
}

impl<G, F: Formula<G>> Run<G> for Fixedprojection<F> {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let (len, width) =
            (self.weights.first().map_or(F::ROW.max(1), Vec::len), pool.n_objectives);
        if len != width {
            bail!(
                Parameter,
                "`weights` of `fixedprojection` has vectors of {len} for {width} objectives"
            );
        }
        if F::WIDTH > 0 {
            pool.check_values("fixedprojection")?;
        }
        out.clear();
        for place in 0..pool.len() {
            if F::WIDTH > 0 {
                self.formula.compute(pool.individual(place), &mut self.flat);
                if first_nan(&self.flat).is_some() {
                    bail!(
                        Input,
                        "`weights` of `fixedprojection` gave NaN for individual {}",
                        pool.row(place)
                    );
                }
                self.flat.iter_mut().for_each(|weight| *weight = saturated(*weight));
            }
            let scores = self
                .flat
                .chunks_exact(width)
                .map(|weights| self.project(weights, pool.fitness(place)));
            out.push(scores.fold(f64::MIN, f64::max));
        }
        Ok(())
    }
}
