use alloc::vec::Vec;

use super::scored::Scored;
use crate::{
    Family, RandomSource, Result, Run,
    check::Node,
    pareto::{Sorter, falling},
    run::Request,
    scalor::Single,
    stage::{Binder, Stage},
};

/// `best(s = single)`: the individuals of highest score, starting over at the top when there are
/// too few. Ties are broken at random. It takes O(n), and a sort of the picks if not shuffled.
///
/// - `shuffle_selection = true`: gives them in random order, rather than best first.
///
/// ```
/// # use mies::prelude::*;
/// let mut best = pipeline!(best(shuffle_selection = false)).prime(&Space::opaque())?;
/// assert_eq!(best.select(&[(); 3], &[2.0, 1.0, 3.0], 4, 1, &mut Stream::new(1))?, [2, 0, 1, 2]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Best<S = Single> {
    scored: Scored<S>,
    shuffles: bool,
    top: Top,
}

impl<S> Best<S> {
    /// The best by the scores of `scalor`.
    pub fn new(scalor: S) -> Self {
        Self { scored: Scored::new(scalor), shuffles: true, top: Top::default() }
    }

    /// Sets whether the picks are shuffled.
    pub fn shuffle_selection(self, shuffles: bool) -> Self {
        Self { shuffles, ..self }
    }

    /// Its scalor.
    pub fn scalor(&self) -> &S {
        &self.scored.scalor
    }
}

impl<S: Stage> Stage for Best<S> {
    const NODE: Node<'static> = Node::holder("best", Family::Selector, Family::Scalor, &[S::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.scored.bind(binder)?;
        binder.switch("shuffle_selection", &mut self.shuffles)
    }
}

impl<G, S: Run<G>> Run<G> for Best<S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, out, .. } = request else { return request.misplaced() };
        let (keys, start) = (self.scored.keys(pool, rng)?, out.len());
        if self.shuffles {
            (0..n / keys.len()).for_each(|_| out.extend(0..keys.len()));
            out.extend_from_slice(self.top.find(keys, n % keys.len(), rng));
            rng.shuffle(&mut out[start..]);
        } else {
            // The sort keeps ties in the order of the shuffle.
            let count = self.top.find(keys, n.min(keys.len()), rng).len();
            let top = &mut self.top.places[..count];
            rng.shuffle(top);
            let order = self.top.sorter.descending(count, |i| keys[top[i]]);
            out.extend(order.iter().cycle().take(n).map(|&i| top[i as usize]));
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
struct Top {
    keys: Vec<u64>,
    places: Vec<usize>,
    sorter: Sorter,
}

impl Top {
    /// The places of the `count` highest keys.
    fn find(&mut self, keys: &[f64], count: usize, rng: &mut impl RandomSource) -> &[usize] {
        if count == 0 {
            return &[];
        }
        let (n_above, n_contenders) = self.contenders(keys, count);
        for next in n_above..count {
            self.places.swap(next, next + rng.below(n_contenders - next));
        }
        &self.places[..count]
    }

    /// Lists the places above the `count`th highest key, then those level with it. Gives the two ends.
    fn contenders(&mut self, keys: &[f64], count: usize) -> (usize, usize) {
        self.keys.clear();
        self.keys.extend(keys.iter().map(|&key| falling(key)));
        let cut = *self.keys.select_nth_unstable(count - 1).1;
        self.places.resize(keys.len(), 0);
        let mut end = 0;
        for (place, &key) in keys.iter().enumerate() {
            self.places[end] = place;
            end += usize::from(falling(key) < cut);
        }
        let n_above = end;
        for (place, _) in keys.iter().enumerate().filter(|&(_, &key)| falling(key) == cut) {
            self.places[end] = place;
            end += 1;
        }
        (n_above, end)
    }
}
