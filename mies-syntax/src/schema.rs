//! What a row of the table of operators can say.

use core::fmt;

/// The families between which parameters and default children differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Mutators and recombinators.
    Variation,
    Scalor,
    Selector,
    Filtor,
}

pub struct Operator {
    pub name: &'static str,
    /// Its struct in `mies::ops`.
    pub ty: &'static str,
    /// Each of that one's generic arguments is the name of a child or a parameter, or `list` for the
    /// children in square or curly brackets.
    pub generics: &'static [&'static str],
    /// The families that it can be of.
    pub families: &'static [Family],
    pub children: Children,
    /// `new` takes the children, then the required ones in this order. The others, and those that
    /// are `only` for some families, are methods.
    pub parameters: &'static [Parameter],
}

#[derive(Clone, Copy)]
pub enum Children {
    /// In round brackets, before the parameters.
    Slots(&'static [Slot]),
    /// In square brackets.
    List,
    /// In curly brackets, with keys.
    Arms,
}

pub struct Slot {
    /// The first is the name in `generics`, the last the one that messages use.
    pub names: &'static [&'static str],
    /// The operator that stands in for a missing child.
    pub default: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub required: bool,
    /// If not empty, the operator has the parameter in these families only.
    pub families: &'static [Family],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Real(Range),
    /// One real, or one per component.
    PerComponent(Range),
    /// One real, or one per objective.
    PerObjective(Range),
    /// One weight per parent, or a row per parent with a column per component.
    PerParent,
    /// A list with one real per child.
    PerChild(Range),
    /// A real per child, as `name_1`, `name_2` and so on.
    Numbered(Range),
    /// A list of vectors.
    Rows(Range),
    /// A whole number, from this one on.
    Count(usize),
    Flag,
    Choice(&'static [&'static str]),
    /// A number of individuals that shapes the type, and its default: a number or a parameter.
    Size(&'static str),
    /// A flag that shapes the type, and its default.
    Switch(bool),
    /// A closure. The `struct` form keeps it as this alias of a function pointer in `__private`,
    /// which is generic over the individual if the operator keeps it in a `holder`.
    Function {
        pointer: &'static str,
        holder: Option<&'static str>,
    },
    /// Anything that the constructor takes, and what messages call it.
    Value(&'static str),
}

/// The finite numbers from `min` to `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
}

impl Range {
    pub const ANY: Self = Self::from(f64::MIN);
    pub const SHARE: Self = Self { max: 1.0, ..Self::from(0.0) };
    pub const NOT_NEGATIVE: Self = Self::from(0.0);

    pub const fn from(min: f64) -> Self {
        Self { min, max: f64::MAX }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { min: f64::MIN, .. } => write!(f, "finite"),
            Self { min, max: f64::MAX } if min % 1.0 != 0.0 => write!(f, "at least {min:?}"),
            Self { min, max: f64::MAX } => write!(f, "at least {min}"),
            Self { min, max } => write!(f, "from {min} to {max}"),
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Variation => "mutators and recombinators",
            Self::Scalor => "scalors",
            Self::Selector => "selectors",
            Self::Filtor => "filtors",
        })
    }
}

impl Operator {
    pub const fn new(
        name: &'static str,
        ty: &'static str,
        generics: &'static [&'static str],
        families: &'static [Family],
        parameters: &'static [Parameter],
    ) -> Self {
        Self { name, ty, generics, families, children: Children::Slots(&[]), parameters }
    }

    pub const fn over(self, children: Children) -> Self {
        Self { children, ..self }
    }

    pub fn parameter(&self, name: &str) -> Option<&'static Parameter> {
        self.parameters.iter().find(|each| each.name == name)
    }

    pub fn slots(&self) -> &'static [Slot] {
        match self.children {
            Children::Slots(slots) => slots,
            Children::List | Children::Arms => &[],
        }
    }
}

impl Parameter {
    pub const fn required(name: &'static str, kind: Kind) -> Self {
        Self { name, kind, required: true, families: &[] }
    }

    pub const fn optional(name: &'static str, kind: Kind) -> Self {
        Self { required: false, ..Self::required(name, kind) }
    }

    pub const fn only(self, families: &'static [Family]) -> Self {
        Self { families, ..self }
    }

    /// Whether it is an argument of `new`.
    pub fn is_positional(&self) -> bool {
        self.required && self.families.is_empty()
    }

    /// Whether it shapes the type.
    pub fn is_constant(&self) -> bool {
        matches!(self.kind, Kind::Size(_) | Kind::Switch(_))
    }

    pub fn is_for(&self, family: Family) -> bool {
        self.families.is_empty() || self.families.contains(&family)
    }
}
