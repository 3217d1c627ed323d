use crate::{
    RandomSource, Result, Run,
    check::Node,
    run::Request,
    selector::Random,
    stage::{Binder, Stage},
};

/// `null`: changes nothing. As a recombinator it keeps the first `n_indivs_out` of `n_indivs_in`,
/// as a selector it picks 0, 1, 2 and so on, and as a filtor it passes the first candidates.
///
/// - `n_indivs_in = 1`.
/// - `n_indivs_out`, by default the same.
///
/// ```
/// # use mies::prelude::*;
/// let mut first = pipeline!(null(n_indivs_in = 2, n_indivs_out = 1)).prime(&Space::opaque())?;
/// assert_eq!(first.operate(&['a', 'b', 'c', 'd'], &mut Stream::new(1))?, ['a', 'c']);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Null<const N_INDIVS_IN: usize = 1, const N_INDIVS_OUT: usize = 1>;

impl Null {
    /// One to one.
    pub fn new() -> Self {
        Self
    }

    /// Sets the number of parents, and of children.
    pub fn n_indivs_in<const IN: usize>(self) -> Null<IN, IN> {
        Null
    }
}

impl<const IN: usize, const OUT: usize> Null<IN, OUT> {
    /// Sets the number of children.
    pub fn n_indivs_out<const N: usize>(self) -> Null<IN, N> {
        Null
    }
}

impl<const IN: usize, const OUT: usize> Stage for Null<IN, OUT> {
    const NODE: Node<'static> = Node::null(IN, OUT);
    const THINS: bool = true;
    const IDLE: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.arity()
    }
}

impl<G, const IN: usize, const OUT: usize> Run<G> for Null<IN, OUT> {
    fn answer(&mut self, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        match request {
            Request::Select { pool, n, out, .. } => out.extend((0..pool.len()).cycle().take(n)),
            Request::Filter { n, out, .. } => out.extend(0..n),
            Request::Scale { .. } => return request.misplaced(),
        }
        Ok(())
    }
}

/// The second child of `maybe` or `cmpmaybe` where none is given: `null` of the first one's arity,
/// or `random` among selectors.
#[derive(Clone, Debug, Default)]
pub struct Omitted {
    random: Random,
}

impl Omitted {
    /// No second child.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Stage for Omitted {
    const NODE: Node<'static> = Node::DEFAULT;
    const THINS: bool = true;
    const IDLE: bool = true;
}

impl<G> Run<G> for Omitted {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        match request {
            Request::Select { .. } => self.random.answer(request, rng),
            _ => Null::new().answer(request, rng),
        }
    }
}
