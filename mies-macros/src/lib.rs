//! The macros of `mies`, which documents and re-exports them.

mod derive;
mod nearest;
mod pipeline;

use proc_macro::TokenStream;

/// Makes a struct's fields the components of a space, given by `Genome::space`.
///
/// A field is `f64` or `f32` (class real), an integer (int), `bool`, an enum that derives `Levels`
/// (cat), another genome, or an array or `Vec` of these. The struct must be `Clone`.
///
/// | `#[mies(...)]` | means |
/// |---|---|
/// | `range = a..=b` | Both ends included, as constants. A number without it is unbounded. |
/// | `log` | Operators and `sample` work on the logarithm; the struct holds the plain value. |
/// | `step = s` | A real on a grid from the lower bound. Its class is int. |
/// | `skip` | Not searched, and of any type. It travels with its individual. |
/// | `strategy` | Varied, but it steers an operator and is no input of the objective. |
/// | `when = \|p\| ...` | Counts only while the closure holds for the struct. |
/// | `budget` | The fidelity, which the optimiser sets and operators do not see. |
/// | `crate = path` | On the struct: where `mies` is, if you renamed it. |
#[proc_macro_derive(Genome, attributes(mies))]
pub fn derive_genome(input: TokenStream) -> TokenStream {
    derive::genome(input.into()).into()
}

/// Lets a `Copy` enum of plain variants be a field of class cat, whose levels are the variants.
///
/// It takes `#[mies(crate = path)]` if you renamed `mies`.
#[proc_macro_derive(Levels, attributes(mies))]
pub fn derive_levels(input: TokenStream) -> TokenStream {
    derive::levels(input.into()).into()
}

/// The body of `mies::pipeline!`, which puts the path of its crate first.
#[doc(hidden)]
#[proc_macro]
pub fn pipeline(input: TokenStream) -> TokenStream {
    pipeline::pipeline(input.into()).into()
}
