//! Finding out that a generation does not fit into memory, before that aborts the process.
//!
//! An individual is made by its type's `clone`, which cannot report a failed allocation. So the
//! memory is first asked for in one piece, and given back untouched.

use std::hint::black_box;

use mies_core::{Result, bail, space::Scalar};

use crate::search::Search;
use crate::store::LiveStore;

/// How many times a new individual is in memory, at most: in the archive and the strategy, with
/// step sizes and as a parent; and in the buffers of a checkpoint.
const COPIES: usize = 4;
const SAVED_COPIES: usize = 4;

/// What a strategy knows of the space takes as much as this many individuals.
const OVERHEAD: usize = 16;

/// What the archive and the gate keep beside each individual.
const ROW_BYTES: usize = 128;

/// This much more is asked for, so that small generations need ask only now and then.
const SLACK: usize = 1 << 22;

pub(super) struct Room {
    /// The bytes that a new individual takes in all its copies.
    each: usize,
    /// The bytes of one in the archive's columns.
    kept: usize,
    n_components: usize,
    /// The bytes that are known to be there still.
    left: usize,
}

/// The bytes of one individual, as far as its components tell.
fn size(store: &dyn LiveStore, as_numbers: bool) -> usize {
    let width = |scalar| match scalar {
        Scalar::Real { single } => {
            if single {
                4
            } else {
                8
            }
        }
        Scalar::Int { min, max } => (max - min).ilog2() as usize / 8 + 1,
        Scalar::Bool | Scalar::Cat(_) => 1,
    };
    let layout = store.layout();
    let narrow: usize = layout.fields.iter().map(|field| field.len * width(field.scalar)).sum();
    // What holds its components neither inside nor in a `Vec` is a record, which has a word for each.
    let is_wide = as_numbers || layout.lists.is_empty() && store.item_size() < narrow;
    store.item_size().max(if is_wide { 8 * layout.n_values() } else { narrow })
}

impl Room {
    pub fn new(store: &dyn LiveStore, search: &dyn Search, has_checkpoint: bool) -> Self {
        let copies = COPIES + usize::from(has_checkpoint) * SAVED_COPIES;
        Self {
            each: copies * (size(store, search.keeps_numbers()) + ROW_BYTES),
            kept: store.item_size() + ROW_BYTES,
            n_components: store.layout().n_components(),
            left: SLACK,
        }
    }

    /// Refuses `n` more individuals beside `n_kept`, unless they are likely to fit.
    pub fn require(&mut self, n: usize, n_kept: usize) -> Result<()> {
        let needed = n.saturating_add(OVERHEAD).saturating_mul(self.each);
        if let Some(left) = self.left.checked_sub(needed) {
            self.left = left;
            return Ok(());
        }
        // The archive's columns may double.
        let needed = needed.saturating_add(n_kept * self.kept + SLACK);
        let mut probe = Vec::<u8>::new();
        if probe.try_reserve_exact(needed).is_err() {
            let remedy = if n_kept > 2 * n { ", or use `constant_memory`" } else { "" };
            bail!(
                Limit,
                "cannot allocate about {} MB for a generation of {n} individuals with \
                 {} components; lower `lambda` or `mu`{remedy}",
                needed / 1_000_000,
                self.n_components
            );
        }
        black_box(probe);
        self.left = SLACK;
        Ok(())
    }
}
