//! A run as one self-contained HTML page.

mod axis;
mod components;
mod convergence;
mod front;
mod importance;
mod objective;
mod outputs;
mod page;
mod plot;
mod summary;
mod timeline;
mod volume;

use std::io::{BufWriter, Write};

use self::{importance::Shares, objective::Objective, page::Page, plot::Dot};
use crate::archive::{Archive, Finding};
use crate::store::{AnyStore, Store};
use crate::{Found, Result};

/// About how many points on a page tell their values, and the most in one plot. Each costs as many
/// bytes as ten that do not.
const N_TIPS: usize = 3_000;
const MAX_TIPS_PER_PLOT: usize = 200;

/// The most objectives that get plots of their own.
const MAX_PLOTTED_OBJECTIVES: usize = 6;

impl<G> Found<G> {
    /// Writes one HTML page with the best individual or the Pareto front, the warnings, the convergence
    /// curve, what each component matters, each objective against each component, the outputs, a
    /// timeline, and the failures grouped by message.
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
        let spare = &mut Store::new(&self.store.space);
        write(&self.archive, &self.store, spare, std::any::type_name::<G>(), &mut writer)
    }
}

/// `spare` is an empty store, and `genome` is the path of the individuals' type.
fn write(
    archive: &Archive,
    store: &dyn AnyStore,
    spare: &mut dyn AnyStore,
    genome: &str,
    writer: &mut dyn Write,
) -> Result<()> {
    archive.require_space()?;
    let report = Report::new(archive, store, spare);
    Page::write(&mut BufWriter::new(writer), &summary::heading(genome), &report.outline(), |page| {
        page.tips_per_plot = (N_TIPS / (report.n_component_plots() + 8)).min(MAX_TIPS_PER_PLOT);
        page.facts(&report.facts())?;
        report.write_warnings(page)?;
        if report.objectives.len() > 1 {
            report.write_front(page)?;
            report.write_convergence(page)?;
        } else if report.objectives.len() == 1 {
            page.inside("div", "beside", |page| {
                report.write_convergence(page)?;
                report.write_best(page)
            })?;
        }
        report.write_importance(page)?;
        report.write_components(page)?;
        report.write_outputs(page)?;
        report.write_timeline(page)?;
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
    shares: Shares,
    /// One more than the highest id.
    n_ids: u64,
    n_infeasible: u64,
}

impl<'a> Report<'a> {
    fn new(archive: &'a Archive, store: &'a dyn AnyStore, spare: &mut dyn AnyStore) -> Self {
        let front: Vec<_> = match archive.n_objectives() {
            1 => archive.best().into_iter().collect(),
            _ => archive.front(),
        };
        let is_infeasible = |e: &Finding| !e.is_feasible() && !e.is_failure();
        Self {
            objectives: Objective::all(archive, &front),
            shares: Shares::new(archive, store, spare),
            n_ids: archive.draws().next_back().map_or(0, |last| last.id() + 1),
            n_infeasible: archive.draws().filter(is_infeasible).count() as u64,
            archive,
            store,
            front,
        }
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
