//! The metrics, and when they are computed.

use std::ops::ControlFlow;

use mies_core::bail;

use super::metric::{MetricValue, Snapshot, sealed::Measured};
use super::surrogate::LazySurrogate;
use super::table::{Logbook, Row, present};
use crate::archive::Replay;
use crate::codec::{Reader, Writer};
use crate::optimizer::guarded;
use crate::{Found, Observer, Result};

/// The columns that every table has.
pub(super) const RESERVED: [&str; 3] = ["batch_nr", "n_evals", "timestamp"];

type Metric<G, X> = Box<dyn FnMut(&Snapshot<'_, G, X>) -> Measured + Send>;

/// A table with one row per batch and one column per metric; see [the module](super).
///
/// As an [`Observer`] it logs each generation, and at the end of the run what there is of an
/// unfinished one. A [checkpoint](crate::Optimizer::checkpoint) keeps the table, and a resumed run
/// puts it back. Alone, it logs whenever you call [`log_batch`](Self::log_batch).
///
/// `X` is extra data for the metrics, such as a test set. `Display` prints a summary.
pub struct MetricsTracker<G, X = ()> {
    pub(super) table: Logbook,
    /// The metric of each column. One that has none, or lies beyond these, only keeps its data.
    metrics: Vec<Option<Metric<G, X>>>,
    extra: X,
    pub(super) model: Option<LazySurrogate<G>>,
    /// How many rows the checkpoint of the observed run holds.
    n_saved: usize,
    /// Whether a checkpoint has put its rows back for the run that is about to start.
    is_restored: bool,
}

impl<G> MetricsTracker<G> {
    /// A tracker without metrics or extra data.
    pub fn new() -> Self {
        Self::with_extra(())
    }
}

impl<G, X: Default> Default for MetricsTracker<G, X> {
    fn default() -> Self {
        Self::with_extra(X::default())
    }
}

impl<G, X> MetricsTracker<G, X> {
    /// A tracker whose metrics can read `extra`.
    pub fn with_extra(extra: X) -> Self {
        Self {
            table: Logbook::default(),
            metrics: Vec::new(),
            extra,
            model: None,
            n_saved: 0,
            is_restored: false,
        }
    }

    /// The extra data.
    pub fn extra(&self) -> &X {
        &self.extra
    }

    /// The extra data, to change it for the batches to come.
    pub fn extra_mut(&mut self) -> &mut X {
        &mut self.extra
    }

    /// Adds a metric. It is missing in earlier rows, unless you [`backfill`](Self::backfill) it or
    /// data were kept under its name.
    ///
    /// # Errors
    /// If the name is blank, taken, or one of `batch_nr`, `n_evals` and `timestamp`.
    pub fn add_metric<V: MetricValue>(
        &mut self,
        name: &str,
        mut metric: impl FnMut(&Snapshot<'_, G, X>) -> V + Send + 'static,
    ) -> Result<&mut Self> {
        if name.trim().is_empty() {
            bail!(Parameter, "a metric needs a name");
        } else if RESERVED.contains(&name) {
            bail!(Parameter, "the name `{name}` is reserved for a column that every table has");
        } else if self.find_metric(name).is_ok() {
            bail!(
                Parameter,
                "there is a metric `{name}` already; remove it, or choose another name"
            );
        }
        let column = self.table.column(name);
        self.metrics.resize_with(self.table.columns.len(), || None);
        self.metrics[column] = Some(Box::new(move |now| metric(now).measured()));
        Ok(self)
    }

    /// Computes a metric for every logged batch, on `found` as it stood at that batch.
    ///
    /// # Errors
    /// If there is no such metric, or `found` lacks evaluations that were logged: it is from
    /// another run, or from one in [`constant_memory`](crate::Optimizer::constant_memory).
    pub fn backfill(&mut self, name: &str, found: &Found<G>) -> Result<()>
    where
        G: Clone,
    {
        let column = self.find_metric(name)?;
        let moments = || self.table.batches.iter().map(|batch| batch.moment);
        if !found.archive.keeps_all() {
            bail!(Input, "cannot backfill `{name}`: a run in constant memory forgets its past");
        } else if !moments().chain([found.archive.moment()]).is_sorted_by(|a, b| a.precedes(b)) {
            bail!(Input, "cannot backfill `{name}`: the logged batches are not all of this run");
        }
        self.table.columns[column].failures = None;
        let (mut replay, archive) = Replay::new(&found.archive);
        let mut past = Found { archive, store: found.store.clone() };
        for row in 0..self.n_batches() {
            replay.advance(&mut past.archive, &mut past.store, self.table.batches[row].moment)?;
            self.measure(row, column..column + 1, &past);
        }
        Ok(())
    }

    /// Removes a metric and its column, or a column that was kept.
    ///
    /// # Errors
    /// If there is no such column.
    pub fn remove_metric(&mut self, name: &str) -> Result<()> {
        let column = self.table.find(name)?;
        self.table.columns.remove(column);
        if column < self.metrics.len() {
            self.metrics.remove(column);
        }
        Ok(())
    }

    /// Removes a metric but keeps its column, which is missing in later rows.
    ///
    /// # Errors
    /// If there is no such metric.
    pub fn remove_metric_keep_data(&mut self, name: &str) -> Result<()> {
        let column = self.find_metric(name)?;
        self.metrics[column] = None;
        Ok(())
    }

    /// Computes every metric on `found`, and returns the new row.
    pub fn log_batch(&mut self, found: &Found<G>) -> Row<'_> {
        let row = self.table.begin(found.archive.moment());
        self.measure(row, 0..self.metrics.len(), found);
        self.table.row(row)
    }

    /// Forgets all rows and warnings, and keeps the metrics.
    pub fn clear(&mut self) {
        self.table.truncate(0);
        self.n_saved = 0;
        let mut metrics = self.metrics.iter();
        self.table.columns.retain(|_| metrics.next().is_some_and(Option::is_some));
        self.metrics.retain(Option::is_some);
    }

    /// The number of rows.
    pub fn n_batches(&self) -> usize {
        self.table.batches.len()
    }

    /// The names of the metrics, without those of columns that were only kept.
    pub fn metric_names(&self) -> impl Iterator<Item = &str> {
        let columns = self.table.columns.iter().zip(&self.metrics);
        columns.filter(|(_, metric)| metric.is_some()).map(|(column, _)| column.name.as_str())
    }

    /// The table, from the first batch to the latest.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator {
        (0..self.n_batches()).map(|row| self.table.row(row))
    }

    /// The row of a batch. The first is number 1.
    pub fn batch(&self, batch_nr: usize) -> Option<Row<'_>> {
        (1..=self.n_batches()).contains(&batch_nr).then(|| self.table.row(batch_nr - 1))
    }

    /// The row of the latest batch.
    pub fn latest(&self) -> Option<Row<'_>> {
        self.batch(self.n_batches())
    }

    /// A metric's value in each batch.
    ///
    /// # Errors
    /// If there is no such column.
    pub fn history(&self, name: &str) -> Result<Vec<Option<f64>>> {
        Ok(self.table.columns[self.table.find(name)?].values.iter().copied().map(present).collect())
    }

    /// One line for each metric that has failed in this process: how often, and why at first.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.table.warnings()
    }

    fn find_metric(&self, name: &str) -> Result<usize> {
        let column = self.table.find(name)?;
        if self.metrics.get(column).is_none_or(Option::is_none) {
            bail!(Parameter, "only the data of `{name}` are left; add the metric again");
        }
        Ok(column)
    }

    /// Fills some columns of a row.
    fn measure(&mut self, row: usize, columns: std::ops::Range<usize>, found: &Found<G>) {
        self.model.iter_mut().for_each(LazySurrogate::forget);
        let now = Snapshot { found, extra: &self.extra, model: self.model.as_ref() };
        for index in columns {
            let Some(metric) = &mut self.metrics[index] else { continue };
            self.table.enter(row, index, guarded(|| metric(&now)).and_then(|measured| measured));
        }
    }
}

impl<G, X: Send> Observer<G> for MetricsTracker<G, X> {
    fn on_start(&mut self, _: &Found<G>) {
        self.n_saved = if std::mem::take(&mut self.is_restored) { self.n_batches() } else { 0 };
    }

    fn on_generation(&mut self, found: &Found<G>) -> ControlFlow<()> {
        self.log_batch(found);
        ControlFlow::Continue(())
    }

    // This row is not saved: a resumed run logs the generation once it is whole.
    fn on_finish(&mut self, found: &Found<G>) {
        if !found.archive.recent().is_empty() {
            self.log_batch(found);
        }
    }

    fn notes_name(&self) -> Option<&'static str> {
        Some("metrics")
    }

    fn save(&mut self, note: &mut Vec<u8>) {
        self.table.save(self.n_saved, &mut Writer(note));
        self.n_saved = self.n_batches();
    }

    fn restore(&mut self, note: &[u8]) -> Result<()> {
        self.is_restored = true;
        self.table.restore(&mut Reader(note))
    }
}
