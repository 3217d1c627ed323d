//! Saves and loads with one method for each type, so that the two cannot disagree.

use std::ops::RangeInclusive;

use mies_core::space::{Layout, Raw};
use mies_core::{Result, bail};

use crate::codec::{Reader, Writer};
use crate::strategy::choice::MAX_SIZE;

/// Bounds the sizes that are loaded: a run's generation may be rounded up from the user's.
pub const MOST: usize = 2 * MAX_SIZE;

/// Raise it when the layout or its meaning changes, and put what is new under [`State::since`]. A
/// checkpoint with a later version still opens, and the search begins anew from its population.
const VERSION: usize = 2;

/// Each method writes the value that it is given, or reads one in its place.
pub struct State<'s, 'a> {
    way: Way<'s, 'a>,
    version: usize,
}

pub enum Way<'s, 'a> {
    Saving(&'s mut Writer<'a>),
    Loading(&'s mut Reader<'a>),
}

impl<'s, 'a> State<'s, 'a> {
    /// Begins with the version.
    pub fn new(way: Way<'s, 'a>) -> Result<Self> {
        let (mut state, mut version) = (Self { way, version: VERSION }, VERSION);
        state.count(&mut version, 1..=VERSION)?;
        Ok(Self { version, ..state })
    }

    pub fn is_loading(&self) -> bool {
        matches!(self.way, Way::Loading(_))
    }

    /// What came with a version. An earlier state leaves it as a fresh search has it.
    pub fn since(
        &mut self,
        version: usize,
        each: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.version >= version { each(self) } else { Ok(()) }
    }

    /// An item or none. One that is loaded starts as `blank` makes it.
    pub fn option<T>(
        &mut self,
        item: &mut Option<T>,
        blank: impl FnOnce() -> T,
        each: impl FnOnce(&mut T, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut is_some = item.is_some();
        self.flag(&mut is_some)?;
        if self.is_loading() {
            *item = is_some.then(blank);
        }
        item.as_mut().map_or(Ok(()), |item| each(item, self))
    }

    pub fn bits(&mut self, value: &mut u64) -> Result<()> {
        match &mut self.way {
            Way::Saving(writer) => writer.u64(*value),
            Way::Loading(reader) => *value = reader.u64()?,
        }
        Ok(())
    }

    /// As many numbers as there are: their count is not stored.
    pub fn numbers<'n>(&mut self, values: impl IntoIterator<Item = &'n mut f64>) -> Result<()> {
        for value in values {
            match &mut self.way {
                Way::Saving(writer) => writer.f64(*value),
                Way::Loading(reader) => *value = reader.f64()?,
            }
        }
        Ok(())
    }

    /// The same for numbers that are finite and not negative.
    pub fn amounts<'n>(&mut self, values: impl IntoIterator<Item = &'n mut f64>) -> Result<()> {
        for value in values {
            self.numbers([&mut *value])?;
            if !(0.0..=f64::MAX).contains(value) {
                bail!(Checkpoint, "the strategy's state has {value} where an amount belongs");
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
