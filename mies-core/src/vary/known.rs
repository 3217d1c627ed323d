//! What a pipeline knows of a type that need not be a genome.

use crate::{
    Result,
    space::{Facts, Layout, Part, Shape, fits},
};

/// The facts of a `G`, if any stage walks it. [`Primed`](crate::Primed) has no bound to ask them by,
/// and a single birth would feel the space's calls through `dyn`.
pub struct Known<G> {
    /// Whether a stage may meet forks or converted fields.
    pub(crate) may_fork: bool,
    pub(crate) shortcuts: Option<Shortcuts<G>>,
}

/// What the space's methods of these names do.
pub(crate) struct Shortcuts<G> {
    pub fits: fn(&Layout, &G) -> Result<()>,
    pub reset: fn(&mut G),
}

impl<G> Known<G> {
    /// For a stage that takes individuals whole.
    pub(crate) const NOTHING: Self = Self { may_fork: false, shortcuts: None };
    /// For one that walks a type which it cannot name.
    pub(crate) const ANY_SHAPE: Self = Self { may_fork: true, shortcuts: None };

    pub(crate) const fn or(self, other: Self) -> Self {
        let shortcuts = if self.shortcuts.is_some() { self.shortcuts } else { other.shortcuts };
        Self { may_fork: self.may_fork || other.may_fork, shortcuts }
    }
}

impl<G: Part> Known<G> {
    /// For a stage that walks a `G`.
    pub const ALL: Self = Self {
        may_fork: Facts::<G>::IS_IRREGULAR,
        shortcuts: if G::HAS_STEP_SIZES || matches!(G::SHAPE, Shape::Record) {
            None
        } else {
            Some(Shortcuts { fits, reset: G::reset_fields })
        },
    };
}
