//! The Pareto front, as plots and as a table.

use super::{
    Report,
    axis::{Extent, PlotAxis},
    page::Page,
    plot::{Dot, Plot},
};
use crate::insight::representatives;
use crate::readable::number;
use crate::sort;
use crate::{Direction, Result, archive::Finding};

/// The most objectives that are plotted against each other in pairs.
const MAX_PAIRED: usize = 4;
const MAX_LINES: usize = 150;
const MAX_ROWS: usize = 50;
const MAX_COLUMNS: usize = 40;

impl<'a> Report<'a> {
    pub(super) fn write_front(&self, page: &mut Page) -> Result<()> {
        if self.front.is_empty() {
            return page.section("Pareto front", |page| page.note("No evaluation is feasible."));
        }
        let front = representatives(&self.front, MAX_LINES);
        page.section("Pareto front", |page| {
            let (id, confirmation) = (front[0].id(), self.confirmation());
            page.note(&format!("With equal weights, the compromise is id {id}.{confirmation}"))?;
            let infeasible =
                if self.n_infeasible > 0 { "dominated or infeasible" } else { "dominated" };
            page.legend([(Dot::Front, "on the front"), (Dot::Other, infeasible)])?;
            if self.objectives.len() == 2 {
                return page.inside("div", "halves", |page| {
                    self.write_pair(page, [0, 1], Plot::HALF, 6)?;
                    self.write_members(page, &front)
                });
            }
            page.inside("div", "plots", |page| {
                let n = self.objectives.len().min(MAX_PAIRED);
                let mut pairs = (0..n).flat_map(|y| (0..y).map(move |x| [x, y]));
                pairs.try_for_each(|pair| self.write_pair(page, pair, Plot::SMALL, 4))
            })?;
            page.inside("div", "halves", |page| {
                let label = "the front, one line per individual";
                page.figure("bundle", &self.trade_offs(&front), [label, "objective"], &|e| {
                    self.tell(e)
                })?;
                self.write_members(page, &front)
            })
        })
    }

    fn front_extent(&self, j: usize) -> Extent {
        Extent::of(self.front.iter().map(|evaluation| evaluation.values()[j]))
    }

    /// The front's range in an objective, and as much again as half of it on the worse side.
    fn around_front(&self, j: usize, n_ticks: usize) -> PlotAxis {
        let (Extent { lowest, highest, .. }, all) =
            (self.front_extent(j), self.objectives[j].extent);
        let room = (highest - lowest) / 2.0;
        match self.objectives[j].direction {
            _ if room <= 0.0 => self.objectives[j].axis(n_ticks),
            Direction::Min => {
                PlotAxis::linear(lowest, all.highest.min(highest + room), n_ticks, 0.0)
            }
            Direction::Max => {
                PlotAxis::linear(all.lowest.max(lowest - room), highest, n_ticks, 0.0)
            }
        }
    }

    fn write_pair(
        &self,
        page: &mut Page,
        pair: [usize; 2],
        size: (u32, u32),
        n_ticks: usize,
    ) -> Result<()> {
        let [x, y] = pair.map(|j| self.around_front(j, n_ticks));
        let mut plot = Plot::new(size, x, y);
        for (evaluation, dot) in self.dots() {
            let [x, y] = pair.map(|j| evaluation.values()[j]);
            if dot == Dot::Front || plot.x.covers(x) && plot.y.covers(y) {
                let dot = if dot == Dot::Front { dot } else { Dot::Other };
                plot.dot((plot.x.position(x), plot.y.position(y)), dot, evaluation);
            }
        }
        let [x, y] = pair.map(|j| self.objectives[j].name_and_direction());
        page.figure("", &plot, [&y, &x], &|e| self.tell(e))
    }

    /// Parallel coordinates, each from the worst to the best value on the front.
    fn trade_offs(&self, front: &[Finding<'a>]) -> Plot<'a> {
        let mut names = self.archive.names().0[0].clone();
        if names.is_empty() {
            names.extend((1..=self.objectives.len()).map(|j| j.to_string()));
        }
        let extents: Vec<_> = (0..names.len()).map(|j| self.front_extent(j)).collect();
        let (x, y) = (PlotAxis::levels(&names, 16, 64), PlotAxis::between("worst", "best"));
        let mut plot = Plot::new(Plot::HALF, x.clone(), y.clone());
        for evaluation in front {
            plot.line(evaluation.values().iter().enumerate().map(|(j, &value)| {
                let Extent { lowest, highest, .. } = extents[j];
                let share =
                    if lowest < highest { (value - lowest) / (highest - lowest) } else { 0.5 };
                let is_minimised = self.objectives[j].direction == Direction::Min;
                (x.position(j as f64), y.position(if is_minimised { 1.0 - share } else { share }))
            }));
        }
        plot
    }

    /// Lists the first representatives, by their first objective.
    fn write_members(&self, page: &mut Page, front: &[Finding<'a>]) -> Result<()> {
        let mut listed = front[..front.len().min(MAX_ROWS)].to_vec();
        sort::by(&mut listed, |a, b| a.value().total_cmp(&b.value()).then(a.id().cmp(&b.id())));
        let components = |evaluation| self.components(evaluation, Some(4)).take(MAX_COLUMNS);
        let mut head = vec!["id".to_string()];
        head.extend(self.objectives.iter().map(|objective| objective.name.clone()));
        head.extend(components(front[0]).map(|[name, _]| name));
        head.extend(self.archive.output_names().iter().take(MAX_COLUMNS).cloned());
        let rows = listed.into_iter().map(|evaluation| {
            let mut row = vec![evaluation.id().to_string()];
            row.extend(
                self.objectives.iter().zip(evaluation.values()).map(|(it, &value)| it.show(value)),
            );
            row.extend(components(evaluation).map(|[_, value]| value));
            let outputs = evaluation.output_values().take(MAX_COLUMNS);
            row.extend(outputs.map(|x| if x.is_nan() { String::new() } else { number(x, 5) }));
            row
        });
        page.inside("div", "", |page| {
            page.table("", &head, rows)?;
            page.left_out(MAX_ROWS, self.front.len(), "individuals")?;
            page.left_out(MAX_COLUMNS, self.archive.space().n_components(), "components")
        })
    }
}
