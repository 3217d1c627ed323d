//! Errors that show where a pipeline meets a type: at `prime` and at calls that take fitness.
//!
//! A constant cannot look at those types under `cargo check`, but a trait bound can. So
//! `blame` reduces the pipeline to one number per question, [`Marks`] carries the numbers in its
//! type, and the bounds turn them back into names. All this only produces errors: `prime` and the
//! operators check the same at run time.

use core::marker::PhantomData;

use super::{
    Site,
    arms::names_fields,
    node::{Form, Node},
};
use crate::{
    Fitness,
    space::{Absent, Adaptive, CLASSES, Firsts, Genome, Present},
};

/// For each class, and for several objectives, the first operator that does not support it.
/// `Names` has the names of the user's own stages, and `ADAPTIVE` says whether any is `self_adaptive`.
pub struct Marks<
    Names,
    const REAL: usize,
    const INT: usize,
    const BOOL: usize,
    const CAT: usize,
    const MULTI: usize,
    const ADAPTIVE: bool,
>(PhantomData<Names>);

/// The marks of an operator that is left to the checks at run time.
pub type Unmarked = Marks<(), 0, 0, 0, 0, 0, false>;

/// An operator with [`Marks`].
#[diagnostic::on_unimplemented(
    message = "expected a pipeline as `pipeline!` gives it",
    note = "an optimiser primes its pipelines itself, so leave out `.prime(..)`"
)]
pub trait Marked {
    /// Its marks.
    type Marks;
}

/// Nothing is at fault.
pub struct Fine;

/// The operator of this name is at fault.
pub struct Blamed<Name>(PhantomData<Name>);

/// Turns a number from `blame` into [`Fine`] or [`Blamed`].
pub trait NameOf<const NUMBER: usize> {
    /// What the number stands for.
    type Blame;
}

impl<Names> NameOf<0> for Names {
    type Blame = Fine;
}

/// The number of the user's own stage is this plus its site.
pub const OWN: usize = 100;

macro_rules! names {
    ($($number:literal $name:ident)*) => {
        #[allow(non_camel_case_types, missing_docs)]
        pub mod names {
            $(pub struct $name;)*
            pub struct real;
            pub struct int;
            pub struct bool;
            pub struct cat;
        }
        $(impl<Names> NameOf<$number> for Names {
            type Blame = Blamed<names::$name>;
        })*
        const NAMES: &[&str] = &["", $(stringify!($name)),*];
    };
}

// The first stands for any that is not listed.
names!(1 operator 2 combine 3 single 4 gauss 5 unif 6 polynomial 7 geometric 8 cvxpair 9 convex 10 sbx 11 blend 12 de);

/// The numbers of [`Marks`], in its order.
pub type Numbers = [usize; CLASSES.len() + 1];

/// Finds the first operator at fault for each class, and for several objectives.
pub(super) const fn blame(node: &Node) -> Numbers {
    let mut numbers = [0; CLASSES.len() + 1];
    each!(question in 0..numbers.len() => numbers[question] = first_at_fault(node, question, Site::of(node)));
    numbers
}

const fn is_called(node: &Node, name: &str) -> bool {
    name.len() == node.name.len() && super::arms::covers(name, node.name)
}

/// Whether it is or holds `self_adaptive`.
pub(super) const fn adapts(node: &Node) -> bool {
    each!(i in 0..node.n_children => {
        if adapts(node.child(i)) {
            return true;
        }
    });
    is_called(node, "self_adaptive")
}

const fn first_at_fault(node: &Node, question: usize, site: Site) -> usize {
    let passes = if question < CLASSES.len() {
        node.classes.contains(CLASSES[question])
    } else {
        node.multi_objective
    };
    if passes {
        return 0;
    }
    let n = node.n_children;
    if matches!(node.form, Form::Combine) && question < CLASSES.len() {
        // Without the genome, there is no telling which fields are left to the classes' arms.
        each!(i in 0..n => {
            if names_fields(node.child(i)) {
                return 0;
            }
        });
        if let Some(arm) = node.arm_for("", CLASSES[question]) {
            return first_at_fault(
                node.child(arm),
                question,
                site.part(node, node.child(arm).site),
            );
        }
    } else if n > 0 {
        each!(i in 0..n => {
            let number = first_at_fault(node.child(i), question, site.part(node, node.child(i).site));
            if number != 0 {
                return number;
            }
        });
        return 0;
    }
    each!(number in 2..NAMES.len() => {
        if is_called(node, NAMES[number]) {
            return number;
        }
    });
    if site.foreign || node.alias.is_some() { OWN + site.number } else { 1 }
}

/// The first clash of a pipeline with the genome `G`. `prime` asks that `Op: Supports<Field, Class>`.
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
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not support the field `{Field}`, of class {Class}",
    label = "this space has a field of class {Class}",
    note = "give that field to another operator, in an arm `{Class} => ..` of `combine`"
)]
pub trait Supports<Field, Class> {}

#[diagnostic::do_not_recommend]
impl Supports<Fine, Fine> for Fine {}

type Blame<Names, const NUMBER: usize> = <Names as NameOf<NUMBER>>::Blame;
type On<Blame, G, Class> = <Blame as Against<G, Class>>::Verdict;
type Or<First, Next> = <First as Verdict>::Or<Next>;
type Final<Op, G> = On<<Op as Marked>::Marks, G, Any>;

impl<G, Op: Marked<Marks: Against<G, Any>>> Meets<G> for Op {
    type Op = <Final<Op, G> as Verdict>::Op;
    type Field = <Final<Op, G> as Verdict>::Field;
    type Class = <Final<Op, G> as Verdict>::Class;
    type Stage = <Final<Op, G> as Verdict>::Stage<Op>;
}

/// [`Fine`] or a [`Clash`].
pub trait Verdict {
    /// As in [`Meets`].
    type Op;
    /// As in [`Meets`].
    type Field;
    /// As in [`Meets`].
    type Class;
    /// As in [`Meets`].
    type Stage<Pipeline>;
    /// The first clash of the two.
    type Or<Next: Verdict>: Verdict;
}

/// Stands for a type that is no operator, in a program that is refused.
#[derive(Clone, Debug)]
pub struct NoOperator;

/// An operator meets a field of a class that it does not support.
pub struct Clash<Op, Field, Class>(PhantomData<(Op, Field, Class)>);

impl Verdict for Fine {
    type Op = Self;
    type Field = Self;
    type Class = Self;
    type Stage<Pipeline> = Pipeline;
    type Or<Next: Verdict> = Next;
}

impl<Op, Field, Class> Verdict for Clash<Op, Field, Class> {
    type Op = Op;
    type Field = Field;
    type Class = Class;
    type Stage<Pipeline> = NoOperator;
    type Or<Next: Verdict> = Self;
}

/// What comes of it when `G` has the class `Class`, or [`Any`].
pub trait Against<G, Class> {
    /// That.
    type Verdict: Verdict;
}

/// All classes, in their order.
pub struct Any;

impl<
    G,
    N,
    const R: usize,
    const I: usize,
    const B: usize,
    const C: usize,
    const M: usize,
    const A: bool,
> Against<G, Any> for Marks<N, R, I, B, C, M, A>
where
    N: NameOf<R, Blame: Against<G, names::real>>
        + NameOf<I, Blame: Against<G, names::int>>
        + NameOf<B, Blame: Against<G, names::bool>>
        + NameOf<C, Blame: Against<G, names::cat>>,
{
    type Verdict = Or<
        Or<On<Blame<N, R>, G, names::real>, On<Blame<N, I>, G, names::int>>,
        Or<On<Blame<N, B>, G, names::bool>, On<Blame<N, C>, G, names::cat>>,
    >;
}

// A pipeline that supports a class asks nothing of `G`, which need not even be a genome.
impl<G, Class> Against<G, Class> for Fine {
    type Verdict = Self;
}

/// A genome's first field of a class: [`Present`] or [`Absent`].
pub trait First {
    /// What comes of it when an operator that does not support the class meets the genome.
    type Verdict<Op, Class>: Verdict;
}

impl First for Absent {
    type Verdict<Op, Class> = Fine;
}

impl<Field> First for Present<Field> {
    type Verdict<Op, Class> = Clash<Op, Field, Class>;
}

macro_rules! classes {
    ($($class:ident $first:ident),*) => {
        /// The first fields of a genome that is not generic.
        #[diagnostic::on_unimplemented(
            message = "the compiler cannot check a pipeline against a generic genome",
            label = "call `prime_late`, which checks it at run time"
        )]
        pub trait Known {
            $(
                /// The first field of that class.
                type $first: First;
            )*
        }

        impl<$($first: First),*> Known for Firsts<$($first),*> {
            $(type $first = $first;)*
        }

        $(impl<G: Genome<Firsts: Known>, Op> Against<G, names::$class> for Blamed<Op> {
            type Verdict = <<G::Firsts as Known>::$first as First>::Verdict<Op, names::$class>;
        })*
    };
}

classes!(real Real, int Int, bool Bool, cat Cat);

/// The bound of calls that take the fitness `F`: the operator supports so many objectives.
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
    N,
    const R: usize,
    const I: usize,
    const B: usize,
    const C: usize,
    const MULTI: usize,
    const M: usize,
    const A: bool,
> Allows<M> for Marks<N, R, I, B, C, MULTI, A>
where
    N: NameOf<MULTI, Blame: Allows<M>>,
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

/// What a pipeline varies in a search over `G`s: `Adaptive<G>` if it holds `self_adaptive`.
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

macro_rules! carried {
    ($($adaptive:literal => $individual:ty),*) => {$(
        impl<G, N, const R: usize, const I: usize, const B: usize, const C: usize, const M: usize> Carried<G>
            for Marks<N, R, I, B, C, M, $adaptive>
        {
            type Individual = $individual;
        }
    )*};
}

carried!(false => G, true => Adaptive<G>);
