//! The value of `pipeline!`.

use core::{fmt, marker::PhantomData, ops::Deref};

use crate::{
    Prime, Primed, Result, Run, Space,
    check::{
        Node,
        marks::{Admits, Marked, Meets, Unmarked},
    },
    stage::{Binder, Stage},
};

/// An operator as `pipeline!` gives it. It derefs to `Op`, and adds only `M`: what the compiler
/// needs to check it against a genome and a fitness.
pub struct Pipeline<Op, M = Unmarked> {
    op: Op,
    marks: PhantomData<fn() -> M>,
}

impl<Op, M> Pipeline<Op, M> {
    #[doc(hidden)]
    pub fn new(op: Op) -> Self {
        Self { op, marks: PhantomData }
    }

    /// Checks the pipeline against the space and sets up its scratch memory.
    ///
    /// The compiler refuses a genome with a class that an operator does not support. Code that is
    /// generic over the genome calls [`prime_late`](Prime::prime_late).
    ///
    /// # Errors
    /// What the compiler could not see: stages that do not fit each other or the space, and
    /// parameters that are not allowed.
    pub fn prime<G>(self, space: &Space<G>) -> Result<Primed<Self, G>>
    where
        Self: Stage + Meets<G, Stage: Run<G>>,
        <Self as Meets<G>>::Field: Admits<<Self as Meets<G>>::Op, <Self as Meets<G>>::Class>,
    {
        self.prime_late(space)
    }
}

/// No type has it.
#[diagnostic::on_unimplemented(
    message = "a pipeline must be primed before it can run",
    note = "bind it to a space first: `let mut primed = pipeline!(..).prime(&space)?;`"
)]
pub trait IsPrimed {
    /// What a call gives.
    type Output;
}

/// The calls of [`Primed`], for the error alone: rustc would only say that there is no such method.
macro_rules! unprimed {
    ($($name:ident($($argument:ident)*))*) => {
        impl<Op, M> Pipeline<Op, M> {$(
            #[doc(hidden)]
            pub fn $name<T: IsPrimed>(&self, $($argument: impl Sized,)* _rng: &mut T) -> T::Output {
                unreachable!()
            }
        )*}
    };
}

unprimed! {
    apply(_individuals) operate(_parents) child(_parents) mutate(_individual)
    scale(_pool _fitness) select(_pool _fitness _n _group_size) breed(_pool _fitness _n)
    filter(_candidates _known _fitness _n)
}

impl<Op, M> Deref for Pipeline<Op, M> {
    type Target = Op;

    fn deref(&self) -> &Op {
        &self.op
    }
}

impl<Op: Clone, M> Clone for Pipeline<Op, M> {
    fn clone(&self) -> Self {
        Self::new(self.op.clone())
    }
}

impl<Op: fmt::Debug, M> fmt::Debug for Pipeline<Op, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.op.fmt(f)
    }
}

impl<Op, M> Marked for Pipeline<Op, M> {
    type Marks = M;
}

impl<Op: Stage, M> Stage for Pipeline<Op, M> {
    const NODE: Node<'static> = Op::NODE;
    const THINS: bool = Op::THINS;
    const IDLE: bool = Op::IDLE;
    const CELLS_PER_BRANCH: u8 = Op::CELLS_PER_BRANCH;

    #[inline(always)]
    fn node(&self) -> Node<'_> {
        self.op.node()
    }

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.op.bind(binder)
    }
}

crate::__run_as_op!([Op, M] Pipeline<Op, M>, Op);

/// Implements `Run` for a struct whose field `op` has the type `$op`.
#[doc(hidden)]
#[macro_export]
macro_rules! __run_as_op {
    ([$($generic:ident),*] $ty:ty, $op:ty) => {
        // The odd name keeps clear of the user's own types, which `$op` may mention.
        impl<MiesGenome, $($generic),*> $crate::__private::Run<MiesGenome> for $ty
        where
            $op: $crate::__private::Run<MiesGenome>,
        {
            const KNOWN: $crate::__private::Known<MiesGenome> =
                <$op as $crate::__private::Run<MiesGenome>>::KNOWN;

            #[inline(always)]
            fn observe(&mut self, chunk: &[MiesGenome]) {
                $crate::__private::Run::observe(&mut self.op, chunk);
            }

            #[inline(always)]
            fn vary<const MIES_THIN: bool, MiesRows: $crate::__private::Rows>(
                &mut self,
                groups: $crate::__private::Groups<MiesGenome, MiesRows>,
                rng: &mut impl $crate::RandomSource,
            ) {
                $crate::__private::Run::vary::<MIES_THIN, MiesRows>(&mut self.op, groups, rng);
            }

            #[inline]
            fn answer(
                &mut self,
                request: $crate::__private::Request<MiesGenome>,
                rng: &mut impl $crate::RandomSource,
            ) -> $crate::Result<()> {
                $crate::__private::Run::answer(&mut self.op, request, rng)
            }

            fn needed_input(&self, n: usize) -> usize {
                $crate::__private::Run::<MiesGenome>::needed_input(&self.op, n)
            }
        }
    };
}
