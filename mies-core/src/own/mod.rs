//! Users' own operators.

mod choosing;
mod componentwise;
mod field;
mod filtor;
pub mod kind;
mod stage;
mod whole;

pub use choosing::{Scalor, Selector};
pub use componentwise::{DiscreteMutator, NumericMutator};
pub use field::Fields;
pub use filtor::{Filtor, check_picks};
pub use kind::Kind;
pub(crate) use stage::Drive;
pub use stage::{Own, StageOf, into_stage};
pub use whole::{Mutator, PairRecombinator, Recombinator};

use core::ops::RangeInclusive;

use crate::{
    Allowed, Classes, Result,
    stage::{Binder, Stage},
};

/// What your own operator declares, so that it is checked like a built-in one. Its [`Kind`] names
/// the one other trait to implement, such as [`Mutator`].
///
/// Built-in operators and named pipelines implement it too, so any operator can say which classes
/// and how many objectives it supports.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an operator",
    note = "your own type needs `impl Operator for {Self}`, and the trait of its kind"
)]
pub trait Operator: Sized {
    /// One of the types in [`kind`].
    type Kind: Kind;
    /// Its name in messages and in printed pipelines.
    const NAME: &'static str;
    /// How many individuals it takes and gives. Only a [`Recombinator`] has a choice.
    const ARITY: (usize, usize) = Self::Kind::ARITY;
    /// The classes that it supports: by default, all that its kind does.
    const CLASSES: Classes = Self::Kind::CLASSES;
    /// Whether a scalor, selector or filtor supports more than one objective.
    const MULTI_OBJECTIVE: bool = true;

    /// Shows its parameters, so that `prime` checks them and `set`, `get` and `Display` reach them.
    ///
    /// # Errors
    /// Whatever is wrong with the operator; `prime` and `set` pass it on.
    fn declare(&mut self, _params: &mut Declare) -> Result<()> {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<S: Stage> Operator for S {
    type Kind = kind::BuiltIn;
    const NAME: &'static str = S::NODE.name();
    const ARITY: (usize, usize) = S::NODE.arity();
    const CLASSES: Classes = S::NODE.classes();
    const MULTI_OBJECTIVE: bool = S::NODE.multi_objective();
}

/// Takes note of an [`Operator`]'s parameters. Each call fails if the value is not allowed.
pub struct Declare<'a, 'b>(&'a mut Binder<'b>);

impl core::fmt::Debug for Declare<'_, '_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Declare").finish_non_exhaustive()
    }
}

#[allow(clippy::missing_errors_doc)]
impl Declare<'_, '_> {
    /// A real in a range.
    pub fn real(
        &mut self,
        name: &str,
        value: &mut f64,
        allowed: RangeInclusive<f64>,
    ) -> Result<()> {
        self.0.param(name, value, Allowed::Real(allowed))
    }

    /// A whole number in a range.
    pub fn int(
        &mut self,
        name: &str,
        value: &mut usize,
        allowed: RangeInclusive<usize>,
    ) -> Result<()> {
        self.0.param(name, value, Allowed::Int(allowed))
    }

    /// A switch.
    pub fn bool(&mut self, name: &str, value: &mut bool) -> Result<()> {
        self.0.switch(name, value)
    }
}
