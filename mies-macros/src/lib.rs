//! The macros of `mies`, which documents and re-exports them.

mod derive;
mod path;
mod pipeline;

use proc_macro::TokenStream;

/// Makes the fields of a struct or enum the components of a space, given by `Genome::space`.
///
/// A field is `f64` or `f32` (class real), an integer (int), `bool`, an enum that derives `Levels`
/// (cat), another genome, or an array, `Vec`, tuple, `Box` or `Option` of these. The type must be
/// `Clone`. An enum's variant is a component of class cat, and whether an `Option` holds something
/// one of class bool.
///
/// | `#[mies(...)]` | means |
/// |---|---|
/// | `range = a..=b` | Both ends included, as constants. A number without it is unbounded. |
/// | `log` | Operators and `sample` work on the logarithm; the struct holds the plain value. |
/// | `step = s` | A number on a grid from the lower bound. Its class is int. |
/// | `values = [a, b, ..]` | A number that takes only these. Its class is int: the place in rising order. |
/// | `len = n`, `len = a..=b` | The length of a `Vec`. With a range it is a component, of class len. |
/// | `via = Type` | Searched as a type that it converts to and from with `From`. |
/// | `with = module` | The same, with the module's `to_genome(&T) -> U` and `from_genome(U) -> T`. |
/// | `permutation` | An array or `Vec` of unsigned integers that holds each of 0 to n − 1 once: one component, of class perm. |
/// | `choose = k`, `choose = a..=b` | An array or `Vec` of `bool` with so many `true`: one component, of class set. |
/// | `opaque` | Of any `Clone` type, for your own operators: one component, of class opaque. It is stored as its text, if it has `Display` and `FromStr`. |
/// | `sample = function` | Draws an opaque field, from a `&mut Stream` or `&mut impl RandomSource`. |
/// | `skip` | Not searched, and of any type. It travels with its individual. |
/// | `reset` | As `skip`, but a child of `child`, `operate` or `breed` has its `Default`. |
/// | `strategy` | Varied, but it steers an operator and is no input of the objective. |
/// | `when = \|p\| ...` | Counts only while the closure holds for the type. |
/// | `budget` | The fidelity, which the optimiser sets and operators do not see. |
/// | `crate = path` | On the type: where `mies` is, if you renamed it. |
///
/// `range`, `log`, `step` and `values` pass down to each number in the field that has none of them.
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
