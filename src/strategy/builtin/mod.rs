//! The strategies that need no pipeline. They search on coordinates, whatever the individual's type.

mod annealing;
mod axis;
#[cfg(feature = "surrogate")]
mod bayesian;
mod ceilings;
mod chain;
mod change;
mod cma;
mod crossing;
mod cycle;
mod differential;
mod forecast;
mod frame;
mod gaussian;
mod genetic;
mod guide;
mod leniency;
mod prices;
#[cfg(feature = "surrogate")]
mod prospect;
mod repertoire;
mod restarts;
mod run;
mod score;
mod shapes;
mod single;
mod state;
mod sweep;
mod thermometer;
mod thinning;

use mies_core::{Result, Space, Stream, bail};

use crate::archive::{Id, Results};
use crate::codec::{Reader, Writer};
use crate::search::{Plan, Proposal, Search, Strategy};
#[cfg(feature = "surrogate")]
use bayesian::Bayesian;
use frame::Frame;
use genetic::Genetic;
use repertoire::joints;
use single::Single;
use state::{State, Way};

/// How many candidates are tried for one that is feasible, or new.
const ATTEMPTS: usize = 10;

pub(crate) struct Builtin {
    space: Space<()>,
    plan: Plan,
    /// There is none before the first results, which show the number of objectives.
    begun: Option<Begun>,
}

#[derive(Clone)]
struct Begun {
    frame: Frame,
    method: Method,
}

#[derive(Clone)]
enum Method {
    Single(Single),
    Genetic(Box<Genetic>),
    #[cfg(feature = "surrogate")]
    Bayesian(Box<Bayesian>),
}

impl Builtin {
    pub fn new(space: &Space<()>, plan: Plan) -> Result<Self> {
        space.layout().require_transparent()?;
        Ok(Self { space: space.clone(), plan, begun: None })
    }

    fn method(&self, frame: &Frame, archive: Results<'_>) -> Method {
        let layout = self.space.layout();
        #[cfg(feature = "surrogate")]
        if self.plan.strategy == Strategy::Bayesian {
            return Method::Bayesian(
                Bayesian::new(layout, frame, self.plan, archive.n_objectives()).into(),
            );
        }
        if self.plan.strategy == Strategy::Genetic || archive.n_objectives() > 1 {
            return Method::Genetic(Genetic::new(layout, frame, self.plan).into());
        }
        Method::Single(Single::new(layout, frame, self.plan))
    }
}

impl Begun {
    /// Loading needs the archive.
    fn exchange(
        &mut self,
        space: &Space<()>,
        archive: Option<Results<'_>>,
        way: Way,
    ) -> Result<()> {
        let state = &mut State::new(way)?;
        self.frame.exchange(space.layout(), state)?;
        match &mut self.method {
            Method::Single(single) => single.exchange(space.layout(), &self.frame, state),
            Method::Genetic(genetic) => genetic.exchange(&self.frame, archive, state),
            #[cfg(feature = "surrogate")]
            Method::Bayesian(bayesian) => bayesian.exchange(space.layout(), &self.frame, state),
        }
    }
}

impl Search for Builtin {
    fn reset(&mut self) {
        self.begun = None;
    }

    fn initial_size(&self) -> usize {
        #[cfg(feature = "surrogate")]
        if self.plan.strategy == Strategy::Bayesian {
            let usual = bayesian::dimension(self.space.layout()) + 2;
            return self.plan.mu.unwrap_or(usual.next_multiple_of(self.plan.lambda.unwrap_or(1)));
        }
        let usual = || cycle::base_size(frame::dimension(self.space.layout()));
        self.plan.mu.or(self.plan.lambda).unwrap_or_else(usual)
    }

    fn appetite(&self) -> usize {
        let next = |usual| self.plan.lambda.unwrap_or(usual);
        match &self.begun {
            Some(Begun { method: Method::Single(single), .. }) => next(single.appetite()),
            Some(Begun { frame, method: Method::Genetic(genetic) }) => genetic.n_children(frame),
            #[cfg(feature = "surrogate")]
            Some(Begun { method: Method::Bayesian(bayesian), .. }) => bayesian.lambda(),
            None if self.plan.strategy == Strategy::Differential => {
                let size = cycle::differential_size(frame::dimension(self.space.layout()));
                next(self.plan.mu.unwrap_or(size)).max(self.initial_size())
            }
            None => next(0).max(self.initial_size()),
        }
    }

    fn check(&mut self, n_objectives: usize) -> Result<()> {
        let strategy = self.plan.strategy;
        if n_objectives > 1 && matches!(strategy, Strategy::Cma | Strategy::Differential) {
            bail!(
                Setup,
                "`Strategy::{strategy:?}` is for one objective, not {n_objectives}; leave `strategy` out, or choose `Strategy::Genetic`"
            );
        }
        if n_objectives > 1 && self.plan.step_size.is_some() {
            bail!(
                Setup,
                "`step_size` is for one objective, not {n_objectives}; drop it, and draw the first generation near your start with `start_with`"
            );
        }
        Ok(())
    }

    fn absorb(&mut self, archive: Results<'_>, ids: &[Id], rng: &mut Stream) -> Result<()> {
        match &mut self.begun {
            Some(Begun { frame, method: Method::Single(single) }) => {
                single.absorb(frame, archive, ids, rng)
            }
            Some(Begun { frame, method: Method::Genetic(genetic) }) => {
                genetic.absorb(frame, archive, ids)
            }
            #[cfg(feature = "surrogate")]
            Some(Begun { frame, method: Method::Bayesian(bayesian) }) => {
                bayesian.absorb(frame, archive, ids, rng)
            }
            None if ids.is_empty() => {}
            None => {
                // The frame takes its scale from the first, where there are no bounds to speak of.
                let best = restarts::ranked(archive, ids.iter().copied())[0].1;
                let ids_in_turn = [best].into_iter().chain(ids.iter().copied());
                let start = ids_in_turn.filter_map(|id| Some(archive.values(archive.row_of(id)?)));
                let frame = Frame::new(self.space.layout(), start);
                let mut method = self.method(&frame, archive);
                match &mut method {
                    Method::Single(single) => single.start(&frame, archive, ids, rng),
                    Method::Genetic(genetic) => genetic.absorb(&frame, archive, ids),
                    #[cfg(feature = "surrogate")]
                    Method::Bayesian(bayesian) => bayesian.start(&frame, archive, ids, rng),
                }
                self.begun = Some(Begun { frame, method });
            }
        }
        Ok(())
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<()> {
        let has_joints = joints(self.space.layout()).next().is_some();
        match self.begun.as_mut().filter(|begun| has_joints || !begun.frame.axes.is_empty()) {
            Some(Begun { frame, method: Method::Single(single) }) => {
                single.propose(frame, proposal, rng)
            }
            Some(Begun { frame, method: Method::Genetic(genetic) }) => {
                genetic.propose(frame, proposal, rng)
            }
            #[cfg(feature = "surrogate")]
            Some(Begun { frame, method: Method::Bayesian(bayesian) }) => {
                bayesian.propose(frame, proposal, rng)
            }
            None => Ok(()),
        }
    }

    fn population(&self, out: &mut Vec<Id>) {
        match self.begun.as_ref().map(|begun| &begun.method) {
            Some(Method::Single(single)) => out.extend(single.elite()),
            Some(Method::Genetic(genetic)) => out.extend(genetic.population()),
            #[cfg(feature = "surrogate")]
            Some(Method::Bayesian(bayesian)) => out.extend(bayesian.population()),
            None => {}
        }
    }

    fn save(&self, writer: &mut Writer<'_>) -> bool {
        let save = |mut begun: Begun| begun.exchange(&self.space, None, Way::Saving(writer));
        self.begun.clone().map(save).is_some_and(|saved| saved.is_ok())
    }

    fn load(&mut self, archive: Results<'_>, reader: &mut Reader<'_>) -> Result<()> {
        let frame = Frame::new(self.space.layout(), std::iter::empty());
        let mut begun = Begun { method: self.method(&frame, archive), frame };
        begun.exchange(&self.space, Some(archive), Way::Loading(reader))?;
        self.begun = Some(begun);
        Ok(())
    }
}
