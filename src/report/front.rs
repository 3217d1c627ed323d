//! The Pareto front, as plots and as a table.

use super::{
    Report,
    axis::{Extent, PlotAxis},
    page::Page,
    plot::{Dot, Plot},
};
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
        let mut front = self.front.clone();
        sort::by(&mut front, |a, b| a.value().total_cmp(&b.value()));
        page.section("Pareto front", |page| {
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
                page.figure("bundle", &self.trade_offs(&front), label, "objective")?;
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
                plot.dot((plot.x.position(x), plot.y.position(y)), dot);
            }
        }
        let [x, y] = pair.map(|j| self.objectives[j].name_and_direction());
        page.figure("", &plot, &y, &x)
    }

    /// Parallel coordinates, each from the worst to the best value on the front.
    fn trade_offs(&self, front: &[Finding<'a>]) -> Plot {
        let numbers: Vec<_> = (1..=self.objectives.len()).map(|j| j.to_string()).collect();
        let extents: Vec<_> = (0..numbers.len()).map(|j| self.front_extent(j)).collect();
        let (x, y) = (PlotAxis::levels(&numbers, 16, 64), PlotAxis::between("worst", "best"));
        let mut plot = Plot::new(Plot::HALF, x.clone(), y.clone());
        for evaluation in spread(front, MAX_LINES) {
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

    fn write_members(&self, page: &mut Page, front: &[Finding<'a>]) -> Result<()> {
        let components = |evaluation| self.components(evaluation, Some(5)).take(MAX_COLUMNS);
        let mut head = vec!["id".to_string()];
        head.extend(self.objectives.iter().map(|objective| objective.name.clone()));
        head.extend(components(front[0]).map(|[name, _]| name));
        let rows = spread(front, MAX_ROWS).map(|evaluation| {
            let mut row = vec![evaluation.id().to_string()];
            row.extend(evaluation.values().iter().map(|&value| number(value, 5)));
            row.extend(components(evaluation).map(|[_, value]| value));
            row
        });
        page.inside("div", "", |page| {
            page.table("", &head, rows)?;
            page.left_out(MAX_ROWS, front.len(), "individuals")?;
            page.left_out(MAX_COLUMNS, self.archive.space().n_components(), "components")
        })
    }
}

/// At most `n` of the items, evenly spaced and with both ends.
fn spread<T: Copy>(items: &[T], n: usize) -> impl Iterator<Item = T> {
    let n = n.min(items.len());
    (0..n).map(move |i| items[i * (items.len() - 1) / (n - 1).max(1)])
}
