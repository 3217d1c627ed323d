//! A progress bar.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, time::Duration};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use crate::archive::Archive;
use crate::readable::{count, counted, duration, number};
use crate::store::AnyStore;
use crate::{Evaluation, Found, Observer};

const REDRAW: Duration = Duration::from_millis(100);
/// The positions that the bar can take.
const STEPS: u64 = 1_000;

/// An [`Observer`] that draws a bar on standard error, with the number of evaluations, the best
/// value (with several objectives, the size of the front), the failures and the time left. At the end,
/// the run's [warnings](Found::warnings) follow.
///
/// It does nothing unless standard error is a terminal. WebAssembly targets lack it.
///
/// ```
/// use mies::prelude::*;
///
/// Optimizer::new(Space::reals(&[-1.0], &[1.0])?)
///     .stop(stop::evals(100))
///     .observe(Progress::new())
///     .minimize(|x: &Vec<f64>| x[0].abs())?;
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Progress {
    bar: Option<ProgressBar>,
    /// Shared with the thread that draws, so that an evaluation costs no formatting.
    status: Arc<Mutex<Status>>,
}

impl Progress {
    /// A bar that appears when the run starts.
    pub fn new() -> Self {
        Self::default()
    }

    fn start(&mut self, archive: &Archive) {
        self.bar = Some(ProgressBar::new(STEPS)).filter(|bar| !bar.is_hidden());
        let Some(bar) = &self.bar else { return };
        *lock(&self.status) = Status::at_start(archive.progress.unwrap_or(0.0));
        bar.set_style(self.style(match archive.progress {
            Some(_) => "{bar:16.cyan/dim} {percent:>3}%  {status}",
            None => "{spinner:.cyan} {status}",
        }));
        self.update(archive);
        bar.enable_steady_tick(REDRAW);
    }

    fn finish(&mut self, archive: &Archive, store: &dyn AnyStore) {
        if self.bar.is_some() {
            let mut status = lock(&self.status);
            (status.took, status.warnings) =
                (Some(archive.elapsed), archive.warnings(store).to_vec());
        }
        self.update(archive);
        if let Some(bar) = self.bar.take() {
            bar.abandon();
        }
    }

    fn update(&self, archive: &Archive) {
        let Some(bar) = &self.bar else { return };
        let moved = lock(&self.status).update(archive);
        if let Some(position) = moved {
            bar.set_position(position);
        }
    }

    fn style(&self, template: &str) -> ProgressStyle {
        let status = Arc::clone(&self.status);
        let write = move |state: &ProgressState, out: &mut dyn fmt::Write| {
            let _ = out.write_str(&lock(&status).line(state.elapsed().as_secs_f64()));
        };
        let style = ProgressStyle::with_template(template).expect("the template is well-formed");
        style.with_key("status", write).progress_chars("━╸─")
    }
}

fn lock(status: &Mutex<Status>) -> MutexGuard<'_, Status> {
    status.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<G> Observer<G> for Progress {
    fn on_start(&mut self, found: &Found<G>) {
        self.start(&found.archive);
    }

    fn on_evaluation(&mut self, _: Evaluation<'_, G>, found: &Found<G>) -> ControlFlow<()> {
        self.update(&found.archive);
        ControlFlow::Continue(())
    }

    fn on_generation(&mut self, found: &Found<G>) -> ControlFlow<()> {
        self.update(&found.archive);
        ControlFlow::Continue(())
    }

    fn on_finish(&mut self, found: &Found<G>) {
        self.finish(&found.archive, &found.store);
    }
}

#[derive(Debug, Default)]
struct Status {
    n_evals: usize,
    n_failures: usize,
    best: Option<f64>,
    n_on_front: Option<usize>,
    /// Whether the line was drawn since the front was counted, which is too dear to do more often.
    is_drawn: bool,
    /// The share of the stop rule that is used up: now, and when this process started.
    share: f64,
    share_at_start: f64,
    /// The share at which the end was last estimated, and that end in seconds from the start.
    estimate: Option<(f64, f64)>,
    took: Option<Duration>,
    warnings: Vec<String>,
}

impl Status {
    fn at_start(share: f64) -> Self {
        Self { is_drawn: true, share_at_start: share, ..Self::default() }
    }

    /// Returns the bar's position if it has changed.
    fn update(&mut self, archive: &Archive) -> Option<u64> {
        (self.n_evals, self.n_failures) = (archive.n_evals(), archive.n_failures());
        if archive.directions().len() < 2 {
            self.best = archive.best().map(|best| best.value());
        } else if std::mem::take(&mut self.is_drawn) || self.took.is_some() {
            self.n_on_front = Some(archive.front().len());
        }
        let position = |share: f64| (share * STEPS as f64) as u64;
        let before = std::mem::replace(&mut self.share, archive.progress.unwrap_or(0.0));
        (position(before) != position(self.share)).then(|| position(self.share))
    }

    fn line(&mut self, seconds: f64) -> String {
        self.is_drawn = true;
        let done = self.share - self.share_at_start;
        if done > 0.0 && self.estimate.is_none_or(|(share, _)| share != self.share) {
            self.estimate = Some((self.share, seconds * (1.0 - self.share_at_start) / done));
        }
        let result = match (self.n_on_front, self.best) {
            (Some(n), _) => format!("{} on the front", count(n as u64)),
            (_, Some(best)) => format!("best {}", number(best, 6)),
            _ => "nothing feasible".into(),
        };
        let time = match (self.took, self.estimate) {
            (Some(took), _) => format!("took {}", duration(took.as_secs_f64())),
            (_, Some((_, end))) => format!("{} left", duration((end - seconds).ceil().max(1.0))),
            _ => format!("{} so far", duration(seconds.ceil().max(1.0))),
        };
        let [n_evals, n_failures] = [self.n_evals, self.n_failures].map(|n| count(n as u64));
        let mut line = format!("{n_evals} evals, {result}, {n_failures} failed, {time}");
        if !self.warnings.is_empty() {
            line += &format!(", {}:", counted(self.warnings.len() as u64, "warning"));
        }
        for warning in &self.warnings {
            // A name in it must not steer the terminal.
            line += &format!("\n  {}", warning.replace(char::is_control, " "));
        }
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_rests_on_this_process_and_counts_down_between_results() {
        let resumed = Status::at_start(0.5);
        let mut status = Status { n_evals: 6_000, n_failures: 3, share: 0.5, ..resumed };
        assert_eq!(status.line(2.0), "6,000 evals, nothing feasible, 3 failed, 2 s so far");
        (status.share, status.best) = (0.625, Some(0.1 + 0.2));
        assert_eq!(status.line(30.0), "6,000 evals, best 0.3, 3 failed, 1 min 30 s left");
        assert!(status.line(100.0).ends_with(", 20 s left"));
        status.took = Some(Duration::from_secs(7_260));
        assert!(status.line(130.0).ends_with(", took 2 h 1 min"));
        status.warnings = vec!["`a\x1b[2J` is odd".into()];
        assert!(status.line(130.0).ends_with(" min, 1 warning:\n  `a [2J` is odd"));
    }
}
