use crate::matrix::dot;

/// Distances from a centre, in deviations of a normal distribution.
#[derive(Clone, Debug)]
pub struct Metric {
    pub(crate) centre: Vec<f64>,
    /// The inverse of the covariance's factor: each row up to its diagonal.
    pub(crate) rows: Vec<Vec<f64>>,
}

impl Metric {
    /// For the covariance `σ² L Lᵀ`, given each row of `L` up to its diagonal.
    pub fn new(centre: Vec<f64>, sigma: f64, factor: &[Vec<f64>]) -> Self {
        let mut rows: Vec<Vec<f64>> = Vec::with_capacity(factor.len());
        for (i, own) in factor.iter().enumerate() {
            let mut row = vec![0.0; i + 1];
            row[i] = 1.0 / sigma;
            for (earlier, weight) in rows.iter().zip(own) {
                row.iter_mut().zip(earlier).for_each(|(entry, x)| *entry -= weight * x);
            }
            row.iter_mut().for_each(|entry| *entry /= own[i]);
            rows.push(row);
        }
        Self { centre, rows }
    }

    /// The squared distance of a point's numbers from the centre.
    pub fn distance(&self, point: &[f64]) -> f64 {
        self.between(point, &self.centre)
    }

    /// The places of the `count` points that are nearest to the centre, in their order.
    pub fn nearest(&self, points: &[&[f64]], count: usize) -> Vec<usize> {
        let distances = points.iter().map(|point| self.distance(point)).zip(0..);
        let mut all: Vec<(f64, usize)> = distances.filter(|(d, _)| d.is_finite()).collect();
        if all.len() > count {
            all.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        }
        let mut places: Vec<usize> = all.iter().take(count).map(|&(_, place)| place).collect();
        places.sort_unstable();
        places
    }

    /// That of the quadratic form of squared distances.
    pub(crate) fn matrix(&self) -> Vec<Vec<f64>> {
        let (n, rows) = (self.rows.len(), &self.rows);
        let entry = |i: usize, j: usize| rows[i.max(j)..].iter().map(|row| row[i] * row[j]).sum();
        (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
    }

    pub(crate) fn between(&self, a: &[f64], b: &[f64]) -> f64 {
        let way: Vec<f64> = a.iter().zip(b).map(|(a, b)| a - b).collect();
        self.whiten(&way).map(|z| z * z).sum()
    }

    #[inline(always)]
    pub(crate) fn whiten(&self, way: &[f64]) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| dot(row, &way[..row.len()]))
    }
}
