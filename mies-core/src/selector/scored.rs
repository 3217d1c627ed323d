//! A selector's scalor, with the constraints put before it.

use alloc::vec::Vec;

use crate::{
    Pool, RandomSource, Result, Run,
    run::Request,
    scalor::Ranker,
    stage::{Binder, Stage},
};

#[derive(Clone, Debug)]
pub(super) struct Scored<S> {
    pub scalor: S,
    scores: Vec<f64>,
    /// The places of the feasible individuals, their rows, and their scores among themselves.
    feasible: Vec<usize>,
    rows: Vec<usize>,
    feasible_scores: Vec<f64>,
    ranker: Ranker,
}

impl<S> Scored<S> {
    pub fn new(scalor: S) -> Self {
        let (scores, feasible, rows, feasible_scores, ranker) = Default::default();
        Self { scalor, scores, feasible, rows, feasible_scores, ranker }
    }

    pub fn bind(&mut self, binder: &mut Binder) -> Result<()>
    where
        S: Stage,
    {
        binder.child("scale.", &mut self.scalor)
    }

    /// A key per place, of which only the order counts: feasible individuals by their score, and
    /// below them the others by their violation.
    pub fn keys<G>(&mut self, pool: Pool<G>, rng: &mut impl RandomSource) -> Result<&[f64]>
    where
        S: Run<G>,
    {
        if self.scale_feasible(pool, rng)? {
            self.ranker.reserve(pool.len());
            self.ranker.rank(&mut self.feasible_scores);
            self.spread(pool, |violation| -violation);
        }
        Ok(&self.scores)
    }

    /// A weight per place: the score if it is feasible, and else none. If nobody is feasible, the
    /// rank by less violation.
    pub fn weights<G>(&mut self, pool: Pool<G>, rng: &mut impl RandomSource) -> Result<&[f64]>
    where
        S: Run<G>,
    {
        if !self.scale_feasible(pool, rng)? {
            return Ok(&self.scores);
        }
        if self.feasible.is_empty() {
            self.spread(pool, |violation| -violation);
            self.ranker.rank(&mut self.scores);
        } else {
            if self.feasible_scores.iter().all(|&weight| weight == 0.0) {
                self.feasible_scores.fill(1.0);
            }
            self.spread(pool, |_| 0.0);
        }
        Ok(&self.scores)
    }

    /// Runs the scalor on the feasible individuals alone, so that no other shapes their fronts or
    /// ranks. Says whether there are others; if not, `scores` is complete.
    fn scale_feasible<G>(&mut self, pool: Pool<G>, rng: &mut impl RandomSource) -> Result<bool>
    where
        S: Run<G>,
    {
        let is_feasible = |&place: &usize| pool.violation(place) <= 0.0;
        let is_mixed =
            pool.violation.is_some() && !(0..pool.len()).all(|place| is_feasible(&place));
        let (pool, scores) = if is_mixed {
            self.feasible.clear();
            self.feasible.extend((0..pool.len()).filter(is_feasible));
            self.feasible_scores.clear();
            (pool.part(&self.feasible, &mut self.rows), &mut self.feasible_scores)
        } else {
            (pool, &mut self.scores)
        };
        if !pool.is_empty() {
            self.scalor.answer(Request::Scale { pool, out: scores }, rng)?;
        }
        Ok(is_mixed)
    }

    fn spread<G>(&mut self, pool: Pool<G>, infeasible: impl Fn(f64) -> f64) {
        self.scores.clear();
        self.scores.extend((0..pool.len()).map(|place| infeasible(pool.violation(place))));
        for (&place, &score) in self.feasible.iter().zip(&self.feasible_scores) {
            self.scores[place] = score;
        }
    }
}
