//! A run as one self-contained HTML page.

mod axis;
mod components;
mod convergence;
mod front;
mod page;
mod plot;
mod summary;
mod volume;

use std::io::{BufWriter, Write};

use self::{
    axis::{Extent, PlotAxis},
    page::Page,
    plot::Dot,
};
use crate::archive::{Archive, Finding};
use crate::store::AnyStore;
use crate::{Direction, Found, Result};

/// The most objectives that get plots of their own.
const MAX_PLOTTED_OBJECTIVES: usize = 6;

impl<G> Found<G> {
    /// Writes one HTML page with the best individual or the Pareto front, the convergence curve,
    /// each objective against each component, and the failures grouped by message.
    ///
    /// The page has no script and loads nothing. Points that overlap are drawn once, so its size
    /// does not grow with the number of evaluations. WebAssembly targets lack this method.
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let found = Optimizer::new(Space::reals(&[-1.0], &[1.0])?)
    ///     .stop(stop::evals(100))
    ///     .minimize(|x: &Vec<f64>| x[0].abs())?;
    /// let mut page = Vec::new(); // or `File::create("report.html")?`
    /// found.write_html(&mut page)?;
    /// assert!(page.starts_with(b"<!doctype html>"));
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_html(&self, mut writer: impl Write) -> Result<()> {
        write(&self.archive, &self.store, std::any::type_name::<G>(), &mut writer)
    }
}

/// `genome` is the path of the individuals' type.
fn write(
    archive: &Archive,
    store: &dyn AnyStore,
    genome: &str,
    writer: &mut dyn Write,
) -> Result<()> {
    archive.require_space()?;
    let report = Report::new(archive, store);
    Page::write(&mut BufWriter::new(writer), &summary::heading(genome), &report.outline(), |page| {
        page.facts(&report.facts())?;
        if report.objectives.len() > 1 {
            report.write_front(page)?;
            report.write_convergence(page)?;
        } else if report.objectives.len() == 1 {
            page.inside("div", "beside", |page| {
                report.write_convergence(page)?;
                report.write_best(page)
            })?;
        }
        report.write_components(page)?;
        report.write_failures(page)
    })
}

/// What several parts of the page need to know.
struct Report<'a> {
    archive: &'a Archive,
    store: &'a dyn AnyStore,
    objectives: Vec<Objective>,
    /// The best evaluation alone if there is one objective; in the order of their ids.
    front: Vec<Finding<'a>>,
    /// One more than the highest id.
    n_ids: u64,
    n_infeasible: u64,
}

struct Objective {
    name: String,
    direction: Direction,
    extent: Extent,
    /// Whether a linear scale would squeeze what matters against zero.
    may_be_log: bool,
}

impl<'a> Report<'a> {
    fn new(archive: &'a Archive, store: &'a dyn AnyStore) -> Self {
        let directions = archive.directions();
        let objective = |(j, &direction)| Objective {
            name: match directions.len() {
                1 => "objective".into(),
                _ => format!("objective {}", j + 1),
            },
            direction,
            extent: Extent::EMPTY,
            may_be_log: true,
        };
        let mut objectives: Vec<_> = directions.iter().enumerate().map(objective).collect();
        let (mut n_ids, mut n_infeasible) = (0, 0);
        for evaluation in archive.draws() {
            n_ids = evaluation.id() + 1;
            n_infeasible += u64::from(!evaluation.is_feasible() && !evaluation.is_failure());
            for (objective, &value) in objectives.iter_mut().zip(evaluation.values()) {
                objective.extent = objective.extent.with(value);
            }
        }
        let front: Vec<_> = match objectives.len() {
            1 => archive.best().into_iter().collect(),
            _ => archive.front(),
        };
        // The end of a front is often next to zero, and is no reason for a log scale by itself.
        for (j, objective) in objectives.iter_mut().enumerate() {
            let small = objective.extent.highest.max(-objective.extent.lowest) / 20.0;
            let n_small = front.iter().filter(|member| member.values()[j].abs() < small).count();
            objective.may_be_log = 2 * n_small >= front.len();
        }
        Self { archive, store, objectives, front, n_ids, n_infeasible }
    }

    fn plotted_objectives(&self) -> &[Objective] {
        &self.objectives[..self.objectives.len().min(MAX_PLOTTED_OBJECTIVES)]
    }

    /// The dot of an evaluation, whether or not it is on the front.
    fn dot(&self, evaluation: Finding<'_>) -> Dot {
        match evaluation.id() * 10 {
            _ if evaluation.is_failure() => Dot::Failed,
            _ if !evaluation.is_feasible() => Dot::Other,
            tenfold if tenfold < self.n_ids => Dot::Early,
            tenfold if tenfold < self.n_ids * 5 => Dot::Middle,
            _ => Dot::Late,
        }
    }

    fn front_dot(&self) -> Dot {
        if self.objectives.len() == 1 { Dot::Best } else { Dot::Front }
    }

    /// Every evaluation with its dot, and then those on the front again with theirs.
    fn dots(&self) -> impl Iterator<Item = (Finding<'a>, Dot)> {
        let all = self.archive.draws().map(|evaluation| (evaluation, self.dot(evaluation)));
        all.chain(self.front.iter().map(|&evaluation| (evaluation, self.front_dot())))
    }

    fn write_legend(&self, page: &mut Page) -> Result<()> {
        let winner = if self.objectives.len() == 1 { "best" } else { "on the front" };
        let entries = [
            (!self.front.is_empty(), (self.front_dot(), winner)),
            (true, (Dot::Early, "first tenth of the run")),
            (true, (Dot::Middle, "first half")),
            (true, (Dot::Late, "second half")),
            (self.n_infeasible > 0, (Dot::Other, "infeasible")),
            (self.archive.n_failures() > 0, (Dot::Failed, "failed")),
        ];
        page.legend(entries.into_iter().filter_map(|(is_used, entry)| is_used.then_some(entry)))
    }
}

impl Objective {
    fn name_and_direction(&self) -> String {
        let better = if self.direction == Direction::Min { "lower" } else { "higher" };
        format!("{} ({better} is better)", self.name)
    }

    fn axis(&self, n_ticks: usize) -> PlotAxis {
        if self.may_be_log {
            PlotAxis::fitting(self.extent, n_ticks)
        } else {
            PlotAxis::linear(self.extent.lowest, self.extent.highest, n_ticks, 0.0)
        }
    }

    /// Where a value is drawn. A failure has none, and goes to the worse end.
    fn position(&self, axis: &PlotAxis, value: f64) -> f64 {
        let worst = self.direction.maximised(f64::NEG_INFINITY);
        axis.position(if value.is_nan() { worst } else { value })
    }
}
