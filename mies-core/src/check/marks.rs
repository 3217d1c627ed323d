//! Errors that show where a pipeline meets a type: at `prime` and at calls that take fitness.
//!
//! A constant cannot look at those types under `cargo check`, but a trait bound can. So `blame`
//! reduces the pipeline to one number per question, [`Marks`] carries the numbers in its type, and
//! the bounds turn them back into names. All this only produces errors: `prime` and the operators
//! check the same at run time.

use core::marker::PhantomData;

use mies_syntax::{FIRST_BUILT_IN, with_classes, with_operators};

use crate::{
    Fitness,
    space::{Absent, Adaptive, Firsts, Genome, Present, names},
};

/// The first operator that does not support each class (`Classes` is a [`ByClass`]), and the same
/// for several objectives. `Names` has the names of the user's own stages, and `ADAPTS` says whether
/// the pipeline needs step sizes. `FAILS` says which calls are sure to fail, as in
/// [`Checked::fails`](super::Checked::fails).
pub struct Marks<Names, Classes, const MULTI: usize, const ADAPTS: bool, const FAILS: u8 = 0>(
    PhantomData<(Names, Classes)>,
);

/// The marks of an operator that is left to the checks at run time.
pub type Unmarked = Marks<(), ByClass, 0, false>;

/// The marks of a pipeline that was parsed for `I`s, which leaves all checks to run time too.
pub struct ParsedFor<I>(PhantomData<I>);

impl<G, I> Against<G, Any> for ParsedFor<I> {
    type Finding = Fine;
}

impl<I, const M: usize> Allows<M> for ParsedFor<I> {}

impl<G, I> Carried<G> for ParsedFor<I> {
    type Individual = I;
}

/// An operator with [`Marks`].
#[diagnostic::on_unimplemented(
    message = "the compiler cannot check this operator against the genome",
    label = "not a pipeline as `pipeline!` gives it",
    note = "call `offspring_late`, which checks it when the run starts",
    note = "an optimiser primes its pipelines itself, so leave out any `.prime(..)`"
)]
pub trait Marked {
    /// Its marks.
    type Marks;
}

/// Nothing is at fault.
pub struct Fine;

/// The operator of this name is at fault.
pub struct Blamed<Name>(PhantomData<Name>);

/// Turns an operator's number into [`Fine`] or [`Blamed`].
pub trait NameOf<const NUMBER: usize> {
    /// What the number stands for.
    type Blame;
}

impl<Names> NameOf<0> for Names {
    type Blame = Fine;
}

impl<Names> NameOf<1> for Names {
    type Blame = Blamed<__names::operator>;
}

macro_rules! operators {
    ($($name:ident $ty:ident $generics:tt $parameters:tt)+) => {
        names!(operator $($name)+);

        #[allow(non_camel_case_types)]
        enum Row { $($name),+ }

        $(impl<Names> NameOf<{ FIRST_BUILT_IN + Row::$name as usize }> for Names {
            type Blame = Blamed<__names::$name>;
        })+
    };
}

with_operators!(operators);

/// The first clash of a pipeline with the genome `G`. `prime` asks that `Field: Admits<Op, Class>`.
pub trait Meets<G> {
    /// The name of the operator at fault, or [`Fine`].
    type Op;
    /// The name of the field.
    type Field;
    /// The name of its class.
    type Class;
    /// The pipeline. A bound on it through here is no second error after a clash, or where `G` is
    /// no genome.
    type Stage;
}

/// Holds only where there is no clash.
///
/// rustc's help line shortens only `Self`, so that is the field, whose name is most often shared.
#[diagnostic::on_unimplemented(
    message = "`{Op}` does not support the field `{Self}`, of class {Class}",
    label = "this space has a field of class {Class}",
    note = "give that field to another operator, in an arm `{Class} => ..` of `combine`"
)]
pub trait Admits<Op, Class> {}

#[diagnostic::do_not_recommend]
impl<Field, Op: Supports<Field, Class>, Class> Admits<Op, Class> for Field {}

/// The same with the operator first, as generic code that is written against 0.1 may ask for it.
pub trait Supports<Field, Class> {}

impl Supports<Fine, Fine> for Fine {}

type On<Blame, G, Class> = <Blame as Against<G, Class>>::Finding;
type Final<Op, G> = On<<Op as Marked>::Marks, G, Any>;

impl<G, Op: Marked<Marks: Against<G, Any>>> Meets<G> for Op {
    type Op = <Final<Op, G> as Finding>::Op;
    type Field = <Final<Op, G> as Finding>::Field;
    type Class = <Final<Op, G> as Finding>::Class;
    type Stage = <Final<Op, G> as Finding>::Stage<Op>;
}

/// [`Fine`] or a [`Clash`].
pub trait Finding {
    /// As in [`Meets`].
    type Op;
    /// As in [`Meets`].
    type Field;
    /// As in [`Meets`].
    type Class;
    /// As in [`Meets`].
    type Stage<Pipeline>;
    /// The first clash of the two.
    type Or<Next: Finding>: Finding;
}

/// Stands for a type that is no operator, in a program that is refused.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct NoOperator;

/// An operator meets a field of a class that it does not support.
pub struct Clash<Op, Field, Class>(PhantomData<(Op, Field, Class)>);

impl Finding for Fine {
    type Op = Self;
    type Field = Self;
    type Class = Self;
    type Stage<Pipeline> = Pipeline;
    type Or<Next: Finding> = Next;
}

impl<Op, Field, Class> Finding for Clash<Op, Field, Class> {
    type Op = Op;
    type Field = Field;
    type Class = Class;
    type Stage<Pipeline> = NoOperator;
    type Or<Next: Finding> = Self;
}

/// What comes of it when `G` has the class `Class`, or [`Any`].
pub trait Against<G, Class> {
    /// That.
    type Finding: Finding;
}

/// All classes, in their order.
pub struct Any;

// A pipeline that supports a class asks nothing of `G`, which need not even be a genome.
impl<G, Class> Against<G, Class> for Fine {
    type Finding = Self;
}

/// A genome's first field of a class: [`Present`] or [`Absent`].
pub trait First {
    /// What comes of it when an operator that does not support the class meets the genome.
    type Finding<Op, Class>: Finding;
}

impl First for Absent {
    type Finding<Op, Class> = Fine;
}

impl<Field> First for Present<Field> {
    type Finding<Op, Class> = Clash<Op, Field, Class>;
}

/// The first clash among these findings.
macro_rules! first_of {
    () => { Fine };
    ($first:ty $(, $rest:ty)*) => { <$first as Finding>::Or<first_of!($($rest),*)> };
}

macro_rules! classes {
    ($($(#[$doc:meta])* $class:ident $number:ident $name:ident)+) => {
        /// A type for each class.
        pub mod classes {
            super::names!($($name)+);
        }

        /// An operator's number for each class.
        pub struct ByClass<$(const $number: usize = 0),+>;

        /// The first fields of a genome that is not generic.
        #[diagnostic::on_unimplemented(
            message = "the compiler cannot check a pipeline against a generic genome",
            label = "call `prime_late` or `offspring_late`, which check it at run time"
        )]
        pub trait Known {
            $(
                /// The first field of that class.
                type $class: First;
            )+
        }

        impl<$($class: First),+> Known for Firsts<$($class),+> {
            $(type $class = $class;)+
        }

        $(impl<G: Genome<Firsts: Known>, Op> Against<G, classes::__names::$name> for Blamed<Op> {
            type Finding = <<G::Firsts as Known>::$class as First>::Finding<Op, classes::__names::$name>;
        })+

        impl<G, N, $(const $number: usize,)+ const MULTI: usize, const ADAPTS: bool, const F: u8> Against<G, Any>
            for Marks<N, ByClass<$($number),+>, MULTI, ADAPTS, F>
        where
            $(N: NameOf<$number, Blame: Against<G, classes::__names::$name>>,)+
        {
            type Finding = first_of!($(On<<N as NameOf<$number>>::Blame, G, classes::__names::$name>),+);
        }
    };
}

with_classes!(classes);

/// The bound of [`Primed`](crate::Primed)'s calls that take the fitness `F`: the operator supports
/// as many objectives as `F` has.
///
/// Generic code names it where the fitness is an array, or generic too:
///
/// ```
/// use mies::{Run, Takes, prelude::*};
///
/// fn winner(pick: &mut Primed<impl Run<char> + Takes<[f64; 2]>, char>) -> mies::Result<Vec<usize>> {
///     pick.select(&['a', 'b'], &[[1.0, 1.0], [2.0, 2.0]], 1, 1, &mut Stream::new(1))
/// }
///
/// assert_eq!(winner(&mut pipeline!(best(nondom)).prime(&Space::opaque())?)?, [1]);
/// # Ok::<(), mies::Error>(())
/// ```
///
/// An operator that is built by hand, or is a mere `impl Run<G>`, has it inside
/// `pipeline!({ operator })`. Each call then checks the number.
#[diagnostic::on_unimplemented(
    message = "the compiler cannot tell how many objectives this operator supports",
    label = "expected an operator as `pipeline!` gives it",
    note = "beside a bound `Run<G>`, write `+ mies::Takes<[f64; M]>` with your number for `M`",
    note = "or leave the check to the call: prime `pipeline!({{ operator }})` in its place"
)]
pub trait Takes<F> {}

// Through `Fitness`, so that a type that is none gives that trait's error alone.
impl<Op, F: Fitness<Count: Suits<Op>>> Takes<F> for Op {}

/// The operator supports this number of objectives, as far as the type of the fitness tells it.
pub trait Suits<Op> {}

impl<Op> Suits<Op> for () {}
impl<Op: Marked<Marks: Allows<M>>, const M: usize> Suits<Op> for [(); M] {}

/// The marks allow `M` objectives.
pub trait Allows<const M: usize> {}

impl<
    N: NameOf<MULTI, Blame: Allows<M>>,
    C,
    const MULTI: usize,
    const A: bool,
    const F: u8,
    const M: usize,
> Allows<M> for Marks<N, C, MULTI, A, F>
{
}
impl<const M: usize> Allows<M> for Fine {}
impl<Name: Handles<M>, const M: usize> Allows<M> for Blamed<Name> {}

/// Holds for one objective only.
#[diagnostic::on_unimplemented(
    message = "`{Self}` handles one objective only, but this fitness has {M}",
    label = "{M} objectives",
    note = "`single` is the scalor wherever none is given; use `nondom` instead, as in `best(nondom)`, or pick one objective with `one(objective = 1)`"
)]
pub trait Handles<const M: usize> {}

#[diagnostic::do_not_recommend]
impl<Name> Handles<1> for Name {}

/// What a pipeline varies in a search over `G`s: `Adaptive<G>` if it needs step sizes.
pub trait Carries<G> {
    /// `G` or `Adaptive<G>`.
    type Individual;
}

impl<G, Op: Marked<Marks: Carried<G>>> Carries<G> for Op {
    type Individual = <Op::Marks as Carried<G>>::Individual;
}

/// [`Carries`], of the marks.
pub trait Carried<G> {
    /// `G` or `Adaptive<G>`.
    type Individual;
}

impl<G, N, C, const MULTI: usize, const F: u8> Carried<G> for Marks<N, C, MULTI, false, F> {
    type Individual = G;
}

impl<G, N, C, const MULTI: usize, const F: u8> Carried<G> for Marks<N, C, MULTI, true, F> {
    type Individual = Adaptive<G>;
}
