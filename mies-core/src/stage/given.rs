//! The parameters in a pipeline's text, which its operators take when they are first bound.

use alloc::{format, string::String, vec::Vec};

use crate::ParamValue;

/// A parameter that is written in a text.
#[derive(Clone)]
pub(crate) struct Given {
    pub name: String,
    pub value: ParamValue,
    pub spot: usize,
}

/// Those of the operators that are being bound, by their whole names, and whether each was taken.
#[derive(Default)]
pub(super) struct Offers(Vec<(Given, bool)>);

impl Offers {
    /// Gives the mark for [`withdraw`](Self::withdraw).
    #[inline]
    pub fn add(&mut self, prefix: &str, given: Vec<Given>) -> usize {
        let mark = self.0.len();
        let whole = |given: Given| Given { name: format!("{prefix}{}", given.name), ..given };
        self.0.extend(given.into_iter().map(|given| (whole(given), false)));
        mark
    }

    /// The one with any of these names.
    pub fn take(&mut self, names: &[String]) -> Option<&Given> {
        let (given, is_taken) = self.0.iter_mut().find(|(given, _)| names.contains(&given.name))?;
        *is_taken = true;
        Some(given)
    }

    /// Removes those since the mark, and gives the first that nothing has taken.
    #[inline]
    pub fn withdraw(&mut self, mark: usize) -> Option<Given> {
        self.0.drain(mark..).find(|(_, is_taken)| !is_taken).map(|(given, _)| given)
    }
}
