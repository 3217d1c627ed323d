//! Warnings for calls that are sure to fail.
//!
//! Rust has no warning that depends on a type. But it prefers a method that takes `&self` to one
//! that takes `&mut self`, so these deprecated twins stand in for the real calls wherever a
//! pipeline's marks select them. They return the error that the real call would.

use alloc::vec::Vec;

use crate::{
    Primed, RandomSource, Result, Run,
    check::marks::{Marked, Marks},
    fitness::Guess,
};

/// The marks of a pipeline that takes several parents, or is no variation at all.
pub trait NoMutator {}

/// The marks of one that is no variation.
pub trait NoVariation {}

impl<N, C, const M: usize, const A: bool> NoMutator for Marks<N, C, M, A, 1> {}
impl<N, C, const M: usize, const A: bool> NoMutator for Marks<N, C, M, A, 2> {}
impl<N, C, const M: usize, const A: bool> NoVariation for Marks<N, C, M, A, 2> {}

/// Takes an `Op` that rustc has not inferred yet for `()`, so that no twin stands in for a call that
/// may prove right. See [`Settled`](crate::fitness::Settled).
type Inferred<Op> = <dyn Guess<(), Holds = ()> as Guess<Op>>::Holds;

/// Warns of `mutate`.
pub trait WarnsOfMutate<G> {
    /// An error.
    #[deprecated = "this call will fail: `mutate` needs a mutator; call `child` for several parents, or `breed` after a selector"]
    fn mutate(&self, individual: &mut G, rng: &mut impl RandomSource) -> Result<()>;
}

impl<Op, G> WarnsOfMutate<G> for Primed<Op, G>
where
    Inferred<Op>: Copy,
    Op: Run<G> + Marked<Marks: NoMutator>,
{
    fn mutate(&self, _: &mut G, _: &mut impl RandomSource) -> Result<()> {
        self.require_groups(1)
    }
}

macro_rules! twins {
    ($($name:ident$(<$life:lifetime>)?($argument:ty) -> $output:ty;)+) => {
        /// Warns of the other calls that vary.
        pub trait WarnsOfVariation<G> {$(
            /// An error.
            #[deprecated = "this call will fail: it needs a mutator or recombinator; call `breed` on a chain that starts with a selector"]
            fn $name$(<$life>)?(&self, individuals: $argument, rng: &mut impl RandomSource) -> Result<$output>;
        )+}

        impl<Op, G> WarnsOfVariation<G> for Primed<Op, G>
        where
            Inferred<Op>: Copy,
            Op: Run<G> + Marked<Marks: NoVariation>,
        {$(
            fn $name$(<$life>)?(&self, _: $argument, _: &mut impl RandomSource) -> Result<$output> {
                Err(self.require_groups(0).expect_err("the marks say that it varies nothing"))
            }
        )+}
    };
}

twins! {
    apply<'p>(&'p mut [G]) -> &'p mut [G];
    operate(&[G]) -> Vec<G>;
    child(&[&G]) -> G;
}
