//! Which components the objective depends on.
//!
//! A search crowds around one value of every component, so a statistic of the evaluations would take
//! an idle one for important. Instead a Gaussian process is fitted to evaluations that lie far apart,
//! and asked about random points.

mod probe;

use mies_core::{Result, bail};
use mies_model::{Coordinates, KernelAxis, Process, most_probable_kernel};
use probe::{Features, Probe};

use crate::archive::{Archive, Finding, Found};
use crate::sort;
use crate::store::{AnyStore, Store, active_values};
use crate::surrogate::{Training, thin};

const MAX_COMPONENTS: usize = 1_000;
const MAX_VALUES: usize = 10_000;
const FEWEST_EVALUATIONS: usize = 10;

/// The points of the fit are at least this far apart, where each range is 1.
const GAP: f64 = 0.01;

/// A model that explains less of the variance than this has found nothing.
const LEAST_EXPLAINED: f64 = 0.1;

impl<G> Found<G> {
    /// Each component's share of the variation in the first objective, the largest first.
    ///
    /// It asks how much the objective changes when one component alone is drawn anew, anywhere in its
    /// range, or in the part that the run has tried if that is less than half. Its part in every
    /// interaction counts too. So a share
    /// grows with a range's width, and says nothing of how closely the best is pinned down: for that,
    /// see [`ranges`](Self::ranges).
    ///
    /// The answer is that of a model, so it is rough after a few dozen evaluations, or with dozens of
    /// components. The shares add up to 1, but are all 0 if the model finds no pattern.
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let found = Optimizer::new(Space::reals(&[0.0; 2], &[1.0; 2])?)
    ///     .stop(stop::evals(200))
    ///     .minimize(|x| (x[1] - 0.3).powi(2))?;
    /// let (name, share) = &found.importance()?[0];
    /// assert!(name == "x[1]" && *share > 0.99);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fewer than 10 evaluations with a finite value; no components, or more than 1,000; more than
    /// 10,000 with the elements of permutations and subsets.
    pub fn importance(&self) -> Result<Vec<(String, f64)>> {
        self.importance_for(0)
    }

    /// Like [`importance`](Self::importance), for the objective at this index.
    ///
    /// # Errors
    /// As for that, and if there is no such objective.
    pub fn importance_for(&self, objective: usize) -> Result<Vec<(String, f64)>> {
        let spare = &mut Store::new(&self.store.space);
        importance(&self.archive, &self.store, spare, objective).map(Importance::ranked)
    }
}

pub(crate) struct Importance {
    /// Of each component that the objective sees, after its name.
    pub shares: Vec<(String, f64)>,
    /// The share of the variance that the model predicts, for evaluations that it is not shown.
    #[cfg_attr(any(not(feature = "report"), target_family = "wasm"), allow(dead_code))]
    pub explained: f64,
}

impl Importance {
    fn ranked(mut self) -> Vec<(String, f64)> {
        sort::by_key(&mut self.shares, |(_, share)| sort::key(-share));
        self.shares
    }
}

/// `spare` is an empty store of the same space.
pub(crate) fn importance(
    archive: &Archive,
    store: &dyn AnyStore,
    spare: &mut dyn AnyStore,
    objective: usize,
) -> Result<Importance> {
    let layout = store.layout();
    let usable = usable(archive, objective)?;
    let features = Features::new(layout);
    let n_features = features.groups.len();
    let row = |finding: &Finding| features.of(&active_values(store, finding.place()));

    // Each step of the fit costs the square of the points for each feature.
    let n_points = (160 + 2 * n_features).min(300).min((30_000_000 / n_features).isqrt());
    // Half are the earliest, which lie the farthest apart.
    let n_candidates = (200_000_000 / n_points / layout.n_values()).clamp(500, 20_000);
    let candidates: Vec<_> = thin(usable.len(), n_candidates).map(|at| usable[at]).collect();
    let rows: Vec<_> = candidates.iter().map(row).collect();
    let axes = KernelAxis::all(&features.discrete, &rows);
    let locate = |rows: &[Vec<f64>]| {
        Coordinates::new(&axes, &Vec::from_iter(rows.iter().map(Vec::as_slice)))
            .tied(&features.groups)
    };
    let chosen: Vec<_> =
        locate(&rows).spread(n_points, GAP).iter().map(|&at| candidates[at]).collect();
    let fitness: Vec<_> = chosen.iter().filter_map(|e| e.fitness().nth(objective)).collect();
    let training = Training::of_features(
        features.discrete.clone(),
        &|at| Ok(row(&chosen[at])),
        &fitness,
        n_points,
    )?;

    let points = locate(&training.rows);
    // From long scales alone, the fit may take a component with several hills for noise.
    let kernel = most_probable_kernel(&points, &training.values, &[1.0, 0.3]);
    let varies = training.values.iter().any(|&value| value != 0.0);
    let process = Process::new(points, &training.values, kernel, false).filter(|_| varies);
    let explained =
        process.as_ref().map_or(0.0, |process| (1.0 - process.left_out_error()).max(0.0));

    let mut probe = Probe::new(store, spare, &chosen);
    let names = probe.names();
    let effects = match process.filter(|_| explained >= LEAST_EXPLAINED) {
        Some(process) => {
            process.total_effects(names.len(), &mut |input| features.of(&probe.draw(input)))
        }
        None => vec![0.0; names.len()],
    };
    let total = effects.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let shares = names.into_iter().zip(effects.iter().map(|effect| effect / total)).collect();
    Ok(Importance { shares, explained })
}

/// The evaluations with a finite value, unless the question cannot be answered.
fn usable(archive: &Archive, objective: usize) -> Result<Vec<Finding<'_>>> {
    archive.require_space()?;
    let (layout, n_objectives) = (archive.space().layout(), archive.n_objectives());
    let n_inputs: usize = layout.inputs().map(|field| field.n_components()).sum();
    if n_inputs == 0 {
        bail!(Space, "`importance` is about components, but the objective sees none in this space");
    } else if n_inputs > MAX_COMPONENTS || layout.n_values() > MAX_VALUES {
        bail!(
            Limit,
            "`importance` takes up to {MAX_COMPONENTS} components, and {MAX_VALUES} with their elements; \
             there are {n_inputs} and {}",
            layout.n_values()
        );
    } else if objective >= n_objectives.max(1) {
        bail!(
            Parameter,
            "`importance_for` has the index {objective}, but the objectives count from 0 and are {n_objectives}"
        );
    }
    let is_finite = |e: &Finding| e.values().get(objective).is_some_and(|value| value.is_finite());
    let usable: Vec<_> = archive.draws().filter(is_finite).collect();
    if usable.len() < FEWEST_EVALUATIONS {
        bail!(
            Input,
            "`importance` needs {FEWEST_EVALUATIONS} evaluations with a finite value, and has {}",
            usable.len()
        );
    }
    Ok(usable)
}
