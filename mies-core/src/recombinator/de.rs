use alloc::vec::Vec;

use crate::{
    Allowed, Classes, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{Fixed, Formula, IntoParam, Param, Source},
    random::Draws,
    space::{Facts, Gene, Part},
    stage::{Binder, Stage},
    vary::{At, Kernel, View, run_kernel},
};

/// `de`: differential evolution (Storn and Price 1997). Of four parents, a takes b + f(c − d) in
/// each real and int component with probability `cr`, and in at least one; clamped to the bounds.
///
/// - `f = 0.5`, from 0 up.
/// - `cr = 0.9`, in 0..=1.
///
/// ```
/// # use mies::prelude::*;
/// let mut de = pipeline!(de).prime(&Space::reals(&[0.0], &[9.0])?)?;
/// let parents = [vec![0.0], vec![3.0], vec![6.0], vec![2.0]];
/// assert_eq!(de.operate(&parents, &mut Stream::new(1))?, [[5.0]]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct De<F = Fixed, Cr = Fixed> {
    f: Param<F>,
    cr: Param<Cr>,
    /// The component that the group in each row is sure to change.
    forced: Vec<usize>,
    /// Room for the components that all of a group have.
    shared: Vec<usize>,
    view: View,
}

impl De {
    /// The operator with its defaults.
    pub fn new() -> Self {
        Self {
            f: 0.5.into_param(),
            cr: 0.9.into_param(),
            forced: Vec::new(),
            shared: Vec::new(),
            view: View::default(),
        }
    }
}

impl Default for De {
    fn default() -> Self {
        Self::new()
    }
}

impl<F, Cr> De<F, Cr> {
    /// Sets the weight of the difference.
    pub fn f<P: IntoParam>(self, f: P) -> De<P::Source, Cr> {
        De {
            f: f.into_param(),
            cr: self.cr,
            forced: self.forced,
            shared: self.shared,
            view: self.view,
        }
    }

    /// Sets the crossover rate.
    pub fn cr<P: IntoParam>(self, cr: P) -> De<F, P::Source> {
        De {
            f: self.f,
            cr: cr.into_param(),
            forced: self.forced,
            shared: self.shared,
            view: self.view,
        }
    }
}

impl<F: Source, Cr: Source> Stage for De<F, Cr> {
    const NODE: Node<'static> = Node::recombinator("de", 4, 1, Classes::NUMERIC);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        self.f.bind("f", Allowed::NON_NEGATIVE, binder)?;
        self.cr.bind("cr", Allowed::SHARE, binder)?;
        self.shared = self.view.room_for_shared(binder.layout())?;
        refill(&mut self.forced, binder.n_rows(), 0)
    }
}

impl<G: Part, F: Formula<G>, Cr: Formula<G>> Run<G> for De<F, Cr> {
    run_kernel!(f, cr; |this, groups, rng| {
        for (group, row) in groups.rows.starts().enumerate() {
            this.forced[row] = if const { Facts::<G>::IS_IRREGULAR } {
                let shared = this.view.shared::<4, G>(groups.at(groups.rows.one(group)), &mut this.shared, rng);
                shared.get(rng.below(shared.len())).copied().unwrap_or(0)
            } else {
                rng.below(this.view.n_components())
            };
        }
        this.view.run::<false, 4, G, R>(this, groups, rng);
    });
}

impl<F: Source, Cr: Source> Kernel<4> for De<F, Cr> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(
        &self,
        [a, b, c, d]: &mut [T; 4],
        at: At,
        draws: &mut Draws<S>,
    ) {
        let (f, cr) = (self.f.at(at.row, 0), self.cr.at(at.row, 0));
        if (draws.rng.coin(cr) || at.component == self.forced[at.row]) && !(f + cr).is_nan() {
            *a = at.domain.moved(*b, f * at.domain.gap(*d, *c));
        }
    }
}
