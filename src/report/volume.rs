//! The hypervolume of a growing set of points, on a grid, at a fixed cost per point.

/// What is dominated in the unit square or cube, where higher is better and the origin is the
/// reference point. Each cell over the leading objectives holds the best last objective in it.
pub(super) struct Volume {
    width: usize,
    heights: Vec<f64>,
}

impl Volume {
    /// A grid for two or three objectives.
    pub fn new(n_objectives: usize) -> Option<Self> {
        let (width, depth) = match n_objectives {
            2 => (4_096, 1),
            3 => (128, 128),
            _ => return None,
        };
        Some(Self { width, heights: vec![0.0; width * depth] })
    }

    pub fn add(&mut self, point: &[f64]) {
        if let [leading @ .., height] = point
            && point.iter().all(|&x| x > 0.0)
        {
            let cell = |x: f64| ((x * self.width as f64) as usize).min(self.width - 1);
            let index = leading.iter().fold(0, |index, &x| index * self.width + cell(x));
            self.heights[index] = self.heights[index].max(height.min(1.0));
        }
    }

    pub fn measure(&self) -> f64 {
        let mut dominated = vec![0.0_f64; self.width];
        let mut sum = 0.0;
        for row in self.heights.chunks(self.width).rev() {
            let mut highest = 0.0_f64;
            for (dominated, &height) in dominated.iter_mut().zip(row).rev() {
                highest = highest.max(height);
                *dominated = dominated.max(highest);
                sum += *dominated;
            }
        }
        sum / self.heights.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measure<const M: usize>(points: &[[f64; M]]) -> f64 {
        let mut volume = Volume::new(M).unwrap();
        points.iter().for_each(|point| volume.add(point));
        volume.measure()
    }

    #[test]
    fn overlapping_boxes_count_once_and_points_outside_not_at_all() {
        let square = measure(&[[0.3, 0.9], [0.8, 0.4], [0.2, 0.2], [-0.1, 1.0]]);
        assert!((square - (0.27 + 0.32 - 0.12)).abs() < 1e-3, "{square}");
        let cube = measure(&[[1.0, 0.3, 0.7], [0.4, 0.9, 0.2], [1.0, 1.0, -1.0]]);
        assert!((cube - (0.21 + 0.072 - 0.024)).abs() < 1e-2, "{cube}");
    }
}
