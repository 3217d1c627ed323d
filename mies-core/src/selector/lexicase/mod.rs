mod cases;
mod teams;

use alloc::{vec, vec::Vec};

use super::SampleUnique;
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    error::reserve,
    numeric::{IntoReals, per_objective},
    param::{Choice, IntoChoice},
    run::Request,
    stage::{Binder, Stage},
};
use cases::Cases;
use teams::Teams;

/// `lexicase`: each objective is a test case. For each pick it goes through the cases in a fresh
/// random order, and keeps those within ε of the best who are left (Spector 2012; La Cava et al.
/// 2016). Of those who pass them all it takes any. There may be up to 2^24 cases.
///
/// - `epsilon = 0`, from 0 up, one or one per case.
/// - `auto_epsilon = false`: adds to each case's ε the median absolute deviation of the population's
///   finite values in it. That is the semi-dynamic form of La Cava et al. (2019).
/// - `sample_unique = "groups"`: whoever is picked leaves the pool until the group is full, or for
///   good (`"global"`); or stays (`"no"`). ε does not change when someone leaves.
///
/// Under an optimiser's constraints, the least violation comes before all cases.
///
/// For n individuals in m cases it takes O(n m) memory. A pick takes O(n m) at worst, but starts
/// from the first case's best, counts equal rows once, and ends when one is left.
///
/// ```
/// # use mies::prelude::*;
/// let mut lexicase = pipeline!(lexicase).prime(&Space::opaque())?;
/// // Two specialists, and the best on average, who is never picked.
/// let passed = [[9, 0], [0, 9], [8, 8]];
/// let picks = lexicase.select(&[(); 3], &passed, 100, 1, &mut Stream::new(1))?;
/// assert!(picks.contains(&0) && picks.contains(&1) && !picks.contains(&2));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lexicase {
    epsilon: Vec<f64>,
    auto_epsilon: bool,
    unique: Choice<SampleUnique>,
    margins: Vec<f64>,
    teams: Teams,
    cases: Cases,
}

impl Default for Lexicase {
    fn default() -> Self {
        let (unique, margins, teams, cases) = Default::default();
        Self { epsilon: vec![0.0], auto_epsilon: false, unique, margins, teams, cases }
    }
}

impl Lexicase {
    /// Only the best pass a case.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far below the best a case is still passed.
    pub fn epsilon(self, epsilon: impl IntoReals) -> Self {
        Self { epsilon: epsilon.into_reals(), ..self }
    }

    /// Sets whether each case's median absolute deviation is added to that.
    pub fn auto_epsilon(self, auto_epsilon: bool) -> Self {
        Self { auto_epsilon, ..self }
    }

    /// Sets how far repeats are avoided.
    pub fn sample_unique(self, unique: impl IntoChoice<SampleUnique>) -> Self {
        Self { unique: unique.into_choice(), ..self }
    }
}

impl Stage for Lexicase {
    const NODE: Node<'static> = Node::new("lexicase", Family::Selector).taking_cases();

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.param("epsilon", &mut self.epsilon, Allowed::NON_NEGATIVE)?;
        binder.switch("auto_epsilon", &mut self.auto_epsilon)?;
        binder.param("sample_unique", &mut self.unique, SampleUnique::WITHOUT_TOURNAMENTS)
    }
}

impl<G> Run<G> for Lexicase {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        let Self { teams, cases, margins, .. } = self;
        reserve(margins, pool.n_objectives)?;
        per_objective("lexicase", "epsilon", &self.epsilon, pool.n_objectives, margins)?;
        let row = |place| (pool.violation(place), pool.fitness(place));
        teams.form(pool.len(), &row)?;
        cases.lay_out(teams, &row, margins, self.auto_epsilon)?;
        let unique = self.unique.get();
        unique.in_stretches([pool.len(), n, group_size], out, rng, |missing, out, rng| {
            for _ in 0..missing {
                let passed = cases.run(teams, rng);
                out.push(teams.draw(passed, unique.removes_picks(), rng));
            }
            teams.restore();
        });
        Ok(())
    }
}

/// The violation and the fitness at a place. Through it, the work is compiled for no genome.
type Row<'a> = &'a dyn Fn(usize) -> (f64, &'a [f64]);
