//! The families of operators.

use core::fmt;

/// What an operator does, and so which calls it offers once primed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Changes each individual on its own.
    Mutator,
    /// Makes children from a group of parents.
    Recombinator,
    /// Picks individuals by their fitness.
    Selector,
    /// Picks among candidates that are not evaluated yet.
    Filtor,
    /// Turns each fitness into one number.
    Scalor,
    /// A chain that starts with a selector, and so breeds a whole generation.
    Breeder,
}

impl Family {
    /// The family's name in messages.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Mutator => "mutator",
            Self::Recombinator => "recombinator",
            Self::Selector => "selector",
            Self::Filtor => "filtor",
            Self::Scalor => "scalor",
            Self::Breeder => "breeding chain",
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The families in which a stage can stand. A mutator is a recombinator too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Families(u8);

impl Families {
    pub const VARY: Self = Self::of(Family::Mutator);
    pub const SEQUENTIAL: Self = Self::VARY.or(Self::of(Family::Selector));
    pub const NULL: Self = Self::SEQUENTIAL.or(Self::of(Family::Filtor));
    pub const ANY: Self = Self::NULL.or(Self::of(Family::Scalor));

    pub const fn of(family: Family) -> Self {
        match family {
            Family::Mutator => Self(1 << Family::Mutator as u8 | 1 << Family::Recombinator as u8),
            _ => Self(1 << family as u8),
        }
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn has(self, family: Family) -> bool {
        self.0 & 1 << family as u8 != 0
    }

    /// The family that the stage has where its place does not decide.
    pub const fn first(self) -> Family {
        match self.0.trailing_zeros() {
            1 => Family::Recombinator,
            2 => Family::Selector,
            3 => Family::Filtor,
            4 => Family::Scalor,
            5 => Family::Breeder,
            _ => Family::Mutator,
        }
    }
}
