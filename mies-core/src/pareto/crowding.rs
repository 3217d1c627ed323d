//! Crowding distance.

use super::points::{Points, reset};
use super::sort::Sorter;
use alloc::vec::Vec;

/// Scratch memory for crowding distances.
#[derive(Clone, Debug, Default)]
pub struct Crowding {
    sorter: Sorter,
    distances: Vec<f64>,
}

impl Crowding {
    /// Makes room for a front of this size.
    pub(crate) fn reserve(&mut self, len: usize) {
        self.sorter.reserve(len);
        reset(&mut self.distances, len);
    }

    /// The crowding distance of each point, with all of them taken as one front.
    pub fn distances(&mut self, front: Points<'_>) -> &[f64] {
        let len = front.len();
        self.distances.clear();
        self.distances.resize(len, if len <= 2 { f64::INFINITY } else { 0.0 });
        if len <= 2 {
            return &self.distances;
        }
        for objective in 0..front.width() {
            let order = &*self.sorter.descending(len, |row| front.at(row, objective));
            // Halved, so that no difference of finite values overflows.
            let value = |&row: &u32| 0.5 * front.at(row as usize, objective);
            if value(&order[0]) == value(&order[len - 1]) {
                continue;
            }
            let mut finite = order.iter().map(value).filter(|value| value.is_finite());
            let range = finite.next().zip(finite.next_back()).map_or(0.0, |(high, low)| high - low);
            for window in order.windows(3) {
                let (high, low) = (value(&window[0]), value(&window[2]));
                if high > low {
                    self.distances[window[1] as usize] += (high - low) / range;
                }
            }
            self.distances[order[0] as usize] = f64::INFINITY;
            self.distances[order[len - 1] as usize] = f64::INFINITY;
        }
        &self.distances
    }
}
