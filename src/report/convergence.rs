//! How the objectives improved over the run.

use super::{
    Objective, Report,
    axis::{Extent, PlotAxis},
    page::Page,
    plot::{Dot, Plot},
    volume::Volume,
};
use crate::{Result, archive::Origin};

/// How often along the run the hypervolume is measured.
const N_VOLUMES: u64 = 200;

/// The curve of a noisy run has at most this many corners, and each is a mean of at least so many draws.
const N_MEANS: usize = 40;
const FEWEST_DRAWS: usize = 8;

impl<'a> Report<'a> {
    pub(super) fn write_convergence(&self, page: &mut Page) -> Result<()> {
        page.section("Convergence", |page| {
            self.write_legend(page)?;
            if let [objective] = &self.objectives[..] {
                let plot = self.history(0, objective, Plot::WIDE, 6);
                let names = [&*self.history_label(objective), "evaluation"];
                return page.figure("curve", &plot, names, &|e| self.tell(e));
            }
            let volumes = self.hypervolumes();
            // Two or four plots would leave a gap in rows of three.
            let (class, size) = match self.plotted_objectives().len() + volumes.iter().len() {
                2 | 4 => ("halves", Plot::FLAT),
                _ => ("plots", Plot::SMALL),
            };
            page.inside("div", class, |page| {
                if let Some(volumes) = volumes {
                    let plot = self.growth(&volumes, size);
                    page.figure(
                        "curve",
                        &plot,
                        ["hypervolume, in % of the last", "evaluation"],
                        &|e| self.tell(e),
                    )?;
                }
                for (j, objective) in self.plotted_objectives().iter().enumerate() {
                    let plot = self.history(j, objective, size, 4);
                    let names = [&*self.history_label(objective), "evaluation"];
                    page.figure("curve", &plot, names, &|e| self.tell_objective(e, j))?;
                }
                Ok(())
            })?;
            page.left_out(self.plotted_objectives().len(), self.objectives.len(), "objectives")
        })
    }

    /// Whether a best value so far can be told, and would not just be the luckiest draw.
    fn has_record(&self) -> bool {
        self.archive.keeps_all() && !self.archive.is_noisy()
    }

    fn history_label(&self, objective: &Objective) -> String {
        let line = match self.has_record() {
            true => ", with the best so far",
            false if self.leaders(0).is_empty() => "",
            false => ", with the leaders' mean in fresh draws",
        };
        format!("{}{line}", objective.name)
    }

    /// Numbers of evaluations, each with the mean of some draws that were made to check the leaders.
    /// Unlike the draws that made them leaders, those owe nothing to luck.
    fn leaders(&self, j: usize) -> Vec<(f64, f64)> {
        let checks = self.archive.draws().filter(|e| matches!(e.origin(), Origin::Recheck(_)));
        let checks = checks.map(|e| (e.id() as f64 + 1.0, e.values()[j]));
        let checks: Vec<_> = checks.filter(|(_, value)| value.is_finite()).collect();
        let len = (checks.len() / N_MEANS).max(FEWEST_DRAWS);
        let add =
            |sum: (f64, f64), (n, y): &(f64, f64)| (sum.0 + n / len as f64, sum.1 + y / len as f64);
        let means = checks.rchunks_exact(len).rev().map(|some| some.iter().fold((0.0, 0.0), add));
        means.filter(|_| self.archive.keeps_all() && checks.len() >= 2 * len).collect()
    }

    fn history(
        &self,
        j: usize,
        objective: &Objective,
        size: (u32, u32),
        n_ticks: usize,
    ) -> Plot<'a> {
        let (x, y) = (PlotAxis::counting(self.n_ids, n_ticks - 1), objective.axis(n_ticks));
        let mut plot = Plot::new(size, x, y);
        let mut record = None;
        let mut steps: Vec<(f64, f64)> = Vec::new();
        for (evaluation, dot) in self.dots() {
            let value = evaluation.values()[j];
            let x = plot.x.position(evaluation.id() as f64 + 1.0);
            let y = objective.position(&plot.y, value);
            plot.dot((x, y), dot, evaluation);
            if matches!(dot, Dot::Early | Dot::Middle | Dot::Late) {
                // A value at a higher fidelity replaces any at a lower one.
                let merit = Some((evaluation.budget(), objective.direction.maximised(value)));
                if merit > record {
                    record = merit;
                    steps.extend(steps.last().map(|&(_, before)| (x, before)));
                    steps.push((x, y));
                }
            }
        }
        if self.has_record() {
            steps.extend(steps.last().map(|&(_, y)| (plot.x.position(self.n_ids as f64), y)));
            plot.line(steps);
        } else if let means @ [_, ..] = &self.leaders(j)[..] {
            let spot = |&(n, mean): &(f64, f64)| (plot.x.position(n), plot.y.position(mean));
            plot.line(Vec::from_iter(means.iter().map(spot)));
        }
        plot
    }

    /// Numbers of evaluations, each with its volume in percent of the last. The reference is a
    /// tenth of the final front's extent beyond its worst.
    fn hypervolumes(&self) -> Option<Vec<(f64, f64)>> {
        let mut volume = Volume::new(self.objectives.len()).filter(|_| self.has_record())?;
        let budget = self.front.first()?.budget();
        let extent = |j| Extent::of(self.front.iter().filter_map(|e| e.fitness().nth(j)));
        let extents: Vec<_> = (0..self.objectives.len()).map(extent).collect();
        if extents.iter().any(|extent| extent.lowest >= extent.highest) {
            return None;
        }
        let (mut curve, mut point) = (Vec::new(), Vec::new());
        let stride = self.n_ids.div_ceil(N_VOLUMES);
        for evaluation in self.archive.draws() {
            if evaluation.is_feasible() && evaluation.budget() == budget {
                point.clear();
                point.extend(evaluation.fitness().zip(&extents).map(|(fitness, extent)| {
                    ((fitness - extent.lowest) / (extent.highest - extent.lowest) + 0.1) / 1.1
                }));
                volume.add(&point);
            }
            let n = evaluation.id() + 1;
            if n.is_multiple_of(stride) || n == self.n_ids {
                curve.push((n as f64, volume.measure()));
            }
        }
        let whole = curve.last().filter(|(_, whole)| *whole > 0.0)?.1;
        Some(curve.into_iter().map(|(n, part)| (n, 100.0 * part / whole)).collect())
    }

    fn growth(&self, percentages: &[(f64, f64)], size: (u32, u32)) -> Plot<'a> {
        let (x, y) = (PlotAxis::counting(self.n_ids, 3), PlotAxis::linear(0.0, 100.0, 5, 0.0));
        let mut plot = Plot::new(size, x.clone(), y.clone());
        plot.line(percentages.iter().map(|&(n, share)| (x.position(n), y.position(share))));
        plot
    }
}
