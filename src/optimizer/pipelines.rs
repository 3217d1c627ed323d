//! The settings that say how to search: pipelines, or a strategy's name in their place.

use mies_core::__private::Run;
use mies_core::__private::marks::{Admits, Carries, Meets};

use super::Optimizer;
use crate::Adaptive;
use crate::search::Strategy;
use crate::strategy::Carrier;

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// Breeds each generation with exactly this pipeline, which starts with a selector. If it holds
    /// `self_adaptive`, the optimiser keeps the step sizes.
    ///
    /// Its selector sees every objective with the sign that makes larger better. A filtor at its end
    /// picks among new candidates that pass [`feasible`](Self::feasible), and knows the latest
    /// 10,000 evaluations and the population.
    pub fn offspring<Op, I>(mut self, pipeline: Op) -> Self
    where
        Op: Carries<G, Individual = I> + Meets<I> + Run<I> + Send + 'a,
        <Op as Meets<I>>::Field: Admits<<Op as Meets<I>>::Op, <Op as Meets<I>>::Class>,
        I: Carrier<G>,
    {
        self.settings.choice.pipelines.set_offspring::<G, I>(pipeline, &self.space);
        self
    }

    /// Like [`offspring`](Self::offspring), with only the checks at the start of the run: for an
    /// `impl Run<G>`, and for code that is generic over the genome.
    pub fn offspring_late(mut self, pipeline: impl Run<G> + Send + 'a) -> Self {
        self.settings.choice.pipelines.set_offspring::<G, G>(pipeline, &self.space);
        self
    }

    /// Like [`offspring_late`](Self::offspring_late), for a pipeline that holds `self_adaptive`.
    pub fn adaptive_offspring_late(mut self, pipeline: impl Run<Adaptive<G>> + Send + 'a) -> Self {
        self.settings.choice.pipelines.set_offspring::<G, Adaptive<G>>(pipeline, &self.space);
        self
    }

    /// Chooses the survivors with this selector. With [`offspring`](Self::offspring) alone it is
    /// `best`, or `best(nondom)` for several objectives.
    pub fn survival<Op: Run<G> + Send + 'a>(mut self, selector: Op) -> Self {
        self.settings.choice.pipelines.set_survival(selector, &self.space);
        self
    }
}

impl<G> Optimizer<'_, G> {
    /// Chooses how to search. The default is [`Strategy::Auto`].
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.settings.plan.strategy = strategy;
        self
    }
}
