use alloc::vec::Vec;

use super::{Items, Listed};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{IntoReals, Numbered},
    param::{Choice, IntoChoice, choices},
    pareto::sort::sort_indices,
    run::Request,
    scalor::{Ranker, saturated, stretch, weighted},
    stage::{Binder, Stage},
};

choices! {
    /// How [`Aggregate`] joins its children's scores.
    Scaling {
        /// The weighted sum of the scores.
        #[default]
        Linear = "linear",
        /// The weighted sum of their ranks.
        Rank = "rank",
        /// The rank by the child of highest weight, with ties broken by the next highest, and so
        /// on. Children of equal weight count by their mean rank.
        Tiebreak = "tiebreak",
    }
}

/// `aggregate[a, b, ..]`: joins the scores of several scalors. The prefixes are `scalor_1.` and so on.
///
/// - `weight_1 = 1` and so on, or all of them as `weights`.
/// - `scaling = "linear"`: see [`Scaling`].
/// - `scale_output = false`: maps the lowest result to 0 and the highest to 1.
///
/// ```
/// # use mies::prelude::*;
/// let sum = pipeline!(aggregate[one(objective = 1), one(objective = 2)](weight_2 = 10));
/// let scores = sum.prime(&Space::opaque())?.scale(&[()], &[[1.0, 2.0]], &mut Stream::new(1))?;
/// assert_eq!(scores, [21.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Aggregate<L> {
    scalors: L,
    weights: Numbered,
    /// The length of `weights`, if they were given as a list.
    n_listed: Option<usize>,
    scaling: Choice<Scaling>,
    scale_output: bool,
    /// The children by falling weight.
    order: Vec<u32>,
    scores: Vec<f64>,
    rank_sums: Vec<f64>,
    ranker: Ranker,
}

impl<L> Aggregate<L> {
    /// The sum of a list of [`Item`](crate::ops::Item)s.
    pub fn new(scalors: L) -> Self {
        Self {
            scalors,
            weights: Numbered::default(),
            n_listed: None,
            scaling: Choice::default(),
            scale_output: false,
            order: Vec::new(),
            scores: Vec::new(),
            rank_sums: Vec::new(),
            ranker: Ranker::default(),
        }
    }

    /// Sets the weight of one child, counted from 1.
    pub fn weight(mut self, number: usize, weight: f64) -> Self {
        self.weights.give(number, weight);
        self
    }

    /// Sets the weights of all children.
    pub fn weights(mut self, weights: impl IntoReals) -> Self {
        let weights = weights.into_reals();
        self.n_listed = Some(weights.len());
        (1..).zip(weights).fold(self, |this, (number, weight)| this.weight(number, weight))
    }

    /// Sets how the scores are joined.
    pub fn scaling(self, scaling: impl IntoChoice<Scaling>) -> Self {
        Self { scaling: scaling.into_choice(), ..self }
    }

    /// Sets whether the results are mapped to 0..=1.
    pub fn scale_output(self, scale_output: bool) -> Self {
        Self { scale_output, ..self }
    }

    /// The list of children.
    pub fn children(&self) -> &L {
        &self.scalors
    }
}

impl<L: Listed> Stage for Aggregate<L> {
    const NODE: Node<'static> =
        Node::holder("aggregate", Family::Scalor, Family::Scalor, &[L::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.scalors.bind(binder)?;
        let n = self.scalors.len();
        if let Some(len) = self.n_listed.filter(|&len| len != n) {
            return Err(binder.refuse("weights", format_args!("has {len} values for {n} scalors")));
        }
        self.weights.bind("weight", n, Allowed::FINITE, binder)?;
        let weights = self.weights.values();
        self.order = (0..n as u32).collect();
        sort_indices(&mut self.order, &|a, b| weights[b].total_cmp(&weights[a]));
        binder.choice("scaling", &mut self.scaling)?;
        binder.switch("scale_output", &mut self.scale_output)
    }
}

impl<G, L: Items<G>> Run<G> for Aggregate<L> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let (weights, scaling) = (self.weights.values(), self.scaling.get());
        let mut add = |child, weight, sums: &mut [f64], ranker: &mut Ranker| -> Result<()> {
            self.scalors.answer_at(child, Request::Scale { pool, out: &mut self.scores }, rng)?;
            if scaling != Scaling::Linear {
                ranker.rank(&mut self.scores);
            }
            for (sum, &score) in sums.iter_mut().zip(&self.scores) {
                *sum = saturated(*sum + weighted(weight, score));
            }
            Ok(())
        };
        refill(out, pool.len(), 0.0)?;
        if scaling == Scaling::Tiebreak {
            for equals in self.order.chunk_by(|&a, &b| weights[a as usize] == weights[b as usize]) {
                refill(&mut self.rank_sums, pool.len(), 0.0)?;
                for &child in equals {
                    add(child as usize, 1.0, &mut self.rank_sums, &mut self.ranker)?;
                }
                self.ranker.rank_then(out, |place| self.rank_sums[place]);
            }
        } else {
            for (child, &weight) in weights.iter().enumerate() {
                add(child, weight, out, &mut self.ranker)?;
            }
        }
        if self.scale_output {
            stretch(out);
        }
        Ok(())
    }
}
