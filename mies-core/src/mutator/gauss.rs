use crate::{
    Allowed, Classes, RandomSource, Result,
    check::Node,
    math::exp,
    param::{Fixed, Formula, IntoParam, Param, Source},
    simd::dispatch,
    space::{Domain, Gene, Part, Raw, clamp},
    stage::{Binder, Run, Stage},
    vary::{Kernel, Rows, Site, View, run_kernel},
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
    view: View,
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

    #[inline(always)]
    fn sigma(&self, sdev: f64, domain: &Domain) -> f64 {
        sdev * if self.relative { domain.width() } else { domain.per_unit() }
    }
}

impl<F: Source> Stage for Gauss<F> {
    const NODE: Node = Node::mutator("gauss", <Self as Kernel>::CLASSES);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.sdev.bind_each("sdev", Allowed::NON_NEGATIVE, binder)?;
        binder.switch("sdev_is_relative", &mut self.relative)?;
        binder.switch("truncated_normal", &mut self.truncated)?;
        if self.relative {
            binder.require_bounds("needs one for a relative `sdev`; give it a range, or set `sdev_is_relative = false`")?;
        }
        self.view = View::new(binder);
        Ok(())
    }
}

impl<G: Part, F: Formula<G>> Run<G> for Gauss<F> {
    run_kernel!(sdev);
}

impl<F: Source> Kernel for Gauss<F> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, site: &mut impl Site<T>, rng: &mut impl RandomSource) {
        if let (Some(rows), Some((lower, upper)), Some(sdev)) =
            (site.whole(), site.plain(), self.sdev.uniform())
            && let sigma = self.sigma(sdev, site.field().domain(0))
            && sigma.is_normal()
            && !self.truncated
        {
            return dispatch(
                #[inline(always)]
                || {
                    for row in rows.starts() {
                        rng.zip_normal(site.slice(row), |x, noise| {
                            let moved = x.to_raw().real() + sigma * noise;
                            *x = T::from_raw(Raw::from_real(clamp(moved, lower, upper)));
                        });
                    }
                },
            );
        }
        site.each(rng, |site, at, rng| {
            let (x, domain) = (site.get(at, 0), at.domain);
            let sigma = self.sigma(self.sdev.at(at.row, at.component), domain);
            let noise = if self.truncated {
                truncated(sigma, domain.below(x), domain.above(x), rng)
            } else {
                sigma * rng.normal()
            };
            site.set(at, 0, domain.moved(x, noise));
        });
    }
}

/// Normal noise in `-below..=above`, by rejection. At least 47% of the proposals are accepted.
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
