//! Each objective against each component.

use mies_core::space::{Field, Raw, Role, Scalar, Scale};

use super::{
    Report,
    axis::{Extent, PlotAxis},
    page::Page,
    plot::{Dot, Plot},
    summary::rounded,
};
use crate::store::{active_values, values};
use crate::{Result, archive::Finding, sort};

const MAX_PLOTS: usize = 48;
const N_TICKS: usize = 4;

/// A component that is plotted.
#[derive(Clone, Copy)]
pub(super) struct Component<'a> {
    pub field: &'a Field,
    /// Its index in the field.
    pub k: usize,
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

    pub fn name(&self) -> String {
        self.field.component_name(self.k)
    }

    /// Where a value lies on its axis. The dots of one level or integer are scattered by an offset
    /// from −½ to ½, so that they hide each other less.
    pub fn position(&self, axis: &PlotAxis, raw: Raw, offset: f64) -> f64 {
        let is_real = matches!(self.field.scalar, Scalar::Real { .. });
        let scatter = if is_real || self.field.spec.log { 0.0 } else { 0.5 };
        axis.position(self.field.scalar.number(raw) + offset * scatter)
    }
}

/// An evaluation's offsets along two axes. Multiples of these numbers cover a square evenly.
pub(super) fn offsets(evaluation: Finding<'_>, dot: Dot) -> [f64; 2] {
    let offset = |step: f64| (evaluation.id() as f64 * step).fract() - 0.5;
    if dot == Dot::Best {
        [0.0; 2]
    } else {
        [0.754_877_666_246_693, 0.569_840_290_998_053].map(offset)
    }
}

impl<'a> Report<'a> {
    /// Those that have an axis.
    fn plottable(&self) -> impl Iterator<Item = Component<'a>> + use<'a> {
        let all = self.archive.space().layout().components();
        let all = all.filter(|(field, _)| field.role != Role::Strategy && field.bundle.is_none());
        all.map(|(field, k)| Component { field, k })
    }

    /// Up to `n` of those, the most important first.
    pub(super) fn leading(&self, n: usize) -> Vec<Component<'a>> {
        let mut all: Vec<_> = self.plottable().take(n.max(self.shares.len())).collect();
        sort::by_key(&mut all, |component| sort::key(-self.shares.greatest(&component.name())));
        all.truncate(n);
        all
    }

    pub(super) fn n_component_plots(&self) -> usize {
        (self.plottable().take(MAX_PLOTS).count() * self.plotted_objectives().len()).min(MAX_PLOTS)
    }

    /// The line of a point that tells of one component.
    pub(super) fn tell_component(&self, evaluation: Finding<'_>, component: Component) -> String {
        let (Component { field, k }, values) = (component, values(self.store, evaluation.place()));
        format!("{} {}", component.name(), rounded(field, k, values[field.first + k], 4))
    }

    pub(super) fn write_components(&self, page: &mut Page) -> Result<()> {
        let objectives = self.plotted_objectives();
        let mut components = self.leading(MAX_PLOTS / objectives.len().max(1));
        sort::by_key(&mut components, |component| (component.field.first + component.k) as u128);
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
                            page.figure("", &plots[j], [&objective.name, &component.name()], &|e| {
                                [self.tell_objective(e, j), self.tell_component(e, *component)]
                                    .join("\n")
                            })
                        })
                    })
                };
                match objectives {
                    [_] => figures(page)?,
                    _ => page.foldable(&objective.name_and_direction(), figures)?,
                }
            }
            page.left_out(components.len(), self.plottable().count(), "components")
        })
    }

    pub(super) fn axes(&self, components: &[Component]) -> Vec<PlotAxis> {
        let mut seen = vec![Extent::EMPTY; components.len()];
        if components.iter().any(|component| !component.field.domain(component.k).is_bounded()) {
            self.for_each_individual(components, |_, _, values| {
                for ((seen, component), raw) in seen.iter_mut().zip(components).zip(values) {
                    *seen = raw.map_or(*seen, |raw| seen.with(component.field.scalar.number(raw)));
                }
            });
        }
        components.iter().zip(seen).map(|(component, seen)| component.axis(seen)).collect()
    }

    /// For each component, a plot per objective.
    fn component_plots(&self, components: &[Component]) -> Vec<Vec<Plot<'a>>> {
        let objectives = self.plotted_objectives();
        let y_axes: Vec<_> = objectives.iter().map(|objective| objective.axis(N_TICKS)).collect();
        let row = |x: PlotAxis| {
            y_axes.iter().map(|y| Plot::new(Plot::SMALL, x.clone(), y.clone())).collect()
        };
        let mut plots: Vec<Vec<Plot>> = self.axes(components).into_iter().map(row).collect();
        let mut heights = vec![0.0; objectives.len()];
        self.for_each_individual(components, |evaluation, dot, values| {
            for (j, height) in heights.iter_mut().enumerate() {
                *height = objectives[j].position(&y_axes[j], evaluation.values()[j]);
            }
            let [offset, _] = offsets(evaluation, dot);
            for ((component, plots), raw) in components.iter().zip(&mut plots).zip(values) {
                let Some(raw) = *raw else { continue };
                let x = component.position(&plots[0].x, raw, offset);
                for (plot, &y) in plots.iter_mut().zip(&heights) {
                    plot.dot((x, y), dot, evaluation);
                }
            }
        });
        plots
    }

    /// Visits each dot with the values of some components, which are `None` where inactive.
    pub(super) fn for_each_individual(
        &self,
        components: &[Component],
        mut visit: impl FnMut(Finding<'a>, Dot, &[Option<Raw>]),
    ) {
        let mut chosen = Vec::new();
        for (evaluation, dot) in self.dots() {
            let values = active_values(self.store, evaluation.place());
            chosen.clear();
            chosen.extend(components.iter().map(|Component { field, k }| values[field.first + k]));
            visit(evaluation, dot, &chosen);
        }
    }
}
