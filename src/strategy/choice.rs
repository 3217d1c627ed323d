//! From the user's settings to a strategy.

use mies_core::{Result, Space, bail};

use super::builtin::Builtin;
use super::evolution::{Evolution, Pipelines};
use crate::search::{Plan, Search, Strategy};
use crate::store::LiveStore;

/// The largest population, and the largest generation.
pub(super) const MAX_SIZE: usize = 1 << 24;

/// Makes a strategy. Unlike a boxed closure, it lets an `Optimizer`'s lifetime shrink, so that one
/// that was passed in can still take a closure that borrows a local.
pub(crate) trait Factory: Send {
    fn build<'s>(self: Box<Self>, space: &Space<()>, plan: &Plan) -> Result<Box<dyn Search + 's>>
    where
        Self: 's;
}

/// What the user asked to search with.
#[derive(Default)]
pub(crate) struct Choice<'a> {
    named: Option<Box<dyn Factory + 'a>>,
    pub pipelines: Pipelines<'a>,
}

impl<'a> Choice<'a> {
    /// Searches with the strategy that `factory` makes when the run starts.
    pub fn set(&mut self, factory: Box<dyn Factory + 'a>) {
        self.named = Some(factory);
    }

    pub fn build(
        self,
        space: &Space<()>,
        store: &dyn LiveStore,
        plan: &Plan,
    ) -> Result<Box<dyn Search + 'a>> {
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
        if let Some(share) = plan.step_size {
            let takes_steps = matches!(plan.strategy, Strategy::Auto | Strategy::Cma);
            if !(share > 0.0 && share.is_finite()) {
                bail!(Setup, "`step_size` is {share}, but must be finite and above 0");
            } else if is_evolution || self.named.is_some() || !takes_steps {
                bail!(
                    Setup,
                    "`step_size` is the first step of `Strategy::Auto` and `Cma`, and this search \
                     has its own; drop it, and set an operator's `sdev` or draw the first \
                     generation with `start_with`"
                );
            }
        }
        match self.named {
            Some(factory) => factory.build(space, plan),
            None if is_evolution || plan.strategy == Strategy::SelfAdaptive => {
                Ok(Box::new(Evolution::new(space, store, *plan, self.pipelines)?))
            }
            None => Ok(Box::new(Builtin::new(space, *plan)?)),
        }
    }
}
