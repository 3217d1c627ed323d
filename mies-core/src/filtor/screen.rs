//! What `surprog` and `surtour` share: predict the candidates, then select on the predictions.

use alloc::vec::Vec;

use super::{Surrogate, make_finite};
use crate::{
    Pool, RandomSource, Result, Run,
    error::refill,
    run::Request,
    stage::{Binder, Stage},
};

#[derive(Clone, Debug)]
pub(super) struct Screen<Sel, S> {
    pub selector: Sel,
    pub surrogate: S,
    /// The known values of one objective or constraint.
    values: Vec<f64>,
    /// The candidates' predicted objectives, a row each, and their predicted violations.
    fitness: Vec<f64>,
    violation: Vec<f64>,
    /// The candidates that may still be picked, in order.
    pub left: Vec<usize>,
    places: Vec<usize>,
}

impl<Sel, S> Screen<Sel, S> {
    pub fn new(selector: Sel, surrogate: S) -> Self {
        let (values, fitness, violation, left, places) = Default::default();
        Self { selector, surrogate, values, fitness, violation, left, places }
    }

    pub fn bind(&mut self, binder: &mut Binder) -> Result<()>
    where
        Sel: Stage,
    {
        binder.child("select.", &mut self.selector)?;
        binder.model("surrogate")
    }

    /// Fits the surrogate to each objective and constraint in turn, and predicts it for the
    /// candidates. Says whether there was anything to learn from.
    pub fn predict<G>(&mut self, candidates: &[G], known: Pool<G>) -> Result<bool>
    where
        S: Surrogate<G>,
    {
        debug_assert!(known.rows.is_none(), "wrappers split the candidates, never the known");
        let (width, mut has_learnt) = (known.n_objectives, false);
        refill(&mut self.fitness, candidates.len().saturating_mul(width), 0.0)?;
        refill(&mut self.violation, candidates.len(), 0.0)?;
        let n_constraints = known.constraints.len().checked_div(known.len()).unwrap_or(0);
        for column in 0..width + n_constraints {
            self.values.clear();
            self.values.extend((0..known.len()).map(|row| match column.checked_sub(width) {
                None => known.fitness(row)[column],
                Some(constraint) => -known.constraints[row * n_constraints + constraint],
            }));
            if !make_finite(&mut self.values) {
                continue;
            }
            has_learnt = true;
            self.surrogate.fit(known.space, known.individuals, &self.values)?;
            for (row, candidate) in candidates.iter().enumerate() {
                let mean = self.surrogate.predict(known.space, candidate).checked()?.mean();
                if column < width {
                    self.fitness[row * width + column] = mean;
                } else {
                    self.violation[row] += (-mean).max(0.0);
                }
            }
        }
        Ok(has_learnt)
    }

    /// Moves `n` of the first `among` of `left` to `out`, as the selector picks them.
    pub fn pick<G>(
        &mut self,
        (candidates, known): (&[G], Pool<G>),
        mut among: usize,
        n: usize,
        out: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Sel: Run<G>,
    {
        const TAKEN: usize = usize::MAX;
        let predicted = Pool::new(known.space, candidates, &self.fitness, known.n_objectives);
        let predicted = predicted.with_violation(&self.violation);
        // A selector may repeat itself, and is then asked again among the others.
        let goal = out.len() + n;
        while out.len() < goal {
            let (missing, pool) = (goal - out.len(), predicted.with_rows(&self.left[..among]));
            self.places.clear();
            let request =
                Request::Select { pool, n: missing, group_size: missing, out: &mut self.places };
            self.selector.answer(request, rng)?;
            for &place in &self.places {
                if self.left[place] != TAKEN {
                    out.push(core::mem::replace(&mut self.left[place], TAKEN));
                    among -= 1;
                }
            }
            self.left.retain(|&row| row != TAKEN);
        }
        Ok(())
    }
}
