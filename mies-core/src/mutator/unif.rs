use crate::{
    Classes, RandomSource, Result, Run,
    check::Node,
    random::Draws,
    space::{Domain, Gene, Part, Raw, Scalar},
    stage::{Binder, Stage},
    vary::{At, Kernel, View, run_kernel},
};

/// `unif`: draws each bool and cat component anew, uniformly.
///
/// - `can_mutate_to_same = true`: from all levels, rather than from the others, if there are any.
///
/// ```
/// # use mies::prelude::*;
/// let space = Space::builder().bool("on").build()?;
/// let mut switch = space.record().bool("on", true).build()?;
/// let mut flip = pipeline!(unif(can_mutate_to_same = false)).prime(&space)?;
/// flip.mutate(&mut switch, &mut Stream::new(1))?;
/// assert!(!switch.bool("on"));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Unif {
    must_change: bool,
    view: View,
}

impl Unif {
    /// Draws from all levels.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether the present level may be drawn.
    pub fn can_mutate_to_same(self, can: bool) -> Self {
        Self { must_change: !can, ..self }
    }
}

impl Stage for Unif {
    const NODE: Node<'static> = Node::mutator("unif", <Self as Kernel>::CLASSES);
    const THINS: bool = true;
    const CELLS_PER_BRANCH: u8 = 4;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let mut can = !self.must_change;
        binder.switch("can_mutate_to_same", &mut can)?;
        *self = Self { must_change: !can, view: View::new(binder) };
        binder.require_drawable(|_| true)
    }
}

impl<G: Part> Run<G> for Unif {
    run_kernel!();
}

impl Kernel for Unif {
    const CLASSES: Classes = Classes::DISCRETE;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, [x]: &mut [T; 1], at: At, draws: &mut Draws<S>) {
        *x = if self.must_change {
            other_level(at.domain, *x, draws.rng)
        } else if const { matches!(T::SCALAR, Scalar::Bool) } {
            T::from_raw(Raw(draws.rng.bits() >> 63))
        } else {
            T::from_raw(Raw(draws.rng.below(at.domain.last() as usize + 1) as u64))
        };
    }
}

/// A uniform draw from the levels but `level`, if there are any.
#[inline(always)]
pub(super) fn other_level<T: Gene>(domain: &Domain, level: T, rng: &mut impl RandomSource) -> T {
    let drawn = match domain.last() {
        0 => return level,
        1 => 0,
        last => rng.up_to(last - 1),
    };
    domain.at(drawn + u64::from(drawn >= domain.index(level)))
}
