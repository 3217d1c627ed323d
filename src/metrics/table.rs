//! The logged values, and their form in a checkpoint.

use std::fmt;
use std::time::{Duration, SystemTime};

use mies_core::bail;

use super::metric::sealed::Measured;
use crate::codec::{Reader, Writer};
use crate::stop::HAS_CLOCK;
use crate::{Result, archive::Moment};

/// The format of the notes that [`Logbook::save`] writes.
const VERSION: u64 = 1;
/// The last microsecond of the year 9999, beyond which a date cannot be written.
const LATEST: u64 = 253_402_300_799_999_999;

/// A tracker's table: a row per batch, and a column per metric.
#[derive(Clone, Default)]
pub(super) struct Logbook {
    pub batches: Vec<Stamp>,
    pub columns: Vec<Series>,
}

/// When a batch was logged.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub moment: Moment,
    /// Since the Unix epoch.
    microseconds: u64,
}

/// One metric's column.
#[derive(Clone)]
pub(super) struct Series {
    pub name: String,
    /// One per batch, and NaN where it is missing.
    pub values: Vec<f64>,
    pub failures: Option<Failures>,
}

/// How often a metric has failed, and how it did so first.
#[derive(Clone)]
pub(super) struct Failures {
    pub count: u64,
    pub batch_nr: usize,
    pub message: String,
}

impl Logbook {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        let Some(column) = self.position(name) else {
            let names: Vec<_> = self.columns.iter().map(|column| &column.name).collect();
            bail!(Parameter, "there is no metric `{name}`; the table has {names:?}");
        };
        Ok(column)
    }

    /// The index of a column, which is added if it is not there.
    pub fn column(&mut self, name: &str) -> usize {
        self.position(name).unwrap_or_else(|| {
            let values = vec![f64::NAN; self.batches.len()];
            self.columns.push(Series { name: name.into(), values, failures: None });
            self.columns.len() - 1
        })
    }

    /// Adds a row whose values are all missing, and returns its index.
    pub fn begin(&mut self, moment: Moment) -> usize {
        let since = HAS_CLOCK.then(|| SystemTime::UNIX_EPOCH.elapsed().ok()).flatten();
        let microseconds = since.map_or(0, |since| since.as_micros() as u64);
        self.push(Stamp { moment, microseconds })
    }

    /// Enters what a metric gave.
    pub fn enter(&mut self, row: usize, column: usize, measured: Measured) {
        let (column, batch_nr) = (&mut self.columns[column], row + 1);
        column.values[row] = match measured {
            Ok(value) => value.unwrap_or(f64::NAN),
            Err(message) => {
                #[cfg(feature = "tracing")]
                tracing::warn!(target: "mies", metric = column.name, batch_nr, error = message, "metric failed");
                column.failures.get_or_insert(Failures { count: 0, batch_nr, message }).count += 1;
                f64::NAN
            }
        };
    }

    fn push(&mut self, batch: Stamp) -> usize {
        self.batches.push(batch);
        self.columns.iter_mut().for_each(|column| column.values.push(f64::NAN));
        self.batches.len() - 1
    }

    pub fn truncate(&mut self, n_batches: usize) {
        self.batches.truncate(n_batches);
        for column in &mut self.columns {
            column.values.truncate(n_batches);
            column.failures.take_if(|failures| failures.batch_nr > n_batches);
        }
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { table: self, index }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.columns.iter().filter_map(|column| {
            let (Failures { count, batch_nr, message }, name) =
                (column.failures.as_ref()?, &column.name);
            let times = crate::readable::counted(*count, "time");
            Some(format!("metric `{name}` failed {times}, first in batch {batch_nr}: {message}"))
        })
    }

    /// Writes the rows from `first` on.
    pub fn save(&self, first: usize, out: &mut Writer) {
        out.u64(VERSION);
        out.usize(first);
        out.usize(self.batches.len() - first);
        for &Stamp { moment, microseconds } in &self.batches[first..] {
            let numbers = [moment.n_told, moment.n_generations, moment.n_told, microseconds];
            numbers.into_iter().for_each(|number| out.u64(number));
        }
        for column in &self.columns {
            out.str(&column.name);
            column.values[first..].iter().for_each(|&value| out.f64(value));
        }
    }

    /// Puts saved rows in the place of those from their first on. Columns are matched by name.
    pub fn restore(&mut self, input: &mut Reader) -> Result<()> {
        let (version, first) = (input.u64()?, input.usize()?);
        if version != VERSION {
            bail!(
                Checkpoint,
                "its metrics have format {version}, but this release reads {VERSION}"
            );
        } else if first > self.batches.len() {
            bail!(Checkpoint, "its metrics lack batch {}", self.batches.len() + 1);
        }
        self.truncate(first);
        for _ in 0..input.count()? {
            let moment = Moment { n_told: input.u64()?, n_generations: input.u64()? };
            // The row's `n_evals`, from which release 0.1 left out imported results.
            input.u64()?;
            self.push(Stamp { moment, microseconds: input.u64()? });
        }
        while !input.is_empty() {
            let column = self.column(input.str()?);
            for value in &mut self.columns[column].values[first..] {
                *value = input.f64()?;
            }
        }
        Ok(())
    }
}

/// `None` for the NaN that stands for a missing value.
pub(super) fn present(value: f64) -> Option<f64> {
    (!value.is_nan()).then_some(value)
}

/// What a [`MetricsTracker`](super::MetricsTracker) logged for one batch.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Logbook,
    index: usize,
}

impl<'a> Row<'a> {
    /// The number of the batch, from 1.
    pub fn batch_nr(&self) -> usize {
        self.index + 1
    }

    /// The number of evaluations up to its end. Unlike
    /// [`Found::n_evals`](crate::Found::n_evals), it counts imported ones.
    pub fn n_evals(&self) -> usize {
        self.table.batches[self.index].moment.n_told as usize
    }

    /// When it was logged; the Unix epoch where there is no clock.
    pub fn timestamp(&self) -> SystemTime {
        let microseconds = self.table.batches[self.index].microseconds;
        SystemTime::UNIX_EPOCH + Duration::from_micros(microseconds.min(LATEST))
    }

    /// A metric's value; `None` if it is missing or there is no such metric.
    pub fn get(&self, name: &str) -> Option<f64> {
        present(self.table.columns[self.table.position(name)?].values[self.index])
    }

    /// The name and value of each metric.
    pub fn values(&self) -> impl ExactSizeIterator<Item = (&'a str, Option<f64>)> + use<'a> {
        let index = self.index;
        self.table.columns.iter().map(move |column| (&*column.name, present(column.values[index])))
    }
}

impl fmt::Debug for Row<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Row");
        fields.field("batch_nr", &self.batch_nr()).field("n_evals", &self.n_evals());
        for (name, value) in self.values() {
            fields.field(name, &value);
        }
        fields.finish_non_exhaustive()
    }
}
