use alloc::vec::Vec;

use super::numbers::{saturated, stretch};
use crate::{
    Allowed, Family, RandomSource, Result, Run, bail,
    check::Node,
    numeric::{Fixed, IntoReals, IntoRows, per_objective},
    pareto::{Points, Volumes},
    run::Request,
    stage::{Binder, Stage},
};

/// `hypervolume`: the volume above `nadir` that the individual dominates and no row of `baseline` does.
///
/// - `nadir`, finite, one or one per objective.
/// - `baseline`, none by default: rows with a value per objective.
/// - `scale_output = false`: maps the lowest result to 0 and the highest to 1.
///
/// ```
/// # use mies::prelude::*;
/// let mut gain = pipeline!(hypervolume(nadir = 0, baseline = [[2, 2]])).prime(&Space::opaque())?;
/// assert_eq!(gain.scale(&[(); 2], &[[3.0, 2.0], [1.0, 1.0]], &mut Stream::new(1))?, [2.0, 0.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hypervolume {
    nadir: Vec<f64>,
    baseline: Option<Vec<Vec<f64>>>,
    scale_output: bool,
    flat_baseline: Vec<f64>,
    corner: Vec<f64>,
    gathered: Vec<f64>,
    volumes: Volumes,
}

impl Hypervolume {
    /// The volume of the box from `nadir` to each individual.
    pub fn new(nadir: impl IntoReals) -> Self {
        Self {
            nadir: nadir.into_reals(),
            baseline: None,
            scale_output: false,
            flat_baseline: Vec::new(),
            corner: Vec::new(),
            gathered: Vec::new(),
            volumes: Volumes::default(),
        }
    }

    /// Sets the points whose volume does not count.
    pub fn baseline(self, baseline: impl IntoRows<Source = Fixed>) -> Self {
        Self { baseline: Some(baseline.into_rows().0), ..self }
    }

    /// Sets whether the results are mapped to 0..=1.
    pub fn scale_output(self, scale_output: bool) -> Self {
        Self { scale_output, ..self }
    }
}

impl Stage for Hypervolume {
    const NODE: Node<'static> = Node::new("hypervolume", Family::Scalor);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.param("nadir", &mut self.nadir, Allowed::FINITE)?;
        binder.param(
            "baseline",
            &mut self.baseline,
            Allowed::Real(f64::NEG_INFINITY..=f64::INFINITY),
        )?;
        self.flat_baseline = self.baseline.as_deref().unwrap_or_default().concat();
        binder.switch("scale_output", &mut self.scale_output)
    }
}

impl<G> Run<G> for Hypervolume {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        let width = pool.n_objectives;
        let nadir = per_objective("hypervolume", "nadir", &self.nadir, width, &mut self.corner)?;
        if let Some(len) = self.baseline.iter().flatten().map(Vec::len).find(|&len| len != width) {
            bail!(
                Parameter,
                "`baseline` of `hypervolume` has a row of {len} values for {width} objectives"
            );
        }
        let baseline = Points::new(&self.flat_baseline, width);
        let gains = self.volumes.improvements(pool.points(&mut self.gathered), baseline, nadir);
        out.clear();
        out.extend(gains.iter().map(|&gain| saturated(gain)));
        if self.scale_output {
            stretch(out);
        }
        Ok(())
    }
}
