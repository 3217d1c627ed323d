//! Individuals as points, and back.

use mies_core::Result;
use mies_core::space::{Domain, Field, Layout, Raw, Scale};

use super::axis::SearchAxis;
use super::state::State;
use crate::archive::{Id, Results};
use crate::search::{Offer, Proposal};
use crate::sort;

/// The coordinates in which a strategy searches: an axis for each number or level that it varies.
#[derive(Clone, Debug)]
pub struct Frame {
    /// In the order of [`SearchAxis::sampling_order`].
    pub axes: Vec<SearchAxis>,
    /// The components of the first individual. Those that are not searched keep these values.
    pub first: Vec<Raw>,
    /// The value of each unbounded component that lay farthest from the first individual's.
    farthest: Vec<Raw>,
}

impl Frame {
    /// A frame for a search that starts with these individuals.
    pub fn new(layout: &Layout, mut start: impl Iterator<Item = Vec<Raw>>) -> Self {
        let lowest = || layout.each_value().map(|(field, k)| field.lowest(k)).collect();
        let first = start.next().unwrap_or_else(lowest);
        let mut farthest = first.clone();
        for values in start {
            for (i, _, domain) in searched(layout).filter(|(.., domain)| !domain.is_bounded()) {
                let distance = |value| domain.gap(first[i], value).abs();
                if distance(values[i]) > distance(farthest[i]) {
                    farthest[i] = values[i];
                }
            }
        }
        Self::around(layout, first, farthest)
    }

    fn around(layout: &Layout, first: Vec<Raw>, farthest: Vec<Raw>) -> Self {
        let mut axes: Vec<SearchAxis> = searched(layout)
            .map(|(i, field, domain)| {
                SearchAxis::new(i, field.scalar, domain, [first[i], farthest[i]])
            })
            .collect();
        sort::by(&mut axes, |a, b| a.sampling_order().cmp(&b.sampling_order()));
        Self { axes, first, farthest }
    }

    /// The frame of a search that starts from these values, and keeps those that have no axis.
    pub fn moved_to(&self, layout: &Layout, values: Vec<Raw>) -> Self {
        Self::around(layout, values, self.farthest.clone())
    }

    /// The frame of one shape: only the axes that are active with these values, and are no `tags`.
    pub fn of_shape(&self, layout: &Layout, values: Vec<Raw>, tags: &[usize]) -> Self {
        let active = layout.guarded(&values);
        let is_free = |axis: &&SearchAxis| {
            active[axis.component] && tags.binary_search(&axis.component).is_err()
        };
        Self {
            axes: self.axes.iter().filter(is_free).cloned().collect(),
            first: values,
            farthest: Vec::new(),
        }
    }

    /// The coordinates of an individual, if the archive still has it. Those of absent parts are NaN.
    pub fn locate(&self, archive: Results<'_>, id: Id) -> Option<Vec<f64>> {
        Some(self.point(archive.space().layout(), &archive.values(archive.get(id)?.place())))
    }

    /// The same for an individual's components.
    pub fn point(&self, layout: &Layout, values: &[Raw]) -> Vec<f64> {
        let present = layout.has_forks.then(|| layout.guarded(values));
        let coordinate = |axis: &SearchAxis| match &present {
            Some(present) if !present[axis.component] => f64::NAN,
            _ => axis.coordinate(values[axis.component]),
        };
        self.axes.iter().map(coordinate).collect()
    }

    /// Sets the components that a point stands for.
    pub fn write(&self, x: impl IntoIterator<Item = f64>, values: &mut [Raw]) {
        self.axes.iter().zip(x).for_each(|(axis, x)| values[axis.component] = axis.value(x));
    }

    pub fn offer(
        &self,
        proposal: &mut Proposal<'_, '_>,
        x: impl Iterator<Item = f64>,
    ) -> Result<Offer> {
        proposal.offer_changed(&self.first, |values| self.write(x, values))
    }

    pub fn exchange(&mut self, layout: &Layout, state: &mut State) -> Result<()> {
        for values in [&mut self.first, &mut self.farthest] {
            state.values(values, layout)?;
        }
        *self = Self::around(layout, self.first.clone(), self.farthest.clone());
        Ok(())
    }
}

/// The number of axes in a frame of this layout.
pub fn dimension(layout: &Layout) -> usize {
    searched(layout).count()
}

/// The scalar inputs of the objective that have more than one value.
fn searched(layout: &Layout) -> impl Iterator<Item = (usize, &Field, &Domain)> {
    let scalars = layout.components().filter(|(field, _)| field.bundle.is_none());
    scalars.map(|(field, k)| (field.first + k, field, field.domain(k))).filter(
        |(_, field, domain)| {
            let is_real = matches!(domain.scale(), Scale::Real | Scale::Log);
            field.is_input() && if is_real { domain.width() > 0.0 } else { domain.last() > 0 }
        },
    )
}
