use super::mutator;
use crate::{
    Classes, Run,
    numeric::Formula,
    simd::unit,
    space::{Gene, Part},
    vary::{Moves, Spread, Tile, moves, raise, root, run_kernel},
};

mutator! {
    /// `polynomial`: Deb's bounded polynomial mutation of each real and int component, which needs
    /// bounds. Wrap it in `cmpmaybe` for the usual rate of one component in n.
    ///
    /// With u uniform and δ the share of the range below x, a u under ½ moves x down by the share
    /// 1 − (2u + (1 − 2u)(1 − δ)^(η+1))^(1/(η+1)), and the other half mirrors that.
    ///
    /// - `eta = 20`, from 0 up, one or one per component: the higher, the smaller the moves.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let line = Space::reals(&[0.0], &[10.0])?;
    /// let mut x = vec![5.0];
    /// pipeline!(polynomial(eta = 100)).prime(&line)?.mutate(&mut x, &mut Stream::new(1))?;
    /// assert!(x[0] != 5.0 && (x[0] - 5.0).abs() < 1.0);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Polynomial(eta: NON_NEGATIVE = 20.0) = "polynomial" for Classes::NUMERIC, bounds: "needs one"
}

impl<G: Part, F: Formula<G>> Run<G> for Polynomial<F> {
    run_kernel!(eta => Spread<F, 1, false>, &MOVES);
}

static MOVES: Moves = moves!(formula);

/// The low bit of a draw gives the direction, and its high bits the distance.
#[inline(always)]
fn formula<const N: usize>(tile: &mut Tile<N>) {
    tile.vectorised(
        #[inline(always)]
        |tile, len| {
            let (reach, way) = (&mut tile.spare[0], &mut tile.moves[0]);
            for i in 0..len {
                let (below, above, down) = (tile.below[i], tile.above[i], tile.draws[i] & 1 == 0);
                let width = below + above;
                reach[i] = f64::select(down, above, below) / width;
                way[i] = f64::select(down, -width, width);
            }
            raise(&mut reach[..len], &tile.param, tile.shared_param);
            for (reach, &draw) in reach[..len].iter_mut().zip(&tile.draws) {
                *reach = unit(draw) + (1.0 - unit(draw)) * *reach;
            }
            root(&mut reach[..len], &tile.param);
            (0..len).for_each(|i| way[i] *= 1.0 - reach[i]);
        },
    );
}
