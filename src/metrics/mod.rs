//! Named measures of a run, with one row per batch.
//!
//! ```
//! use mies::prelude::*;
//!
//! let mut tracker = MetricsTracker::new();
//! tracker.add_metric("best", metrics::best_y)?;
//! tracker.add_metric("failures", |now| now.found().n_failures() as f64)?;
//!
//! let found = Optimizer::new(Space::reals(&[-1.0], &[1.0])?)
//!     .stop(stop::generations(5))
//!     .observe(&mut tracker)
//!     .minimize(|x: &Vec<f64>| x[0].abs())?;
//!
//! assert_eq!(tracker.n_batches(), 5);
//! assert_eq!(tracker.latest().unwrap().get("best"), found.best().map(|best| best.value()));
//! # Ok::<(), mies::Error>(())
//! ```

mod metric;
mod output;
mod surrogate;
mod table;
mod tracker;

pub use metric::{MetricValue, Snapshot, best_y, hypervolume, regret, worst_y};
pub use surrogate::{integrated_variance, mae, max_variance, mean_variance, r2, rmse};
pub use table::Row;
pub use tracker::MetricsTracker;
