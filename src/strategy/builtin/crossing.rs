//! A child of two points: `sbx` on half the coordinates, then `polynomial` on a few.

use mies_core::{Primed, Result, Space, Stream};

use super::axis::SearchAxis;
use crate::pipeline;

pipeline! {
    struct Cross = cmpmaybe(sbx(n = 20, keep_complement = false), p = 0.5);
    struct Mutate(rate: f64) = cmpmaybe(polynomial(eta = 33), p = rate);
}

/// The operators work in a box that reaches well past the bounds, so that a child can land on one.
/// The mutation's high index makes up for that width.
#[derive(Clone, Debug)]
pub struct Crossing {
    corners: (Vec<f64>, Vec<f64>),
    cross: Primed<Cross, Vec<f64>>,
    mutate: Primed<Mutate, Vec<f64>>,
}

impl Crossing {
    /// For parents among `points`. It is the `last` one, unless they have moved the box.
    pub fn around<'a>(
        axes: &[SearchAxis],
        points: impl Iterator<Item = &'a [f64]> + Clone,
        last: Option<Box<Self>>,
    ) -> Result<Box<Self>> {
        let ends = |(i, axis): (usize, &SearchAxis)| {
            let strays = points.clone().take_while(|_| !axis.is_bounded).map(|point| point[i]);
            let lowest = strays.clone().fold(axis.from, f64::min);
            (lowest - axis.width, strays.fold(axis.from + axis.width, f64::max) + axis.width)
        };
        let corners: (Vec<_>, Vec<_>) = axes.iter().enumerate().map(ends).unzip();
        if let Some(last) = last.filter(|last| last.corners == corners) {
            return Ok(last);
        }
        let space = Space::reals(&corners.0, &corners.1)?;
        let mutate = Mutate::new(0.5 / axes.len() as f64).prime(&space)?;
        Ok(Box::new(Self { corners, cross: Cross::new().prime(&space)?, mutate }))
    }

    pub fn child(
        &mut self,
        axes: &[SearchAxis],
        [mut a, mut b]: [&Vec<f64>; 2],
        rng: &mut Stream,
    ) -> Result<Vec<f64>> {
        let completed: (Vec<f64>, Vec<f64>);
        if a.iter().chain(b).any(|x| x.is_nan()) {
            let both = axes.iter().enumerate().map(|(i, axis)| axis.completed([a[i], b[i]], rng));
            completed = both.map(<(f64, f64)>::from).unzip();
            (a, b) = (&completed.0, &completed.1);
        }
        let crossed = self.cross.child(&[a, b], rng)?;
        let mut child = self.mutate.child(&[&crossed], rng)?;
        for (i, (x, axis)) in child.iter_mut().zip(axes).enumerate() {
            let (from, way) = (crossed[i], *x - crossed[i]);
            *x = match (axis.is_ordered(), way == 0.0) {
                (true, true) => from,
                (true, false) => from + way.abs().max(axis.step(from)).copysign(way),
                // Nothing lies between two levels, and no level is nearer than another.
                (false, true) if (from - a[i]).abs() <= (from - b[i]).abs() => a[i],
                (false, true) => b[i],
                (false, false) => axis.draw(rng),
            };
        }
        Ok(child)
    }
}
