//! Saves and loads with one method for each type, so that the two cannot disagree.

use std::ops::RangeInclusive;

use mies_core::space::{Layout, Raw};
use mies_core::{Result, bail};

use crate::codec::{Reader, Writer};
use crate::strategy::choice::MAX_SIZE;

/// Bounds the sizes that are loaded: a run's generation may be rounded up from the user's.
pub const MOST: usize = 2 * MAX_SIZE;

/// Each method writes the value that it is given, or reads one in its place.
pub enum State<'s, 'a> {
    Saving(&'s mut Writer<'a>),
    Loading(&'s mut Reader<'a>),
}

impl State<'_, '_> {
    pub fn bits(&mut self, value: &mut u64) -> Result<()> {
        match self {
            Self::Saving(writer) => writer.u64(*value),
            Self::Loading(reader) => *value = reader.u64()?,
        }
        Ok(())
    }

    /// As many numbers as there are: their count is not stored.
    pub fn numbers<'n>(&mut self, values: impl IntoIterator<Item = &'n mut f64>) -> Result<()> {
        for value in values {
            match self {
                Self::Saving(writer) => writer.f64(*value),
                Self::Loading(reader) => *value = reader.f64()?,
            }
        }
        Ok(())
    }

    /// The components of an individual.
    pub fn values(&mut self, values: &mut [Raw], layout: &Layout) -> Result<()> {
        values.iter_mut().try_for_each(|value| self.bits(&mut value.0))?;
        if layout.fields.iter().any(|field| field.check(&values[field.span()]).is_err()) {
            bail!(Checkpoint, "the strategy's start lies outside the space");
        }
        Ok(())
    }

    pub fn count(&mut self, value: &mut usize, allowed: RangeInclusive<usize>) -> Result<()> {
        let mut bits = *value as u64;
        self.bits(&mut bits)?;
        match usize::try_from(bits) {
            Ok(count) if allowed.contains(&count) => *value = count,
            _ => bail!(Checkpoint, "the strategy's state has {bits} where {allowed:?} belongs"),
        }
        Ok(())
    }

    pub fn flag(&mut self, value: &mut bool) -> Result<()> {
        let mut count = usize::from(*value);
        self.count(&mut count, 0..=1)?;
        *value = count == 1;
        Ok(())
    }

    /// Up to `most` items, each loaded into a copy of `blank`. The list must be empty for loading.
    pub fn list<T: Clone>(
        &mut self,
        items: &mut Vec<T>,
        most: usize,
        blank: T,
        mut each: impl FnMut(&mut T, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut len = items.len();
        self.count(&mut len, 0..=most)?;
        for i in 0..len {
            // One at a time, so that a false length takes no more memory than the file has bytes for.
            if i == items.len() {
                items.push(blank.clone());
            }
            each(&mut items[i], self)?;
        }
        Ok(())
    }
}
