//! What an objective may return.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::archive::{Answer, Evaluation};

/// What an objective returns: `f64`, `[f64; M]` or `Vec<f64>`; [`constrained`] of those; or any of
/// these in a `Result` whose error is `Display`. NaN and `Err` are failures.
///
/// An [`Evaluation`] of an earlier run is one too, with its constraints or its failure's message.
#[diagnostic::on_unimplemented(
    message = "an objective cannot return `{Self}`",
    note = "return `f64`, `[f64; M]`, `Vec<f64>`, `constrained(y, [g1, g2])`, or one of these in a \
            `Result` whose error is `Display`"
)]
pub trait Outcome: sealed::Outcome {}

/// One number or several: `f64`, `[f64; M]` or `Vec<f64>`.
#[diagnostic::on_unimplemented(
    message = "`constrained` takes `f64`, `[f64; M]` or `Vec<f64>`, not `{Self}`",
    note = "a constraint is a number that is at most 0 where it holds: for `x <= limit`, give `x - limit`"
)]
pub trait Numbers: sealed::Numbers {}

/// Objective values with the values of their constraints; see [`constrained`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constrained<Y, C> {
    values: Y,
    constraints: C,
}

/// Objective values that are feasible where every constraint is at most 0.
///
/// Feasible beats infeasible, and among the infeasible the smaller sum of the positive constraints
/// wins, so give them similar scales.
pub fn constrained<Y: Numbers, C: Numbers>(values: Y, constraints: C) -> Constrained<Y, C> {
    Constrained { values, constraints }
}

/// Calls an objective, and turns its panic into an error.
#[inline]
pub(crate) fn guarded<Y>(objective: impl FnOnce() -> Y) -> Result<Y, String> {
    catch_unwind(AssertUnwindSafe(objective)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        format!("panic: {}", text.or(panic.downcast_ref().copied()).unwrap_or("no message"))
    })
}

pub(crate) mod sealed {
    pub trait Numbers: mies_core::Fitness {
        /// How many there are, if the type says.
        const COUNT: Option<usize>;
    }

    pub trait Outcome {
        /// The numbers of objectives and of constraints, where the type says.
        const COUNTS: [Option<usize>; 2];

        fn answer(&self) -> super::Answer<'_>;
    }
}

impl sealed::Numbers for f64 {
    const COUNT: Option<usize> = Some(1);
}

impl<const M: usize> sealed::Numbers for [f64; M] {
    const COUNT: Option<usize> = Some(M);
}

impl sealed::Numbers for Vec<f64> {
    const COUNT: Option<usize> = None;
}

impl Numbers for f64 {}
impl<const M: usize> Numbers for [f64; M] {}
impl Numbers for Vec<f64> {}

impl<Y: Numbers> sealed::Outcome for Y {
    const COUNTS: [Option<usize>; 2] = [Y::COUNT, Some(0)];

    #[inline]
    fn answer(&self) -> Answer<'_> {
        Answer::of(self.objectives(), &[])
    }
}

impl<Y: Numbers, C: Numbers> sealed::Outcome for Constrained<Y, C> {
    const COUNTS: [Option<usize>; 2] = [Y::COUNT, C::COUNT];

    #[inline]
    fn answer(&self) -> Answer<'_> {
        Answer::of(self.values.objectives(), self.constraints.objectives())
    }
}

impl<Y: Outcome, E: Display> sealed::Outcome for Result<Y, E> {
    const COUNTS: [Option<usize>; 2] = Y::COUNTS;

    #[inline]
    fn answer(&self) -> Answer<'_> {
        match self {
            Ok(outcome) => outcome.answer(),
            Err(error) => Answer::Failure(error.to_string().into()),
        }
    }
}

impl<G> sealed::Outcome for Evaluation<'_, G> {
    const COUNTS: [Option<usize>; 2] = [None; 2];

    fn answer(&self) -> Answer<'_> {
        Evaluation::answer(self)
    }
}

#[diagnostic::do_not_recommend]
impl<G> Outcome for Evaluation<'_, G> {}
#[diagnostic::do_not_recommend]
impl<Y: Numbers> Outcome for Y {}
impl<Y: Numbers, C: Numbers> Outcome for Constrained<Y, C> {}
impl<Y: Outcome, E: Display> Outcome for Result<Y, E> {}
