//! The table as a summary and as CSV.

use std::fmt;

use super::{
    MetricsTracker,
    table::{Logbook, present},
};
use crate::readable::{count, counted, number};

#[cfg(feature = "csv")]
impl<G, X> MetricsTracker<G, X> {
    /// Writes the table: `batch_nr`, `n_evals`, `timestamp` (RFC 3339, in UTC) and a column per
    /// metric, which is empty where the value is missing.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_csv(&self, mut writer: impl std::io::Write) -> crate::Result<()> {
        self.table.write_csv(&mut writer)
    }
}

#[cfg(feature = "csv")]
impl Logbook {
    fn write_csv(&self, writer: &mut dyn std::io::Write) -> crate::Result<()> {
        use std::io::{BufWriter, Write};

        let mut out = BufWriter::new(writer);
        write!(out, "{}", super::tracker::RESERVED.join(","))?;
        for column in &self.columns {
            write!(out, ",{}", crate::csv::text::cell(&column.name))?;
        }
        writeln!(out)?;
        for row in (0..self.batches.len()).map(|row| self.row(row)) {
            let timestamp = humantime::format_rfc3339_micros(row.timestamp());
            write!(out, "{},{},{timestamp}", row.batch_nr(), row.n_evals())?;
            for (_, value) in row.values() {
                match value {
                    Some(value) => write!(out, ",{value:?}")?,
                    None => write!(out, ",")?,
                }
            }
            writeln!(out)?;
        }
        Ok(out.flush()?)
    }
}

/// Each metric's first, latest, lowest and highest value, and then the warnings.
impl<G, X> fmt::Display for MetricsTracker<G, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table.fmt(f)
    }
}

impl fmt::Display for Logbook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let n_evals =
            counted(self.batches.last().map_or(0, |batch| batch.moment.n_told), "evaluation");
        let batches = if self.batches.len() == 1 { "batch" } else { "batches" };
        write!(f, "{} {batches}, {n_evals}", count(self.batches.len() as u64))?;
        let columns = &self.columns;
        let width = columns.iter().map(|column| column.name.chars().count()).max().unwrap_or(0);
        let mut line = |name: &str, cells: [String; 4]| {
            write!(f, "\n{name:width$}")?;
            cells.iter().try_for_each(|cell| write!(f, " {cell:>12}"))
        };
        if !columns.is_empty() {
            line("", ["first", "latest", "lowest", "highest"].map(String::from))?;
        }
        for column in columns {
            let values = || column.values.iter().copied();
            let cells = [
                values().next().and_then(present),
                values().next_back().and_then(present),
                values().filter_map(present).reduce(f64::min),
                values().filter_map(present).reduce(f64::max),
            ];
            line(&column.name, cells.map(|cell| cell.map_or("-".into(), |x| number(x, 6))))?;
        }
        self.warnings().try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}

impl<G, X> fmt::Debug for MetricsTracker<G, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MetricsTracker")
            .field("metrics", &self.metric_names().collect::<Vec<_>>())
            .field("latest", &self.latest())
            .finish_non_exhaustive()
    }
}
