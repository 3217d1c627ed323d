//! Selectors of survivors, without their types.

use mies_core::__private::Run;
use mies_core::{Family, Primed, Result, Space, Stream};

use super::ranked::{AnyPool, Ranked};
use crate::archive::{Id, Results};
use crate::pipeline;

/// Replaces the picks by so many places in the pool.
type Pick<'a> =
    Box<dyn FnMut(AnyPool, usize, &mut Vec<usize>, &mut Stream) -> Result<()> + Send + 'a>;

/// With a selector that looks at no individual.
fn by_fitness(mut selector: Primed<impl Run<()> + Send + 'static, ()>) -> Pick<'static> {
    Box::new(move |pool, n, picks, rng| selector.select_in(pool.ranks, n, n, picks, rng))
}

pub(super) struct Survival<'a> {
    pub family: Family,
    pub is_selector: bool,
    pub multi_objective: bool,
    /// How it is written.
    pub text: String,
    selectors: Selectors<'a>,
}

enum Selectors<'a> {
    Chosen(Pick<'a>),
    /// `best`, for one objective and for several. They need only the fitness, so no individual is
    /// copied for them.
    Best([Pick<'static>; 2]),
}

impl<'a> Survival<'a> {
    pub fn chosen<G: Clone + 'static, Op: Run<G> + Send + 'a>(mut selector: Primed<Op, G>) -> Self {
        let (text, family) = (selector.to_string(), selector.family());
        let (is_selector, multi_objective) =
            (selector.node().can_be(Family::Selector), selector.multi_objective());
        let pick: Pick =
            Box::new(move |pool, n, picks, rng| selector.select_in(pool.typed(), n, n, picks, rng));
        Self { family, is_selector, multi_objective, text, selectors: Selectors::Chosen(pick) }
    }

    pub fn best() -> Result<Self> {
        let (space, family) = (&Space::opaque(), Family::Selector);
        let selectors = Selectors::Best([
            by_fitness(pipeline!(best).prime(space)?),
            by_fitness(pipeline!(best(nondom)).prime(space)?),
        ]);
        Ok(Self {
            family,
            is_selector: true,
            multi_objective: true,
            text: "by default".into(),
            selectors,
        })
    }

    /// Replaces `picks` by `n` places among `ids`, with `ranked` as scratch.
    pub fn select(
        &mut self,
        ranked: &mut Ranked,
        archive: Results<'_>,
        ids: impl Iterator<Item = Id>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        match &mut self.selectors {
            Selectors::Chosen(pick) => {
                ranked.load(archive, ids);
                pick(ranked.pool(), n, picks, rng)
            }
            Selectors::Best(best) => {
                ranked.rank(archive, ids);
                best[usize::from(archive.n_objectives() > 1)](ranked.pool(), n, picks, rng)
            }
        }
    }
}
