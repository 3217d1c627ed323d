//! Pareto ranks and counts of dominators.

use super::divide::{Divide, Fold};
use super::points::{Points, reset};
use super::sort::{Sorter, highest_first};
use alloc::vec::Vec;

/// A shuffle, if there is to be one.
pub type Jitter<'a> = Option<&'a mut dyn FnMut(&mut [u32])>;

/// What makes one point dominate another.
pub struct Relation<'a, 'b> {
    /// The margin to win by, per objective. Empty means none.
    pub epsilon: &'a [f64],
    /// Orders each set of duplicates, so that each dominates the next where there is no margin.
    pub jitter: Jitter<'b>,
}

impl Relation<'_, '_> {
    /// Plain Pareto dominance.
    pub const PARETO: Self = Self { epsilon: &[], jitter: None };
}

/// Scratch memory for ranking and counting.
#[derive(Clone, Debug, Default)]
pub struct Dominance {
    sorter: Sorter,
    /// Rows in lexicographic order, best first: no point is dominated by a later one.
    order: Vec<u32>,
    /// By place in `order`: whether the next point is a duplicate that this does not dominate.
    twin: Vec<bool>,
    /// The last point of each front, by its second objective.
    ends: Vec<f64>,
    doubled: Vec<f64>,
    place: Vec<u32>,
    divide: Divide,
    result: Vec<u32>,
    negated: Vec<f64>,
    /// The rows front by front, and where each front starts among them.
    members: Vec<u32>,
    starts: Vec<u32>,
}

impl Dominance {
    /// Each point's front, from 0.
    pub fn ranks(&mut self, points: Points<'_>, relation: Relation) -> &[u32] {
        if has_margin(relation.epsilon) {
            return self.with_margin::<Longest>(points, relation.epsilon);
        }
        self.arrange(points, relation.jitter);
        if points.width() <= 2 {
            self.sweep(points);
        } else {
            let twin = &self.twin;
            let ranks = self.divide.run::<Longest>(points, &self.order, |place, ranks| {
                ranks[place] + u32::from(!twin[place])
            });
            for (&row, &rank) in self.order.iter().zip(ranks) {
                self.result[row as usize] = rank;
            }
        }
        &self.result
    }

    /// How many points dominate each point.
    pub fn dominators(&mut self, points: Points<'_>, relation: Relation) -> &[u32] {
        if has_margin(relation.epsilon) {
            return self.with_margin::<Count>(points, relation.epsilon);
        }
        self.arrange(points, relation.jitter);
        let counts = self.divide.run::<Count>(points, &self.order, |_, _| 1);
        let mut twins_before = 0;
        for ((&row, &count), &twin) in self.order.iter().zip(counts).zip(&self.twin) {
            self.result[row as usize] = count - twins_before;
            twins_before = if twin { twins_before + 1 } else { 0 };
        }
        &self.result
    }

    /// How many points each point dominates.
    pub(crate) fn dominated(&mut self, points: Points<'_>, relation: Relation) -> &[u32] {
        let mut negated = core::mem::take(&mut self.negated);
        negated.clear();
        negated.extend(points.rows().flatten().map(|value| -value));
        self.dominators(Points::new(&negated, points.width()), relation);
        self.negated = negated;
        &self.result
    }

    /// The rows of each front, best front first, and each in lexicographic order.
    pub(crate) fn fronts(
        &mut self,
        points: Points<'_>,
        relation: Relation,
    ) -> impl ExactSizeIterator<Item = &[u32]> {
        let n_fronts =
            self.ranks(points, relation).iter().max().map_or(0, |&last| last as usize + 1);
        reset(&mut self.starts, points.len() + 1);
        self.starts.resize(n_fronts + 1, 0);
        self.result.iter().for_each(|&rank| self.starts[rank as usize] += 1);
        (0..n_fronts).for_each(|front| self.starts[front + 1] += self.starts[front]);
        self.members.resize(points.len(), 0);
        // With a margin, the order holds a second copy of each point, beyond the rows.
        for &row in self.order.iter().rev() {
            if let Some(&rank) = self.result.get(row as usize) {
                self.starts[rank as usize] -= 1;
                self.members[self.starts[rank as usize] as usize] = row;
            }
        }
        self.starts.windows(2).map(|ends| &self.members[ends[0] as usize..ends[1] as usize])
    }

    fn sort(&mut self, points: Points<'_>) {
        let order = self.sorter.descending_then(
            points.len(),
            |row| points.at(row, 0),
            |a, b| highest_first(points.row(a), points.row(b)),
        );
        self.order.clear();
        self.order.extend_from_slice(order);
    }

    fn arrange(&mut self, points: Points<'_>, mut jitter: Jitter) {
        self.sort(points);
        self.result.resize(points.len(), 0);
        self.twin.clear();
        self.twin.resize(points.len(), false);
        let mut start = 0;
        let same = |a: &u32, b: &u32| points.row(*a as usize) == points.row(*b as usize);
        for run in self.order.chunk_by_mut(same) {
            match &mut jitter {
                _ if run.len() == 1 => {}
                Some(shuffle) => shuffle(run),
                None => self.twin[start..][..run.len() - 1].fill(true),
            }
            start += run.len();
        }
    }

    /// Up to two objectives: a point joins the first front whose last point does not dominate it.
    fn sweep(&mut self, points: Points<'_>) {
        reset(&mut self.ends, points.len());
        let (mut front, mut repeated) = (0, false);
        for (&row, &twin) in self.order.iter().zip(&self.twin) {
            if !repeated {
                let value = points.at(row as usize, points.width() - 1);
                front = self.ends.partition_point(|&end| end >= value);
                match self.ends.get_mut(front) {
                    Some(end) => *end = value,
                    None => self.ends.push(value),
                }
            }
            self.result[row as usize] = front as u32;
            repeated = twin;
        }
    }

    /// Each point stands twice: raised by the margin to be dominated, and as it is to dominate.
    /// The raised copies come first, so they win exact ties, which makes the relation strict.
    fn with_margin<F: Fold>(&mut self, points: Points<'_>, epsilon: &[f64]) -> &[u32] {
        let len = points.len();
        let mut doubled = core::mem::take(&mut self.doubled);
        doubled.clear();
        doubled.extend(points.rows().flat_map(|row| row.iter().zip(epsilon).map(|(x, e)| x + e)));
        doubled.extend(points.rows().flatten());
        let both = Points::new(&doubled, points.width());
        self.sort(both);
        self.place.resize(2 * len, 0);
        for (place, &row) in self.order.iter().enumerate() {
            self.place[row as usize] = place as u32;
        }
        let (order, raised) = (&self.order, &self.place[..len]);
        let values = self.divide.run::<F>(both, order, |place, values| {
            let row = (order[place] as usize).checked_sub(len);
            row.map_or(0, |row| F::pass_on(values[raised[row] as usize]))
        });
        self.result.clear();
        self.result.extend(raised.iter().map(|&place| values[place as usize]));
        self.doubled = doubled;
        &self.result
    }
}

fn has_margin(epsilon: &[f64]) -> bool {
    epsilon.iter().any(|&margin| margin > 0.0)
}

/// The longest chain of dominators, which is the rank.
struct Longest;

impl Fold for Longest {
    #[inline(always)]
    fn join(a: u32, b: u32) -> u32 {
        a.max(b)
    }

    fn pass_on(own: u32) -> u32 {
        own + 1
    }
}

/// The number of dominators.
struct Count;

impl Fold for Count {
    #[inline(always)]
    fn join(a: u32, b: u32) -> u32 {
        a + b
    }

    fn pass_on(_: u32) -> u32 {
        1
    }
}
