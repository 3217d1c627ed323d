//! Selectors of survivors, without their types.

use mies_core::__private::{Node, Run};
use mies_core::{Family, Pool, Primed, Result, Space, Stream};

use super::ranked::Ranked;
use crate::archive::{Archive, Id};
use crate::pipeline;

/// Replaces the picks by so many places in the pool.
type Pick<'a, G> =
    Box<dyn FnMut(Pool<G>, usize, &mut Vec<usize>, &mut Stream) -> Result<()> + Send + 'a>;

fn picking<'a, G: 'a>(mut selector: Primed<impl Run<G> + Send + 'a, G>) -> Pick<'a, G> {
    Box::new(move |pool, n, picks, rng| selector.select_in(pool, n, n, picks, rng))
}

pub(super) struct Survival<'a, G> {
    pub node: Node,
    /// How it is written.
    pub text: String,
    selectors: Selectors<'a, G>,
}

enum Selectors<'a, G> {
    Chosen(Pick<'a, G>),
    /// `best`, for one objective and for several. They need only the fitness, so no individual is
    /// copied for them.
    Best([Pick<'static, ()>; 2], Space<()>),
}

impl<'a, G: Clone> Survival<'a, G> {
    pub fn chosen<Op: Run<G> + Send + 'a>(selector: Primed<Op, G>) -> Self
    where
        G: 'a,
    {
        let text = selector.to_string();
        Self { node: Op::NODE, text, selectors: Selectors::Chosen(picking(selector)) }
    }

    pub fn best() -> Result<Self> {
        let (space, node) = (Space::opaque(), Node::new("best", Family::Selector));
        let selectors = Selectors::Best(best_on(&space)?, space);
        Ok(Self { node, text: "by default".into(), selectors })
    }

    /// Replaces `picks` by `n` places among `ids`, with `ranked` as scratch.
    pub fn select(
        &mut self,
        ranked: &mut Ranked<G>,
        archive: &Archive<G>,
        ids: impl Iterator<Item = Id>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        match &mut self.selectors {
            Selectors::Chosen(pick) => {
                ranked.load(archive, ids);
                pick(ranked.pool(archive.space()), n, picks, rng)
            }
            Selectors::Best(best, space) => {
                ranked.rank(archive, ids, |_, _| {});
                let pool = ranked.fitness_pool(space);
                best[usize::from(pool.n_objectives() > 1)](pool, n, picks, rng)
            }
        }
    }
}

/// It is not generic, so that users do not compile the two.
fn best_on(space: &Space<()>) -> Result<[Pick<'static, ()>; 2]> {
    Ok([picking(pipeline!(best).prime(space)?), picking(pipeline!(best(nondom)).prime(space)?)])
}
