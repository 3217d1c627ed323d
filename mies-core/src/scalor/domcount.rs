use alloc::{vec, vec::Vec};

use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    numeric::{IntoReals, per_objective},
    param::{Choice, IntoChoice, choices},
    pareto::{Dominance, Relation},
    run::Request,
    stage::{Binder, Stage},
};

choices! {
    /// What [`Domcount`] counts.
    Output {
        /// The individuals that do not dominate this one, itself among them.
        #[default]
        CountNotDominating = "count_not_dominating",
        /// The individuals that this one dominates.
        CountDominated = "count_dominated",
    }
}

/// `domcount`: counts by Pareto dominance, in O(n logᵐ⁻¹ n) for m ≥ 2 objectives.
///
/// - `output = "count_not_dominating"`: see [`Output`].
/// - `epsilon = 0`, one or one per objective: a dominates b if a ≥ b + ε everywhere and a > b + ε somewhere.
/// - `jitter = true`: exact duplicates dominate each other in a random order, as if a hair apart.
/// - `scale_output = true`: divides by the population's size.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(domcount(scale_output = false)).prime(&Space::opaque())?;
/// let fitness = [[1.0, 3.0], [3.0, 1.0], [2.0, 0.0]];
/// assert_eq!(scalor.scale(&[(); 3], &fitness, &mut Stream::new(1))?, [3.0, 3.0, 2.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Domcount {
    output: Choice<Output>,
    epsilon: Vec<f64>,
    jitter: bool,
    scale_output: bool,
    margins: Vec<f64>,
    points: Vec<f64>,
    dominance: Dominance,
}

impl Default for Domcount {
    fn default() -> Self {
        Self {
            output: Choice::default(),
            epsilon: vec![0.0],
            jitter: true,
            scale_output: true,
            margins: Vec::new(),
            points: Vec::new(),
            dominance: Dominance::default(),
        }
    }
}

impl Domcount {
    /// The share of the population that does not dominate each individual.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what is counted.
    pub fn output(self, output: impl IntoChoice<Output>) -> Self {
        Self { output: output.into_choice(), ..self }
    }

    /// Sets the margin of dominance.
    pub fn epsilon(self, epsilon: impl IntoReals) -> Self {
        Self { epsilon: epsilon.into_reals(), ..self }
    }

    /// Sets whether duplicates are ordered at random.
    pub fn jitter(self, jitter: bool) -> Self {
        Self { jitter, ..self }
    }

    /// Sets whether counts are divided by the population's size.
    pub fn scale_output(self, scale_output: bool) -> Self {
        Self { scale_output, ..self }
    }
}

impl Stage for Domcount {
    const NODE: Node<'static> = Node::new("domcount", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.choice("output", &mut self.output)?;
        binder.param("epsilon", &mut self.epsilon, Allowed::NON_NEGATIVE)?;
        binder.switch("jitter", &mut self.jitter)?;
        binder.switch("scale_output", &mut self.scale_output)
    }
}

impl<G> Run<G> for Domcount {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let (len, width) = (pool.len(), pool.n_objectives);
        let epsilon =
            per_objective("domcount", "epsilon", &self.epsilon, width, &mut self.margins)?;
        let mut shuffle = |duplicates: &mut [u32]| rng.shuffle(duplicates);
        let relation = Relation { epsilon, jitter: self.jitter.then_some(&mut shuffle) };
        let (points, divisor) =
            (pool.points(&mut self.points), if self.scale_output { len as f64 } else { 1.0 });
        out.clear();
        match self.output.get() {
            Output::CountNotDominating => {
                let counts = self.dominance.dominators(points, relation);
                out.extend(counts.iter().map(|&count| (len - count as usize) as f64 / divisor));
            }
            Output::CountDominated => {
                let counts = self.dominance.dominated(points, relation);
                out.extend(counts.iter().map(|&count| f64::from(count) / divisor));
            }
        }
        Ok(())
    }
}
