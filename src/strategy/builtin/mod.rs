//! The strategies that need no pipeline. They search on coordinates, whatever the individual's type.

mod axis;
mod cma;
mod crossing;
mod differential;
mod frame;
mod gaussian;
mod genetic;
mod restarts;
mod score;
mod shapes;
mod state;
mod thinning;

use mies_core::{Result, Space, Stream, bail};

use crate::archive::{Id, Results};
use crate::codec::{Reader, Writer};
use crate::search::{Plan, Proposal, Search, Strategy};
use frame::Frame;
use genetic::Genetic;
use restarts::{Phase, Restarts};
use state::State;

/// The version of the saved state: raise it when the layout or its meaning changes. A checkpoint
/// with another version still opens, and the search begins anew from its population.
const VERSION: usize = 1;

/// How many candidates are tried for one that is feasible, or new.
const ATTEMPTS: usize = 10;

/// The cycle on a space with shapes.
#[rustfmt::skip]
const SHAPES: [Phase; 20] = {
    use Phase::{Differential, Polish, Shape, Wide};
    [
        Wide, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Polish,
        Shape, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Polish, Differential,
    ]
};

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
    Restarts(Box<Restarts>),
    Genetic(Genetic),
}

impl Builtin {
    pub fn new(space: &Space<()>, plan: Plan) -> Result<Self> {
        if space.is_opaque() {
            bail!(
                Setup,
                "an opaque space has no components to search; give `offspring` a pipeline of your own operators"
            );
        }
        Ok(Self { space: space.clone(), plan, begun: None })
    }

    fn method(&self, archive: Results<'_>) -> Method {
        use Phase::{Branch, Differential, Narrow, Wide};
        let layout = self.space.layout();
        let (has_shapes, has_branches) = (layout.has_guards(), layout.is_conditional());
        let cycle: &[Phase] = match self.plan.strategy {
            Strategy::Genetic => return Method::Genetic(Genetic::new(self.plan)),
            _ if archive.n_objectives() > 1 => return Method::Genetic(Genetic::new(self.plan)),
            Strategy::Differential => &[Differential],
            // Only large generations average noise out; differential evolution keeps lucky draws.
            _ if archive.is_noisy() => &[Wide],
            Strategy::Cma if has_shapes => &SHAPES[..10],
            _ if has_shapes => &SHAPES,
            Strategy::Cma if has_branches => &[Wide, Branch, Branch, Branch],
            Strategy::Cma => &[Wide, Narrow],
            _ if has_branches => &[Wide, Branch, Branch, Branch, Differential],
            _ => &[Wide, Differential, Narrow],
        };
        Method::Restarts(Restarts::new(layout, self.plan, cycle).into())
    }
}

impl Begun {
    /// Loading needs the archive.
    fn exchange(
        &mut self,
        space: &Space<()>,
        archive: Option<Results<'_>>,
        state: &mut State,
    ) -> Result<()> {
        state.count(&mut { VERSION }, VERSION..=VERSION)?;
        self.frame.exchange(space, state)?;
        match &mut self.method {
            Method::Restarts(restarts) => restarts.exchange(space.layout(), &self.frame, state),
            Method::Genetic(genetic) => genetic.exchange(&self.frame, archive, state),
        }
    }
}

impl Search for Builtin {
    fn reset(&mut self) {
        self.begun = None;
    }

    fn initial_size(&self) -> usize {
        let usual = || restarts::base_size(frame::dimension(self.space.layout()));
        self.plan.mu.or(self.plan.lambda).unwrap_or_else(usual)
    }

    fn appetite(&self) -> usize {
        let next = |usual| self.plan.lambda.unwrap_or(usual);
        match &self.begun {
            Some(Begun { method: Method::Restarts(restarts), .. }) => next(restarts.missing()),
            Some(Begun { frame, method: Method::Genetic(genetic) }) => genetic.n_children(frame),
            None if self.plan.strategy == Strategy::Differential => {
                let size = restarts::differential_size(frame::dimension(self.space.layout()));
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
        Ok(())
    }

    fn absorb(&mut self, archive: Results<'_>, ids: &[Id], rng: &mut Stream) -> Result<()> {
        match &mut self.begun {
            Some(Begun { frame, method: Method::Restarts(restarts) }) => {
                restarts.absorb(frame, archive, ids, rng)
            }
            Some(Begun { frame, method: Method::Genetic(genetic) }) => {
                genetic.absorb(frame, archive, ids)
            }
            None if ids.is_empty() => {}
            None => {
                let start = ids.iter().filter_map(|&id| Some(archive.values(archive.row_of(id)?)));
                let frame = Frame::new(self.space.layout(), start);
                let mut method = self.method(archive);
                match &mut method {
                    Method::Restarts(restarts) => restarts.start(&frame, archive, ids),
                    Method::Genetic(genetic) => genetic.absorb(&frame, archive, ids),
                }
                self.begun = Some(Begun { frame, method });
            }
        }
        Ok(())
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<()> {
        match self.begun.as_mut().filter(|begun| !begun.frame.axes.is_empty()) {
            Some(Begun { frame, method: Method::Restarts(restarts) }) => {
                restarts.propose(frame, proposal, rng)
            }
            Some(Begun { frame, method: Method::Genetic(genetic) }) => {
                genetic.propose(frame, proposal, rng)
            }
            None => Ok(()),
        }
    }

    fn population(&self, out: &mut Vec<Id>) {
        match self.begun.as_ref().map(|begun| &begun.method) {
            Some(Method::Restarts(restarts)) => out.extend(&restarts.elite),
            Some(Method::Genetic(genetic)) => out.extend(genetic.population()),
            None => {}
        }
    }

    fn save(&self, writer: &mut Writer<'_>) -> bool {
        let save = |mut begun: Begun| begun.exchange(&self.space, None, &mut State::Saving(writer));
        self.begun.clone().map(save).is_some_and(|saved| saved.is_ok())
    }

    fn load(&mut self, archive: Results<'_>, reader: &mut Reader<'_>) -> Result<()> {
        let frame = Frame::new(self.space.layout(), std::iter::empty());
        let mut begun = Begun { frame, method: self.method(archive) };
        begun.exchange(&self.space, Some(archive), &mut State::Loading(reader))?;
        self.begun = Some(begun);
        Ok(())
    }
}
