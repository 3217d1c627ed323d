use alloc::vec::Vec;

use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    param::{Choice, IntoChoice, choices},
    run::Request,
    stage::{Binder, Stage},
};

choices! {
    /// How far a selector avoids repeats.
    SampleUnique {
        /// Whoever is picked leaves the pool for good.
        Global = "global",
        /// Whoever is picked leaves the pool until the group is full.
        #[default]
        Groups = "groups",
        /// Winners stay, but nobody enters one tournament twice. Only for `tournament`.
        Tournament = "tournament",
        /// Everything is drawn with replacement.
        No = "no",
    }
}

impl SampleUnique {
    pub(super) const WITHOUT_TOURNAMENTS: Allowed = Allowed::Choice(&["global", "groups", "no"]);

    /// Splits `n` picks into stretches without repeats, and has `fill` append a number of picks to
    /// each. A stretch that is longer than the pool first takes everyone as often as all fit.
    #[inline(always)]
    pub(super) fn in_stretches<R: RandomSource>(
        self,
        [pool_len, mut n, group_size]: [usize; 3],
        out: &mut Vec<usize>,
        rng: &mut R,
        mut fill: impl FnMut(usize, &mut Vec<usize>, &mut R),
    ) {
        let stretch = if self == Self::Groups { group_size } else { n };
        while n > 0 {
            let mut missing = stretch.min(n);
            n -= missing;
            if missing > pool_len && self.removes_picks() {
                for _ in 0..missing / pool_len {
                    let start = out.len();
                    out.extend(0..pool_len);
                    rng.shuffle(&mut out[start..]);
                }
                missing %= pool_len;
            }
            fill(missing, out, rng);
        }
    }

    pub(super) fn removes_picks(self) -> bool {
        matches!(self, Self::Global | Self::Groups)
    }
}

/// `random`: picks uniformly, whatever the fitness.
///
/// - `sample_unique = "groups"`: repeats as little as it can within each group, or over all picks
///   (`"global"`); or freely (`"no"`).
///
/// ```
/// # use mies::prelude::*;
/// let mut random = pipeline!(random).prime(&Space::opaque())?;
/// let picks = random.select(&[(); 5], &[0.0; 5], 100, 2, &mut Stream::new(1))?;
/// assert!(picks.chunks(2).all(|pair| pair[0] != pair[1]));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Random {
    unique: Choice<SampleUnique>,
    deck: Vec<u32>,
}

impl Random {
    /// Uniform picks, distinct within each group.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far repeats are avoided.
    pub fn sample_unique(self, unique: impl IntoChoice<SampleUnique>) -> Self {
        Self { unique: unique.into_choice(), ..self }
    }
}

impl Stage for Random {
    const NODE: Node<'static> = Node::new("random", Family::Selector).blind();

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.param("sample_unique", &mut self.unique, SampleUnique::WITHOUT_TOURNAMENTS)
    }
}

impl<G> Run<G> for Random {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        let (len, unique, deck) = (pool.len(), self.unique.get(), &mut self.deck);
        if unique == SampleUnique::No {
            out.extend((0..n).map(|_| rng.below(len)));
            return Ok(());
        }
        deck.clear();
        deck.extend(0..len as u32);
        unique.in_stretches([len, n, group_size], out, rng, |missing, out, rng| {
            out.extend((0..missing).map(|next| {
                deck.swap(next, next + rng.below(len - next));
                deck[next] as usize
            }));
        });
        Ok(())
    }
}
