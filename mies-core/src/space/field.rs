//! The field: the unit in which a space is sampled, checked and counted.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, ops::Range};

use super::{
    Branches, Bundle, Class, Classes, Domain, Gene, Guard, Raw, Scalar, Scale, Spec, Test,
};
use crate::{Error, ErrorKind, RandomSource, Result, bail};

/// A scalar, or an array or `Vec` of scalars: values of one class that lie side by side. Each is a
/// component, unless they are a [`Bundle`].
///
/// Its methods take its own values, which are its [`span`](Self::span) of an individual's.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Its name, such as `arms[1].length`.
    pub name: String,
    /// Whether its components are named by an index.
    pub indexed: bool,
    /// Whether it is a further row of the nested array that the field before is in.
    pub continues: bool,
    /// The position of its first value among all.
    pub first: usize,
    /// The number of its values.
    pub len: usize,
    /// The index of its first component among all.
    pub first_component: usize,
    /// How its values make one component, if they do.
    pub bundle: Option<Bundle>,
    /// One domain for all its values, or one for each.
    pub domains: Vec<Domain>,
    /// What it is for.
    pub role: Role,
    /// The names of a cat's levels.
    pub levels: Vec<String>,
    /// The type of its components.
    pub scalar: Scalar,
    /// Its attributes as declared, and as handed down by the genomes around it.
    pub spec: Spec,
    /// The component whose value says whether it is active, if there is one.
    pub guard: Option<Guard>,
    /// What stands under it, if it is the tag of a [`Fork`](super::Fork).
    pub branches: Option<Branches>,
}

impl Field {
    /// The class of its components.
    pub fn class(&self) -> Class {
        match (&self.branches, self.bundle) {
            (Some(Branches { is_length: true, .. }), _) => Class::Len,
            (_, Some(bundle)) => bundle.class(),
            _ => self.domains[0].class(),
        }
    }

    /// Whether the objective sees it.
    pub fn is_input(&self) -> bool {
        self.role == Role::Input
    }

    /// The number of its components.
    #[inline]
    pub fn n_components(&self) -> usize {
        if self.bundle.is_some() { self.len.min(1) } else { self.len }
    }

    /// The positions of the values of its component `k`.
    pub fn span_of(&self, k: usize) -> Range<usize> {
        if self.bundle.is_some() { self.span() } else { self.first + k..self.first + k + 1 }
    }

    /// The positions of its values among all.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    /// The domain of its value `k`.
    #[inline(always)]
    pub fn domain(&self, k: usize) -> &Domain {
        &self.domains[k.min(self.domains.len() - 1)]
    }

    /// Value `k` of the first that it may hold.
    pub fn lowest(&self, k: usize) -> Raw {
        self.bundle.map_or(self.domain(k).lower(), |bundle| bundle.lowest(k, self.len))
    }

    /// The name of its component `k`.
    pub fn component_name(&self, k: usize) -> String {
        if self.indexed { format!("{}[{k}]", self.name) } else { self.name.clone() }
    }

    /// The name of all its components, such as `weights[0..8]`.
    pub fn span_name(&self) -> String {
        if self.indexed { format!("{}[0..{}]", self.name, self.len) } else { self.name.clone() }
    }

    /// The name of its first component that lacks a bound.
    pub fn first_unbounded(&self) -> Option<String> {
        let k = self.domains.iter().take(self.len).position(|domain| !domain.is_bounded())?;
        Some(self.component_name(k))
    }

    /// Refuses what cannot be drawn, such as an unbounded number, in the name of `who` draws it.
    pub fn require_bounds(&self, who: &str) -> Result<()> {
        let Some(name) = self.first_unbounded() else { return self.require_sample(who) };
        bail!(
            Space,
            "{who} needs bounds, but `{name}` is unbounded; give it a `range` with both ends, or mark it `skip` or `reset` if it is not to evolve"
        )
    }

    /// Draws its values uniformly. An unbounded one stays as it is.
    pub fn sample(&self, values: &mut [Raw], rng: &mut impl RandomSource) {
        self.sample_gaps(values, |_| true, rng);
    }

    /// The same for only those components `k` that are gaps.
    pub fn sample_gaps(
        &self,
        values: &mut [Raw],
        is_gap: impl Fn(usize) -> bool,
        rng: &mut impl RandomSource,
    ) {
        if let Some(bundle) = self.bundle {
            if is_gap(0) {
                bundle.sample(values, rng);
            }
            return;
        }
        for (k, value) in values.iter_mut().enumerate() {
            if is_gap(k) && self.domain(k).is_bounded() {
                *value = self.domain(k).sample(rng);
            }
        }
    }

    /// Draws the values of n individuals such that each component falls once into each of n slices
    /// of equal width. `slices` holds 0 to n − 1, in any order. A bundle has none, and is just drawn.
    pub fn sample_evenly(
        &self,
        individuals: &mut [&mut [Raw]],
        slices: &mut [usize],
        rng: &mut impl RandomSource,
    ) {
        if self.bundle.is_some() {
            return individuals.iter_mut().for_each(|values| self.sample(values, rng));
        }
        for k in 0..self.len {
            rng.shuffle(slices);
            for (values, &slice) in individuals.iter_mut().zip(&*slices) {
                let share = (slice as f64 + rng.uniform()) / slices.len() as f64;
                values[k] = self.domain(k).at_share(share);
            }
        }
    }

    /// Refuses values that it may not hold.
    #[inline(always)]
    pub fn check<T: Gene>(&self, values: &[T]) -> Result<()> {
        if self.bundle.is_some() {
            return self.check_bundle(values);
        } else if !self.plainly_contains(values)
            && let Some(k) = (0..values.len()).find(|&k| !self.contains(k, values[k]))
        {
            return Err(self.outside(k, values[k].to_raw()));
        }
        Ok(())
    }

    /// Whether its component `k` may hold the value.
    #[inline(always)]
    pub fn contains<T: Gene>(&self, k: usize, value: T) -> bool {
        let (domain, raw) = (self.domain(k), value.to_raw());
        let (lower, upper) = (domain.lower(), domain.upper());
        match self.scalar {
            _ if domain.is_sparse::<T>() => self.is_among_sparse(domain, raw),
            Scalar::Real { single } if T::CLASSES.intersects(Classes::REAL) => {
                (lower.real()..=upper.real()).contains(&raw.real())
                    && (domain.scale() != Scale::Grid || Spec::on_grid(domain, raw, single))
            }
            _ => (lower.0..=upper.0).contains(&raw.0),
        }
    }

    fn is_among_sparse(&self, domain: &Domain, raw: Raw) -> bool {
        let nearest: Raw = domain.at(domain.index(raw));
        if let Scalar::Real { .. } = self.scalar {
            nearest.real() == raw.real()
        } else {
            nearest == raw
        }
    }

    /// Whether these are reals between their bounds, and on no grid. With no early exit, this
    /// vectorises.
    #[inline(always)]
    fn plainly_contains<T: Gene>(&self, values: &[T]) -> bool {
        let between = |value: &T, domain: &Domain| {
            let x = value.to_raw().real();
            (domain.lower().real() <= x) & (x <= domain.upper().real())
        };
        let is_real =
            T::CLASSES.intersects(Classes::REAL) && matches!(self.scalar, Scalar::Real { .. });
        match &self.domains[..] {
            [first, ..] if !is_real || first.class() != Class::Real => false,
            [shared] => values.iter().fold(true, |all, value| all & between(value, shared)),
            each => values.iter().zip(each).fold(true, |all, (x, own)| all & between(x, own)),
        }
    }

    /// The value as an individual would hold it: arithmetic on [`Raw`]s does not round to `f32`.
    #[inline]
    pub fn narrow(&self, raw: Raw) -> Raw {
        if self.scalar == f32::SCALAR { f32::from_raw(raw).to_raw() } else { raw }
    }

    /// The value as Rust would print it, and a level without quotes.
    pub fn show(&self, raw: Raw) -> impl fmt::Display {
        Shown(move |f: &mut fmt::Formatter| match self.scalar {
            Scalar::Real { single: true } => write!(f, "{:?}", f32::from_raw(raw)),
            Scalar::Real { single: false } => write!(f, "{:?}", raw.real()),
            Scalar::Int { .. } => write!(f, "{}", self.scalar.decode_int(raw)),
            Scalar::Bool => write!(f, "{}", bool::from_raw(raw)),
            Scalar::Cat(_) => match usize::try_from(raw.0).ok().and_then(|i| self.levels.get(i)) {
                Some(level) => f.write_str(level),
                None => write!(f, "level {}", raw.0),
            },
        })
    }

    /// Undoes [`show`](Self::show), for any value of its type. An integer may be written as a real.
    pub fn parse(&self, text: &str) -> Option<Raw> {
        match self.scalar {
            Scalar::Real { .. } => Some(self.narrow(Raw::from_real(text.parse().ok()?))),
            Scalar::Int { min, max } => {
                let whole =
                    || text.parse().ok().filter(|x: &f64| x % 1.0 == 0.0).map(|x| x as i128);
                let int =
                    text.parse().ok().or_else(whole).filter(|int| (min..=max).contains(int))?;
                Some(self.scalar.encode_int(int))
            }
            Scalar::Bool => text.parse().ok().map(bool::to_raw),
            Scalar::Cat(_) => Some(Raw(self.levels.iter().position(|level| level == text)? as u64)),
        }
    }

    /// What a domain of this field allows, such as `0.0..=1.0 in steps of 0.25`.
    pub fn allowed(&self, domain: &Domain) -> impl fmt::Display {
        Shown(move |f: &mut fmt::Formatter| {
            let (lower, upper) = (self.show(domain.lower()), self.show(domain.upper()));
            match (domain.scale(), domain.open_ends()) {
                (Scale::Bool, _) => f.write_str("false or true"),
                (Scale::Cat, _) => write!(f, "{:?}", self.levels),
                (Scale::Grid, _) => write!(f, "{lower}..={upper} in steps of {:?}", domain.step()),
                (Scale::Strided, _) => write!(f, "{lower}..={upper} in steps of {}", domain.step()),
                (Scale::Listed, _) => {
                    (0..=domain.last()).try_for_each(|i| {
                        write!(f, "{}{}", if i == 0 { "[" } else { ", " }, self.show(domain.at(i)))
                    })?;
                    f.write_str("]")
                }
                (_, [false, false]) => write!(f, "{lower}..={upper}"),
                (_, [false, true]) => write!(f, "{lower}.."),
                (_, [true, false]) => write!(f, "..={upper}"),
                (_, [true, true]) => f.write_str("any finite number"),
            }
        })
    }

    /// The refusal of a value that its component `k` does not contain.
    #[cold]
    pub(super) fn outside(&self, k: usize, raw: Raw) -> Error {
        let (name, allowed) = (self.component_name(k), self.allowed(self.domain(k)));
        let message = format!("`{name}` is {}, but the space allows {allowed}", self.show(raw));
        Error::new(ErrorKind::Input, message)
    }
}

/// Everything that tells this field from another.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ty = match self.scalar {
            Scalar::Real { single: true } => "f32",
            Scalar::Real { single: false } => "f64",
            Scalar::Int { min: ..0, .. } => "signed",
            Scalar::Int { .. } => "unsigned",
            other => other.class().name(),
        };
        write!(f, "{}: ", self.span_name().escape_debug())?;
        if let Some(bundle) = self.bundle {
            bundle.describe(self.len, f)?;
        } else {
            let shared = self.domains.iter().all(|domain| *domain == self.domains[0]);
            for (k, domain) in
                self.domains.iter().take(if shared { 1 } else { self.len }).enumerate()
            {
                write!(f, "{} {}", if k == 0 { ty } else { "," }, self.allowed(domain))?;
            }
        }
        let marks = [
            (self.spec.log, " log"),
            (self.role == Role::Strategy, " strategy"),
            (self.role == Role::Budget, " budget"),
            (self.class() == Class::Len, " len"),
            (self.spec.conditional, " when"),
        ];
        marks.iter().filter(|(on, _)| *on).try_for_each(|(_, mark)| f.write_str(mark))?;
        match &self.guard {
            Some(Guard { test: Test::Among(_, Some(text)), .. }) => {
                write!(f, " {}", text.escape_debug())
            }
            _ => Ok(()),
        }
    }
}

struct Shown<F>(F);

impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> fmt::Display for Shown<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// What a field is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An input of the objective.
    Input,
    /// It steers an operator.
    Strategy,
    /// The fidelity, which operators do not see.
    Budget,
}
