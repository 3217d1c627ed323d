//! What an objective may return.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{any::Any, fmt::Display};

use mies_core::__private::{Number, Settled};

use crate::archive::{Answer, Evaluation, Output};

/// What an objective returns: [`Numbers`], such as `f64`, `[f64; M]` or `Vec<f64>`; [`constrained`]
/// of those; or any of these [`with_outputs`], or in a `Result` whose error is `Display`. NaN and `Err`
/// are failures.
///
/// An [`Evaluation`] of an earlier run is one too, with its constraints or its failure's message, its
/// outputs and its seed.
#[diagnostic::on_unimplemented(
    message = "an objective cannot return `{Self}`",
    note = "return a number such as an `f64`, an array or `Vec` of numbers, `constrained(y, [g1, g2])`, \
            or one of these in a `Result` whose error is `Display`"
)]
pub trait Outcome: sealed::Outcome {}

/// An `f64`, an `f32` or any integer, or an array or `Vec` of them. Each counts as the nearest `f64`.
#[diagnostic::on_unimplemented(
    message = "`constrained` takes a number, or an array or `Vec` of numbers, not `{Self}`",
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

/// An outcome with named numbers that are not optimised; see [`with_outputs`].
#[derive(Clone, Debug, PartialEq)]
pub struct WithOutputs<Y> {
    outcome: Y,
    outputs: Vec<Output>,
}

/// Adds named numbers to any outcome, a failure too. They are kept with the evaluation, as its
/// [`output`](Evaluation::output)s, and have no part in the search.
///
/// Evaluations may differ in which they give, and a run may have 1,024 names. NaN is no value, and
/// of two with one name the later counts.
///
/// ```
/// use mies::prelude::*;
///
/// let found = Optimizer::new(Space::reals(&[0.0], &[1.0])?)
///     .stop(stop::evals(100))
///     .minimize(|x| with_outputs((x[0] - 0.3).abs(), [("peak_day", 100.0 * x[0])]))?;
/// assert_eq!(found.best().and_then(|best| best.output("peak_day")).map(f64::round), Some(30.0));
/// # Ok::<(), mies::Error>(())
/// ```
pub fn with_outputs<Y: Outcome>(
    outcome: Y,
    outputs: impl IntoIterator<Item = (impl Into<String>, impl Number)>,
) -> WithOutputs<Y> {
    let outputs = outputs.into_iter().map(|(name, value)| (name.into(), value.to_f64()));
    WithOutputs { outcome, outputs: outputs.collect() }
}

/// Calls an objective, and turns its panic into an error.
#[inline]
pub(crate) fn guarded<Y>(objective: impl FnOnce() -> Y) -> Result<Y, String> {
    catch_unwind(AssertUnwindSafe(objective)).map_err(message)
}

fn message(panic: Box<dyn Any + Send>) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    format!("panic: {}", text.or(panic.downcast_ref().copied()).unwrap_or("no message"))
}

pub(crate) mod sealed {
    /// The core's numbers, listed here so that rustc knows that a `Result` is none.
    pub trait Single: super::Number {}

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

macro_rules! single {
    ($($ty:ty)+) => { $(impl sealed::Single for $ty {})+ };
}

single!(f64 f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! numbers {
    ($([$($generics:tt)*] $ty:ty => $count:expr;)+) => {$(
        impl<N: sealed::Single, $($generics)*> sealed::Numbers for $ty {
            const COUNT: Option<usize> = $count;
        }

        #[diagnostic::do_not_recommend]
        impl<N: sealed::Single, $($generics)*> Numbers for $ty where Settled<N>: Copy {}
    )+};
}

numbers! {
    [] N => Some(1);
    [const M: usize] [N; M] => Some(M);
    [] Vec<N> => None;
}

/// It copies only numbers that are no `f64`s.
#[inline]
fn answer_of<'a>(values: &'a [impl Number], constraints: &'a [impl Number]) -> Answer<'a> {
    #[inline]
    fn widened<N: Number>(numbers: &[N]) -> Cow<'_, [f64]> {
        N::lend(numbers).map_or_else(|| numbers.iter().map(|x| x.to_f64()).collect(), Cow::from)
    }
    Answer::of(widened(values), widened(constraints))
}

impl<Y: Numbers> sealed::Outcome for Y {
    const COUNTS: [Option<usize>; 2] = [Y::COUNT, Some(0)];

    #[inline]
    fn answer(&self) -> Answer<'_> {
        answer_of(Y::numbers_of(self), &[0.0; 0])
    }
}

impl<Y: Numbers, C: Numbers> sealed::Outcome for Constrained<Y, C> {
    const COUNTS: [Option<usize>; 2] = [Y::COUNT, C::COUNT];

    #[inline]
    fn answer(&self) -> Answer<'_> {
        answer_of(Y::numbers_of(&self.values), C::numbers_of(&self.constraints))
    }
}

impl<Y: Outcome, E: Display> sealed::Outcome for Result<Y, E> {
    const COUNTS: [Option<usize>; 2] = Y::COUNTS;

    #[inline]
    fn answer(&self) -> Answer<'_> {
        match self {
            Ok(outcome) => outcome.answer(),
            Err(error) => Answer::failure(error.to_string()),
        }
    }
}

impl<Y: Outcome> sealed::Outcome for WithOutputs<Y> {
    const COUNTS: [Option<usize>; 2] = Y::COUNTS;

    fn answer(&self) -> Answer<'_> {
        let mut answer = self.outcome.answer();
        match answer.outputs.is_empty() {
            true => answer.outputs = Cow::Borrowed(&self.outputs),
            false => answer.outputs.to_mut().extend_from_slice(&self.outputs),
        }
        answer
    }
}

impl<G> sealed::Outcome for Evaluation<'_, G> {
    const COUNTS: [Option<usize>; 2] = [None; 2];

    fn answer(&self) -> Answer<'_> {
        self.finding.answer()
    }
}

#[diagnostic::do_not_recommend]
impl<G> Outcome for Evaluation<'_, G> {}
#[diagnostic::do_not_recommend]
impl<Y: Numbers> Outcome for Y {}
impl<Y: Numbers, C: Numbers> Outcome for Constrained<Y, C> {}
impl<Y: Outcome, E: Display> Outcome for Result<Y, E> {}
#[diagnostic::do_not_recommend]
impl<Y: Outcome> Outcome for WithOutputs<Y> {}
