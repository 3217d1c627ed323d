//! The classes of components, and sets of them.

use core::fmt;

/// What kind of value a component holds. More classes may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// `f64` or `f32`.
    Real,
    /// An integer, or a real on a grid.
    Int,
    /// `bool`.
    Bool,
    /// One of a few named levels.
    Cat,
}

impl Class {
    /// The class's name in the DSL.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Real => "real",
            Self::Int => "int",
            Self::Bool => "bool",
            Self::Cat => "cat",
        }
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of [`Class`]es, such as those that an operator supports.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Classes(u32);

impl Classes {
    /// No class.
    pub const NONE: Self = Self(0);
    /// Only [`Class::Real`].
    pub const REAL: Self = Self::only(Class::Real);
    /// Only [`Class::Int`].
    pub const INT: Self = Self::only(Class::Int);
    /// Only [`Class::Bool`].
    pub const BOOL: Self = Self::only(Class::Bool);
    /// Only [`Class::Cat`].
    pub const CAT: Self = Self::only(Class::Cat);
    /// Real and int.
    pub const NUMERIC: Self = Self::REAL.or(Self::INT);
    /// Bool and cat.
    pub const DISCRETE: Self = Self::BOOL.or(Self::CAT);
    /// Every class, those of later releases too.
    pub const ALL: Self = Self(u32::MAX);

    /// The set of this one class.
    pub const fn only(class: Class) -> Self {
        Self(1 << class as u32)
    }

    /// The classes in either set.
    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The classes in both sets.
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether the class is in the set.
    pub const fn contains(self, class: Class) -> bool {
        self.intersects(Self::only(class))
    }

    /// Whether the sets share a class.
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The classes in the set.
    pub fn iter(self) -> impl Iterator<Item = Class> {
        CLASSES.into_iter().filter(move |&class| self.contains(class))
    }
}

/// Every class, for loops in constants.
pub(crate) const CLASSES: [Class; 4] = [Class::Real, Class::Int, Class::Bool, Class::Cat];

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
