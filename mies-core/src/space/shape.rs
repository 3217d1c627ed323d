//! A type's components as constant data, which the derives write and the checker and layout read.

use core::marker::PhantomData;

use super::{Bundle, Class, Classes, MAX_COMPONENTS, Role, Scalar, Spec, bundle::Misfit};

/// What a [`Part`](super::Part) is made of.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// One component.
    Scalar(Scalar),
    /// An array and its length.
    Array(&'static Shape, usize),
    /// A `Vec` of one length, which is declared or else set at run time.
    List(&'static Shape, Option<usize>),
    /// A `Vec` that can grow, and its least and greatest length.
    Growing(&'static Shape, [usize; 2]),
    /// The fields of a struct, tuple or variant.
    Struct(&'static [Member]),
    /// The names of an enum's variants, and a struct for each.
    Enum(&'static [&'static str], &'static [Shape]),
    /// An `Option`.
    Optional(&'static Shape),
    /// A type that is converted to one of this shape, and back.
    Converted(&'static Shape),
    /// One component, whose values have this shape.
    Bundle(Bundle, &'static Shape),
    /// A `skip` or `reset` field.
    Skipped {
        /// Whether a new individual can be given one.
        has_default: bool,
        /// Whether it is `reset`.
        resets: bool,
    },
    /// A [`Record`](super::Record), whose components are known only at run time.
    Record,
    /// A type whose derive failed. Nothing is checked against it, so that no second error follows.
    Broken,
}

/// A field of a genome.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// Its name, or its position in a tuple.
    pub name: &'static str,
    /// The shape of its type.
    pub shape: Shape,
    /// Its attributes.
    pub spec: Spec,
}

/// What holds of a shape with all that is inside it.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    /// The classes that operators are known to meet.
    pub classes: Classes,
    /// The values, but for those in a `Vec` without a declared length.
    pub n_values: usize,
    /// The `budget` components, counting 2 for one that is not always there once.
    pub n_budgets: usize,
    pub may_be_log: bool,
    /// Whether it has a fork or a conversion, which one loop cannot follow through many individuals.
    pub is_irregular: bool,
    pub may_have_bundles: bool,
    pub resets: bool,
}

impl Shape {
    /// The shape at this position among those directly inside, and what it makes of the attributes.
    pub(crate) const fn inner(&self, i: usize, spec: &Spec) -> Option<(&'static Self, Spec)> {
        match *self {
            Self::Struct(members) if i < members.len() => {
                Some((&members[i].shape, members[i].spec.inside(spec)))
            }
            Self::Enum(_, variants) if i < variants.len() => Some((&variants[i], *spec)),
            Self::Array(inner, _)
            | Self::List(inner, _)
            | Self::Growing(inner, _)
            | Self::Optional(inner)
            | Self::Converted(inner)
                if i == 0 =>
            {
                Some((inner, *spec))
            }
            _ => None,
        }
    }

    /// The class of its tag, if it is a [`Fork`](super::Fork), and what the tag adds to its name.
    pub(crate) const fn tag(&self) -> Option<(Class, &'static str)> {
        match self {
            Self::Enum(..) => Some((Class::Cat, "")),
            Self::Optional(_) => Some((Class::Bool, "is_some")),
            Self::Growing(..) => Some((Class::Len, "len")),
            _ => None,
        }
    }

    /// What the shape at this position adds to its name, apart from an index.
    pub(crate) const fn inner_name(&self, i: usize) -> &'static str {
        match *self {
            Self::Struct(members) => members[i].name,
            Self::Enum(names, _) => names[i],
            // Two tags must not have one name.
            Self::Optional(inner) if inner.is_optional() => "Some",
            _ => "",
        }
    }

    /// Whether it is an `Option`, or a box around one.
    const fn is_optional(&self) -> bool {
        match self {
            Self::Struct([boxed]) => boxed.name.is_empty() && boxed.shape.is_optional(),
            _ => matches!(self, Self::Optional(_)),
        }
    }

    /// The shape of a list with a `len`, from the least length if it can grow, and the greatest.
    pub const fn with_len(self, (least, most): (Option<usize>, usize)) -> Self {
        match (self, least) {
            (Self::List(inner, _), Some(least)) => Self::Growing(inner, [least, most]),
            (Self::List(inner, _), None) => Self::List(inner, Some(most)),
            _ => self,
        }
    }

    /// Why a field that was given `len` cannot have this shape.
    pub const fn len_fault(&self) -> Option<&'static str> {
        match *self {
            Self::Converted(inner) | Self::Optional(inner) | Self::Bundle(_, inner) => {
                inner.len_fault()
            }
            Self::Growing(_, [least, most]) if least > most => {
                Some("its `len` is empty, as the lower end is above the upper; swap them")
            }
            Self::Growing(_, [_, most]) | Self::List(_, Some(most)) if most > MAX_COMPONENTS => {
                Some("its `len` is beyond the limit of 2^24")
            }
            Self::Growing(..) | Self::List(_, Some(_)) | Self::Broken => None,
            _ => Some("`len` is for a `Vec` or a boxed slice, or an `Option` of one"),
        }
    }

    /// Why a field that was given `permutation` or `choose` cannot have this shape.
    pub const fn bundle_fault(&self) -> Option<Misfit> {
        match *self {
            Self::Converted(inner) => inner.bundle_fault(),
            Self::Bundle(bundle, &Self::Array(&Self::Scalar(scalar), len)) => {
                bundle.fault(Some(scalar), Some(len))
            }
            Self::Bundle(bundle, &Self::List(&Self::Scalar(scalar), len)) => {
                bundle.fault(Some(scalar), len)
            }
            Self::Bundle(bundle, inner) if !matches!(inner, Self::Broken) => {
                bundle.fault(None, None)
            }
            _ => None,
        }
    }

    /// What an `Option` holds, and any other shape itself.
    pub const fn unwrapped(self) -> Self {
        if let Self::Optional(inner) = self { *inner } else { self }
    }

    /// The same shape around another [`unwrapped`](Self::unwrapped) one.
    pub const fn around(self, inner: &'static Self) -> Self {
        if let Self::Optional(_) = self { Self::Optional(inner) } else { *inner }
    }

    pub(crate) const fn summary(&self, spec: &Spec) -> Summary {
        let mut all = Summary {
            classes: Classes::NONE,
            n_values: 0,
            n_budgets: 0,
            may_be_log: matches!(self, Self::Record),
            is_irregular: matches!(self, Self::Converted(_)),
            may_have_bundles: matches!(self, Self::Record),
            resets: matches!(self, Self::Skipped { resets: true, .. }),
        };
        if let Self::Scalar(scalar) = self {
            let is_budget = matches!(spec.role, Role::Budget);
            let classes = if is_budget { Classes::NONE } else { Classes::only(spec.class(scalar)) };
            let (n_budgets, may_be_log) = (is_budget as usize, spec.log);
            return Summary { classes, n_values: 1, n_budgets, may_be_log, ..all };
        } else if let Self::Bundle(bundle, inner) = self {
            let (classes, n_values) = (Classes::only(bundle.class()), inner.summary(spec).n_values);
            return Summary { classes, n_values, may_have_bundles: true, ..all };
        }
        let (times, budget_times) = match *self {
            Self::Array(_, len) => (len, len),
            Self::List(_, len) => (if let Some(len) = len { len } else { 0 }, 2),
            Self::Growing(_, [_, most]) => (most, 2),
            Self::Struct(_) => (1, 1),
            _ => (1, 2),
        };
        let mut i = 0;
        while let Some((inner, spec)) = self.inner(i, spec) {
            let inner = inner.summary(&spec);
            if !matches!(self, Self::Array(_, 0)) {
                all.classes = all.classes.or(inner.classes);
            }
            all.n_values = all.n_values.saturating_add(inner.n_values.saturating_mul(times));
            all.n_budgets =
                all.n_budgets.saturating_add(inner.n_budgets.saturating_mul(budget_times));
            all.may_be_log |= inner.may_be_log;
            all.is_irregular |= inner.is_irregular;
            all.may_have_bundles |= inner.may_have_bundles;
            all.resets |= inner.resets;
            i += 1;
        }
        if let Some((class, _)) = self.tag() {
            all.classes = all.classes.or(Classes::only(class));
            (all.n_values, all.is_irregular) = (all.n_values.saturating_add(1), true);
        }
        all
    }

    /// Whether it is nothing but scalars side by side.
    pub(super) const fn is_contiguous(&self) -> bool {
        match self {
            Self::Array(inner, _) => inner.is_contiguous(),
            _ => matches!(self, Self::Scalar(_)),
        }
    }
}

impl Member {
    /// The classes that operators are known to meet in it.
    pub const fn classes(&self) -> Classes {
        self.shape.summary(&self.spec).classes
    }
}

/// The position of the first set that holds the class, or the number of sets.
pub const fn first_with(sets: &[Classes], class: Class) -> usize {
    let mut i = 0;
    while i < sets.len() && !sets[i].contains(class) {
        i += 1;
    }
    i
}

/// The field that has the name of the type `Name`.
pub struct Present<Name>(PhantomData<Name>);

/// No field that is known before run time.
pub struct Absent;

/// Turns the position of a field, which a constant has found, into its marker.
pub trait MarkerAt<const POSITION: usize> {
    /// [`Present`], or [`Absent`] past the last field.
    type Marker;
}
