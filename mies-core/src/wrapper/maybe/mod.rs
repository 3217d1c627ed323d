mod filter;
mod select;

pub use select::Proportion;

use alloc::vec::Vec;

use self::{filter::Shares, select::Split};
use super::{Omitted, branches};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{Fixed, Formula, IntoParam, Param, Source},
    run::Request,
    space::mask,
    stage::{Binder, Stage},
    vary::{Groups, Known, Picked, Rows},
};

/// `maybe(a, b = null)`: each individual, or each group of parents, goes to `a` with probability
/// `p` and otherwise to `b`. The two have the same arity, and the prefixes `maybe.` and `maybe_not.`.
///
/// - `p`, in 0..=1.
///
/// ```
/// # use mies::prelude::*;
/// let mut vary = pipeline!(maybe(erase, p = 0.25)).prime(&Space::reals(&[1.0], &[2.0])?)?;
/// let children = vary.operate(&vec![vec![1.0]; 1000], &mut Stream::new(1))?;
/// assert!((200..300).contains(&children.iter().filter(|x| x[0] != 1.0).count()));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Maybe<A, B = Omitted, F = Fixed> {
    a: A,
    b: B,
    p: Param<F>,
    odds: Odds,
    /// One uniform number for each group.
    coins: Vec<f64>,
    /// The first rows of the groups that go to each child.
    picked: [Vec<u16>; 2],
    split: Split,
    random_choice: bool,
}

impl<A, B> Maybe<A, B> {
    /// Chooses between two children. It still needs its `p`.
    pub fn new(a: A, b: B) -> Self {
        Self {
            a,
            b,
            p: f64::NAN.into_param(),
            odds: Odds::default(),
            coins: Vec::new(),
            picked: Default::default(),
            split: Split::default(),
            random_choice: false,
        }
    }

    /// Sets the probability of the first child.
    pub fn p<P: IntoParam>(self, p: P) -> Maybe<A, B, P::Source> {
        Maybe {
            a: self.a,
            b: self.b,
            p: p.into_param(),
            odds: self.odds,
            coins: self.coins,
            picked: self.picked,
            split: self.split,
            random_choice: self.random_choice,
        }
    }
}

impl<A, B, F> Maybe<A, B, F> {
    branches!();

    fn shares(&self) -> Shares
    where
        F: Source,
    {
        Shares { p: self.p.uniform().unwrap_or(0.0), is_random: self.random_choice }
    }
}

impl<A: Stage, B: Stage, F: Source> Stage for Maybe<A, B, F> {
    const NODE: Node<'static> = Node::maybe(&[A::NODE, B::NODE]);
    const THINS: bool = A::THINS && B::THINS;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.child("maybe.", &mut self.a)?;
        binder.child("maybe_not.", &mut self.b)?;
        binder.only_for(Family::Selector, self.split.first_changed())?;
        binder.only_for(Family::Filtor, self.random_choice.then_some("random_choice"))?;
        if binder.node().family() == Family::Selector || self.split.p_in.is_some() {
            let has_p = !self.p.uniform().is_some_and(f64::is_nan);
            if has_p || self.random_choice {
                let name = if has_p { "p" } else { "random_choice" };
                return Err(binder.refuse(name, "is not for selectors, which take `p_in`"));
            }
            self.split.bind(binder)?;
        } else if let Some(name) = self.split.first_changed() {
            return Err(binder.refuse(name, "is only for selectors, which take `p_in`"));
        } else {
            self.p.bind("p", Allowed::SHARE, binder)?;
        }
        if binder.node().family() == Family::Filtor || self.random_choice {
            binder.switch("random_choice", &mut self.random_choice)?;
            if self.p.uniform().is_none() {
                return Err(binder.refuse("p", "must be a number among filtors, not a closure"));
            }
        }
        self.odds = Odds::new(self.p.uniform().unwrap_or(0.0), self.a.cells_per_branch(), binder);
        refill(&mut self.coins, binder.n_rows(), 0.0)?;
        self.picked.iter_mut().try_for_each(|rows| refill(rows, binder.n_rows(), 0))
    }
}

/// A fixed `p` for a single birth, as limits on a draw of 63 bits.
#[derive(Clone, Copy, Debug, Default)]
struct Odds {
    /// Below this the first child is chosen.
    wins: u64,
    /// Below this a cheap first child runs, chosen or not: with draws that are made singly, and
    /// with those from blocks, which cost half as much.
    runs: [u64; 2],
}

impl Odds {
    /// Weighs the work that would be thrown away against the branches that would be mispredicted.
    fn new(p: f64, cells_per_branch: u8, binder: &Binder) -> Self {
        const ALWAYS: u64 = 1 << 63;
        let wins = (p * ALWAYS as f64) as u64;
        let wasted = (1.0 - p) * binder.n_components() as f64;
        let saved = f64::from(cells_per_branch) * p.min(1.0 - p);
        Self {
            wins,
            runs: [2.0, 1.0].map(|cost| if cost * wasted < saved { ALWAYS } else { wins }),
        }
    }

    #[inline(always)]
    fn runs(&self, rng: &impl RandomSource) -> u64 {
        self.runs[usize::from(rng.is_buffered())]
    }
}

impl<G, A: Run<G>, B: Run<G>, F: Formula<G>> Run<G> for Maybe<A, B, F> {
    const KNOWN: Known<G> = A::KNOWN.or(B::KNOWN);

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
        if const { R::SINGLE && F::WIDTH == 0 } {
            let draw = rng.bits() >> 1;
            if const { A::CELLS_PER_BRANCH > 0 && B::IDLE } {
                if draw < self.odds.runs(rng) {
                    let dropped = mask(draw >= self.odds.wins);
                    self.a.vary::<THIN, R>(Groups { dropped, ..groups }, rng);
                }
            } else if draw < self.odds.wins {
                self.a.vary::<THIN, R>(groups, rng);
            } else {
                self.b.vary::<THIN, R>(groups, rng);
            }
            return;
        }
        // A NaN from a closure fails both comparisons, and so leaves the group alone.
        if const { R::SINGLE } {
            let (u, p) = (rng.uniform(), self.p.at(groups.rows.start(0), 0));
            if u < p {
                self.a.vary::<THIN, R>(groups, rng);
            } else if u >= p {
                self.b.vary::<THIN, R>(groups, rng);
            }
            return;
        }
        // Sorting the rows first has no branch to mispredict, and gives each child one long loop.
        let coins = &mut self.coins[..groups.rows.n_groups()];
        rng.fill_uniform(coins);
        let [for_a, for_b] = self.picked.each_mut().map(Vec::as_mut_slice);
        let (mut n_a, mut n_b) = (0, 0);
        let shared = self.p.uniform();
        for (row, &mut u) in groups.rows.starts().zip(coins) {
            let p = shared.unwrap_or_else(|| self.p.at(row, 0));
            for_a[n_a] = row as u16;
            n_a += usize::from(u < p);
            if !B::IDLE {
                for_b[n_b] = row as u16;
                n_b += usize::from(u >= p);
            }
        }
        self.a.vary::<THIN, _>(groups.at(Picked::new(&for_a[..n_a])), rng);
        self.b.vary::<THIN, _>(groups.at(Picked::new(&for_b[..n_b])), rng);
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        // The constants keep a family that it cannot be of from being compiled.
        match request {
            Request::Select { .. } if const { Self::NODE.can_be(Family::Selector) } => {
                self.split.select(&mut self.a, &mut self.b, request, rng)
            }
            Request::Filter { .. } if const { Self::NODE.can_be(Family::Filtor) } => {
                self.shares().filter(&mut self.a, &mut self.b, request, rng)
            }
            _ => request.misplaced(),
        }
    }

    fn needed_input(&self, n: usize) -> usize {
        self.shares().needed_input(&self.a, &self.b, n)
    }
}
