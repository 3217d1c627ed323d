use super::pair_operator;
use crate::{
    Classes, Run,
    numeric::Formula,
    simd::unit,
    space::{Gene, Part},
    vary::{Moves, Spread, Tile, moves, raise, root, run_kernel},
};

pair_operator! {
    /// `sbx`: Deb's simulated binary crossover of each real and int component.
    ///
    /// The children lie β times as far from the parents' middle as the parents do. β has the density
    /// ½(n + 1)βⁿ up to 1 and ½(n + 1)/βⁿ⁺² beyond, cut off at each child's bound. One uniform sets
    /// both, and a fair coin decides which child gets which. Equal parents are left alone.
    ///
    /// - `n = 1`, from 0 up, one or one per component: the higher, the nearer the parents.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut cross = pipeline!(sbx(n = 15)).prime(&Space::reals(&[-99.0], &[99.0])?)?;
    /// let children = cross.operate(&[vec![1.0], vec![2.0]], &mut Stream::new(1))?;
    /// assert!((children[0][0] + children[1][0] - 3.0).abs() < 1e-9);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Sbx(n: NON_NEGATIVE = 1.0) = "sbx" for Classes::NUMERIC
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Sbx<F, BOTH> {
    run_kernel!(n => Spread<F, 2, BOTH>, &MOVES);
}

static MOVES: Moves = moves!(formula);

/// The low bit of a draw says which child goes to the low side, and its high bits give the quantile
/// of β.
#[inline(always)]
fn formula<const N: usize>(tile: &mut Tile<N>) {
    tile.vectorised(
        #[inline(always)]
        |tile, len| {
            for (child, moves) in tile.moves.iter_mut().enumerate().take(tile.n_children) {
                let is_low = |i: usize| tile.draws[i] & 1 == child as u64;
                let beta = &mut tile.spare[0];
                // Each step leaves in `beta` what the next needs: 1 / β at the bound, β^(n + 1), β.
                for (i, beta) in beta[..len].iter_mut().enumerate() {
                    let middle = tile.gap[i] / 2.0;
                    let (below, above) = (tile.below[i] + middle, tile.above[i] - middle);
                    *beta = middle.abs() / f64::select(is_low(i), below, above);
                }
                raise(&mut beta[..len], &tile.param, tile.shared_param);
                for (beta, &draw) in beta[..len].iter_mut().zip(&tile.draws) {
                    let share = unit(draw) * (2.0 - *beta);
                    *beta = f64::select(share <= 1.0, share, 1.0 / (2.0 - share));
                }
                root(&mut beta[..len], &tile.param);
                for i in 0..len {
                    let to_middle = tile.gap[i] * if child == 0 { 0.5 } else { -0.5 };
                    let spread = to_middle.abs() * beta[i];
                    moves[i] = to_middle + f64::select(is_low(i), -spread, spread);
                }
            }
        },
    );
}
