//! Reading, writing and making individuals of a type that the caller knows nothing about.

use alloc::string::String;
use core::panic::RefUnwindSafe;

use super::edit::{Write, edit};
use super::{Facts, Layout, Part, Raw, Supply, Texts, metric::Metric, read};
use crate::{Error, Result};

/// What a space does with its individuals. All but `fits` and `distance` may panic on one that does
/// not fit.
pub(crate) trait Access<G>: Send + Sync + RefUnwindSafe {
    /// Refuses an individual that does not have the layout's components.
    fn fits(&self, layout: &Layout, individual: &G) -> Result<()>;

    /// The first individual that does not fit, and why, for the price of one call through `dyn`.
    fn first_misfit(&self, layout: &Layout, individuals: &[G]) -> Option<(usize, Error)> {
        let mut all = individuals.iter().enumerate();
        all.find_map(|(i, individual)| Some((i, self.fits(layout, individual).err()?)))
    }

    /// Refuses an individual with a value outside its domain.
    fn contains(&self, layout: &Layout, individual: &G) -> Result<()>;

    fn encode(&self, layout: &Layout, individual: &G, out: &mut [Raw]);

    fn write(&self, layout: &Layout, values: &[Raw], individual: &mut G);

    fn texts(&self, _: &Layout, _: &G) -> Texts {
        Texts::new()
    }

    fn decode(&self, layout: &Layout, values: &[Raw], texts: &[(usize, String)]) -> Result<G>;

    fn activity(&self, layout: &Layout, individual: &G, out: &mut [bool]);

    /// Gives each `reset` field its `Default`.
    fn reset(&self, _: &mut G) {}

    /// The distance by the metric's shortcuts, or NaN where they do not apply.
    fn distance(&self, _: &Layout, _: &Metric, _: &G, _: &G) -> f64 {
        f64::NAN
    }
}

/// The access to a type that describes itself.
pub(super) struct Walked;

impl<G: Part> Access<G> for Walked {
    #[inline]
    fn fits(&self, layout: &Layout, individual: &G) -> Result<()> {
        read::fits(layout, individual)
    }

    fn contains(&self, layout: &Layout, individual: &G) -> Result<()> {
        read::contains(layout, individual)
    }

    fn encode(&self, layout: &Layout, individual: &G, out: &mut [Raw]) {
        read::encode(layout, individual, out);
    }

    fn write(&self, layout: &Layout, values: &[Raw], individual: &mut G) {
        edit(layout, individual, &mut Write(values));
    }

    fn texts(&self, layout: &Layout, individual: &G) -> Texts {
        if const { Facts::<G>::MAY_HAVE_BUNDLES } {
            read::texts(layout, individual)
        } else {
            Texts::new()
        }
    }

    fn decode(&self, layout: &Layout, values: &[Raw], texts: &[(usize, String)]) -> Result<G> {
        G::build(&mut Supply::new(layout, values, texts))
    }

    fn activity(&self, layout: &Layout, individual: &G, out: &mut [bool]) {
        read::activity(layout, individual, out);
    }

    fn reset(&self, individual: &mut G) {
        if const { Facts::<G>::SUMMARY.resets } {
            individual.reset_fields();
        }
    }

    fn distance(&self, layout: &Layout, metric: &Metric, a: &G, b: &G) -> f64 {
        metric.distance(layout, a, b)
    }
}
