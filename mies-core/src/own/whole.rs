//! Users' mutators and recombinators of whole individuals.

use super::{Drive, Operator, componentwise::Components, kind};
use crate::{
    RandomSource,
    vary::{Groups, Rows},
};

/// Your own mutator of a whole `G`, which need not be a genome. Keeping it inside the space is up
/// to you. If it gives a `Vec` field a length that the space does not allow, the call fails at the
/// next built-in stage, or else the next call refuses the individual.
///
/// In a pipeline `for` a type, `combine { .rule => Yours, .. }` runs it on the field `rule`, whose
/// type is then the `G`.
///
/// ```
/// use mies::prelude::*;
///
/// struct Rotate;
///
/// impl Operator for Rotate {
///     type Kind = kind::Mutator;
///     const NAME: &str = "Rotate";
/// }
///
/// impl Mutator<Vec<u8>> for Rotate {
///     fn mutate(&mut self, tour: &mut Vec<u8>, rng: &mut impl RandomSource) {
///         let by = rng.below(tour.len());
///         tour.rotate_left(by);
///     }
/// }
///
/// let mut vary = pipeline!(maybe(Rotate, p = 0.1)).prime(&Space::opaque())?;
/// vary.mutate(&mut vec![0, 1, 2], &mut Stream::new(1))?;
/// # Ok::<(), mies::Error>(())
/// ```
pub trait Mutator<G>: Operator<Kind = kind::Mutator> {
    /// Changes one individual.
    fn mutate(&mut self, individual: &mut G, rng: &mut impl RandomSource);
}

/// Your own recombinator of whole `G`s. [`Operator::ARITY`] says how many it takes and gives: two
/// and two by default, and never more children than parents.
pub trait Recombinator<G>: Operator<Kind = kind::Recombinator> {
    /// Turns the first individuals of a group of parents into the children.
    fn recombine(&mut self, group: &mut [G], rng: &mut impl RandomSource);
}

/// Your own recombinator of a pair of whole `G`s. It gets `keep_complement` for free:
/// `Yours(keep_complement = false)` gives only the first child. Like a [`Mutator`], it can be for
/// one field.
pub trait PairRecombinator<G>: Operator<Kind = kind::PairRecombinator> {
    /// Turns two parents into two children.
    fn recombine(&mut self, a: &mut G, b: &mut G, rng: &mut impl RandomSource);
}

/// Runs each kind on one group after the other, given the individuals from the group's first on.
macro_rules! drive {
    ($($kind:ident: |$own:ident, $from:ident, $rng:ident| $call:expr;)+) => {$(
        #[diagnostic::do_not_recommend]
        impl<G, T: $kind<G>> Drive<T, G> for kind::$kind {
            #[inline]
            fn vary($own: &mut T, _: &mut Components, groups: Groups<G, impl Rows>, $rng: &mut impl RandomSource) {
                for row in groups.rows.starts() {
                    let $from = &mut groups.chunk[row..];
                    $call;
                }
            }
        }
    )+};
}

drive! {
    Mutator: |own, from, rng| own.mutate(&mut from[0], rng);
    Recombinator: |own, from, rng| own.recombine(&mut from[..T::ARITY.0], rng);
    PairRecombinator: |own, from, rng| if let [a, b, ..] = from { own.recombine(a, b, rng) };
}
