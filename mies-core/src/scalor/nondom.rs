use alloc::{borrow::ToOwned, vec, vec::Vec};

use super::Ranker;
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    numeric::{IntoReals, per_objective},
    param::{Choice, IntoChoice, choices},
    pareto::{Crowding, Dominance, Jitter, Points, Relation, Volumes},
    run::Request,
    stage::{Binder, Stage},
};

choices! {
    /// How [`Nondom`] orders the members of one front.
    Tiebreak {
        /// The larger [crowding distance](crate::pareto::crowding_distance) wins.
        #[default]
        Crowdingdist = "crowdingdist",
        /// The larger [contribution](crate::pareto::contributions) to the front's hypervolume wins.
        Hvcontrib = "hvcontrib",
        /// The one with fewer dominators wins.
        Domcount = "domcount",
        /// All tie.
        None = "none",
    }
}

/// `nondom`: non-dominated sorting, as in NSGA-II (Deb et al. 2002).
///
/// With F fronts, a member of front f (1 is best) gets F + 1 − f − r. Here r is 1 − rank / (size + 1)
/// by the tiebreak within the front, or 0 without one, so fronts never mix.
///
/// - `tiebreak = "crowdingdist"`: see [`Tiebreak`].
/// - `epsilon = 0`, one or one per objective: a dominates b if a ≥ b + ε everywhere and a > b + ε somewhere.
/// - `nadir`, one or one per objective: required by `"hvcontrib"`.
/// - `jitter = true`: exact duplicates dominate each other in a random order, as if a hair apart.
/// - `scale_output = true`: divides by F.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(nondom(tiebreak = "none")).prime(&Space::opaque())?;
/// let fitness = [[1.0, 3.0], [3.0, 1.0], [2.0, 0.0]];
/// assert_eq!(scalor.scale(&[(); 3], &fitness, &mut Stream::new(1))?, [1.0, 1.0, 0.5]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nondom {
    tiebreak: Choice<Tiebreak>,
    epsilon: Vec<f64>,
    nadir: Option<Vec<f64>>,
    jitter: bool,
    scale_output: bool,
    gathered: Vec<f64>,
    scratch: Scratch,
}

#[derive(Clone, Debug, Default)]
struct Scratch {
    epsilon: Vec<f64>,
    nadir: Vec<f64>,
    dominance: Dominance,
    dominators: Vec<u32>,
    /// The fitness of one front's members, and their keys for the tiebreak.
    front: Vec<f64>,
    keys: Vec<f64>,
    crowding: Crowding,
    volumes: Volumes,
    ranker: Ranker,
}

impl Default for Nondom {
    fn default() -> Self {
        Self {
            tiebreak: Choice::default(),
            epsilon: vec![0.0],
            nadir: None,
            jitter: true,
            scale_output: true,
            gathered: Vec::new(),
            scratch: Scratch::default(),
        }
    }
}

impl Nondom {
    /// Fronts, and crowding distance within each.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the order within a front.
    pub fn tiebreak(self, tiebreak: impl IntoChoice<Tiebreak>) -> Self {
        Self { tiebreak: tiebreak.into_choice(), ..self }
    }

    /// Sets the margin of dominance.
    pub fn epsilon(self, epsilon: impl IntoReals) -> Self {
        Self { epsilon: epsilon.into_reals(), ..self }
    }

    /// Sets the point above which hypervolume counts.
    pub fn nadir(self, nadir: impl IntoReals) -> Self {
        Self { nadir: Some(nadir.into_reals()), ..self }
    }

    /// Sets whether duplicates are ordered at random.
    pub fn jitter(self, jitter: bool) -> Self {
        Self { jitter, ..self }
    }

    /// Sets whether scores are divided by the number of fronts.
    pub fn scale_output(self, scale_output: bool) -> Self {
        Self { scale_output, ..self }
    }
}

impl Stage for Nondom {
    const NODE: Node<'static> = Node::new("nondom", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.choice("tiebreak", &mut self.tiebreak)?;
        binder.param("epsilon", &mut self.epsilon, Allowed::NON_NEGATIVE)?;
        binder.param("nadir", &mut self.nadir, Allowed::FINITE)?;
        if self.tiebreak.get() == Tiebreak::Hvcontrib && self.nadir.is_none() {
            return Err(binder.refuse("nadir", "is required by `tiebreak = \"hvcontrib\"`"));
        }
        binder.switch("jitter", &mut self.jitter)?;
        binder.switch("scale_output", &mut self.scale_output)
    }
}

impl<G> Run<G> for Nondom {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let (points, scratch) = (pool.points(&mut self.gathered), &mut self.scratch);
        per_objective("nondom", "epsilon", &self.epsilon, points.width(), &mut scratch.epsilon)?;
        if let Some(nadir) = &self.nadir {
            per_objective("nondom", "nadir", nadir, points.width(), &mut scratch.nadir)?;
        }
        let mut shuffle = |duplicates: &mut [u32]| rng.shuffle(duplicates);
        let n_fronts =
            scratch.score(points, self.tiebreak.get(), self.jitter.then_some(&mut shuffle), out);
        if self.scale_output {
            out.iter_mut().for_each(|score| *score /= n_fronts);
        }
        Ok(())
    }
}

impl Scratch {
    /// Writes the unscaled scores, and gives the number of fronts.
    fn score(
        &mut self,
        points: Points,
        tiebreak: Tiebreak,
        jitter: Jitter,
        out: &mut Vec<f64>,
    ) -> f64 {
        let (len, epsilon) = (points.len(), &self.epsilon[..]);
        // The sizes of the fronts vary from call to call, but none is larger than the population.
        self.ranker.reserve(len);
        self.keys.clear();
        self.keys.reserve(len);
        match tiebreak {
            Tiebreak::Crowdingdist => self.crowding.reserve(len),
            Tiebreak::Hvcontrib => self.volumes.reserve(len, points.width()),
            Tiebreak::Domcount => {
                let relation = Relation { epsilon, jitter: None };
                self.dominance.dominators(points, relation).clone_into(&mut self.dominators);
            }
            Tiebreak::None => {}
        }
        let fronts = self.dominance.fronts(points, Relation { epsilon, jitter });
        let n_fronts = fronts.len() as f64;
        out.resize(len, 0.0);
        for (number, members) in fronts.enumerate() {
            let (top, places) =
                (n_fronts - number as f64, members.iter().map(|&place| place as usize));
            self.keys.clear();
            match tiebreak {
                Tiebreak::None => {
                    places.for_each(|place| out[place] = top);
                    continue;
                }
                _ if members.len() == 1 => self.keys.push(0.0),
                Tiebreak::Crowdingdist => {
                    let front = points.gather(places.clone(), &mut self.front);
                    self.keys.extend_from_slice(self.crowding.distances(front));
                }
                Tiebreak::Hvcontrib => {
                    let front = points.gather(places.clone(), &mut self.front);
                    self.keys.extend_from_slice(self.volumes.contributions(front, &self.nadir));
                }
                Tiebreak::Domcount => {
                    self.keys
                        .extend(places.clone().map(|place| -f64::from(self.dominators[place])));
                }
            }
            self.ranker.rank(&mut self.keys);
            for (place, rank) in places.zip(&self.keys) {
                out[place] = top - 1.0 + rank / (members.len() + 1) as f64;
            }
        }
        n_fronts
    }
}
