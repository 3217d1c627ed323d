mod direct;

use self::direct::{Direct, Shared};
use crate::{
    Allowed, Classes, RandomSource, Result, Run,
    check::Node,
    math::exp,
    numeric::{Fixed, Formula, IntoParam, Param, Source},
    random::Draws,
    space::{Domain, Gene, Part, Raw},
    stage::{Binder, Stage},
    vary::{At, Kernel, Rows, Scales, Site, Tile, View, outlined, run_kernel, unusual},
};

/// `gauss`: adds normal noise to each real and int component, x ← x + σN.
///
/// - `sdev`, from 0 up, one or one per component.
/// - `sdev_is_relative = true`: σ is `sdev` times the component's range, rather than `sdev` itself.
/// - `truncated_normal = false`: results are clamped to the bounds, rather than drawn from the
///   normal that is cut off at them.
///
/// ```
/// # use mies::prelude::*;
/// let line = Space::reals(&[0.0], &[10.0])?;
/// let mut x = vec![5.0];
/// pipeline!(gauss(sdev = 0.01)).prime(&line)?.mutate(&mut x, &mut Stream::new(1))?;
/// assert!(x[0] != 5.0 && (x[0] - 5.0).abs() < 0.5);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gauss<F = Fixed> {
    sdev: Param<F>,
    relative: bool,
    truncated: bool,
    view: View<Direct>,
}

impl<F> Gauss<F> {
    /// Noise with this standard deviation.
    pub fn new(sdev: impl IntoParam<Source = F>) -> Self {
        Self { sdev: sdev.into_param(), relative: true, truncated: false, view: View::default() }
    }

    /// Sets whether `sdev` is a share of the range.
    pub fn sdev_is_relative(self, relative: bool) -> Self {
        Self { relative, ..self }
    }

    /// Sets whether the normal is cut off at the bounds.
    pub fn truncated_normal(self, truncated: bool) -> Self {
        Self { truncated, ..self }
    }
}

impl<F: Source> Stage for Gauss<F> {
    const NODE: Node<'static> = Node::mutator("gauss", Classes::NUMERIC);
    const THINS: bool = true;
    const CELLS_PER_BRANCH: u8 = 4;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.sdev.bind_each("sdev", Allowed::NON_NEGATIVE, binder)?;
        binder.switch("sdev_is_relative", &mut self.relative)?;
        binder.switch("truncated_normal", &mut self.truncated)?;
        if self.relative {
            binder.require_bounds("needs one for a relative `sdev`; give it a range, or set `sdev_is_relative = false`")?;
        }
        let sdevs = (F::WIDTH == 0).then(|| self.sdev.fixed());
        self.view = direct::view(binder, sdevs, self.relative, self.truncated);
        Ok(())
    }
}

impl<G: Part, F: Formula<G>> Run<G> for Gauss<F> {
    run_kernel!(sdev);
}

impl<F: Source> Kernel<1, Direct> for Gauss<F> {
    const CLASSES: Classes = Classes::NUMERIC;
    const SKIPS_UNSEEN: bool = true;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(
        &self,
        [x]: &mut [T; 1],
        at: At<Direct>,
        draws: &mut Draws<S>,
    ) {
        let factor = |shared: &Shared| shared.factor(&self.sdev, at.row, at.component);
        let may_be_log = at.may_be_log && const { T::CLASSES.intersects(Classes::REAL) };
        if let Direct::Shared(shared) = at.prepared
            && let Some(factor) = factor(shared)
        {
            *x = shared.moved(*x, factor * draws.rng.normal());
        } else if let (true, Direct::Log(shared)) = (may_be_log, at.prepared)
            && let Some(factor) = factor(shared)
        {
            *x = shared.scaled(*x, factor * draws.rng.normal());
        } else {
            unusual();
            if !matches!(at.prepared, Direct::Unseen) {
                let sdev = self.sdev.at(at.row, at.component);
                *x = T::from_raw(self.moved(x.to_raw(), at.domain, sdev, draws.rng));
            }
        }
    }

    #[inline(always)]
    fn field<T: Gene>(&self, mut site: impl Site<T, Direct>, rng: &mut impl RandomSource) {
        let (rows, seen) = (site.whole(), site.seen());
        if let (0, Some(rows), &Direct::Shared(shared)) = (F::WIDTH, rows, &seen.prepared) {
            return shared.run(site, rows, rng);
        }
        if site.is_short() || rows.is_none() && matches!(seen.prepared, Direct::Shared(_)) {
            return site.each(self, rng);
        }
        outlined(move || {
            if let (Some(rows), Direct::Separate(separate)) = (rows, &seen.prepared) {
                return rows.starts().for_each(|row| separate.run(site.slice(row), rng));
            }
            if seen.ruler.is_none() {
                return site.each(self, rng);
            }
            site.tiled((1, 1), &self.sdev, rng, |tile, scales, rng| {
                formula(tile, scales, self.relative, self.truncated, rng);
            });
        });
    }
}

fn formula(
    tile: &mut Tile,
    scales: Scales,
    relative: bool,
    cut_off: bool,
    rng: &mut impl RandomSource,
) {
    let sigma = |tile: &Tile, i: usize| {
        tile.param[i] * if relative { tile.ceiling[i] - tile.floor[i] } else { 1.0 }
    };
    if cut_off {
        tile.measure(scales, 1);
        for i in 0..tile.len {
            tile.moves[0][i] = truncated(sigma(tile, i), tile.below[i], tile.above[i], rng);
        }
        return;
    }
    tile.vectorised(
        #[inline(always)]
        |tile, len| {
            rng.fill_normal(&mut tile.moves[0][..tile.len]);
            (0..len).for_each(|i| tile.moves[0][i] *= sigma(tile, i));
        },
    );
}

impl<F> Gauss<F> {
    /// One cell, on any scale.
    #[inline(never)]
    fn moved(&self, x: Raw, domain: &Domain, sdev: f64, rng: &mut impl RandomSource) -> Raw {
        let sigma = sdev * if self.relative { domain.width() } else { domain.per_unit() };
        let noise = if self.truncated {
            truncated(sigma, domain.below(x), domain.above(x), rng)
        } else {
            sigma * rng.normal()
        };
        domain.moved(x, noise)
    }
}

/// Normal noise in `-below..=above`, by rejection. At least 47% of the proposals are accepted.
#[inline]
fn truncated(sigma: f64, below: f64, above: f64, rng: &mut impl RandomSource) -> f64 {
    let (below, above) = (below.max(0.0), above.max(0.0));
    if sigma == 0.0 || sigma.is_nan() {
        return 0.0;
    }
    let width = below + above;
    loop {
        if width / 2.0 >= sigma {
            let noise = sigma * rng.normal();
            if !(noise < -below || noise > above) {
                return noise;
            }
        } else {
            let noise = rng.uniform() * width - below;
            let z = noise / sigma;
            if rng.coin(exp(-0.5 * z * z)) || z.is_nan() {
                return noise;
            }
        }
    }
}
