//! Filtors choose which unevaluated candidates are worth an evaluation.

mod screen;
mod surprog;
mod surrogate;
mod surtour;

pub use surprog::Surprog;
pub use surrogate::{Prediction, Surrogate, make_finite};
pub use surtour::Surtour;

use crate::math::{pow, round};

/// Term `i` of `len` that run geometrically from `first` to `last`, rounded half to even.
fn geometric_size(first: f64, last: f64, i: usize, len: usize) -> usize {
    let size = match i {
        0 => first,
        _ if i + 1 == len || first == last => last,
        _ => first * pow(last / first, i as f64 / (len - 1) as f64),
    };
    // A size that is a half on paper must not be rounded by the error in its last bits.
    let half = round(2.0 * size) / 2.0;
    round(if (size - half).abs() < 1e-9 { half } else { size }) as usize
}
