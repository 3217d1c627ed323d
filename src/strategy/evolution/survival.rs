//! Selectors of survivors, without their types.

use std::fmt;

use mies_core::__private::{Node, Run};
use mies_core::{Pool, Primed, Result, Space, Stream};

use super::ranked::Ranked;
use crate::archive::{Archive, Id};
use crate::pipeline;

pub(super) trait Survive<G>: fmt::Display + Send {
    fn node(&self) -> &'static Node;

    /// Replaces `picks` by `n` places in the pool.
    fn pick(
        &mut self,
        pool: Pool<G>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()>;
}

impl<G, Op: Run<G> + Send> Survive<G> for Primed<Op, G> {
    fn node(&self) -> &'static Node {
        const { &Op::NODE }
    }

    fn pick(
        &mut self,
        pool: Pool<G>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        self.select_in(pool, n, n, picks, rng)
    }
}

pub(super) enum Survival<'a, G> {
    Chosen(Box<dyn Survive<G> + 'a>),
    /// `best`, for one objective and for several. They need only the fitness, so no individual is
    /// copied for them.
    Best([Box<dyn Survive<()>>; 2], Space<()>),
}

impl<G: Clone> Survival<'_, G> {
    pub fn best() -> Result<Self> {
        let space = Space::opaque();
        Ok(Self::Best(best_on(&space)?, space))
    }

    pub fn node(&self) -> &'static Node {
        match self {
            Self::Chosen(selector) => selector.node(),
            Self::Best([_, several], _) => several.node(),
        }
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
        match self {
            Self::Chosen(selector) => {
                ranked.load(archive, ids);
                selector.pick(ranked.pool(archive.space()), n, picks, rng)
            }
            Self::Best(selectors, space) => {
                ranked.rank(archive, ids, |_, _| {});
                let pool = ranked.fitness_pool(space);
                selectors[usize::from(pool.n_objectives() > 1)].pick(pool, n, picks, rng)
            }
        }
    }
}

/// It is not generic, so that users do not compile the two.
fn best_on(space: &Space<()>) -> Result<[Box<dyn Survive<()>>; 2]> {
    Ok([Box::new(pipeline!(best).prime(space)?), Box::new(pipeline!(best(nondom)).prime(space)?)])
}

impl<G> fmt::Display for Survival<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chosen(selector) => selector.fmt(f),
            Self::Best(..) => f.write_str("by default"),
        }
    }
}
