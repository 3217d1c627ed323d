//! What is asked of the operators that look at fitness.

use alloc::vec::Vec;

use super::Pool;
use crate::{Family, Result, bail};

/// The call of a scalor, selector or filtor. As one type, it passes through any wrapper alike.
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Request<'a, G> {
    /// Replace `out` by one finite number per member of the pool.
    Scale { pool: Pool<'a, G>, out: &'a mut Vec<f64> },
    /// Append `n` places in the pool to `out`, of which each `group_size` will be used together.
    Select { pool: Pool<'a, G>, n: usize, group_size: usize, out: &'a mut Vec<usize> },
    /// Append `n` ≥ 1 distinct indices of `candidates` to `out`. There are `needed_input(n)`.
    Filter { candidates: &'a [G], known: Pool<'a, G>, n: usize, out: &'a mut Vec<usize> },
}

impl<'a, G> Request<'a, G> {
    /// The evaluated individuals.
    pub(crate) fn pool(&self) -> Pool<'a, G> {
        match *self {
            Self::Scale { pool, .. } | Self::Select { pool, .. } => pool,
            Self::Filter { known, .. } => known,
        }
    }

    /// The answer of an operator of another family, to which the checker lets no request through.
    #[cold]
    pub(crate) fn misplaced(self) -> Result<()> {
        let wanted = match self {
            Self::Scale { .. } => Family::Scalor,
            Self::Select { .. } => Family::Selector,
            Self::Filter { .. } => Family::Filtor,
        };
        bail!(Pipeline, "this call needs a {wanted}, but has reached an operator that is none")
    }
}
