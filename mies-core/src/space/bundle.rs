//! Fields that are one component, whatever they hold: permutations, subsets and opaque values.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt;

use super::{Class, Domain, Field, Gene, Raw, Scalar};
use crate::{RandomSource, Result, bail, message::Message};

/// How a field's values make one component. The first two are *joint*: they have a value for each
/// element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bundle {
    /// Each number below their count, once.
    Permutation,
    /// Truth values, with the least and the most that are true.
    Subset([usize; 2]),
    /// Anything. Its one value is the hash of its text, or the seed from which a new one is drawn.
    Opaque {
        /// Whether its type has `Display` and `FromStr`.
        has_text: bool,
        /// Whether it was given a `sample`.
        has_sample: bool,
    },
}

/// Why a field cannot be a bundle.
pub type Misfit = Message<192>;

impl Bundle {
    /// Its class.
    pub const fn class(self) -> Class {
        match self {
            Self::Permutation => Class::Perm,
            Self::Subset(_) => Class::Set,
            Self::Opaque { .. } => Class::Opaque,
        }
    }

    /// Why a joint one cannot be made of these scalars: `None` if the field is anything else, and
    /// without a length if that is set later.
    pub(super) const fn fault(self, scalar: Option<Scalar>, len: Option<usize>) -> Option<Misfit> {
        let (texts, numbers): ([&str; 3], _) = match (self, scalar, len) {
            (Self::Opaque { .. }, ..) => return None,
            (_, _, Some(0)) => return Some(Misfit::new("it needs at least one element", "")),
            (Self::Permutation, Some(Scalar::Int { min: 0, max }), Some(len))
                if len as i128 > max + 1 =>
            {
                (
                    ["a permutation of ", " elements does not fit a `u", "`; use a wider type"],
                    [len, max.count_ones() as usize],
                )
            }
            (Self::Permutation, Some(Scalar::Int { min: 0, .. }), _) => return None,
            (Self::Permutation, ..) => {
                return Some(Misfit::new(
                    "`permutation` is for an array or `Vec` of unsigned integers, of one length",
                    "",
                ));
            }
            (Self::Subset([least, most]), Some(Scalar::Bool), _) if least > most => {
                return Some(Misfit::new(
                    "its `choose` is empty, as the lower end is above the upper; swap them",
                    "",
                ));
            }
            (Self::Subset([_, most]), Some(Scalar::Bool), Some(len)) if most > len => {
                (["it cannot `choose` ", " among ", " elements"], [most, len])
            }
            (Self::Subset(_), Some(Scalar::Bool), _) => return None,
            (Self::Subset(_), ..) => {
                return Some(Misfit::new(
                    "`choose` is for an array or `Vec` of `bool`, of one length",
                    "",
                ));
            }
        };
        let mut message = Misfit::new(texts[0], "");
        each!(i in 0..2 => {
            message.push_number(numbers[i]);
            message.push(texts[i + 1]);
        });
        Some(message)
    }

    /// What each of its `len` values may be.
    pub(super) fn domain(self, len: usize) -> Domain {
        match self {
            Self::Permutation => Domain::int(Raw(0), Raw(len.saturating_sub(1) as u64), Raw(0)),
            Self::Subset(_) => Domain::bool(),
            Self::Opaque { .. } => Domain::int(Raw(0), Raw(u64::MAX), Raw(0)),
        }
    }

    /// Value `k` of the first in the order of [`advance`](Self::advance).
    pub(super) fn lowest(self, k: usize, len: usize) -> Raw {
        match self {
            Self::Permutation => Raw(k as u64),
            Self::Subset([least, _]) => (k + least >= len).to_raw(),
            Self::Opaque { .. } => Raw(0),
        }
    }

    /// Draws one: any order with the same probability, and of a subset first any size and then any
    /// members.
    pub(crate) fn sample<T: Gene>(self, values: &mut [T], rng: &mut impl RandomSource) {
        let (len, numbered) = (values.len(), (0..).zip(&mut *values));
        match self {
            Self::Permutation => {
                numbered.for_each(|(k, value)| *value = T::from_raw(Raw(k as u64)));
                rng.shuffle(values);
            }
            Self::Subset([least, most]) => {
                let mut missing = least + rng.below(most - least + 1);
                for (k, value) in numbered {
                    let is_member = rng.below(len - k) < missing;
                    missing -= usize::from(is_member);
                    *value = T::from_raw(is_member.to_raw());
                }
            }
            Self::Opaque { .. } => values.fill(T::from_raw(Raw(rng.bits()))),
        }
    }

    /// The number of joint ones with `len` values, if a `u64` can count them.
    pub fn count(self, len: usize) -> Option<u64> {
        let n = len as u64;
        let choose = |k: u64| {
            (0..k.min(n - k)).try_fold(1, |ways: u64, i| Some(ways.checked_mul(n - i)? / (i + 1)))
        };
        match self {
            Self::Permutation => (1..=n).try_fold(1, u64::checked_mul),
            Self::Subset([least, most]) => {
                (least..=most).try_fold(0, |sum: u64, k| sum.checked_add(choose(k as u64)?))
            }
            Self::Opaque { .. } => None,
        }
    }

    /// Turns a joint one into the next: by size, and then as words are sorted. It says false of the last.
    pub fn advance(self, values: &mut [Raw]) -> bool {
        let rise = values.windows(2).rposition(|pair| pair[0].0 < pair[1].0);
        values[rise.map_or(0, |at| at + 1)..].reverse();
        if let Some(at) = rise {
            let next = values[at + 1..].partition_point(|value| value.0 <= values[at].0);
            values.swap(at, at + 1 + next);
            return true;
        }
        let size = size(values);
        let may_grow = matches!(self, Self::Subset([_, most]) if size < most);
        if may_grow {
            values[values.len() - size - 1] = true.to_raw();
        }
        may_grow
    }

    /// The greatest sum of the differences between two ones' features.
    pub(super) fn diameter(self, len: usize) -> f64 {
        let n = len as f64;
        match self {
            Self::Permutation if len > 1 => libm::floor(n * n / 2.0) / (n - 1.0),
            Self::Subset([least, most]) => len.min(2 * most).min(2 * (len - least)).max(1) as f64,
            _ => 1.0,
        }
    }

    /// What a space's fingerprint says of it.
    pub(super) fn describe(self, len: usize, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Permutation => write!(f, "perm of {len}"),
            Self::Subset([least, most]) => write!(f, "set of {least}..={most} among {len}"),
            Self::Opaque { .. } => f.write_str("opaque"),
        }
    }
}

/// The number of a subset's members.
#[inline]
pub(crate) fn size<T: Gene>(values: &[T]) -> usize {
    values.iter().map(|value| usize::from(value.to_raw().0 != 0)).sum()
}

/// The first of the values that is too large for a permutation, or comes a second time.
fn first_stray<T: Gene>(values: &[T], seen: &mut [u64]) -> Option<u64> {
    values.iter().map(|value| value.to_raw().0).find(|&item| {
        item >= values.len() as u64 || {
            let (word, bit) = (&mut seen[item as usize / 64], 1 << (item % 64));
            *word ^= bit;
            *word & bit == 0
        }
    })
}

impl Field {
    /// Whether it is a permutation or a subset.
    pub fn is_joint(&self) -> bool {
        matches!(self.bundle, Some(Bundle::Permutation | Bundle::Subset(_)))
    }

    /// Refuses a broken permutation or a wrong count. Up to 2^17 elements it allocates nothing.
    #[inline(never)]
    pub(super) fn check_bundle<T: Gene>(&self, values: &[T]) -> Result<()> {
        let (name, len) = (&self.name, values.len());
        match self.bundle {
            Some(Bundle::Permutation) => {
                let stray = match len.div_ceil(64) {
                    ..=16 => first_stray(values, &mut [0; 16]),
                    17..=2048 => first_stray(values, &mut [0; 2048]),
                    words => first_stray(values, &mut vec![0; words]),
                };
                let Some(item) = stray else { return Ok(()) };
                let twice = if item < len as u64 { " twice" } else { "" };
                bail!(
                    Input,
                    "`{name}` holds {item}{twice}, but must be a permutation of 0 to {}",
                    len - 1
                )
            }
            Some(Bundle::Subset([least, most])) if !(least..=most).contains(&size(values)) => {
                let allowed =
                    if least == most { format!("{most}") } else { format!("{least} to {most}") };
                bail!(Input, "`{name}` has {} chosen, but the space allows {allowed}", size(values))
            }
            _ => Ok(()),
        }
    }

    /// Refuses an opaque field that cannot be drawn, in the name of `who` needs that.
    pub fn require_sample(&self, who: impl fmt::Display) -> Result<()> {
        if let Some(Bundle::Opaque { has_sample: false, .. }) = self.bundle {
            let name = &self.name;
            bail!(
                Space,
                "{who} cannot draw the opaque field `{name}`; give it `sample = function`"
            );
        }
        Ok(())
    }

    /// A joint field as a list: of the items in their order, or of the members.
    pub fn show_joint(&self, values: &[Raw]) -> String {
        let items: Vec<_> = match self.bundle {
            Some(Bundle::Subset(_)) => {
                (0..).zip(values).filter(|it| it.1.0 != 0).map(|it| it.0).collect()
            }
            _ => values.iter().map(|value| value.0).collect(),
        };
        format!("{items:?}")
    }
}
