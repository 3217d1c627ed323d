//! Individuals that no strategy proposes: the first generation, and the last resort.

use std::mem::replace;

use mies_core::__private::reserve;
use mies_core::math::pow;
use mies_core::space::{Encoded, Layout, Raw};
use mies_core::{Prime, RandomSource, Result, Space, Stream, bail};

use super::listing::{advance, is_listable};
use super::proposal::{Offer, Proposal};
use crate::pipeline;
use crate::store::{LiveStore, values};

/// How many candidates in a row may be refused before a search gives up.
const PATIENCE: usize = 100_000;

/// The same for a search that has another to fall back on.
const SHORT_PATIENCE: usize = 1_000;

/// Adds one of the user's individuals to a store.
type Make<'a> = Box<dyn FnMut(&mut dyn LiveStore, &mut Stream) + Send + 'a>;

pub(crate) enum Design<'a> {
    Uniform,
    LatinHypercube,
    Custom(Make<'a>),
}

pub(crate) struct Starter<'a> {
    design: Design<'a>,
    /// The individuals of `start_from`, until they are offered.
    known: Box<dyn LiveStore>,
    /// Whether uniform draws can be made, and are what the user's operators expect.
    may_sample: bool,
    /// Whether it may, and the space is small enough to list.
    is_listable: bool,
    /// How far the space has been listed, and at which fidelity.
    listed: (Listed, Option<Raw>),
}

enum Listed {
    Nothing,
    /// These values come next.
    Before(Vec<Raw>),
    All,
}

impl<'a> Starter<'a> {
    /// With its own start and its own operators, a user may rely on a structure, such as a
    /// sorted list, which uniform draws would break.
    pub fn new(
        design: Design<'a>,
        known: Box<dyn LiveStore>,
        has_imports: bool,
        has_own_operators: bool,
    ) -> Result<Self> {
        for i in 0..known.len() {
            if let Err(error) = known.check(i) {
                bail!(Input, "individual {i} of `start_from`: {error}");
            }
        }
        let sampling = can_sample(known.layout());
        let is_custom = matches!(design, Design::Custom(_));
        if let Err(error) = &sampling
            && !is_custom
            && (matches!(design, Design::LatinHypercube) || known.len() == 0 && !has_imports)
        {
            bail!(Setup, "{error}, or start with `start_with` or `start_from`");
        }
        let may_sample = sampling.is_ok() && !(is_custom && has_own_operators);
        let is_listable = may_sample && is_listable(known.layout());
        Ok(Self { design, known, may_sample, is_listable, listed: (Listed::Nothing, None) })
    }

    /// Forgets how far the space has been listed.
    pub fn list_anew(&mut self) {
        self.listed.0 = Listed::Nothing;
    }
}

fn can_sample(layout: &Layout) -> Result<()> {
    layout.varied_fields().try_for_each(|field| field.require_bounds("a random start"))?;
    layout.require_makeable()
}

type Stray = Box<dyn FnMut(&mut Encoded, &mut Stream) -> Result<()>>;

/// A mutator at random: of one to all components, by 10⁻⁴ of their range to all of it.
fn stray(space: &Space<Encoded>, rng: &mut Stream) -> Result<Stray> {
    let (sdev, p) = (pow(1e-4, rng.uniform()), pow(space.n_components() as f64, -rng.uniform()));
    let vary = pipeline!(cmpmaybe(
        combine {
            real => gauss(sdev = sdev),
            int => maybe(gauss(sdev = sdev), geometric, p = 0.5),
            perm => maybe(shift, erase, p = 0.9),
            set => maybe(trade, erase, p = 0.9),
            _ => erase,
        },
        p = p
    ));
    let mut vary = vary.prime_late(space)?;
    Ok(Box::new(move |individual, rng| vary.mutate(individual, rng)))
}

impl Proposal<'_, '_> {
    /// Offers the user's individuals, and fills the first generation up to `size`.
    pub fn start(&mut self, size: usize, rng: &mut Stream) -> Result<()> {
        let mut known = replace(&mut self.starter.known, self.store.empty());
        let n_known = known.len();
        self.offer_all(&mut *known, usize::MAX, |_, _| {})?;
        if let n @ 1.. = n_known - self.n_accepted() {
            self.archive.warn(&format!(
                "`start_from`: passed over {n} of {n_known}, as repeats or because `feasible` refuses them"
            ));
        }
        if matches!(self.starter.design, Design::LatinHypercube) {
            self.latin_hypercube(size.saturating_sub(self.n_accepted()), rng)?;
        }
        self.search(size.saturating_sub(self.n_accepted()), rng)
    }

    /// Adds up to `n` candidates when the strategy has none. `feasible` may leave a region that no
    /// random draw hits, so it also looks near the individuals that are known.
    pub fn last_resort(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        if self.starter.may_sample && !self.starter.is_listable {
            self.draw(n, SHORT_PATIENCE, rng)?;
            self.neighbours(n, rng)?;
        }
        if self.n_accepted() == 0 { self.search(n, rng) } else { Ok(()) }
    }

    /// Offers random neighbours, near and far, mostly of survivors, until `goal` are accepted.
    fn neighbours(&mut self, goal: usize, rng: &mut Stream) -> Result<()> {
        let space = self.archive.space().clone();
        let (encoded, mut misses) = (space.encoded(), 0);
        let mut mutate = stray(&encoded, rng)?;
        while self.n_accepted() < goal && misses < 10 * SHORT_PATIENCE {
            misses += 1;
            // Priming takes longer than several tries.
            if rng.coin(0.1) {
                mutate = stray(&encoded, rng)?;
            }
            let id = match self.archive.population() {
                survivors @ [_, ..] if rng.coin(0.8) => survivors[rng.below(survivors.len())],
                _ => rng.up_to(self.archive.next_id()),
            };
            let Some(known) = self.archive.row_of(id) else { continue };
            let mut near = Encoded { values: values(self.store, known), parent: 0 };
            if space.layout().has_forks {
                space.layout().draw_inactive(&mut near.values, rng);
            }
            mutate(&mut near, rng)?;
            let mut values = values(self.store, known);
            for field in space.layout().inputs() {
                values[field.span()].copy_from_slice(&near.values[field.span()]);
            }
            if let Offer::Accepted(_) = self.offer_encoded(&values)? {
                misses = 0;
            }
        }
        Ok(())
    }

    /// Adds `n` candidates, or as many as a long search finds.
    fn search(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        let is_listable = self.starter.is_listable;
        let is_custom = matches!(self.starter.design, Design::Custom(_));
        let goal = self.n_accepted().saturating_add(n);
        self.draw(n, if is_listable { 200 } else { PATIENCE }, rng)?;
        if is_custom && self.n_accepted() > 0 {
            return Ok(());
        }
        match (is_listable, is_custom) {
            (true, _) => self.list(goal),
            (false, true) => self.draw_from(false, n, PATIENCE, rng),
            (false, false) => Ok(()),
        }
    }

    /// Adds `n` candidates of the start's kind, unless `patience` in a row are refused.
    pub(super) fn draw(&mut self, n: usize, patience: usize, rng: &mut Stream) -> Result<()> {
        self.draw_from(true, n, patience, rng)
    }

    fn draw_from(
        &mut self,
        design: bool,
        n: usize,
        patience: usize,
        rng: &mut Stream,
    ) -> Result<()> {
        let space = self.archive.space().clone();
        let mut values = space.layout().lowest()?;
        let (mut missing, mut misses) = (n, 0);
        while missing > 0 && misses < patience {
            let offer = match &mut self.starter.design {
                Design::Custom(make) if design => {
                    self.single.truncate(0);
                    make(self.single, rng);
                    if let Err(error) = self.single.check(0) {
                        bail!(Setup, "`start_with` must stay in the space: {error}");
                    }
                    self.offer_single()?
                }
                _ if self.starter.may_sample => {
                    for field in space.layout().varied_fields() {
                        field.sample(&mut values[field.span()], rng);
                    }
                    self.offer_encoded(&values)?
                }
                _ => break,
            };
            (missing, misses) = match offer {
                Offer::Accepted(_) => (missing - 1, 0),
                _ => (missing, misses + 1),
            };
        }
        Ok(())
    }

    /// Offers `n` points that fall, in each component, into `n` different slices of equal width.
    fn latin_hypercube(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        let space = self.archive.space().clone();
        let (layout, width) = (space.layout(), space.layout().n_values());
        let mut points = Vec::new();
        reserve(&mut points, n.saturating_mul(width))?;
        points.extend(layout.lowest()?.iter().cycle().take(n * width));
        let mut slices: Vec<_> = (0..n).collect();
        for field in layout.varied_fields() {
            let parts = points.chunks_mut(width.max(1)).map(|point| &mut point[field.span()]);
            field.sample_evenly(&mut parts.collect::<Vec<_>>(), &mut slices, rng);
        }
        points.chunks(width.max(1)).try_for_each(|point| self.offer_encoded(point).map(drop))
    }

    /// Goes through a small space in order, until `goal` candidates are accepted.
    fn list(&mut self, goal: usize) -> Result<()> {
        let space = self.archive.space().clone();
        if self.starter.listed.1 != self.gate.fidelity() || self.archive.is_noisy() {
            self.starter.listed = (Listed::Nothing, self.gate.fidelity());
        }
        while self.n_accepted() < goal {
            let mut values = match replace(&mut self.starter.listed.0, Listed::All) {
                Listed::Nothing => space.layout().lowest()?,
                Listed::Before(values) => values,
                Listed::All => break,
            };
            self.offer_encoded(&values)?;
            if advance(space.layout(), &mut values) {
                self.starter.listed.0 = Listed::Before(values);
            }
        }
        Ok(())
    }
}
