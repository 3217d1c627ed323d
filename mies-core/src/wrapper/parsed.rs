//! The stages of a parsed pipeline, and their lists. The wrappers around them are the macro's.

use alloc::{boxed::Box, format, vec::Vec};
use core::mem;

use mies_syntax::nearest;

use super::{
    Item, Items, Listed,
    combine::{bind_arm, bind_arms},
    dynamic::Dynamic,
    list::{Packed, Sequence, varies},
};
use crate::{
    RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    space::{Facts, Part},
    stage::{Binder, Given, Stage},
    vary::{Groups, Known, Rows, gather_children},
};

/// What the constants of a [`Stage`] say.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hints {
    pub thins: bool,
    pub is_idle: bool,
    pub cells_per_branch: u8,
}

impl Hints {
    pub const fn of<S: Stage>() -> Self {
        Self { thins: S::THINS, is_idle: S::IDLE, cells_per_branch: S::CELLS_PER_BRANCH }
    }
}

/// An operator with the parameters of its text.
pub(crate) struct Unit<G> {
    pub stage: Box<dyn Dynamic<G>>,
    pub hints: Hints,
    pub spot: usize,
    pub given: Vec<Given>,
    /// Whether it is from the dictionary, so that no table has checked those.
    pub is_own: bool,
}

impl<G> Unit<G> {
    pub fn new(stage: Box<dyn Dynamic<G>>, hints: Hints) -> Self {
        Self { stage, hints, spot: 0, given: Vec::new(), is_own: false }
    }
}

impl<G> Clone for Unit<G> {
    fn clone(&self) -> Self {
        Self { stage: self.stage.boxed(), given: self.given.clone(), ..*self }
    }
}

/// Any operator as a stage. A wrapper takes two that are `HINTED` where it may rely on the first's
/// hints, and the second is idle.
pub(crate) struct Dyn<G, const HINTED: bool = false>(pub Unit<G>);

impl<G, const HINTED: bool> Clone for Dyn<G, HINTED> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G, const HINTED: bool> Stage for Dyn<G, HINTED> {
    const NODE: Node<'static> = Node::OPEN;
    const THINS: bool = true;
    const IDLE: bool = HINTED;
    const CELLS_PER_BRANCH: u8 = HINTED as u8;

    fn cells_per_branch(&self) -> u8 {
        self.0.hints.cells_per_branch
    }

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let Unit { stage, given, spot, is_own, .. } = &mut self.0;
        let left = binder.offering((mem::take(given), *spot), &mut |binder| stage.bind(binder))?;
        let Some((Given { name, spot, .. }, known)) = left.filter(|_| *is_own) else {
            return Ok(());
        };
        binder.blame(spot);
        let operator = binder.node().title();
        let advice = match nearest(&name, known.iter().map(|name| &name[..])) {
            Some(near) => format!("the nearest is `{near}`"),
            None if known.is_empty() => {
                bail!(Parameter, "`{operator}` has no parameters, so no `{name}`")
            }
            None => format!("it has {}", mies_syntax::quoted(known)),
        };
        bail!(Parameter, "`{operator}` has no parameter `{name}`; {advice}")
    }
}

impl<G: Part, const HINTED: bool> Run<G> for Dyn<G, HINTED> {
    const KNOWN: Known<G> = Known::ALL;

    fn observe(&mut self, chunk: &[G]) {
        self.0.stage.observe(chunk);
    }

    #[inline]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        self.0.stage.vary(groups.at(groups.rows.any()), THIN, &mut rng.erased());
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        self.0.stage.answer(request, &mut rng.erased())
    }

    fn needed_input(&self, n: usize) -> usize {
        self.0.stage.needed_input(n)
    }
}

/// What a list knows of one child, once it is bound.
#[derive(Clone, Copy, Default)]
struct Place {
    n_in: usize,
    n_out: usize,
    /// How often it runs on a group; never, if it does not vary.
    runs: usize,
    /// Whether an earlier one had the whole struct, and may have resized a `Vec`.
    follows_whole: bool,
    /// Whether a later one takes several parents.
    needs_siblings: bool,
}

/// The children of `>>`, `sequential` and `aggregate`.
pub(crate) struct Stages<G>(Vec<(Item<Dyn<G>>, Place)>);

impl<G> Stages<G> {
    pub fn new(units: Vec<Unit<G>>) -> Self {
        Self(units.into_iter().map(|unit| (Item::new(Dyn(unit)), Place::default())).collect())
    }
}

impl<G> Clone for Stages<G> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G> Stage for Stages<G> {
    const NODE: Node<'static> = Node::OPEN;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let (list, len) = (binder.node(), self.0.len());
        for (index, (item, place)) in self.0.iter_mut().enumerate() {
            let (child, (n_in, n_out)) = (list.child(index), list.child(index).arity());
            *place = Place {
                n_in,
                n_out,
                runs: if varies(&child) { list.runs(index) } else { 0 },
                // A user's own operator may well mend a length.
                follows_whole: !child.is_users_whole()
                    && (0..index).any(|i| list.child(i).is_whole()),
                needs_siblings: (index + 1..len).any(|i| list.child(i).arity().0 > 1),
            };
            item.bind(binder)?;
        }
        Ok(())
    }
}

impl<G: Part> Run<G> for Stages<G> {
    fn observe(&mut self, chunk: &[G]) {
        self.0.iter_mut().for_each(|(item, _)| item.observe(chunk));
    }

    fn needed_input(&self, n: usize) -> usize {
        self.0.last().map_or(n, |(item, _)| item.needed_input(n))
    }
}

impl<G> Listed for Stages<G> {
    const ONE_BY_ONE: bool = false;

    type After<P: Packed> = P;

    fn len(&self) -> usize {
        self.0.len()
    }
}

impl<G: Part> Sequence<G> for Stages<G> {
    fn vary_packed<P: Packed, const AFTER_WHOLE: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        for (item, place) in self.0.iter_mut().filter(|(_, place)| place.runs > 0) {
            if place.needs_siblings {
                place.vary(item, groups.at(groups.rows.with_siblings()), rng);
            } else {
                place.vary(item, groups.lend(), rng);
            }
        }
    }
}

impl Place {
    fn vary<G: Part, R: Rows>(
        self,
        item: &mut Item<Dyn<G>>,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        let (Self { n_in, n_out, runs, .. }, stage) = (self, &mut item.stage);
        if item.shuffles_before {
            groups
                .rows
                .starts()
                .for_each(|row| rng.shuffle(&mut groups.chunk[row..][..runs * n_in]));
        }
        if !item.frozen {
            stage.observe(groups.chunk);
        }
        groups.in_runs(runs, n_in, |mut groups| {
            if self.follows_whole {
                groups.where_fitting(n_in, |groups| stage.vary::<false, R>(groups, rng));
            } else {
                stage.vary::<false, R>(groups, rng);
            }
        });
        if !R::FIRST_ONLY && runs > 1 {
            for row in groups.rows.starts() {
                gather_children(&mut groups.chunk[row..][..runs * n_in], n_in, n_out);
            }
        }
    }
}

impl<G: Part> Items<G> for Stages<G> {
    fn answer_at(
        &mut self,
        index: usize,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        self.0[index].0.stage.answer(request, rng)
    }
}

/// A `combine`.
pub(crate) struct Arms<G> {
    /// Each with how often it runs on a group, and on how many.
    arms: Vec<(Dyn<G>, usize, usize)>,
    has_one_child: bool,
    only_mixes_pairs: bool,
}

impl<G> Arms<G> {
    pub fn new(units: Vec<Unit<G>>) -> Self {
        let arms = units.into_iter().map(|unit| (Dyn(unit), 1, 1)).collect();
        Self { arms, has_one_child: false, only_mixes_pairs: false }
    }
}

impl<G: Part> Arms<G> {
    fn vary_each<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        for (arm, runs, n_in) in &mut self.arms {
            groups.in_runs(*runs, *n_in, |groups| arm.vary::<THIN, R>(groups, rng));
            // An operator on a field has resized a `Vec`, and the call is going to fail.
            if groups.scratch.misfit.is_some() {
                return;
            }
        }
    }
}

impl<G> Clone for Arms<G> {
    fn clone(&self) -> Self {
        Self { arms: self.arms.clone(), ..*self }
    }
}

impl<G> Stage for Arms<G> {
    const NODE: Node<'static> = Node::combine(&[Node::OPEN]);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let node = binder.node();
        (self.has_one_child, self.only_mixes_pairs) =
            (node.arity().1 == 1, node.only_mixes_pairs());
        bind_arms(binder, &mut |binder| {
            self.arms.iter_mut().enumerate().try_for_each(|(index, (arm, runs, n_in))| {
                *n_in = node.child(index).arity().0;
                *runs = node.arity().0 / *n_in;
                bind_arm(arm, binder)
            })
        })
    }
}

impl<G: Part> Run<G> for Arms<G> {
    fn observe(&mut self, chunk: &[G]) {
        self.arms.iter_mut().for_each(|(arm, ..)| arm.observe(chunk));
    }

    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        let mut groups = Groups { is_partial: true, ..groups };
        if self.has_one_child {
            self.vary_each::<THIN, _>(groups.at(groups.rows.first_only()), rng);
        } else if Facts::<G>::IS_IRREGULAR && !self.only_mixes_pairs {
            self.vary_each::<THIN, _>(groups.at(groups.rows.with_siblings()), rng);
        } else {
            self.vary_each::<THIN, R>(groups, rng);
        }
    }
}
