//! The way through an `opaque` field, whose value travels as its text.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Write};

use mies_syntax::{EMPTY_HASH, hash};

use super::{Bundle, Class, Cursor, Extent, Field, Lens, List, Raw, Supply, Visitor, Way};
use crate::{Result, Stream, bail};

/// The text of each opaque field that an individual has, after the position of its value, in order.
pub type Texts = Vec<(usize, String)>;

/// What can be done with an opaque `T`.
pub struct Opaque<T> {
    /// `None` without `Display` and `FromStr`.
    pub text: Option<TextForm<T>>,
    /// Why a text is no `T`, if the error of `FromStr` can say.
    pub why_not: fn(&str) -> Option<String>,
    /// The field's `sample`.
    pub sample: Option<fn(&mut Stream) -> T>,
}

/// A type's `Display` and `FromStr`.
pub type TextForm<T> = (fn(&T) -> &dyn fmt::Display, fn(&str) -> Option<T>);

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Opaque<T> {}

impl<T> Opaque<T> {
    pub(super) fn show(self, value: &T) -> Option<&dyn fmt::Display> {
        self.text.map(|(show, _)| show(value))
    }
}

/// The value that stands for a text.
pub(super) fn hashed(text: &dyn fmt::Display) -> Raw {
    struct Hasher(u64);

    impl Write for Hasher {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 = hash(self.0, text);
            Ok(())
        }
    }

    let mut hasher = Hasher(EMPTY_HASH);
    _ = write!(hasher, "{text}");
    Raw(hasher.0)
}

impl<T: Clone> Way<T> for Opaque<T> {
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, T>, at: Cursor, visitor: &mut impl Visitor<G>) {
        visitor.opaque(at.index, at.next_field(), lens, self);
    }

    #[inline(always)]
    fn extent(self, _: &[List]) -> Extent {
        Extent::SCALAR
    }

    fn build(self, supply: &mut Supply) -> Result<T> {
        let ((field, text), seed) = (supply.opaque(), supply.value());
        let name = &field.name;
        match (text.zip(self.text), self.sample) {
            (Some((text, (_, parse))), _) => match parse(text) {
                Some(value) => Ok(value),
                None => {
                    let start = text.char_indices().nth(60).map_or(text, |(end, _)| &text[..end]);
                    let why =
                        (self.why_not)(text).unwrap_or_else(|| "its `FromStr` refuses that".into());
                    bail!(Input, "`{name}` cannot be read from {start:?}: {why}")
                }
            },
            (None, Some(sample)) => Ok(sample(&mut Stream::new(seed))),
            (None, None) => bail!(
                Input,
                "the opaque field `{name}` has no text to be read from, and no `sample`"
            ),
        }
    }
}

impl super::Layout {
    /// The name of the first opaque field whose type has no text.
    fn first_textless(&self) -> Option<&str> {
        let mut fields = self.fields.iter();
        let found =
            fields.find(|it| matches!(it.bundle, Some(Bundle::Opaque { has_text: false, .. })));
        found.map(|field| &*field.name)
    }

    /// Refuses a space that a built-in strategy cannot search whole.
    pub fn require_transparent(&self) -> Result<()> {
        if self.is_opaque {
            bail!(
                Setup,
                "an opaque space has no components to search; give `offspring` a pipeline of your own operators"
            );
        }
        match self.fields.iter().find(|field| field.class() == Class::Opaque) {
            Some(Field { name, .. }) => bail!(
                Setup,
                "no built-in strategy can vary the opaque field `{name}`; give `offspring` a pipeline \
                 with your own operator for it, as in `combine {{ .{name} => MyMutator, _ => erase }}`"
            ),
            None => Ok(()),
        }
    }

    /// Whether individuals with the same values are the same to an objective.
    pub fn tells_apart(&self) -> bool {
        !self.is_opaque && self.first_textless().is_none()
    }

    /// Refuses such a field, in the name of `who` must store it.
    pub fn require_texts(&self, who: &str) -> Result<()> {
        let Some(name) = self.first_textless() else { return Ok(()) };
        bail!(
            Setup,
            "{who} needs the opaque field `{name}` as text; give its type `Display` and `FromStr`"
        )
    }
}
