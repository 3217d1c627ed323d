//! The hypervolume of a front that changes, at a cost that is bounded for each evaluation.

use mies_core::{RandomSource, Result, Stream, pareto};

use crate::archive::{Archive, Finding};

/// The rays of an estimate, which is then good to a few percent.
const N_RAYS: usize = 1024;

/// The volume between a front and a reference point.
#[derive(Clone, Debug, Default)]
pub(crate) struct Volume {
    pub reference: Vec<f64>,
    /// The points that beat the reference, as their leads over it, and their volume.
    leads: Vec<f64>,
    value: f64,
    /// The number of evaluations from which another measurement is affordable.
    due: usize,
}

impl Volume {
    pub fn new(reference: &[f64]) -> Self {
        Self { reference: reference.into(), ..Self::default() }
    }

    pub fn is_due(&self, archive: &Archive) -> bool {
        archive.n_evals() >= self.due
    }

    fn leads(&self, archive: &Archive, e: &Finding) -> impl Iterator<Item = f64> {
        let signed = self.reference.iter().zip(archive.directions());
        e.fitness().zip(signed).map(|(fitness, (&value, sign))| fitness - sign.maximised(value))
    }

    /// How far an evaluation is from the reference, in the objectives in which it is worse.
    pub fn shortfall(&self, archive: &Archive, e: &Finding) -> f64 {
        self.leads(archive, e).map(|lead| (-lead).max(0.0)).sum()
    }

    /// The front's volume, or else the least shortfall of a front that has none.
    pub fn measure(&mut self, archive: &Archive) -> Result<Result<f64, f64>> {
        let (width, front) = (self.reference.len(), archive.front());
        // A small front is measured in each generation, and a large one whenever enough
        // evaluations have been made to pay for it.
        let points_per_evaluation = if width <= 3 { 64 } else { 16 };
        let n_points = front.len() + archive.n_means();
        self.due = archive.n_evals() + (n_points / points_per_evaluation).saturating_sub(16);

        let ahead = front.iter().filter(|e| self.leads(archive, e).all(|lead| lead > 0.0));
        let leads: Vec<f64> = ahead.flat_map(|e| self.leads(archive, e)).collect();
        self.value = if is_exact_affordable(leads.len() / width, width) {
            pareto::hypervolume(&leads.chunks(width).collect::<Vec<_>>(), &[0.0])?
        } else if leads.iter().any(|lead| lead.is_infinite()) {
            f64::INFINITY
        } else if self.value.is_finite() {
            // The same rays for both, so that their error is not taken for a gain or a loss.
            let [before, now] = estimates([&self.leads, &leads], width);
            (self.value + (now - before)).max(0.0)
        } else {
            estimates([&leads], width)[0]
        };
        self.leads = leads;
        let shortfalls = front.iter().map(|e| self.shortfall(archive, e));
        Ok(if self.leads.is_empty() {
            Err(shortfalls.fold(f64::MAX, f64::min))
        } else {
            Ok(self.value)
        })
    }
}

/// Beyond three objectives, the exact volume of n points in m takes about √nᵐ⁻² steps for each.
fn is_exact_affordable(n_points: usize, width: usize) -> bool {
    width <= 3 || n_points.checked_pow(width as u32 - 2).is_some_and(|power| power <= 1 << 24)
}

/// The volumes of sets of positive points. Rays run from the origin to random places on the far
/// sides of the box around them. If the share t of a ray is dominated, then tᵐ of its cone is.
fn estimates<const N: usize>(sets: [&[f64]; N], width: usize) -> [f64; N] {
    let mut sides = vec![0.0_f64; width];
    for point in sets.iter().flat_map(|set| set.chunks(width)) {
        sides.iter_mut().zip(point).for_each(|(side, &x)| *side = side.max(x));
    }
    // For each objective and ray, the share of the ray that a whole side stands for.
    let (mut rates, mut rng) = (vec![[1.0_f32; N_RAYS]; width], Stream::new(0));
    for ray in 0..N_RAYS {
        for (_, rates) in rates.iter_mut().enumerate().filter(|(i, _)| *i != ray % width) {
            rates[ray] = (1.0 / (1.0 - rng.uniform())) as f32;
        }
    }
    sets.map(|set| {
        let mut dominated = [0.0_f32; N_RAYS];
        for point in set.chunks(width) {
            let mut shares = [1.0_f32; N_RAYS];
            for ((x, side), rates) in point.iter().zip(&sides).zip(&rates) {
                let x = (x / side) as f32;
                // Unlike `min`, this form compiles to one vector instruction.
                let least = |a: f32, b: f32| if a < b { a } else { b };
                shares.iter_mut().zip(rates).for_each(|(t, rate)| *t = least(*t, x * rate));
            }
            dominated.iter_mut().zip(shares).for_each(|(most, t)| *most = most.max(t));
        }
        let cone = |&t| sides.iter().map(|side| side * f64::from(t)).product::<f64>();
        dominated.iter().map(cone).sum::<f64>() / N_RAYS as f64
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_is_near_the_exact_volume_whatever_the_scales_and_the_front_s_curve() {
        let mut rng = Stream::new(1);
        for (width, is_convex) in [(4, true), (4, false), (7, true), (7, false), (10, true)] {
            let mut points = Vec::new();
            for _ in 0..40 {
                let direction: Vec<f64> = (0..width).map(|_| rng.normal().abs()).collect();
                let norm = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
                let lead = |x: f64| if is_convex { 1.1 - x / norm } else { 0.1 + x / norm };
                points.extend((0..width).map(|i| lead(direction[i]) * 10f64.powi(i as i32)));
            }
            let exact = pareto::hypervolume(&points.chunks(width).collect::<Vec<_>>(), &[0.0]);
            let ratio = estimates([&points], width)[0] / exact.unwrap();
            assert!((ratio - 1.0).abs() < 0.05, "{ratio} in {width} objectives");
        }
    }
}
