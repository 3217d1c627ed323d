//! Individuals as a model's features, and the random ones about which it is asked.

use mies_core::space::{Class, Field, Layout, Raw, Role, Scale, Texts};
use mies_core::{RandomSource, Stream};

use crate::archive::Finding;
use crate::store::{AnyStore, active_values, values};

/// The most elements of a permutation or subset that a model looks at.
const MAX_ELEMENTS: usize = 100;

/// Those of [`Space::features`](crate::Space::features), with the fidelity, and with each item's two
/// neighbours in a permutation, since a tour depends on those and not on places.
pub(super) struct Features<'a> {
    fields: Vec<&'a Field>,
    /// For each feature, whether it is a level, and the component that it belongs to.
    pub discrete: Vec<bool>,
    pub groups: Vec<usize>,
}

fn stride(field: &Field) -> usize {
    if field.is_joint() { field.len.div_ceil(MAX_ELEMENTS) } else { 1 }
}

impl<'a> Features<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let fields: Vec<_> =
            layout.fields.iter().filter(|field| field.role != Role::Strategy).collect();
        let (mut discrete, mut groups) = (Vec::new(), Vec::new());
        for field in &fields {
            let kinds: &[bool] = match field.class() {
                Class::Perm => &[false, true, true],
                class => &[class == Class::Opaque || field.domain(0).is_discrete()],
            };
            for k in (0..field.len).step_by(stride(field)) {
                discrete.extend(kinds);
                groups.resize(discrete.len(), field.span_of(k).start);
            }
        }
        Self { fields, discrete, groups }
    }

    /// An inactive value is `None`.
    pub fn of(&self, values: &[Option<Raw>]) -> Vec<f64> {
        let (mut all, mut own) = (Vec::with_capacity(self.groups.len()), Vec::new());
        for field in &self.fields {
            let values = &values[field.span()];
            own.clear();
            own.resize(field.len, f64::NAN);
            field.features(values, &mut own);
            for &feature in own.iter().step_by(stride(field)) {
                all.push(feature);
                if field.class() == Class::Perm {
                    let (len, place) =
                        (field.len, (feature * (field.len - 1) as f64 + 0.5) as usize);
                    let [a, b] = [len - 1, 1].map(|step| values[(place + step) % len]);
                    let [a, b] = [a, b].map(|item| item.map_or(f64::NAN, |item| item.0 as f64));
                    all.extend([a.min(b), a.max(b)]);
                }
            }
        }
        all
    }
}

/// Draws individuals within what a run has tried, at its highest fidelity.
pub(super) struct Probe<'a> {
    layout: &'a Layout,
    spare: &'a mut dyn AnyStore,
    /// Each input, with the different values that it had: of a number, only the least and greatest,
    /// or its bounds if those span half of its range.
    inputs: Vec<(&'a Field, usize, Vec<Raw>)>,
    base: Vec<Raw>,
    texts: Texts,
    rng: Stream,
}

impl<'a> Probe<'a> {
    pub fn new(
        store: &'a dyn AnyStore,
        spare: &'a mut dyn AnyStore,
        tried: &[Finding<'_>],
    ) -> Self {
        let layout = store.layout();
        let rows: Vec<_> =
            tried.iter().map(|finding| active_values(store, finding.place())).collect();
        let input = |(field, k): (&'a Field, usize)| {
            let mut seen: Vec<_> = rows.iter().filter_map(|row| row[field.first + k]).collect();
            crate::sort::by_key(&mut seen, |&raw| crate::sort::key(field.scalar.number(raw)));
            seen.dedup();
            if let (true, &[low, .., high]) = (is_number(field), &seen[..]) {
                let domain = field.domain(k);
                let is_covered =
                    domain.is_bounded() && domain.gap(low, high) >= domain.width() / 2.0;
                seen =
                    if is_covered { vec![domain.lower(), domain.upper()] } else { vec![low, high] };
            }
            (field, k, seen)
        };
        let inputs = layout.components().filter(|(field, _)| field.is_input()).map(input).collect();
        let top =
            tried.iter().max_by(|a, b| a.budget().total_cmp(&b.budget())).map_or(0, Finding::place);
        let (base, texts) = (values(store, top), store.texts(top));
        Self { layout, spare, inputs, base, texts, rng: Stream::new(0) }
    }

    pub fn names(&self) -> Vec<String> {
        self.inputs.iter().map(|(field, k, _)| field.component_name(*k)).collect()
    }

    /// The active values of a new individual, or of the last such one with another value of an input.
    pub fn draw(&mut self, input: Option<usize>) -> Vec<Option<Raw>> {
        let mut values = self.base.clone();
        for (field, k, seen) in input.map_or(&self.inputs[..], |index| &self.inputs[index..=index])
        {
            redraw(field, *k, seen, &mut values[field.span_of(*k)], &mut self.rng);
        }
        // Only an individual can be asked for its `when`s, and not every type can be made.
        let mut active = vec![true; values.len()];
        if self.layout.is_conditional() {
            match self.spare.decode(0, &values, &self.texts) {
                Ok(()) => self.spare.activity(0, &mut active),
                Err(_) => active = self.layout.guarded(&values),
            }
        }
        let drawn = values
            .iter()
            .zip(active)
            .map(|(&value, is_active)| is_active.then_some(value))
            .collect();
        if input.is_none() {
            self.base = values;
        }
        drawn
    }
}

fn is_number(field: &Field) -> bool {
    field.bundle.is_none() && !field.domain(0).is_discrete()
}

fn redraw(field: &Field, k: usize, seen: &[Raw], values: &mut [Raw], rng: &mut Stream) {
    let domain = field.domain(k);
    values[0] = match *seen {
        [] => return,
        _ if field.is_joint() => return field.sample(values, rng),
        [low, high] if is_number(field) => match domain.scale() {
            Scale::Real | Scale::Log | Scale::LogInt => {
                field.narrow(domain.moved(low, rng.uniform() * domain.gap(low, high)))
            }
            _ => {
                let [low, high] = [low, high].map(|end| domain.index(end));
                domain.at(low.min(high) + rng.up_to(low.abs_diff(high)))
            }
        },
        _ => seen[rng.below(seen.len())],
    };
}
