//! The kinds of [`Operator`](super::Operator). Each is named after the trait that goes with it.

use super::Own;
use crate::{Classes, Family};

mod sealed {
    pub trait Sealed {}
}

/// One of the types in [`kind`](self).
pub trait Kind: sealed::Sealed + Send + Sync + 'static {
    #[doc(hidden)]
    const FAMILY: Family;
    #[doc(hidden)]
    const ARITY: (usize, usize) = (1, 1);
    #[doc(hidden)]
    const CLASSES: Classes = Classes::ALL;
    /// Whether it works on the whole struct rather than on components.
    #[doc(hidden)]
    const WHOLE: bool = true;
    /// Whether the operator chooses its arity.
    #[doc(hidden)]
    const ANY_ARITY: bool = false;

    /// The stage that runs a `T` of this kind. Generic code repeats it from the bounds of `Boxed`, so
    /// it cannot gain a parameter.
    #[doc(hidden)]
    type Stage<T>;

    /// The same on the fields `F`, if it is a kind for that.
    #[doc(hidden)]
    type StageOn<T, F>;

    #[doc(hidden)]
    fn stage<T>(operator: T) -> Self::Stage<T>;

    #[doc(hidden)]
    fn stage_on<T, F>(operator: T) -> Self::StageOn<T, F>;
}

macro_rules! kinds {
    (@subject) => { () };
    (@subject $fields:ident) => { $fields };
    ($($(#[$doc:meta])* $kind:ident: $family:ident $(on $fields:ident)? { $($fact:item)* })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $kind {}

        impl sealed::Sealed for $kind {}

        impl Kind for $kind {
            const FAMILY: Family = Family::$family;
            $($fact)*

            type Stage<T> = Own<T>;
            type StageOn<T, F> = Own<T, true, kinds!(@subject $($fields)?)>;

            fn stage<T>(operator: T) -> Own<T> {
                Own::new(operator)
            }

            fn stage_on<T, F>(operator: T) -> Self::StageOn<T, F> {
                Own::on(operator)
            }
        }
    )+};
}

kinds! {
    /// Changes a whole individual, or one field.
    Mutator: Mutator on F {}
    /// Changes real and int components, as reals.
    NumericMutator: Mutator {
        const CLASSES: Classes = Classes::NUMERIC;
        const WHOLE: bool = false;
    }
    /// Changes bool and cat components, as indices of levels.
    DiscreteMutator: Mutator {
        const CLASSES: Classes = Classes::DISCRETE;
        const WHOLE: bool = false;
    }
    /// Makes children from a group of whole individuals.
    Recombinator: Recombinator {
        const ARITY: (usize, usize) = (2, 2);
        const ANY_ARITY: bool = true;
    }
    /// Makes two children from two whole individuals, or changes one field of both.
    PairRecombinator: Recombinator on F {
        const ARITY: (usize, usize) = (2, 2);
    }
    /// Turns each fitness into one number.
    Scalor: Scalor {}
    /// Picks individuals by their fitness.
    Selector: Selector {}
    /// Picks among candidates that are not evaluated yet.
    Filtor: Filtor {}
}

/// The kind of built-in operators and named pipelines, which are stages already.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum BuiltIn {}

impl sealed::Sealed for BuiltIn {}

impl Kind for BuiltIn {
    const FAMILY: Family = Family::Mutator;

    type Stage<T> = T;
    type StageOn<T, F> = T;

    fn stage<T>(operator: T) -> T {
        operator
    }

    fn stage_on<T, F>(operator: T) -> T {
        operator
    }
}
