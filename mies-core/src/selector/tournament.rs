use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{SampleUnique, scored::Scored};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    fitness::MAX_INDIVIDUALS,
    param::{Choice, IntoChoice},
    pareto::Sorter,
    run::Request,
    scalor::Single,
    stage::{Binder, Stage},
};

/// `tournament(s = single)`: draws `k` individuals, or all that are left, and takes the best of
/// them, until there are enough. Ties are broken at random.
///
/// - `k`, from 1 up.
/// - `choose_per_tournament = 1`, at most `k`: the winners of each. 0 means the group size, at most `k`.
/// - `sample_unique = "groups"`: see [`SampleUnique`]. Where more unique picks are needed than there
///   are individuals, everyone is first taken the same whole number of times.
///
/// ```
/// # use mies::prelude::*;
/// let mut duel = pipeline!(tournament(k = 2)).prime(&Space::opaque())?;
/// let picks = duel.select(&[(); 3], &[1.0, 2.0, 3.0], 100, 1, &mut Stream::new(1))?;
/// assert!(!picks.contains(&0));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tournament<S = Single> {
    scored: Scored<S>,
    k: usize,
    choose: usize,
    unique: Choice<SampleUnique>,
    arena: Arena,
}

impl<S> Tournament<S> {
    /// Tournaments of `k` by the scores of `scalor`.
    pub fn new(scalor: S, k: usize) -> Self {
        Self {
            scored: Scored::new(scalor),
            k,
            choose: 1,
            unique: Choice::default(),
            arena: Arena::default(),
        }
    }

    /// Sets the number of winners of each tournament.
    pub fn choose_per_tournament(self, choose: usize) -> Self {
        Self { choose, ..self }
    }

    /// Sets how far repeats are avoided.
    pub fn sample_unique(self, unique: impl IntoChoice<SampleUnique>) -> Self {
        Self { unique: unique.into_choice(), ..self }
    }

    /// Its scalor.
    pub fn scalor(&self) -> &S {
        &self.scored.scalor
    }
}

impl<S: Stage> Stage for Tournament<S> {
    const NODE: Node<'static> =
        Node::holder("tournament", Family::Selector, Family::Scalor, &[S::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.scored.bind(binder)?;
        binder.param("k", &mut self.k, Allowed::COUNT)?;
        binder.param("choose_per_tournament", &mut self.choose, Allowed::Int(0..=self.k))?;
        binder.choice("sample_unique", &mut self.unique)?;
        if self.unique.get() == SampleUnique::No && self.k > MAX_INDIVIDUALS {
            return Err(binder.refuse("k", "must be at most 2^30 with `sample_unique = \"no\"`"));
        }
        Ok(())
    }
}

impl<G, S: Run<G>> Run<G> for Tournament<S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        let keys = self.scored.keys(pool, rng)?;
        let choose = if self.choose == 0 { group_size.min(self.k) } else { self.choose };
        let rules = Rules { k: self.k, choose, unique: self.unique.get(), group_size };
        if rules.redraws(keys.len(), n) {
            redraw(keys, rules, n, out, rng);
            return Ok(());
        }
        self.arena.play(keys, rules, n, out, rng)
    }
}

#[derive(Clone, Copy)]
struct Rules {
    k: usize,
    choose: usize,
    unique: SampleUnique,
    group_size: usize,
}

/// The most individuals that [`redraw`] keeps out of a draw.
const MOST_BARRED: usize = 16;

impl Rules {
    /// The number of consecutive picks, out of `n`, that are distinct.
    fn stretch(self, n: usize) -> usize {
        match self.unique {
            SampleUnique::Global => n,
            SampleUnique::Groups => self.group_size.min(n),
            SampleUnique::Tournament | SampleUnique::No => 1,
        }
    }

    /// Whether so few are barred from a draw that drawing again beats keeping a deck.
    fn redraws(self, len: usize, n: usize) -> bool {
        let barred = self.k.saturating_add(self.stretch(n));
        self.choose == 1 && (self.unique == SampleUnique::No || barred <= MOST_BARRED.min(len / 4))
    }
}

/// Tournaments with one winner, whose entrants are drawn from everyone until they are not barred.
fn redraw(keys: &[f64], rules: Rules, n: usize, out: &mut Vec<usize>, rng: &mut impl RandomSource) {
    // The stretch's winners so far, and then this tournament's entrants.
    let (mut barred, mut n_winners) = ([0; MOST_BARRED], 0);
    let (stretch, is_unique) = (rules.stretch(n), rules.unique != SampleUnique::No);
    out.extend((0..n).map(|_| {
        let (mut winner, mut best) = (0, f64::NEG_INFINITY);
        for entrant in 0..rules.k {
            let mut place = rng.below(keys.len());
            if is_unique {
                while barred[..n_winners + entrant].contains(&place) {
                    place = rng.below(keys.len());
                }
                barred[n_winners + entrant] = place;
            }
            winner = select_unpredictable(keys[place] >= best, place, winner);
            best = if keys[place] > best { keys[place] } else { best };
        }
        barred[n_winners] = winner;
        n_winners = if n_winners + 1 == stretch { 0 } else { n_winners + 1 };
        winner
    }));
}

#[derive(Clone, Copy, Debug)]
struct Entrant {
    key: f64,
    place: usize,
}

#[derive(Clone, Debug, Default)]
struct Arena {
    /// The pool in some order. Entrants are drawn to the front of those who are left.
    deck: Vec<Entrant>,
    sorted: Vec<Entrant>,
    sorter: Sorter,
}

impl Arena {
    fn play(
        &mut self,
        keys: &[f64],
        rules: Rules,
        n: usize,
        out: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        let Rules { k, choose, unique, group_size } = rules;
        self.deck.clear();
        if unique == SampleUnique::No {
            crate::error::refill(&mut self.deck, k, Entrant { key: 0.0, place: 0 })?;
        } else {
            self.deck.extend(keys.iter().enumerate().map(|(place, &key)| Entrant { key, place }));
        }
        unique.in_stretches([keys.len(), n, group_size], out, rng, |mut missing, out, rng| {
            let mut start = 0;
            while missing > 0 {
                let left = &mut self.deck[start..];
                let size = k.min(left.len());
                for next in 0..size {
                    if unique == SampleUnique::No {
                        let place = rng.below(keys.len());
                        left[next] = Entrant { key: keys[place], place };
                    } else {
                        left.swap(next, next + rng.below(left.len() - next));
                    }
                }
                // Once all that are left take part, one tournament settles all the later ones too.
                let is_final = unique.removes_picks() && size == left.len();
                let count = if is_final { missing } else { choose.min(size).min(missing) };
                let entrants = &mut left[..size];
                if count == 1 {
                    entrants.swap(0, winner(entrants));
                    out.push(entrants[0].place);
                } else {
                    let order = self.sorter.descending(size, |i| entrants[i].key);
                    self.sorted.clear();
                    self.sorted.extend(order.iter().map(|&i| entrants[i as usize]));
                    entrants.copy_from_slice(&self.sorted);
                    out.extend(entrants[..count].iter().map(|entrant| entrant.place));
                }
                missing -= count;
                start += if unique.removes_picks() { count } else { 0 };
            }
        });
        Ok(())
    }
}

/// The first of the best. Entrants stand in random order, so that breaks ties at random.
#[inline]
fn winner(entrants: &[Entrant]) -> usize {
    let (mut winner, mut best) = (0, entrants[0].key);
    for (index, entrant) in entrants.iter().enumerate().skip(1) {
        winner = select_unpredictable(entrant.key > best, index, winner);
        best = if entrant.key > best { entrant.key } else { best };
    }
    winner
}
