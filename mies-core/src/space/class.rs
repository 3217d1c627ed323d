//! The classes of components, and sets of them.

use core::{fmt, marker::PhantomData};

use super::Absent;

macro_rules! classes {
    ($($(#[$doc:meta])* $class:ident $set:ident $name:ident)+) => {
        /// What kind of value a component holds. More classes may come.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Class {
            $($(#[$doc])* $class,)+
        }

        /// Every class, for loops in constants.
        pub const CLASSES: [Class; mies_syntax::CLASSES.len()] = [$(Class::$class),+];

        impl Classes {$(
            #[doc = concat!("Only [`Class::", stringify!($class), "`].")]
            pub const $set: Self = Self::only(Class::$class);
        )+}

        /// A genome's first field of each class, as [`Present`](super::Present) or [`Absent`], for
        /// errors to name.
        pub struct Firsts<$($class = Absent),+>(PhantomData<($($class),+)>);
    };
}

mies_syntax::with_classes!(classes);

impl Class {
    /// The class's name in the DSL.
    pub const fn name(self) -> &'static str {
        mies_syntax::CLASSES[self as usize]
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
    /// Real and int.
    pub const NUMERIC: Self = Self::REAL.or(Self::INT);
    /// Bool and cat.
    pub const DISCRETE: Self = Self::BOOL.or(Self::CAT);
    /// Every class, those of later releases too.
    pub const ALL: Self = Self((1 << CLASSES.len()) - 1);
    /// The classes whose components are one value each, which any of its domain can replace.
    pub(crate) const INDEPENDENT: Self = Self::NUMERIC.or(Self::DISCRETE).or(Self::LEN);
    /// Those whose components are several values that must suit each other.
    pub(crate) const JOINT: Self = Self::PERM.or(Self::SET);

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

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
