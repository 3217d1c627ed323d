//! The `struct` form of `pipeline!`.

use crate::numeric::OneNumber;

/// `erase`'s `initializer`, as a type that can be named.
pub type Initializer<G> = fn(&mut dyn rand::Rng) -> G;

/// `scale_with`'s `f`, as a type that can be named.
pub type Rescale = fn(&mut [f64]);

/// Calls a parameter's closure, which thereby learns the type of its argument.
#[inline(always)]
pub fn call<G, V>(individual: &G, formula: impl FnOnce(&G) -> V) -> V {
    formula(individual)
}

/// Like [`call`], for a closure whose return type is not written.
#[inline(always)]
pub fn call_for_real<G, V: OneNumber>(individual: &G, formula: impl FnOnce(&G) -> V) -> f64 {
    formula(individual).real()
}

/// What a bare name stands for as a value, where the stage has the type `S`: a unit struct, or
/// the function that a named pipeline has under its own name. `How` keeps the two apart.
#[diagnostic::on_unimplemented(message = "`{S}` needs its arguments here, as in `{S}::new(..)`")]
pub trait Bare<S, How> {
    /// The stage.
    fn make(self) -> S;
}

#[diagnostic::do_not_recommend]
impl<S> Bare<S, ()> for S {
    fn make(self) -> S {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<S, F: FnOnce() -> S> Bare<S, fn()> for F {
    fn make(self) -> S {
        self()
    }
}

/// Implements all but `new` for a named pipeline, whose field `op` has the type `$op`.
#[doc(hidden)]
#[macro_export]
macro_rules! __named {
    ($name:ident, $text:literal, $op:ty, $node:expr, $marks:ty, $aliases:expr, $($trait:ident)*) => {
        impl $name {
            /// Checks the pipeline against the space and sets up its scratch memory.
            ///
            /// # Errors
            /// Stages that do not fit the space, and parameters that are not allowed.
            pub fn prime<G>(self, space: &$crate::Space<G>) -> $crate::Result<$crate::Primed<Self, G>>
            where
                Self: $crate::__private::marks::Meets<G, Stage: $crate::Run<G>>,
                <Self as $crate::__private::marks::Meets<G>>::Field: $crate::__private::marks::Admits<
                    <Self as $crate::__private::marks::Meets<G>>::Op,
                    <Self as $crate::__private::marks::Meets<G>>::Class,
                >,
            {
                $crate::Prime::prime_late(self, space)
            }
        }

        impl $crate::__private::marks::Marked for $name {
            type Marks = $marks;
        }

        impl $crate::__private::Stage for $name {
            const NODE: $crate::__private::Node<'static> = $node.named($text);
            const THINS: bool = <$op as $crate::__private::Stage>::THINS;
            const IDLE: bool = <$op as $crate::__private::Stage>::IDLE;
            const CELLS_PER_BRANCH: u8 = <$op as $crate::__private::Stage>::CELLS_PER_BRANCH;

            #[inline(always)]
            fn node(&self) -> $crate::__private::Node<'_> {
                if const { Self::NODE.is_open() } { $crate::__private::Stage::node(&self.op) } else { Self::NODE }
            }

            fn bind(&mut self, binder: &mut $crate::__private::Binder) -> $crate::Result<()> {
                binder.aliases(&$aliases);
                $crate::__private::Stage::bind(&mut self.op, binder)
            }
        }

        $crate::__run_as_op!([] $name, $op);
        $($crate::__named!($trait for $name, $text, $op);)*
    };
    (Clone for $name:ident, $text:literal, $op:ty) => {
        // With `for`, a bound that does not hold leaves the trait out, and is no error.
        impl ::core::clone::Clone for $name
        where
            for<'a> $op: ::core::clone::Clone,
        {
            fn clone(&self) -> Self {
                Self { op: ::core::clone::Clone::clone(&self.op) }
            }
        }
    };
    (Debug for $name:ident, $text:literal, $op:ty) => {
        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_struct($text).finish_non_exhaustive()
            }
        }
    };
    (Default for $name:ident, $text:literal, $op:ty) => {
        impl ::core::default::Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
