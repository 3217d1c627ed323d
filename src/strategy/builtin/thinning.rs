//! Cuts a front down to size, one point at a time, so that what stays is close and well spread.

/// The least number of points that join at once.
const BATCH: usize = 256;

/// Whether each row of `values` is among the `keep` that stay. Objectives are maximised.
///
/// Each round drops the point of least worth, and the best in each objective go last. With two
/// objectives, a point is worth the area that it alone dominates. With more, it is worth how far
/// its two nearest rivals are from dominating it: the shift-based density of Li, Yang and Liu
/// (2014). The points join in batches, so that the time is that of their number times `keep`.
pub fn thin(values: &[f64], width: usize, keep: usize) -> Vec<bool> {
    let front = Front::new(values, width);
    let len = values.len() / width;
    let mut stays = vec![true; len];
    if len <= keep {
        return stays;
    }
    let (mut alive, batch) = (Vec::from_iter(0..keep), keep.max(BATCH));
    for first in (keep..len).step_by(batch) {
        alive.extend(first..len.min(first + batch));
        let mut worths: Vec<Worth> = alive.iter().map(|&i| front.worth(i, &alive)).collect();
        while alive.len() > keep {
            let amounts = worths.iter().map(|worth| worth.amount).enumerate();
            let weakest = amounts.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at);
            let dropped = alive.remove(weakest);
            worths.remove(weakest);
            stays[dropped] = false;
            for (&i, worth) in alive.iter().zip(&mut worths) {
                if worth.rivals.contains(&dropped) {
                    *worth = front.worth(i, &alive);
                }
            }
        }
    }
    stays
}

struct Worth {
    amount: f64,
    /// The points that the amount depends on.
    rivals: [usize; 2],
}

/// Points with each objective scaled to 0..=1, and infinities a little beyond.
struct Front {
    values: Vec<f64>,
    width: usize,
    extremes: Vec<usize>,
}

impl Front {
    fn new(values: &[f64], width: usize) -> Self {
        // Halves, so that no difference overflows.
        let mut values: Vec<f64> = values.iter().map(|value| value / 2.0).collect();
        let mut extremes = Vec::new();
        for k in 0..width {
            let column = values.iter().copied().skip(k).step_by(width);
            let best = column.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            extremes.extend(best.map(|(i, _)| i));
            let finite = column.filter(|value| value.is_finite());
            let least = finite.clone().reduce(f64::min).unwrap_or(0.0);
            let extent = (finite.fold(least, f64::max) - least).max(f64::MIN_POSITIVE);
            for value in values.iter_mut().skip(k).step_by(width) {
                *value = ((*value - least) / extent).clamp(-1.0, 2.0);
            }
        }
        Self { values, width, extremes }
    }

    fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.width..][..self.width]
    }

    fn worth(&self, i: usize, alive: &[usize]) -> Worth {
        if self.extremes.contains(&i) {
            return Worth { amount: f64::INFINITY, rivals: [i; 2] };
        }
        // Ties go to the last rival, and the first point is dropped first, so that on a plateau a
        // drop changes no worth. No two points are as far apart as this starts with.
        let mut nearest = [(9.0 * self.width as f64, i); 2];
        let own = self.row(i);
        for &other in alive.iter().filter(|&&other| other != i) {
            let leads = own.iter().zip(self.row(other)).map(|(own, theirs)| own - theirs);
            if self.width == 2 {
                for (nearest, lead) in nearest.iter_mut().zip(leads) {
                    if (0.0..=nearest.0).contains(&lead) {
                        *nearest = (lead, other);
                    }
                }
                continue;
            }
            let distance = leads.map(|lead| lead.max(0.0)).map(|lead| lead * lead).sum();
            if distance <= nearest[0].0 {
                nearest = [(distance, other), nearest[0]];
            } else if distance <= nearest[1].0 {
                nearest[1] = (distance, other);
            }
        }
        Worth { amount: nearest[0].0 * nearest[1].0, rivals: nearest.map(|(_, other)| other) }
    }
}

#[cfg(test)]
mod tests {
    use mies_core::{RandomSource, Stream, pareto};

    use super::*;

    #[test]
    fn two_objectives_lose_the_least_hypervolume_contribution_each_time() {
        let mut rng = Stream::new(1);
        for keep in 2..30 {
            let arc = |t: f64| [3.0 * t, 100.0 * (1.0 - t * t)];
            let mut points: Vec<[f64; 2]> = (0..30).map(|_| arc(rng.uniform())).collect();
            let stays = thin(points.as_flattened(), 2, keep);
            let kept: Vec<_> = points.iter().zip(stays).filter(|p| p.1).map(|p| *p.0).collect();
            while points.len() > keep {
                let shares = pareto::contributions(&points, &[-1e9]).unwrap();
                points.remove(
                    (0..points.len()).min_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap(),
                );
            }
            assert_eq!(kept, points);
        }
    }

    #[test]
    fn a_front_of_many_batches_stays_evenly_spread_in_any_order() {
        let mut line: Vec<[f64; 2]> = (0..=3000).map(|i| [f64::from(i), -f64::from(i)]).collect();
        for _ in 0..2 {
            let stays = thin(line.as_flattened(), 2, 31);
            let mut kept: Vec<_> = line.iter().zip(stays).filter(|p| p.1).map(|p| p.0[0]).collect();
            kept.sort_by(f64::total_cmp);
            assert_eq!((kept.len(), kept[0], kept[30]), (31, 0.0, 3000.0));
            assert!(kept.windows(2).all(|pair| (40.0..250.0).contains(&(pair[1] - pair[0]))));
            Stream::new(1).shuffle(&mut line);
        }
    }

    #[test]
    fn a_near_twin_goes_before_any_corner_or_loner() {
        let corners = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        let values = [&corners[..], &[0.5, 0.5, 0.0, 0.3, 0.3, 0.4, 0.3, 0.301, 0.399]].concat();
        let stays = thin(&values, 3, 5);
        assert!(stays[..4] == [true; 4] && stays[4] != stays[5]);
        assert_eq!(thin(&values, 3, 3), [true, true, true, false, false, false]);
    }

    #[test]
    fn ties_and_infinities_still_leave_as_many_as_asked() {
        let values = [0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN].repeat(4);
        for (width, keep) in [(1, 1), (2, 1), (2, 7), (3, 2), (4, 0)] {
            assert_eq!(thin(&values, width, keep).iter().filter(|&&stays| stays).count(), keep);
        }
    }
}
