//! An operator before it runs: what it says of itself, and how it is bound to a space.

mod alias;
mod binder;
mod given;
mod text;

pub use alias::{Alias, Target};
pub use binder::Binder;
pub(crate) use given::Given;

use crate::{Result, check::Node};

/// An operator, with all that is inside it.
///
/// Use it as a bound. Your own types get it through [`Operator`](crate::Operator).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an operator",
    note = "your own type needs `impl Operator for {Self}`, and the trait of its kind"
)]
pub trait Stage {
    /// What the checker knows of it.
    #[doc(hidden)]
    const NODE: Node<'static>;
    /// Whether it treats each component on its own, and so can leave out those that a surrounding
    /// `cmpmaybe` does not choose.
    #[doc(hidden)]
    const THINS: bool = false;
    /// Whether it changes no individual.
    #[doc(hidden)]
    const IDLE: bool = false;
    /// If it is one kernel, about how many scalars it varies in the time of a mispredicted branch.
    #[doc(hidden)]
    const CELLS_PER_BRANCH: u8 = 0;

    /// The same as `NODE`, unless that is [open](Node::is_open).
    #[doc(hidden)]
    #[inline(always)]
    fn node(&self) -> Node<'_> {
        Self::NODE
    }

    /// The same as `CELLS_PER_BRANCH`, unless `NODE` is open.
    #[doc(hidden)]
    fn cells_per_branch(&self) -> u8 {
        Self::CELLS_PER_BRANCH
    }

    /// Shows the binder its children and parameters, checks them, and sets up its scratch memory.
    /// Runs at `prime` and at every `set`.
    #[doc(hidden)]
    fn bind(&mut self, _binder: &mut Binder) -> Result<()> {
        Ok(())
    }
}

/// What a method of [`Node`] says of `$stage`: a constant, unless it was parsed.
macro_rules! fact {
    ($ty:ty, $stage:expr, $method:ident($($argument:expr)?)) => {
        if const { <$ty>::NODE.is_open() } {
            $stage.node().$method($($argument)?)
        } else {
            const { <$ty>::NODE.$method($($argument)?) }
        }
    };
}

pub(crate) use fact;

/// How many individuals a pipeline takes and gives per group.
pub trait Arity {
    /// The number of parents.
    const N_INDIVS_IN: usize;
    /// The number of children.
    const N_INDIVS_OUT: usize;
}

impl<S: Stage> Arity for S {
    const N_INDIVS_IN: usize = S::NODE.arity().0;
    const N_INDIVS_OUT: usize = S::NODE.arity().1;
}
