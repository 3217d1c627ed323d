use super::plain_mutator;
use crate::{
    Classes, RandomSource,
    space::{Bundle, Gene, size},
    vary::{At, Kernel},
};

plain_mutator! {
    /// `trade`: in each subset, exchanges a random member for a random outsider, adds one, or drops one.
    /// Those of the three that its `choose` allows are equally likely.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Team(#[mies(choose = 1)] [bool; 2]);
    ///
    /// let mut trade = pipeline!(trade).prime(&Team::space())?;
    /// assert_eq!(trade.child(&[&Team([true, false])], &mut Stream::new(1))?.0, [false, true]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Trade = "trade", |binder| Ok(())
}

impl Kernel for Trade {
    const CLASSES: Classes = Classes::SET;

    #[inline]
    fn rearrange<T: Gene>(
        &self,
        values: &mut [T],
        bundle: Bundle,
        _: At,
        rng: &mut impl RandomSource,
    ) {
        if let Bundle::Subset(sizes) = bundle {
            trade(values, sizes, rng);
        }
    }
}

pub(super) fn trade<T: Gene>(
    values: &mut [T],
    [least, most]: [usize; 2],
    rng: &mut impl RandomSource,
) {
    let size = size(values);
    let counts = [values.len() - size, size];
    // Whether it is allowed, and whether it takes in an outsider and lets go a member.
    let kinds = [
        (!counts.contains(&0), [true, true]),
        (size < most, [true, false]),
        (size > least, [false, true]),
    ];
    let mut kinds = kinds.into_iter().filter(|(is_allowed, _)| *is_allowed);
    let Some((_, flips)) = kinds.nth(rng.below(kinds.clone().count())) else { return };
    let places = [0, 1]
        .map(|side| flips[side].then(|| place_of(values, side == 1, rng.below(counts[side]))));
    for place in places.into_iter().flatten() {
        values[place] = T::from_raw((values[place].to_raw().0 == 0).to_raw());
    }
}

/// The place of the member, or the outsider, that has `rank` others before it.
fn place_of<T: Gene>(values: &[T], is_member: bool, mut rank: usize) -> usize {
    // Blocks are counted with vector instructions.
    let mut start = 0;
    for block in values.as_chunks::<32>().0 {
        let count = if is_member { size(block) } else { block.len() - size(block) };
        if count > rank {
            break;
        }
        (start, rank) = (start + block.len(), rank - count);
    }
    let mut seen = 0;
    let before = values[start..].iter().take(32).filter(|value| {
        seen += usize::from((value.to_raw().0 != 0) == is_member);
        seen <= rank
    });
    start + before.count()
}
