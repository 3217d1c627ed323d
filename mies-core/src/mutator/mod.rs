//! Mutators: one individual in, one out.

mod erase;
mod gauss;
mod geometric;
mod polynomial;
mod reorder;
mod resize;
mod self_adaptive;
mod trade;
mod unif;

pub use erase::{Custom, Erase, Uniform};
pub use gauss::Gauss;
pub use geometric::Geometric;
pub use polynomial::Polynomial;
pub(crate) use reorder::two_places;
pub use reorder::{Inversion, Scramble, Shift, Transpose};
pub use resize::{Duplicate, Insert, Remove};
pub(crate) use self_adaptive::ParsedSelfAdaptive;
pub use self_adaptive::SelfAdaptive;
pub use trade::Trade;
pub use unif::Unif;

/// The struct, constructors and `Stage` of a mutator with one optional parameter per component.
macro_rules! mutator {
    ($(#[$doc:meta])* $name:ident($param:ident: $allowed:ident = $default:expr) = $text:literal for $classes:expr $(, bounds: $needs:literal)? $(, prepares: $prepared:ty = $prepare:expr)?) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name<F = $crate::numeric::Fixed> {
            $param: $crate::numeric::Param<F>,
            view: $crate::vary::View$(<$prepared>)?,
        }

        impl $name {
            /// The operator with its default.
            pub fn new() -> Self {
                Self { $param: $crate::numeric::IntoParam::into_param($default), view: Default::default() }
            }

            #[doc = concat!("Sets `", stringify!($param), "`.")]
            pub fn $param<F>(self, $param: impl $crate::numeric::IntoParam<Source = F>) -> $name<F> {
                $name { $param: $param.into_param(), view: self.view }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<F: $crate::numeric::Source> $crate::Stage for $name<F> {
            const NODE: $crate::check::Node<'static> = $crate::check::Node::mutator($text, $classes);
            const THINS: bool = true;

            fn bind(&mut self, binder: &mut $crate::stage::Binder) -> $crate::Result<()> {
                self.$param.bind_each(stringify!($param), $crate::Allowed::$allowed, binder)?;
                $(binder.require_bounds($needs)?;)?
                self.view = $crate::vary::View::new(binder)
                    $(.with_param(binder.layout(), self.$param.fixed(), $prepare))?;
                Ok(())
            }
        }
    };
}

use mutator;

/// The struct, `Stage` and `Run` of a [`Kernel`](crate::vary::Kernel) without parameters, and what
/// else it asks of its binder.
macro_rules! plain_mutator {
    ($(#[$doc:meta])* $name:ident = $text:literal, |$binder:ident| $requires:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name {
            view: $crate::vary::View,
        }

        impl $name {
            /// The operator.
            pub fn new() -> Self {
                Self::default()
            }
        }

        impl $crate::Stage for $name {
            const NODE: $crate::check::Node<'static> = $crate::check::Node::mutator($text, <Self as $crate::vary::Kernel>::CLASSES);
            const THINS: bool = true;

            fn bind(&mut self, $binder: &mut $crate::stage::Binder) -> $crate::Result<()> {
                self.view = $crate::vary::View::new($binder);
                $requires
            }
        }

        impl<G: $crate::space::Part> $crate::Run<G> for $name {
            $crate::vary::run_kernel!();
        }
    };
}

use plain_mutator;
