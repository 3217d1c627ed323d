//! Making an individual of a row in which some components have no value.

use crate::__private::space::{Field, Layout, Raw, Texts};
use crate::{Result, Stream, store::AnyStore};

/// How many ways of filling a row's gaps are tried, for one under which they are inactive.
const FILL_ATTEMPTS: usize = 64;

/// Adds the individual with these values, whose gaps must all be inactive, or else gives the index
/// of one that is active. A component that has no value and is no gap starts in the middle.
///
/// One `when` may read a component that another has switched off, so what fills the gaps matters.
/// The best filling makes them inactive, and nothing else.
pub fn add_individual(
    layout: &Layout,
    store: &mut dyn AnyStore,
    cells: &[Option<Raw>],
    texts: &Texts,
    is_gap: impl Fn(usize) -> bool,
) -> Result<Result<(), usize>> {
    let pairs = cells.iter().zip(layout.each_value());
    let mut values: Vec<_> =
        pairs.map(|(cell, (f, k))| cell.unwrap_or_else(|| middle(f, k))).collect();
    let at = store.len();
    store.decode(at, &values, texts)?;
    if !(0..cells.len()).any(&is_gap) {
        return Ok(Ok(()));
    }
    let (mut active, mut rng) = (vec![true; cells.len()], Stream::new(0));
    let (mut usable, mut needed) = (None, None);
    for _ in 0..FILL_ATTEMPTS {
        store.activity(at, &mut active);
        match (0..cells.len()).find(|&i| is_gap(i) && active[i]) {
            Some(i) => needed = needed.or(Some(i)),
            None if cells.iter().zip(&active).all(|(cell, &on)| on || cell.is_none()) => {
                return Ok(Ok(()));
            }
            None => usable = usable.or_else(|| Some(values.clone())),
        }
        for field in &layout.fields {
            field.sample_gaps(&mut values[field.span()], |k| is_gap(field.first + k), &mut rng);
        }
        store.write(at, &values);
    }
    match usable {
        Some(values) => store.decode(at, &values, texts).map(Ok),
        None => {
            store.truncate(at);
            Ok(Err(needed.unwrap_or_default()))
        }
    }
}

/// A value for a component that the file does not give.
fn middle(field: &Field, k: usize) -> Raw {
    let domain = field.domain(k);
    match domain.open_ends() {
        _ if field.bundle.is_some() => field.lowest(k),
        [false, false] => domain.at_share(0.5),
        [false, true] => domain.lower(),
        [true, false] => domain.upper(),
        [true, true] => field.scalar.encode_int(0),
    }
}
