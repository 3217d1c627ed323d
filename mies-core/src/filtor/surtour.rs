use super::{Surrogate, geometric_size, screen::Screen};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    fitness::MAX_INDIVIDUALS,
    run::Request,
    selector::Best,
    stage::{Binder, Stage},
};

/// A geometric run needs ends above 0. The least is miesmuschel's.
const SIZES: Allowed = Allowed::Real(1e-100..=f64::MAX);

/// `surtour(sel = best)`: tournaments of consecutive candidates, which `sel` decides by a
/// surrogate's predicted mean. The prefix of `sel` is `select.`.
///
/// - `surrogate`: a [`Surrogate`]. It is fitted to each objective in turn.
/// - `per_tournament = 1`: the winners of each. The last has as many as are still missing.
/// - `tournament_size = 1`, and `tournament_size_last`, by default the same, each from 10⁻¹⁰⁰ up: the
///   sizes run geometrically between them, and are then rounded and raised to `per_tournament`.
///
/// ```
/// # use mies::prelude::*;
/// # struct Rising;
/// # impl Surrogate<u8> for Rising {
/// #     fn fit(&mut self, _: &Space<u8>, _: &[u8], _: &[f64]) -> mies::Result<()> { Ok(()) }
/// #     fn predict(&self, _: &Space<u8>, &x: &u8) -> Prediction { Prediction::new(x.into(), 0.0) }
/// # }
/// let mut filter = pipeline!(surtour(surrogate = Rising, tournament_size = 2)).prime(&Space::opaque())?;
/// assert_eq!(filter.filter(&[7, 9, 2, 1], &[0], &[0.0], 2, &mut Stream::new(1))?, [1, 2]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surtour<Sel = Best, S = ()> {
    screen: Screen<Sel, S>,
    per_tournament: usize,
    size: f64,
    size_last: Option<f64>,
}

impl<Sel, S> Surtour<Sel, S> {
    /// Lets `selector` choose by the predictions of `surrogate`.
    pub fn new(selector: Sel, surrogate: S) -> Self {
        Self {
            screen: Screen::new(selector, surrogate),
            per_tournament: 1,
            size: 1.0,
            size_last: None,
        }
    }

    /// Sets the number of winners of each tournament.
    pub fn per_tournament(self, per_tournament: usize) -> Self {
        Self { per_tournament, ..self }
    }

    /// Sets the size of the first tournament.
    pub fn tournament_size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// Sets the size of the last tournament.
    pub fn tournament_size_last(self, size: f64) -> Self {
        Self { size_last: Some(size), ..self }
    }

    /// Its selector.
    pub fn selector(&self) -> &Sel {
        &self.screen.selector
    }

    /// Its surrogate, as it was last fitted.
    pub fn surrogate(&self) -> &S {
        &self.screen.surrogate
    }

    fn size_of(&self, i: usize, n_tournaments: usize) -> usize {
        let last = self.size_last.unwrap_or(self.size);
        geometric_size(self.size, last, i, n_tournaments).max(self.per_tournament)
    }
}

impl<Sel: Stage, S> Stage for Surtour<Sel, S> {
    const NODE: Node<'static> =
        Node::holder("surtour", Family::Filtor, Family::Selector, &[Sel::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.screen.bind(binder)?;
        binder.param("per_tournament", &mut self.per_tournament, Allowed::COUNT)?;
        binder.param("tournament_size", &mut self.size, SIZES)?;
        binder.param("tournament_size_last", &mut self.size_last, SIZES)
    }
}

impl<G, Sel: Run<G>, S: Surrogate<G>> Run<G> for Surtour<Sel, S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Filter { candidates, known, n, out } = request else {
            return request.misplaced();
        };
        if candidates.len() == n || !self.screen.predict(candidates, known)? {
            out.extend(0..n);
            return Ok(());
        }
        let (n_tournaments, mut start) = (n.div_ceil(self.per_tournament), 0);
        for i in 0..n_tournaments {
            let size = self.size_of(i, n_tournaments);
            let n_winners = self.per_tournament.min(n - i * self.per_tournament);
            self.screen.left.clear();
            self.screen.left.extend(start..start + size);
            self.screen.pick((candidates, known), size, n_winners, out, rng)?;
            start += size;
        }
        Ok(())
    }

    fn needed_input(&self, n: usize) -> usize {
        let count = n.div_ceil(self.per_tournament);
        let (first, last) = (self.size_of(0, 2), self.size_of(1, 2));
        // Beyond what any population holds, a bound saves counting for ever.
        if first == last || count > MAX_INDIVIDUALS {
            return count.saturating_mul(first.max(last));
        }
        (0..count).fold(0, |sum, i| sum.saturating_add(self.size_of(i, count)))
    }
}
