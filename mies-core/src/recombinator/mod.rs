//! Recombinators: a group of parents in, at most as many children out.

mod blend;
mod convex;
mod cvxpair;
mod cx;
mod de;
mod erx;
mod orders;
mod ox;
mod pmx;
mod sbx;
mod splice;
mod swap;
mod xonary;
mod xopoint;
mod xoset;
mod xounif;

pub use blend::Blend;
pub use convex::Convex;
pub use cvxpair::Cvxpair;
pub use cx::Cx;
pub use de::De;
pub use erx::Erx;
pub use ox::Ox;
pub use pmx::Pmx;
pub use sbx::Sbx;
pub use splice::Splice;
pub use swap::Swap;
pub use xonary::Xonary;
pub use xopoint::Xopoint;
pub use xoset::Xoset;
pub use xounif::Xounif;

use crate::{Classes, check::Node};

/// The node of an operator that makes one or both children of a pair.
pub(crate) const fn pair(name: &'static str, both: bool, classes: Classes) -> Node<'static> {
    Node::recombinator(name, 2, 1 + both as usize, classes)
}

/// The struct, constructors and `Stage` of a pair's operator with one parameter per component.
macro_rules! pair_operator {
    ($(#[$doc:meta])* $name:ident($param:ident: $allowed:ident = $default:expr) = $text:literal for $classes:expr $(, prepares: $prepared:ty = $prepare:expr)? $(, cells_per_branch: $cells:literal)?) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name<F = $crate::numeric::Fixed, const KEEP_COMPLEMENT: bool = true> {
            $param: $crate::numeric::Param<F>,
            view: $crate::vary::View$(<$prepared>)?,
        }

        impl $name {
            /// The operator with its defaults.
            pub fn new() -> Self {
                Self { $param: $crate::numeric::IntoParam::into_param($default), view: Default::default() }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<F, const BOTH: bool> $name<F, BOTH> {
            #[doc = concat!("Sets `", stringify!($param), "`.")]
            pub fn $param<P: $crate::numeric::IntoParam>(self, $param: P) -> $name<P::Source, BOTH> {
                $name { $param: $param.into_param(), view: self.view }
            }

            /// Sets whether it gives both children, or only the first.
            pub fn keep_complement<const KEEP: bool>(self) -> $name<F, KEEP> {
                $name { $param: self.$param, view: self.view }
            }
        }

        impl<F: $crate::numeric::Source, const BOTH: bool> $crate::Stage for $name<F, BOTH> {
            const NODE: $crate::check::Node<'static> = super::pair($text, BOTH, $classes);
            const THINS: bool = true;
            $(const CELLS_PER_BRANCH: u8 = $cells;)?

            fn bind(&mut self, binder: &mut $crate::stage::Binder) -> $crate::Result<()> {
                self.$param.bind_each(stringify!($param), $crate::Allowed::$allowed, binder)?;
                self.view = $crate::vary::View::new(binder)
                    $(.with_param(binder.layout(), self.$param.fixed(), $prepare))?;
                binder.keep_complement()
            }
        }
    };
}

use pair_operator;

/// The same, with `Run`, for a [`Kernel`](crate::vary::Kernel) whose only parameter is `keep_complement`.
macro_rules! plain_pair_operator {
    ($(#[$doc:meta])* $name:ident = $text:literal $(, cells_per_branch: $cells:literal)?) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name<const KEEP_COMPLEMENT: bool = true> {
            view: $crate::vary::View,
        }

        impl $name {
            /// Gives both children.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets whether it gives both children, or only the first.
            pub fn keep_complement<const KEEP: bool>(self) -> $name<KEEP> {
                $name { view: self.view }
            }
        }

        impl<const BOTH: bool> $crate::Stage for $name<BOTH> {
            const NODE: $crate::check::Node<'static> = super::pair($text, BOTH, <Self as $crate::vary::Kernel<2>>::CLASSES);
            const THINS: bool = true;
            $(const CELLS_PER_BRANCH: u8 = $cells;)?

            fn bind(&mut self, binder: &mut $crate::stage::Binder) -> $crate::Result<()> {
                self.view = $crate::vary::View::new(binder);
                binder.keep_complement()
            }
        }

        impl<G: $crate::space::Part, const BOTH: bool> $crate::Run<G> for $name<BOTH> {
            $crate::vary::run_kernel!();
        }
    };
}

use plain_pair_operator;

/// The struct, constructors, `Stage` and `Run` of an operator that weighs its parents.
macro_rules! weighing_operator {
    ($(#[$doc:meta])* $name:ident($param:ident) = $text:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name<F = $crate::numeric::Fixed, const N_INDIVS_IN: usize = 2> {
            $param: $crate::numeric::Weights<F>,
            view: $crate::vary::View,
        }

        impl $name {
            /// Two parents of equal weight.
            pub fn new() -> Self {
                Self::default()
            }
        }

        impl<F, const N: usize> $name<F, N> {
            /// Sets the weights.
            pub fn $param<W: $crate::numeric::IntoWeights>(self, weights: W) -> $name<W::Source, N> {
                $name { $param: weights.into_weights(), view: self.view }
            }

            /// Sets the number of parents.
            pub fn n_indivs_in<const IN: usize>(self) -> $name<F, IN> {
                $name { $param: self.$param, view: self.view }
            }
        }

        impl<F: $crate::numeric::Source, const N: usize> $crate::stage::Stage for $name<F, N> {
            const NODE: $crate::check::Node<'static> =
                $crate::check::Node::recombinator($text, N, 1, <Self as $crate::vary::Kernel<N>>::CLASSES);
            const THINS: bool = true;

            fn bind(&mut self, binder: &mut $crate::stage::Binder) -> $crate::Result<()> {
                self.view = $crate::vary::View::new(binder);
                binder.constant("n_indivs_in", binder.node().arity().0)?;
                self.$param.bind(stringify!($param), N, binder)
            }
        }

        impl<G: $crate::space::Part, F: $crate::numeric::Formula<G>, const N: usize> $crate::Run<G>
            for $name<F, N>
        {
            $crate::vary::run_kernel!($param);
        }
    };
}

use weighing_operator;
