//! Selectors of survivors, without their types.

use std::fmt;

use mies_core::__private::{Node, Run};
use mies_core::{Pool, Prime, Primed, Result, Space, Stream};

use crate::pipeline;

pub(super) trait Survive<G>: fmt::Display + Send {
    fn node(&self) -> &'static Node;

    /// Replaces `picks` by `n` places in the pool.
    fn select(
        &mut self,
        pool: Pool<G>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()>;
}

pub(super) fn primed<'a, G: 'a, Op: Run<G> + Send + 'a>(
    selector: Op,
    space: &Space<G>,
) -> Result<Box<dyn Survive<G> + 'a>> {
    Ok(Box::new(selector.prime_late(space)?))
}

impl<G, Op: Run<G> + Send> Survive<G> for Primed<Op, G> {
    fn node(&self) -> &'static Node {
        const { &Op::NODE }
    }

    fn select(
        &mut self,
        pool: Pool<G>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        self.select_in(pool, n, n, picks, rng)
    }
}

/// The default, for any number of objectives.
pub(super) fn best<'a, G: 'a>(space: &Space<G>) -> Result<Box<dyn Survive<G> + 'a>> {
    let one = primed(pipeline!(best), space)?;
    let several = primed(pipeline!(best(nondom)), space)?;
    Ok(Box::new(Best { one, several }))
}

struct Best<'a, G> {
    one: Box<dyn Survive<G> + 'a>,
    several: Box<dyn Survive<G> + 'a>,
}

impl<G> Survive<G> for Best<'_, G> {
    fn node(&self) -> &'static Node {
        self.several.node()
    }

    fn select(
        &mut self,
        pool: Pool<G>,
        n: usize,
        picks: &mut Vec<usize>,
        rng: &mut Stream,
    ) -> Result<()> {
        let selector = if pool.n_objectives() == 1 { &mut self.one } else { &mut self.several };
        selector.select(pool, n, picks, rng)
    }
}

impl<G> fmt::Display for Best<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("by default")
    }
}
