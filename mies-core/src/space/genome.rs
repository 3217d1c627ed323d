//! The traits that users derive.

use alloc::vec::Vec;

use super::{Firsts, Gene, Part, Present, Space, names};

/// A type whose values can be individuals: your struct with `#[derive(Genome)]`, `Vec<f64>` or
/// [`Record`](super::Record).
///
/// Derive it; what it asks of an implementation is not public.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no components for this operator to work on",
    label = "needs `#[derive(Genome)]`",
    note = "on `Space::opaque()`, use selectors, scalors and operators of your own"
)]
pub trait Genome: Part + Clone {
    #[doc(hidden)]
    type Firsts;

    /// The space that the type's attributes describe.
    ///
    /// A `Vec` in it has no length until [`Space::with_len`] gives it one. The space of a `Record`
    /// has no components; [`Space::builder`] makes one that has.
    fn space() -> Space<Self> {
        Space::described()
    }
}

/// An enum of plain variants that serves as a field of class cat. Derive it.
pub trait Levels: Gene {
    /// The names of the variants, as declared.
    const NAMES: &'static [&'static str];
}

// What the components of a `Vec<f64>` are called in errors.
names!(x);

impl Genome for Vec<f64> {
    type Firsts = Firsts<Present<__names::x>>;
}
