use super::{Surrogate, geometric_size, screen::Screen};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    run::Request,
    selector::Best,
    stage::{Binder, Stage},
};

/// `surprog(sel = best)`: picks one candidate after the other by a surrogate's predicted mean, from
/// a pool that grows or shrinks. With n picks, Pᵢ runs geometrically from n × `pool_factor` to
/// n × `pool_factor_last`, and pick i is `sel`'s among the first Pᵢ − i candidates that are left.
/// The prefix of `sel` is `select.`.
///
/// - `surrogate`: a [`Surrogate`]. It is fitted to each objective in turn.
/// - `pool_factor = 1`, at least 1. At 1 nothing is fitted, and the first candidates pass.
/// - `pool_factor_last`, by default the same.
///
/// ```
/// # use mies::prelude::*;
/// # struct Rising;
/// # impl Surrogate<u8> for Rising {
/// #     fn fit(&mut self, _: &Space<u8>, _: &[u8], _: &[f64]) -> mies::Result<()> { Ok(()) }
/// #     fn predict(&self, _: &Space<u8>, &x: &u8) -> Prediction { Prediction::new(x.into(), 0.0) }
/// # }
/// let mut filter = pipeline!(surprog(surrogate = Rising, pool_factor = 2)).prime(&Space::opaque())?;
/// assert_eq!(filter.needed_input(2), 4);
/// assert_eq!(filter.filter(&[5, 9, 1, 7], &[0], &[0.0], 2, &mut Stream::new(1))?, [1, 3]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surprog<Sel = Best, S = ()> {
    screen: Screen<Sel, S>,
    pool_factor: f64,
    pool_factor_last: Option<f64>,
}

impl<Sel, S> Surprog<Sel, S> {
    /// Lets `selector` choose by the predictions of `surrogate`.
    pub fn new(selector: Sel, surrogate: S) -> Self {
        Self { screen: Screen::new(selector, surrogate), pool_factor: 1.0, pool_factor_last: None }
    }

    /// Sets the size of the first pick's pool, as a multiple of the number of picks.
    pub fn pool_factor(self, pool_factor: f64) -> Self {
        Self { pool_factor, ..self }
    }

    /// Sets the same for the last pick.
    pub fn pool_factor_last(self, factor: f64) -> Self {
        Self { pool_factor_last: Some(factor), ..self }
    }

    /// Its selector.
    pub fn selector(&self) -> &Sel {
        &self.screen.selector
    }

    /// Its surrogate, as it was last fitted.
    pub fn surrogate(&self) -> &S {
        &self.screen.surrogate
    }

    fn pool_size(&self, i: usize, n: usize) -> usize {
        let last = self.pool_factor_last.unwrap_or(self.pool_factor);
        geometric_size(n as f64 * self.pool_factor, n as f64 * last, i, n).max(n)
    }
}

impl<Sel: Stage, S> Stage for Surprog<Sel, S> {
    const NODE: Node<'static> =
        Node::holder("surprog", Family::Filtor, Family::Selector, &[Sel::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.screen.bind(binder)?;
        binder.param("pool_factor", &mut self.pool_factor, Allowed::Real(1.0..=f64::MAX))?;
        binder.param("pool_factor_last", &mut self.pool_factor_last, Allowed::Real(1.0..=f64::MAX))
    }
}

impl<G, Sel: Run<G>, S: Surrogate<G>> Run<G> for Surprog<Sel, S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Filter { candidates, known, n, out } = request else {
            return request.misplaced();
        };
        if candidates.len() == n || !self.screen.predict(candidates, known)? {
            out.extend(0..n);
            return Ok(());
        }
        self.screen.left.clear();
        self.screen.left.extend(0..candidates.len());
        (0..n).try_for_each(|i| {
            let among = self.pool_size(i, n) - i;
            self.screen.pick((candidates, known), among, 1, out, rng)
        })
    }

    fn needed_input(&self, n: usize) -> usize {
        self.pool_size(0, n).max(self.pool_size(n.saturating_sub(1), n))
    }
}
