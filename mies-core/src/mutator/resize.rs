//! The mutators of a list's length.

use super::plain_mutator;
use crate::{
    Classes, RandomSource,
    random::Draws,
    space::Fork,
    vary::{At, ForkSite, Kernel},
};

/// An operator without parameters, from the lengths at which it draws an element and what it does to
/// a list that is between its limits.
macro_rules! resizer {
    ($(#[$doc:meta])* $name:ident = $text:literal, draws: $draws:expr, limit: $limit:ident, $resize:ident) => {
        plain_mutator!($(#[$doc])* $name = $text, |binder| binder.require_drawable($draws));

        impl Kernel for $name {
            const CLASSES: Classes = Classes::LEN;

            #[inline(always)]
            fn fork<S: RandomSource>(&self, mut site: impl ForkSite<1>, at: At, draws: &mut Draws<S>) -> Option<usize> {
                let [len] = site.tags();
                if len as u64 != at.domain.$limit().0 {
                    $resize(&mut site, len, draws.rng);
                }
                Some(site.part().tag())
            }
        }
    };
}

resizer! {
    /// `insert`: adds an element that is drawn from the space, at a random place in each growing list
    /// that is not at its greatest length.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tune(#[mies(range = 1..=12, len = 0..=8)] Vec<u8>);
    ///
    /// let mut grow = pipeline!(combine { len => insert, _ => null }).prime(&Tune::space())?;
    /// assert_eq!(grow.child(&[&Tune(vec![1, 5])], &mut Stream::new(1))?.0.len(), 3);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Insert = "insert", draws: |_| true, limit: upper, insert
}

resizer! {
    /// `duplicate`: repeats a random element of each growing list that is not at its greatest length.
    /// On an empty list it is `insert`.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tune(#[mies(range = 1..=12, len = 0..=8)] Vec<u8>);
    ///
    /// let mut grow = pipeline!(combine { len => duplicate, _ => null }).prime(&Tune::space())?;
    /// assert_eq!(grow.child(&[&Tune(vec![5])], &mut Stream::new(1))?.0, [5, 5]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Duplicate = "duplicate", draws: |lengths| lengths.lower().0 == 0, limit: upper, duplicate
}

resizer! {
    /// `remove`: drops a random element of each growing list that is not at its least length.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tune(#[mies(range = 1..=12, len = 0..=8)] Vec<u8>);
    ///
    /// let mut shrink = pipeline!(combine { len => remove, _ => null }).prime(&Tune::space())?;
    /// assert_eq!(shrink.child(&[&Tune(vec![5, 5])], &mut Stream::new(1))?.0, [5]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Remove = "remove", draws: |_| false, limit: lower, remove
}

#[inline(always)]
fn insert(site: &mut impl ForkSite<1>, len: usize, rng: &mut impl RandomSource) {
    site.set_tag(len + 1, rng);
    site.part().move_last(rng.below(len + 1));
}

#[inline(always)]
fn duplicate(site: &mut impl ForkSite<1>, len: usize, rng: &mut impl RandomSource) {
    if len == 0 { insert(site, len, rng) } else { site.part().repeat(rng.below(len)) }
}

#[inline(always)]
fn remove(site: &mut impl ForkSite<1>, len: usize, rng: &mut impl RandomSource) {
    site.part().drop_at(rng.below(len));
}
