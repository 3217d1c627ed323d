//! The parts of a proposer that know the genome's type, behind a trait that does not.

use mies_core::{Result, Stream, Surrogate};

use super::model::{Model, Typed};
use super::shortlist::Shortlist;
use super::{BatchStrategy, Candidates};
use crate::optimizer::Engine;
use crate::store::{LiveStore, Store};
use crate::{Direction, Observer, Optimizer, Stop};

type Configure<'a, G> = Box<dyn Fn(Optimizer<'_, G>) -> Optimizer<'_, G> + Send + 'a>;

pub(super) struct Parts<'a, G, S> {
    pub surrogate: Typed<S, G>,
    pub strategy: Box<dyn BatchStrategy<G> + Send + 'a>,
    pub searcher: Searcher<'a, G>,
}

/// The user's settings for the search on the acquisition function.
pub(super) struct Searcher<'a, G> {
    pub configure: Configure<'a, G>,
    pub observers: Vec<Box<dyn Observer<G> + 'a>>,
}

pub(super) trait AnySearcher {
    /// Adds a random individual to a store.
    fn sample(&self, store: &mut dyn LiveStore, rng: &mut Stream) -> Result<()>;

    /// Starts a search from the individuals in `start`, if there are any.
    fn start(
        &mut self,
        start: &mut dyn LiveStore,
        seed: u64,
        stop: Stop,
    ) -> Result<Box<Engine<'_>>>;
}

impl<G: Clone + Send + 'static> AnySearcher for Searcher<'_, G> {
    fn sample(&self, store: &mut dyn LiveStore, rng: &mut Stream) -> Result<()> {
        let Store { space, individuals } = store.typed_mut::<G>();
        individuals.push(space.sample(rng)?);
        Ok(())
    }

    fn start(
        &mut self,
        start: &mut dyn LiveStore,
        seed: u64,
        stop: Stop,
    ) -> Result<Box<Engine<'_>>> {
        let Store { space, individuals } = start.typed_mut();
        let mut optimizer = Optimizer::new(space.clone())
            .seed(seed)
            .stop(stop)
            .start_from(std::mem::take(individuals));
        for observer in &mut self.observers {
            optimizer = optimizer.observe(&mut **observer);
        }
        Ok((self.configure)(optimizer).directions([Direction::Max]).start()?.engine)
    }
}

/// `'s` is how long the surrogate lives.
pub(super) trait AnyParts<'s> {
    fn split(&mut self) -> (&mut dyn Model<'s>, &mut dyn AnySearcher);

    fn check_strategy(&self) -> Result<()>;

    /// The strategy's picks, unchecked.
    fn choose(&mut self, list: &Shortlist, batch_size: usize) -> Vec<usize>;

    /// Those of the individual at a place.
    fn features(&self, store: &dyn LiveStore, at: usize) -> Vec<f64>;
}

impl<'s, G: Clone + Send + 'static, S: Surrogate<G> + Clone + 's> AnyParts<'s> for Parts<'_, G, S> {
    fn split(&mut self) -> (&mut dyn Model<'s>, &mut dyn AnySearcher) {
        (&mut self.surrogate, &mut self.searcher)
    }

    fn check_strategy(&self) -> Result<()> {
        self.strategy.check()
    }

    fn choose(&mut self, list: &Shortlist, batch_size: usize) -> Vec<usize> {
        self.strategy.choose(&Candidates {
            individuals: &list.individuals.typed().individuals,
            scores: &list.scores,
            batch_size,
            surrogate: &self.surrogate.0,
            archive: list.situation.individuals.typed().pool(list.situation.known.ranks()),
        })
    }

    fn features(&self, store: &dyn LiveStore, at: usize) -> Vec<f64> {
        let Store { space, individuals } = store.typed::<G>();
        space.features(&individuals[at])
    }
}
