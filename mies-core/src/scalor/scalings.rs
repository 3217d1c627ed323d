//! The fitness scalings: scalors that reshape another's scores, usually for `roulette`.

use core::fmt;

use super::{Ranker, Single, numbers::unsaturated, settle};
use crate::{
    Allowed, Family, ParamValue, RandomSource, Result, Run,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
};

/// Declares a scaling's child and node, and how it binds its parameters and reshapes the scores.
macro_rules! scaling {
    (
        $name:literal, $ty:ident<S $(, $f:ident: $bound:path)?>, $this:ident,
        |$binder:ident| $bind:expr, |$scores:ident| $reshape:expr
    ) => {
        impl<S $(, $f)?> $ty<S $(, $f)?> {
            /// The scalor whose scores it reshapes.
            pub fn scalor(&self) -> &S {
                &self.scalor
            }
        }

        impl<S: Stage $(, $f)?> Stage for $ty<S $(, $f)?> {
            const NODE: Node<'static> = Node::holder($name, Family::Scalor, Family::Scalor, &[S::NODE]);

            fn bind(&mut $this, $binder: &mut Binder) -> Result<()> {
                $binder.child("scale.", &mut $this.scalor)?;
                $bind
            }
        }

        impl<G, S: Run<G> $(, $f: $bound)?> Run<G> for $ty<S $(, $f)?> {
            fn answer(&mut $this, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
                let Request::Scale { pool, out: $scores } = request else { return request.misplaced() };
                $this.scalor.answer(Request::Scale { pool, out: $scores }, rng)?;
                $reshape;
                settle($name, pool, $scores)
            }
        }
    };
}

/// `proportionate(s = single)`: the child's score as it is. It is the default scalor of `roulette`.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(proportionate).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 2], &[1.0, 3.0], &mut Stream::new(1))?, [1.0, 3.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proportionate<S = Single> {
    scalor: S,
}

impl<S> Proportionate<S> {
    /// The scores of `scalor`.
    pub fn new(scalor: S) -> Self {
        Self { scalor }
    }
}

scaling!("proportionate", Proportionate<S>, self, |binder| Ok(()), |scores| {});

/// `power(s = single)`: the child's score to a power. A negative score with a fractional power has
/// none, which is an error.
///
/// - `factor`: the exponent.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(power(factor = 2)).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 2], &[1.0, 3.0], &mut Stream::new(1))?, [1.0, 9.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Power<S = Single> {
    scalor: S,
    factor: f64,
}

impl<S> Power<S> {
    /// The scores of `scalor` to the power `factor`.
    pub fn new(scalor: S, factor: f64) -> Self {
        Self { scalor, factor }
    }
}

scaling!(
    "power",
    Power<S>,
    self,
    |binder| binder.param("factor", &mut self.factor, Allowed::FINITE),
    |scores| raise(scores, self.factor)
);

/// `rank(s = single)`: the rank of the child's score, from 1 for the worst. Ties share their mean rank.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(rank).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 3], &[7.0, -9.0, 7.0], &mut Stream::new(1))?, [2.5, 1.0, 2.5]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rank<S = Single> {
    scalor: S,
    ranker: Ranker,
}

impl<S> Rank<S> {
    /// The ranks of the scores of `scalor`.
    pub fn new(scalor: S) -> Self {
        Self { scalor, ranker: Ranker::default() }
    }
}

scaling!("rank", Rank<S>, self, |binder| Ok(()), |scores| self.ranker.rank(scores));

/// `power_rank(s = single)`: the [`rank`](Rank) of the child's score, to a power.
///
/// - `factor`: the exponent.
///
/// ```
/// # use mies::prelude::*;
/// let mut scalor = pipeline!(power_rank(factor = 2)).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 3], &[-8.0, 90.0, 0.5], &mut Stream::new(1))?, [1.0, 9.0, 4.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PowerRank<S = Single> {
    scalor: S,
    factor: f64,
    ranker: Ranker,
}

impl<S> PowerRank<S> {
    /// The ranks of the scores of `scalor`, to the power `factor`.
    pub fn new(scalor: S, factor: f64) -> Self {
        Self { scalor, factor, ranker: Ranker::default() }
    }
}

scaling!(
    "power_rank",
    PowerRank<S>,
    self,
    |binder| binder.param("factor", &mut self.factor, Allowed::FINITE),
    |scores| {
        self.ranker.rank(scores);
        raise(scores, self.factor);
    }
);

/// `scale_with(s = single)`: the child's scores, as your closure leaves them. A NaN is an error.
///
/// - `f`: a closure over `&mut [f64]`, which gets all the scores.
///
/// ```
/// # use mies::prelude::*;
/// let above_worst = |scores: &mut [f64]| {
///     let worst = scores.iter().copied().fold(f64::MAX, f64::min);
///     scores.iter_mut().for_each(|score| *score -= worst);
/// };
/// let mut scalor = pipeline!(scale_with(f = above_worst)).prime(&Space::opaque())?;
/// assert_eq!(scalor.scale(&[(); 2], &[-5.0, -3.0], &mut Stream::new(1))?, [0.0, 2.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone)]
pub struct ScaleWith<S = Single, F = fn(&mut [f64])> {
    scalor: S,
    f: F,
}

impl<S, F: FnMut(&mut [f64])> ScaleWith<S, F> {
    /// The scores of `scalor`, changed by `f`.
    pub fn new(scalor: S, f: F) -> Self {
        Self { scalor, f }
    }
}

scaling!(
    "scale_with", ScaleWith<S, F: FnMut(&mut [f64])>, self,
    |binder| binder.constant("f", ParamValue::Opaque),
    |scores| (self.f)(scores)
);

impl<S: fmt::Debug, F> fmt::Debug for ScaleWith<S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScaleWith").field("scalor", &self.scalor).finish_non_exhaustive()
    }
}

fn raise(scores: &mut [f64], factor: f64) {
    scores.iter_mut().for_each(|score| *score = libm::pow(unsaturated(*score), factor));
}
