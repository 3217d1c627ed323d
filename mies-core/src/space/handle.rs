//! The space that users hold.

use alloc::{string::String, sync::Arc, vec::Vec};
use core::{fmt, ops::RangeInclusive};

use super::access::{Access, Walked};
use super::blueprint::Blueprint;
use super::metric::Metric;
use super::{Bound, Facts, Layout, List, MAX_COMPONENTS, Part, Raw, Scalar, Shape, Spec, Texts};
use crate::{Error, RandomSource, Result, bail, error::reserve};

/// The values that individuals of type `G` may hold. It is cheap to clone.
///
/// A *component* is one scalar, permutation, subset or opaque value. Components are ordered as declared, with arrays and nested genomes
/// flattened, and are named like `rate`, `weights[3]` and `inner.rate`.
///
/// Get a space from [`Genome::space`](super::Genome::space), [`Space::reals`], [`Space::builder`]
/// or [`Space::opaque`].
pub struct Space<G> {
    pub(super) layout: Arc<Layout>,
    pub(super) blueprint: Arc<Blueprint>,
    pub(super) metric: Arc<Metric>,
    /// `None` in an opaque space.
    pub(super) access: Option<Arc<dyn Access<G>>>,
}

impl<G> Space<G> {
    pub(super) fn described() -> Self
    where
        G: Part,
    {
        const {
            let summary = Facts::<G>::SUMMARY;
            assert!(summary.n_values <= MAX_COMPONENTS, "a genome has at most 2^24 components");
            assert!(summary.n_budgets <= 1, "a genome has only one `budget`");
        }
        let blueprint = Blueprint::new(G::SHAPE);
        Self::new(blueprint.declared(), blueprint.into(), Some(Arc::new(Walked)))
    }

    pub(super) fn new(
        layout: Layout,
        blueprint: Arc<Blueprint>,
        access: Option<Arc<dyn Access<G>>>,
    ) -> Self {
        Self { metric: Metric::shared(&layout), layout: layout.into(), blueprint, access }
    }

    /// A space whose layout was not made from a shape, so that its lengths are fixed.
    pub(super) fn assembled(layout: Layout, access: Option<Arc<dyn Access<G>>>) -> Self {
        Self::new(layout, Blueprint::new(Shape::Record).into(), access)
    }

    /// A space without components, on which selectors, scalors and your own operators work on any
    /// type.
    pub fn opaque() -> Self {
        Self::assembled(Layout { is_opaque: true, ..Layout::default() }, None)
    }

    /// The space with another range for a number, which keeps its `log` or `step`.
    ///
    /// `name` is a component (`weights[3]`), or stands for several by leaving out indices
    /// (`weights`, `arms.length`).
    ///
    /// # Errors
    /// If no number has the name, or the range is empty or does not suit it.
    pub fn with_range<T: Bound>(&self, name: &str, range: RangeInclusive<T>) -> Result<Self> {
        let ends = [(*range.start()).into(), (*range.end()).into()];
        self.redrawn(|blueprint| blueprint.with_range(&self.layout, name, ends))
    }

    /// The space in which the `Vec` field `name` has `len` elements.
    ///
    /// The `Vec`s inside `rows: Vec<Vec<f64>>` are `rows[0]`, `rows[1]`, and all together `rows[]`.
    ///
    /// # Errors
    /// If no `Vec` has the name, or the space would have more than 2^24 components.
    pub fn with_len(&self, name: &str, len: usize) -> Result<Self> {
        self.redrawn(|blueprint| blueprint.with_len(&self.layout, name, len))
    }

    fn redrawn(&self, change: impl FnOnce(&mut Blueprint) -> Result<Layout>) -> Result<Self> {
        let mut blueprint = Blueprint::clone(&self.blueprint);
        let has_step_sizes = self.layout.has_step_sizes;
        let layout = Layout { has_step_sizes, ..change(&mut blueprint)? };
        Ok(Self::new(layout, blueprint.into(), self.access.clone()))
    }

    /// The number of components.
    pub fn n_components(&self) -> usize {
        self.layout.n_components()
    }

    /// The names of the components, in order.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.layout.components().map(|(field, k)| field.component_name(k))
    }

    /// Draws an individual uniformly, on a log scale uniformly in the logarithm. Its `skip` fields
    /// are their `Default`.
    ///
    /// # Errors
    /// If a number has no range, a `Vec` no length, an `opaque` field no `sample` or a `skip` field
    /// no `Default`.
    pub fn sample(&self, rng: &mut impl RandomSource) -> Result<G> {
        self.layout.require_lengths()?;
        let mut values = self.layout.lowest()?;
        for field in &self.layout.fields {
            field.require_bounds("`sample`")?;
            field.sample(&mut values[field.span()], rng);
        }
        self.decode(&values)
    }

    /// Checks that the individual lies in the space.
    ///
    /// # Errors
    /// Names the first component that is outside, or a `Vec` of the wrong length.
    pub fn check(&self, individual: &G) -> Result<()> {
        let Some(access) = &self.access else { return Ok(()) };
        access.fits(&self.layout, individual)?;
        access.contains(&self.layout, individual)
    }
}

impl Space<Vec<f64>> {
    /// The box between two corners, with components named `x[0]`, `x[1]`, and so on. An infinite
    /// end is no bound.
    ///
    /// # Errors
    /// If the lengths differ, or a range is empty or holds NaN.
    pub fn reals(lower: &[f64], upper: &[f64]) -> Result<Self> {
        let (len, scalar) = (lower.len(), Scalar::Real { single: false });
        if len != upper.len() {
            bail!(
                Space,
                "`lower` has {len} values and `upper` has {}; they must match",
                upper.len()
            );
        } else if len > MAX_COMPONENTS {
            bail!(Limit, "{len} components are more than the limit of 2^24");
        }
        let mut layout = Layout::default();
        layout.lists.push(List { name: "x".into(), len, is_set: true });
        layout.push("x".into(), scalar, Some(len), Spec::PLAIN);

        // One domain for all lets operators take their fastest path.
        let all_same = |ends: &[f64]| ends.iter().all(|&end| end == ends[0]);
        let distinct = if all_same(lower) && all_same(upper) { len.min(1) } else { len };
        let mut domains = Vec::new();
        reserve(&mut domains, distinct)?;
        for (k, (&lower, &upper)) in lower.iter().zip(upper).take(distinct).enumerate() {
            let spec = Spec { lower: Some(lower.into()), upper: Some(upper.into()), ..Spec::PLAIN };
            if let Some(fault) = spec.fault(&Shape::Scalar(scalar)) {
                bail!(Space, "`x[{k}]` cannot take {lower:?}..={upper:?}: {fault}");
            }
            domains.push(spec.domain(scalar));
        }
        if len > 0 {
            layout.fields[0].domains = domains;
        }
        Ok(Self::assembled(layout, Some(Arc::new(Walked))))
    }
}

/// For the optimiser, files and surrogates, which see an individual as [`Raw`] values.
/// Slices hold one item per value, and an individual must pass [`fits`](Self::fits).
#[doc(hidden)]
impl<G> Space<G> {
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn flat_layout(&self) -> Arc<Layout> {
        self.layout.flattened()
    }

    /// All that needs no individual, for code that is compiled once for all types.
    pub fn untyped(&self) -> Space<()> {
        let Self { layout, blueprint, metric, .. } = self.clone();
        Space { layout, blueprint, metric, access: None }
    }

    pub fn is_opaque(&self) -> bool {
        self.layout.is_opaque
    }

    /// Refuses an individual with a `Vec` of the wrong length, or a record of another space.
    #[inline]
    pub fn fits(&self, individual: &G) -> Result<()> {
        self.access.as_ref().map_or(Ok(()), |access| access.fits(&self.layout, individual))
    }

    /// Refuses, in an operator's name, the first of some numbered individuals that is outside.
    /// `noun` is what they are to it.
    #[inline]
    pub(crate) fn check_all<'a>(
        &self,
        operator: impl fmt::Display,
        noun: &str,
        mut individuals: impl Iterator<Item = (usize, &'a G)>,
    ) -> Result<()>
    where
        G: 'a,
    {
        individuals.try_for_each(|(index, individual)| {
            self.check(individual).map_err(|outside| {
                let message = format_args!("`{operator}` refuses {noun} {index}: {outside}");
                Error::new(outside.kind(), message)
            })
        })
    }

    /// Refuses the first individual that does not fit. It is nearly free in a space without a `Vec`.
    #[inline]
    pub fn check_lengths(&self, individuals: &[G]) -> Result<()> {
        let Layout { lists, has_step_sizes, can_grow, .. } = &*self.layout;
        if lists.is_empty() && !has_step_sizes && !can_grow {
            return Ok(());
        }
        match self.access.as_ref().and_then(|access| access.first_misfit(&self.layout, individuals))
        {
            Some((i, e)) => Err(Error::new(e.kind(), format_args!("individual {i}: {e}"))),
            None => Ok(()),
        }
    }

    #[inline]
    pub fn encode(&self, individual: &G, out: &mut [Raw]) {
        if let Some(access) = &self.access {
            access.encode(&self.layout, individual, out);
        }
    }

    /// Like `encode`, into a new `Vec`.
    pub fn values(&self, individual: &G) -> Vec<Raw> {
        let mut values = alloc::vec![Raw::default(); self.layout.n_values()];
        self.encode(individual, &mut values);
        values
    }

    /// The values, with `None` for each that is inactive.
    pub fn active_values(&self, individual: &G) -> Vec<Option<Raw>> {
        let mut active = alloc::vec![true; self.layout.n_values()];
        self.activity(individual, &mut active);
        let values = self.values(individual).into_iter().zip(active);
        values.map(|(value, is_active)| is_active.then_some(value)).collect()
    }

    pub fn texts(&self, individual: &G) -> Texts {
        self.access
            .as_ref()
            .map_or_else(Texts::new, |access| access.texts(&self.layout, individual))
    }

    /// Sets the components that are not opaque, and leaves the rest as it is.
    #[inline]
    pub fn write(&self, values: &[Raw], individual: &mut G) {
        if let Some(access) = &self.access {
            access.write(&self.layout, values, individual);
        }
    }

    /// Makes an individual of values that it trusts, with `Default` in its `skip` fields. Its opaque
    /// fields are drawn.
    pub fn decode(&self, values: &[Raw]) -> Result<G> {
        self.decode_with(values, &[])
    }

    /// The same, but an opaque field is read from its text, if it has one.
    pub fn decode_with(&self, values: &[Raw], texts: &[(usize, String)]) -> Result<G> {
        let Some(access) = &self.access else {
            bail!(Space, "an opaque space cannot make individuals; start from your own");
        };
        if values.len() != self.layout.n_values() {
            bail!(Input, "{} values where the space has {}", values.len(), self.layout.n_values());
        }
        access.decode(&self.layout, values, texts)
    }

    /// Gives each `reset` field its `Default`.
    #[inline]
    pub fn reset(&self, individuals: &mut [G]) {
        if let (Some(access), true) = (&self.access, self.layout.has_resets) {
            individuals.iter_mut().for_each(|individual| access.reset(individual));
        }
    }

    /// Says of each value whether it is present, and every `when` and `only_if` above it holds.
    pub fn activity(&self, individual: &G, out: &mut [bool]) {
        match &self.access {
            Some(access) if self.layout.is_conditional() => {
                access.activity(&self.layout, individual, out)
            }
            _ => out.fill(true),
        }
    }

    /// One line per field, with all that is known of it. Checkpoints store this text.
    pub fn fingerprint(&self) -> String {
        self.layout.fields.iter().map(|field| alloc::format!("{field}\n")).collect()
    }
}

impl<G> Clone for Space<G> {
    fn clone(&self) -> Self {
        Self {
            layout: self.layout.clone(),
            blueprint: self.blueprint.clone(),
            metric: self.metric.clone(),
            access: self.access.clone(),
        }
    }
}

impl<G> fmt::Debug for Space<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Space ")?;
        let mut set = f.debug_set();
        for field in &self.layout.fields {
            set.entry(&format_args!("{field}"));
        }
        set.finish()
    }
}
