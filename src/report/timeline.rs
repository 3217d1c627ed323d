//! When each evaluation was made.

use super::{
    Report,
    axis::PlotAxis,
    page::Page,
    plot::{Dot, Plot},
};
use crate::{Result, archive::Finding, readable::duration};

/// Each with its length in seconds.
const UNITS: [(f64, &str); 5] = [
    (86_400.0, "days"),
    (3_600.0, "hours"),
    (60.0, "minutes"),
    (1.0, "seconds"),
    (1e-3, "milliseconds"),
];

/// A bar is drawn if it has this share of the width, and lies this share of the height above the last.
const LEAST_BAR: [f64; 2] = [0.004, 0.005];

impl Report<'_> {
    pub(super) fn write_timeline(&self, page: &mut Page) -> Result<()> {
        let made = self.archive.draws().filter(|e| !e.is_imported());
        // Release 0.1 stored only how long each took.
        let is_timed = made.clone().all(|e| !e.timing().ended.is_nan());
        let ends = made.scan(0.0, |sum, e| {
            *sum += e.seconds();
            Some((e, if is_timed { e.timing().ended.into() } else { *sum }))
        });
        let last = ends.clone().map(|(_, end)| end).fold(0.0, f64::max);
        // A few quick evaluations show only the clock's jitter.
        if last == 0.0 || last < 1.0 && self.archive.n_evals() < 10 {
            return Ok(());
        }
        let (unit, units) =
            UNITS.into_iter().find(|(unit, _)| last > 3.0 * unit).unwrap_or(UNITS[4]);
        let (x, y) =
            (PlotAxis::linear(0.0, last / unit, 8, 0.0), PlotAxis::counting(self.n_ids, 4));
        let (mut plot, mut below) = (Plot::new(Plot::STRIP, x, y), f64::NEG_INFINITY);
        for (evaluation, end) in ends {
            let [from, to] = [end - evaluation.seconds(), end].map(|at| plot.x.position(at / unit));
            let height = plot.y.position(evaluation.id() as f64 + 1.0);
            plot.dot(
                (to, height),
                if evaluation.is_failure() { Dot::Failed } else { Dot::Late },
                evaluation,
            );
            if to - from >= LEAST_BAR[0] && height - below >= LEAST_BAR[1] {
                plot.line([(from, height), (to, height)]);
                below = height;
            }
        }
        let clock = if is_timed { "of the run" } else { "of all evaluations, one after another" };
        page.section("Timeline", |page| {
            let failed = (self.archive.n_failures() > 0).then_some((Dot::Failed, "failed"));
            page.legend([(Dot::Late, "ended")].into_iter().chain(failed))?;
            let tell = |e: Finding| format!("took {}", duration(e.seconds()));
            page.figure("bars", &plot, ["evaluation", &format!("{units} {clock}")], &tell)
        })
    }
}
