use alloc::{vec, vec::Vec};
use core::mem;

use super::{Omitted, branches};
use crate::{
    Allowed, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{Fixed, Formula, IntoParam, Param, Source},
    space::{Gene, Part, Raw},
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows, View, needs_merging},
};

/// `cmpmaybe(a, b = null)`: each component of each individual, or group of parents, gets what `a`
/// makes of it with probability `p`, and otherwise what `b` does. The two have the same arity, and
/// the prefixes `cmpmaybe.` and `cmpmaybe_not.`.
///
/// Where `b` is `null` and `a` treats components on their own, only the chosen ones cost anything.
///
/// - `p`, in 0..=1, one or one per component.
///
/// ```
/// # use mies::prelude::*;
/// let plane = Space::reals(&[1.0; 2], &[2.0; 2])?;
/// let mut x = vec![1.0; 2];
/// pipeline!(cmpmaybe(erase, p = [0, 1])).prime(&plane)?.mutate(&mut x, &mut Stream::new(1))?;
/// assert!(x[0] == 1.0 && x[1] != 1.0);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cmpmaybe<A, B = Omitted, F = Fixed> {
    a: A,
    b: B,
    p: Param<F>,
    /// The components of each row: first the parents', then what `a` made of them.
    saved: Vec<Raw>,
    /// The same for the step sizes of `Adaptive` individuals.
    saved_sizes: Vec<f64>,
    /// For each component of the group at hand, whether it goes to `a`.
    won: Vec<bool>,
    view: View,
    traits: Traits,
}

/// What it must know of its own node while it runs.
#[derive(Clone, Copy, Debug, Default)]
struct Traits {
    n_in: usize,
    n_out: usize,
    is_whole: bool,
    resizes: bool,
}

impl Traits {
    const fn of(node: Node) -> Self {
        let (n_in, n_out) = node.arity();
        Self { n_in, n_out, is_whole: node.is_whole(), resizes: node.resizes() }
    }
}

impl<A, B> Cmpmaybe<A, B> {
    /// Chooses between two children. It still needs its `p`.
    pub fn new(a: A, b: B) -> Self {
        Self {
            a,
            b,
            p: f64::NAN.into_param(),
            saved: Vec::new(),
            saved_sizes: Vec::new(),
            won: Vec::new(),
            view: View::default(),
            traits: Traits::default(),
        }
    }

    /// Sets the probability of the first child.
    pub fn p<P: IntoParam>(self, p: P) -> Cmpmaybe<A, B, P::Source> {
        let Self { a, b, saved, saved_sizes, won, view, traits, .. } = self;
        Cmpmaybe { a, b, p: p.into_param(), saved, saved_sizes, won, view, traits }
    }
}

impl<A, B, F> Cmpmaybe<A, B, F> {
    branches!();
}

impl<A: Stage, B: Stage, F: Source> Cmpmaybe<A, B, F> {
    /// Whether `a` can flip the coins itself. A recombinator averages step sizes without them.
    const fn thinned(has_step_sizes: bool) -> bool {
        A::THINS && B::IDLE && F::WIDTH == 0 && !(has_step_sizes && A::NODE.arity().0 > 1)
    }

    #[inline(always)]
    fn traits(&self) -> Traits {
        if const { Self::NODE.is_open() } { self.traits } else { const { Traits::of(Self::NODE) } }
    }

    /// Saves the groups' components. With `restore` they get back those that were saved before,
    /// which also stay saved where a closure's NaN says that nothing is to change.
    fn save<G: Part>(
        &mut self,
        groups: Groups<G, impl Rows>,
        restore: bool,
        rng: &mut impl RandomSource,
    ) {
        let n = self.view.n_components();
        // Borrowed mates cannot change.
        let n_in = if groups.parents.is_empty() { self.traits().n_in } else { 1 };
        for start in groups.rows.starts() {
            for row in start..start + n_in {
                let keep = |component| self.p.at(start, component).is_nan();
                self.view.update(
                    groups.layout,
                    &mut groups.chunk[row],
                    rng,
                    |component, _, _, x, _| {
                        stash(&mut self.saved[row * n + component], x, restore, keep(component))
                    },
                );
                if G::HAS_STEP_SIZES {
                    let sizes = groups.chunk[row].own_step_sizes_mut();
                    for (component, i) in self.view.positions(groups.layout) {
                        let saved = &mut self.saved_sizes[row * n + component];
                        sizes[i] = stash(saved, sizes[i], restore, keep(component));
                    }
                }
            }
        }
    }

    /// Flips the coins, once both children have run: a winner gets what is saved.
    fn choose<G: Part>(&mut self, groups: Groups<G, impl Rows>, rng: &mut impl RandomSource) {
        let n = self.view.n_components();
        for start in groups.rows.starts() {
            for (component, won) in self.won.iter_mut().enumerate() {
                let p = self.p.at(start, component);
                *won = rng.coin(p) || p.is_nan();
            }
            for row in start..start + groups.wanted(self.traits().n_out) {
                self.view.update(
                    groups.layout,
                    &mut groups.chunk[row],
                    rng,
                    |component, _, _, x, _| {
                        Raw::select(self.won[component], self.saved[row * n + component], x)
                    },
                );
                if G::HAS_STEP_SIZES {
                    let sizes = groups.chunk[row].own_step_sizes_mut();
                    for (component, i) in self.view.positions(groups.layout) {
                        let saved = self.saved_sizes[row * n + component];
                        sizes[i] = f64::select(self.won[component], saved, sizes[i]);
                    }
                }
            }
        }
    }
}

impl<A, B, F> Cmpmaybe<A, B, F> {
    /// For a single group that cannot be saved as its components.
    fn vary_copies<G: Part + Clone>(
        &mut self,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) where
        A: Run<G>,
        B: Run<G>,
        F: Source,
    {
        let Traits { n_in, n_out, is_whole, resizes: whole_lists } = self.traits();
        let start = groups.rows.start(0);
        let rows = start..start + if groups.parents.is_empty() { n_in } else { 1 };
        let p = |component| self.p.at(start, component);
        let mut of_a = groups.chunk[rows.clone()].to_vec();
        let unchanged = (0..self.won.len()).any(|i| p(i).is_nan()).then(|| of_a.clone());
        self.a.vary::<false, _>(groups.lend(), rng);
        groups.chunk[rows].swap_with_slice(&mut of_a);
        self.b.vary::<false, _>(groups.lend(), rng);
        if is_whole && groups.scratch.misfit.is_some() {
            return;
        }
        self.won.iter_mut().enumerate().for_each(|(i, won)| *won = rng.coin(p(i)));
        for child in 0..groups.wanted(n_out) {
            let mut take = |other: &G, takes: &dyn Fn(usize) -> bool| {
                self.view.merge(groups.lend(), (start + child, other), whole_lists, takes, rng);
                for (_, i) in self
                    .view
                    .positions(groups.layout)
                    .filter(|&(seen, _)| G::HAS_STEP_SIZES && takes(seen))
                {
                    groups.chunk[start + child].own_step_sizes_mut()[i] = other.own_step_sizes()[i];
                }
            };
            take(&of_a[child], &|i| self.won[i]);
            if let Some(unchanged) = &unchanged {
                take(&unchanged[child], &|i| p(i).is_nan());
            }
        }
    }
}

/// The probabilities of each field, from one for all components or one for each.
fn shares(mut p: &[f64], binder: &Binder) -> Vec<Vec<f64>> {
    let (mut shares, is_shared) = (vec![Vec::new(); binder.layout().fields.len()], p.len() == 1);
    for (index, field) in binder.fields() {
        shares[index] =
            if is_shared { p } else { p.split_off(..field.n_components()).unwrap_or_default() }
                .into();
    }
    shares
}

/// Saves `x`, unless what is restored is to be kept, and gives what takes its place.
#[inline(always)]
fn stash<T: Copy>(saved: &mut T, x: T, restore: bool, keep: bool) -> T {
    match (restore, keep) {
        (true, true) => *saved,
        (true, false) => mem::replace(saved, x),
        (false, _) => {
            *saved = x;
            x
        }
    }
}

impl<A: Stage, B: Stage, F: Source> Stage for Cmpmaybe<A, B, F> {
    const NODE: Node<'static> = Node::cmpmaybe(&[A::NODE, B::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.p.bind_each("p", Allowed::SHARE, binder)?;
        (self.view, self.traits) = (View::new(binder), Traits::of(binder.node()));
        let has_step_sizes = binder.layout().has_step_sizes;
        let thinned = Self::thinned(has_step_sizes);
        let shares = if thinned { shares(self.p.fixed(), binder) } else { Vec::new() };
        binder.within(
            |scope| (scope.shares, scope.partial) = (shares, Some("cmpmaybe")),
            &mut |binder| {
                binder.child("cmpmaybe.", &mut self.a)?;
                binder.child("cmpmaybe_not.", &mut self.b)
            },
        )?;
        let n_saved =
            if thinned { 0 } else { self.view.n_components().saturating_mul(binder.n_rows()) };
        refill(&mut self.saved_sizes, if has_step_sizes { n_saved } else { 0 }, 0.0)?;
        refill(&mut self.won, if thinned { 0 } else { self.view.n_components() }, false)?;
        refill(&mut self.saved, n_saved, Raw(0))
    }
}

impl<G: Part + Clone, A: Run<G>, B: Run<G>, F: Formula<G>> Run<G> for Cmpmaybe<A, B, F> {
    const KNOWN: Known<G> = Known::ALL;

    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.p.observe(chunk);
        self.a.observe(chunk);
        self.b.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        if const { Self::thinned(G::HAS_STEP_SIZES) } {
            self.a.vary::<true, _>(groups, rng);
        } else if const { Self::NODE.is_whole() }
            || self.traits().is_whole
            || needs_merging::<G>(groups.layout)
        {
            for group in 0..groups.rows.n_groups() {
                self.vary_copies(groups.at(groups.rows.one(group)), rng);
            }
        } else {
            self.save(groups.lend(), false, rng);
            self.a.vary::<false, _>(groups.lend(), rng);
            self.save(groups.lend(), true, rng);
            self.b.vary::<false, _>(groups.lend(), rng);
            self.choose(groups, rng);
        }
    }
}
