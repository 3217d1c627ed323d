//! From the user's settings to a strategy.

use std::marker::PhantomData;

use mies_core::{Result, Space, bail};

use super::builtin::Builtin;
use super::evolution::{Evolution, Pipelines};
use crate::search::{Plan, Search, Strategy};

/// The largest population, and the largest generation.
pub(super) const MAX_SIZE: usize = 1 << 24;

/// Makes a strategy. Unlike a boxed closure, it lets an `Optimizer`'s lifetime shrink, so that one
/// that was passed in can still take a closure that borrows a local.
pub(crate) trait Factory<G>: Send {
    fn build<'s>(self: Box<Self>, space: &Space<G>, plan: &Plan) -> Result<Box<dyn Search<G> + 's>>
    where
        Self: 's;
}

/// A closure as a [`Factory`], with the type that it makes.
struct Making<F, S>(F, PhantomData<fn() -> S>);

impl<G, S: Search<G>, F: FnOnce(&Space<G>, &Plan) -> Result<S> + Send> Factory<G> for Making<F, S> {
    fn build<'s>(self: Box<Self>, space: &Space<G>, plan: &Plan) -> Result<Box<dyn Search<G> + 's>>
    where
        Self: 's,
    {
        Ok(Box::new(self.0(space, plan)?))
    }
}

/// What the user asked to search with.
pub(crate) struct Choice<'a, G> {
    named: Option<Box<dyn Factory<G> + 'a>>,
    pub pipelines: Pipelines<'a, G>,
}

impl<G> Default for Choice<'_, G> {
    fn default() -> Self {
        Self { named: None, pipelines: Pipelines::NONE }
    }
}

impl<'a, G: Clone + Send + 'static> Choice<'a, G> {
    /// Searches with the strategy that `make` gives when the run starts.
    pub fn set<S: Search<G> + 'a>(
        &mut self,
        make: impl FnOnce(&Space<G>, &Plan) -> Result<S> + Send + 'a,
    ) {
        self.named = Some(Box::new(Making(make, PhantomData)));
    }

    pub fn build(self, space: &Space<G>, plan: &Plan) -> Result<Box<dyn Search<G> + 'a>> {
        for (name, size) in [("mu", plan.mu), ("lambda", plan.lambda)] {
            if let Some(size) = size.filter(|size| !(1..=MAX_SIZE).contains(size)) {
                bail!(Setup, "`{name}` is {size}, but must be at least 1 and at most 2^24");
            }
        }
        let is_evolution = !self.pipelines.is_empty() || plan.n_elite.is_some();
        if is_evolution
            && (self.named.is_some()
                || !matches!(plan.strategy, Strategy::Auto | Strategy::SelfAdaptive))
        {
            let own = if self.named.is_some() { "`batches`" } else { "the chosen strategy" };
            bail!(
                Setup,
                "{own} breeds and selects in its own way; drop it, or drop `offspring`, \
                 `survival` and `comma`"
            );
        }
        match self.named {
            Some(factory) => factory.build(space, plan),
            None if is_evolution || plan.strategy == Strategy::SelfAdaptive => {
                Ok(Box::new(Evolution::new(space, *plan, self.pipelines)?))
            }
            None => Ok(Box::new(Builtin::new(space, *plan)?)),
        }
    }
}
