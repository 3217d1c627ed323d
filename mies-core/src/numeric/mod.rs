//! Numeric parameters: one number, one per component, parent or objective, or a closure's.

mod formula;
mod numbers;
mod objectives;
mod weights;

pub use formula::{
    Computed, Fixed, Formula, Numbers, OneNumber, Source, With, computed, computed_with,
};
pub use numbers::{IntoCount, IntoParam, IntoReals, Param};
pub use objectives::IntoRows;
pub(crate) use objectives::{Numbered, per_objective};
pub use weights::{IntoWeights, Weights};

/// Implements a trait that makes a parameter: for each type given, or for all lists of entries and
/// all closures.
macro_rules! convert {
    ($trait:ident::$method:ident -> $made:ty: entries => $fixed:ident, closure => $formula:ident) => {
        convert! { $trait::$method -> $made:
            [E: Entry, const N: usize] [E; N] => Fixed, |x| $fixed(&x);
            [E: Entry, const N: usize] &[E; N] => Fixed, |x| $fixed(x);
            [E: Entry] &[E] => Fixed, |x| $fixed(x);
            [E: Entry] Vec<E> => Fixed, |x| $fixed(&x);
            [E: Entry] &Vec<E> => Fixed, |x| $fixed(x);
            [G, F, V: Numbers] Computed<G, F, V> => Self, |x| $formula(x);
            [G, A, V: Numbers] With<G, A, V> => Self, |x| $formula(x);
        }
    };
    ($trait:ident::$method:ident -> $made:ty: $([$($generics:tt)*] $ty:ty => $source:ty, |$x:ident| $body:expr;)+) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $trait for $ty {
            type Source = $source;

            fn $method(self) -> $made {
                let $x = self;
                $body
            }
        }
    )+};
}

use convert;
