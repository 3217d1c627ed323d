//! What Gaussian processes expect to gain anywhere in a frame, and the search for the most.

use mies_core::__private::make_finite;
use mies_core::math::ln;
use mies_core::space::{Class, Layout, Raw};
use mies_core::{Prediction, RandomSource, Result, Stream};

use super::cma::Cma;
use super::cycle::base_size;
use super::frame::Frame;
use super::repertoire::{Aim, Repertoire, joints};
use super::run::folded;
use super::score::{Sample, Score};
use crate::archive::{Id, Results};
use crate::sort;
use crate::surrogate::{
    Knowledge, Posterior,
    acquisition::{Acquisition, normal_cdf},
    without_penalties,
};

/// How many random points a search begins with.
const N_DRAWS: usize = 300;

/// The generations of each climb.
const N_GENERATIONS: usize = 30;

/// The fitted models that say which point promises most.
pub struct Prospect {
    objective: Posterior,
    /// Each predicts how far a point is inside one constraint.
    slacks: Vec<Posterior>,
    /// The best known individual, and the value to improve on.
    leader: Vec<Raw>,
    best: f64,
    /// Whether it doubles its doubts. A fit to few points is too sure of where it has not looked.
    pub is_bold: bool,
}

impl Prospect {
    /// Learns from all that is known, unless no value is finite.
    pub fn fit(frame: &Frame, archive: Results<'_>, rng: &mut Stream) -> Result<Option<Self>> {
        let known = Knowledge::new(&archive);
        let mut values = known.scalarized(rng);
        if !make_finite(&mut values) {
            return Ok(None);
        }
        without_penalties(&mut values);
        compress(&mut values);
        let layout = archive.space().layout();
        let point = |i: usize| seen(frame, layout, &archive.values(known.places[i]));
        let mut discrete = Vec::from_iter(frame.axes.iter().map(|axis| !axis.is_ordered()));
        joints(layout)
            .for_each(|(_, it)| discrete.resize(discrete.len() + it.len, it.class() == Class::Set));
        let fit = |values: &[f64]| Posterior::of_points(&discrete, &point, values);
        let objective = fit(&values)?;
        let slacks = known.slacks().iter().map(|slack| fit(slack)).collect::<Result<_>>()?;

        let score = |i: usize| Score { violation: known.ranks().violation(i), value: -values[i] };
        let Some(at) = (0..values.len()).min_by_key(|&i| score(i).key()) else { return Ok(None) };
        let worst = values.iter().copied().fold(f64::INFINITY, f64::min);
        let leader = archive.values(known.places[at]);
        let best =
            if score(at).violation > 0.0 { worst } else { objective.predict(&point(at)).mean() };
        let mut prospect = Self { objective, slacks, leader, best, is_bold: false };
        archive.pending().for_each(|id| prospect.await_result(frame, archive, id));
        Ok(Some(prospect))
    }

    /// Believes its own prediction of a pending individual, which leaves little to gain near it
    /// (Ginsbourger et al. 2010).
    pub fn await_result(&mut self, frame: &Frame, archive: Results<'_>, id: Id) {
        let Some(row) = archive.row_of(id) else { return };
        let x = seen(frame, archive.space().layout(), &archive.values(row));
        if self.slacks.iter().all(|slack| slack.predict(&x).mean() >= 0.0) {
            self.best = self.best.max(self.objective.predict(&x).mean());
        }
        self.slacks.iter_mut().chain([&mut self.objective]).for_each(|model| model.believe(&x));
    }

    /// The expected improvement, times the chance of being feasible. Where there is next to none,
    /// the violation leads to a better place.
    fn judge(&self, seen: &[f64]) -> Score {
        let expected = self.objective.predict(seen);
        let doubt = expected.se() * if self.is_bold { 2.0 } else { 1.0 };
        let mut gain = Acquisition::ExpectedImprovement
            .guide(Prediction::new(expected.mean(), doubt), self.best);
        let mut violation = 0.0;
        for slack in self.slacks.iter().map(|slack| slack.predict(seen)) {
            violation += (-slack.mean() - 3.0 * slack.se()).max(0.0);
            if gain > 0.0 && slack.se() > 0.0 {
                gain *= normal_cdf(slack.mean() / slack.se());
            }
        }
        if gain.is_nan() { Score::WORST } else { Score { violation, value: -gain } }
    }

    /// The individuals that a search for the most gain meets, the best first.
    pub fn search(&self, frame: &Frame, layout: &Layout, rng: &mut Stream) -> Vec<Vec<Raw>> {
        let search =
            if joints(layout).next().is_some() { Self::search_moves } else { Self::search_axes };
        let mut met = search(self, frame, layout, rng);
        sort::by_key(&mut met, |(score, _)| score.key());
        met.into_iter().map(|(_, values)| values).collect()
    }

    /// Climbs from the best known individual, in three goes.
    fn search_moves(
        &self,
        frame: &Frame,
        layout: &Layout,
        rng: &mut Stream,
    ) -> Vec<(Score, Vec<Raw>)> {
        let (repertoire, mut met) = (Repertoire::solitary(layout, frame), Vec::new());
        for _ in 0..3 {
            let (mut score, mut at) = (Score::WORST, self.leader.clone());
            if layout.has_forks {
                layout.draw_inactive(&mut at, rng);
            }
            for _ in 0..N_DRAWS {
                let (arm, aim) = (repertoire.arm(rng), Aim::Mate(&self.leader));
                let Some(step) = repertoire.draw(arm, (layout, frame), &at, aim, rng) else {
                    continue;
                };
                let mut values = at.clone();
                step.apply(layout, &mut values);
                let next = self.judge(&seen(frame, layout, &values));
                if next <= score {
                    (score, at) = (next, values.clone());
                    met.push((next, values));
                }
            }
        }
        met
    }

    /// Meets points: random ones, the best known point with one
    /// coordinate changed, and those of a CMA-ES from the best of each kind and from that point.
    fn search_axes(
        &self,
        frame: &Frame,
        layout: &Layout,
        rng: &mut Stream,
    ) -> Vec<(Score, Vec<Raw>)> {
        let (axes, leader) = (&frame.axes, frame.point(layout, &self.leader));
        let leader = Vec::from_iter(axes.iter().zip(leader).map(|(axis, x)| axis.or_middle(x)));
        let values = |x: &[f64]| {
            let mut values = frame.first.clone();
            frame.write(x.iter().copied(), &mut values);
            values
        };
        let judged = |x: Vec<f64>| match layout.has_forks {
            true => Sample { score: self.judge(&frame.point(layout, &values(&x))), x },
            false => Sample { score: self.judge(&x), x },
        };
        let (mut met, mut starts) = (Vec::new(), vec![(leader.clone(), 0.02)]);
        for is_near in [true, false] {
            let first = met.len();
            for _ in 0..N_DRAWS {
                let (mut x, i) = (leader.clone(), rng.below(axes.len()));
                let changed = if is_near { i..i + 1 } else { 0..axes.len() };
                changed.for_each(|i| x[i] = axes[i].draw(rng));
                met.push(judged(x));
            }
            let best = met[first..].iter().min_by_key(|sample| sample.score.key());
            starts.extend(best.map(|best| (best.x.clone(), 0.1)));
        }
        for (start, sigma) in starts {
            let mut cma = Cma::new(axes, &start, sigma, base_size(axes.len()), 0.8);
            for _ in 0..N_GENERATIONS * cma.size() {
                let x = cma.sample(axes, rng);
                let point = judged(folded(axes, &x));
                let is_over =
                    cma.tell(axes, Sample { x, score: point.score }, cma.generation, Score::WORST);
                met.push(point);
                if is_over {
                    break;
                }
            }
        }
        met.into_iter().map(|sample| (sample.score, values(&sample.x))).collect()
    }
}

/// What the processes see of an individual: its point, and the features of its permutations and subsets.
fn seen(frame: &Frame, layout: &Layout, values: &[Raw]) -> Vec<f64> {
    let mut x = frame.point(layout, values);
    for (_, field) in joints(layout) {
        let (own, first) =
            (Vec::from_iter(values[field.span()].iter().copied().map(Some)), x.len());
        x.resize(first + field.len, 0.0);
        field.features(&own, &mut x[first..]);
    }
    x
}

/// Shrinks the distances far below the best value, which would otherwise be all that a fit sees.
fn compress(values: &mut [f64]) {
    let best = values.iter().copied().fold(f64::MIN, f64::max);
    // Halves cannot overflow.
    let gap = |value: f64| best / 2.0 - value / 2.0;
    let mut gaps = Vec::from_iter(values.iter().map(|&value| gap(value)).filter(|&gap| gap > 0.0));
    sort::by_key(&mut gaps, |&gap| sort::key(gap));
    if let Some(usual) = gaps.get(gaps.len() / 2) {
        let usual = 30.0 * usual;
        values.iter_mut().for_each(|value| *value = -ln(1.0 + (gap(*value) / usual).min(1e300)));
    }
}
