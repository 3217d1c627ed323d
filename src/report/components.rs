//! Each objective against each component.

use mies_core::space::{Field, Role, Scalar, Scale};

use super::{
    Report,
    axis::{Extent, PlotAxis},
    page::Page,
    plot::{Dot, Plot},
};
use crate::store::active_values;
use crate::{Result, archive::Finding};

const MAX_PLOTS: usize = 96;
const N_TICKS: usize = 4;

/// A component that is plotted.
struct Component<'a> {
    field: &'a Field,
    /// Its index in the field.
    k: usize,
}

impl Component<'_> {
    /// Its range, and where it has no bound the range of the values `seen`.
    fn axis(&self, seen: Extent) -> PlotAxis {
        let domain = self.field.domain(self.k);
        let [open_below, open_above] = domain.open_ends();
        let lowest =
            if open_below { seen.lowest } else { self.field.scalar.number(domain.lower()) };
        let highest =
            if open_above { seen.highest } else { self.field.scalar.number(domain.upper()) };
        match (domain.scale(), self.field.scalar) {
            (Scale::Bool, _) => PlotAxis::levels(&["false".into(), "true".into()], 2, 40),
            (Scale::Cat, _) => PlotAxis::levels(&self.field.levels, 8, 40),
            _ if self.field.spec.log => PlotAxis::log(lowest, highest, N_TICKS),
            (_, Scalar::Real { .. }) => PlotAxis::linear(lowest, highest, N_TICKS, 0.0),
            _ => PlotAxis::linear(lowest - 0.3, highest + 0.3, N_TICKS, 1.0),
        }
    }

    /// How widely the dots of one level or integer are scattered, so that they hide each other less.
    fn scatter(&self) -> f64 {
        let is_real = matches!(self.field.scalar, Scalar::Real { .. });
        if is_real || self.field.spec.log { 0.0 } else { 0.5 }
    }
}

impl<'a> Report<'a> {
    pub(super) fn write_components(&self, page: &mut Page) -> Result<()> {
        let objectives = self.plotted_objectives();
        let all = self.archive.space().layout().components();
        let all = all.filter(|(field, _)| field.role != Role::Strategy && field.bundle.is_none());
        let shown = all.clone().take(MAX_PLOTS / objectives.len().max(1));
        let components: Vec<_> = shown.map(|(field, k)| Component { field, k }).collect();
        if objectives.is_empty() || components.is_empty() {
            return Ok(());
        }
        let plots = self.component_plots(&components);
        let heading = if objectives.len() == 1 { "The objective" } else { "Each objective" };
        page.section(&format!("{heading} against each component"), |page| {
            self.write_legend(page)?;
            for (j, objective) in objectives.iter().enumerate() {
                let figures = |page: &mut Page| {
                    page.inside("div", "plots", |page| {
                        components.iter().zip(&plots).try_for_each(|(component, plots)| {
                            let name = component.field.component_name(component.k);
                            page.figure("", &plots[j], &objective.name, &name)
                        })
                    })
                };
                match objectives {
                    [_] => figures(page)?,
                    _ => page.foldable(&objective.name_and_direction(), figures)?,
                }
            }
            page.left_out(components.len(), all.count(), "components")
        })
    }

    /// For each component, a plot per objective.
    fn component_plots(&self, components: &[Component]) -> Vec<Vec<Plot>> {
        let mut seen = vec![Extent::EMPTY; components.len()];
        if components.iter().any(|component| !component.field.domain(component.k).is_bounded()) {
            self.for_each_individual(components, |_, _, numbers| {
                seen.iter_mut().zip(numbers).for_each(|(seen, &x)| *seen = seen.with(x));
            });
        }
        let objectives = self.plotted_objectives();
        let y_axes: Vec<_> = objectives.iter().map(|objective| objective.axis(N_TICKS)).collect();
        let x_axes = components.iter().zip(seen).map(|(component, seen)| component.axis(seen));
        let row = |x: PlotAxis| {
            y_axes.iter().map(|y| Plot::new(Plot::SMALL, x.clone(), y.clone())).collect()
        };
        let mut plots: Vec<Vec<Plot>> = x_axes.map(row).collect();
        let mut heights = vec![0.0; objectives.len()];
        self.for_each_individual(components, |evaluation, dot, numbers| {
            for (j, height) in heights.iter_mut().enumerate() {
                *height = objectives[j].position(&y_axes[j], evaluation.values()[j]);
            }
            // Multiples of the golden ratio cover an interval evenly.
            let offset = (evaluation.id() as f64 * 0.618_033_988_749_895).fract() - 0.5;
            let offset = if dot == Dot::Best { 0.0 } else { offset };
            for ((component, plots), number) in components.iter().zip(&mut plots).zip(numbers) {
                if !number.is_nan() {
                    let x = plots[0].x.position(number + offset * component.scatter());
                    plots.iter_mut().zip(&heights).for_each(|(plot, &y)| plot.dot((x, y), dot));
                }
            }
        });
        plots
    }

    /// Visits each dot with its components as numbers, which are NaN where inactive.
    fn for_each_individual(
        &self,
        components: &[Component],
        mut visit: impl FnMut(Finding<'a>, Dot, &[f64]),
    ) {
        let mut numbers = vec![0.0; components.len()];
        for (evaluation, dot) in self.dots() {
            let values = active_values(self.store, evaluation.place());
            for (number, Component { field, k }) in numbers.iter_mut().zip(components) {
                *number = values[field.first + k].map_or(f64::NAN, |raw| field.scalar.number(raw));
            }
            visit(evaluation, dot, &numbers);
        }
    }
}
