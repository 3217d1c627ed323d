//! The sign of an objective.

/// Whether an objective is to be small or large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Direction {
    /// Smaller is better.
    Min,
    /// Larger is better.
    Max,
}

impl Direction {
    /// The value with the sign that makes larger better; and the same way back.
    #[inline]
    pub(crate) fn maximised(self, value: f64) -> f64 {
        if self == Self::Min { -value } else { value }
    }
}
