use alloc::{borrow::ToOwned, vec::Vec};
use core::iter::repeat_n;

use super::{
    geometric::{jump, spread},
    reorder::{invert, shift, transpose},
    trade::trade,
    unif::other_level,
};
use crate::{
    Class, Classes, RandomSource, Result, Run,
    check::Node,
    error::refill,
    math::exp,
    simd::dispatch,
    space::{Adaptive, Bundle, Domain, Facts, Gene, Layout, Part, Raw, clamp},
    stage::{Binder, Stage},
    vary::{At, Groups, Kernel, Rows, View},
};

/// Keeps the time for a permutation in proportion to its length.
const MOST_MOVES: f64 = 64.0;

/// `self_adaptive`: the mutation of Mixed Integer Evolution Strategies (Li et al. 2013), for every
/// class but opaque. It changes the step sizes of an [`Adaptive`] individual, and then moves by them, so
/// selection tunes them. It has no parameters.
///
/// The space has n components, and m of a component's class, where bool, cat, perm and set count as one, and a length as an int. With
/// one normal variate N per individual and Nᵢ per component, e = exp(N/√(2m) + Nᵢ/√(2√m)).
///
/// | class | step size | starts at | move |
/// |---|---|---|---|
/// | real | σ ← σe, at most the range | a tenth of the range | normal, with deviation σ |
/// | int | s ← se, from 1 to n ranges | n | `geometric` with mean s/n |
/// | bool, cat | p ← 1/(1 + (1−p)/(pe)), from 1/(3n) to ½ | 1/(3n) | another level with probability p |
/// | perm, set | s ← se, from 1/(3n) to 64 | 1 | s times on average, a `trade` or one of `inversion`, `shift` and `transpose` |
///
/// Numbers reflect at their bounds. Without a range, σ starts at a tenth of the value's size, or
/// at 0.1 if that is more. Under `combine` and `cmpmaybe`, m and n are still those of the space.
///
/// ```
/// # use mies::prelude::*;
/// let space = Space::builder().real("x", 0.0..=10.0).bool("on").build()?.adaptive();
/// let mut rng = Stream::new(1);
/// let mut individual = space.sample(&mut rng)?;
/// assert_eq!(individual.step_sizes()[0], 1.0);
/// pipeline!(self_adaptive).prime(&space)?.mutate(&mut individual, &mut rng)?;
/// assert_ne!(individual.step_sizes()[0], 1.0);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SelfAdaptive {
    /// The weights of the shared and of a component's own variate, for each one that it sees.
    rates: Vec<[f64; 2]>,
    /// Each one's e, for the individual at hand.
    factors: Vec<f64>,
    /// Each permutation and subset: its index among the components seen and among all.
    joints: Vec<(usize, usize)>,
    n: f64,
    view: View,
}

impl SelfAdaptive {
    /// The operator.
    pub fn new() -> Self {
        Self::default()
    }

    fn draw_factors(&mut self, rng: &mut impl RandomSource) {
        let shared = rng.normal();
        rng.fill_normal(&mut self.factors);
        let (factors, rates) = (&mut self.factors[..], &self.rates[..]);
        dispatch(
            #[inline(always)]
            move || {
                for (e, [tau, tau_own]) in factors.iter_mut().zip(rates) {
                    *e = exp(tau * shared + tau_own * *e);
                }
            },
        );
    }

    /// Changes a component's step size by the factor `e`, and gives the value that it moves to.
    #[inline]
    fn step(
        &self,
        domain: &Domain,
        x: Raw,
        size: &mut f64,
        e: f64,
        rng: &mut impl RandomSource,
    ) -> Raw {
        // The caps keep sizes finite where nothing selects on them; larger ones would act alike.
        let range = || (domain.width() / domain.per_unit()).min(f64::MAX);
        match domain.class() {
            Class::Real => {
                *size = clamp(*size * e, f64::MIN_POSITIVE, range());
                domain.reflected(x, *size * domain.per_unit() * rng.normal())
            }
            Class::Int => {
                *size = clamp(*size * e, 1.0, self.n * (domain.last() as f64 + 1.0));
                jump(domain, x, spread(*size / self.n), rng)
            }
            _ => {
                *size = clamp(*size * e / (*size * e + 1.0 - *size), 1.0 / (3.0 * self.n), 0.5);
                if rng.coin(*size) { other_level(domain, x, rng) } else { x }
            }
        }
    }
}

/// The mean number of moves for each component that is a permutation or subset.
struct Moves<'a>(&'a [f64]);

impl Kernel for Moves<'_> {
    const CLASSES: Classes = Classes::JOINT;

    fn rearrange<T: Gene>(
        &self,
        values: &mut [T],
        bundle: Bundle,
        at: At,
        rng: &mut impl RandomSource,
    ) {
        for _ in 0..(self.0[at.component] + rng.uniform()) as usize {
            match (bundle, rng.below(3)) {
                (Bundle::Subset(sizes), _) => trade(values, sizes, rng),
                (_, 0) => invert(values, rng),
                (_, 1) => shift(values, rng),
                _ => transpose(values, rng),
            }
        }
    }
}

/// The position of a class's learning rates.
fn group(class: Class) -> usize {
    match class {
        Class::Real => 0,
        Class::Int | Class::Len => 1,
        _ => 2,
    }
}

impl Stage for SelfAdaptive {
    const NODE: Node<'static> =
        Node::mutator("self_adaptive", Classes::INDEPENDENT.or(Classes::JOINT)).adapting();

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.require_drawable(|_| true)?;
        let mut counts = [0.0; 3];
        for field in binder.layout().varied_fields() {
            counts[group(field.class())] += field.n_components() as f64;
        }
        let rates = counts.map(|m| [2.0 * m, 2.0 * libm::sqrt(m)].map(|v| 1.0 / libm::sqrt(v)));
        (self.n, self.view) = (counts.iter().sum(), View::new(binder));
        refill(&mut self.rates, self.view.n_components(), [0.0; 2])?;
        let groups = binder
            .fields()
            .flat_map(|(_, field)| repeat_n(group(field.class()), field.n_components()));
        self.rates.iter_mut().zip(groups).for_each(|(own, group)| *own = rates[group]);
        let fields = binder.fields().flat_map(|(_, field)| repeat_n(field, field.n_components()));
        let joints = fields.enumerate().filter(|(_, field)| field.is_joint());
        self.joints = joints.map(|(seen, field)| (seen, field.first_component)).collect();
        refill(&mut self.factors, self.view.n_components(), 0.0)
    }
}

impl SelfAdaptive {
    /// Mutates the numbers and levels of one genome, and all its step sizes.
    #[inline(always)]
    fn move_scalars(
        &mut self,
        layout: &Layout,
        genome: &mut impl Part,
        sizes: &mut [f64],
        rng: &mut impl RandomSource,
    ) {
        self.draw_factors(rng);
        self.view.update(layout, genome, rng, |i, field, k, x, rng| {
            self.step(
                field.domain(k),
                x,
                &mut sizes[field.first_component + k],
                self.factors[i],
                rng,
            )
        });
        for &(seen, component) in &self.joints {
            sizes[component] =
                clamp(sizes[component] * self.factors[seen], 1.0 / (3.0 * self.n), MOST_MOVES);
            self.factors[seen] = sizes[component];
        }
    }

    /// Then mutates its permutations and subsets.
    #[inline(always)]
    fn move_joints<G: Part>(&self, one: Groups<G, impl Rows>, rng: &mut impl RandomSource) {
        if Facts::<G>::MAY_HAVE_BUNDLES && one.layout.has_bundles {
            self.view.run::<false, 1, _, _>(&Moves(&self.factors), one, rng);
        }
    }
}

impl<G: Part> Run<Adaptive<G>> for SelfAdaptive {
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<Adaptive<G>, R>,
        rng: &mut impl RandomSource,
    ) {
        for (group, row) in groups.rows.starts().enumerate() {
            let Adaptive { genome, step_sizes } = &mut groups.chunk[row];
            self.move_scalars(groups.layout, genome, step_sizes, rng);
            self.move_joints(groups.at(groups.rows.one(group)), rng);
        }
    }
}

/// The same for a parsed pipeline, whose code cannot name the `Adaptive` that it may run on.
#[derive(Clone, Default)]
pub(crate) struct ParsedSelfAdaptive {
    operator: SelfAdaptive,
    sizes: Vec<f64>,
}

impl Stage for ParsedSelfAdaptive {
    const NODE: Node<'static> = SelfAdaptive::NODE;

    #[inline]
    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.operator.bind(binder)
    }
}

impl<G: Part> Run<G> for ParsedSelfAdaptive {
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        for (group, row) in groups.rows.starts().enumerate() {
            let individual = &mut groups.chunk[row];
            individual.own_step_sizes().clone_into(&mut self.sizes);
            self.operator.move_scalars(groups.layout, individual, &mut self.sizes, rng);
            individual.own_step_sizes_mut().copy_from_slice(&self.sizes);
            self.operator.move_joints(groups.at(groups.rows.one(group)), rng);
        }
    }
}
