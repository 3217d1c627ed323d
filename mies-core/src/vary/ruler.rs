//! Numeric fields on which plain `f64` arithmetic is right, and so vectorises.
//!
//! That is nearly all of them: reals, log scales, and integers of up to 2^32 values. The rest
//! (grids, vast ranges, integers on a log scale) goes through [`Domain`], one value at a time.

use alloc::vec::Vec;

use crate::{
    Classes,
    space::{Axis, Domain, Field, Gene, Raw, Scale},
};

/// An [`Axis`] without branches. A real's position is itself, and an integer's is its distance from
/// an origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cast {
    bias: u64,
    shift: f64,
}

impl Cast {
    const REAL: Self = Self { bias: 0, shift: 0.0 };

    /// Around 1.5 × 2^52 an `f64` holds just the integers, in consecutive bit patterns. So two
    /// additions convert either way, and round too.
    fn from_origin(origin: Raw) -> Self {
        let shift = (3u64 << 51) as f64;
        Self { bias: shift.to_bits().wrapping_sub(origin.0), shift }
    }

    #[inline(always)]
    pub fn position<T: Gene>(self, x: T) -> f64 {
        if const { is_float::<T>() } {
            return x.to_raw().real();
        }
        f64::from_bits(x.to_raw().0.wrapping_add(self.bias)) - self.shift
    }

    /// The value nearest to a position within the bounds.
    #[inline(always)]
    pub fn value<T: Gene>(self, position: f64) -> T {
        if const { is_float::<T>() } {
            return T::from_raw(Raw::from_real(position));
        }
        T::from_raw(Raw((position + self.shift).to_bits().wrapping_sub(self.bias)))
    }
}

/// True of `f32` and `f64`, and not of `Raw`, which may hold an integer.
const fn is_float<T: Gene>() -> bool {
    T::CLASSES.intersects(Classes::REAL) && !T::CLASSES.intersects(Classes::BOOL)
}

/// One domain in the positions of a [`Cast`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The positions of the least and the greatest value.
    pub lower: f64,
    pub upper: f64,
    /// The ends of the widened range in working units; infinite where there is no bound.
    pub floor: f64,
    pub ceiling: f64,
}

/// How plain arithmetic measures and moves the values of one field.
#[derive(Clone, Debug)]
pub(crate) struct Ruler {
    pub cast: Cast,
    /// Whether working units are the logarithms of positions.
    pub log: bool,
    /// One for each of the field's domains.
    pub bounds: Vec<Bounds>,
}

impl Ruler {
    pub fn new(field: &Field) -> Option<Self> {
        let (scale, origin) = (field.domain(0).scale(), field.domain(0).lower());
        let cast = if scale == Scale::Int { Cast::from_origin(origin) } else { Cast::REAL };
        let near_origin = |end: Raw| end.0.abs_diff(origin.0) <= 1 << 32;
        let bounds = |domain: &Domain| {
            let ends = [domain.lower(), domain.upper()];
            let [lower, upper] = ends.map(|end| cast.position(end));
            let [floor, ceiling] = match scale {
                Scale::Real if domain.per_unit() == 1.0 => Axis::plain(domain).ends(),
                // The factor between any two values must not overflow.
                Scale::Log if domain.width() < 700.0 => Axis::plain(domain).ends(),
                Scale::Int if ends.into_iter().all(near_origin) => {
                    Axis::new(domain, ends[0], 1.0).ends().map(|end| lower + end)
                }
                _ => return None,
            };
            (domain.scale() == scale).then_some(Bounds { lower, upper, floor, ceiling })
        };
        let bounds = field.domains.iter().map(bounds).collect::<Option<_>>()?;
        Some(Self { cast, log: scale == Scale::Log, bounds })
    }
}
