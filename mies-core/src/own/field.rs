//! Users' mutators and recombinators of one field, in an arm of `combine`.

use core::marker::PhantomData;

use super::{Mutator, Operator, Own, PairRecombinator, kind};
use crate::{
    RandomSource, Run, Stage,
    space::{Change, Reach},
    vary::{Groups, Rows},
};

/// What a user's operator is run on: `()` for the whole struct, or some [`Fields`].
pub trait Subject {
    /// As in [`Fields`].
    const REACHED: Option<bool>;
}

impl Subject for () {
    const REACHED: Option<bool> = None;
}

/// The fields at a path. Where that leads nowhere, the checker says so, and no bound does.
#[derive(Clone, Debug)]
pub struct Fields<Path, const REACHED: bool>(PhantomData<Path>);

impl<Path, const REACHED: bool> Subject for Fields<Path, REACHED> {
    const REACHED: Option<bool> = Some(REACHED);
}

/// An operator beside its kind, by which it is known how to call it.
pub struct Kinded<'a, T, Kind>(&'a mut T, PhantomData<Kind>);

#[diagnostic::do_not_recommend]
impl<F, T: Mutator<F>> Change<F> for Kinded<'_, T, kind::Mutator> {
    #[inline]
    fn change(&mut self, own: &mut F, _: Option<&mut F>, rng: &mut impl RandomSource) {
        self.0.mutate(own, rng);
    }
}

#[diagnostic::do_not_recommend]
impl<F, T: PairRecombinator<F>> Change<F> for Kinded<'_, T, kind::PairRecombinator> {
    #[inline]
    fn change(&mut self, own: &mut F, mate: Option<&mut F>, rng: &mut impl RandomSource) {
        if let Some(mate) = mate {
            self.0.recombine(own, mate, rng);
        }
    }
}

impl<G, T: Operator, Path, const BOTH: bool> Run<G> for Own<T, BOTH, Fields<Path, false>> {}

impl<G, T: Operator, Path, const BOTH: bool> Run<G> for Own<T, BOTH, Fields<Path, true>>
where
    G: for<'a> Reach<Kinded<'a, T, T::Kind>, Path>,
{
    #[inline]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        let n_in = const { Self::NODE.arity().0 };
        for row in groups.rows.starts() {
            if let [own, mates @ ..] = &mut groups.chunk[row..row + n_in] {
                own.reach(mates.first_mut(), &mut Kinded(&mut self.operator, PhantomData), rng);
            }
        }
        // The arms that follow could not walk a `Vec` of another length.
        groups.where_fitting(n_in, |_| {});
    }
}
