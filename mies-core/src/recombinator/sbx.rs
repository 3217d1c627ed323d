use super::{pair, pair_operator};
use crate::{
    Allowed, Classes, RandomSource, Result,
    check::Node,
    math::pow,
    param::{Formula, Source},
    simd::dispatch,
    space::{Gene, Part},
    stage::{Binder, Run, Stage},
    vary::{Kernel, Site, Tile, View, run_kernel},
};

pair_operator! {
    /// `sbx`: Deb's simulated binary crossover of each real and int component.
    ///
    /// The children lie β times as far from the parents' middle as the parents do. β has the density
    /// ½(n + 1)βⁿ up to 1 and ½(n + 1)/βⁿ⁺² beyond, cut off at each child's bound. One uniform sets
    /// both, and a fair coin decides which child gets which. Equal parents are left alone.
    ///
    /// - `n = 1`, from 0 up, one or one per component: the higher, the nearer the parents.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut cross = pipeline!(sbx(n = 15)).prime(&Space::reals(&[-99.0], &[99.0])?)?;
    /// let children = cross.operate(&[vec![1.0], vec![2.0]], &mut Stream::new(1))?;
    /// assert!((children[0][0] + children[1][0] - 3.0).abs() < 1e-9);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Sbx(n: IntoParam::into_param = 1.0)
}

impl<F: Source, const BOTH: bool> Stage for Sbx<F, BOTH> {
    const NODE: Node = pair("sbx", BOTH, <Self as Kernel>::CLASSES);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        self.n.bind_each("n", Allowed::NON_NEGATIVE, binder)?;
        binder.constant("keep_complement", BOTH)
    }
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Sbx<F, BOTH> {
    run_kernel!(n);
}

impl<F: Source, const BOTH: bool> Kernel for Sbx<F, BOTH> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, site: &mut impl Site<T>, rng: &mut impl RandomSource) {
        Tile::run(site, const { Self::NODE.arity() }, &self.n, formula, rng);
    }
}

fn formula(tile: &mut Tile) {
    dispatch(
        #[inline(always)]
        || {
            for i in 0..tile.len.min(tile.draws.len()) {
                let (u, first_is_low) = (Tile::uniform(tile.draws[i]), tile.draws[i] & 1 == 0);
                let (middle, power) = (tile.gap[i] / 2.0, tile.param[i] + 1.0);
                let half = middle.abs();
                let low = -half * spread(half / (tile.below[i] + middle), power, u);
                let high = half * spread(half / (tile.above[i] - middle), power, u);
                let (first, second) = if first_is_low { (low, high) } else { (high, low) };
                tile.moves[0][i] = middle + first;
                tile.moves[1][i] = second - middle;
            }
        },
    );
}

/// The quantile `u` of β, where the bound is at β = 1 / `nearness`.
#[inline(always)]
fn spread(nearness: f64, power: f64, u: f64) -> f64 {
    let share = u * (2.0 - pow(nearness, power));
    let (base, exponent) = if share <= 1.0 { (share, 1.0) } else { (2.0 - share, -1.0) };
    pow(base, exponent / power)
}
