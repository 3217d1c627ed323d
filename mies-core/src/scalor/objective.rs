//! The scalors that take one objective as it is.

use alloc::vec::Vec;

use super::numbers::saturated;
use crate::{
    Allowed, Family, Pool, RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
};

/// `single`: the fitness itself, for one objective only. It is every selector's default scalor.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(single).prime(&Space::opaque())?;
/// let scores = scalor.scale(&[(); 2], &[3.0, f64::INFINITY], &mut Stream::new(1))?;
/// assert_eq!(scores, [3.0, f64::MAX]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Single;

impl Single {
    /// The fitness itself.
    pub fn new() -> Self {
        Self
    }
}

impl Stage for Single {
    const NODE: Node<'static> = Node::new("single", Family::Scalor).single_objective();
}

impl<G> Run<G> for Single {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        column(pool, 0, out);
        Ok(())
    }
}

/// `one`: the value of one objective.
///
/// - `objective = 1`, counted from 1.
///
/// ```
/// # use mies::prelude::*;
/// let mut second = pipeline!(one(objective = 2)).prime(&Space::opaque())?;
/// assert_eq!(second.scale(&[(); 2], &[[1.0, 2.0], [3.0, 4.0]], &mut Stream::new(1))?, [2.0, 4.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct One {
    objective: usize,
}

impl Default for One {
    fn default() -> Self {
        Self { objective: 1 }
    }
}

impl One {
    /// The first objective.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the objective, counted from 1.
    pub fn objective(self, objective: usize) -> Self {
        Self { objective }
    }
}

impl Stage for One {
    const NODE: Node<'static> = Node::new("one", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.param("objective", &mut self.objective, Allowed::COUNT)
    }
}

impl<G> Run<G> for One {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let (objective, n) = (self.objective, pool.n_objectives);
        if objective > n {
            bail!(Parameter, "`objective` of `one` is {objective}, but the fitness has only {n}");
        }
        column(pool, objective - 1, out);
        Ok(())
    }
}

fn column<G>(pool: Pool<G>, objective: usize, out: &mut Vec<f64>) {
    out.clear();
    if pool.rows.is_none() && pool.n_objectives == 1 {
        out.extend(pool.fitness.iter().map(|&value| saturated(value)));
    } else {
        out.extend((0..pool.len()).map(|place| saturated(pool.fitness(place)[objective])));
    }
}
