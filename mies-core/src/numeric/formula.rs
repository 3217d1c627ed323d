//! Parameters that are computed from the individual.

use core::{borrow::Borrow, fmt, marker::PhantomData};

/// Where a numeric parameter's values come from.
pub trait Source {
    /// How many values it computes per individual; 0 if they are fixed.
    const WIDTH: usize;
    /// The length of the innermost arrays among them; 0 if there are none.
    const ROW: usize = 0;
}

/// A [`Source`] that works on a `G`.
#[diagnostic::on_unimplemented(
    message = "a closure in this pipeline is not over `{G}`",
    note = "prime the pipeline on the type that it is declared `for`"
)]
pub trait Formula<G>: Source {
    /// Writes the individual's [`WIDTH`](Source::WIDTH) values.
    fn compute(&self, individual: &G, out: &mut [f64]);
}

/// The parameter is a number or a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fixed;

impl Source for Fixed {
    const WIDTH: usize = 0;
}

impl<G> Formula<G> for Fixed {
    fn compute(&self, _: &G, _: &mut [f64]) {}
}

/// What a parameter's closure may return.
#[diagnostic::on_unimplemented(
    message = "a parameter's closure cannot return `{Self}`",
    note = "return a number, or an array with one number per component"
)]
pub trait Numbers: Copy {
    /// How many numbers it holds.
    const LEN: usize;
    /// The length of its innermost arrays; 0 if it is one number.
    const ROW: usize = 0;

    /// Writes them.
    fn write(self, out: &mut [f64]);
}

/// What a named pipeline's closure may return without saying so.
#[diagnostic::on_unimplemented(
    message = "in a named pipeline, a closure that returns `{Self}` must say so",
    label = "write it as `|g| -> {Self} {{ .. }}`"
)]
pub trait OneNumber {
    fn real(self) -> f64;
}

macro_rules! numbers {
    ($($ty:ty),+) => {$(
        #[diagnostic::do_not_recommend]
        impl Numbers for $ty {
            const LEN: usize = 1;

            #[inline]
            fn write(self, out: &mut [f64]) {
                out[0] = self.real();
            }
        }

        #[diagnostic::do_not_recommend]
        impl OneNumber for $ty {
            #[inline(always)]
            fn real(self) -> f64 {
                self as _
            }
        }
    )+};
}

numbers!(f64, f32, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

#[diagnostic::do_not_recommend]
impl<T: Numbers, const N: usize> Numbers for [T; N] {
    const LEN: usize = {
        assert!(N * T::LEN > 0, "a parameter's closure returns an empty array");
        N * T::LEN
    };
    const ROW: usize = if T::ROW == 0 { N } else { T::ROW };

    #[inline]
    fn write(self, out: &mut [f64]) {
        for (item, out) in self.into_iter().zip(out.chunks_exact_mut(T::LEN)) {
            item.write(out);
        }
    }
}

/// The parameter is a closure `F` from a `G` to a `V`. Made by [`computed`].
pub struct Computed<G, F, V>(F, PhantomData<fn(&G) -> V>);

impl<G, F: Clone, V> Clone for Computed<G, F, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

/// A parameter that `formula` computes from each individual: `sdev = |g| g.sigma` by hand.
pub fn computed<G, V: Numbers, F: Fn(&G) -> V>(formula: F) -> Computed<G, F, V> {
    Computed(formula, PhantomData)
}

impl<G, F, V: Numbers> Source for Computed<G, F, V> {
    const WIDTH: usize = V::LEN;
    const ROW: usize = V::ROW;
}

// Through `Borrow`, a closure over a `G` also works on an `Adaptive<G>`.
#[diagnostic::do_not_recommend]
impl<G, H: Borrow<G>, V: Numbers, F: Fn(&G) -> V> Formula<H> for Computed<G, F, V> {
    #[inline]
    fn compute(&self, individual: &H, out: &mut [f64]) {
        self.0(individual.borrow()).write(out);
    }
}

impl<G, F, V> fmt::Debug for Computed<G, F, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Computed")
    }
}

/// The parameter is a function of a `G` and some arguments `A`. Made by [`computed_with`].
#[derive(Debug)]
pub struct With<G, A, V = f64>(A, fn(&G, &A) -> V);

/// Like [`computed`], with a type that can be named: what a closure would capture is `arguments`.
pub fn computed_with<G, A, V: Numbers>(arguments: A, formula: fn(&G, &A) -> V) -> With<G, A, V> {
    With(arguments, formula)
}

impl<G, A: Clone, V> Clone for With<G, A, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }
}

impl<G, A, V: Numbers> Source for With<G, A, V> {
    const WIDTH: usize = V::LEN;
    const ROW: usize = V::ROW;
}

#[diagnostic::do_not_recommend]
impl<G, H: Borrow<G>, A, V: Numbers> Formula<H> for With<G, A, V> {
    #[inline]
    fn compute(&self, individual: &H, out: &mut [f64]) {
        self.1(individual.borrow(), &self.0).write(out);
    }
}
