//! Making an individual of a row in which some components have no value.

use crate::__private::space::{Field, Raw};
use crate::{Result, Space, Stream};

/// How many ways of filling a row's gaps are tried, for one under which they are inactive.
const FILL_ATTEMPTS: usize = 64;

/// The individual with these values, whose gaps must all be inactive, or else the index of one that
/// is active. A component that has no value and is no gap starts in the middle.
///
/// One `when` may read a component that another has switched off, so what fills the gaps matters.
/// The best filling makes them inactive, and nothing else.
pub fn individual<G>(
    space: &Space<G>,
    cells: &[Option<Raw>],
    is_gap: impl Fn(usize) -> bool,
) -> Result<Result<G, usize>> {
    let pairs = cells.iter().zip(space.layout().components());
    let mut values: Vec<_> =
        pairs.map(|(cell, (f, k))| cell.unwrap_or_else(|| middle(f, k))).collect();
    let mut individual = space.decode(&values)?;
    if !(0..cells.len()).any(&is_gap) {
        return Ok(Ok(individual));
    }
    let (mut active, mut rng) = (vec![true; cells.len()], Stream::new(0));
    let (mut usable, mut needed) = (None, None);
    for _ in 0..FILL_ATTEMPTS {
        space.activity(&individual, &mut active);
        match (0..cells.len()).find(|&i| is_gap(i) && active[i]) {
            Some(i) => needed = needed.or(Some(i)),
            None if cells.iter().zip(&active).all(|(cell, &on)| on || cell.is_none()) => {
                return Ok(Ok(individual));
            }
            None => usable = usable.or_else(|| Some(values.clone())),
        }
        for field in &space.layout().fields {
            field.sample_gaps(&mut values[field.span()], |k| is_gap(field.first + k), &mut rng);
        }
        space.write(&values, &mut individual);
    }
    match usable {
        Some(values) => space.decode(&values).map(Ok),
        None => Ok(Err(needed.unwrap_or_default())),
    }
}

/// A value for a component that the file does not give.
fn middle(field: &Field, k: usize) -> Raw {
    let domain = field.domain(k);
    match domain.open_ends() {
        [false, false] => domain.at_share(0.5),
        [false, true] => domain.lower(),
        [true, false] => domain.upper(),
        [true, true] => field.scalar.encode_int(0),
    }
}
