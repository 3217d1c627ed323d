//! How often each stage of a sequence runs, so that every stage gets whole groups.

/// The stages of a sequence so far, packed into one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    /// How many individuals the group takes.
    pub n_in: usize,
    /// How many it gives.
    pub n_out: usize,
    /// How many the last stage gives per run.
    last_out: usize,
}

impl Packing {
    /// No stage yet: any first stage fits.
    pub const EMPTY: Self = Self { n_in: 1, n_out: 1, last_out: 1 };

    /// Whether a next stage that takes `n_in` packs without `allow_lcm_packing`.
    pub const fn fits(self, n_in: usize) -> bool {
        self.n_out.is_multiple_of(n_in) || n_in.is_multiple_of(self.last_out)
    }

    /// The group with one more stage, whether it [`fits`](Self::fits) or not. Sizes saturate.
    pub const fn then(self, (n_in, n_out): (usize, usize)) -> Self {
        let shared = gcd(self.n_out, n_in);
        Self {
            n_in: self.n_in.saturating_mul(n_in / shared),
            n_out: n_out.saturating_mul(self.n_out / shared),
            last_out: n_out,
        }
    }
}

/// The greatest common divisor, but never 0.
const fn gcd(mut a: usize, mut b: usize) -> usize {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    if a == 0 { 1 } else { a }
}
