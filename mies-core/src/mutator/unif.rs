use crate::{
    Classes, RandomSource, Result, Run,
    check::Node,
    space::{Domain, Gene, Part, Raw},
    stage::{Binder, Stage},
    vary::{Kernel, Site, View, run_kernel},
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
    const NODE: Node = Node::mutator("unif", <Self as Kernel>::CLASSES);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let mut can = !self.must_change;
        binder.switch("can_mutate_to_same", &mut can)?;
        *self = Self { must_change: !can, view: View::new(binder) };
        Ok(())
    }
}

impl<G: Part> Run<G> for Unif {
    run_kernel!();
}

impl Kernel for Unif {
    const CLASSES: Classes = Classes::DISCRETE;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        // The components of a field have the same levels.
        let (domain, must_change) = (*site.field().domain(0), self.must_change);
        site.each(rng, |site, at, rng| {
            let level = if must_change {
                other_level(&domain, site.get(at, 0), rng)
            } else {
                T::from_raw(Raw(rng.below(domain.last() as usize + 1) as u64))
            };
            site.set(at, 0, level);
        });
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
