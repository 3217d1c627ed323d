//! A small change to a permutation or a subset, and how one is drawn.

use mies_core::math::pow;
use mies_core::space::Raw;
use mies_core::{RandomSource, Result, Stream, bail};

use super::state::State;

/// What happens to the stretch from `first` to `last`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Change {
    pub first: usize,
    pub last: usize,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    /// Its two ends change places.
    #[default]
    Swap,
    Reverse,
    /// So many elements go from its front to its back.
    Rotate(usize),
    /// Its one element joins the subset, or leaves it.
    Flip,
}

impl Change {
    pub fn len(self) -> usize {
        self.last - self.first + 1
    }

    pub fn apply(self, values: &mut [Raw]) {
        let stretch = &mut values[self.first..=self.last];
        match self.action {
            Action::Swap => stretch.swap(0, self.len() - 1),
            Action::Reverse => stretch.reverse(),
            Action::Rotate(by) => stretch.rotate_left(by),
            Action::Flip => stretch[0].0 ^= 1,
        }
    }

    /// The change that undoes it.
    pub fn inverse(self) -> Self {
        match self.action {
            Action::Rotate(by) => Self { action: Action::Rotate(self.len() - by), ..self },
            _ => self,
        }
    }

    /// Where the element that ends up at a position comes from.
    #[inline]
    pub fn source(self, to: usize) -> usize {
        let Self { first, last, action } = self;
        match action {
            _ if to < first || to > last => to,
            Action::Rotate(by) if to + by <= last => to + by,
            Action::Rotate(by) => to + by - self.len(),
            Action::Swap if to != first && to != last => to,
            _ => first + last - to,
        }
    }

    /// Visits each position that may get another element.
    #[inline]
    pub fn each_position(self, visit: impl FnMut(usize)) {
        let step = if self.action == Action::Swap { self.len().max(2) - 1 } else { 1 };
        (self.first..=self.last).step_by(step).for_each(visit);
    }

    /// Visits each position that it parts from the one before, on a ring of `n`.
    #[inline]
    pub fn each_cut(self, n: usize, mut visit: impl FnMut(usize)) {
        visit(self.first);
        if self.len() < n {
            visit(if self.last + 1 == n { 0 } else { self.last + 1 });
        }
        match self.action {
            Action::Rotate(by) => visit(self.first + by),
            Action::Swap if self.len() == 2 => visit(self.last),
            Action::Swap => [self.first + 1, self.last].into_iter().for_each(visit),
            _ => {}
        }
    }

    /// For a field of `len` elements.
    pub fn exchange(&mut self, len: usize, state: &mut State) -> Result<()> {
        state.count(&mut self.last, 0..=len - 1)?;
        state.count(&mut self.first, 0..=self.last)?;
        let simple = [Action::Swap, Action::Reverse, Action::Flip];
        let mut code = match self.action {
            Action::Rotate(by) => 2 + by,
            action => simple.iter().position(|&other| other == action).unwrap_or(0),
        };
        state.count(&mut code, 0..=len + 1)?;
        self.action = match simple.get(code) {
            Some(&action) => action,
            None if code - 2 < self.len() => Action::Rotate(code - 2),
            None => bail!(Checkpoint, "the strategy's state has a move that is too long"),
        };
        Ok(())
    }
}

/// A kind of change to a permutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reorder {
    Invert,
    Transpose,
    /// One element goes elsewhere.
    Shift,
    /// Several do, side by side.
    Carry,
}

impl Reorder {
    pub const ALL: [Self; 4] = [Self::Invert, Self::Transpose, Self::Shift, Self::Carry];

    /// Between any two of `len` places, or two that are mostly near each other.
    pub fn draw(self, len: usize, is_near: bool, rng: &mut Stream) -> Change {
        let (from, to) = if is_near {
            let gap = (pow(len as f64, rng.uniform() * rng.uniform()) as usize).min(len - 1);
            let first = rng.below(len - gap);
            if rng.coin(0.5) { (first, first + gap) } else { (first + gap, first) }
        } else {
            let from = rng.below(len);
            (from, (from + 1 + rng.below(len - 1)) % len)
        };
        self.between(from, to, rng)
    }

    /// One that takes the element at `from` to `to`.
    fn between(self, from: usize, to: usize, rng: &mut Stream) -> Change {
        let gap = from.abs_diff(to);
        let carried = |n: usize| Action::Rotate(if from < to { n } else { gap + 1 - n });
        let action = match self {
            Self::Invert => Action::Reverse,
            Self::Transpose => Action::Swap,
            Self::Shift => carried(1),
            Self::Carry => carried(
                (2.0 * pow(gap as f64 / 2.0, rng.uniform() * rng.uniform()) + 0.5).min(gap as f64)
                    as usize,
            ),
        };
        Change { first: from.min(to), last: from.max(to), action }
    }

    /// One that takes the element at `from` to the place `at` if it is a transposition, and otherwise
    /// beside the element that is there, unless it is so already.
    pub fn aimed(self, [from, at]: [usize; 2], len: usize, rng: &mut Stream) -> Option<Change> {
        let to = match self {
            Self::Transpose => at,
            _ if at < from => at + 1,
            Self::Invert => at.checked_sub(1)?,
            _ => at,
        };
        let mut change = (from != to && from != at).then(|| self.between(from, to, rng))?;
        if let (Action::Rotate(by), true) = (change.action, to < from) {
            // The element leads those that are carried.
            change.last = (from + change.len() - by - 1).min(len - 1);
            change.action = Action::Rotate(from - to);
        }
        Some(change)
    }

    /// One that gives an element the place or the predecessor that it has in `mate`, if a few tries
    /// find one that lacks it. With `Invert` that is the inver-over of Tao and Michalewicz (1998).
    pub fn toward(self, own: &[Raw], mate: &[Raw], rng: &mut Stream) -> Option<Change> {
        let place = |item: Raw| own.iter().position(|&other| other == item);
        (0..8).find_map(|_| {
            let k = 1 + rng.below(own.len() - 1);
            let at = if self == Self::Transpose { k } else { place(mate[k - 1])? };
            self.aimed([place(mate[k])?, at], own.len(), rng)
        })
    }
}

/// Exchanges a member of a subset for an outsider, where possible such that it gets more like `mate`.
pub fn trade(own: &[Raw], mate: Option<&[Raw]>, rng: &mut Stream) -> Option<Change> {
    let [member, outsider] = [1, 0].map(|side| {
        let differing =
            mate.and_then(|mate| pick(own.len(), |k| own[k].0 == side && mate[k] != own[k], rng));
        differing.or_else(|| pick(own.len(), |k| own[k].0 == side, rng))
    });
    let (first, last) = (member?.min(outsider?), member?.max(outsider?));
    Some(Change { first, last, action: Action::Swap })
}

/// Adds or drops a member, if the range of sizes allows the one that it draws.
pub fn resize(own: &[Raw], [least, most]: [usize; 2], rng: &mut Stream) -> Option<Change> {
    let size = own.iter().filter(|value| value.0 != 0).count();
    let drops = size == most || size > least && rng.coin(0.5);
    let at = pick(own.len(), |k| (own[k].0 != 0) == drops, rng)?;
    Some(Change { first: at, last: at, action: Action::Flip })
}

/// One of the positions below `len` that fit, each with the same probability.
fn pick(len: usize, fits: impl Fn(usize) -> bool, rng: &mut Stream) -> Option<usize> {
    (0..16).map(|_| rng.below(len)).find(|&k| fits(k)).or_else(|| {
        let n = (0..len).filter(|&k| fits(k)).count();
        (0..len).filter(|&k| fits(k)).nth(rng.below(n.max(1)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_knows_its_sources_and_its_inverse() {
        let (start, rng) = (Vec::from_iter((0..9).map(Raw)), &mut Stream::new(1));
        for how in Reorder::ALL.into_iter().cycle().take(400) {
            let (change, mut values) = (how.draw(9, rng.coin(0.5), rng), start.clone());
            change.apply(&mut values);
            assert!(
                values != start && (0..9).all(|to| values[to] == start[change.source(to)]),
                "{change:?}"
            );
            change.inverse().apply(&mut values);
            assert_eq!(values, start, "{change:?}");
        }
    }

    #[test]
    fn an_aimed_change_brings_the_element_where_it_is_wanted() {
        let rng = &mut Stream::new(1);
        for how in Reorder::ALL.into_iter().cycle().take(800) {
            let [from, at] = [(); 2].map(|()| rng.below(9));
            let change = how.aimed([from, at], 9, rng).unwrap_or_default();
            let place = |old| (0..9).find(|&to| change.source(to) == old).unwrap();
            match how {
                Reorder::Transpose => assert_eq!(place(from), at),
                _ => assert!(place(from).abs_diff(place(at)) <= 1, "{how:?} from {from} to {at}"),
            }
        }
    }
}
