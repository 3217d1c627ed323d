//! How a macro reaches a user's type, whatever that type lacks.
//!
//! `Probe::<T>::item` is the inherent item where `T` meets its bound, and that of [`Fallback`]
//! elsewhere. So a `skip` field needs no `Default`, and a field of no class is reported once and
//! not at every use.

use alloc::string::{String, ToString};
use core::{fmt::Display, marker::PhantomData, str::FromStr};

use super::{
    Cursor, Extent, Growable, Growing, Joint, Lens, List, Nobody, Opaque, Optional, Part, Plain,
    Reach, Scalars, Shape, Supply, TextForm, Visitor, Way, with,
};
use crate::{Error, ErrorKind, Result};

/// Asks about the type `T`.
pub struct Probe<T>(PhantomData<T>);

#[allow(missing_docs, reason = "each item is that of `Part`")]
impl<T: Part> Probe<T> {
    pub const SHAPE: Shape = T::SHAPE;

    #[inline(always)]
    pub fn walk<G>(lens: impl Lens<G, T>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        T::walk(lens, cursor, visitor);
    }

    #[inline(always)]
    pub fn build(supply: &mut Supply) -> Result<T> {
        T::build(supply)
    }

    #[inline(always)]
    pub fn reset_fields(part: &mut T) {
        part.reset_fields();
    }

    #[inline(always)]
    pub fn plain() -> Plain {
        Plain
    }
}

impl<T: Growable> Probe<T> {
    /// The way through a field whose `len` has this upper end.
    #[inline(always)]
    pub fn growing(most: usize) -> Growing {
        Growing(most)
    }
}

impl<T: Growable> Probe<Option<T>> {
    /// See the other.
    #[inline(always)]
    pub fn growing(most: usize) -> Optional<Growing> {
        Optional(Growing(most))
    }
}

impl<T: Clone + Into<U> + From<U>, U: Part> Probe<(T, U)> {
    /// The way through a `T` with `via = U`.
    #[inline(always)]
    pub fn via(way: impl Way<U>) -> impl Way<T> {
        with(|field: &T| field.clone().into(), T::from, way)
    }
}

impl<T: Scalars> Probe<T> {
    /// The way through a field with `permutation` or `choose`.
    #[inline(always)]
    pub fn joint() -> Joint {
        Joint
    }
}

impl<T: Clone> Probe<T> {
    /// The way through an `opaque` field.
    #[inline(always)]
    pub fn opaque(way: Opaque<T>) -> Opaque<T> {
        way
    }
}

impl<T: Display + FromStr> Probe<T> {
    /// As in [`Opaque`].
    pub const TEXT: Option<TextForm<T>> = Some((|value| value, |text| text.parse().ok()));
}

impl<T: FromStr<Err: Display>> Probe<T> {
    /// As in [`Opaque`].
    pub fn why_not(text: &str) -> Option<String> {
        text.parse::<T>().err().map(|why| why.to_string())
    }
}

impl<G: Reach<Nobody, Path>, Path> Probe<(G, Path)> {
    /// Whether the path leads to a field.
    pub const REACHES: bool = true;
}

impl<T: Default> Probe<T> {
    /// Whether a `skip` field can be made.
    pub const HAS_DEFAULT: bool = true;

    /// The value of a `skip` field in a new individual.
    #[inline(always)]
    pub fn skipped(_field: &str) -> Result<T> {
        Ok(T::default())
    }
}

/// What stands in for the items of [`Probe`].
#[allow(missing_docs)]
pub trait Fallback<T> {
    const SHAPE: Shape = Shape::Broken;
    const HAS_DEFAULT: bool = false;
    const IS_OPERATOR: bool = false;
    const REACHES: bool = false;
    const TEXT: Option<TextForm<T>> = None;

    fn why_not(_: &str) -> Option<String> {
        None
    }

    fn joint() -> Refused {
        Refused
    }

    // Under `cargo check` the genome's own `derive(Clone)` says so, and this would be a second error.
    fn opaque(_: Opaque<T>) -> Refused {
        const { assert!(align_of::<T>() == 0, "an `opaque` field must be `Clone`") };
        Refused
    }

    fn walk<G>(_: impl Lens<G, T>, _: &mut Cursor, _: &mut impl Visitor<G>) {}

    fn build(_: &mut Supply) -> Result<T> {
        unreachable!("a field of no class does not compile")
    }

    fn reset_fields(_: &mut T) {}

    fn plain() -> Refused {
        Refused
    }

    fn growing(_: usize) -> Refused {
        Refused
    }

    fn via(_: impl Sized) -> Refused {
        Refused
    }

    fn skipped(field: &str) -> Result<T> {
        Err(no_default(field))
    }
}

pub(super) fn no_default(field: &str) -> Error {
    let message = format_args!(
        "cannot make an individual, as the type of its `skip` field `{field}` has no `Default`; \
         give it one, or start from individuals of your own"
    );
    Error::new(ErrorKind::Space, message)
}

impl<T> Fallback<T> for Probe<T> {}

/// The way through a field that cannot have its attributes, in a program that does not compile.
#[derive(Clone, Copy)]
pub struct Refused;

impl<T> Way<T> for Refused {
    fn enter<G>(self, _: impl Lens<G, T>, _: Cursor, _: &mut impl Visitor<G>) {}

    fn extent(self, _: &[List]) -> Extent {
        Extent::SCALAR
    }

    fn build(self, _: &mut Supply) -> Result<T> {
        unreachable!("a field that cannot have its attributes does not compile")
    }
}

/// What `reset` asks of a field's type.
#[diagnostic::on_unimplemented(
    message = "`reset` gives a child's field its `Default`, but `{Self}` has none",
    note = "implement `Default`, or write `skip` to let a child keep the field"
)]
pub trait Resets: Default {}

#[diagnostic::do_not_recommend]
impl<T: Default> Resets for T {}

/// The value of a `reset` field in a child.
#[inline(always)]
pub fn reset<T: Resets>() -> T {
    T::default()
}
