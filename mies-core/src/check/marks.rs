//! Errors that show where a pipeline meets a type: at `prime` and at calls that take fitness.
//!
//! A constant cannot look at those types under `cargo check`, but a trait bound can. So
//! [`blame`] reduces the pipeline to one number per question, [`Marks`] carries the numbers in its
//! type, and the bounds turn them back into names. All this only produces errors: `prime` and the
//! operators check the same at run time.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{
    Site,
    arms::names_fields,
    node::{Form, Node},
};
use crate::{
    space::{Absent, CLASSES, Firsts, Genome, Present},
    stage::{Run, Stage},
};

/// For each class, and for several objectives, the first operator that does not support it.
/// `Names` has the names of the user's own stages.
pub struct Marks<
    Names,
    const REAL: usize,
    const INT: usize,
    const BOOL: usize,
    const CAT: usize,
    const MULTI: usize,
>(PhantomData<Names>);

/// The marks of an operator that is left to the checks at run time.
pub type Unmarked = Marks<(), 0, 0, 0, 0, 0>;

/// An operator with [`Marks`].
pub trait Marked {
    /// Its marks.
    type Marks;
}

/// Nothing is at fault.
pub struct Fine;

/// The operator of this name is at fault.
pub struct Blamed<Name>(PhantomData<Name>);

/// Turns a number from [`blame`] into [`Fine`] or [`Blamed`].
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
pub const fn blame(node: &Node) -> Numbers {
    let mut numbers = [0; CLASSES.len() + 1];
    each!(question in 0..numbers.len() => numbers[question] = first_at_fault(node, question, Site::of(node)));
    numbers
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
    let n = node.n_children();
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
        if NAMES[number].len() == node.name.len() && super::arms::covers(NAMES[number], node.name) {
            return number;
        }
    });
    if site.foreign || node.alias.is_some() { OWN + site.number } else { 1 }
}

/// The bound of `prime`: no operator meets a class of `G` that it does not support, and all work on a `G`.
pub trait Primes<G>: Stage {}

impl<G, Op: Stage + Marked<Marks: Before<G, Runs<Op>>>> Primes<G> for Op {}

/// The marks fit `G`, and so does `Last`.
pub trait Before<G, Last> {}

/// A question about `G` with the answer yes.
pub trait Fits<G> {}

/// Whether the operator works on a `G` at all.
pub struct Runs<Op>(PhantomData<Op>);

type Blame<Names, const NUMBER: usize> = <Names as NameOf<NUMBER>>::Blame;

// A list, so that only the first clash is reported.
impl<G, Last, N, const R: usize, const I: usize, const B: usize, const C: usize, const M: usize>
    Before<G, Last> for Marks<N, R, I, B, C, M>
where
    N: NameOf<R> + NameOf<I> + NameOf<B> + NameOf<C>,
    Blame<N, R>: Spares<
            G,
            names::real,
            Then<
                Blame<N, I>,
                names::int,
                Then<Blame<N, B>, names::bool, Then<Blame<N, C>, names::cat, Last>>,
            >,
        >,
{
}

/// The blame for one more class, and those after it.
pub struct Then<Blame, Class, Rest>(PhantomData<(Blame, Class, Rest)>);

impl<G, Op: Run<G>> Fits<G> for Runs<Op> {}
impl<G, Blame: Spares<G, Class, Rest>, Class, Rest> Fits<G> for Then<Blame, Class, Rest> {}

/// The blame for `Class` does not concern `G`, and `Rest` fits it.
pub trait Spares<G, Class, Rest> {}

impl<G, Class, Rest: Fits<G>> Spares<G, Class, Rest> for Fine {}
impl<G: Genome, Name, Class, Rest> Spares<G, Class, Rest> for Blamed<Name> where
    G::Firsts: Lacks<Class, Name, G, Rest>
{
}

/// A genome's first fields have none of `Class`, and `Rest` fits the genome.
#[diagnostic::on_unimplemented(
    message = "the compiler cannot tell whether `{Name}` supports the fields of `{G}`",
    label = "call `prime_late`, which checks that at run time"
)]
pub trait Lacks<Class, Name, G, Rest> {}

macro_rules! lacks {
    ($($class:ident $first:ident),*) => {$(
        impl<R, I, B, C, Name, G, Rest> Lacks<names::$class, Name, G, Rest> for Firsts<R, I, B, C>
        where
            $first: Passes<names::$class, Name, G, Rest>,
        {
        }
    )*};
}
lacks!(real R, int I, bool B, cat C);

/// A first field that is no mistake.
pub trait Passes<Class, Name, G, Rest> {}

impl<Class, Name, G, Rest: Fits<G>> Passes<Class, Name, G, Rest> for Absent {}
impl<Class, Name: Supports<Field, Class>, G, Rest, Field> Passes<Class, Name, G, Rest>
    for Present<Field>
{
}

/// Never holds.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not support the field `{Field}`, of class {Class}",
    label = "this space has a field of class {Class}",
    note = "give that field to another operator, in an arm `{Class} => ..` of `combine`"
)]
pub trait Supports<Field, Class> {}

/// The bound of calls that take the fitness `F`: the operator supports so many objectives.
#[diagnostic::on_unimplemented(
    message = "`{F}` is no fitness",
    label = "expected `f64`, `[f64; M]` or `Vec<f64>` for each individual"
)]
pub trait Takes<F> {}

impl<Op> Takes<f64> for Op {}
impl<Op> Takes<Vec<f64>> for Op {}
impl<Op: Marked<Marks: Allows<M>>, const M: usize> Takes<[f64; M]> for Op {}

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
> Allows<M> for Marks<N, R, I, B, C, MULTI>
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
