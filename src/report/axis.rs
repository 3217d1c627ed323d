//! Where a value lies along an axis, and where the ticks go.

use crate::readable::{count, exact, number};

/// Objectives use such magnitudes as penalties. An axis that reached them would show nothing else.
const PENALTY: f64 = 1e100;
/// The share of the values' span that is left empty at each end.
const PADDING: f64 = 0.04;

/// The range of the values seen so far.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub lowest: f64,
    pub highest: f64,
    least_magnitude: f64,
}

impl Extent {
    pub const EMPTY: Self =
        Self { lowest: f64::INFINITY, highest: f64::NEG_INFINITY, least_magnitude: f64::INFINITY };

    /// The extent of `values`, but for NaN and penalties.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        values.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn with(mut self, value: f64) -> Self {
        if value.abs() < PENALTY {
            self.lowest = self.lowest.min(value);
            self.highest = self.highest.max(value);
            if value != 0.0 {
                self.least_magnitude = self.least_magnitude.min(value.abs());
            }
        }
        self
    }

    /// The largest, and 0 if it is empty.
    pub fn magnitude(&self) -> f64 {
        self.highest.max(-self.lowest).max(0.0)
    }

    /// Keeps a log scale from reaching down to smaller magnitudes.
    pub fn ignore_below(&mut self, floor: f64) {
        self.least_magnitude = self.least_magnitude.max(floor);
    }

    pub fn is_empty(&self) -> bool {
        self.lowest > self.highest
    }
}

/// How values are spread along an axis.
#[derive(Clone, Copy)]
enum Spacing {
    Linear,
    /// The signed number of decades above `10^floor`, so that zero and negative values have a place.
    Log {
        floor: f64,
    },
}

impl Spacing {
    fn apply(self, value: f64) -> f64 {
        match self {
            // Halved, so that the distance between any two finite values is finite.
            Self::Linear => value / 2.0,
            Self::Log { floor } => (value.abs().log10() - floor).max(0.0).copysign(value),
        }
    }
}

/// Maps values to positions in `0..=1`.
#[derive(Clone)]
pub(super) struct PlotAxis {
    spacing: Spacing,
    start: f64,
    span: f64,
    /// Positions and their labels.
    pub ticks: Vec<(f64, String)>,
}

impl PlotAxis {
    fn new(spacing: Spacing, lowest: f64, highest: f64) -> Self {
        let (start, end) = (spacing.apply(lowest), spacing.apply(highest));
        let padding = (end - start) * PADDING;
        let span = (end - start + 2.0 * padding).min(f64::MAX);
        Self { spacing, start: start - padding, span, ticks: Vec::new() }
    }

    /// A linear axis with about `n_ticks` ticks, which are no closer than `least_step`.
    pub fn linear(lowest: f64, highest: f64, n_ticks: usize, least_step: f64) -> Self {
        let (lowest, highest) = widened(lowest, highest);
        let rough = (highest / n_ticks as f64 - lowest / n_ticks as f64).max(least_step);
        let decade = power_of_ten(rough.log10().floor());
        let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade * 1.25 >= rough);
        let step = factor.unwrap_or(10.0) * decade;
        let first = (lowest / step).floor();
        let values = (0..2 * n_ticks + 2).map(|i| (first + i as f64) * step);
        Self::new(Spacing::Linear, lowest, highest).ticked(values, |value| number(value, 14))
    }

    /// An axis for the numbers of `n` evaluations.
    pub fn counting(n: u64, n_ticks: usize) -> Self {
        let mut axis = Self::linear(0.0, n.max(1) as f64, n_ticks, 1.0);
        for (_, label) in &mut axis.ticks {
            *label = count(label.parse::<f64>().unwrap_or(0.0) as u64);
        }
        axis
    }

    /// A logarithmic axis between two positive values.
    pub fn log(lowest: f64, highest: f64, n_ticks: usize) -> Self {
        if highest < 3.0 * lowest {
            return Self::linear(lowest, highest, n_ticks, 0.0);
        }
        Self::decades(lowest, highest, lowest, n_ticks)
    }

    /// An axis for an objective: logarithmic if its values span orders of magnitude.
    pub fn fitting(extent: Extent, n_ticks: usize) -> Self {
        let Extent { lowest, highest, least_magnitude } = extent;
        let crosses_zero = lowest < 0.0 && highest > 0.0;
        let least =
            if crosses_zero { highest.min(-lowest).max(least_magnitude) } else { least_magnitude };
        if extent.is_empty() || highest.max(-lowest) < 50.0 * least {
            return Self::linear(lowest, highest, n_ticks, 0.0);
        }
        Self::decades(lowest, highest, least, n_ticks)
    }

    /// A logarithmic axis that tells magnitudes apart down to `least`.
    fn decades(lowest: f64, highest: f64, least: f64, n_ticks: usize) -> Self {
        let first = least.log10().floor();
        let n_decades = highest.max(-lowest).log10() - first;
        let stride = (n_decades / (n_ticks + 1) as f64).ceil().max(1.0);
        let first = (first / stride).floor() * stride;
        let multiples: &[f64] = match highest.max(-lowest) / least {
            ..20.0 => &[1.0, 2.0, 5.0],
            ..300.0 => &[1.0, 3.0],
            _ => &[1.0],
        };
        let powers = (0..n_ticks + 3).map(|i| power_of_ten(first + i as f64 * stride));
        let powers = powers.filter(|power| power.is_normal());
        let magnitudes = powers.flat_map(|power| multiples.iter().map(move |m| m * power));
        let values = magnitudes.flat_map(|magnitude| [magnitude, -magnitude]).chain([0.0]);
        let is_plain = least >= 1e-4 && highest.max(-lowest) < 1e5;
        Self::new(Spacing::Log { floor: first - stride }, lowest, highest).ticked(values, |value| {
            if is_plain || [0.0, 1.0].contains(&value.abs()) {
                number(value, 1)
            } else {
                format!("{value:.0e}")
            }
        })
    }

    /// An axis on which level `i` has the stretch from `i - 0.5` to `i + 0.5`.
    pub fn levels(names: &[String], n_ticks: usize, n_characters: usize) -> Self {
        let stride = names.len().div_ceil(n_ticks).max(1);
        let width = n_characters / names.len().div_ceil(stride).max(1);
        let values = (0..names.len()).step_by(stride).map(|level| level as f64);
        Self::new(Spacing::Linear, -0.5, names.len() as f64 - 0.5)
            .ticked(values, |level| shortened(&names[level as usize], width))
    }

    /// An axis from 0 to 1 with words at its ends.
    pub fn between(low: &str, high: &str) -> Self {
        Self::new(Spacing::Linear, 0.0, 1.0)
            .ticked([0.0, 1.0], |value| if value == 0.0 { low } else { high }.into())
    }

    fn ticked(
        mut self,
        values: impl IntoIterator<Item = f64>,
        label: impl Fn(f64) -> String,
    ) -> Self {
        let inside = values.into_iter().filter(|&value| self.covers(value));
        self.ticks = inside.map(|value| (self.position(value), label(value))).collect();
        self
    }

    pub fn is_log(&self) -> bool {
        matches!(self.spacing, Spacing::Log { .. })
    }

    pub fn covers(&self, value: f64) -> bool {
        (0.0..=1.0).contains(&self.unclamped(value))
    }

    /// Where `value` lies; at the nearer end if it is beyond the axis.
    pub fn position(&self, value: f64) -> f64 {
        self.unclamped(value).clamp(0.0, 1.0)
    }

    fn unclamped(&self, value: f64) -> f64 {
        (self.spacing.apply(value) - self.start) / self.span
    }
}

/// A range that is wide enough for its ticks to have different labels.
fn widened(lowest: f64, highest: f64) -> (f64, f64) {
    if lowest > highest {
        return (0.0, 1.0);
    }
    let magnitude = lowest.abs().max(highest.abs());
    let room = match highest - lowest {
        _ if magnitude < 1e-290 => 1.0,
        0.0 => magnitude / 10.0,
        span if span < magnitude * 1e-11 => magnitude * 1e-11,
        _ => 0.0,
    };
    ((lowest - room).max(f64::MIN), (highest + room).min(f64::MAX))
}

fn power_of_ten(exponent: f64) -> f64 {
    format!("1e{}", exact(exponent)).parse().unwrap_or(1.0)
}

/// `text`, cut to at most `n` characters.
pub(super) fn shortened(text: &str, n: usize) -> String {
    match text.chars().nth(n) {
        Some(_) => text.chars().take(n.saturating_sub(1)).chain(['…']).collect(),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(mut axis: PlotAxis) -> Vec<String> {
        axis.ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        axis.ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(PlotAxis::linear(0.1, 0.72, 4, 0.0)), ["0.2", "0.4", "0.6"]);
        assert_eq!(labels(PlotAxis::linear(1.0, 3.0, 5, 1.0)), ["1", "2", "3"]);
        assert_eq!(labels(PlotAxis::counting(2_000, 5)), ["0", "500", "1,000", "1,500", "2,000"]);
        assert_eq!(labels(PlotAxis::log(1e-3, 1.0, 4)), ["0.001", "0.01", "0.1", "1"]);
    }

    #[test]
    fn orders_of_magnitude_get_a_log_scale_with_room_for_zero_and_either_sign() {
        let fitting = |values: [f64; 3]| PlotAxis::fitting(Extent::of(values), 5);
        assert_eq!(labels(fitting([0.0, 0.1, 100.0])), ["0", "0.1", "1", "10", "100"]);
        assert_eq!(labels(fitting([-1e3, -5.0, -1.0])), ["-1000", "-100", "-10", "-1"]);
        assert_eq!(labels(fitting([-1.0, 1e-9, 1e3])), ["-1", "0", "1", "10", "100", "1000"]);
        assert_eq!(labels(fitting([4e3, 5e4, 2e6])), ["1e4", "1e5", "1e6"]);
        assert!(!fitting([3.0, 9.0, f64::MAX]).is_log());
    }

    #[test]
    fn any_range_gives_ordered_positions_and_distinct_labels() {
        let sizes = [0.0, 5e-324, 1e-200, 1e-7, 1.0, 1.0 + 2e-16, 1.0 + 1e-9, 7.0, 1e99, f64::MAX];
        let ends: Vec<f64> = sizes.iter().flat_map(|&size| [size, -size]).collect();
        for (&a, &b) in ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))) {
            let (lowest, highest) = (a.min(b), a.max(b));
            let mut axes = vec![
                PlotAxis::linear(lowest, highest, 4, 0.0),
                PlotAxis::fitting(Extent::of([a, b]), 4),
            ];
            axes.extend((lowest > 0.0).then(|| PlotAxis::log(lowest, highest, 4)));
            for axis in axes {
                assert!(axis.position(lowest) <= axis.position(highest), "{a:e} {b:e}");
                let mut labels = labels(axis);
                let n = labels.len();
                labels.dedup();
                assert!((1..=12).contains(&n) && labels.len() == n, "{a:e} {b:e}: {labels:?}");
            }
        }
    }
}
