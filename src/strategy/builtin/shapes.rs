//! Which shape a run is to search next: which variants, lengths and parents of `only_if`.
//!
//! A shape looks bad until its own components are tuned, so a free run leaves it at once. Instead one
//! short run after another is held to a shape, mostly one that is a step from the best.

use mies_core::math::pow;
use mies_core::space::{Class, Layout, Raw};
use mies_core::{RandomSource, Result, Stream};

use super::axis::SearchAxis;
use super::frame::Frame;
use super::state::State;
use crate::archive::fold;
use crate::archive::{Id, Results};

/// How many of the latest shapes are remembered.
const MEMORY: usize = 256;

/// The next shape is the least tried of so many.
const CANDIDATES: usize = 12;

/// A multiplier for hashing.
pub const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Debug, Default)]
pub struct Shapes {
    /// The components that others depend on, in order.
    tags: Vec<usize>,
    /// The keys of the latest shapes.
    tried: Vec<u64>,
    /// That of the present run, if it is held to a shape.
    held: Option<Frame>,
    /// How far the first generation's median was behind its best.
    spread: f64,
    is_polishing: bool,
    /// The best individual after the last polish.
    polished: Id,
}

impl Shapes {
    pub fn new(layout: &Layout) -> Self {
        let mut tags: Vec<_> =
            layout.inputs().filter_map(|field| Some(field.guard.as_ref()?.parent)).collect();
        tags.sort_unstable();
        tags.dedup();
        Self { tags, polished: Id::MAX, ..Self::default() }
    }

    /// The frame of the present run.
    pub fn frame<'a>(shapes: Option<&'a Self>, whole: &'a Frame) -> &'a Frame {
        shapes.and_then(|shapes| shapes.held.as_ref()).unwrap_or(whole)
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// Takes the values of the first generation, the best first.
    pub fn measure(&mut self, values: impl Iterator<Item = f64>) {
        let values: Vec<_> = values.filter(|value| value.is_finite()).collect();
        self.spread = values
            .first()
            .map_or(0.0, |best| (values[values.len() / 2] - best).abs().min(f64::MAX));
    }

    /// How much better than it is the record is taken to be, in a round of the cycle. That ends a run
    /// once its shape can be compared with others. Only a polish goes on to the last digit.
    pub fn handicap(&self, round: usize) -> f64 {
        if self.is_polishing { 0.0 } else { self.spread * pow(0.1, round as f64) }
    }

    /// Holds the next run to a shape, and gives its axes and centre. It is the best individual's own if
    /// that is yet to be polished, and it is time to or no new shape comes up.
    pub fn hold(
        &mut self,
        whole: &Frame,
        archive: Results<'_>,
        best: Option<Id>,
        is_time_to_polish: bool,
        rng: &mut Stream,
    ) -> (Vec<SearchAxis>, Vec<f64>) {
        let (layout, known) = (archive.space().layout(), best.and_then(|id| archive.get(id)));
        let known = known.map_or_else(|| whole.first.clone(), |best| archive.values(best.place()));
        let (n_tries, next) = self.next(layout, &known, rng);
        self.is_polishing = best != Some(self.polished) && (is_time_to_polish || n_tries > 0);
        let values = if self.is_polishing { known.clone() } else { next };
        if self.tried.len() == MEMORY {
            self.tried.remove(0);
        }
        self.tried.push(self.key(layout, &values));

        let frame = self.held.insert(whole.of_shape(layout, values, &self.tags));
        let centre =
            frame.axes.iter().map(|axis| axis.coordinate(frame.first[axis.component])).collect();
        // What the best individual has is likely to be nearly right.
        let (mut axes, has, share) = (
            frame.axes.clone(),
            layout.guarded(&known),
            if self.is_polishing { 0.1 } else { 0.25 },
        );
        axes.iter_mut().filter(|axis| has[axis.component]).for_each(|axis| axis.width *= share);
        (axes, centre)
    }

    /// Notes that a run has ended, with this best individual.
    pub fn release(&mut self, best: Option<Id>) {
        self.polished = best.filter(|_| self.is_polishing).unwrap_or(self.polished);
        (self.held, self.is_polishing) = (None, false);
    }

    /// The values of the best individual with other tags, and how often that shape was tried. What it
    /// lacks is drawn.
    fn next(&self, layout: &Layout, best: &[Raw], rng: &mut Stream) -> (usize, Vec<Raw>) {
        let own = self.key(layout, best);
        // The first of equals wins, and later ones are farther away.
        let candidate = |i: usize| {
            let values = self.changed(layout, best, 1 + i * i / 40, rng);
            let key = self.key(layout, &values);
            (self.tried.iter().chain([&own]).filter(|&&other| other == key).count(), values)
        };
        (0..CANDIDATES).map(candidate).min_by_key(|(n_tries, _)| *n_tries).unwrap_or_default()
    }

    fn changed(
        &self,
        layout: &Layout,
        best: &[Raw],
        n_changes: usize,
        rng: &mut Stream,
    ) -> Vec<Raw> {
        let mut values = best.to_vec();
        layout.draw_inactive(&mut values, rng);
        for _ in 0..n_changes {
            let is_free = |&tag: &usize| layout.field_of(tag).domain(0).last() > 0;
            let tags: Vec<_> = self.active(layout, &values).filter(is_free).collect();
            let Some(&tag) = tags.get(rng.below(tags.len())) else { break };
            let field = layout.field_of(tag);
            let (domain, now) = (field.domain(0), field.domain(0).index(values[tag]));
            let other = rng.up_to(domain.last() - 1);
            let other = other + u64::from(other >= now);
            let is_step = field.class() == Class::Len && rng.coin(0.7);
            values[tag] = domain.at(if is_step {
                other.clamp(now.saturating_sub(1), now + 1)
            } else {
                other
            });
        }
        values
    }

    fn active(&self, layout: &Layout, values: &[Raw]) -> impl Iterator<Item = usize> + use<'_> {
        let active = layout.guarded(values);
        self.tags.iter().copied().filter(move |&tag| active[tag])
    }

    fn key(&self, layout: &Layout, values: &[Raw]) -> u64 {
        self.active(layout, values).fold(ODD, |key, tag| fold(key ^ values[tag].0, ODD))
    }

    pub fn exchange(&mut self, layout: &Layout, whole: &Frame, state: &mut State) -> Result<()> {
        state.list(&mut self.tried, MEMORY, 0, |key, state| state.bits(key))?;
        state.numbers([&mut self.spread])?;
        state.flag(&mut self.is_polishing)?;
        state.bits(&mut self.polished)?;
        let mut is_held = self.held.is_some();
        state.flag(&mut is_held)?;
        if is_held {
            let mut values = Self::frame(Some(self), whole).first.clone();
            state.values(&mut values, layout)?;
            self.held = Some(whole.of_shape(layout, values, &self.tags));
        }
        Ok(())
    }
}
