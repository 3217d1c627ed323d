//! What the crate `mies-cli` needs beyond the public items. None of it is promised.

use std::path::Path;

use mies_core::space::Scalar;
pub use mies_core::space::Stored;
use mies_core::{Record, RecordValue, Result, Space};

pub use crate::checkpoint::REMEDY;
pub use crate::readable::{count, counted, duration, number, with_error};
use crate::store::{Shown, shown};
use crate::{Found, StopReason};

/// A checkpoint of any program, as it is now.
pub struct Snapshot {
    pub found: Found<Stored>,
    /// The names of the objectives, which are numbered if the run gave none.
    pub objectives: Vec<String>,
    pub constraints: Vec<String>,
    /// What the stop rule allowed when the run last asked it.
    pub max_evals: Option<usize>,
}

/// A component's value, with all its digits.
pub enum Component {
    /// A number, a truth value or a list of numbers.
    Literal(String),
    Text(String),
}

impl Snapshot {
    pub fn of(path: &Path) -> Result<Self> {
        let (found, max_evals) = crate::checkpoint::read_any(path)?;
        let [objectives, constraints] = found.archive.labels('_');
        Ok(Self { found, objectives, constraints, max_evals })
    }

    /// Version 1 of the format holds no reason, but this one can be seen.
    pub fn reason(&self) -> Option<StopReason> {
        let is_used_up = self.max_evals.is_some_and(|max| self.found.n_evals() >= max);
        self.found.reason().or(is_used_up.then_some(StopReason::Evals))
    }

    pub fn pending(&self) -> impl Iterator<Item = u64> {
        self.found.archive.pending()
    }

    /// The active components of an individual, with their names.
    pub fn components(&self, id: u64) -> Vec<(String, Component)> {
        let Some(row) = self.found.archive.row_of(id) else { return Vec::new() };
        let space = self.found.space();
        let values = space.layout().components().zip(shown(&self.found.store, row));
        let each = space.names().zip(values).filter_map(|(name, ((field, _), value))| {
            let component = match (value, field.scalar) {
                (Shown::Inactive, _) => return None,
                (Shown::Scalar(raw), Scalar::Cat(_)) => {
                    Component::Text(field.show(raw).to_string())
                }
                (Shown::Scalar(raw), _) => Component::Literal(field.show(raw).to_string()),
                (Shown::Text(list), _) if field.is_joint() => Component::Literal(list),
                (Shown::Text(text), _) => Component::Text(text),
            };
            Some((name, component))
        });
        each.collect()
    }
}

/// Those of a record's names and values that are active.
pub fn active<'r>(
    space: &Space<Record>,
    record: &'r Record,
) -> impl Iterator<Item = (&'r str, RecordValue<'r>)> {
    let values = space.active_values(record);
    let fields = record.iter().zip(&space.layout().fields);
    fields.filter_map(move |(named, field)| values[field.first].and(Some(named)))
}

/// A record whose values are the least that the space allows.
pub fn lowest(space: &Space<Record>) -> Result<Record> {
    space.decode_with(&space.layout().lowest()?, &[])
}
