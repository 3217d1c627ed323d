//! The temperature at which an annealer would take a given share of random moves uphill.

use mies_core::Result;
use mies_core::math::{exp, pow};

use super::state::State;

/// How many of the latest costs it remembers, and how many it waits for between readings.
const MEMORY: usize = 512;
const INTERVAL: usize = 16;

#[derive(Clone, Debug)]
pub struct Thermometer {
    share: f64,
    /// The oldest first.
    costs: Vec<f64>,
    /// It is 0 until a move has gone uphill.
    pub reading: f64,
}

impl Thermometer {
    /// The more elements there are, the fewer of all moves are any good.
    pub fn new(n_elements: usize) -> Self {
        Self { share: 0.028 * pow(20.0 / n_elements as f64, 0.7), costs: Vec::new(), reading: 0.0 }
    }

    pub fn forget(&mut self) {
        (self.costs, self.reading) = (Vec::new(), 0.0);
    }

    /// Takes the cost of a move that was picked blindly.
    pub fn note(&mut self, cost: f64) {
        self.costs.push(cost);
        if !self.costs.len().is_multiple_of(INTERVAL) {
            return;
        }
        self.costs.drain(..self.costs.len().saturating_sub(MEMORY));
        let uphill = self.costs.iter().copied().filter(|&cost| cost > 0.0 && cost.is_finite());
        let Some(least) = uphill.clone().reduce(f64::min) else { return };
        let wanted =
            (self.share * self.costs.len() as f64).min(uphill.clone().count() as f64 / 4.0);
        // The first costs may all have been penalties.
        if !(least / 100.0..least * 1e6).contains(&self.reading) {
            self.reading = least;
        }
        for _ in 0..3 {
            let taken: f64 = uphill.clone().map(|cost| exp(-cost / self.reading)).sum();
            self.reading = (self.reading * pow(wanted / (taken + 1e-9), 0.3).clamp(0.5, 2.0))
                .clamp(1e-300, 1e300);
        }
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.amounts([&mut self.reading])?;
        state.list(&mut self.costs, MEMORY + INTERVAL, 0.0, |cost, state| state.numbers([cost]))
    }
}

#[cfg(test)]
mod tests {
    use mies_core::{RandomSource, Stream};

    use super::Thermometer;

    /// Of costs that are even from 0 to c, the share T / c is taken while T is far below c.
    #[test]
    fn it_finds_the_temperature_at_any_scale_and_beside_penalties() {
        for scale in [1e-9, 1.0, 1e40] {
            let (mut thermometer, rng) = (Thermometer::new(20), &mut Stream::new(1));
            (0..40).for_each(|_| thermometer.note(1e200));
            let mut reading = || {
                (0..100).for_each(|_| thermometer.note(scale * rng.uniform()));
                thermometer.reading / scale
            };
            let mean = (0..210).map(|_| reading()).skip(10).sum::<f64>() / 200.0;
            assert!((mean / 0.028 - 1.0).abs() < 0.1, "{mean} at the scale {scale}");
        }
    }
}
