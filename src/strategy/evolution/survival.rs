//! Selectors of survivors, without their types.

use std::fmt;

use mies_core::__private::{Node, Run};
use mies_core::{Prime, Primed, Result, Space, Stream};

use super::ranked::Ranked;
use crate::archive::{Archive, Id};
use crate::pipeline;

pub(super) trait Survive<G>: fmt::Display + Send {
    fn node(&self) -> &'static Node;

    /// Replaces `picks` by `n` places among `ids`, with `ranked` as scratch.
    fn select(
        &mut self,
        ranked: &mut Ranked<G>,
        archive: &Archive<G>,
        ids: &[Id],
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()>;
}

pub(super) fn primed<'a, G: Clone + 'a, Op: Run<G> + Send + 'a>(
    selector: Op,
    space: &Space<G>,
) -> Result<Box<dyn Survive<G> + 'a>> {
    Ok(Box::new(selector.prime_late(space)?))
}

impl<G: Clone, Op: Run<G> + Send> Survive<G> for Primed<Op, G> {
    fn node(&self) -> &'static Node {
        const { &Op::NODE }
    }

    fn select(
        &mut self,
        ranked: &mut Ranked<G>,
        archive: &Archive<G>,
        ids: &[Id],
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        ranked.load(archive, ids.iter().copied());
        self.select_in(ranked.pool(archive.space()), n, n, picks, rng)
    }
}

/// The default, for any number of objectives.
pub(super) fn best<'a, G: Clone>() -> Result<Box<dyn Survive<G> + 'a>> {
    let space = Space::opaque();
    let one = pipeline!(best).prime_late(&space)?;
    let several = pipeline!(best(nondom)).prime_late(&space)?;
    Ok(Box::new(Best { one, several, space }))
}

/// It needs only the fitness, so no individual is copied for it.
struct Best<One, Several> {
    one: Primed<One, ()>,
    several: Primed<Several, ()>,
    space: Space<()>,
}

impl<G: Clone, One: Run<()> + Send, Several: Run<()> + Send> Survive<G> for Best<One, Several> {
    fn node(&self) -> &'static Node {
        const { &Several::NODE }
    }

    fn select(
        &mut self,
        ranked: &mut Ranked<G>,
        archive: &Archive<G>,
        ids: &[Id],
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        ranked.rank(archive, ids.iter().copied(), |_, _| {});
        let pool = ranked.fitness_pool(&self.space);
        match pool.n_objectives() {
            1 => self.one.select_in(pool, n, n, picks, rng),
            _ => self.several.select_in(pool, n, n, picks, rng),
        }
    }
}

impl<One, Several> fmt::Display for Best<One, Several> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("by default")
    }
}
