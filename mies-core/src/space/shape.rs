//! A type's components as constant data, which the derives write and the checker and layout read.

use core::marker::PhantomData;

use super::{Class, Classes, Role, Scalar, Spec};

/// What a [`Part`](super::Part) is made of.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// One component.
    Scalar(Scalar),
    /// An array and its length.
    Array(&'static Shape, usize),
    /// A `Vec`, whose length is set at run time.
    List(&'static Shape),
    /// The fields of a genome, without those that it skips.
    Struct(&'static [Member]),
    /// A [`Record`](super::Record), whose components are known only at run time.
    Record,
    /// A type whose derive failed. Nothing is checked against it, so that no second error follows.
    Broken,
}

/// A field of a genome.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// Its name, or its position in a tuple struct.
    pub name: &'static str,
    /// The shape of its type.
    pub shape: Shape,
    /// Its attributes.
    pub spec: Spec,
}

impl Shape {
    /// What is left without arrays and `Vec`s.
    pub const fn element(&self) -> &Self {
        match self {
            Self::Array(inner, _) | Self::List(inner) => inner.element(),
            _ => self,
        }
    }

    /// Whether it is nothing but scalars side by side.
    pub(super) const fn is_contiguous(&self) -> bool {
        match self {
            Self::Array(inner, _) => inner.is_contiguous(),
            _ => matches!(self, Self::Scalar(_)),
        }
    }

    /// The classes that operators are known to meet in it.
    pub const fn classes(&self) -> Classes {
        match self {
            Self::Scalar(scalar) => Classes::only(scalar.class()),
            Self::Array(_, 0) | Self::Record | Self::Broken => Classes::NONE,
            Self::Array(inner, _) | Self::List(inner) => inner.classes(),
            Self::Struct(members) => {
                let mut classes = Classes::NONE;
                each!(i in 0..members.len() => classes = classes.or(members[i].classes()));
                classes
            }
        }
    }

    /// How many components operators see in it, if that is known before run time.
    pub const fn n_varied(&self) -> Option<usize> {
        match self.count() {
            (n, true) => Some(n),
            (_, false) => None,
        }
    }

    /// How many components operators see outside `Vec`s, and whether those are all.
    pub(super) const fn count(&self) -> (usize, bool) {
        match self {
            Self::Scalar(_) => (1, true),
            Self::List(_) | Self::Record | Self::Broken => (0, false),
            Self::Array(inner, len) => {
                let (n, exact) = inner.count();
                (n.saturating_mul(*len), exact)
            }
            Self::Struct(members) => {
                let mut total = (0usize, true);
                each!(i in 0..members.len() => if members[i].is_varied() {
                    let (n, exact) = members[i].shape.count();
                    total = (total.0.saturating_add(n), total.1 && exact);
                });
                total
            }
        }
    }

    /// How many `budget` components it has, counting 2 for a `Vec` that holds any.
    pub(super) const fn n_budgets(&self) -> usize {
        match self {
            Self::Array(inner, len) => inner.n_budgets().saturating_mul(*len),
            Self::List(inner) => inner.n_budgets().saturating_mul(2),
            Self::Struct(members) => {
                let mut n = 0usize;
                each!(i in 0..members.len() => {
                    let own = if members[i].is_varied() { members[i].shape.n_budgets() } else { 1 };
                    n = n.saturating_add(own);
                });
                n
            }
            _ => 0,
        }
    }
}

impl Member {
    /// Whether operators see it, as they do all but the budget.
    pub const fn is_varied(&self) -> bool {
        !matches!(self.spec.role, Role::Budget)
    }

    /// The classes that operators are known to meet in it.
    pub const fn classes(&self) -> Classes {
        let classes = self.shape.classes();
        if !self.is_varied() {
            Classes::NONE
        } else if self.spec.step.is_some() && classes.contains(Class::Real) {
            Classes::INT
        } else {
            classes
        }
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
