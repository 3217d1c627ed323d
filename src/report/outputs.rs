//! The first objective against each output.

use super::axis::{Extent, PlotAxis};
use super::{Report, page::Page, plot::Plot};
use crate::{Result, archive::Finding, readable::number};

const MAX_PLOTS: usize = 12;
const N_TICKS: usize = 4;

impl Report<'_> {
    pub(super) fn write_outputs(&self, page: &mut Page) -> Result<()> {
        let names = self.archive.output_names();
        let Some(objective) = self.objectives.first().filter(|_| !names.is_empty()) else {
            return Ok(());
        };
        page.section("Outputs", |page| {
            self.write_legend(page)?;
            page.inside("div", "plots", |page| {
                names.iter().take(MAX_PLOTS).enumerate().try_for_each(|(index, name)| {
                    let output = |e: Finding| e.output_values().nth(index).unwrap_or(f64::NAN);
                    let Extent { lowest, highest, .. } =
                        Extent::of(self.archive.draws().map(output));
                    let x = match lowest > 0.0 && highest > 1e3 * lowest && highest < 1e15 * lowest
                    {
                        true => PlotAxis::log(lowest, highest, N_TICKS),
                        false => PlotAxis::linear(lowest, highest, N_TICKS, 0.0),
                    };
                    let mut plot = Plot::new(Plot::SMALL, x, objective.axis(N_TICKS));
                    for (e, dot) in self.dots().filter(|&(e, _)| !output(e).is_nan()) {
                        plot.dot(
                            (plot.x.position(output(e)), objective.position(&plot.y, e.value())),
                            dot,
                            e,
                        );
                    }
                    page.figure("", &plot, [&objective.name, name], &|e| {
                        format!("{}\n{name} {}", self.tell_objective(e, 0), number(output(e), 5))
                    })
                })
            })?;
            page.left_out(MAX_PLOTS, names.len(), "outputs")
        })
    }
}
